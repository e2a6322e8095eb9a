import { describe, expect, it } from 'vitest'
import { fittedModel } from '../../src/analyses/fit/result.ts'
import { tuningCandidates } from '../../src/core/models/fit/choice.ts'
import { designOf, foldsFor } from '../../src/core/models/fit/design.ts'
import { fitNeurons } from '../../src/core/models/fit/neuron.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { mean, range } from '../../src/core/numeric/vector.ts'
import { analyse, inputFrom } from '../support/analysis.ts'
import { bells, modelFrom, modelInput, NOISES, relativeError } from '../support/models.ts'
import { loadReference } from '../support/recordings.ts'
import { hasReference } from '../support/reference.ts'
import { parts, simulated } from './simulated.ts'

const fit = async (input, options) => (await analyse('fit', input, { refits: 2, ...options })).result
const codes = ({ warnings }) => warnings.map(({ code }) => code)

describe('fitting simulated responses', () => {
  const rates = { background: 8, amplitude: 40 }
  it.each([
    [{ period: 360 }, { family: 'circular-gaussian', ...rates, preferred: 350, width: 25 }],
    [{ period: 180 }, { family: 'two-peaked', ...rates, preferred: 100, width: 12, opposite: 0.6 }],
    [{ period: 360 }, { family: 'rectified-cosine', ...rates, preferred: 70, threshold: 0.2 }],
    [
      { min: 0, max: 10 },
      { family: 'gaussian', ...rates, preferred: 6.2, width: 1.5 },
    ],
    [
      { min: 0, max: 10 },
      { family: 'sigmoid', background: 48, amplitude: -40, preferred: 4, width: 0.8 },
    ],
  ])('recovers curve %# and its family', async (stimulus, curve) => {
    const model = { stimulus, window: 0.5, tuning: { family: 'individual', curves: [curve] }, noise: NOISES.poisson }
    const [{ curve: found }] = (await fit(await simulated(model, { trials: 600 }))).neurons
    expect(found.family).toBe(curve.family)
    for (const name of Object.keys(curve).slice(1)) expect(relativeError(found[name], curve[name])).toBeLessThan(0.06)
  })

  it.each([
    [{ family: 'poisson' }, {}],
    [{ family: 'negative-binomial', dispersion: 0.25 }, {}],
    [{ family: 'gaussian', fano: 1, exponent: 1 }, {}],
    [{ family: 'gaussian', fano: 0.5, exponent: 1.4 }, { background: 100 }],
    [{ family: 'gaussian', fano: 2, exponent: 0, correlation: { kind: 'uniform', strength: 0.3 } }, {}],
  ])('recovers noise %#, and the mutual information within 0.05 bit', async (noise, tuning) => {
    const truth = bells(10, noise, { tuning })
    const result = await fit(await simulated(truth, { trials: 300 }))
    const found = result.model.noise
    expect(found.family).toBe(noise.family)
    if (noise.dispersion) expect(mean(found.dispersion)).toBeCloseTo(noise.dispersion, 1)
    if (noise.fano) expect(found.exponent).toBeCloseTo(noise.exponent, 1)
    if (noise.correlation) expect(mean(found.correlation.matrix[0].slice(1))).toBeCloseTo(0.3, 1)
    const information = async (json) =>
      (await analyse('ssi', modelInput(json), { marginal: [], error: 0.02 })).result.mutualInformation
    expect(Math.abs((await information(fittedModel(result))) - (await information(truth)))).toBeLessThan(0.05)
    expect(codes(result)).toEqual([])
  })

  it('recovers localized correlations and rectified noise when asked for them', async () => {
    const correlated = await simulated(bells(16, NOISES['one covariance']), { trials: 200 })
    const { correlation } = (await fit(correlated, { tuning: 'circular-gaussian', correlation: 'localized' })).model
      .noise
    expect(relativeError(correlation.strength, 0.3)).toBeLessThan(0.15)
    expect(relativeError(correlation.range, 40)).toBeLessThan(0.15)
    const rectified = await simulated(bells(4, NOISES.rectified, { tuning: { background: 25 } }), { trials: 300 })
    const { noise } = (await fit(rectified)).model
    expect(noise.family).toBe('rectified-gaussian')
    expect(relativeError(mean(noise.intercept) + 4 * mean(noise.slope), 1.8)).toBeLessThan(0.05)
  })

  it('learns nothing about a fold from its own trials', async () => {
    const { recording } = await simulated(bells(1), { trials: 20 })
    const design = designOf(recording)
    const folds = foldsFor(design, 0)
    const data = design.responses.data.map((r, t) => (folds[2].heldOut.includes(t) ? (7 * t) % 11 : r))
    const [before, after] = [design, { ...design, responses: { ...design.responses, data } }].map(
      (each) => fitNeurons({ design: each, folds, candidates: tuningCandidates(each, 'auto') }, { from: 0, to: 1 })[0],
    )
    expect(after.byFold[2]).toEqual(before.byFold[2])
    expect(after.byFold[0]).not.toEqual(before.byFold[0])
  })
})

