import { inverse, Matrix } from 'ml-matrix'
import { describe, expect, it } from 'vitest'
import { UNWATCHED } from '../../src/core/errors.ts'
import { drawMirrored } from '../../src/core/models/draw.ts'
import { fisherInformation, marginalFisher } from '../../src/core/models/fisher.ts'
import { populationOf, tuningAt } from '../../src/core/models/population.ts'
import { simulateExperiment } from '../../src/core/models/simulate.ts'
import { spaceOf } from '../../src/core/models/space.ts'
import { rateAt } from '../../src/core/models/tuning.ts'
import { row, toRows, transpose } from '../../src/core/numeric/matrix.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { dot, mean, range, standardDeviation, sum, variance } from '../../src/core/numeric/vector.ts'
import { covariance, logDensity } from '../shannon/plain.ts'
import { bells, EVERY_NOISE, modelFrom, NOISES, uneven } from '../support/models.ts'

const STEP = 1e-4
const circle = spaceOf({ period: 180 })
const line = spaceOf({ min: 0, max: 180 })
const bell = { preferred: 40, background: 2, amplitude: 10, width: 20 }
const smooth = { family: 'smooth', coefficients: [0, 1, 3, 1, 0.5, 2] }

describe('tuning curves', () => {
  it.each([
    [{ ...bell, family: 'circular-gaussian' }, circle, 130, 2 + 10 * Math.exp(-2 / ((2 * Math.PI) / 9) ** 2)],
    [{ ...bell, family: 'two-peaked', opposite: 0.5 }, circle, 85, 2 + 15 * Math.exp(-1 / ((2 * Math.PI) / 9) ** 2)],
    [{ ...bell, family: 'gaussian' }, line, 60, 2 + 10 * Math.exp(-0.5)],
    [{ ...bell, family: 'sigmoid' }, line, 20, 2 + 10 / (1 + Math.E)],
    [{ ...bell, family: 'rectified-cosine', threshold: 0.14 }, circle, 70, 2 + (10 * 0.36) / 0.86],
    [{ ...smooth, link: 'log' }, circle, 0, Math.exp((2 + 4 * 0 + 1) / 6)],
    [{ ...smooth, link: 'identity' }, line, 180, (1 + 4 * 0.5 + 2) / 6],
  ])('family %# has its closed-form value, and the slope of its values', (curve, space, stimulus, wanted) => {
    expect(rateAt(curve, space, stimulus).value).toBeCloseTo(wanted, 12)
    for (const at of [1, 33, 71, 179]) {
      const [before, after] = [at - STEP, at + STEP].map((each) => rateAt(curve, space, each).value)
      expect(rateAt(curve, space, at).slope).toBeCloseTo((after - before) / (2 * STEP), 7)
    }
  })

  it('modulates the amplitude and not the background (Yarrow et al. 2012, Eq. 2.8)', () => {
    const model = modelFrom(bells(4, NOISES.poisson, { gain: { depth: 0.9, centre: 0, width: 60 } }))
    const means = toRows(tuningAt(populationOf(model), [0, 90]).means)
    expect(means[0][0]).toBeCloseTo(0.1 * (10 + 5), 12)
    expect(means[1][1]).toBeCloseTo(0.1 * (10 + 50 * (1 - 0.9 * Math.exp(-1 / (Math.PI / 3) ** 2))), 12)
  })
})

