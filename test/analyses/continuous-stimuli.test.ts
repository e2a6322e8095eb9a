import { describe, expect, it } from 'vitest'
import { fromRows, share } from '../../src/core/numeric/matrix.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { range, sum } from '../../src/core/numeric/vector.ts'
import { sessionOf } from '../../validation/decoding/sessions.ts'
import { analyse } from '../support/analysis.ts'

const LINE = { period: null, unit: 'cm' }

/** `draw(random)` gives a trial's stimulus, and `respond(stimulus, random)` its row. */
function recording(trials, draw, respond, stimulus = {}) {
  const random = new Random(6)
  const stimuli = range(trials).map(() => draw(random))
  return sessionOf(share(fromRows(stimuli.map((each) => respond(each, random)))), stimuli, { stimulus })
}

const anyAngle = (random) => 360 * random.uniform()
const cosine = (angle, random) =>
  range(16).map((i) => random.poisson(20 + 15 * Math.cos(2 * Math.PI * (angle / 360 - i / 16))))
const near = (value, truth, share) => expect(Math.abs(value / truth - 1)).toBeLessThan(share)

describe('reconstructing a continuous stimulus', () => {
  it('meets the Cramér–Rao bound of cosine-tuned Poisson neurons, which bins would spoil', async () => {
    const { result, page } = await analyse('reconstruct', recording(2000, anyAngle, cosine), { folds: 3 })
    // Dayan and Abbott's Eq. 3.45 sums to N·(r₀ − √(r₀² − a²)) per radian², and the vector's variance is 2r₀/(Na²).
    const [bound, vector] = [1 / (16 * (20 - Math.sqrt(175))), 40 / (16 * 225)].map(
      (each) => (180 * Math.sqrt(each)) / Math.PI,
    )
    expect(Object.keys(result.decoders)).toHaveLength(6)
    for (const [name, { rmsError, medianError, confusion, aboveChance }] of Object.entries(result.decoders)) {
      near(rmsError, ['population-vector', 'optimal-linear'].includes(name) ? vector : bound, 0.06)
      near(medianError, 0.6745 * rmsError, 0.08)
      expect([confusion.map(sum), aboveChance]).toEqual([result.trials, true])
    }
    near(result.chanceError, 360 / Math.sqrt(12), 0.03)
    expect(page.blocks.map(({ id }) => id)).toContain('occupancy')
  })

  it('takes occupancy as the prior, unless told to be uniform', async () => {
    const input = recording(
      3000,
      (random) => random.normal(),
      (value, random) => [value + random.normal()],
      LINE,
    )
    const errorWith = async (prior) =>
      (await analyse('reconstruct', input, { method: ['posterior-mean'], prior, folds: 3 })).result.decoders[
        'posterior-mean'
      ].rmsError
    // With unit prior and unit noise, the posterior has variance ½. Ignoring the prior leaves nearly all the noise.
    near(await errorWith('occupancy'), Math.SQRT1_2, 0.04)
    expect(await errorWith('uniform')).toBeGreaterThan(0.85)
  })

  it('decodes an arc that crosses zero as a line', async () => {
    const input = recording(600, (random) => (320 + 80 * random.uniform()) % 360, cosine)
    const { result } = await analyse('reconstruct', input, { method: ['posterior-mean', 'population-vector', 'lda'] })
    expect(result.decoders['posterior-mean'].rmsError).toBeLessThan(6)
    expect([result.stimuli[0] > 320, result.stimuli.at(-1) < 40]).toEqual([true, true])
    expect(result.warnings.map(({ message }) => message)).toEqual([
      expect.stringContaining('round a circle'),
      expect.stringContaining('repeated stimuli'),
    ])
  })

  it.each([
    ['continuous', (random) => 2 ** (8 * random.uniform())],
    ['repeated', (random) => 2 ** random.integer(9)],
  ])('gives errors in octaves for a %s stimulus on a logarithmic axis', async (_, draw) => {
    const input = recording(1000, draw, (hertz, random) => [Math.log2(hertz) + 0.1 * random.normal()], {
      period: null,
      unit: 'Hz',
      logStimulus: true,
    })
    const { result, page } = await analyse('reconstruct', input, { method: ['optimal-linear'], folds: 2 })
    near(result.decoders['optimal-linear'].rmsError, 0.1, 0.08)
    expect(page.headline).toContain('octaves')
    expect(page.blocks.find(({ id }) => id === 'error').x).toMatchObject({ unit: 'Hz', log: true })
  })

  it('says what to do with too few trials, or with the option for listed stimuli', async () => {
    await expect(analyse('reconstruct', recording(30, anyAngle, cosine))).rejects.toThrow('at least 40 trials')
    await expect(analyse('reconstruct', recording(60, anyAngle, cosine), { discrete: true })).rejects.toThrow(
      '--discrete',
    )
  })
})

