import { describe, expect, it } from 'vitest'
import { takeColumns, takeRows } from '../../src/core/numeric/matrix.ts'
import { range } from '../../src/core/numeric/vector.ts'
import { analyse, inputFromDataset } from '../support/analysis.ts'
import { codes, expectClose, inputOf, plainCorrected, twoStimuli } from './plain.ts'

const [low, high] = [0, 1].map((key) => twoStimuli(60, 60, 6, { key }))
const columns = {
  state: range(240).map((trial) => (trial < 120 ? 'low' : 'high')),
  pupil: range(240).map((trial) => trial / 10),
}
const both = inputOf([...low, ...high], { stimuli: [0, 10, 0, 10], columns })
const filtered = (state) =>
  inputFromDataset(both.dataset, { ...both.preparation, where: [{ column: 'state', values: [state] }] })
const testHigh = { testWhere: [{ column: 'state', values: ['high'] }] }

describe('conditions', () => {
  it('splits by a trial column, and crosses the decoders as `crossed` does', async () => {
    const { result } = await analyse('conditions', both, { by: 'state', baseline: 'low' })
    const [{ baseline, biasCorrected, crossed }] = result.comparisons
    expect(baseline).toBe('state = low')
    expectClose(biasCorrected.value, plainCorrected(...high, 10) - plainCorrected(...low, 10))
    const alone = (await analyse('crossed', filtered('low'), testHigh)).result
    expect(crossed).toEqual({
      fromBaseline: { value: alone.crossed, ci95: alone.ci95, reversed: false },
      toBaseline: alone.converse,
    })
  })

  it.each([
    [{ by: 'pupil' }, ['pupil ≤ 11.95', 'pupil > 11.95']],
    [{}, ['first half', 'second half']],
  ])('with %o compares %o', async (options, labels) => {
    const { result } = await analyse('conditions', both, options)
    expect(result.conditions.map(({ label }) => label)).toEqual(labels)
    expectClose(result.conditions[0].biasCorrected.value, plainCorrected(...low, 10))
  })

  it('refuses a baseline for a column that is cut at its median', async () => {
    await expect(analyse('conditions', both, { by: 'pupil', baseline: '20' })).rejects.toThrow(/cut at its median/)
  })

  it('compares groups of neurons, by column or by name', async () => {
    const dataset = {
      ...inputOf(low).dataset,
      neuronColumns: [{ name: 'area', values: ['V1', 'V1', 'V4', 'V4', 'V4', 'V4'] }],
    }
    const input = inputFromDataset(dataset, both.preparation)
    const information = (neurons) => plainCorrected(...low.map((block) => takeColumns(block, neurons)), 10)
    for (const options of [{ neuronsBy: 'area' }, { groupA: ['0', '1'] }]) {
      const { result, present } = await analyse('conditions', input, options)
      expectClose(result.comparisons[0].biasCorrected.value, information([2, 3, 4, 5]) - information([0, 1]))
      expect([result.comparisons[0].crossed, present({ scope: 'whole' }).checks[0].status]).toEqual([null, 'caution'])
      expect([result.comparisons[0].matched.size, present().headline]).toEqual([
        2,
        expect.stringMatching(/^Information of 2 neurons/),
      ])
    }
  })

  it('narrows the interval for groups whose errors are shared', async () => {
    const width = ({ ci95 }) => ci95[1] - ci95[0]
    const { result } = await analyse('conditions', inputOf(low), { groupA: ['0', '1', '2', '3', '5'], groupB: 'all' })
    expect(width(result.comparisons[0].biasCorrected)).toBeLessThan(
      0.7 * Math.hypot(...result.conditions.map((each) => width(each.biasCorrected))),
    )
  })

  it('compares two recordings', async () => {
    const { result } = await analyse('conditions', inputOf(low), { other: 'id' }, { other: inputOf(high) })
    expectClose(result.comparisons[0].biasCorrected.value, plainCorrected(...high, 10) - plainCorrected(...low, 10))
    expect(codes(result)).toEqual(['same-neurons-assumed'])
    const fewer = await analyse('conditions', inputOf(low), { other: 'id' }, { other: inputOf(twoStimuli(40, 40, 3)) })
    expect([codes(fewer.result), fewer.result.comparisons[0].crossed]).toEqual([['different-neurons'], null])
  })

  it.each([
    ['shared-trials', { other: 'id' }, inputOf(low.map((block) => takeRows(block, range(20))))],
    ['different-stimuli', { other: 'id' }, inputOf(high, { unit: 'cm' })],
    ['several-splits', { by: 'state', groupA: ['1'] }],
    ['unknown-column', { by: 'mood' }],
    ['unknown-column', { neuronsBy: 'area' }],
    ['unknown-condition', { by: 'state', baseline: 'medium' }],
    ['unknown-neuron', { groupB: ['7'] }],
    ['empty-condition', { groupA: 'all' }],
    ['baseline-without-column', { baseline: 'low' }],
  ])('refuses with %s', async (code, options, other) => {
    await expect(analyse('conditions', both, options, { other })).rejects.toMatchObject({ name: 'InputError', code })
  })
})

