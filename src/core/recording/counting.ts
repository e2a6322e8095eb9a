import type { Control } from '../errors.ts'
import { type Matrix, sharedZeros } from '../numeric/matrix.ts'
import { range } from '../numeric/vector.ts'
import { type Bins, listAt, type Spikes } from './dataset.ts'
import type { Window } from './preparation.ts'

/** Some trials and neurons of a recording with timing: all that is needed to count responses in any window. */
export interface Timed {
  activity: Bins | Spikes
  /** Places in the Dataset. */
  trials: number[]
  neurons: number[]
  /** For spike times, the onset of each of `trials` in seconds. */
  onsets: number[]
}

/** How many of the ascending values are below `limit`. */
function countBelow(sorted: Float64Array, limit: number): number {
  let [low, high] = [0, sorted.length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (sorted[middle] < limit) low = middle + 1
    else high = middle
  }
  return low
}

/**
 * Times this close are the same instant. Sample n at 30 kHz has no exact value in seconds, so without this a spike on a
 * window's edge would fall on either side of it by chance.
 */
const slack = (time: number) => Math.max(1e-9, 4 * Number.EPSILON * Math.abs(time))

/** The spikes in [from, to), as a view. */
export function spikesBetween(times: Float64Array, from: number, to: number): Float64Array {
  return times.subarray(countBelow(times, from - slack(from)), countBelow(times, to - slack(to)))
}

/** Whether [from, to) lies wholly inside the intervals, wholly outside them, or across an edge. */
function placeAmong(intervals: Float64Array, from: number, to: number): 'inside' | 'outside' | 'across' {
  const before = countBelow(intervals, from + slack(from))
  if (before !== countBelow(intervals, to - slack(to))) return 'across'
  return before % 2 === 1 ? 'inside' : 'outside'
}

function countSpikes(spikes: Spikes, { neurons, onsets }: Timed, [from, to]: Window, control: Control): Matrix {
  const counts = sharedZeros(onsets.length, neurons.length)
  const valid = onsets.map((onset) => placeAmong(spikes.invalid, onset + from, onset + to) === 'outside')
  neurons.forEach((neuron, j) => {
    control.checkpoint(j / neurons.length)
    const times = listAt(spikes.times, neuron)
    const observed = spikes.observed && listAt(spikes.observed, neuron)
    for (let i = 0; i < onsets.length; i++) {
      const [start, end] = [onsets[i] + from, onsets[i] + to]
      const seen = valid[i] && (!observed || placeAmong(observed, start, end) === 'inside')
      counts.data[i * neurons.length + j] = seen
        ? countBelow(times, end - slack(end)) - countBelow(times, start - slack(start))
        : NaN
    }
  })
  return counts
}

/** The first bin, and the one after the last, whose centres lie in the window. They may lie outside the trial. */
export function binsWithin({ start, width }: Bins, [from, to]: Window): [number, number] {
  const edge = (time: number) => Math.ceil((time - start) / (width ?? 1) - 0.5 - 1e-9) + 0
  return [edge(from), edge(to)]
}

/** The time at which a bin starts. */
export function binEdge({ start, width }: Bins, bin: number): number {
  return Number((start + bin * (width ?? 1)).toFixed(9))
}

/** One neuron's bins on one trial, as a view. */
export function binsOf({ values, bins, lengths }: Bins, trial: number, neuron: number): Bins['values'] {
  const at = (trial * values.length) / lengths.length + neuron * bins
  return values.subarray(at, at + lengths[trial])
}

function sumBins(activity: Bins, { trials, neurons }: Timed, window: Window, control: Control): Matrix {
  const { values, bins, lengths } = activity
  const [first, end] = binsWithin(activity, window)
  const sums = sharedZeros(trials.length, neurons.length)
  trials.forEach((trial, i) => {
    control.checkpoint(i / trials.length)
    if (first < 0 || end > lengths[trial]) {
      sums.data.fill(NaN, i * neurons.length, (i + 1) * neurons.length)
      return
    }
    for (let j = 0; j < neurons.length; j++) {
      const at = trial * (values.length / lengths.length) + neurons[j] * bins
      let total = 0
      for (let bin = first; bin < end; bin++) total += values[at + bin]
      sums.data[i * neurons.length + j] = total
    }
  })
  return sums
}

/** Trials × neurons: the responses in [onset + from, onset + to). NaN where that time was not wholly recorded. */
export function countWindow(timed: Timed, window: Window, control: Control): Matrix {
  const { activity } = timed
  return activity.kind === 'bins'
    ? sumBins(activity, timed, window, control)
    : countSpikes(activity, timed, window, control)
}

/** What a steady response of 1, a second or a bin, comes to in a window. */
export function extentOf({ activity }: Pick<Timed, 'activity'>, window: Window): number {
  if (activity.kind !== 'bins') return window[1] - window[0]
  const [first, end] = binsWithin(activity, window)
  return end - first
}

/** The spike times of the first of `neurons` on the i-th of `trials`, from its onset. Binned spikes stand at their bin's centre. */
export function spikesOnTrial({ activity, trials, neurons, onsets }: Timed, i: number, [from, to]: Window): number[] {
  if (activity.kind === 'spikes') {
    const times = spikesBetween(listAt(activity.times, neurons[0]), onsets[i] + from, onsets[i] + to)
    return Array.from(times, (time) => time - onsets[i])
  }
  const values = binsOf(activity, trials[i], neurons[0])
  const [first, end] = binsWithin(activity, [from, to])
  return range(end - first).flatMap((k) => (values[first + k] > 0 ? [binEdge(activity, first + k + 0.5)] : []))
}