describe('awkward recordings', () => {
  it('fits a mean per category, and has no Fisher information', async () => {
    const [rows, values] = parts(await simulated(bells(4), { trials: 50, stimuli: [0, 90, 180] }))
    const input = inputFrom(
      rows,
      values.map((value) => `image ${value}`),
      { unit: '' },
    )
    const [first] = (await fit(input)).neurons
    expect(first.curve).toEqual({ family: 'per-category', rates: first.means })
    const { result } = await analyse('ssi', input, { samples: 32, refits: 2 })
    expect(result).toMatchObject({
      fisher: null,
      iFisher: null,
      stimuli: ['image 0', 'image 180', 'image 90'].sort((a, b) => a.localeCompare(b, 'en', { numeric: true })),
    })
    await expect(fit(input, { tuning: 'gaussian' })).rejects.toThrow(/is categorical/)
  })

  it.each(['auto', 'poisson', 'negative-binomial', 'gaussian', 'rectified-gaussian'])(
    'survives silent, constant, duplicated and huge neurons with %s noise',
    async (noise) => {
      const [rows, values] = parts(await simulated(bells(3), { trials: 10 }))
      const input = inputFrom(
        rows.map((each, t) => [...each, 0, 4, each[0], t === 5 ? 1 : 0, 1e5 + 300 * each[1]]),
        values,
        { period: 360 },
      )
      const result = await fit(input, { noise })
      expect(result.neurons.slice(3, 5).map(({ curve }) => curve.family)).toEqual(['flat', 'flat'])
      expect(modelFrom(fittedModel(result)).tuning.curves).toHaveLength(8)
      expect(result.heldOutBits).toBeLessThan(Math.log2(12))
    },
  )

  it('gives the same bound whatever the unit of the responses, and refuses a count model for them', async () => {
    const [rows, values] = parts(await simulated(bells(4, NOISES['one covariance']), { trials: 30 }))
    const scaled = (factor) =>
      inputFrom(
        rows.map((each) => each.map((r) => factor * r)),
        values,
        { period: 360 },
      )
    expect((await fit(scaled(1e-4))).heldOutBits).toBeCloseTo((await fit(scaled(1e3))).heldOutBits, 2)
    await expect(fit(scaled(1), { noise: 'poisson' })).rejects.toThrow(/not all whole numbers/)
  })

  it('takes a stimulus that never repeats as it is, and keeps to the arc that was shown', async () => {
    const random = new Random(0)
    const stimuli = range(400).map(() => 150 * random.uniform())
    const result = await fit(await simulated(bells(4), { trials: 1, stimuli }))
    expect(codes(result)).toEqual(['unseen-arc'])
    const [{ start, length }] = modelFrom(fittedModel(result)).stimulus.arcs
    expect([start, start + length]).toEqual([expect.closeTo(2, -1), expect.closeTo(148, -1)])
  })

  it('says how many trials it needs', async () => {
    await expect(fit(await simulated(bells(4), { trials: 2, stimuli: [0, 90] }))).rejects.toThrow(/at least 10 trials/)
  })
})

describe.skipIf(!hasReference)('the V1 recording', () => {
  it('bounds its information above 3.3 bits, and lists every neuron’s marginal', async () => {
    const { result, present } = await analyse('ssi', await loadReference('kohn-v1-monkey3'), { samples: 16, refits: 2 })
    // A negative binomial law with 10° of jitter is likelier still, and caps the information below the bound.
    expect(result.mutualInformation).toBeGreaterThan(4.5)
    expect(result.heldOutBits).toBeGreaterThan(3.3)
    expect(codes(result)).toEqual(['saturated-bound'])
    const { blocks } = present({ neuron: '17' })
    expect(blocks.find(({ id }) => id === 'neurons').selects.values).toHaveLength(112)
    const figure = blocks.find(({ id }) => id === 'marginal')
    expect(figure.title).toBe('Marginal SSI of neuron 17')
    expect(figure.series.map(({ name }) => name)).toEqual(['Tuning curve', 'Fisher information', 'Marginal SSI'])
  })

  it('warns about independent Poisson noise', async () => {
    const result = await fit(await loadReference('kohn-v1-monkey3'), { noise: 'poisson', tuning: 'smooth' })
    expect(result.heldOutBits).toBeCloseTo(3.0, 1)
    expect(codes(result)).toEqual(['model-overstates', 'saturated-bound', 'fisher-disagrees'])
  })

  it('finds no information once the labels are permuted', async () => {
    const [rows, values] = parts(await loadReference('kohn-v1-monkey3'))
    const { result, page } = await analyse('fit', inputFrom(rows, new Random(0).shuffled(values), { period: 360 }), {
      refits: 0,
    })
    expect(result.heldOutBits).toBeLessThanOrEqual(0.02)
    expect(page.headline).toMatch(/no evidence of information/)
  })
})

it.skipIf(!hasReference)('a sweep of the window counts spike times afresh', async () => {
  const options = {
    values: [0.1, 2],
    samples: 16,
    refits: 2,
    marginal: [],
    tuning: 'two-peaked',
    noise: 'negative-binomial',
  }
  const input = await loadReference('berens-v1-csv')
  const { result } = await analyse('sweep', input, options)
  expect(result.windowMethod).toBe('recounted')
  expect(result.steps[1].heldOutBits).toBe(result.heldOutBits)
  expect(result.steps[0].heldOutBits).toBeLessThan(result.heldOutBits - 0.5)
})
