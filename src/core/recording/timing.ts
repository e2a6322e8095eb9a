import { InputError } from '../errors.ts'
import { quantile, range } from '../numeric/vector.ts'
import { findColumn } from './columns.ts'
import type { Description, Sweeps } from './dataset.ts'
import type { Preparation } from './preparation.ts'
import type { Column, Timing } from './recording.ts'

function timesIn({ name, values }: Column, trials: readonly number[]): Float64Array {
  return Float64Array.from(trials, (trial) => {
    const value = values[trial]
    if (typeof value === 'number') return value
    throw new InputError(
      'bad-trial-time',
      `${name} is ${value === null ? 'missing' : `"${value}"`} on trial ${trial + 1}, so it cannot say when trials happened. Choose another column (--trial-time), or leave that trial out.`,
    )
  })
}

/** The places that the trials would have had if each stimulus's, in their order, were spread evenly over the recording. */
function unsortedPlaces({ values }: Column): number[] {
  const totals = new Map<unknown, number>()
  const ranks = values.map((value) => {
    const rank = totals.get(value) ?? 0
    totals.set(value, rank + 1)
    return rank
  })
  return values.map((value, trial) => (values.length * (ranks[trial] + 0.5)) / (totals.get(value) ?? 1))
}

/**
 * The onsets of trials in several sweeps, on one clock. Where sweeps of several trials overlap, each is taken to follow the
 * last after the usual time between trials. `null` where each trial is timed from its own start, which says nothing.
 */
export function sessionTimes(onsets: readonly number[], { count, ofTrial }: Sweeps, length: number): number[] | null {
  const own = range(count).map((): number[] => [])
  onsets.forEach((onset, trial) => Number.isFinite(onset) && own[ofTrial[trial]].push(onset))
  const gapsIn = (times: number[]) =>
    times.toSorted((a, b) => a - b).flatMap((time, k, all) => (k > 0 ? [time - all[k - 1]] : []))
  const gaps = own.flatMap(gapsIn)
  if (gaps.length === 0) return quantile(gapsIn(own.flat()), 0.5) >= length ? [...onsets] : null
  const gap = quantile(gaps, 0.5)
  let end = -Infinity
  const shifts = own.map((times) => {
    if (times.length === 0) return 0
    const first = quantile(times, 0)
    const shift = first > end ? 0 : end + gap - first
    end = quantile(times, 1) + shift
    return shift
  })
  return onsets.map((onset, trial) => onset + shifts[ofTrial[trial]])
}

/**
 * When each of the kept trials happened: by the column that the user named, else by `onsets`, which has the seconds of
 * every trial in the file, else by its place in the file.
 */
export function timingOf(
  { trialColumns }: Pick<Description, 'trialColumns'>,
  { trialTime, sortedByStimulus, sequential, stimulus }: Preparation,
  trials: readonly number[],
  onsets: ArrayLike<number> | null,
): Timing {
  if (trialTime !== null) return { times: timesIn(findColumn(trialColumns, trialTime), trials), unit: '', sequential }
  if (onsets && !sortedByStimulus)
    return { times: Float64Array.from(trials, (trial) => onsets[trial]), unit: 's', sequential }
  const places = sortedByStimulus ? unsortedPlaces(findColumn(trialColumns, stimulus.column)) : null
  return { times: Float64Array.from(trials, (trial) => places?.[trial] ?? trial), unit: 'trials', sequential }
}
