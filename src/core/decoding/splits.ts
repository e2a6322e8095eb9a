import type { Random } from '../numeric/random.ts'
import { range } from '../numeric/vector.ts'
import { inTimeOrder } from '../time/arrangement.ts'
import { contiguousFolds, contiguousSplits, type Groups, type Split, type Timeline } from '../time/resampling.ts'

/** A third of this is the least from which a readout's information can be estimated with finite variance. */
export const FEWEST_TRIALS = 10

export const heldOutCount = (trials: number): number => Math.ceil(trials / 3)

function holdOutThird(orders: number[][]): Split {
  return {
    training: orders.map((order) => order.slice(heldOutCount(order.length))),
    heldOut: orders.map((order) => order.slice(0, heldOutCount(order.length))),
  }
}

export function randomSplit(groups: Groups, random: Random): Split {
  return holdOutThird(groups.map((trials) => random.shuffled(trials)))
}

/** Holds out consecutive trials, from `start` (0 to 1) of the way through the recording, wrapping round at its end. */
export function blockedSplit(groups: Groups, start: number): Split {
  return holdOutThird(
    groups.map((trials) => {
      const first = Math.floor(start * trials.length)
      return [...trials.slice(first), ...trials.slice(0, first)]
    }),
  )
}

/** One of `folds` parts of each stimulus's trials, taken in the order given, is held out. */
export function foldSplit(groups: Groups, fold: number, folds: number): Split {
  const isHeldOut = (place: number, length: number) => Math.floor(((place + 0.5) * folds) / length) === fold
  return {
    training: groups.map((trials) => trials.filter((_, place) => !isHeldOut(place, trials.length))),
    heldOut: groups.map((trials) => trials.filter((_, place) => isHeldOut(place, trials.length))),
  }
}

/** How trials are held out: in stretches of time if there is a timeline, else in runs if `blocked`, else at random. */
export interface Holding {
  timeline: Timeline | null
  blocked?: boolean
}

/** Gives any one of `count` splits that hold out a third of the trials. */
export function thirds(groups: Groups, count: number, { timeline, blocked }: Holding) {
  const inTime = timeline && contiguousSplits(groups, 1 / 3, count, timeline)
  return (split: number, random: Random): Split =>
    inTime?.(split) ?? (blocked ? blockedSplit(groups, split / count) : randomSplit(groups, random))
}

/** Up to `count` splits, which hold out each trial once. */
export function folds(groups: Groups, count: number, { timeline, blocked }: Holding, random: Random): Split[] {
  if (timeline) return contiguousFolds(groups, count, timeline)
  const ordered = blocked ? groups : groups.map((trials) => random.shuffled(trials))
  return range(count).map((fold) => foldSplit(ordered, fold, count))
}

/** `count` of each stimulus's trials, drawn without replacement. With a timeline they are a run, as a shorter experiment's would be. */
export function subsample(
  groups: Groups,
  count: number,
  random: Random,
  timeline: Timeline | null = null,
): [number[], number[]] {
  const start = timeline ? random.uniform() : 0
  const draw = (trials: readonly number[]) => {
    const order = timeline ? inTimeOrder(timeline.times, trials) : random.shuffled(trials)
    const first = Math.floor(start * (trials.length - count + 1))
    return order.slice(first, first + count).sort((a, b) => a - b)
  }
  return [draw(groups[0]), draw(groups[1])]
}
