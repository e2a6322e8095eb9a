import { addScaled } from '../../numeric/least-squares.ts'
import { fromRows, type Matrix, row, zeros } from '../../numeric/matrix.ts'
import { multiplyTransposed } from '../../numeric/products.ts'
import { argmax, dot, range } from '../../numeric/vector.ts'
import { signedDifference } from '../../recording/pairs.ts'
import type { Points } from './grid.ts'
import { direction, type Layout, unitVectors } from './layout.ts'

/** The position of each row's largest entry, once `bonus` has been added to it. */
export function peaks(scores: Matrix, { positions }: Points, bonus?: readonly number[]): number[] {
  const values = new Float64Array(scores.columns)
  return range(scores.rows).map((trial) => {
    values.set(row(scores, trial))
    if (bonus) addScaled(values, 1, bonus)
    return positions[argmax(values)]
  })
}

/** Trials × points: each point's posterior probability, by Bayes' theorem (Dayan and Abbott, Eq. 3.26). */
export function posteriors(logLikelihood: Matrix, logPrior: readonly number[], { widths }: Points): Matrix {
  const all = zeros(logLikelihood.rows, logLikelihood.columns)
  all.data.set(logLikelihood.data)
  for (let trial = 0; trial < all.rows; trial++) {
    const masses = row(all, trial)
    addScaled(masses, 1, logPrior)
    const top = masses[argmax(masses)]
    let total = 0
    for (let point = 0; point < masses.length; point++)
      total += masses[point] = widths[point] * Math.exp(masses[point] - top)
    for (let point = 0; point < masses.length; point++) masses[point] /= total
  }
  return all
}

/** Dayan and Abbott, Eq. 3.27. On a circle it is the direction of the mean unit vector. */
export function posteriorMeans(masses: Matrix, { positions }: Points, { shape, period }: Layout): number[] {
  const rows = range(masses.rows).map((trial) => row(masses, trial))
  if (shape !== 'circle' || period === null) return rows.map((each) => dot(each, positions))
  const [x, y] = unitVectors(positions, period)
  return rows.map((each) => direction(dot(each, x), dot(each, y), period))
}

/** The point whose expected absolute error is least. That definition of the median holds on a circle too. */
export function posteriorMedians(masses: Matrix, grid: Points, { shape, period }: Layout): number[] {
  const wrap = shape === 'circle' ? period : null
  const closeness = grid.positions.map((a) => grid.positions.map((b) => -Math.abs(signedDifference(a, b, wrap))))
  return peaks(multiplyTransposed(masses, fromRows(closeness)), grid)
}
