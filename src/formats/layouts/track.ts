// A tracked variable on its own clock, and where the files keep it.
import { InputError } from '../../core/errors.ts'
import { findNamed } from '../../core/recording/columns.ts'
import { count, listNames } from '../../core/words.ts'
import type { Guess } from '../guess.ts'
import { entriesNamed, type Entry, lineage } from '../tree/entries.ts'
import { numbers } from '../tree/node.ts'
import { numberVector, type Vector } from '../tree/table.ts'
import { namesCounter, namesFrames, namesFrameTimes, namesSpikeTimes } from './names.ts'
import { holdsRegions, type TimeSeries, timeSeriesOf } from './nwb-series.ts'
import {
  allSeries,
  chooseSeries,
  looksLikeClock,
  MOST_VARIABLES,
  numbersOf,
  type Series,
  seriesAt,
  seriesIn,
} from './series.ts'
import type { Timeline } from './time-units.ts'

/** A shorter vector is not offered as a track. */
const FEWEST_SAMPLES = 100

export interface Tracked {
  columns: Vector[]
  /** Those of the columns that the address itself names. The rest lie beside them. */
  own: string[]
  /** `null` where the track has a sample for each frame, and no times of its own. */
  timeline: Timeline | null
}

export const wantsTrack = ({ hints }: Guess) =>
  Boolean(hints.track ?? (hints.track === undefined && (hints.bin ?? hints.trackTime)))

function behaviourOf(entry: Entry): TimeSeries | null {
  const series = holdsRegions(entry.node) ? null : timeSeriesOf(entry)
  return series && !series.group.fields.has('electrodes') && (series.data.shape.at(1) ?? 1) <= MOST_VARIABLES
    ? series
    : null
}

/** The addresses of what could be a track: NWB's behavioural series, and long tables or vectors other than the responses. */
export function findTracks(guess: Guess, responses: Entry): string[] {
  const isNwb = ({ file }: Entry) => guess.sources[file].root.role === 'nwb'
  const inNwb = guess.entries.filter((entry) => isNwb(entry) && behaviourOf(entry))
  const isOffered = ({ entry, vector }: Series) =>
    !isNwb(entry) &&
    !lineage(entry).includes(responses) &&
    vector.length >= FEWEST_SAMPLES &&
    !(entry.file === 0 && guess.sources[0].root.role) &&
    !namesSpikeTimes(vector) &&
    !namesFrameTimes(vector)
  const others = allSeries(guess)
    .filter(isOffered)
    .map(({ entry }) =>
      entry.parent?.node.kind === 'group' && entry.parent.node.role === 'table' ? entry.parent : entry,
    )
  return [...new Set([...inNwb, ...others].map(({ path }) => path))].slice(0, 100)
}

function fromNwb(guess: Guess, entry: Entry, series: TimeSeries): Tracked {
  const parts = seriesIn({ ...entry, node: series.data })
  const columns = parts.map((part) =>
    numberVector(part.name, numbers(numbersOf(part).map((value) => value * series.conversion + series.offset))),
  )
  const { trackTime } = guess.hints
  const length = series.data.shape[0]
  const given = trackTime ? chooseSeries(guess, 'trackTime', trackTime, length, looksLikeClock) : null
  const times = given ? numbersOf(given) : series.times(length)
  return {
    columns,
    own: columns.map(({ name }) => name),
    timeline: { name: entry.name, times, unit: given ? undefined : 's' },
  }
}

