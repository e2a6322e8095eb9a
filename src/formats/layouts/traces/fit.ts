// Which entries of a file are traces.
import type { Guess } from '../../guess.ts'
import { entriesNamed, type Entry, lineage } from '../../tree/entries.ts'
import { isVector, sizeOf } from '../../tree/node.ts'
import { isTable } from '../../tree/table.ts'
import { isStimulusLike } from '../axes.ts'
import { eventRows } from '../events.ts'
import { labelsAround } from '../labels.ts'
import { areRagged, vectorsInList } from '../lists.ts'
import { mentionsTraces, namesFrameTimes, namesNeuronId, namesStimulus } from '../names.ts'
import { holdsRegions } from '../nwb-series.ts'
import { FIT, type Fit } from '../plan.ts'
import { allSeries, looksLikeClock, type Series, seriesIn } from '../series.ts'
import { wantsTrack } from '../track.ts'
import { isOfCaiman, isOfSuite2p, regionSeriesOf } from './programs.ts'
import { longestTable } from './source.ts'
import { findStreams } from './stream.ts'

/** Fewer frames than this are not taken for traces unasked. */
const FEWEST_FRAMES = 100

/** Whether the user has said something that only traces, or traces and spike times, have a use for. */
const isHinted = (guess: Guess) =>
  guess.hints.layout === 'traces' || wantsTrack(guess) || Boolean(guess.hints.frameTimes ?? guess.hints.stimulusStream)

const isAlone = ({ parent }: Entry) => parent?.node.kind !== 'group' || parent.node.fields.size === 1

function shapeOf(entry: Entry): number[] | null {
  const { node } = entry
  const series = regionSeriesOf(entry)
  if (series) return series.data.shape
  if (node.kind === 'numbers')
    return sizeOf(node) > 1 && (node.shape.length === 2 || isVector(node)) ? node.shape : null
  const vectors = node.kind === 'list' && isVector(node) ? vectorsInList(node) : null
  if (vectors)
    return sizeOf(vectors[0]) > 1 && (entry.matches || !areRagged(vectors))
      ? [sizeOf(vectors[0]), vectors.length]
      : null
  const table = isTable(node) ? longestTable(entry) : undefined
  return table ? [table.rows, table.columns.length] : null
}

/** Whether a program that writes traces wrote this, as what it means to be used. */
function isKnown(entry: Entry): boolean {
  if (isOfSuite2p(entry)) return ['F', 'spks'].includes(entry.name)
  if (isOfCaiman(entry)) return entry.name !== 'YrA'
  return holdsRegions(entry.node) || (entry.node.kind === 'sheet' && longestTable(entry)?.status !== undefined)
}

/** A long matrix with no label for its rows, but with far fewer events, or with a stream or a track on the same rows. */
function looksLikeTraces(guess: Guess, entry: Entry, shape: number[]): 'events' | 'track' | null {
  const frames = Math.max(...shape)
  const table = longestTable(entry)
  if (namesStimulus(entry) && !mentionsTraces(entry)) return null
  if (isVector({ shape }) && (!isAlone(entry) || seriesIn(entry).some(looksLikeClock))) return null
  if (frames < FEWEST_FRAMES || table?.columns.some((each) => namesStimulus(each) || namesNeuronId(each))) return null
  if (
    shape.some(
      (length) =>
        length > 1 && labelsAround(guess, entry, length).some((each) => isStimulusLike(each) && !namesFrameTimes(each)),
    )
  )
    return null
  if (eventRows(guess, entry, frames).some((rows) => rows < frames / 4) || findStreams(guess, entry, frames).length > 0)
    return 'events'
  const isTrack = (series: Series) =>
    series.entry !== entry && series.vector.length === frames && series.path.endsWith('(1)') && looksLikeClock(series)
  return guess.hints.stimulus === undefined && !isVector({ shape }) && allSeries(guess).some(isTrack) ? 'track' : null
}

export function fitOfTraces(guess: Guess, entry: Entry): Fit {
  const { hints, entries } = guess
  const shape = shapeOf(entry)
  if (!shape) return FIT.none
  const hasSpikes = () =>
    hints.layout !== 'traces' &&
    !hints.frameTimes &&
    entries.some(({ node }) => node.kind === 'group' && node.role === 'units')
  if (isKnown(entry)) return hasSpikes() ? FIT.perhaps : FIT.sure
  if (entry.name === 'data' && entry.parent && holdsRegions(entry.parent.node)) return FIT.good
  if (lineage(entry).some(({ isElement }) => isElement) && hints.counts === undefined) return FIT.ifChosen
  if (!isHinted(guess)) return looksLikeTraces(guess, entry, shape) ? FIT.good : FIT.ifChosen
  const addresses = [hints.frameTimes, hints.stimulusStream, hints.track, hints.trackTime]
  const isOtherwiseUsed =
    entry.node.kind !== 'sheet' &&
    addresses.some((address) => address && entriesNamed([entry], address.replace(/\(\d+\)$/, '')).length > 0)
  const isTrack = wantsTrack(guess) && entry.node.kind === 'numbers' && seriesIn(entry).slice(0, 1).some(looksLikeClock)
  if (isOtherwiseUsed || (isTrack && !isAlone(entry)) || namesStimulus(entry) || namesFrameTimes(entry))
    return FIT.ifChosen
  return hints.counts !== undefined ||
    isAlone(entry) ||
    mentionsTraces(entry) ||
    (!isVector({ shape }) && Math.max(...shape) >= FEWEST_FRAMES)
    ? FIT.good
    : FIT.perhaps
}

/** Asks before taking for traces what only its shape suggests. With a track, the question of the bin does that. */
export function confirmTraces(guess: Guess, entry: Entry): void {
  const shape = shapeOf(entry)
  if (
    !shape ||
    isHinted(guess) ||
    isKnown(entry) ||
    regionSeriesOf(entry) ||
    looksLikeTraces(guess, entry, shape) !== 'events'
  )
    return
  const question = `${entry.path} is ${shape.join(' × ')}, and nothing beside it labels that many trials. Does it have a value for each frame and neuron?`
  guess.ask('layout', question, ['traces', 'spikes'] as const, (each) =>
    each === 'traces' ? 'traces, it does' : 'spikes, it holds spike times',
  )
}
