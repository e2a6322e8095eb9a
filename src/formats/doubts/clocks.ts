// Doubts about the clocks of the files: their units, and whether they start again.
import { quantile, range } from '../../core/numeric/vector.ts'
import { distinctValues } from '../../core/recording/columns.ts'
import { defineDoubt } from '../../core/recording/doubts/doubt.ts'
import type { Window } from '../../core/recording/preparation.ts'
import type { Column } from '../../core/recording/recording.ts'
import { count, listNames, roughly } from '../../core/words.ts'
import { namesSegment } from '../layouts/names.ts'
import type { TimeUnit } from '../recipe.ts'

/** Numbers beyond these are not taken for seconds unasked: a session, a trial, and the times between trials and frames. */
export const PLAUSIBLE = { session: 12 * 3600, trial: 60, gap: 100, frame: 2 }

const offering = (setting: 'timeUnit' | 'eventUnit', units: readonly TimeUnit[]) =>
  [...new Set([...units, 'ms', 'us', 'samples', 's'])].map((unit) => ({ label: unit, hints: { [setting]: unit } }))

const usualGap = (sorted: readonly number[]) =>
  quantile(
    sorted.slice(1).map((time, i) => time - sorted[i]),
    0.5,
  )

interface SpikeClock {
  first: number
  last: number
  /** Ascending, in the spikes' unit unless their own is known. */
  onsets: number[]
  /** How many signs it takes: two where the format says seconds. */
  signs: number
}

export const spikesNotInSeconds = defineDoubt({
  code: 'unlikely-seconds',
  evidence({ first, last, onsets, signs }: SpikeClock) {
    const [gap, lastOnset] = [usualGap(onsets), onsets[onsets.length - 1]]
    // Only spans are compared, since a clock may have started at any time. Slow events beside brief spikes are their own fault.
    const [span, trials] = [last - first, lastOnset - onsets[0]]
    const found = [
      span >= PLAUSIBLE.session,
      gap > PLAUSIBLE.gap && span > trials / 20,
      span > 100 * Math.max(lastOnset, 1),
    ]
    return found.filter(Boolean).length >= signs ? { gap, lastOnset } : null
  },
  message: ({ lastOnset }, { last }) =>
    `Spike times reach ${roughly(last)} and onsets ${roughly(lastOnset)}, which is unlikely in seconds. What is the unit of the spike times: milliseconds, microseconds or samples?`,
  remedies: ({ gap }) => offering('timeUnit', gap > 1000 * PLAUSIBLE.gap * 3 ? ['us'] : []),
})

export const trialNotInSeconds = defineDoubt({
  code: 'unlikely-seconds',
  evidence: ({ farthest, areWhole }: { farthest: number; areWhole: boolean }) =>
    farthest >= PLAUSIBLE.trial || areWhole ? farthest : null,
  message: (farthest) => `Spikes come up to ${roughly(farthest)} from the start of their trial. In which unit?`,
  remedies: (farthest) => offering('timeUnit', farthest > 5e5 ? ['us'] : []),
})

/** Steps of exactly 1 are more likely the frames' numbers than their times. */
export const framesNotInSeconds = defineDoubt({
  code: 'unlikely-seconds',
  evidence: ({ step }: { name: string; step: number }) => (step >= PLAUSIBLE.frame || step === 1 ? step : null),
  message: (step, { name }) =>
    `${name} rises in steps of ${roughly(step)}, which is unlikely in seconds. In which unit is it?`,
  remedies: (step) => offering('timeUnit', step === 1 ? ['samples'] : step > 5000 ? ['us'] : []),
})

export interface EventClock {
  name: string
  /** The first and last events as they are written, and the first and last spikes or frames in seconds. */
  events: Window
  recorded: Window
  /** How many of each unit make a second, where that is known. */
  perSecond: Partial<Record<TimeUnit, number>>
}

/** The units in which the events would end within the recording, and not at its very start. */
export function unitsThatFit({ events, recorded, perSecond }: EventClock): TimeUnit[] {
  const share = (unit: TimeUnit) => events[1] / (perSecond[unit] ?? NaN) / recorded[1]
  return (['s', 'ms', 'us', 'samples'] as const).filter((unit) => share(unit) > 1 / 20 && share(unit) < 1.5)
}

