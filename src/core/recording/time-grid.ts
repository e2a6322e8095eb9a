import { InputError } from '../errors.ts'
import { range } from '../numeric/vector.ts'
import type { Timed } from './counting.ts'
import type { Window } from './preparation.ts'
import { binWindow, sharedSpan } from './windows.ts'

/** The most windows that one analysis counts. */
const MOST_WINDOWS = 500

const tidy = (time: number) => Number(time.toFixed(9))

/** `s`, or `bins` where their width is not known. */
export function timeUnitOf({ activity }: Timed): 's' | 'bins' {
  return activity.kind === 'bins' && activity.width === null ? 'bins' : 's'
}

/** The stretch of time to look at: by default all bins, or the count window with a quarter of its length on each side. */
export function spanAround(timed: Timed, [start, end]: Window, from?: number, to?: number): Window {
  const { activity, trials } = timed
  const margin = (end - start) / 4
  const cuts = activity.kind === 'traces' ? activity.pools?.cuts : undefined
  const around = cuts ? [cuts[0], cuts[cuts.length - 1]] : [start - margin, end + margin]
  const whole = activity.kind === 'bins' ? sharedSpan(activity, trials) : around
  // Pooled frames can be told apart only where they were cut.
  const snap = (time: number) => cuts?.reduce((a, b) => (Math.abs(b - time) < Math.abs(a - time) ? b : a)) ?? time
  const span: Window = [tidy(snap(from ?? whole[0])), tidy(snap(to ?? whole[1]))]
  if (span[0] >= span[1]) {
    throw new InputError(
      'empty-span',
      `The time to look at runs from ${span[0]} to ${span[1]}. Make it end after it starts.`,
    )
  }
  return activity.kind === 'bins' ? binWindow(activity, trials, span).window : span
}

/** The greatest of 1, 2, 5, 10, 20 … times a power of ten that is at most `length`. */
export function roundLength(length: number): number {
  const power = 10 ** Math.floor(Math.log10(length) + 1e-9)
  return tidy(power * ([5, 2].find((factor) => factor * power <= length * (1 + 1e-9)) ?? 1))
}

/** The shortest time over which a response can be measured: a bin, a frame or a pool of frames. 0 for spike times. */
export function finestStep({ activity }: Timed): number {
  if (activity.kind !== 'traces') return activity.kind === 'bins' ? (activity.width ?? 1) : 0
  const cuts = activity.pools?.cuts ?? []
  return Math.max(activity.period, ...cuts.slice(1).map((cut, k) => cut - cuts[k]))
}

/** The nearest length that can be counted: a whole number of bins or frames, if there are any. */
export function countableLength(timed: Timed, length: number): number {
  const step = finestStep(timed)
  return step === 0 ? length : tidy(step * Math.max(1, Math.round(length / step)))
}

/** Windows of one width, `step` apart, from the start of the span for as long as they fit in it. */
export function slidingWindows([from, to]: Window, width: number, step: number): Window[] {
  const windows = Math.floor((to - from - width) / step + 1e-6) + 1
  if (windows < 1 || windows > MOST_WINDOWS) {
    const remedy = windows < 1 ? 'Choose a narrower window' : `The most is ${MOST_WINDOWS}: choose a longer step`
    throw new InputError(
      'bad-windows',
      `That gives ${Math.max(0, windows)} windows between ${from} and ${to}. ${remedy}.`,
    )
  }
  return range(windows).map((i) => [tidy(from + i * step), tidy(from + i * step + width)])
}
