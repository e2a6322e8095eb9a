import { type Control, UNWATCHED } from '../errors.ts'
import { cholesky, solveLower } from '../numeric/cholesky.ts'
import { columnSquares } from '../numeric/least-squares.ts'
import { type Matrix, row, transpose, zeros } from '../numeric/matrix.ts'
import { columnGram, multiply } from '../numeric/products.ts'
import { dot, linspace, range, sum } from '../numeric/vector.ts'
import { type Drift, filterFor, whitenRows } from '../time/whitening.ts'

/** One series, regressed on a design by generalised least squares. Sums of squares are of whitened values. */
export interface OwnFit {
  drift: Drift
  /** Minus twice the log of how probable that drift is for this series, up to a constant. */
  deviance: number
  /** What the design explains beyond its first column, with `parameters` − 1 degrees of freedom. */
  explained: number
  residual: number
  parameters: number
  /** The variance of the last column's coefficient, for unit noise. */
  lastVariance: number
}

/** How far a series' log odds of slow to fast noise may lie from the population's, and the SD expected of that. */
const DEPARTURES = { tried: linspace(-4, 4, 15), sd: 2 }

/**
 * Regresses each column of `values` on the design, whose first column is constant, under each of many shares of slow noise,
 * from the likeliest for that column to the least, by restricted likelihood. One neuron, or one readout, may drift far more
 * or less than the average. Rows are in the order of time, and `stretches` multiply the population's timescale.
 */
export function fitOwnDrift(
  values: Matrix,
  design: Matrix,
  times: ArrayLike<number>,
  population: Drift,
  stretches: readonly number[] = [1],
  control: Control = UNWATCHED,
): OwnFit[][] {
  const fits = range(values.columns).map((): OwnFit[] => [])
  const whitened = zeros(values.rows, values.columns)
  const odds = population.share / (1 - population.share)
  for (const [stretch, departure] of stretches.flatMap((each) => DEPARTURES.tried.map((step) => [each, step]))) {
    control.checkpoint()
    const drift = { share: 1 / (1 + Math.exp(-departure) / odds), timescale: stretch * population.timescale }
    const filter = filterFor(times, drift)
    const x = whitenRows(design, filter)
    const factor = cholesky(columnGram(x))
    const pivots = range(x.columns).map((k) => factor.lower.data[k * x.columns + k])
    const kept = pivots.filter((pivot) => pivot > 0)
    const products = transpose(multiply(transpose(x), whitenRows(values, filter, whitened)))
    const fixed = filter.logDeterminant + 2 * sum(kept.map(Math.log)) + (departure / DEPARTURES.sd) ** 2
    columnSquares(whitened).forEach((total, j) => {
      const fitted = solveLower(factor, row(products, j))
      const residual = Math.max(total - dot(fitted, fitted), 0)
      const deviance = (values.rows - kept.length) * Math.log(residual) + fixed
      const explained = dot(fitted.subarray(1), fitted.subarray(1))
      const lastVariance = pivots[pivots.length - 1] ** -2
      fits[j].push({ drift, deviance, explained, residual, parameters: kept.length, lastVariance })
    })
  }
  return fits.map((each) => each.sort((a, b) => a.deviance - b.deviance))
}

/** cᵀKc/cᵀc: how many times slow noise multiplies the variance of Σcₜyₜ. Times ascend. */
export function varianceInflation(weights: readonly number[], times: ArrayLike<number>, { share, timescale }: Drift) {
  let [past, crossed] = [0, 0]
  weights.forEach((weight, t) => {
    past = t === 0 ? 0 : Math.exp((times[t - 1] - times[t]) / timescale) * (past + weights[t - 1])
    crossed += weight * past
  })
  return 1 + (2 * share * crossed) / dot(weights, weights)
}