/** Whether, in this unit, the events last about as long as the recording. Then the unit is right, wherever they start. */
export function lastsAlike({ events, recorded, perSecond }: EventClock, unit: TimeUnit): boolean {
  const ratio = (events[1] - events[0]) / (perSecond[unit] ?? NaN) / (recorded[1] - recorded[0])
  return ratio > 0.5 && ratio < 1.5
}

/** The events do not fit the recording in the unit that they were expected to have. */
export const eventsInOtherUnit = defineDoubt({
  code: 'event-unit',
  evidence(clock: EventClock & { expected: TimeUnit; isExpectedSurely: boolean }) {
    const fitting = unitsThatFit(clock)
    if (fitting.includes(clock.expected)) return clock.isExpectedSurely || fitting.length === 1 ? null : fitting
    return fitting.length === 0 || lastsAlike(clock, clock.expected) ? null : fitting
  },
  message: (_, { name, events, recorded }) =>
    `The recording ends at ${roughly(recorded[1])} s, and ${name} reaches ${roughly(events[1])}. What is its unit?`,
  remedies: (fitting) => offering('eventUnit', fitting),
})

/** Whether times start afresh in each group. On one clock, hardly a group would begin before the last has ended. */
export function restarts(times: ArrayLike<number>, groups: Int32Array, count: number): boolean {
  const [first, last] = [new Float64Array(count).fill(Infinity), new Float64Array(count).fill(-Infinity)]
  groups.forEach((group, i) => {
    if (times[i] < first[group]) first[group] = times[i]
    if (times[i] > last[group]) last[group] = times[i]
  })
  const order = range(count).sort((a, b) => first[a] - first[b])
  return order.filter((group, k) => k > 0 && first[group] <= last[order[k - 1]]).length > count / 4
}

/** The onsets cover the same stretch of the clock several times: once in each segment, or for no reason that the table shows. */
export const onsetsRestart = defineDoubt({
  code: 'clock-restarts',
  evidence({ columns, onset }: { columns: readonly Column[]; onset: Column }) {
    const times = onset.values.map((value) => Number(value ?? NaN))
    const startsAgain = ({ values }: Column) => {
      const levels = distinctValues(values)
      const changes = values.filter((value, i) => i > 0 && value !== values[i - 1]).length
      if (levels.length < 2 || changes >= levels.length || values.includes(null)) return false
      return restarts(
        times,
        Int32Array.from(values, (value) => levels.indexOf(value ?? '')),
        levels.length,
      )
    }
    const segment = columns.filter(namesSegment).find(startsAgain)
    if (segment)
      return { name: segment.name, sign: `in each ${segment.name} (${listNames(distinctValues(segment.values), 4)})` }
    // A table that was sorted by some column falls back just where that column changes.
    const falls = range(times.length).filter((i) => times[i] < times[i - 1])
    const sorts = ({ values }: Column) =>
      values.filter((value, i) => i > 0 && value !== values[i - 1]).length < times.length / 3
    const isUnexplained =
      falls.length > 0 &&
      falls.length < times.length / 10 &&
      fallsIn(times) === falls.length &&
      !columns.some((column) => sorts(column) && new Set(column.values).size > 1)
    return isUnexplained
      ? {
          name: 'segment',
          sign: `at trial ${listNames(
            falls.map((i) => i + 1),
            4,
          )}`,
        }
      : null
  },
  message: ({ name, sign }, { onset }) =>
    `${onset.name} starts again ${sign}, but the responses are on one clock, so different trials are given the same stretch of it. Put the onsets on that clock, give both tables a column ${name} (--segment), or save a file for each ${name} and join them (--join trials).`,
})

/** How often a list of times that mostly rises falls back over much of its range. */
function fallsIn(times: ArrayLike<number>): number {
  const values = Array.from(times).filter(Number.isFinite)
  const extent = quantile(values, 1) - quantile(values, 0)
  const falls = values
    .slice(1)
    .map((time, i) => values[i] - time)
    .filter((fall) => fall > 0)
  const long = falls.filter((fall) => fall > extent / 4).length
  return falls.length < 0.4 * values.length && long >= 0.7 * falls.length ? long : 0
}

export interface Restarting {
  /** Some neurons' spike times, and the onsets, as they are written and in the order of the files. */
  trains: readonly ArrayLike<number>[]
  onsets: readonly number[]
  /** Whether the table of trials looks sorted by something else than time. */
  isSorted: boolean
}

