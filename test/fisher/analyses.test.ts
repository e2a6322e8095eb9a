import { describe, expect, it } from 'vitest'
import { mean, range, sum } from '../../src/core/numeric/vector.ts'
import { analyse, inputFrom } from '../support/analysis.ts'
import { simulatedInput } from '../support/simulated.ts'
import {
  codes,
  expectClose,
  holds,
  inputOf,
  only,
  plainCorrected,
  plainUncorrelated,
  responses,
  twoStimuli,
} from './plain.ts'

const actionsOf = (page) => page.blocks.flatMap((block) => block.actions ?? [])

describe('overview', () => {
  it('gives means, standard errors, Fano factors and correlations that can be checked by hand', async () => {
    const { result } = await analyse(
      'overview',
      inputFrom(
        [
          [1, 2],
          [2, 1],
          [3, 3],
          [6, 4],
          [8, 3],
          [10, 5],
        ],
        [0, 0, 0, 9, 9, 9],
      ),
    )
    expect(result.trials).toEqual([3, 3])
    // Variances of 1 and 4; sums of squares of 54 between stimuli and 10 within.
    expect(result.neurons[0]).toMatchObject({
      mean: 5,
      fano: 0.5,
      explained: 0.7744,
      tuning: { mean: [2, 8], sem: [0.5774, 1.155] },
    })
    expectClose(result.noiseCorrelations.mean, 0.5)
  })

  it('names each kind of problem neuron', async () => {
    const edit = (row, stimulus, trial) => [
      row[0],
      0,
      stimulus + 1,
      2 * row[0],
      Number(trial === 3),
      row[1] + (trial % 100 > 50 ? 6 : 0),
      trial % 9 === 0 ? 60 : 1,
    ]
    const { result, page, present } = await analyse('overview', inputOf(twoStimuli(100, 100, 2), { edit }))
    expect(result.neurons.map(({ problems }) => problems.join())).toEqual([
      '',
      'silent',
      'constant',
      'duplicate',
      'rare',
      'drifting',
      'erratic',
    ])
    expect(result.neurons[3].copyOf).toBe('0')
    expect(page.checks).toHaveLength(6)
    expect(
      present({ order: 'problems' })
        .blocks.find(({ type }) => type === 'gallery')
        .items.at(-1).title,
    ).toBe('0')
  })

  it('groups a continuous stimulus, and has no Fano factors for rates', async () => {
    const { result } = await analyse('overview', inputFrom(responses(480, 3, 0, { counts: false }), range(480)))
    expect([result.stimuli[0], result.trials]).toEqual([9.5, Array(24).fill(20)])
    expect([codes(result), result.medianFano]).toEqual([expect.arrayContaining(['not-counts']), null])
  })
})

describe('fisher', () => {
  it('offers the extrapolation of `scaling` and the bounds of `decode` when trials are too few', async () => {
    const input = simulatedInput('information-limiting', { neurons: 80, trials: 30, stimuli: [0, 30] })
    const [{ alternatives, truth }] = (await analyse('fisher', input)).result.pairs
    expect(alternatives.extrapolated.value).toBe((await analyse('scaling', input)).result.fullPopulation)
    expect(holds(alternatives.extrapolated.ci95, truth.information)).toBe(true)
    expect(Object.keys(alternatives.decoders)).toEqual(['ridge', 'lda', 'ddr'])
    for (const { ci95 } of Object.values(alternatives.decoders))
      expect(ci95[0] > 0 && ci95[0] < truth.information).toBe(true)
    const { page } = await analyse('fisher', input, { alternatives: 'never' })
    expect(actionsOf(page)[0]).toMatchObject({ kind: 'fisher', options: { pair: [0, 30], alternatives: 'always' } })
  })

  it('labels categories d′², with no threshold on the page', async () => {
    const blocks = twoStimuli(30, 30, 4)
    const { result, page } = await analyse('fisher', inputOf(blocks, { stimuli: ['face', 'house'], unit: '' }))
    expectClose(result.pairs[0].biasCorrected, plainCorrected(...blocks, 1))
    expect(page.blocks[0].items.map(({ label, unit }) => unit ?? label)).toEqual(['d′²', 'd′', 'Correct'])
  })
})

describe('correlations', () => {
  it('finds that differential correlations lower the information', async () => {
    const { result, page } = await analyse(
      'correlations',
      simulatedInput('information-limiting', { neurons: 60, trials: 300, spikes: 10 }),
    )
    expect(holds(result.encoding.ci95, result.truth.information - result.truth.shuffle)).toBe(true)
    expect(page.headline).toMatch(/^Correlations lower the information by \d+%/)
  })

  it('finds no effect among independent neurons', async () => {
    const { page } = await analyse('correlations', simulatedInput('independent', { trials: 1000 }))
    expect(page.headline).toMatch(/^Correlations have no clear effect.*no clear loss/)
  })

  it('does not take too few trials for evidence of no effect', async () => {
    const { page, present } = await analyse(
      'correlations',
      simulatedInput('independent', { trials: 30, stimuli: [0, 30] }),
    )
    expect(present({ scope: 'whole' }).headline).toMatch(/^These trials cannot show whether.*cannot be told/)
    expect(page.headline).toMatch(/in subsets of 29 neurons/)
  })
})