describe('Fisher information', () => {
  it.each(['gaussian', 'correlated', 'one covariance', 'factors', 'factors and one covariance'])(
    'matches Eq. 1.7 with %s noise, whole and less each neuron',
    (name) => {
      const model = modelFrom(uneven(7, EVERY_NOISE[name](7)))
      const population = populationOf(model)
      const [before, at, after] = toRows(tuningAt(population, [50 - STEP, 50, 50 + STEP]).means)
      const plain = (kept) => {
        const precision = inverse(covariance(model, at, kept))
        const slope = Matrix.columnVector(kept.map((i) => (after[i] - before[i]) / (2 * STEP)))
        const change = precision.mmul(
          covariance(model, after, kept)
            .sub(covariance(model, before, kept))
            .div(2 * STEP),
        )
        const linear = slope.dot(precision.mmul(slope))
        return { linear, total: linear + change.mmul(change).trace() / 2 }
      }
      const tuning = tuningAt(population, [50])
      const found = fisherInformation(population.noise, tuning)
      const losses = marginalFisher(population, [50], range(7), UNWATCHED)
      const whole = plain(range(7))
      expect(found.linear[0] / whole.linear).toBeCloseTo(1, 7)
      expect(found.total[0] / whole.total).toBeCloseTo(1, 7)
      for (const i of range(7)) {
        expect(found.single.data[i]).toBeCloseTo(plain([i]).total, 9)
        expect(losses.data[i]).toBeCloseTo(whole.total - plain(range(7).filter((j) => j !== i)).total, 9)
      }
    },
  )

  it('under a shared gain is f′ᵀΣ⁻¹f′ with Σ = diag f + σ²ffᵀ, whole and less each neuron', () => {
    const population = populationOf(modelFrom(uneven(5, { family: 'poisson', sharedGain: 0.4 })))
    const tuning = tuningAt(population, [50])
    const [f, slopes] = [tuning.means.data, tuning.slopes.data]
    const plain = (kept) => {
      const slope = Matrix.columnVector(kept.map((i) => slopes[i]))
      const scatter = new Matrix(kept.map((i) => kept.map((j) => (i === j ? f[i] : 0) + 0.16 * f[i] * f[j])))
      return slope.dot(inverse(scatter).mmul(slope))
    }
    const found = fisherInformation(population.noise, tuning)
    const losses = marginalFisher(population, [50], range(5), UNWATCHED)
    expect(found.total[0]).toBeCloseTo(plain(range(5)), 12)
    for (const i of range(5)) {
      expect(found.single.data[i]).toBeCloseTo(plain([i]), 12)
      expect(losses.data[i]).toBeCloseTo(plain(range(5)) - plain(range(5).filter((j) => j !== i)), 12)
    }
  })

  it('under jitter is within 5% of the mean squared score of simulated responses', () => {
    const population = populationOf(modelFrom(bells(24, { family: 'poisson', jitter: 4 }, { window: 0.3 })))
    const { responses } = simulateExperiment(population, { stimuli: [60], rounds: 10_000, seed: 0 })
    const offsets = range(61).map((step) => step - 30)
    const means = toRows(
      tuningAt(
        population,
        offsets.map((offset) => 60 + offset),
      ).means,
    )
    const [logMeans, totals] = [means.map((each) => each.map(Math.log)), means.map(sum)]
    // The score is the posterior mean of the jitter, over its variance.
    const squares = toRows(responses).map((r) => {
      const weights = offsets.map((offset, u) => Math.exp(dot(r, logMeans[u]) - totals[u] - offset ** 2 / 32))
      return (dot(weights, offsets) / sum(weights) / 16) ** 2
    })
    expect(fisherInformation(population.noise, tuningAt(population, [60])).total[0] / mean(squares)).toBeCloseTo(1, 1)
  })

  it.each(['poisson', 'negative binomial', 'rectified'])(
    'is the mean squared score of simulated %s responses',
    (name) => {
      const model = modelFrom(bells(1, NOISES[name], { tuning: { background: 1 } }))
      const population = populationOf(model)
      const { means } = tuningAt(population, [60 - STEP, 60, 60 + STEP])
      const [{ data }] = drawMirrored(population.noise, means, Array(100_000).fill(1), new Random(0))
      const scores = data.map(
        (r) => (logDensity(model.noise, means.data[2], r) - logDensity(model.noise, means.data[0], r)) / (2 * STEP),
      )
      const squares = scores.map((score) => score * score)
      const { total, linear } = fisherInformation(population.noise, tuningAt(population, [60]))
      expect(Math.abs(total[0] - mean(squares))).toBeLessThan((4 * standardDeviation(squares)) / Math.sqrt(data.length))
      // The slope of the mean response is its covariance with the score.
      const slope = mean(scores.map((score, t) => score * data[t]))
      expect(linear[0] / (slope ** 2 / variance(data))).toBeCloseTo(1, 1)
    },
  )
})

describe('mirrored draws', () => {
  const draw = (json) => {
    const population = populationOf(modelFrom(json))
    const { means } = tuningAt(population, [10])
    const halves = drawMirrored(population.noise, means, Array(40_000).fill(0), new Random(0))
    return { means: row(means, 0), halves: halves.map((half) => toRows(transpose(half))) }
  }
  const covary = (a, b) => (variance(a.map((x, t) => x + b[t])) - variance(a) - variance(b)) / 2

  it.each([
    [0, 0.1],
    [0, 50],
    [0.3, 0.1],
    [0.3, 50],
  ])('give counts of variance μ + αμ² at α = %d, window %d', (dispersion, window) => {
    const { means, halves } = draw(bells(2, { family: 'negative-binomial', dispersion }, { window }))
    for (const [i, mu] of means.entries()) {
      const wanted = mu + dispersion * mu * mu
      for (const half of halves) {
        expect(Math.abs(mean(half[i]) - mu)).toBeLessThan(4 * Math.sqrt(wanted / 40_000))
        expect(variance(half[i]) / wanted).toBeCloseTo(1, 1)
      }
      if (mu < 100) expect(covary(halves[0][i], halves[1][i]) / wanted).toBeLessThan(-0.6)
    }
  })

  it('give Gaussian responses the model’s correlation', () => {
    const { means, halves } = draw(
      bells(3, { family: 'gaussian', fano: 2, correlation: { kind: 'uniform', strength: 0.4 } }),
    )
    for (const half of halves)
      expect(covary(half[0], half[2]) / (2 * Math.sqrt(means[0] * means[2]))).toBeCloseTo(0.4, 1)
  })
})
