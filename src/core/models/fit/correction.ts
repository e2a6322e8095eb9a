// From refits to a corrected estimate, its interval, and verdicts. A refit stands to the fitted model as that model stands to
// the truth, so its "deviation", a measure of the refit less the same measure of the model, is a draw of the estimate's error.
import { tQuantile } from '../../numeric/distributions.ts'
import { argmax, mean, range, standardDeviation, variance } from '../../numeric/vector.ts'
import type { Sampled } from '../../shannon/tally.ts'

export type Interval = [number, number]

export interface Corrected {
  value: number
  ci95: Interval
}

/** The bias is measured at the fit and not at the truth, and is taken to be uncertain by this share of itself. */
const BIAS_DOUBT = 0.25

const quantiles = new Map<number, number>()

function criticalT(dof: number): number {
  if (!quantiles.has(dof)) quantiles.set(dof, tQuantile(0.975, dof))
  return quantiles.get(dof) ?? NaN
}

/** The estimate less the mean deviation, with Student's interval. It includes the estimate's own Monte Carlo error. */
export function correct(
  { value, error }: Sampled,
  deviations: number[],
  [least, most]: Interval = [-Infinity, Infinity],
): Corrected {
  const bias = mean(deviations)
  const spread = variance(deviations) * (1 + 1 / deviations.length)
  const reach = Math.sqrt(criticalT(deviations.length - 1) ** 2 * spread + 4 * (error ** 2 + (BIAS_DOUBT * bias) ** 2))
  const [low, centre, high] = [-reach, 0, reach].map((shift) => Math.min(most, Math.max(least, value - bias + shift)))
  return { value: centre, ci95: [low, high] }
}

/** For a Fisher information or a distance, whose square root has an error that depends little on its size. */
export function correctSquare(value: number, refitted: number[], fitted = value): Corrected {
  const root = (each: number) => Math.sqrt(Math.max(0, each))
  const deviations = refitted.map((each) => root(each) - root(fitted))
  const corrected = correct({ value: root(value), error: 0 }, deviations, [0, Infinity])
  return { value: corrected.value ** 2, ci95: [corrected.ci95[0] ** 2, corrected.ci95[1] ** 2] }
}

/** A curve of the fitted model, with its Monte Carlo errors, and each refit's deviation from it. */
export interface RefittedCurve {
  values: readonly number[]
  errors: readonly number[]
  deviations: number[][]
}

export function correctCurve({ values, errors, deviations }: RefittedCurve, bounds?: Interval): Corrected[] {
  return values.map((value, s) =>
    correct(
      { value, error: errors[s] },
      deviations.map((each) => each[s]),
      bounds,
    ),
  )
}

/** The place of the curve's greatest value, if that stands above every place that is not `near` it; else `null`. */
export function agreedBest(curve: RefittedCurve, near: (a: number, b: number) => boolean): number | null {
  const { values, errors, deviations } = curve
  const best = argmax(correctCurve(curve).map(({ value }) => value))
  const beats = (s: number) => {
    const lead = { value: values[best] - values[s], error: Math.hypot(errors[best], errors[s]) }
    return (
      correct(
        lead,
        deviations.map((each) => each[best] - each[s]),
      ).ci95[0] > 1e-9
    )
  }
  const rivals = range(values.length).filter((s) => s !== best && !near(best, s))
  return rivals.length > 0 && rivals.every(beats) ? best : null
}

/**
 * Whether the curve's range, from its least value to its greatest, is more than error alone would give a level curve.
 * The refits' own ranges are skewed, and so is the margin on them.
 */
export function variesBeyondError(curve: RefittedCurve): boolean {
  const { values, errors, deviations } = curve
  const rangeOf = (some: number[]) => Math.max(...some) - Math.min(...some)
  const corrected = correctCurve(curve).map(({ value }) => value)
  const logs = deviations.map((each) =>
    Math.log(rangeOf(each.map((value, s) => value - values[s] + corrected[s])) + 1e-12),
  )
  const { length } = deviations
  const trials = Math.exp(mean(logs) + criticalT(length - 1) * standardDeviation(logs) * Math.sqrt(1 + 1 / length))
  const sampling = 2 * Math.sqrt(2 * Math.log(values.length)) * Math.max(...errors)
  return rangeOf(corrected) > Math.hypot(trials * Math.sqrt(length / (length - 1)), sampling)
}
