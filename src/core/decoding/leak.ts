import { cholesky, inverse } from '../numeric/cholesky.ts'
import { addScaled } from '../numeric/least-squares.ts'
import { fromRows, type Matrix, row, takeRows, transpose } from '../numeric/matrix.ts'
import { columnGram, multiply } from '../numeric/products.ts'
import { sampleOf } from '../numeric/sample.ts'
import { distancesToHeld, type Split } from '../time/resampling.ts'
import { type Groups, stacked } from './features.ts'

/** A copy in which each group of rows has a mean of zero. */
function centredWithin(values: Matrix, groups: Groups): Matrix {
  const centred = { ...values, data: values.data.slice() }
  for (const rows of groups) {
    const { mean } = sampleOf(values, rows)
    for (const t of rows) addScaled(row(centred, t), -1, mean)
  }
  return centred
}

/**
 * The training trials, group after group, without the drift that they share with the held-out stretch. Slow noise reaches
 * them only through the two ends of that stretch, fading as exp(−distance/τ). With those two curves regressed out, the
 * differences between the stimuli's means are independent of the held-out noise, even where drift outlasts any gap.
 */
export function withoutLeak(
  responses: Matrix,
  { training, heldOut }: Split,
  times: ArrayLike<number>,
  timescale: number,
): Matrix {
  const [trials, groups] = [training.flat(), stacked(training)]
  const distances = distancesToHeld(trials, heldOut.flat(), times)
  // Nothing reaches a trial from further than this, and curves so small would only magnify rounding.
  const curves = fromRows(
    distances.map((sides) => sides.map((away) => (away < 10 * timescale ? Math.exp(-away / timescale) : 0))),
  )
  const [values, x] = [takeRows(responses, trials), centredWithin(curves, groups)]
  const slopes = multiply(inverse(cholesky(columnGram(x))), multiply(transpose(x), centredWithin(values, groups)))
  addScaled(values.data, -1, multiply(centredWithin(curves, [groups.flat()]), slopes).data)
  return values
}
