import { describe, expect, it } from 'vitest'
import { familywiseP, separations } from '../../src/core/decoding/peak.ts'
import { UNWATCHED } from '../../src/core/errors.ts'
import { fromRows } from '../../src/core/numeric/matrix.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { range } from '../../src/core/numeric/vector.ts'
import { inBlocks, interleaved } from '../../validation/decoding/sessions.ts'
import { binnedSession } from '../../validation/decoding/timing.ts'
import { analyse } from '../support/analysis.ts'

const WINDOWS = { width: 0.08, step: 0.08 }

function session(trials, binned) {
  const random = new Random(2)
  return binnedSession(interleaved([0, 30], trials, random), binned, random)
}

describe('the greatest of many', () => {
  it('counts the labellings in which any test is as extreme', () => {
    const [first, second] = [
      [3, 1, 0, 0],
      [0, 10, 30, 0],
    ]
    expect(familywiseP([first, null])).toEqual([1 / 4, null])
    expect(familywiseP([first, second])).toEqual([2 / 4, 1])
  })

  it.each([1, 9])(
    'separates labels by r²·n/(n + 1) in %i copies of one neuron, over neurons or over trials',
    (copies) => {
      // Both have mean zero, so r² = (Σxc)²/(Σx²Σc²) = 36/(28 × 1.5).
      const rows = [-3, -2, -1, 1, 2, 3].map((value) => Array(copies).fill(value))
      const [share] = separations(fromRows(rows), range(6), fromRows([[0, 0, 0, 1, 1, 1]]), null, UNWATCHED)
      expect(share).toBeCloseTo((36 / 42) * (6 / 7), 9)
    },
  )
})

describe('a time course', () => {
  it('has no peak in noise', async () => {
    const { result, page } = await analyse('timecourse', session(30, { neurons: 8, rate: 0.3 }), WINDOWS)
    expect([result.peak, page.headline]).toEqual([null, 'No window shows information about 0° vs 30° beyond chance.'])
  })

  it('finds the response with more neurons than trials, at one population size', async () => {
    const { result, page } = await analyse('timecourse', session(15, { neurons: 80, rate: 0.3, effect: 0.4 }), WINDOWS)
    const { biasCorrected, atSize, shuffleCi95, diagCi95 } = result.sliding[2]
    expect(result.peak).toEqual({ window: [0.16, 0.24], p: 0.001 })
    expect([biasCorrected, atSize.ci95[0] > 0, shuffleCi95[0] > 0, diagCi95[0] > 0]).toEqual([null, true, true, true])
    expect(page.headline).toContain(`for ${result.size} neurons (p = 0.001`)
  })

  it('gives no verdict when each stimulus has one block and the gains drift', async () => {
    const input = binnedSession(inBlocks([0, 30], 100, 100), { neurons: 12, rate: 1, drifts: true }, new Random(3))
    const { result, page } = await analyse('timecourse', input, WINDOWS)
    expect([result.peak, result.sliding[0].p, result.warnings[0].code]).toEqual([null, null, 'drift-between-blocks'])
    expect(page.headline).toContain('cannot be told from time')
  })
})

describe('a raster', () => {
  it('names a preferred stimulus and a peak only in the neurons that have them', async () => {
    const { result, present } = await analyse('raster', session(40, { neurons: 2, rate: 0.2, effect: 2 }))
    expect(present({ neuron: '0' }).headline).toMatch(
      /responds most to 30°, with a peak of about .* at 0\.(1[6-9]|2[0-3])/,
    )
    expect(present({ neuron: '1' }).headline).toBe(
      'Neuron 1 prefers no stimulus beyond chance; it has no peak in time beyond chance.',
    )
    expect(result.peakP).toBe(0.01)
  })

  it('draws a continuous stimulus in bins, where a time course says what to do', async () => {
    const random = new Random(4)
    const input = binnedSession(
      range(120).map(() => 360 * random.uniform()),
      { neurons: 2, rate: 0.2 },
      random,
    )
    expect((await analyse('raster', input)).result.trials).toHaveLength(12)
    for (const kind of ['timecourse', 'decode', 'compare'])
      await expect(analyse(kind, input)).rejects.toThrow(/is continuous.*--stimulus-bins/)
  })
})
