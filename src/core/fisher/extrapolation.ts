import { tQuantile } from '../numeric/distributions.ts'
import { mean, range, sum } from '../numeric/vector.ts'
import { USABLE_SHARE } from './design.ts'
import { jackknifeCovariance } from './jackknife.ts'
import type { Interval } from './measured.ts'
import { fitLimited, fitSaturation, fitUnlimited, informationAt, lastingScore, type Saturation } from './saturation.ts'

/** A scaling curve, as the tasks that computed it left it. */
export interface CurveParts {
  /** The mean curve of each batch of orderings, and how many orderings it holds. */
  batches: { curve: Float64Array; orderings: number }[]
  /** The curve of each replicate of a jackknife over trials, over the sizes that are to be fitted. */
  replicates: Float64Array[]
  dof: number
}

/** A value is `null` unless its interval has an upper end. */
export interface Limit {
  value: number | null
  ci95: Interval
}

/** It reaches too far to be checked, it fails the check, or its interval is too wide to be of use. */
export type Doubt = 'too-far' | 'mispredicts' | 'imprecise'

export interface CurveFit {
  limited: Saturation
  unlimited: Saturation
  /** A curve that bends but never levels off, and whether the data flatten faster than it does. */
  rival: Saturation & { ruledOut: boolean }
  /** The limited fit at the size asked for. */
  reading: { value: number; ci95: Interval }
  /** Why these data do not support the reading as an extrapolation. `null` if they do. */
  doubt: Doubt | null
  /** I∞ and N95 = 19·I∞/c, if the limited curve holds at every size. */
  assumed: { ceiling: Limit; n95: Limit }
  /** The same where the data support that curve against the rival. Otherwise only their lower ends. */
  ceiling: Limit
  n95: Limit
  /** Whether the data bend, but flatten more slowly than the limited fit does. */
  keepsRising: boolean
}

/**
 * The rival's s. No finite population can show that s is exactly zero, so a ceiling is accepted when s is shown to be
 * below this. At the limited fit's N95, such a rival would hold about twice the ceiling.
 */
const LASTING_SHARE = 0.05

/** The check fits at least this many sizes, must come within this share of what was measured, and allows an interval this wide. */
const CHECK = { sizes: 10, error: 0.3, ratio: 4 }

/** The largest size from which an extrapolation to `largest` reaches as far as one from there to `size`. */
const rehearsalSize = (largest: number, size: number) => Math.floor(largest * Math.min(1, largest / size))

/** Whether an extrapolation to this many neurons could be checked with ν degrees of freedom. */
export function isWithinReach(neurons: number, dof: number): boolean {
  return rehearsalSize(USABLE_SHARE * dof, neurons) >= CHECK.sizes
}

/** Rehearses the extrapolation within the measured curve, by the same factor, and sees how near it comes. */
function doubtOf(curve: Float64Array, dof: number, size: number, [low, high]: Interval): Doubt | null {
  const short = rehearsalSize(curve.length, size)
  if (short < CHECK.sizes) return 'too-far'
  const [predicted, measured] = [short, curve.length].map((sizes) =>
    informationAt(fitLimited(curve.subarray(0, sizes), dof), curve.length),
  )
  if (!(Math.abs(predicted / measured - 1) <= CHECK.error)) return 'mispredicts'
  return high !== null && high <= CHECK.ratio * low ? null : 'imprecise'
}

export function averageCurve(batches: CurveParts['batches']): Float64Array {
  const orderings = sum(batches.map((batch) => batch.orderings))
  const total = new Float64Array(batches[0].curve.length)
  for (const batch of batches) batch.curve.forEach((value, n) => (total[n] += (value * batch.orderings) / orderings))
  return total
}

/**
 * The curve as it would be with each group of trials left out, and with each batch of orderings. The trials' replicates
 * use fewer orderings than the curve, so only their departures from their own mean are taken.
 */
function perturbedCurves({ batches, replicates }: CurveParts): Float64Array[][] {
  const sizes = replicates[0].length
  const curve = averageCurve(batches).subarray(0, sizes)
  const centre = range(sizes).map((n) => mean(replicates.map((replicate) => replicate[n])))
  const byTrials = replicates.map((replicate) => curve.map((value, n) => value + replicate[n] - centre[n]))
  if (batches.length < 2) return [byTrials]
  return [byTrials, batches.map((left) => averageCurve(batches.filter((batch) => batch !== left)).subarray(0, sizes))]
}

/** Half the width of a 95% interval, from a statistic's values under each independent source of noise. */
function halfWidth<T>(sources: T[][], statistic: (each: T) => number, t: number): number {
  return t * Math.sqrt(sum(sources.map((source) => jackknifeCovariance(source.map(statistic)))))
}

