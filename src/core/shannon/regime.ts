import { fisherInformation } from '../models/fisher.ts'
import { landmarkStimuli, type Population, subpopulation, tuningAt } from '../models/population.ts'
import { wrap } from '../models/space.ts'
import { minimise } from '../numeric/minimise.ts'
import { argmax, dot, mean, range } from '../numeric/vector.ts'
import { signedDifference } from '../recording/pairs.ts'
import type { Sampled } from './tally.ts'

/**
 * `transition`: peak and flank are known to be about equal. `unresolved`: the samples are too few to say.
 * `undecided`: the refits of a recording do not agree.
 */
export type Regime = 'peak' | 'flank' | 'transition' | 'unresolved' | 'undecided' | 'untuned'

/** Peak and flank count as equal when they differ by less than this share. */
export const TRANSITION_BAND = 0.05
/** A ratio with a smaller standard error than this, and within two of 1, is in transition. */
const RESOLVED_ERROR = 0.1
/** Flanks count as equally informative when their Fisher information differs by less than this share. */
const EQUAL_FLANKS = 0.01

/** Where a neuron's tuning curve is highest, and where its own Fisher information is. */
export interface Landmarks {
  peak: number
  /** Both sides of a symmetric curve. The most informative is first. */
  flanks: number[]
}

/** `null` for a neuron with no Fisher information anywhere. */
export function landmarksOf(population: Population, neuron: number, steps?: number): Landmarks | null {
  const { space } = population
  const alone = subpopulation(population, [neuron])
  const stimuli = landmarkStimuli(alone.curves[0], space, steps)
  const means = (at: number[]) => tuningAt(alone, at).means.data
  const fisher = (at: number[]) => fisherInformation(alone.noise, tuningAt(alone, at)).total
  const step = stimuli[1] - stimuli[0]
  const [first, last] = space.period === null ? [space.min, space.max] : [-Infinity, Infinity]
  const summitNear = (place: number, heights: (at: number[]) => ArrayLike<number>) => {
    const [from, to] = [Math.max(first, place - step), Math.min(last, place + step)]
    const { x, y } = minimise((stimulus) => -heights([stimulus])[0], from, to, step / 100)
    return -y > heights([place])[0] ? wrap(x, space) : place
  }
  const flanks = summits(fisher(stimuli), space.period !== null).map((i) => summitNear(stimuli[i], fisher))
  return flanks.length > 0 ? { peak: summitNear(stimuli[argmax(means(stimuli))], means), flanks } : null
}

/** The highest place in each stretch where the values are about their greatest, highest first. None if all are zero. */
function summits(values: number[], circular: boolean): number[] {
  const least = (1 - EQUAL_FLANKS) * Math.max(...values)
  // A circle is walked from a low place, so that no stretch is cut in two.
  const start = circular
    ? Math.max(
        0,
        values.findIndex((value) => value <= least),
      )
    : 0
  const stretches: number[][] = [[]]
  for (const place of range(values.length).map((i) => (start + i) % values.length)) {
    if (values[place] > least) stretches[stretches.length - 1].push(place)
    else stretches.push([])
  }
  return stretches
    .filter((places) => places.length > 0)
    .map((places) => places[argmax(places.map((i) => values[i]))])
    .sort((a, b) => values[b] - values[a] || a - b)
}

/** A curve whose points have independent Monte Carlo errors. */
export interface SampledCurve {
  stimuli: readonly number[]
  values: readonly number[]
  errors: readonly number[]
}

/** The weight of each point in a reading, from its offset: a parabola through the three nearest. */
function parabolaWeights(offsets: number[]): number[] {
  const nearest = range(offsets.length)
    .sort((a, b) => Math.abs(offsets[a]) - Math.abs(offsets[b]))
    .slice(0, 3)
  const lagrange = (i: number) =>
    nearest.reduce((weight, j) => (i === j ? weight : (weight * offsets[j]) / (offsets[j] - offsets[i])), 1)
  return offsets.map((_, i) => (nearest.includes(i) ? lagrange(i) : 0))
}

