// The matrix of frames × neurons behind each way of saving traces, and what the file says about its neurons.
import { type Control, InputError } from '../../../core/errors.ts'
import { range } from '../../../core/numeric/vector.ts'
import type { Column } from '../../../core/recording/recording.ts'
import { columnsSetAside, strangeNeurons } from '../../doubts/columns.ts'
import type { Guess } from '../../guess.ts'
import { describeNode } from '../../tree/contents.ts'
import { entriesNamed, type Entry } from '../../tree/entries.ts'
import { type Group, isVector, type NumberArray, sizeOf, stage } from '../../tree/node.ts'
import { matrixVectors, numberVector, type Table, tablesOf, type Vector } from '../../tree/table.ts'
import { eachTile, type Tile, transposed } from '../../tree/tiles.ts'
import { findLabels } from '../column-roles.ts'
import { labelsAround, withUniqueNames } from '../labels.ts'
import { vectorsInList } from '../lists.ts'
import { namesFrames, namesFrameTimes, namesNeuronFact } from '../names.ts'
import { cellVerdicts, nameNeurons } from '../neurons.ts'
import { columnsAtRows, holdsRegions, tableReferredTo, type TimeSeries, timeSeriesOf } from '../nwb-series.ts'
import { toColumn } from '../plan.ts'
import { looksLikeClock, type Series, seriesAt } from '../series.ts'

/** A matrix, or for each neuron a matrix of one column, with what to multiply it by before it is added in. */
interface Term {
  matrix: NumberArray
  neuron: number
  weight: number
}

export interface TraceSource {
  frames: number
  neuronNames: string[]
  neuronColumns: Column[]
  /** Each value is the sum of the terms, plus `offset`. */
  terms: Term[]
  offset: number
  series?: TimeSeries
  /** The first column of the matrix, where that holds the frames' times and is no neuron. */
  clock?: Series
}

/** Visits every term of every value, in tiles of frames × neurons. */
export function eachTerm({ terms }: TraceSource, control: Control, visit: (tile: Tile, weight: number) => void): void {
  terms.forEach(({ matrix, neuron, weight }, k) => {
    eachTile(matrix, stage(control, k / terms.length, (k + 1) / terms.length), (tile) =>
      visit({ ...tile, start: [tile.start[0], tile.start[1] + neuron] }, weight),
    )
  })
}

/** A matrix of up to this many values is looked at for a column of times, which no trace of so many frames resembles. */
const MOST_SEARCHED = 2e7
const FEWEST_RISING = 50

/** Whether a column rises as times do, and the last of the others does not. */
const risesAlone = (vector: Vector, others: readonly Vector[]) =>
  looksLikeClock({ vector }) && others.slice(-1).some((last) => !looksLikeClock({ vector: last }))

const asColumn = (vector: NumberArray): NumberArray => ({
  ...vector,
  shape: [sizeOf(vector), 1],
  order: 'row',
  chunks: undefined,
})

const siblingOf = ({ parent }: Entry, name: string) =>
  parent?.node.kind === 'group' ? parent.node.fields.get(name) : undefined

/** `F`, `spks` and the like, in a suite2p folder or its Fall.mat. */
export const isOfSuite2p = (entry: Entry) =>
  /^(F|Fneu|spks|F_chan2|Fneu_chan2)$/.test(entry.name) &&
  ((entry.parent?.node.kind === 'group' && entry.parent.node.role === 'suite2p') ||
    ['Fneu', 'spks', 'iscell'].every((name) => siblingOf(entry, name)))

export const isOfCaiman = (entry: Entry) =>
  entry.parent?.name === 'estimates' && /^(C|S|F_dff|YrA)$/.test(entry.name) && siblingOf(entry, 'C') !== undefined

/** The RoiResponseSeries that an entry is, or whose data it is. */
export function regionSeriesOf(entry: Entry): TimeSeries | null {
  const owner = entry.name === 'data' && entry.parent ? entry.parent : entry
  return holdsRegions(owner.node) || (owner.node.kind === 'group' && owner.node.attributes?.has('neurodata_type'))
    ? timeSeriesOf(owner)
    : null
}

/** The lengths of what the user says has a value for each frame. */
const frameCounts = (guess: Guess) =>
  [guess.hints.frameTimes, guess.hints.stimulusStream].flatMap((address) =>
    address ? seriesAt(guess, address).map(({ vector }) => vector.length) : [],
  )

