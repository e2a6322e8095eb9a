import { InputError } from '../errors.ts'
import { type Correlation, decorrelate, type LowRank, lowRank } from '../models/correlation.ts'
import { limited } from '../models/jitter.ts'
import { countTerms, deviation, type GaussianNoise, type Noise } from '../models/noise.ts'
import { cholesky, logDeterminant, solveLower } from '../numeric/cholesky.ts'
import { fromRows, row, zeros } from '../numeric/matrix.ts'
import { minimise } from '../numeric/minimise.ts'
import { quadraticForm } from '../numeric/products.ts'
import { dot, sum } from '../numeric/vector.ts'

/** −ln Σᵣ P₁(r)^α·P₂(r)^(1−α), as a function of α. */
type Exponent = (alpha: number) => number

const SILENT = { factor: -Infinity, offset: 0 }

/**
 * The Chernoff distance in nats between the responses at two stimuli that the neurons see, given each neuron's mean at each
 * (Yarrow and Seriès 2015, Eq. 15). The exponent is concave in α, and an error of 1e-5 in α costs about 1e-9 of it.
 */
export function chernoffDistance(noise: Noise, first: Float64Array, second: Float64Array): number {
  const exponent = exponentOf(noise, first, second)
  // With one covariance the best α is ½.
  const symmetric = noise.law === 'gaussian' && noise.exponent === 0
  return Math.max(0, symmetric ? exponent(0.5) : -minimise((alpha) => -exponent(alpha), 0, 1, 1e-5).y)
}

/** The same at α = ½, which is the Bhattacharyya distance. It takes a tenth of the time, and varies with the model alike. */
export function midwayDistance(noise: Noise, first: Float64Array, second: Float64Array): number {
  return Math.max(0, exponentOf(noise, first, second)(0.5))
}

/** What jitter leaves of the distance between stimuli `gap` apart. As for Fisher information, this is an approximation. */
export function jitteredDistance(distance: number, gap: number, jitter: number): number {
  return jitter === 0 || gap === 0 ? distance : (limited((8 * distance) / gap ** 2, jitter) * gap ** 2) / 8
}

function exponentOf(noise: Noise, first: Float64Array, second: Float64Array): Exponent {
  if (noise.law === 'rectified') {
    throw new InputError(
      'no-chernoff',
      'The Chernoff distance needs Poisson, negative binomial or Gaussian noise. For rectified noise, use the forced-choice analysis.',
    )
  }
  if (noise.law === 'gaussian')
    return (noise.exponent === 0 ? sharedCovarianceExponent : gaussianExponent)(noise, first, second)
  return noise.sharedGain > 0
    ? gainExponent(noise.sharedGain ** -2, first, second)
    : countExponent(noise.dispersion, first, second)
}

/** Poisson counts under a gamma gain of shape k are an exponential family with odds q = μ/(k + Σμ) and A = −k·ln(1 − Σq). */
function gainExponent(shape: number, first: Float64Array, second: Float64Array): Exponent {
  const [one, two] = [first, second].map((means) => shape + sum(means))
  return (alpha) => {
    const odds = sum(first.map((mean, i) => (mean / one) ** alpha * (second[i] / two) ** (1 - alpha)))
    return shape * (alpha * Math.log(one / shape) + (1 - alpha) * Math.log(two / shape) + Math.log1p(-odds))
  }
}

/** For an exponential family with log-normaliser A, it is αA(θ₁) + (1 − α)A(θ₂) − A(αθ₁ + (1 − α)θ₂). */
function countExponent(dispersion: number[], first: Float64Array, second: Float64Array): Exponent {
  const [one, two] = [first, second].map((means) =>
    dispersion.map((each, i) => (means[i] > 0 ? countTerms(means[i], each) : SILENT)),
  )
  return (alpha) => {
    let total = 0
    for (let i = 0; i < dispersion.length; i++) {
      const odds = Math.exp(alpha * one[i].factor + (1 - alpha) * two[i].factor)
      const between = dispersion[i] > 0 ? -Math.log1p(-dispersion[i] * odds) / dispersion[i] : odds
      total -= alpha * one[i].offset + (1 - alpha) * two[i].offset + between
    }
    return total
  }
}