describe('discriminability', () => {
  const blocks = range(3).map((stimulus) => responses(40, 4, stimulus))
  const input = inputOf(blocks, { stimuli: [0, 10, 30] })

  it('maps d′² for every two stimuli, and averages contributions over neighbours', async () => {
    const { result } = await analyse('discriminability', input)
    expect(result.dPrimeSquared.map((row, k) => row[k])).toEqual([null, null, null])
    expectClose(result.dPrimeSquared[0][2], plainCorrected(blocks[0], blocks[2], 1))
    expectClose(result.dPrimeSquared[2][1], plainCorrected(blocks[1], blocks[2], 1))
    const lost = [blocks.slice(0, 2), blocks.slice(1)].map(
      (two) => plainCorrected(...two, 1) - plainCorrected(...only(two, [1, 2, 3]), 1),
    )
    expectClose(result.contributions[0].lost, mean(lost))
  })

  it('does not rank a pair whose trials barely outnumber the neurons', async () => {
    const ragged = [23, 23, 100, 100, 100].map((trials, k) => responses(trials, 40, k))
    const { result, page } = await analyse('discriminability', inputOf(ragged, { stimuli: [0, 10, 20, 30, 40] }))
    expect([result.imprecise, codes(result).includes('barely-enough-trials')]).toEqual([[[0, 10]], true])
    expect(page.headline).toMatch(/^Of the 9 pairs with trials enough/)
    expect(page.blocks[1].rows.map(([pair]) => pair)).not.toContain('0° vs 10°')
  })

  it('is not put off the direct estimate by silent neurons, and names a noiseless one', async () => {
    const edit = (row, stimulus) => [...row, stimulus, ...Array(100).fill(0)]
    const { result } = await analyse('discriminability', inputOf(blocks, { stimuli: [0, 10, 30], edit }))
    expectClose(result.dPrimeSquared[0][2], plainCorrected(blocks[0], blocks[2], 1))
    expect(codes(result)).toEqual(['silent-neurons', 'noiseless-neurons'])
  })

  it('takes another measure and one pair', async () => {
    const { result } = await analyse('discriminability', input, { measure: 'diag', pair: [30, 0] })
    const plain = plainUncorrelated(blocks[0], blocks[2], 1)
    expectClose(result.dPrimeSquared[0][2], plain.diag)
    expectClose(sum(result.contributions.map(({ alone }) => alone)), plain.shuffle)
  })
})

describe('advice', () => {
  const advise = async (input, options) => {
    const { result, page } = await analyse('advice', input, options)
    const [{ recommendation, checks, blocked }] = result.pairs
    return { recommendation, blocked, page, faults: Object.keys(checks).filter((name) => checks[name]?.matters) }
  }

  it.each([
    [100, 'bias-corrected'],
    [30, 'matched'],
    [10, 'shuffle-and-diag'],
    [2, 'more-trials'],
  ])('with 50 neurons and %i trials recommends %s', async (trials, wanted) => {
    expect(await advise(simulatedInput('independent', { trials, spikes: 30 }))).toMatchObject({
      recommendation: wanted,
      faults: [],
    })
  })

  it.each([
    ['drift', (row, _, trial) => row.map((value, i) => value + Math.round(2 * Math.sin(i + trial / 9) + 2))],
    ['unequalVariances', (row, stimulus) => row.map((value) => (stimulus === 0 ? value : 3 * value))],
    [
      'scarceSpikes',
      (row, _, trial) => row.map((value, i) => (i % 2 === 0 ? value : Number((7 * trial + i) % 59 === 0))),
    ],
  ])('catches %s alone', async (fault, edit) => {
    expect(await advise(inputOf(twoStimuli(110, 70, 30), { edit }))).toMatchObject({ faults: [fault], blocked: true })
  })

  it('catches silent trials', async () => {
    const edit = (row, _, trial) => (trial % 5 === 0 ? row.map(() => 0) : row)
    expect((await advise(inputOf(twoStimuli(70, 70, 30), { edit }))).faults).toContain('silentTrials')
  })

  it('judges a gap by the tuning, on either side of zero', async () => {
    const input = simulatedInput('independent', { stimuli: [0, 10, 60, 300, 350], trials: 300, spikes: 10 })
    expect((await advise(input, { pair: [350, 0] })).faults).toEqual([])
    expect((await advise(input, { pair: [60, 300] })).page.headline).toContain('a wide gap')
  })
})

describe('plan', () => {
  it('asks for the fewest trials at which Eq. 19 of Kanitscheider et al. gives the precision', async () => {
    const [N, gap, I] = [50, 7, 0.02]
    const relative = (T) =>
      Math.sqrt(
        (2 / (2 * T - N - 5)) *
          (1 + (4 * (2 * T - 3)) / (T * I * gap ** 2) + (4 * N * (2 * T - 3)) / (T * I * gap ** 2) ** 2),
      )
    const { result } = await analyse('plan', { type: 'nothing' }, { neurons: N, gap, information: I, precision: 0.15 })
    expect([relative(result.trials) <= 0.15, relative(result.trials - 1) > 0.15, result.fewestTrials]).toEqual([
      true,
      true,
      28,
    ])
  })

  it('says when the precision is out of reach', async () => {
    const { result } = await analyse('plan', { type: 'nothing' }, { information: 1e-15 })
    expect([result.trials, codes(result)]).toEqual([null, ['out-of-reach']])
  })
})