/** Settles whether frames run down the rows: as the user or the format says, else by the frames' times, else if they are more. */
function runsDown(guess: Guess, [rows, columns]: number[], known?: boolean): boolean {
  const { axes } = guess.hints
  guess.options.axes = [String(rows), String(columns)]
  if (axes && axes.toSorted().join() !== 'neuron,time')
    throw new InputError(
      'wrong-axes',
      `Traces have two axes, so they cannot be ${axes.join(' × ')}. Give time,neuron or neuron,time (--axes).`,
    )
  const [down, across] = [rows, columns].map((length) => frameCounts(guess).includes(length))
  const isDown = axes ? axes[0] === 'time' : (known ?? (down === across ? rows >= columns : down))
  guess.settle('axes', isDown ? ['time', 'neuron'] : ['neuron', 'time'])
  return isDown
}

function fromNwb(guess: Guess, root: Group, series: TimeSeries): TraceSource {
  const { data, group, conversion, offset } = series
  const rois = group.fields.get('rois')
  const listed = rois?.kind === 'numbers' ? sizeOf(rois) : NaN
  // Some writers put the regions first, against the schema.
  const isDown = isVector(data) || runsDown(guess, data.shape, !(data.shape[0] === listed && data.shape[1] !== listed))
  const matrix = isVector(data) ? asColumn(data) : isDown ? data : transposed(data)
  const [frames, neurons] = matrix.shape
  const table = tableReferredTo(root, rois)?.table
  const rows = rois?.kind === 'numbers' && listed === neurons ? toColumn(numberVector('rois', rois)) : null
  const facts = table && rows ? columnsAtRows(table, rows) : []
  const verdict = table?.fields.get('iscell')
  const verdicts =
    verdict && table && rows
      ? cellVerdicts('iscell', verdict)
          .map(toColumn)
          .map(({ name, values }) => ({ name, values: rows.values.map((row) => values[Number(row)] ?? null) }))
      : []
  return {
    ...{ frames, offset, series },
    terms: [{ matrix, neuron: 0, weight: conversion }],
    neuronNames: nameNeurons(
      guess,
      facts.filter(({ name }) => name === 'id').map(({ name, values }) => ({ name, values: () => values })),
      neurons,
    ),
    neuronColumns: withUniqueNames([...verdicts, ...facts.filter(({ name }) => name !== 'id')]),
  }
}

/** CaImAn lists the components that passed its tests, from 0. */
function acceptedByCaiman(entry: Entry, neurons: number): Column[] {
  const [good, bad] = ['idx_components', 'idx_components_bad'].map((name) => {
    const list = siblingOf(entry, name)
    return list?.kind === 'numbers' ? [...list.read(0, sizeOf(list))] : []
  })
  const accepted = new Set(good)
  // Once the rejected ones have been removed, the lists no longer number the rows.
  if (good.length + bad.length !== neurons || good.some((place) => place >= neurons)) return []
  return [{ name: 'accepted', values: range(neurons).map((neuron) => Number(accepted.has(neuron))) }]
}

function neuropilOf(guess: Guess, entry: Entry, { shape }: NumberArray): { node: NumberArray; factor: number } | null {
  const node = /^F(_chan2)?$/.test(entry.name) ? siblingOf(entry, entry.name.replace('F', 'Fneu')) : undefined
  const fits = node?.kind === 'numbers' && String(node.shape) === String(shape)
  const factor = fits ? guess.settle('neuropil', guess.hints.neuropil ?? null) : null
  return factor && fits ? { node, factor } : null
}

function fromMatrix(guess: Guess, entry: Entry, array: NumberArray): TraceSource {
  const isDown =
    isVector(array) || runsDown(guess, array.shape, isOfSuite2p(entry) || isOfCaiman(entry) ? false : undefined)
  const turn = (each: NumberArray) => (isVector(each) ? asColumn(each) : isDown ? each : transposed(each))
  const [frames, neurons] = turn(array).shape
  const isSearched = neurons > 1 && sizeOf(array) <= MOST_SEARCHED && !isOfSuite2p(entry) && !isOfCaiman(entry)
  const [first, ...rest] = isSearched ? matrixVectors(turn(array), 0, (k) => `${entry.name}(${k + 1})`) : []
  if (isSearched && frames > FEWEST_RISING && risesAlone(first, rest)) {
    const clock = { path: `${entry.path}(1)`, name: first.name, entry, vector: first }
    return {
      ...fromVectors(
        rest.map((vector) => vector.numbers()),
        nameNeurons(guess, [], neurons - 1),
        [],
      ),
      clock,
    }
  }
  const neuropil = neuropilOf(guess, entry, array)
  const isOwn = (other: Entry) => other.file === 0 && !/^idx_/.test(other.name)
  const own = neurons > 1 ? labelsAround(guess, entry, neurons, isOwn) : []
  const facts = [
    ...own,
    ...(neurons > 1 ? labelsAround(guess, entry, neurons, (other) => other.file > 0).filter(namesNeuronFact) : []),
  ]
  return {
    ...{ frames, offset: 0 },
    terms: [
      { matrix: turn(array), neuron: 0, weight: 1 },
      ...(neuropil ? [{ matrix: turn(neuropil.node), neuron: 0, weight: -neuropil.factor }] : []),
    ],
    neuronNames: nameNeurons(guess, facts, neurons),
    neuronColumns: withUniqueNames([
      ...(isOfCaiman(entry) ? acceptedByCaiman(entry, neurons) : []),
      ...facts.map(toColumn),
    ]),
  }
}

