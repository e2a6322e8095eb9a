import type { Random } from '../numeric/random.ts'
import { range } from '../numeric/vector.ts'
import type { Dependence } from './dependence.ts'
import {
  type Groups,
  inOrder,
  LEAST_TRAINING,
  type Placed,
  regroup,
  roundsOf,
  runsOf,
  stretchesOf,
} from './stretches.ts'

export type { Groups }

// Folds, jackknife groups and permutations all assume that trials are exchangeable. Where they are not, each has a
// counterpart here that keeps neighbours in time together.

/** Trials to learn from, and trials to test on, each by stimulus. */
export interface Split {
  training: Groups
  heldOut: Groups
}

/** What resampling must know of time. Wherever one may be `null`, that stands for exchangeable trials. */
export interface Timeline extends Dependence {
  /** When each row of the responses happened. */
  times: ArrayLike<number>
}

/** Whether the stimulus cannot be told from time. No resampling mends that, so there can be no verdict. */
export function isConfounded({ arrangement, drift }: Dependence): boolean {
  return arrangement === 'one-block' && drift !== null
}

/**
 * `null` for interleaved trials that look independent, and where each stimulus has one block. Blocks get a timeline even
 * if no drift was found, since a decoder can exploit drift that is too slight to be noticed.
 */
export function timelineOf({ arrangement, drift }: Dependence, times: ArrayLike<number>): Timeline | null {
  if (arrangement === 'one-block' || (arrangement === 'interleaved' && !drift)) return null
  return { arrangement, drift, times }
}

/**
 * Whether a trial's neighbours in time give away its stimulus, so that random folds would let drift pass for signal.
 * Among interleaved stimuli they do not, and random folds measure what can be decoded within this recording.
 */
export function needsStretches({ arrangement }: Pick<Dependence, 'arrangement'>): boolean {
  return arrangement === 'blocks' || arrangement === 'sequential'
}

/** Slow noise this many timescales apart has a correlation of 0.05. */
export const GAP_TIMESCALES = 3
/** A gap is narrowed until it leaves this share of the training trials. */
const LEAST_KEPT = 0.5
/** With fewer jackknife groups than this, the error of the error swamps an interval. */
const FEWEST_STRETCHES = 6

/** For each of the trials, the time since the last that is held out, and until the next. Infinite where there is none. */
export function distancesToHeld(
  trials: readonly number[],
  heldOut: readonly number[],
  times: ArrayLike<number>,
): number[][] {
  const held = Float64Array.from(heldOut, (trial) => times[trial]).sort()
  return trials.map((trial) => {
    let [low, high] = [0, held.length]
    while (low < high) {
      const middle = (low + high) >> 1
      if (held[middle] < times[trial]) low = middle + 1
      else high = middle
    }
    return [times[trial] - (low > 0 ? held[low - 1] : -Infinity), (held.at(low) ?? Infinity) - times[trial]]
  })
}

/**
 * Holds out the given trials, and trains on those that are a few timescales away. Interleaved stimuli need no gap: a
 * trial's neighbours say nothing of its stimulus.
 */
function holdOut(placed: Placed[], heldOut: Placed[], count: number, timeline: Timeline): Split {
  const held = new Set(heldOut.map(({ trial }) => trial))
  const rest = placed.filter(({ trial }) => !held.has(trial))
  const all = rest.map(({ trial }) => trial)
  const nearest = new Map(
    distancesToHeld(all, [...held], timeline.times).map((sides, k) => [all[k], Math.min(...sides)]),
  )
  const away = (trial: number) => nearest.get(trial) ?? 0
  /** The greatest distance that `kept` of the trials reach. */
  const reach = (trials: number[], kept: number) =>
    Float64Array.from(trials, away).sort()[Math.max(0, trials.length - Math.ceil(kept))]
  const wanted = needsStretches(timeline) ? GAP_TIMESCALES * (timeline.drift?.timescale ?? 0) : 0
  const gap = Math.min(wanted, reach(all, LEAST_KEPT * all.length))
  const training = regroup(rest, count).map((trials) => {
    const own = Math.min(gap, reach(trials, Math.max(4, LEAST_TRAINING * trials.length)))
    return trials.filter((trial) => away(trial) >= own)
  })
  return { training, heldOut: regroup(heldOut, count) }
}

