import { columnMeans, type Matrix, row, sharedZeros, takeRows } from '../../numeric/matrix.ts'
import { gapsOf } from '../../recording/pairs.ts'

/** Fewer distinct values than this could be multiples of a step by chance, and more are not counts in one window. */
const DISTINCT = { fewest: 5, most: 2000 }
/** How far from a multiple, in steps, a value may have been moved by printing it to a few digits. */
const ROUNDING = 0.05
/** In units of one spike, variance over mean is near 1. In units of the last decimal of a measurement, it is far above. */
const GREATEST_FANO = 10

/** The step of which every value is a whole multiple, if there is one. */
function commonStep(values: Float64Array): number | null {
  const distinct = new Set([0])
  for (const value of values) if (value < 0 || distinct.add(value).size > DISTINCT.most) return null
  if (distinct.size < DISTINCT.fewest) return null
  const ascending = [...distinct].sort((a, b) => a - b)
  let step = Math.min(...gapsOf(ascending, null))
  for (const value of ascending.slice(1)) {
    const multiple = Math.round(value / step)
    if (Math.abs(value / step - multiple) > ROUNDING) return null
    step = value / multiple
  }
  return step
}

/** Σ(r − μ)²/Σr over all neurons, where μ is the mean in each group of trials. */
function pooledFano(responses: Matrix, groups: number[][]): number {
  let [squares, total] = [0, 0]
  for (const trials of groups) {
    const means = columnMeans(takeRows(responses, trials))
    for (const trial of trials) {
      row(responses, trial).forEach((response, i) => {
        squares += (response - means[i]) ** 2
        total += response
      })
    }
  }
  return squares / total
}

/**
 * The counts behind responses that are counts times one factor, as rates in a fixed window are; else `null`.
 * Scaling changes no information, but a count model would take 5 spikes/s in 0.2 s for five spikes, and overstate it.
 */
export function recoverCounts(responses: Matrix, groups: number[][]): { counts: Matrix; step: number } | null {
  const step = commonStep(responses.data)
  if (step === null || step === 1 || pooledFano(responses, groups) > GREATEST_FANO * step) return null
  const counts = sharedZeros(responses.rows, responses.columns)
  responses.data.forEach((response, at) => (counts.data[at] = Math.round(response / step)))
  return { counts, step }
}

/** For each neuron, the least response above zero if responses come in steps; otherwise a number far below their spread. */
export function quantaOf(responses: Matrix, isCounts: boolean): Float64Array {
  const { rows, columns, data } = responses
  if (isCounts) return new Float64Array(columns).fill(1)
  const means = columnMeans(responses)
  const [least, squares, silent] = [Infinity, 0, 0].map((start) => new Float64Array(columns).fill(start))
  for (let t = 0, at = 0; t < rows; t++) {
    for (let i = 0; i < columns; i++, at++) {
      squares[i] += (data[at] - means[i]) ** 2
      if (data[at] === 0) silent[i] = 1
      else least[i] = Math.min(least[i], Math.abs(data[at]))
    }
  }
  return least.map((low, i) =>
    low === Infinity ? 1 : silent[i] ? low : Math.min(low, 1e-6 * (Math.sqrt(squares[i] / rows) || low)),
  )
}
