import { InputError, type Warning } from '../errors.ts'
import { quantile } from '../numeric/vector.ts'
import { listNames, roughly } from '../words.ts'
import { findColumn } from './columns.ts'
import { binEdge, binsWithin } from './counting.ts'
import type { Bins, EventClock, Traces } from './dataset.ts'
import type { Preparation, Window } from './preparation.ts'
import type { Column } from './recording.ts'

/** The time that all the given trials have bins for, but for those that have none. */
export function sharedSpan(bins: Bins, trials: readonly number[]): Window {
  const shortest = trials.reduce((least, trial) => Math.min(least, bins.lengths[trial] || least), bins.bins)
  return [binEdge(bins, 0), binEdge(bins, shortest)]
}

/** The window of whole bins that stands for the one asked for. */
export function binWindow(bins: Bins, trials: readonly number[], wanted: Window | null, noun = 'window') {
  const show = ([from, to]: Window) => `${roughly(from)} to ${roughly(to)} ${bins.width === null ? 'bins' : 's'}`
  const [first, end] = binsWithin(bins, wanted ?? sharedSpan(bins, trials))
  if (first < 0 || end > bins.bins || first >= end) {
    const extent = show([binEdge(bins, 0), binEdge(bins, bins.bins)])
    const remedy = bins.width === null ? ' To give it in seconds, import with the width of a bin (--bin-width).' : ''
    throw new InputError(
      'window-outside',
      `The ${noun} must hold at least one bin and lie within the trial, which runs from ${extent}.${remedy}`,
    )
  }
  const window: Window = [binEdge(bins, first), binEdge(bins, end)]
  const warnings: Warning[] = []
  if (wanted?.some((edge, i) => Math.abs(edge - window[i]) > 1e-3 * (bins.width ?? 1))) {
    warnings.push({ code: 'window-moved', message: `The ${noun} was moved to the edges of bins: ${show(window)}.` })
  }
  if (wanted && bins.width === null) {
    const message = `The width of a bin is not known, so the ${noun} is counted in bins: ${show(window)}.`
    warnings.push({ code: 'window-in-bins', message })
  }
  if (!wanted && trials.some((trial) => bins.lengths[trial] > end)) {
    const message = `Trials differ in length, so responses were summed over the time that all share: ${show(window)}.`
    warnings.push({ code: 'ragged-trials', message })
  }
  return { window, warnings }
}

/** The column of trial starts from which a column of events seems to be measured, since it stays put while they advance. */
export function originOf(columns: readonly Column[], onset: string): string | null {
  const spread = ({ values }: Column) => {
    const times = values.filter((value) => typeof value === 'number')
    return quantile(times, 1) - quantile(times, 0)
  }
  const start = columns.find(({ name }) => /^(trial[ _.]?)?start([ _.]?time)?$/i.test(name))
  return start && spread(findColumn(columns, onset)) < spread(start) / 10 ? start.name : null
}

/** The time of a frame, or of a place between two. NaN beyond the last. */
function timeOfFrame(times: Float64Array, frame: number): number {
  const whole = Math.floor(frame)
  if (!(frame >= 0 && frame <= times.length - 1)) return NaN
  return whole === frame ? times[whole] : times[whole] + (frame - whole) * (times[whole + 1] - times[whole])
}

/** Each trial's onset in seconds, or NaN where it has none. */
export function onsetTimes(
  { eventScale, firstSample = 0, frameTimes }: EventClock,
  columns: readonly Column[],
  { onset, onsetFrom, eventOffset = 0 }: Pick<Preparation, 'onset' | 'onsetFrom'> & { eventOffset?: number },
): number[] {
  if (onset === null) throw new InputError('no-onset', 'Choose the column of onset times (--onset).')
  const read = (name: string) =>
    findColumn(columns, name).values.map((value, trial) => {
      if (typeof value !== 'string') return value ?? NaN
      throw new InputError('onset-text', `${name} is "${value}" on trial ${trial + 1}, which is not a time.`)
    })
  const origin = onsetFrom === null ? originOf(columns, onset) : null
  if (origin !== null) {
    const remedy = `If it is measured from the start of each trial, say so (--onset-from "${origin}").`
    throw new InputError('relative-onset', `${onset} hardly changes from trial to trial, unlike ${origin}. ${remedy}`)
  }
  const origins = onsetFrom === null ? null : read(onsetFrom)
  return read(onset).map((time, trial) => {
    const [own, start] = [time - firstSample, origins?.[trial] ?? 0]
    return (frameTimes ? timeOfFrame(frameTimes, own + start) : own * eventScale + start * eventScale) + eventOffset
  })
}

/** Refuses a window that traces which were pooled on import cannot give exactly. */
export function checkPooled({ pools }: Traces, onsets: readonly number[], windows: readonly (Window | null)[]): void {
  if (!pools) return
  const known = new Set(pools.onsets)
  const isCut = (edge: number) => pools.cuts.some((cut) => Math.abs(cut - edge) < 1e-9)
  if (onsets.every((onset) => known.has(onset)) && windows.every((window) => window?.every(isCut) ?? true)) return
  throw new InputError(
    'traces-pooled',
    `These traces were too large to keep frame by frame. A window can start and end at ${listNames(pools.cuts.map(roughly), 30)} s from the onset with which they were imported. For any other, import the file again.`,
  )
}