/** The track's times: those that the user named, or else the one clock among or beside its columns. */
function chooseTimes(guess: Guess, own: Series[], beside: Series[], frames: number | null): Series | null {
  const { trackTime } = guess.hints
  const { length } = own[0].vector
  const isNamed = (series: Series) => namesFrameTimes(series) && looksLikeClock(series)
  const clocks = allSeries(guess).filter(
    (each) => each.vector.length === length && (own.includes(each) || !namesCounter(each)) && looksLikeClock(each),
  )
  guess.options.trackTime = clocks.map(({ path }) => path)
  if (trackTime) {
    const inside = own.find(({ name }) => name === trackTime) ?? findNamed(own, trackTime)
    return chooseSeries(guess, 'trackTime', inside?.path ?? trackTime, length, isNamed)
  }
  const isUnnamedClock = (series: Series) =>
    own.length > 1 && series === own[0] && clocks.includes(series) && !namesCounter(series) && !namesFrames(series)
  const likely =
    [
      own.filter(isNamed),
      length === frames ? [] : own.filter(isUnnamedClock),
      length === frames ? [] : beside.filter(isNamed),
    ].find((each) => each.length > 0) ?? []
  if (length === frames && (trackTime === null || likely.length === 0)) return null
  const paths = (likely.length > 0 ? likely : clocks).map(({ path }) => path)
  if (paths.length === 0)
    guess.stopToAsk(
      'trackTime',
      `Nothing gives the times of the track’s ${count(length, 'sample')}. Add a vector or a file that does.`,
    )
  const path = likely.length === 1 ? paths[0] : guess.ask('trackTime', 'Which holds the times of the track?', paths)
  return chooseSeries(guess, 'trackTime', path, length, isNamed)
}

/** Settles the track and its times. `frames` is the number of frames, if the responses are traces. */
export function chooseTrack(guess: Guess, responses: Entry, frames: number | null): Tracked {
  const offered = (guess.options.track = findTracks(guess, responses))
  if (!guess.hints.track && offered.length === 0)
    guess.stopToAsk(
      'track',
      'Bins stand for trials along a track, and there is none. Add a file with the tracked variable and its times.',
    )
  const address =
    guess.hints.track ??
    (offered.length === 1 ? offered[0] : guess.ask('track', 'Which is the tracked variable?', offered))
  const owners = entriesNamed(guess.entries, address)
  const inNwb = guess.entries.filter(
    (entry) => lineage(entry).some((each) => owners.includes(each)) && behaviourOf(entry),
  )
  if (inNwb.length > 0) {
    const paths = inNwb.map(({ path }) => path)
    const entry =
      inNwb[
        paths.indexOf(
          guess.settle(
            'track',
            paths.length === 1 ? paths[0] : guess.ask('track', `Which series of ${address} is meant?`, paths),
          ),
        )
      ]
    const series = behaviourOf(entry)
    if (series) return fromNwb(guess, entry, series)
  }
  const found = seriesAt(guess, guess.settle('track', address))
  if (found.length === 0)
    throw new InputError(
      'unknown-track',
      `There is no track or file called "${address}". ${offered.length > 0 ? `Choose from ${listNames(offered, 12)}` : 'Add a file that holds it'} (--track).`,
    )
  const length = found.reduce((most, { vector }) => Math.max(most, vector.length), 0)
  const own = found.filter(({ vector }) => vector.length === length)
  // Of a table of traces, only the columns that the user names are not neurons.
  const named = [
    guess.hints.stimulus,
    guess.hints.secondStimulus,
    ...(guess.hints.where ?? []).map(({ column }) => column),
  ]
  const isBeside = (series: Series) =>
    !own.includes(series) &&
    series.vector.length === length &&
    series.entry.parent === own[0].entry.parent &&
    (!lineage(series.entry).includes(responses) || named.includes(series.name))
  const beside = allSeries(guess).filter(isBeside).slice(0, MOST_VARIABLES)
  const time = chooseTimes(guess, own, beside, frames)
  if (!time) guess.settle('trackTime', null)
  const isValue = (series: Series) =>
    series !== time && !namesFrameTimes(series) && !entriesNamed([series], guess.settled.frameTimes ?? '').length
  const columns = [...own, ...beside].filter(isValue).map(({ vector }) => vector)
  if (columns.length === 0)
    throw new InputError('unknown-track', `${address} holds nothing but times. Choose the tracked variable (--track).`)
  return {
    columns,
    own: own.filter(isValue).map(({ name }) => name),
    timeline: time && { name: time.name, times: numbersOf(time) },
  }
}
