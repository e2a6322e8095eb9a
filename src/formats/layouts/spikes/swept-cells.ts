// Lists and padded arrays that hold the spike times of each neuron on each trial or sweep.
import { InputError } from '../../../core/errors.ts'
import { quantile, range, sum } from '../../../core/numeric/vector.ts'
import { findNamed, takeValues } from '../../../core/recording/columns.ts'
import { ELEMENT_COLUMN, REPEAT_COLUMN } from '../../../core/recording/dataset.ts'
import type { Column } from '../../../core/recording/recording.ts'
import type { Guess } from '../../guess.ts'
import { checkLimit } from '../../limits.ts'
import type { Axis } from '../../recipe.ts'
import type { Entry } from '../../tree/entries.ts'
import { type NumberArray, sizeOf } from '../../tree/node.ts'
import { matrixVectors, type Vector } from '../../tree/table.ts'
import { chooseAxes } from '../axes.ts'
import { eventColumns, eventTablesOf, hasOtherTrials } from '../events.ts'
import { keysOf } from '../keys.ts'
import { labelsAround, withUniqueNames } from '../labels.ts'
import { vectorsInList } from '../lists.ts'
import { namesNeuronFact, namesNeuronId, namesOnset, namesTrialId, surelyNamesStimulus } from '../names.ts'
import { nameNeurons } from '../neurons.ts'
import { timesIn } from '../onsets.ts'
import { orNumbered, toColumn } from '../plan.ts'
import type { Cells } from './shapes.ts'
import type { SweptSpikes } from './swept.ts'

/** The values of all the vectors, and for each the place of its vector. */
function joinCells(vectors: readonly NumberArray[]): { values: Float64Array; cells: Int32Array } {
  const size = sum(vectors.map(sizeOf))
  checkLimit('alignedSpikes', size)
  const joined = { values: new Float64Array(size), cells: new Int32Array(size) }
  let at = 0
  vectors.forEach((vector, cell) => {
    joined.values.set(vector.read(0, sizeOf(vector)), at)
    joined.cells.fill(cell, at, (at += sizeOf(vector)))
  })
  return joined
}

const trialColumnsOf = (guess: Guess, entry: Entry, trials: number) =>
  orNumbered(guess, withUniqueNames(labelsAround(guess, entry, trials).map(toColumn)), trials)

/** Whether a list has an element for each stimulus shown. If each spans the session, there are only as many neurons. */
export function listsTrials(guess: Guess, entry: Entry, vectors: readonly NumberArray[]): boolean {
  const labels = entry.matches ? [] : labelsAround(guess, entry, vectors.length)
  const hasStimulus = labels.some(surelyNamesStimulus) || findNamed(labels, guess.hints.stimulus ?? '')
  if (!hasStimulus || hasOtherTrials(guess, entry, vectors.length)) return false
  const onsets = labels.filter(namesOnset).flatMap((label) => timesIn(toColumn(label)))
  const spans = vectors
    .filter((vector) => sizeOf(vector) > 1)
    .map((vector) => Math.abs(vector.read(sizeOf(vector) - 1, sizeOf(vector))[0] - vector.read(0, 1)[0]))
  const session = quantile(onsets, 1) - quantile(onsets, 0)
  const isOwnTable = guess.entries.some((each) => each.gathered && each.parent === entry.parent && namesOnset(each))
  return isOwnTable || !(quantile(spans.filter(Number.isFinite), 0.5) > session / 4)
}

/** The sweeps that the rows of each table of onsets name. */
const sweepsOfEvents = (guess: Guess, entry: Entry) =>
  eventTablesOf(guess, entry).flatMap(({ columns }) =>
    columns.some(namesOnset) ? (columns.find(namesTrialId) ?? []) : [],
  )

/** Whether a table of events has several in one sweep. */
export const eventsRepeatSweeps = (guess: Guess, entry: Entry) =>
  sweepsOfEvents(guess, entry).some((ids) => new Set(ids.values()).size < ids.length)

/** Whether a table of events names the sweep of each, rather than listing the sweeps once each in their order. */
function eventsNameSweeps(guess: Guess, entry: Entry, sweeps: number): boolean {
  const isPadded = (guess.hints.padding ?? null) !== null
  const isWithin = (ids: Vector) => ids.values().every((id) => Number(id) >= 1 && Number(id) <= sweeps)
  return sweepsOfEvents(guess, entry).some((ids) => ids.length !== sweeps || (isPadded && isWithin(ids)))
}

