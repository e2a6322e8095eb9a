// The likelihood and the posterior as a textbook writes them, sharing nothing with the kernel.
import { CholeskyDecomposition, Matrix } from 'ml-matrix'
import { logGamma, normalCdf } from '../../src/core/numeric/special.ts'
import { dot, range, sum } from '../../src/core/numeric/vector.ts'

const normal = (r, mean, sd) => -(((r - mean) / sd) ** 2) / 2 - Math.log(sd * Math.sqrt(2 * Math.PI))

/** ln p(r|μ) of one neuron, from the model file's noise. */
export function logDensity(noise, mean, r) {
  if (noise.family === 'poisson') return r * Math.log(mean) - mean - logGamma(r + 1)
  if (noise.family === 'gaussian') return normal(r, mean, Math.sqrt(noise.fano * mean ** (noise.exponent ?? 1)))
  if (noise.family === 'rectified-gaussian') {
    const sd = noise.scale * (noise.intercept + noise.slope * mean)
    return r > 0 ? normal(r, mean, sd) : Math.log(normalCdf(-mean / sd))
  }
  const k = 1 / noise.dispersion
  const ways = logGamma(r + k) - logGamma(k) - logGamma(r + 1)
  return ways + k * Math.log(k / (k + mean)) + r * Math.log(mean / (k + mean))
}

/** Q among the listed neurons of a model with individual curves and localized correlations or factors. */
export function covariance({ noise, tuning }, means, kept = range(means.length)) {
  const sd = (i) => Math.sqrt(noise.fano * means[i] ** (noise.exponent ?? 1))
  const apart = (i, j) => 180 - Math.abs(180 - Math.abs(tuning.curves[i].preferred - tuning.curves[j].preferred))
  const { strength = 0, range: reach = 1, loadings } = noise.correlation ?? {}
  const pattern = (i, j) => (loadings ? dot(loadings[i], loadings[j]) : Math.exp(-apart(i, j) / reach))
  return new Matrix(kept.map((i) => kept.map((j) => sd(i) * sd(j) * (i === j ? 1 : strength * pattern(i, j)))))
}

/** Poisson counts, integrated numerically over the log of a gamma gain of this shape. */
function gainDensity(shape, means, kept, r) {
  const [spikes, expected] = [r, means].map((values) => sum(kept.map((i) => values[i])))
  const logs = range(300).map((step) => {
    const x = (step - 225) / 40
    return (shape + spikes) * x - (shape + expected) * Math.exp(x)
  })
  const peak = Math.max(...logs)
  return sum(kept.map((i) => r[i] * Math.log(means[i]))) + peak + Math.log(sum(logs.map((x) => Math.exp(x - peak))))
}

/** Gives the function r ↦ ln p(r|μ) of the listed neurons. */
export function jointDensity(model, means, kept) {
  if (model.noise.sharedGain) return (r) => gainDensity(model.noise.sharedGain ** -2, means, kept, r)
  if (!model.noise.correlation) return (r) => sum(kept.map((i) => logDensity(model.noise, means[i], r[i])))
  const factor = new CholeskyDecomposition(covariance(model, means, kept))
  const logVolume = sum(factor.lowerTriangularMatrix.diag().map(Math.log))
  return (r) => {
    const residual = Matrix.columnVector(kept.map((i) => r[i] - means[i]))
    return -residual.dot(factor.solve(residual)) / 2 - logVolume
  }
}

/** The posterior, and the surprise in bits, from the log-likelihood at every node and at the stimulus shown. */
export function plainReading({ masses }, atNodes, atShown) {
  const peak = Math.max(...atNodes)
  const evidence = sum(masses.map((mass, g) => mass * Math.exp(atNodes[g] - peak)))
  const posterior = masses.map((mass, g) => (mass * Math.exp(atNodes[g] - peak)) / evidence)
  return { posterior, surprise: (atShown - peak - Math.log(evidence)) / Math.LN2 }
}

export function entropy(masses, widths) {
  return -sum(masses.map((mass, g) => (mass > 0 ? mass * Math.log2(mass / widths[g]) : 0)))
}
