// Of many windows, bins or stimuli, one is always the greatest. It stands out only if it passes the greatest that chance gives.
import type { Control } from '../errors.ts'
import { inverse } from '../numeric/cholesky.ts'
import { columnSquares, orthonormalise, removeFit } from '../numeric/least-squares.ts'
import { type Matrix, row, sharedZeros, takeRows, transpose } from '../numeric/matrix.ts'
import { multiply, multiplyTransposed } from '../numeric/products.ts'
import type { Random } from '../numeric/random.ts'
import { mean, range, standardDeviation } from '../numeric/vector.ts'
import { inTimeOrder } from '../time/arrangement.ts'
import { type Groups, relabel, type Timeline } from '../time/resampling.ts'
import { filterFor, whitenRows } from '../time/whitening.ts'
import { centred, summariseTraining, toMatrix, unitScale } from './features.ts'
import { factorWithDiagonal, rowForms, smallerGram } from './gram.ts'

/** The share of the draws, of which the first is the real one, that are at least as large as a value. */
export function rankAmong(value: number, draws: readonly number[]): number {
  return draws.filter((draw) => draw >= value - 1e-9 * Math.abs(value)).length / draws.length
}

/** Labellings × the rows 0, 1, … that two groups hold between them: 1 for the second stimulus. The first is the real one. */
export function labellings(groups: Groups, count: number, timeline: Timeline | null, random: Random): Matrix {
  const labels = sharedZeros(count + 1, groups[0].length + groups[1].length)
  for (let k = 0; k <= count; k++) {
    for (const trial of (k === 0 ? groups : relabel(groups, timeline, random))[1]) row(labels, k)[trial] = 1
  }
  return labels
}

/**
 * For each labelling, how well the responses on these trials separate its two stimuli: the share of the labels' variance
 * that ridge regression explains, cᵀX(XᵀX + λ)⁻¹Xᵀc/cᵀc. With many trials that ranks labellings as Hotelling's T² does, and
 * with many neurons nearly as I_shuffle does. X does not depend on the labels, so it is factored once. `null` if no neuron varies.
 */
export function separations(
  responses: Matrix,
  trials: readonly number[],
  labels: Matrix,
  timeline: Timeline | null,
  control: Control,
): number[] | null {
  const order = timeline ? inTimeOrder(timeline.times, trials) : trials
  const training = summariseTraining(responses, [order])
  if (training.used.length === 0) return null
  const filter =
    timeline?.drift &&
    filterFor(
      order.map((trial) => timeline.times[trial]),
      timeline.drift,
    )
  const whitened = (values: Matrix) => (filter ? whitenRows(values, filter) : values)
  const constant = orthonormalise(
    whitened({ rows: order.length, columns: 1, data: new Float64Array(order.length).fill(1) }),
  )
  const [x, c] = [toMatrix(centred(training, unitScale(training))), takeRows(transpose(labels), order)].map(whitened)
  for (const values of [x, c]) removeFit(constant, values)
  const { overTrials, products } = smallerGram(x, control)
  const penalty = x.columns
  const precision = inverse(
    factorWithDiagonal(products, () => penalty),
    control,
  )
  const sides = overTrials ? transpose(c) : multiply(transpose(c), x)
  const forms = rowForms(sides, multiplyTransposed(sides, precision))
  return Array.from(columnSquares(c), (total, k) => {
    if (total < 1e-9) return 0
    return overTrials ? 1 - (penalty * forms[k]) / total : forms[k] / total
  })
}

/**
 * For each of several tests, given its statistic under every labelling, the p that allows for all the others: how often the
 * greatest of them is as large (Westfall and Young's maximum). Each is first put in its own standard deviations.
 */
export function familywiseP(statistics: readonly (readonly number[] | null)[]): (number | null)[] {
  const scores = statistics.map((values) => {
    const [centre, spread] = values ? [mean(values), standardDeviation(values)] : [0, 0]
    return values && spread > 1e-9 * Math.abs(centre) ? values.map((value) => (value - centre) / spread) : null
  })
  const tested = scores.filter((each) => each !== null)
  const maxima = range(tested.at(0)?.length ?? 0).map((k) => Math.max(...tested.map((each) => each[k])))
  return scores.map((each) => each && rankAmong(each[0], maxima))
}

/** The group whose mean is most standard errors above the rest, and the p of that against the greatest under other labels. */
export function greatestGroup(
  values: readonly number[],
  groups: Groups,
  count: number,
  timeline: Timeline | null,
  random: Random,
) {
  const centre = mean(groups.flat().map((trial) => values[trial]))
  const scoresOf = (dealt: Groups) =>
    dealt.map(
      (trials) => trials.reduce((total, trial) => total + values[trial] - centre, 0) / Math.sqrt(trials.length || 1),
    )
  const scores = scoresOf(groups)
  const maxima = range(count + 1).map((k) =>
    Math.max(...(k === 0 ? scores : scoresOf(relabel(groups, timeline, random)))),
  )
  return { group: scores.indexOf(maxima[0]), p: rankAmong(maxima[0], maxima) }
}

/**
 * The p of the highest bin of the mean of trials × bins, against the highest when each trial is turned in time by a random
 * amount of its own. That keeps bursts and slow transients, and removes only what is locked to the onset.
 */
export function highestBinP({ rows, columns, data }: Matrix, count: number, random: Random): number {
  const maxima = range(count + 1).map((k) => {
    const totals = new Float64Array(columns)
    for (let trial = 0, at = 0; trial < rows; trial++) {
      const turn = k === 0 ? 0 : random.integer(columns)
      for (let bin = turn; bin < columns; bin++) totals[bin] += data[at++]
      for (let bin = 0; bin < turn; bin++) totals[bin] += data[at++]
    }
    return Math.max(...totals)
  })
  return rankAmong(maxima[0], maxima)
}