function trialsInSweeps(guess: Guess, entry: Entry, sweeps: number): Pick<SweptSpikes, 'trialColumns' | 'ofTrial'> {
  const trialColumns = eventColumns(guess, entry)
  const { name, values } = guess.column(
    'trialId',
    trialColumns,
    trialColumns.filter(namesTrialId),
    'Which column names each onset’s sweep?',
  )
  const stray = values.find((value) => !Number.isInteger(value) || Number(value) < 1 || Number(value) > sweeps)
  if (stray !== undefined)
    throw new InputError(
      'trials-differ',
      `${name} is ${stray ?? 'missing'} for some onset, but ${entry.path} has sweeps 1 to ${sweeps}. Number them from 1.`,
    )
  return { trialColumns, ofTrial: Int32Array.from(values, (value) => Number(value) - 1) }
}

/** Trials are numbered condition by condition, and each condition has as many as its longest list. */
function conditionTrials(guess: Guess, entry: Entry, { shape, names, cells }: Cells, axes: readonly Axis[]) {
  const [c, t] = [axes.indexOf('condition'), axes.indexOf('trial')]
  const repeats = range(shape[c]).map(() => 0)
  for (const { place } of cells) repeats[place[c]] = Math.max(repeats[place[c]], place[t] + 1)
  const conditions = repeats.flatMap((length, condition) => range(length).map(() => condition))
  const own = names.at(c)
  const labels: Column[] = [
    ...(own ? [{ name: 'condition', values: own }] : []),
    ...labelsAround(guess, entry, shape[c]).map(toColumn),
  ]
  const trialColumns = withUniqueNames([
    ...takeValues(labels, conditions),
    { name: ELEMENT_COLUMN, values: conditions.map((condition) => condition + 1) },
    { name: REPEAT_COLUMN, values: repeats.flatMap((length) => range(length).map((i) => i + 1)) },
  ])
  const firsts = repeats.map((_, condition) => sum(repeats.slice(0, condition)))
  return { trialColumns, sweepCount: conditions.length, sweepOf: (place: number[]) => firsts[place[c]] + place[t] }
}

/** Cells with an axis of trials. `known` are their axes, where the way in which they are kept settles those. */
export function fromCells(guess: Guess, entry: Entry, found: Cells, known?: Axis[]): SweptSpikes {
  const { shape, names, cells } = found
  const stack = { blocks: [], shape, outer: shape.length, ragged: shape.map(() => false), inner: [] }
  const axes = known ?? chooseAxes(guess, entry, stack, { without: 'time' })
  const [n, t] = [axes.indexOf('neuron'), axes.indexOf('trial')]
  const neurons = n < 0 ? 1 : shape[n]
  const plain = () => ({
    ...(eventsNameSweeps(guess, entry, shape[t])
      ? trialsInSweeps(guess, entry, shape[t])
      : { trialColumns: trialColumnsOf(guess, entry, shape[t]) }),
    sweepCount: shape[t],
    sweepOf: (place: number[]) => place[t],
  })
  const { sweepOf, ...trials } = axes.includes('condition') ? conditionTrials(guess, entry, found, axes) : plain()
  const joined = joinCells(cells.map(({ times }) => times))
  const [cellSweeps, cellNeurons] = [
    cells.map(({ place }) => sweepOf(place)),
    cells.map(({ place }) => (n < 0 ? 0 : place[n])),
  ]
  const filled = new Set(cells.map((_, k) => cellNeurons[k] * trials.sweepCount + cellSweeps[k]))
  const isDistinct = shape.filter((length) => length === neurons).length === 1
  const facts =
    neurons > 1 ? labelsAround(guess, entry, neurons).filter((label) => isDistinct || namesNeuronFact(label)) : []
  const listed = new Set(cellNeurons)
  return {
    ...trials,
    name: entry.name,
    times: joined.values,
    sweeps: joined.cells.map((cell) => cellSweeps[cell]),
    neurons: joined.cells.map((cell) => cellNeurons[cell]),
    // A list that is shorter than the others lacks those trials. One that is wholly empty is of a neuron that never fired.
    isAbsent:
      filled.size < listed.size * trials.sweepCount
        ? (neuron, sweep) => listed.has(neuron) && !filled.has(neuron * trials.sweepCount + sweep)
        : undefined,
    neuronNames:
      (n === 0 ? entry.matches : undefined) ?? (n < 0 ? undefined : names.at(n)) ?? nameNeurons(guess, facts, neurons),
    neuronColumns: withUniqueNames(facts.map(toColumn)),
  }
}