/** The nearest point alone, or the mean of two that are equally near. */
function nearestWeights(offsets: number[]): number[] {
  const least = Math.min(...offsets.map(Math.abs))
  const isNearest = (offset: number) => Math.abs(offset) <= least * (1 + 1e-9)
  const ties = offsets.filter(isNearest).length
  return offsets.map((offset) => (isNearest(offset) ? 1 / ties : 0))
}

/**
 * The curve at the peak, and its mean over the flanks. That mean is one weighted sum of the points, so its error is right
 * even where two flanks share some. A landmark beyond `reach` of every point is not read, nor is a flank whose nearest
 * point is the peak's; `null` if that leaves no peak or no flank.
 */
export function readLandmarks(
  { stimuli, values, errors }: SampledCurve,
  landmarks: Landmarks,
  { period, reach, interpolate }: { period: number | null; reach: number; interpolate: boolean },
): { peak: Sampled; flank: Sampled } | null {
  const weightsAt = (place: number): number[] | null => {
    const offsets = stimuli.map((each) => signedDifference(place, each, period))
    if (!offsets.some((offset) => Math.abs(offset) <= reach)) return null
    return interpolate ? parabolaWeights(offsets) : nearestWeights(offsets)
  }
  const peak = weightsAt(landmarks.peak)
  if (!peak) return null
  const flanks = landmarks.flanks
    .map(weightsAt)
    .filter((weights) => weights !== null)
    .filter((weights) => interpolate || dot(weights, peak) === 0)
  if (flanks.length === 0) return null
  const read = (weights: number[]): Sampled => ({
    value: dot(weights, values),
    error: Math.hypot(...weights.map((weight, i) => weight * errors[i])),
  })
  return { peak: read(peak), flank: read(stimuli.map((_, i) => mean(flanks.map((weights) => weights[i])))) }
}

/**
 * The peak-to-flank ratio (Yarrow et al. 2012, section 4.1), with its error by the delta method.
 * `null` unless the flank is three standard errors above zero, as the ratio then has no useful error.
 */
export function peakToFlank(peak: Sampled, flank: Sampled): Sampled | null {
  if (flank.value <= Math.max(3 * flank.error, 1e-9)) return null
  const value = peak.value / flank.value
  return { value, error: Math.hypot(peak.error, value * flank.error) / flank.value }
}

/** A regime is named only if the gap between peak and flank is two errors from 0, and their ratio two of its own from 1. */
export function regimeOf(peak: Sampled, flank: Sampled): Regime {
  const gap = peak.value - flank.value
  const least = Math.max(2 * Math.hypot(peak.error, flank.error), TRANSITION_BAND * Math.abs(flank.value), 1e-9)
  const ratio = peakToFlank(peak, flank)
  const clear = !ratio || Math.abs(ratio.value - 1) > 2 * ratio.error
  if (clear && Math.abs(gap) > least) return gap > 0 ? 'peak' : 'flank'
  return (ratio?.error ?? Infinity) < RESOLVED_ERROR ? 'transition' : 'unresolved'
}

/** The stimulus with the greatest value; `null` if that does not stand three standard errors above zero. */
export function bestEncoded({ stimuli, values, errors }: SampledCurve): number | null {
  const best = argmax(values)
  return values[best] > Math.max(3 * errors[best], 1e-9) ? stimuli[best] : null
}

/** The cosine between two curves (Yarrow and Seriès 2015, Eqs 18 and 19); `null` if either is zero throughout. */
export function shapeSimilarity(a: readonly number[], b: readonly number[]): number | null {
  const norms = Math.sqrt(dot(a, a)) * Math.sqrt(dot(b, b))
  return norms > 0 ? dot(a, b) / norms : null
}