function fromVectors(vectors: readonly NumberArray[], neuronNames: string[], neuronColumns: Column[]): TraceSource {
  const frames = sizeOf(vectors[0])
  const odd = vectors.findIndex((vector) => sizeOf(vector) !== frames)
  if (odd >= 0)
    throw new InputError(
      'traces-differ',
      `Neuron ${neuronNames[0]} has ${frames} frames, but ${neuronNames[odd]} has ${sizeOf(vectors[odd])}. Give every neuron the same frames, with NaN where it has none.`,
    )
  return {
    frames,
    neuronNames,
    neuronColumns,
    offset: 0,
    terms: vectors.map((vector, neuron) => ({ matrix: asColumn(vector), neuron, weight: 1 })),
  }
}

export const longestTable = (entry: Entry): Table | undefined =>
  entry.node.kind === 'numbers'
    ? undefined
    : tablesOf(entry.node)
        .toSorted((a, b) => b.rows - a.rows)
        .at(0)

function fromTable(guess: Guess, entry: Entry, upright: Table): TraceSource {
  const { hints } = guess
  const isLying = upright.columns[0].isText && upright.columns.length > upright.rows
  const known = entry.node.kind !== 'sheet' || (upright.named && !isLying) ? true : undefined
  const table = runsDown(guess, [upright.rows, upright.columns.length], known)
    ? upright
    : tablesOf(entry.node, { transposed: true })[0]
  const used = [hints.frameTimes, hints.stimulusStream, hints.track, hints.trackTime, hints.secondStimulus].flatMap(
    (address) =>
      address
        ? entriesNamed(
            table.columns.map((vector) => ({ ...vector, path: vector.name, vector })),
            address,
          )
        : [],
  )
  const isClock = (vector: Vector, j: number) =>
    namesFrameTimes(vector) || namesFrames(vector) || (j < 2 && risesAlone(vector, table.columns.slice(j + 1)))
  const { labels, doubtful } = findLabels(guess, table, [
    ...used.map(({ vector }) => vector),
    ...table.columns.filter(isClock),
  ])
  const neurons = table.columns.filter((column) => !labels.includes(column))
  guess.options.labelColumns = table.columns.map(({ name }) => name)
  guess.settle(
    'labelColumns',
    labels.map(({ name }) => name),
  )
  guess.settle('neuronColumns', hints.neuronColumns ?? [])
  if (neurons.length === 0)
    throw new InputError('no-neurons', 'No column holds a trace. If some do, name them (--neuron-columns).')
  guess.doubt(columnsSetAside, { doubtful })
  guess.doubt(strangeNeurons, { neurons, chosen: hints.neuronColumns ?? [] })
  const { status } = table
  return fromVectors(
    neurons.map((neuron) => neuron.numbers()),
    neurons.map(({ name }) => name),
    status
      ? [{ name: 'status', values: table.columns.flatMap((column, j) => (labels.includes(column) ? [] : [status[j]])) }]
      : [],
  )
}

export function traceSourceOf(guess: Guess, entry: Entry): TraceSource {
  const { node, path, matches } = entry
  const series = regionSeriesOf(entry)
  if (series) return fromNwb(guess, guess.sources[0].root, series)
  if (node.kind === 'numbers') return fromMatrix(guess, entry, node)
  const vectors = vectorsInList(node)
  if (vectors) {
    const facts = matches
      ? []
      : labelsAround(guess, entry, vectors.length).filter((each) => entry.gathered || namesNeuronFact(each))
    return fromVectors(
      vectors,
      matches ?? nameNeurons(guess, facts, vectors.length),
      withUniqueNames(facts.map(toColumn)),
    )
  }
  const table = longestTable(entry)
  if (table) return fromTable(guess, entry, table)
  throw new InputError('wrong-layout', `${path} (${describeNode(node)}) is not a matrix or a table of traces.`)
}