/** All the spikes would fit between a few onsets. */
export const spikesOfOneTrial = defineDoubt({
  code: 'clock-restarts',
  evidence({ first, last, onsets }: { first: number; last: number; onsets: readonly number[] }) {
    const gap = usualGap(onsets.toSorted((a, b) => a - b))
    return onsets.length >= 10 && gap < PLAUSIBLE.trial && Math.max(-first, last) < 2 * gap ? gap : null
  },
  message: (gap, { first, last }) =>
    `Every spike lies between ${roughly(first)} and ${roughly(last)}, while the onsets come about ${roughly(gap)} apart. So the spikes seem to be timed from the start of each trial, and nothing says which trial a spike is in. Save a table with the trial, the neuron and the time of each spike.`,
})

/** How often a spike comes from another run of its neuron's times than the spike before it in time. */
function alternationsIn(train: ArrayLike<number>): number {
  let run = 0
  const spikes = Array.from(train, (time, i) => ({ time, run: (run += Number(time < train[i - 1])) })).sort(
    (a, b) => a.time - b.time,
  )
  return spikes.filter((spike, k) => k > 0 && spike.run !== spikes[k - 1].run).length
}

/** Most neurons' times run through the session more than once, more finely interleaved than sorting by trial would leave them. */
export const spikesOverlaid = defineDoubt({
  code: 'clock-restarts',
  evidence({ trains, onsets }: Restarting) {
    const long = trains.filter(({ length }) => length >= 10)
    const isOverlaid =
      quantile(long.map(fallsIn), 0.25) > 0 && quantile(long.map(alternationsIn), 0.5) > 1.5 * onsets.length
    return isOverlaid ? quantile(long.map(fallsIn), 0.5) + 1 : null
  },
  message: (runs) =>
    `Each neuron’s spike times start again, and run through the session ${Math.round(runs)} times. If those runs are different units or segments, they were merged: name the column that tells them apart (--neuron-id, --segment), or save each on its own.`,
})

/** Most neurons' times fall back to the start, and either the trials run on far beyond them or they fall back too. */
export const spikesRestart = defineDoubt({
  code: 'clock-restarts',
  evidence({ trains, onsets, isSorted }: Restarting) {
    const falls = trains.filter(({ length }) => length >= 10).map(fallsIn)
    if (!(quantile(falls, 0.25) > 0)) return null
    const [runs, last] = [
      quantile(falls, 1) + 1,
      Math.max(...trains.map((train) => quantile(Array.from(train).filter(Number.isFinite), 1) || 0)),
    ]
    // Laid end to end, the runs would reach the last onset. If they would not, it is the units that differ.
    const isShort =
      onsets.filter((onset) => onset > last).length > onsets.length / 4 &&
      10 * runs * last > quantile(onsets, 1) - quantile(onsets, 0)
    return isShort || (!isSorted && Math.abs(fallsIn(onsets) + 1 - runs) < runs / 4)
      ? { runs, isByTrial: runs > onsets.length / 4 }
      : null
  },
  message: ({ runs, isByTrial }) =>
    isByTrial
      ? 'Each neuron’s spike times start again many times, as if they were measured from the start of each trial, while nothing says which trial a spike is in. Add each trial’s start to its spike times, or save a table with the trial, the neuron and the time of each spike.'
      : `The spike times start again, in ${count(runs, 'segment')}, so the spikes of different segments would be mixed. Put all times on one clock, or give both tables a column that names the segment (--segment).`,
})

/** The frame rate that the user gave is not that of the times in the file. */
export const frameTimesIgnored = defineDoubt({
  code: 'frame-times-ignored',
  evidence({ times, rate }: { name: string; address: string; times: ArrayLike<number>; rate: number }) {
    const strays = (perSecond: number) =>
      Array.from(times).some((time, k) => Math.abs((time / perSecond) * rate - k) > 1)
    return [1, 1e3, 1e6, rate].every(strays) ? ([times[0], times[times.length - 1]] as const) : null
  },
  message: ([first, last], { name, address, times, rate }) =>
    `Frames were placed at ${roughly(rate)} a second from 0 to ${roughly((times.length - 1) / rate)} s, but ${name} runs from ${roughly(first)} to ${roughly(last)}, and does not agree. If frames were dropped or started late, take their times from it (--frame-times "${address}").`,
  remedies: (_, { name, address }) => [
    { label: `Take the times from ${name}`, hints: { frameTimes: address, sampleRate: null } },
  ],
})
