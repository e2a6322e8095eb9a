import { describe, expect, it } from 'vitest'
import { agreedBest, correct, variesBeyondError } from '../../src/core/models/fit/correction.ts'
import { fitFactors } from '../../src/core/models/fit/factor-fit.ts'
import { normalsInTime } from '../../src/core/models/fit/refit.ts'
import { linearInformation } from '../../src/core/models/linear-information.ts'
import { populationOf, tuningAt } from '../../src/core/models/population.ts'
import { rateAt } from '../../src/core/models/tuning.ts'
import { UNWATCHED } from '../../src/core/errors.ts'
import { fromRows, toRows, transpose } from '../../src/core/numeric/matrix.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { dot, mean, range } from '../../src/core/numeric/vector.ts'
import { analysis as ssi } from '../../src/analyses/ssi/analysis.ts'
import { inlineContext } from '../../validation/inline.ts'
import { analyse } from '../support/analysis.ts'
import { bells, modelFrom, modelInput, NOISES, relativeError, uneven } from '../support/models.ts'
import { simulated } from './simulated.ts'

const codes = ({ warnings }) => warnings.map(({ code }) => code)
const QUICK = { tuning: 'circular-gaussian', samples: 16, refits: 4, marginal: [], extras: ['confusion'] }

describe('the correction', () => {
  it('takes off the mean deviation, and gives Student’s prediction interval', () => {
    // The deviations have mean 0 and variance 2.5, and t with 4 degrees of freedom is 2.776445.
    const { value, ci95 } = correct({ value: 10, error: 0 }, [-2, -1, 0, 1, 2])
    expect(value).toBe(10)
    expect(ci95[1] - 10).toBeCloseTo(2.776445 * Math.sqrt(2.5 * 1.2), 5)
    expect(correct({ value: 10, error: 0 }, [1, 2, 3]).value).toBe(8)
    expect(correct({ value: 0.1, error: 0 }, [1, 2, 3], [0, 5])).toMatchObject({
      value: 0,
      ci95: [0, expect.any(Number)],
    })
  })

  it('names a best stimulus, or a difference, only beyond the refits’ scatter', () => {
    const random = new Random(0)
    const curve = (values) => ({
      values,
      errors: values.map(() => 0),
      deviations: range(16).map(() => values.map(() => 0.1 * random.normal())),
    })
    const adjacent = (a, b) => Math.abs(a - b) < 2
    expect(agreedBest(curve([0, 1.95, 2, 0, 1]), adjacent)).toBe(2)
    expect(agreedBest(curve([0, 1, 2, 0, 1.95]), adjacent)).toBeNull()
    expect(variesBeyondError(curve([0, 1, 2, 0, 1]))).toBe(true)
    expect(variesBeyondError(curve([1, 1.1, 0.9, 1, 1]))).toBe(false)
  })
})

describe('the SSI of a recording', () => {
  const truth = uneven(5, NOISES.poisson)

  it('comes first without verdicts, and then with intervals that hold the truth', async () => {
    const input = await simulated(truth, { trials: 40 })
    const options = ssi.options.parse({ samples: 32, refits: 8, extras: ['single'] })
    const previews = []
    const result = await ssi.run({ ...inlineContext(input), preview: (build) => previews.push(build()) }, options)
    const early = previews.at(-1)
    expect(early).toMatchObject({
      mutualInformation: result.uncorrected.mutualInformation,
      mutualInformationCi95: null,
    })
    expect(new Set(early.marginal.map(({ regime }) => regime))).toEqual(new Set(['undecided']))
    expect(ssi.present(early, options, {}).blocks[0].items[0].value).toBe(early.mutualInformation)

    const wanted = (await analyse('ssi', modelInput(truth), { samples: 400, at: result.stimuli })).result
    const covered = (found, exact) => mean(found.map(([low, high], s) => Number(low <= exact[s] && exact[s] <= high)))
    expect(covered(result.ssiCi95, wanted.ssi)).toBeGreaterThan(0.8)
    expect(covered(result.fisherCi95, wanted.fisher)).toBeGreaterThan(0.8)
    expect(mean(result.marginal.map(({ ssiCi95 }, k) => covered(ssiCi95, wanted.marginal[k].ssi)))).toBeGreaterThan(0.8)
    const [stats, plot] = ssi.present(result, options, {}).blocks
    expect(stats.items[0].value).toEqual({ value: result.mutualInformation, interval: result.mutualInformationCi95 })
    expect(plot.series[0].low[3]).toBe(result.ssiCi95[3][0])
    expect(ssi.tidy(result)[0]).toMatchObject({
      low: result.mutualInformationCi95[0],
      high: result.mutualInformationCi95[1],
    })
    expect(codes(result)).not.toContain('fisher-disagrees')
  })

  it('shows no Monte Carlo error in place of an interval when there are no refits', async () => {
    const input = await simulated(truth, { trials: 10 })
    const { result, page, tidy } = await analyse('ssi', input, { ...QUICK, noise: 'poisson', refits: 0 })
    expect(codes(result)).toContain('no-refits')
    expect(page.blocks[1].series[0].low).toBeUndefined()
    expect(tidy[0].low).toBeUndefined()
    await expect(analyse('ssi', input, { refits: 1 })).rejects.toThrow(/no spread/)
  })

  it.each([
    ['task', { spacing: [30], samples: 8 }],
    ['chernoff', { spacing: [30] }],
  ])('gives %s its intervals too', async (kind, options) => {
    const input = await simulated(truth, { trials: 20 })
    const [{ values, ci95, meanCi95 }] = (await analyse(kind, input, { ...options, noise: 'poisson', refits: 4 }))
      .result.spacings
    const [exact] = (await analyse(kind, modelInput(truth), { ...options, ...(kind === 'task' && { samples: 200 }) }))
      .result.spacings
    expect(values.every((value, s) => ci95[s][0] <= value && value <= ci95[s][1])).toBe(true)
    expect([meanCi95[0] < mean(exact.values), mean(exact.values) < meanCi95[1]]).toEqual([true, true])
  })
})

