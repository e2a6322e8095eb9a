import { UNWATCHED } from '../errors.ts'
import { tQuantile } from '../numeric/distributions.ts'
import { columnSquares } from '../numeric/least-squares.ts'
import { type Matrix, row, zeros } from '../numeric/matrix.ts'
import { columnGram } from '../numeric/products.ts'
import type { Sample } from '../numeric/sample.ts'
import { dot, mean, range, sum } from '../numeric/vector.ts'

/** The cosines between the columns of x. A column of zeros has none, and gets NaN. */
export function cosines(x: Matrix, control = UNWATCHED): Matrix {
  const gram = columnGram(x, control)
  const norms = Float64Array.from({ length: gram.rows }, (_, i) => Math.sqrt(gram.data[i * gram.rows + i]))
  for (let i = 0; i < gram.rows; i++) {
    for (let j = 0; j < gram.rows; j++) gram.data[i * gram.rows + j] /= norms[i] * norms[j]
  }
  return gram
}

/** The listed neurons' responses, z-scored within each stimulus. Rows follow the recording's, all of which the samples hold. */
export function noiseScores(samples: Sample[], neurons: number[]): Matrix {
  const scores = zeros(sum(samples.map(({ trials }) => trials.length)), neurons.length)
  for (const { responses, trials, mean: centre, squares } of samples) {
    const scale = neurons.map((i) => (squares[i] > 0 ? Math.sqrt((trials.length - 1) / squares[i]) : 0))
    for (const trial of trials) {
      const [values, z] = [row(responses, trial), row(scores, trial)]
      for (let k = 0; k < neurons.length; k++) z[k] = (values[neurons[k]] - centre[neurons[k]]) * scale[k]
    }
  }
  return scores
}

/**
 * A 95% interval for the mean correlation over pairs, which share neurons and trials. With the scores u scaled to unit
 * length, a trial moves the sum of all correlations by (Σuᵢ)² − Σᵢuᵢ²Σⱼrᵢⱼ. That sum is a variance, and skewed, so its
 * interval is made on the scale of logarithms: from the trials, or from `stretches` of them if that is wider. `parameters`
 * means were fitted to each neuron, which both adds to the error and hides some of it.
 */
export function meanCorrelationInterval(
  scores: Matrix,
  correlations: Matrix,
  stretches: readonly (readonly number[])[] | null,
  parameters: number,
): [number, number] | null {
  const dof = scores.rows - parameters - 1
  if (dof < 2) return null
  const scales = columnSquares(scores).map((squares) => squares ** -0.5)
  const totals = range(correlations.rows).map((i) => sum(row(correlations, i)))
  const influenceOf = (trial: number) => {
    const u = row(scores, trial).map((z, i) => z * scales[i])
    return (
      sum(u) ** 2 -
      dot(
        u.map((each) => each * each),
        totals,
      )
    )
  }
  const influences = range(scores.rows).map(influenceOf)
  const ofStretches = stretches?.map((trials) => sum(trials.map((trial) => influences[trial])))
  const reachOf = (units: number[], free: number) =>
    (tQuantile(0.975, free) * Math.sqrt(dot(units, units)) * units.length) / free
  const reach = Math.max(reachOf(influences, dof), ofStretches ? reachOf(ofStretches, ofStretches.length - 1) : 0)
  const [total, neurons] = [sum(totals), correlations.rows]
  const meanAt = (sign: number) =>
    Math.min(1, (total * Math.exp((sign * reach) / total) - neurons) / (neurons * (neurons - 1)))
  return total > 0 ? [meanAt(-1), meanAt(1)] : null
}

/** The correlations between the listed neurons' tuning curves. NaN for a flat curve. */
export function signalCorrelations(samples: Sample[], neurons: number[]): Matrix {
  const curves = zeros(samples.length, neurons.length)
  neurons.forEach((i, k) => {
    const centre = mean(samples.map((sample) => sample.mean[i]))
    samples.forEach((sample, level) => (curves.data[level * neurons.length + k] = sample.mean[i] - centre))
  })
  return cosines(curves)
}

/** The entries below the diagonal, row by row. */
export function distinctPairs(square: Matrix): Float64Array {
  const values = new Float64Array((square.rows * (square.rows - 1)) / 2)
  for (let i = 1; i < square.rows; i++) values.set(row(square, i).subarray(0, i), (i * (i - 1)) / 2)
  return values
}
