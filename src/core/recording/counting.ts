import type { Control } from '../errors.ts'
import { type Matrix, row, sharedZeros } from '../numeric/matrix.ts'
import { range } from '../numeric/vector.ts'
import { type Bins, listAt, type Spikes, type Traces, trainOf } from './dataset.ts'
import type { Window } from './preparation.ts'

/** Some trials and neurons of a recording with timing: all that is needed to count responses in any window. */
export interface Timed {
  activity: Bins | Spikes | Traces
  /** Places in the Dataset. */
  trials: number[]
  neurons: number[]
  /** For spike times and traces, the onset of each of `trials` in seconds. */
  onsets: number[]
  /** The window whose level is subtracted from every response. */
  baseline?: Window | null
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

/** The place of the first of the ascending times in [from, to), and the place after the last. */
export function placesBetween(times: Float64Array, from: number, to: number): [number, number] {
  return [countBelow(times, from - slack(from)), countBelow(times, to - slack(to))]
}

/** The spikes in [from, to), as a view. */
export function spikesBetween(times: Float64Array, from: number, to: number): Float64Array {
  return times.subarray(...placesBetween(times, from, to))
}

/**
 * How far a window may pass the edge of an interval by rounding alone: edges are often saved to a tenth of a millisecond,
 * or in single precision. It is never so much that a count would change by over a hundredth.
 */
const rounding = (from: number, to: number) =>
  Math.max(slack(to), Math.min((to - from) / 100, Math.max(1.01e-4, 2 ** -23 * Math.abs(to))))

/** Whether [from, to) lies wholly inside the intervals, wholly outside them, or across an edge. */
function placeAmong(intervals: Float64Array, from: number, to: number): 'inside' | 'outside' | 'across' {
  const margin = rounding(from, to)
  const before = countBelow(intervals, from + margin)
  if (before !== countBelow(intervals, to - margin)) return 'across'
  return before % 2 === 1 ? 'inside' : 'outside'
}

function countSpikes(spikes: Spikes, { trials, neurons, onsets }: Timed, [from, to]: Window, control: Control): Matrix {
  const { sweeps, invalid } = spikes
  const counts = sharedZeros(onsets.length, neurons.length)
  const valid = onsets.map((onset, i) => {
    const span = sweeps?.spans?.subarray(2 * sweeps.ofTrial[trials[i]]).subarray(0, 2)
    const [start, end] = [onset + from, onset + to]
    return placeAmong(invalid, start, end) === 'outside' && (!span || placeAmong(span, start, end) === 'inside')
  })
  neurons.forEach((neuron, j) => {
    control.checkpoint(j / neurons.length)
    const whole = sweeps ? null : listAt(spikes.times, neuron)
    const observed = spikes.observed && listAt(spikes.observed, neuron)
    for (let i = 0; i < onsets.length; i++) {
      const [start, end] = [onsets[i] + from, onsets[i] + to]
      const times = whole ?? trainOf(spikes, neuron, trials[i])
      const away = sweeps?.absent?.[neuron * sweeps.count + sweeps.ofTrial[trials[i]]]
      const seen = valid[i] && !away && (!observed || placeAmong(observed, start, end) === 'inside')
      counts.data[i * neurons.length + j] = seen
        ? countBelow(times, end - slack(end)) - countBelow(times, start - slack(start))
        : NaN
    }
  })
  return counts
}

/** The rows of the frames in [from, to). There are none if it reaches a frame or more beyond either end of the recording. */
export function rowsWithin({ times, period, span }: Traces, from: number, to: number): [number, number] {
  const isRecorded = from > span[0] - period + slack(from) && to <= span[1] + period + rounding(from, to)
  return isRecorded ? placesBetween(times, from, to) : [0, 0]
}

function averageFrames(traces: Traces, { neurons, onsets }: Timed, [from, to]: Window, control: Control): Matrix {
  const { values, times, pools } = traces
  const width = values.length / times.length
  const means = sharedZeros(onsets.length, neurons.length)
  onsets.forEach((onset, i) => {
    control.checkpoint(i / onsets.length)
    const [first, end] = rowsWithin(traces, onset + from, onset + to)
    const sums = row(means, i)
    let frames = 0
    for (let k = first; k < end; k++) {
      const weight = pools?.frames[k] ?? 1
      for (let j = 0; j < sums.length; j++) sums[j] += weight * values[k * width + neurons[j]]
      frames += weight
    }
    for (let j = 0; j < sums.length; j++) sums[j] /= frames
  })
  return means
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

function measure(timed: Timed, window: Window, control: Control): Matrix {
  const { activity } = timed
  if (activity.kind === 'bins') return sumBins(activity, timed, window, control)
  if (activity.kind === 'traces') return averageFrames(activity, timed, window, control)
  return countSpikes(activity, timed, window, control)
}

/** What a steady response of 1, a second or a bin or a frame, comes to in a window. Traces are averaged, and not summed. */
export function extentOf({ activity }: Pick<Timed, 'activity'>, window: Window): number {
  if (activity.kind !== 'bins') return activity.kind === 'spikes' ? window[1] - window[0] : 1
  const [first, end] = binsWithin(activity, window)
  return end - first
}

/**
 * Trials × neurons: the responses in [onset + from, onset + to), less the baseline's share if there is one. Spikes are
 * counted, bins summed and frames averaged. NaN where that time was not wholly recorded.
 */
export function countWindow(timed: Timed, window: Window, control: Control): Matrix {
  const responses = measure(timed, window, control)
  if (!timed.baseline) return responses
  const { data } = measure(timed, timed.baseline, { checkpoint: () => control.checkpoint() })
  const share = extentOf(timed, window) / extentOf(timed, timed.baseline)
  for (let i = 0; i < data.length; i++) responses.data[i] -= share * data[i]
  return responses
}

/** The spike times of the first of `neurons` on the i-th of `trials`, from its onset. Binned spikes stand at their bin's centre. */
export function spikesOnTrial({ activity, trials, neurons, onsets }: Timed, i: number, [from, to]: Window): number[] {
  if (activity.kind === 'traces') return []
  if (activity.kind === 'spikes') {
    const times = spikesBetween(trainOf(activity, neurons[0], trials[i]), onsets[i] + from, onsets[i] + to)
    return Array.from(times, (time) => time - onsets[i])
  }
  const values = binsOf(activity, trials[i], neurons[0])
  const [first, end] = binsWithin(activity, [from, to])
  return range(end - first).flatMap((k) => (values[first + k] > 0 ? [binEdge(activity, first + k + 0.5)] : []))
}