/** The lists beside an entry that have a number for each of its spikes. */
export function listsBeside({ entries }: Guess, entry: Entry, vectors: readonly NumberArray[]) {
  return entries.flatMap(({ name, node, parent }) => {
    const ids = parent === entry.parent && node !== entry.node ? vectorsInList(node) : null
    const matches = ids?.length === vectors.length && ids.every((each, i) => sizeOf(each) === sizeOf(vectors[i]))
    return matches ? [{ name, ids }] : []
  })
}

/** A vector of times for each trial. They are one neuron's, unless a list beside them has an id for each spike. */
export function fromTrials(guess: Guess, entry: Entry, vectors: NumberArray[]): SweptSpikes {
  const beside = listsBeside(guess, entry, vectors)
  const { values, cells } = joinCells(vectors)
  const chosen =
    beside.length > 0 && guess.column('neuronId', beside, beside.filter(namesNeuronId), 'Which names the neuron?')
  const neurons = chosen ? keysOf(chosen.name, [...joinCells(chosen.ids).values]) : null
  return {
    ...{ name: entry.name, times: values, sweeps: cells, sweepCount: vectors.length },
    ...(eventsNameSweeps(guess, entry, vectors.length)
      ? trialsInSweeps(guess, entry, vectors.length)
      : { trialColumns: trialColumnsOf(guess, entry, vectors.length) }),
    neurons: neurons?.index ?? new Int32Array(cells.length),
    neuronNames: neurons?.ids.map(String) ?? nameNeurons(guess, [], 1),
    neuronColumns: [],
  }
}

/** FieldTrip's struct: for each unit a vector of times, and beside it one of their trials, counted from 1. */
export function fromTrialLists(
  guess: Guess,
  entry: Entry,
  vectors: NumberArray[],
  trialLists: NumberArray[],
): SweptSpikes {
  const fields = entry.parent?.node.kind === 'group' ? entry.parent.node.fields : undefined
  const columnsOf = (name: string): Vector[] => {
    const node = fields?.get(name)
    return node?.kind === 'numbers' && node.shape.length === 2 && node.shape[1] > 1
      ? matrixVectors(node, 0, (k) => `${name}(${k + 1})`)
      : []
  }
  const { values, cells } = joinCells(vectors)
  const ids = joinCells(trialLists).values
  const limits = columnsOf('trialtime')
  const sweepCount = limits.at(0)?.length ?? ids.reduce((a, b) => Math.max(a, b), 0)
  const stray = ids.find((id) => !Number.isInteger(id) || id < 1 || id > sweepCount)
  if (stray !== undefined)
    throw new InputError(
      'trials-differ',
      `Some spike of ${entry.path} is in trial ${stray}, but the trials run from 1 to ${sweepCount}. Number them from 1.`,
    )
  checkLimit('trials', sweepCount)
  const info = columnsOf('trialinfo')
  const isOfTrials = (label: Vector) =>
    !findNamed(info, label.name) && (sweepCount !== vectors.length || label.name !== 'label')
  const facts = labelsAround(guess, entry, vectors.length).filter(
    (label) => label.name === 'label' || namesNeuronFact(label),
  )
  return {
    ...{ name: entry.name, times: values, neurons: cells, sweepCount },
    sweeps: Int32Array.from(ids, (id) => id - 1),
    spans:
      limits.length === 2
        ? Float64Array.from(range(2 * sweepCount), (k) => Number(limits[k % 2].values()[k >> 1] ?? NaN))
        : undefined,
    trialColumns: orNumbered(
      guess,
      withUniqueNames([...info, ...labelsAround(guess, entry, sweepCount).filter(isOfTrials)].map(toColumn)),
      sweepCount,
    ),
    neuronNames: nameNeurons(
      guess,
      facts.map((label) => (label.name === 'label' ? { name: 'id', values: () => label.values() } : label)),
      vectors.length,
    ),
    neuronColumns: withUniqueNames(facts.filter(({ name }) => name !== 'label').map(toColumn)),
  }
}