describe('a position in a plane', () => {
  // An L-shaped arena, with one neuron for each coordinate.
  const random = new Random(7)
  const places = range(2000)
    .map(() => [100 * random.uniform(), 100 * random.uniform()])
    .filter(([x, y]) => x < 50 || y < 50)
  const rows = places.map(([x, y]) => [x + 3 * random.normal(), y + 4 * random.normal()])
  const input = sessionOf(
    share(fromRows(rows)),
    places.map(([x]) => x),
    { stimulus: { ...LINE, secondStimulus: 'y' } },
    { y: places.map(([, y]) => y) },
  )

  it('is reconstructed with the distance as its error', async () => {
    const { result, page } = await analyse('reconstruct', input, { folds: 2 })
    for (const { rmsError } of Object.values(result.decoders)) near(rmsError, 5, 0.07)
    expect(sum(result.plane.occupancy.flat())).toBe(places.length)
    expect(result.decoders.map.errorMap.at(-1).at(-1)).toBeNull()
    expect(page.blocks.map(({ id }) => id)).toEqual(['error-map', 'occupancy', 'decoders', 'posterior'])
  })

  it('is looked over as maps', async () => {
    const { result, present } = await analyse('overview', input)
    expect(result.neurons[0].preferred).toBeGreaterThan(90)
    expect(result.neurons[1].preferredSecond).toBeGreaterThan(90)
    const { values } = present({ neuron: '1' }).blocks.find(({ id }) => id === 'tuning')
    expect([values[0][0] < 10, values.at(-1)[0] > 90, values.at(-1).at(-1)]).toEqual([true, true, null])
  })
})

describe('looking over a continuous stimulus', () => {
  it('finds no correlation between independent neurons with steep tuning, which bins would give them', async () => {
    const steep = (angle, random) => range(4).map(() => random.poisson(400 + 380 * Math.sin((angle * Math.PI) / 90)))
    const { result, page } = await analyse('overview', recording(2000, anyAngle, steep))
    const [low, high] = result.noiseCorrelations.ci95
    expect([low < 0, high > 0, high - low < 0.05]).toEqual([true, true, true])
    near(result.medianFano, 1, 0.07)
    expect(page.headline).toBe(
      'The data look sound: 4 of 4 neurons are tuned, over 2,000 trials of a continuous stimulus.',
    )
  })

  it('does not take a copy of the stimulus for a tuned neuron, and copes with three trials', async () => {
    const respond = (value, random) => [2 * value, random.normal(), random.normal()]
    const [many, three] = [100, 3].map((trials) => recording(trials, anyAngle, respond, { ...LINE, continuous: true }))
    expect((await analyse('overview', many)).result.neurons[0]).toMatchObject({ problems: ['constant'], p: null })
    expect((await analyse('overview', three)).result).toMatchObject({ tuned: 0, noiseCorrelations: null })
  })

  it('calls a constant neuron constant, and offers to leave it out', async () => {
    const { result, page } = await analyse(
      'overview',
      recording(200, anyAngle, (angle, random) => [0.1, ...cosine(angle, random)]),
    )
    expect(result.neurons[0].problems).toEqual(['constant'])
    expect(page.headline).toMatch(/^Look before going on: 1 neuron has a problem \(1 constant\)/)
    expect(
      result.warnings.find(({ code }) => code === 'problem-neurons').remedies[0].hints.whereNeuron[0].values,
    ).toEqual(['0'])
  })
})