describe('shared noise', () => {
  const limited = bells(24, { family: 'poisson', jitter: 8, sharedGain: 0.2 }, { window: 0.5 })

  it('is chosen and recovered, with the curves that it had blurred', async () => {
    const { result } = await analyse('fit', await simulated(limited, { trials: 40 }), {
      tuning: 'circular-gaussian',
      refits: 2,
    })
    const { noise } = result.model
    expect(noise.family).toBe('poisson')
    expect(relativeError(noise.jitter, 8)).toBeLessThan(0.1)
    expect(relativeError(noise.sharedGain, 0.2)).toBeLessThan(0.1)
    // The mean responses are 31.5° wide.
    expect(Math.abs(mean(result.neurons.map(({ curve }) => curve.width)) - 30)).toBeLessThan(0.5)
    expect(codes(result)).toEqual([])
  })

  it('when it is ignored, sets the model against the direct estimate', async () => {
    const { result } = await analyse('fit', await simulated(limited, { trials: 40 }), {
      tuning: 'circular-gaussian',
      noise: 'poisson',
      refits: 4,
    })
    expect(result.fit.direct.ratio).toBeGreaterThan(2)
    expect(codes(result)).toContain('fisher-disagrees')
  })

  it('is not fitted to neurons recorded apart', async () => {
    const input = await simulated(limited, { trials: 10 })
    const apart = { ...input, recording: { ...input.recording, recordedApart: true } }
    const { result } = await analyse('fit', apart, { tuning: 'circular-gaussian', refits: 2 })
    expect(
      result.fit.candidates.filter((each) => each.jitter || each.sharedGain || each.correlation !== 'none'),
    ).toEqual([])
    expect(result.fit.direct).toBeNull()
    expect(codes(result)).toContain('recorded-apart')
    await expect(analyse('fit', apart, { jitter: 'fitted' })).rejects.toThrow(/recorded apart/)
  })

  it('limits the linear information of straight curves to J/(1 + ε²J)', () => {
    const curves = [10, -20].map((amplitude) => ({
      family: 'sigmoid',
      preferred: 0,
      width: 100,
      background: 0,
      amplitude: 40 * amplitude,
    }))
    const noise = { family: 'gaussian', exponent: 0, jitter: 0.5 }
    const model = modelFrom({
      stimulus: { min: -5, max: 5 },
      window: 1,
      tuning: { family: 'individual', curves },
      noise,
    })
    // The slopes are 1 and −2.
    expect(linearInformation(populationOf(model), [[-1, 1]])[0]).toBeCloseTo(5 / (1 + 0.25 * 5), 3)
  })
})

describe('more neurons than trials', () => {
  it('gives factors that are there, and none that are not', () => {
    const random = new Random(0)
    const loadings = range(300).map(() => 0.6 * Math.sign(random.normal()))
    const draw = (strength) =>
      fromRows(
        range(100).map((t) =>
          loadings.map((w) => strength * w * (t % 2 ? 1 : -1) + Math.sqrt(1 - (strength * w) ** 2) * random.normal()),
        ),
      )
    const found = fitFactors(draw(1), UNWATCHED)
    expect(found[0]).toHaveLength(1)
    expect(Math.abs(dot(found.flat(), loadings)) / dot(loadings, loadings)).toBeCloseTo(1, 1)
    expect(fitFactors(draw(0), UNWATCHED)).toBeNull()
  })

  it('has an SSI with intervals, and no matrix of correlations', async () => {
    const noise = { family: 'gaussian', fano: 4, exponent: 0, correlation: { kind: 'uniform', strength: 0.3 } }
    const input = await simulated(bells(120, noise), { trials: 8, stimuli: range(8).map((k) => 45 * k) })
    const { result } = await analyse('ssi', input, { ...QUICK, refits: 3 })
    expect(result.fit.candidates.map(({ correlation }) => correlation)).not.toContain('fitted')
    expect(result.fit.candidates[result.fit.chosen].correlation).toBe('factors')
    expect(result.fit.direct.neurons).toBe(7)
    expect(result.mutualInformationCi95[0]).toBeGreaterThan(3)
  })
})

it('simulated noise lingers as a·exp(−lag/τ)', () => {
  const timeline = { times: range(400), drift: { share: 0.6, timescale: 5 } }
  const columns = toRows(transpose(normalsInTime(400, 200, timeline, new Random(0))))
  const at = (lag) => mean(columns.map((z) => dot(z.slice(lag), z) / (400 - lag)))
  expect([at(0), at(5)]).toEqual([expect.closeTo(1, 1), expect.closeTo(0.6 / Math.E, 1)])
})

it('a table of curves equals each curve by itself', () => {
  const json = uneven(3, NOISES.poisson, { window: 1 })
  json.tuning.curves.push(
    { family: 'smooth', link: 'log', coefficients: [0, 1, 3, 1, 2] },
    { family: 'circular-gaussian', preferred: 9, width: 4, background: 1, amplitude: 7 },
  )
  const population = populationOf(modelFrom(json))
  const { means, slopes } = tuningAt(population, [13])
  population.curves.forEach((curve, i) => {
    const { value, slope } = rateAt(curve, population.space, 13)
    expect([means.data[i], slopes.data[i]]).toEqual([expect.closeTo(value, 10), expect.closeTo(slope, 10)])
  })
})
