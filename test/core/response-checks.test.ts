import { describe, expect, it } from 'vitest'
import { fromRows } from '../../src/core/numeric/matrix.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { range } from '../../src/core/numeric/vector.ts'
import { commonFactor, ratesAsCounts, repeatedTrials } from '../../src/core/recording/doubts/values.ts'

function counts(trials, neurons, rate) {
  const random = new Random(0, trials, neurons, rate)
  return range(trials).map(() => {
    const gain = Math.exp(0.5 * random.normal())
    return range(neurons).map(() => random.poisson(gain * rate))
  })
}

describe('repeated trials', () => {
  it.each([12, 80, 700])('are counted among %i neurons, and silent trials are not', (neurons) => {
    const rows = counts(60, neurons, 5)
    const silent = range(9).map(() => Array(neurons).fill(0))
    expect(repeatedTrials(fromRows([...rows, ...silent, ...rows.slice(0, 25)]))).toBe(25)
  })

  it('are not seen in trials that match by chance', () => {
    for (const neurons of [1, 2, 3, 6, 20, 200])
      for (const rate of [0.01, 0.1, 1, 10])
        for (const trials of [12, 600]) expect(repeatedTrials(fromRows(counts(trials, neurons, rate)))).toBe(0)
  })
})

it('takes whole numbers with a common factor for rates', () => {
  const rates = fromRows(counts(20, 12, 3).map((row) => row.map((value) => 10 * value)))
  expect(commonFactor(rates.data)).toBe(10)
  const doubt = (responses) => ratesAsCounts({ recording: { responses, isCounts: true } })
  expect(doubt(rates).code).toBe('looks-like-rates')
  expect(doubt(fromRows(counts(20, 12, 3)))).toBeNull()
  expect(commonFactor(Float64Array.of(2, 4, 0, 6))).toBe(1)
})
