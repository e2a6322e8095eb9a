import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { meanOverPairs } from '../../../src/core/decoding/over-pairs.ts'
import { areaInterval, FALSE_ALARMS, fractionInterval, rocOf } from '../../../src/core/decoding/roc.ts'
import { normalCdf, normalQuantile } from '../../../src/core/numeric/special.ts'
import { mean, range } from '../../../src/core/numeric/vector.ts'

describe('the ROC', () => {
  it('has the area of a forced choice between every two trials, ties counting half', () => {
    const outputs = fc.array(fc.integer({ min: 0, max: 6 }), { minLength: 1, maxLength: 15 })
    const property = fc.property(outputs, outputs, (first, second) => {
      const { area, hits } = rocOf(first, second)
      expect(area).toBeCloseTo(mean(first.flatMap((a) => second.map((b) => (1 + Math.sign(b - a)) / 2))), 12)
      expect(hits).toHaveLength(FALSE_ALARMS.length)
      expect(hits).toEqual(hits.toSorted((a, b) => a - b))
    })
    fc.assert(property, { seed: 1 })
  })

  it('is β = Φ(d′ + Φ⁻¹(α)) for Gaussian outputs, with area Φ(d′/√2)', () => {
    const noise = range(4000).map((k) => normalQuantile((k + 0.5) / 4000))
    const { area, hits } = rocOf(
      noise,
      noise.map((z) => z + 1),
    )
    expect(area).toBeCloseTo(normalCdf(Math.SQRT1_2), 3)
    for (const k of [4, 10, 16]) expect(hits[k]).toBeCloseTo(normalCdf(1 + normalQuantile(FALSE_ALARMS[k])), 2)
  })

  it('has score intervals, which stay open when every trial is right', () => {
    // Wilson's lower limit for n of n is n/(n + z²), and his interval for 5 of 10 is ½ ± z/(2√(10 + z²)).
    expect(fractionInterval(1, 20)).toEqual([expect.closeTo(20 / 23.8415, 4), 1])
    expect(fractionInterval(1, 500)[0]).toBeCloseTo(500 / 503.8415, 6)
    expect(fractionInterval(0.5, 10)[1]).toBeCloseTo(0.5 + 1.96 / (2 * Math.sqrt(13.8415)), 4)
    // At chance the Mann–Whitney variance is (m + n + 1)/(12mn).
    expect(areaInterval(0.5, [500, 500])[1]).toBeCloseTo(0.5 + 1.96 * Math.sqrt(1001 / 3e6), 3)
    expect(areaInterval(1, [10, 10])[0]).toBeLessThan(0.9)
  })
})

describe('a mean over pairs', () => {
  const pairs = (...stimuli) => stimuli.map((each) => ({ stimuli: each, value: 10, ci95: [9, 11] }))

  it('gains √2 from a second pair, but less if the two share a stimulus', () => {
    expect(meanOverPairs(pairs([0, 1], [2, 3])).ci95[1]).toBeCloseTo(10 + Math.SQRT1_2, 12)
    expect(meanOverPairs(pairs([0, 1], [1, 2])).ci95[1]).toBeCloseTo(10 + Math.sqrt(3 / 4), 12)
  })

  it('counts the spread between pairs only if they are a sample', () => {
    const exact = [4, 6].map((value, k) => ({ stimuli: [2 * k, 2 * k + 1], value, ci95: [value, value] }))
    expect(meanOverPairs(exact).ci95).toEqual([5, 5])
    expect(meanOverPairs(exact, 1e9).ci95[1]).toBeCloseTo(5 + 1.96, 3)
  })
})
