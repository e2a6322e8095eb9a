import { type Control, UNWATCHED } from '../../../core/errors.ts'
import { range } from '../../../core/numeric/vector.ts'
import { countWindow } from '../../../core/recording/counting.ts'
import { type Bins, listAt, type Spikes } from '../../../core/recording/dataset.ts'
import type { Window } from '../../../core/recording/preparation.ts'
import { checkLimit } from '../../limits.ts'
import { type NumberArray, withoutProgress } from '../../tree/node.ts'
import { readTrains, trainsFromList } from './trains.ts'

/** A file that lists each neuron's spikes is counted a neuron at a time if it has more than this. Each takes 8 bytes. */
export const MOST_SPIKES_KEPT = 120e6
const MOST_BINS = 100e6

export interface Binning {
  vectors: readonly NumberArray[]
  unitsPerSecond: number
  /** In seconds. NaN where a trial has none. */
  onsets: number[]
  window: Window
  baselineWindow?: Window | null
  gaps: Pick<Spikes, 'observed' | 'invalid'>
}

/** Tenths of the window, and five more on each side or as many as reach the baseline. If that is too many, whole windows. */
export function binsAround(
  [from, to]: Window,
  cells: number,
  baseline?: Window | null,
): Pick<Bins, 'bins' | 'start'> & { width: number } {
  const [parts, spare] = 20 * cells > MOST_BINS ? [1, 0] : [10, 5]
  const width = (to - from) / parts
  const [before, after] = [from - (baseline?.[0] ?? from), (baseline?.[1] ?? to) - to].map((reach) =>
    Math.max(spare, Math.ceil(reach / width - 1e-9)),
  )
  return { bins: before + parts + after, start: from - before * width, width }
}

/** Counts spikes around each onset, holding only one neuron's times in memory at once. */
export function binTrains(
  { vectors, unitsPerSecond, onsets, window, baselineWindow, gaps }: Binning,
  control: Control,
): Bins {
  const { bins, start, width } = binsAround(window, onsets.length * vectors.length, baselineWindow)
  const size = onsets.length * vectors.length * bins
  checkLimit('values', size)
  const values = new Float32Array(new SharedArrayBuffer(size * Float32Array.BYTES_PER_ELEMENT))
  vectors.forEach((vector, neuron) => {
    control.checkpoint(neuron / vectors.length)
    const times = readTrains(trainsFromList([vector]), unitsPerSecond, withoutProgress(control), false)
    const own = gaps.observed && listAt(gaps.observed, neuron)
    const observed = own && { values: own, offsets: Int32Array.of(0, own.length) }
    const activity: Spikes = { kind: 'spikes', times, eventScale: 1, observed, invalid: gaps.invalid }
    const timed = { activity, trials: range(onsets.length), neurons: [0], onsets }
    for (const bin of range(bins)) {
      const counts = countWindow(timed, [start + bin * width, start + (bin + 1) * width], UNWATCHED).data
      onsets.forEach((onset, trial) => {
        values[(trial * vectors.length + neuron) * bins + bin] = Number.isFinite(onset) ? counts[trial] : NaN
      })
    }
  })
  return { kind: 'bins', values, bins, lengths: new Int32Array(onsets.length).fill(bins), width, start }
}
