import { describe, expect, it } from 'vitest'
import { populationOf, tuningAt } from '../../src/core/models/population.ts'
import { toRows } from '../../src/core/numeric/matrix.ts'
import { linspace, range, sum } from '../../src/core/numeric/vector.ts'
import { chernoffDistance } from '../../src/core/shannon/chernoff.ts'
import { analyse } from '../support/analysis.ts'
import { EVERY_NOISE, modelFrom, modelInput, uneven } from '../support/models.ts'
import { jointDensity } from './plain.ts'

const poisson = (a, b) => chernoffDistance({ law: 'count', dispersion: [0] }, Float64Array.of(a), Float64Array.of(b))

describe('the Chernoff distance', () => {
  it.each([
    [2, 9],
    [0.01, 0.5],
    [400, 380],
  ])('matches Yarrow and Seriès’s Eq. 16 for Poisson means %d and %d', (a, b) => {
    const ratio = b / a
    const closed =
      (a * ((ratio - 1) * (Math.log((ratio - 1) / Math.log(ratio)) - 1) + Math.log(ratio))) / Math.log(ratio)
    expect(poisson(a, b) / closed).toBeCloseTo(1, 8)
  })

  it('is zero between equal means, and tends to the other mean when one is zero', () => {
    expect(poisson(3, 3)).toBeCloseTo(0, 12)
    expect(poisson(0, 3) / 3).toBeCloseTo(1, 3)
  })

  it('under a shared gain is that of the negative binomial, for one neuron', () => {
    const means = [Float64Array.of(3), Float64Array.of(11)]
    const shared = chernoffDistance({ law: 'count', dispersion: [0], sharedGain: 0.5 }, ...means)
    expect(shared).toBeCloseTo(chernoffDistance({ law: 'count', dispersion: [0.25], sharedGain: 0 }, ...means), 9)
  })

  const names = ['poisson', 'negative binomial', 'gaussian', 'correlated', 'one covariance', 'factors']
  it.each(names)('matches Eq. 15, summed outright over two neurons with %s noise', (name) => {
    const law = EVERY_NOISE[name](2)
    const noise = law.correlation?.range ? { ...law, correlation: { ...law.correlation, range: 900 } } : law
    const model = modelFrom(uneven(2, noise))
    const population = populationOf(model)
    const means = toRows(tuningAt(population, [model.tuning.curves[0].preferred, 250]).means)
    const axis = noise.family === 'gaussian' ? linspace(-25, 55, 121) : range(110)
    const responses = axis.flatMap((a) => axis.map((b) => [a, b]))
    const [first, second] = means.map((each) => {
      const logs = responses.map(jointDensity(model, each, [0, 1]))
      const logTotal = Math.log(sum(logs.map(Math.exp)))
      return logs.map((log) => log - logTotal)
    })
    const exponent = (alpha) => -Math.log(sum(first.map((log, k) => Math.exp(alpha * log + (1 - alpha) * second[k]))))
    const wanted = Math.max(...linspace(0.3, 0.7, 81).map(exponent))
    const found = chernoffDistance(population.noise, ...means.map((each) => Float64Array.from(each)))
    expect(found / wanted).toBeCloseTo(1, 4)
  })
})

it('maps the distances between categories, which have no spacing', async () => {
  const tuning = { family: 'individual', curves: [{ family: 'per-category', rates: [2, 40, 9] }] }
  const model = { stimulus: { categories: ['a', 'b', 'c'] }, window: 1, tuning, noise: { family: 'poisson' } }
  const { result, page } = await analyse('chernoff', modelInput(model))
  // With t = (μ₂ − μ₁)/ln(μ₂/μ₁), two Poisson laws are μ₁ − t + t·ln(t/μ₁) apart.
  const t = 7 / Math.log(4.5)
  expect(result.map.distances[0][2]).toBeCloseTo(2 - t + t * Math.log(t / 2), 7)
  expect(page.headline).toMatch(/are a and c/)
})