/**
 * Cross-validation in stretches of time, with each trial held out once. Blocks are not cut, so there may be fewer folds
 * than were asked for. A fold may hold out none of some stimulus. Every stimulus of two or more trials has some to
 * train on.
 */
export function contiguousFolds(groups: Groups, folds: number, timeline: Timeline): Split[] {
  const placed = inOrder(groups, timeline)
  const divide = timeline.arrangement === 'blocks' && groups.length > 1 ? roundsOf : stretchesOf
  return divide(placed, groups, folds).map((heldOut) => holdOut(placed, heldOut, groups.length, timeline))
}

/**
 * `count` overlapping splits, each holding out one stretch with `share` of the trials, at even steps through the places
 * where every stimulus is fairly represented on both sides. If there is no such place, each stimulus has its own stretch.
 */
export function contiguousSplits(groups: Groups, share: number, count: number, timeline: Timeline) {
  const placed = inOrder(groups, timeline)
  const size = Math.ceil(share * placed.length)
  const inside = groups.map(() => 0)
  const isFair = (held: number, group: number) => {
    const due = share * groups[group].length
    return held >= Math.max(due / 2, Math.min(due, 4)) && held <= 1.5 * due
  }
  const starts: number[] = []
  placed.forEach(({ group }, end) => {
    inside[group]++
    if (end >= size) inside[placed[end - size].group]--
    if (end + 1 >= size && inside.every(isFair)) starts.push(end + 1 - size)
  })
  return (split: number): Split => {
    const along = (choices: number) => Math.floor(((split + 0.5) * choices) / count)
    const ownStretch = (group: number) => {
      const own = placed.filter((each) => each.group === group)
      const length = Math.ceil(share * own.length)
      return own.slice(along(own.length - length + 1)).slice(0, length)
    }
    const heldOut =
      starts.length > 0
        ? placed.slice(starts[along(starts.length)]).slice(0, size)
        : range(groups.length).flatMap(ownStretch)
    return holdOut(placed, heldOut, groups.length, timeline)
  }
}

/**
 * The groups of a jackknife: up to `most` stretches of time, each of several timescales if the recording is long enough.
 * Take Student's t with one degree of freedom fewer than there are groups.
 */
export function contiguousGroups(groups: Groups, most: number, timeline: Timeline): number[][] {
  const placed = inOrder(groups, timeline)
  if (placed.length === 0) return []
  const { times, drift } = timeline
  const duration = times[placed[placed.length - 1].trial] - times[placed[0].trial]
  const room = drift ? Math.floor(duration / (2 * GAP_TIMESCALES * drift.timescale)) : most
  const count = Math.min(most, Math.max(room, FEWEST_STRETCHES))
  return stretchesOf(placed, groups, count).map((stretch) => stretch.map(({ trial }) => trial))
}

/**
 * The same trials under labels that have no bearing on the responses, in the same numbers. Labels are dealt at random if
 * trials are exchangeable, or if stimuli were interleaved, since chance dealt those too. Otherwise they are shifted in
 * time, wrapping at the end, which keeps their own slowness. Blocks are reordered first: a shift alone would often
 * bring regular blocks back onto themselves.
 */
export function relabel(groups: Groups, timeline: Timeline | null, random: Random): number[][] {
  if (!timeline || !shiftsLabels(timeline)) {
    const dealt = random.shuffled(groups.flat())
    let end = 0
    return groups.map(({ length }) => dealt.slice(end, (end += length)).sort((a, b) => a - b))
  }
  const placed = inOrder(groups, timeline)
  const labels = timeline.arrangement === 'blocks' ? random.shuffled(runsOf(placed)).flat() : placed
  const shift = random.integer(placed.length)
  const moved = placed.map(({ trial }, i) => ({ trial, group: labels[(i + shift) % placed.length].group }))
  return regroup(moved, groups.length)
}

/** Whether `relabel` shifts labels in time, or deals them at random. */
export function shiftsLabels(timeline: Timeline | null): boolean {
  return timeline?.arrangement === 'sequential' || (timeline?.arrangement === 'blocks' && timeline.drift !== null)
}
