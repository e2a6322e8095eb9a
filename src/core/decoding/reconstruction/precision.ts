// How far a mean over held-out trials may be from what the same decoders would do on new ones.
import { tQuantile } from '../../numeric/distributions.ts'
import { normalQuantile } from '../../numeric/special.ts'
import { mean, quantile, sum, variance } from '../../numeric/vector.ts'
import { fractionInterval } from '../roc.ts'

/** Stretches of dependent trials, as places among the values. `null` if the trials are independent. */
export type Stretches = readonly (readonly number[])[] | null

/**
 * Each trial is scored by a decoder that the others trained, and trains theirs, so any two agree or disagree twice over.
 * When the decoders have learned only noise that doubles the variance, and otherwise it adds less.
 */
const CROSS_VALIDATION = 2

/** Half the width of the mean's 95% interval: from the trials, or from the stretches if that is wider. */
export function reachOfMean(values: readonly number[], stretches: Stretches): number {
  const reach = (ofMean: number, units: number) => tQuantile(0.975, units - 1) * Math.sqrt(CROSS_VALIDATION * ofMean)
  const plain = reach(variance(values) / values.length, values.length)
  if (!stretches || stretches.length < 2) return plain
  const centre = mean(values)
  const totals = stretches.map((places) => sum(places.map((place) => values[place] - centre)))
  return Math.max(plain, reach((totals.length * variance(totals)) / values.length ** 2, totals.length))
}

/** For the mean of zeros and ones. It is Wilson's, at the number of independent trials that would be as precise. */
export function shareInterval(hits: readonly number[], stretches: Stretches): [number, number] {
  const share = mean(hits)
  const worth = share * (1 - share) * (normalQuantile(0.975) / reachOfMean(hits, stretches)) ** 2
  return fractionInterval(share, worth > 0 ? worth : hits.length / CROSS_VALIDATION)
}

/** For the root mean square, made on the scale of logarithms since squared errors are skewed. */
export function rmsInterval(errors: readonly number[], stretches: Stretches): [number, number] {
  const squares = errors.map((error) => error ** 2)
  const centre = mean(squares)
  const factor = centre > 0 ? Math.exp(reachOfMean(squares, stretches) / centre) : 1
  return [Math.sqrt(centre / factor), Math.sqrt(centre * factor)]
}

/** For the median: the values between which the share below it is uncertain. */
export function medianInterval(values: readonly number[], stretches: Stretches): [number, number] {
  const median = quantile(values, 0.5)
  const reach = reachOfMean(
    values.map((value) => Number(value <= median)),
    stretches,
  )
  return [quantile(values, Math.max(0, 0.5 - reach)), quantile(values, Math.min(1, 0.5 + reach))]
}
