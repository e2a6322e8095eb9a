// Consecutive bins along a track, which stand for trials.
import { InputError } from '../../core/errors.ts'
import { range } from '../../core/numeric/vector.ts'
import { placesBetween } from '../../core/recording/counting.ts'
import type { Track } from '../../core/recording/dataset.ts'
import type { Column } from '../../core/recording/recording.ts'
import { averageBins, commonest, linearMean } from '../../core/recording/track.ts'
import { roughly } from '../../core/words.ts'
import type { Guess } from '../guess.ts'
import type { ImportHints } from '../hints.ts'
import { checkLimit } from '../limits.ts'
import { uniqueNames, valueVector, type Vector } from '../tree/table.ts'
import type { Plan } from './plan.ts'
import { checkClock, numbersOf } from './series.ts'
import type { Tracked } from './track.ts'

/** The added trial column with the start of each bin, in seconds. */
const BIN_TIME = 'time'
const USUAL_BINS = [0.25, 0.1, 0.5, 1]
/** Settles the length of a bin. Its candidates also hold all that was assumed on the way here, for the user to confirm. */
export function chooseBin(guess: Guess): number {
  const { layout, counts, frameTimes, track, trackTime } = guess.settled
  const assumed = Object.entries({ layout, counts, frameTimes, track, trackTime }).filter(([, value]) => value)
  if (!guess.hints.bin) {
    const candidates = USUAL_BINS.map((bin) => ({
      label: String(bin),
      hints: { ...(Object.fromEntries(assumed) as ImportHints), bin },
    }))
    guess.questions.push({
      setting: 'bin',
      message: `Consecutive bins along ${track ?? 'the track'} stand for trials. How long should each be, in seconds?`,
      candidates,
    })
  }
  return guess.settle('bin', guess.hints.bin ?? USUAL_BINS[0])
}

/** Trackers leave the whole row empty where they drop a frame, its time included. */
function withTimes(columns: Vector[], times: Float64Array): { columns: Vector[]; times: Float64Array } {
  if (times.every(Number.isFinite)) return { columns, times }
  const rows = range(times.length).filter((row) => Number.isFinite(times[row]))
  const take = (column: Vector) => valueVector(column.name, rows.length, () => rows.map((row) => column.values()[row]))
  return { columns: columns.map(take), times: times.filter(Number.isFinite) }
}

/** Whole bins from the first sample on, but for those that hold none. `times` are in seconds. */
export function binTrack(
  guess: Guess,
  tracked: Tracked,
  written: Float64Array,
): Pick<Plan, 'trialColumns' | 'stimuli'> & { track: Track } {
  const { columns, times } = withTimes(tracked.columns, written)
  checkClock('The time of the track', times, 'sample')
  const bin = chooseBin(guess)
  const length = times[times.length - 1] - times[0]
  const whole = Math.floor(length / bin + 1e-9)
  checkLimit('trials', whole || 0)
  if (!(whole >= 2))
    throw new InputError(
      'no-trials',
      `The track lasts ${roughly(length)} s, which is under two bins. Shorten them (--bin), or check its unit of time (--event-unit).`,
    )
  const edges = range(whole + 1).map((k) => placesBetween(times, times[0] + k * bin, Infinity)[0])
  const filled = range(whole).filter((k) => edges[k + 1] > edges[k])
  const offsets = Int32Array.from([...filled.map((k) => edges[k]), edges[whole]])
  const starts = Float64Array.from(filled, (k) => times[0] + k * bin + (guess.hints.eventOffset ?? 0))
  const names = uniqueNames(columns.map(({ name }) => name))
  const sampled = columns.map((vector, j) => ({
    name: names[j],
    samples: vector.isText ? null : numbersOf({ vector }).slice(0, edges[whole]),
  }))
  const trialColumns = sampled.map(({ name, samples }, j): Column => {
    if (samples) return { name, values: averageBins(offsets, samples, linearMean) }
    return { name, values: filled.map((_, i) => commonest(columns[j].values().slice(offsets[i], offsets[i + 1]))) }
  })
  guess.settle('sequential', true)
  if (guess.hints.window ?? guess.hints.baselineWindow) {
    guess.warn(
      'window-unused',
      'Along a track each response is that of a whole bin, so the window and the baseline were not used. To let the responses lag the track, shift it (--event-offset).',
    )
    Object.assign(guess.settled, { window: null, baselineWindow: null })
  }
  return {
    trialColumns: [...trialColumns, { name: uniqueNames([...names, BIN_TIME])[names.length], values: [...starts] }],
    stimuli: tracked.own,
    track: {
      bin,
      starts,
      offsets,
      columns: sampled.flatMap(({ name, samples }) => (samples ? [{ name, samples }] : [])),
    },
  }
}
