// Which entries of a file are spike times.
import { sum } from '../../../core/numeric/vector.ts'
import type { Guess } from '../../guess.ts'
import { LINES_FORMAT } from '../../lines.ts'
import type { Entry } from '../../tree/entries.ts'
import { isVector, type NumberArray, sizeOf } from '../../tree/node.ts'
import { isTable, tablesOf, type Vector } from '../../tree/table.ts'
import { isStimulusLike } from '../axes.ts'
import { describesSibling, labelsAround } from '../labels.ts'
import { areRagged, looksLikeCounts, looksLikeTimes, numberedTrains, vectorsInList } from '../lists.ts'
import {
  mentionsSpikes,
  namesNeuronId,
  namesResponse,
  namesSite,
  namesSpikeTimes,
  namesTrialFact,
  namesTrialId,
  surelyNamesSpikeTimes,
} from '../names.ts'
import { FIT, type Fit } from '../plan.ts'
import { unitColumnsOf } from './columns.ts'
import { areTimes, axisOfTimes, isFirings, matricesIn, nestedCells } from './shapes.ts'
import { listsBeside } from './swept-cells.ts'
import { spikeTableOf } from './units.ts'

/** Sessions with equally many neurons also make a list with two axes, but no stimulus recurs along either. */
function hasTrialAxis(guess: Guess, entry: Entry, shape: readonly number[]): boolean {
  const recurs = (label: Vector) => ![1, label.length].includes(new Set(label.values()).size)
  const labels = shape.flatMap((length) => labelsAround(guess, entry, length))
  return labels.some((label) => isStimulusLike(label) && !namesTrialFact(label) && recurs(label))
}

/** The list beside a list of times for each unit that gives each spike's trial, as in FieldTrip's struct. */
export function trialListsOf(guess: Guess, entry: Entry, vectors: readonly NumberArray[]): NumberArray[] | undefined {
  const isPaired =
    namesSpikeTimes(entry) && guess.entries.some((other) => other.parent === entry.parent && namesTrialId(other))
  return isPaired && !/stamp/i.test(entry.name) ? listsBeside(guess, entry, vectors).find(namesTrialId)?.ids : undefined
}

function fitOfList(guess: Guess, entry: Entry, vectors: NumberArray[]): Fit {
  const { node } = entry
  if (isVector({ shape: 'shape' in node ? node.shape : [] }) && trialListsOf(guess, entry, vectors)) return FIT.sure
  if (entry.matches) return looksLikeTimes(vectors) ? FIT.good : FIT.ifChosen
  if (!areRagged(vectors) && guess.sources[0].format !== LINES_FORMAT) return FIT.ifChosen
  const best =
    node.kind === 'list' && !isVector(node) && !hasTrialAxis(guess, entry, node.shape) ? FIT.perhaps : FIT.good
  if (surelyNamesSpikeTimes(entry)) return best
  if (describesSibling(guess, entry) || looksLikeCounts(vectors) || /count|rate/i.test(entry.name)) return FIT.ifChosen
  if (namesSpikeTimes(entry) || mentionsSpikes(entry)) return best
  return sum(vectors.map(sizeOf)) > 2 * vectors.length ? FIT.perhaps : FIT.ifChosen
}

/** An array of numbers is spike times only if the user says so, and then it is those whose values rise that are meant. */
function fitOfArray(guess: Guess, entry: Entry, array: NumberArray): Fit {
  const { layout, padding = null } = guess.hints
  if ((layout === 'spikes' || /firings/i.test(entry.name)) && isFirings(array)) return FIT.good
  if (sizeOf(array) < 2 || array.shape.length > 3) return FIT.none
  const isNamed = mentionsSpikes(entry) || namesSpikeTimes(entry)
  if (isVector(array)) {
    const isAlone = entry.parent?.node.kind === 'group' && entry.parent.node.fields.size === 1
    const isMeant =
      layout === 'spikes'
        ? isNamed || isAlone
        : isAlone && guess.sources.length > 1 && areTimes(array.read(0, Math.min(sizeOf(array), 1000)), null)
    return isMeant && !spikeTableOf(entry.parent?.node ?? array)?.columns.some(namesNeuronId)
      ? FIT.perhaps
      : FIT.ifChosen
  }
  if ((layout === 'spikes' || padding !== null) && axisOfTimes(array, padding ?? 0) !== undefined) return FIT.good
  return array.shape.length === 2 && array.shape[1] === 2 && mentionsSpikes(entry) ? FIT.perhaps : FIT.ifChosen
}

export function fitOfSpikes(guess: Guess, entry: Entry): Fit {
  const { node, parent } = entry
  if (node.kind === 'group' && (node.role === 'units' || node.role === 'phy')) return FIT.good
  if (parent?.node.kind === 'group' && parent.node.role === 'units') return FIT.none
  if (node.kind === 'numbers') return fitOfArray(guess, entry, node)
  const vectors = vectorsInList(node)
  if (vectors) return fitOfList(guess, entry, vectors)
  if (matricesIn(node)) return guess.hints.layout === 'spikes' ? FIT.perhaps : FIT.ifChosen
  if (numberedTrains(node)) return mentionsSpikes(entry) ? FIT.good : FIT.perhaps
  const nested = node.kind === 'group' && node.fields.size < 2 ? null : nestedCells(node)
  if (nested && nested.shape.length > 1) {
    const times = nested.cells.map((cell) => cell.times)
    return areRagged(times) && looksLikeTimes(times) ? FIT.perhaps : FIT.ifChosen
  }
  const own = isTable(node) ? tablesOf(node).at(0) : undefined
  const byColumn = own && unitColumnsOf(guess, own)
  if (byColumn)
    return byColumn.isRagged || byColumn.others.length > 0 || guess.hints.layout === 'spikes' ? FIT.good : FIT.ifChosen
  const table = spikeTableOf(node)
  if (!table?.named) return table || nested ? FIT.ifChosen : FIT.none
  const { columns } = table
  const hasNeurons =
    columns.some((column) => namesNeuronId(column) || (namesSite(column) && columns.length <= 4)) ||
    (columns.length === 2 && columns.some((each) => namesSpikeTimes(each) && mentionsSpikes(each)))
  return hasNeurons && columns.some(namesSpikeTimes) && !columns.some(namesResponse) ? FIT.good : FIT.ifChosen
}