describe('crossed', () => {
  it('replaces the filter on the same column', async () => {
    const { result } = await analyse('crossed', filtered('low'), testHigh)
    expect([result.train.label, result.test.label, result.sharedTrials]).toEqual([
      '0° vs 10°, state = low',
      '0° vs 10°, state = high',
      0,
    ])
    expectClose(result.train.biasCorrected.value, plainCorrected(...low, 10))
    expectClose(result.test.biasCorrected.value, plainCorrected(...high, 10))
  })

  it('keeps the training set’s neurons when a filter on their means would keep others', async () => {
    const edit = (row, _, trial) => [...row, trial < 120 ? 0 : row[0] + (trial % 3)]
    const { dataset } = inputOf([...low, ...high], { stimuli: [0, 10, 0, 10], columns, edit })
    const input = inputFromDataset(dataset, { ...filtered('low').preparation, minimumMean: 1 })
    expectClose(
      (await analyse('crossed', input, testHigh)).result.test.biasCorrected.value,
      plainCorrected(...high, 10),
    )
  })

  it.each([
    ['a filter within the training trials', both, testHigh, 120],
    ['a stimulus in both pairs', inputOf([...low, high[0]], { stimuli: [0, 10, 20] }), { testPair: [10, 20] }, 60],
  ])('catches trials shared through %s, and offers to split them', async (_, input, options, shared) => {
    const { result, page } = await analyse('crossed', input, options)
    expect([result.crossed, result.sharedTrials, codes(result)]).toEqual([null, shared, ['shared-trials']])
    const split = (await analyse('crossed', input, page.blocks[1].actions[0].options)).result
    const total = ({ train, test }) => [...train.trials, ...test.trials].reduce((a, b) => a + b)
    expect([total(result) - total(split), split.crossed > 0]).toEqual([shared, true])
  })

  it('shows only a lower bound when the trials cannot bound the value', async () => {
    const [train, test] = [0, 1].map((key) => twoStimuli(26, 26, 20, { key }))
    const { result, page } = await analyse('crossed', inputOf([...train, ...test], { stimuli: [0, 10, 20, 30] }))
    expect([result.crossed > 0, result.ci95[1]]).toEqual([true, null])
    expect(codes(result)).toContain('crossed-imprecise')
    expect(page.blocks[0].items.map(({ value }) => value?.reason ?? null)).toEqual([
      expect.stringMatching(/^Not bounded/),
      null,
      null,
    ])
  })

  it('says when the decoder orders the test stimuli the other way round', async () => {
    const input = inputOf([...low, ...high], { stimuli: [0, 10, 20, 30] })
    const [forward, backward] = await Promise.all(
      [
        [20, 30],
        [30, 20],
      ].map((testPair) => analyse('crossed', input, { testPair })),
    )
    expectClose(backward.result.crossed, forward.result.crossed)
    expect([codes(forward.result), codes(backward.result)]).toEqual([[], ['crossed-reversed']])
  })
})