/** With one covariance, it is ½α(1 − α)·ΔᵀQ⁻¹Δ. */
function sharedCovarianceExponent(noise: GaussianNoise, first: Float64Array, second: Float64Array): Exponent {
  const z = first.map((mean, i) => (second[i] - mean) / deviation(noise, i, mean))
  const distance = noise.correlation ? squaredDistance(noise.correlation, z) : dot(z, z)
  return (alpha) => (alpha * (1 - alpha) * distance) / 2
}

function squaredDistance(correlation: Correlation, z: Float64Array): number {
  if (correlation.form === 'dense') return quadraticForm(correlation.precision, z)
  return dot(z, decorrelate(correlation, fromRows([z])).data)
}

/** ½α(1 − α)·ΔᵀM⁻¹Δ + ½ln[det M / (det Q₁^(1−α)·det Q₂^α)], where M = (1 − α)Q₁ + αQ₂. */
function gaussianExponent(noise: GaussianNoise, first: Float64Array, second: Float64Array): Exponent {
  // In units of the first stimulus's SDs, Q₁ = C and Q₂ = R·C·R.
  const gap = first.map((mean, i) => (second[i] - mean) / deviation(noise, i, mean))
  const ratios = first.map((mean, i) => deviation(noise, i, second[i]) / deviation(noise, i, mean))
  const logRatio = sum(ratios.map(Math.log))
  const { correlation } = noise
  return (alpha) => {
    const { distance, logVolume } = correlation
      ? mixCorrelated(correlation, gap, ratios, alpha)
      : mix(gap, ratios, alpha)
    return (alpha * (1 - alpha) * distance + logVolume) / 2 - alpha * logRatio
  }
}

/** ΔᵀM⁻¹Δ and ln(det M / det C). */
interface Mixture {
  distance: number
  logVolume: number
}

function mix(gap: Float64Array, ratios: Float64Array, alpha: number): Mixture {
  const variances = ratios.map((ratio) => 1 - alpha + alpha * ratio * ratio)
  return { distance: sum(gap.map((d, i) => (d * d) / variances[i])), logVolume: sum(variances.map(Math.log)) }
}

function mixCorrelated(correlation: Correlation, gap: Float64Array, ratios: Float64Array, alpha: number): Mixture {
  if (correlation.form === 'factors') return mixFactors(correlation, gap, ratios, alpha)
  const size = gap.length
  const mixed = zeros(size, size)
  for (let i = 0; i < size; i++) {
    for (let j = 0, at = i * size; j <= i; j++, at++) {
      mixed.data[at] = correlation.matrix.data[at] * (1 - alpha + alpha * ratios[i] * ratios[j])
    }
  }
  const factor = cholesky(mixed)
  const white = solveLower(factor, gap)
  return { distance: dot(white, white), logVolume: logDeterminant(factor) - correlation.logDeterminant }
}

/** The mixture of two low-rank matrices has the factors of both. */
function mixFactors(
  { loadings, unique, logDeterminant }: LowRank,
  gap: Float64Array,
  ratios: Float64Array,
  alpha: number,
): Mixture {
  const both = zeros(loadings.rows, 2 * loadings.columns)
  ratios.forEach((ratio, i) => {
    row(loadings, i).forEach((loading, k) => {
      both.data[i * both.columns + 2 * k] = Math.sqrt(1 - alpha) * loading
      both.data[i * both.columns + 2 * k + 1] = Math.sqrt(alpha) * ratio * loading
    })
  })
  const mixed = lowRank(
    both,
    unique.map((each, i) => each * (1 - alpha + alpha * ratios[i] ** 2)),
  )
  return { distance: squaredDistance(mixed, gap), logVolume: mixed.logDeterminant - logDeterminant }
}
