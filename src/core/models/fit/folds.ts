// Which trials train a model and which test it, and what their order in time does to the evidence.
import type { Random } from '../../numeric/random.ts'
import { mean, range, standardDeviation, sum } from '../../numeric/vector.ts'
import { inTimeOrder } from '../../time/arrangement.ts'
import { contiguousFolds, contiguousGroups, needsStretches, type Timeline } from '../../time/resampling.ts'
import type { Placing } from './placing.ts'

export const FOLDS = 5
/** Inner splits are added until the temperature has this many trials to go on, or their fits take in this many neurons. */
const FOR_TEMPERATURE = { trials: 800, neurons: 100 }
/** Broad tuning is told from noise by contrasts among about this many stretches of the stimulus. */
const COARSE_LEVELS = 6
const MOST_STRETCHES = 30

export interface Split {
  training: Int32Array
  heldOut: Int32Array
}

/** `inner` splits its training trials again, to learn a temperature. */
export interface Fold extends Split {
  inner: Split[]
}

interface Ground extends Pick<Placing, 'levels' | 'levelOf'> {
  continuous: boolean
  timeline: Timeline | null
}

/** Each level's trials are dealt at random to the folds in turn, unless a trial's neighbours give its stimulus away. */
function split(
  { levels, levelOf, continuous, timeline }: Ground,
  trials: Iterable<number>,
  count: number,
  random: Random,
): Split[] {
  const groups = levels.map((): number[] => [])
  for (const trial of trials) groups[levelOf[trial]].push(trial)
  const listed = (some: readonly number[]) => Int32Array.from(some).sort()
  if (timeline && needsStretches(timeline)) {
    return contiguousFolds(continuous ? [groups.flat()] : groups, count, timeline).map(({ training, heldOut }) => ({
      training: listed(training.flat()),
      heldOut: listed(heldOut.flat()),
    }))
  }
  const order = groups.flatMap((group) => random.shuffled(group))
  return range(count).map((fold) => ({
    training: listed(order.filter((_, place) => place % count !== fold)),
    heldOut: listed(order.filter((_, place) => place % count === fold)),
  }))
}

export function foldsOf(ground: Ground, neurons: number, random: Random): Fold[] {
  const { length } = ground.levelOf
  const wanted = Math.ceil(Math.min((FOR_TEMPERATURE.trials * FOLDS) / length, FOR_TEMPERATURE.neurons / neurons))
  return split(ground, range(length), FOLDS, random).map((outer) => ({
    ...outer,
    inner: split(ground, outer.training, FOLDS - 1, random).slice(0, wanted),
  }))
}

/** The variance of a sum of these trials' noise, over what it would be if they were independent. */
function lingering(trials: number[], { times, drift }: Timeline): number {
  if (!drift) return 1
  let [past, pairs] = [0, 0]
  trials.forEach((trial, k) => {
    past = k === 0 ? 0 : (past + 1) * Math.exp((times[trials[k - 1]] - times[trial]) / drift.timescale)
    pairs += past
  })
  return 1 + (2 * drift.share * pairs) / trials.length
}

/** How many times the variance of a contrast between stimuli is raised by slow noise; at least 1. */
export function designEffect({ levels, levelOf, timeline }: Ground, ordered: boolean): number {
  if (!timeline?.drift) return 1
  const order = inTimeOrder(timeline.times)
  const among = (classes: number) => {
    const groups = range(classes).map((): number[] => [])
    for (const trial of order) groups[Math.floor((levelOf[trial] * classes) / levels.length)].push(trial)
    return (sum(groups.map((group) => lingering(group, timeline))) - lingering(order, timeline)) / (classes - 1)
  }
  return Math.max(1, among(levels.length), ordered ? among(Math.min(COARSE_LEVELS, levels.length)) : 1)
}

/** The standard error of a mean over these trials. Where time matters, it is that between stretches of time, if larger. */
export function errorOfMean(values: number[], trials: number[], timeline: Timeline | null): number {
  const plain = standardDeviation(values) / Math.sqrt(values.length)
  if (!timeline) return plain
  const centre = mean(values)
  const offsets = new Map(trials.map((trial, t) => [trial, values[t] - centre]))
  const totals = contiguousGroups([trials], MOST_STRETCHES, timeline).map((stretch) =>
    sum(stretch.map((trial) => offsets.get(trial) ?? 0)),
  )
  return Math.max(plain, (standardDeviation(totals) * Math.sqrt(totals.length)) / values.length || 0)
}