/** The 95% band of the curve, over the sizes that the replicates cover. */
export function curveBand(parts: CurveParts): [number, number][] {
  const [curve, sources] = [averageCurve(parts.batches), perturbedCurves(parts)]
  const t = tQuantile(0.975, parts.replicates.length - 1)
  return range(parts.replicates[0].length).map((n) => {
    const reach = halfWidth(sources, (each) => each[n], t)
    return [curve[n] - reach, curve[n] + reach]
  })
}

/**
 * The ends of an interval for 1/x, where x cannot be negative. The error of x is taken to grow in proportion to
 * x + `offset`, so that its interval, of half-width `reach` at the estimate, is symmetric in log(x + offset).
 */
function reciprocalInterval(estimate: number, reach: number, offset: number): Interval {
  const base = Math.max(estimate, 0) + offset
  const [least, most] = [-1, 1].map((sign) => base * Math.exp((sign * reach) / base) - offset)
  return [1 / most, least > 0 ? 1 / least : null]
}

/** The score for a lasting share above this one, over its standard error. It is taken to follow Student's t. */
function lastingEvidence(curve: Float64Array, sources: Float64Array[][], dof: number, share: number): number {
  const score = (each: Float64Array) => lastingScore(each, dof, fitSaturation(each, dof, share))
  return score(curve) / halfWidth(sources, score, 1)
}

/** Sets the limited fit against its rival by two one-sided score tests, of s > 0 at 10% and of s < 0.05 at 2.5%. */
function judgeShape(curve: Float64Array, sources: Float64Array[][], dof: number) {
  const critical = (level: number) => tQuantile(1 - level, sources[0].length - 1)
  return {
    keepsRising: lastingEvidence(curve, sources, dof, 0) > critical(0.1),
    ruledOut: lastingEvidence(curve, sources, dof, LASTING_SHARE) < -critical(0.025),
  }
}

const lowerEnd = ({ ci95: [low] }: Limit): Limit => ({ value: null, ci95: [low, null] })

/**
 * Fits the curve and reads the fit at `size`. Intervals take in the noise of the trials and of the orderings. They are
 * formed for 1/Iₙ, 1/I∞ and k, which pass smoothly through "no ceiling", each offset to its counterpart at the largest
 * fitted size, whose error is proportional. `null` if the curve shows no information.
 */
export function fitCurve(parts: CurveParts, size: number): CurveFit | null {
  const { dof, replicates } = parts
  const largest = replicates[0].length
  const curve = averageCurve(parts.batches).subarray(0, largest)
  const sources = perturbedCurves(parts)
  const fits = sources.map((source) => source.map((each) => fitSaturation(each, dof)))
  const t = tQuantile(0.975, replicates.length - 1)
  const reach = (statistic: (fit: Saturation) => number) => halfWidth(fits, statistic, t)
  const limited = fitLimited(curve, dof)
  const { perNeuron, bend } = limited
  const perNeuronReach = reach((fit) => fit.perNeuron)
  if (!(perNeuron > 0 && fitSaturation(curve, dof).perNeuron > perNeuronReach)) return null

  /** The interval of Iₙ, where n may be infinite. */
  const intervalAt = (n: number) => {
    const inverse = (fit: Saturation) => (1 / n + fit.bend) / fit.perNeuron
    return reciprocalInterval(inverse(limited), reach(inverse), (1 / largest - 1 / n) / perNeuron)
  }
  const [reading, ceiling] = [intervalAt(size), intervalAt(Infinity)]
  const halfway = reciprocalInterval(
    bend,
    reach((fit) => fit.bend),
    1 / largest,
  )
  // Either both limits are finite or neither is, so both intervals must exclude linear growth.
  const bends = ceiling[1] !== null && halfway[1] !== null
  const limit = (value: number, [low, high]: Interval, scale: number): Limit =>
    bends && high !== null
      ? { value: scale * value, ci95: [scale * low, scale * high] }
      : { value: null, ci95: [scale * low, null] }
  const assumed = { ceiling: limit(perNeuron / bend, ceiling, 1), n95: limit(1 / bend, halfway, 19) }
  const { keepsRising, ruledOut } = bends ? judgeShape(curve, sources, dof) : { keepsRising: false, ruledOut: false }
  // The real curve may not flatten as the fit does, so the upper end allows it to keep the logarithmic slope that it has.
  const unflattened =
    (informationAt(limited, largest) * (size / largest) ** (1 / (1 + bend * largest))) / informationAt(limited, size)
  const ci95: Interval = [
    reading[0],
    Math.min((reading[1] ?? Infinity) * unflattened, size * (perNeuron + perNeuronReach)),
  ]
  return {
    limited,
    unlimited: fitUnlimited(curve, dof),
    rival: { ...fitSaturation(curve, dof, LASTING_SHARE), ruledOut },
    reading: { value: informationAt(limited, size), ci95 },
    doubt: doubtOf(curve, dof, size, ci95),
    assumed,
    ...(ruledOut && !keepsRising ? assumed : { ceiling: lowerEnd(assumed.ceiling), n95: lowerEnd(assumed.n95) }),
    keepsRising,
  }
}
