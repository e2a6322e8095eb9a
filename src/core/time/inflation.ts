import { cholesky, solveLower } from '../numeric/cholesky.ts'
import { addScaled, orthonormalise, removeFit } from '../numeric/least-squares.ts'
import { type Matrix, row, takeBlock, transpose } from '../numeric/matrix.ts'
import { columnGram } from '../numeric/products.ts'
import { evenSample } from '../numeric/sampling.ts'
import { dot, range, sum } from '../numeric/vector.ts'
import { type Drift, filterFor, whitenRows } from './whitening.ts'

const STRETCHES = 16
const MOST_NEURONS = 64
/** Shorter stretches would miss what the fitted covariance misses. */
const FEWEST_ROWS = 20 * STRETCHES
/** Standard errors by which the slopes must vary more than they should. */
const EVIDENCE = 3

/**
 * By how much the slopes really vary more than the fitted covariance says, or 1 if that is within chance. One timescale
 * cannot describe overlapping windows, or the laps of a track. So the trials are cut into long stretches, and what each
 * adds to the slopes is set against what whitened noise would add, as in a sandwich estimator pooled over neurons.
 */
export function slopeInflation(
  responses: Matrix,
  { trials, x, times }: { trials: number[]; x: Matrix; times: Float64Array },
  drift: Drift,
): number {
  if (trials.length < FEWEST_ROWS) return 1
  const filter = filterFor(times, drift)
  const basis = orthonormalise(whitenRows(x, filter))
  const residuals = takeBlock(
    responses,
    trials,
    evenSample(responses.columns, Math.min(MOST_NEURONS, Math.floor(trials.length / 6))),
  )
  const origin = row(residuals, 0).slice()
  for (let i = 0; i < residuals.rows; i++) addScaled(row(residuals, i), -1, origin)
  removeFit(basis, whitenRows(residuals, filter, residuals))
  const factor = cholesky(columnGram(residuals))
  const [q, neurons] = [transpose(basis.vectors), residuals.columns - factor.dependent.length]
  if (neurons === 0) return 1
  const parts = range(STRETCHES).map((stretch) => {
    const [added, overlap] = [new Float64Array(residuals.columns), new Float64Array(q.columns)]
    const [from, to] = [stretch, stretch + 1].map((edge) => Math.floor((edge * q.rows) / STRETCHES))
    for (let i = from; i < to; i++) {
      const weight = q.data[(i + 1) * q.columns - 1]
      addScaled(added, weight, row(residuals, i))
      addScaled(overlap, weight, row(q, i))
    }
    const standard = solveLower(factor, added)
    return {
      seen: ((q.rows - q.columns) * dot(standard, standard)) / neurons,
      expected: overlap[q.columns - 1] - dot(overlap, overlap),
    }
  })
  const expected = parts.map((part) => part.expected)
  const inflation = sum(parts.map(({ seen }) => seen)) / sum(expected)
  const error = Math.sqrt((2 * dot(expected, expected)) / neurons) / sum(expected)
  return inflation > 1 + EVIDENCE * error ? inflation : 1
}
