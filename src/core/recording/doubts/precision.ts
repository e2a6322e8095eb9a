// Doubts about times that were rounded on their way into the file.
import { quantile } from '../../numeric/vector.ts'
import { roughly } from '../../words.ts'
import { placesBetween } from '../counting.ts'
import { trainOf } from '../dataset.ts'
import { defineDoubt } from './doubt.ts'
import type { ClockFacts } from './facts.ts'

/** Times are judged by this many distinct values. Fewer than the least can lie on a grid by chance. */
const JUDGED = { least: 12, most: 400, neurons: 40 }

/** The step of the coarsest grid, of at least `finest`, on which all these times lie. `null` if there is none. */
export function gridOf(times: Iterable<number>, finest: number): number | null {
  const sorted = Float64Array.from(new Set(times)).sort()
  if (sorted.length < JUDGED.least) return null
  const gaps = sorted.subarray(1).map((time, i) => time - sorted[i])
  const least = quantile(gaps, 0)
  for (let parts = 1; parts <= 20 && least / parts >= finest; parts++) {
    const step = least / parts
    if (gaps.every((gap) => Math.abs(gap / step - Math.round(gap / step)) < 0.01)) return step
  }
  return null
}

const isSingle = (times: readonly number[]) => times.every((time) => Math.fround(time) === time)

const causeOf = (times: readonly number[], step: number) =>
  isSingle(times) && step < 2 ** -22 * Math.abs(times[0])
    ? 'as single precision leaves them this late on the clock'
    : 'as after rounding to too few digits'

/** The spikes just before the end of the last window, where a fixed number of digits leaves the least precision. */
function lateSpikes({ activity, trials, neurons, onsets, window }: ClockFacts): number[] {
  if (activity.kind !== 'spikes') return []
  const late: number[] = []
  const order = [...onsets.keys()].sort((a, b) => onsets[b] - onsets[a]).slice(0, activity.sweeps ? JUDGED.most : 1)
  for (const i of order) {
    for (const neuron of neurons.slice(0, JUDGED.neurons)) {
      const train = trainOf(activity, neuron, trials[i])
      const [, end] = placesBetween(train, onsets[i], onsets[i] + window[1] + (window[1] - window[0]))
      late.push(...train.subarray(Math.max(0, end - JUDGED.most), Math.max(end, JUDGED.most / 10)))
    }
    if (late.length > 10 * JUDGED.most) break
  }
  return late
}

export const coarseSpikes = defineDoubt({
  code: 'coarse-times',
  evidence(facts: ClockFacts) {
    const length = facts.window[1] - facts.window[0]
    const late = lateSpikes(facts)
    const times = [...new Set(late)].sort((a, b) => b - a).slice(0, JUDGED.most / 10)
    // Many spikes at a handful of times are too few to show a grid, and need none.
    const isHeaped = times.length < JUDGED.least && late.length > 10 * times.length && Math.abs(times[0]) > 1e4
    const step = isHeaped ? times[0] - (times.at(1) ?? 0) : gridOf(times, length / 25)
    if (step === null || step < length / 25) return null
    // A window of many whole steps holds equally many on every trial, as it does of bins. Those seldom take up six digits.
    const [steps, enough] = [length / step, Math.abs(times[0]) / step < 1e5 ? 7.5 : 15]
    return steps > enough && Math.abs(steps - Math.round(steps)) < 0.01 ? null : { step, cause: causeOf(times, step) }
  },
  message: ({ step, cause }, { window }) =>
    `Spike times come in steps of ${roughly(step)} s, ${cause}. That is too coarse for a window of ${roughly(window[1] - window[0])} s: spikes fall on the wrong side of its edges. Save the times again in full precision, or lengthen the window (--window).`,
})

/** Onsets may be round by design. They were rounded if they have used up six digits, and come at uneven intervals. */
export const coarseOnsets = defineDoubt({
  code: 'coarse-onsets',
  evidence({ sorted, window, activity }: ClockFacts) {
    const late = [...sorted.subarray(-JUDGED.most / 10)].reverse()
    const step = activity.frameTimes ? null : gridOf(late, (window[1] - window[0]) / 8)
    if (step === null || Math.abs(late[0]) / step < 1e5) return null
    const gaps = new Set(late.slice(1).map((onset, i) => Math.round((late[i] - onset) / step)))
    return gaps.size > 1 ? { step, cause: causeOf(late, step) } : null
  },
  message: ({ step, cause }, { window }) =>
    `Onsets come in steps of ${roughly(step)} s, ${cause}. That is too coarse for a window of ${roughly(window[1] - window[0])} s, which then misses part of the response. Save the times again in full precision.`,
})
