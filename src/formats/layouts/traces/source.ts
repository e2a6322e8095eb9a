// The matrix of frames × neurons behind each way of saving traces, and what the file says about its neurons.
import { InputError } from '../../../core/errors.ts'
import { columnsSetAside, strangeNeurons } from '../../doubts/columns.ts'
import type { Guess } from '../../guess.ts'
import { describeNode } from '../../tree/contents.ts'
import { entriesNamed, type Entry } from '../../tree/entries.ts'
import { type Group, isVector, type NumberArray, sizeOf } from '../../tree/node.ts'
import { matrixVectors, numberVector, type Table, tablesOf, type Vector } from '../../tree/table.ts'
import { transposed } from '../../tree/tiles.ts'
import { findLabels } from '../column-roles.ts'
import { labelsAround, withUniqueNames } from '../labels.ts'
import { vectorsInList } from '../lists.ts'
import { namesFrames, namesFrameTimes, namesNeuronFact } from '../names.ts'
import { cellVerdicts, nameNeurons } from '../neurons.ts'
import { columnsAtRows, tableReferredTo, type TimeSeries } from '../nwb-series.ts'
import { toColumn } from '../plan.ts'
import { looksLikeClock, seriesAt } from '../series.ts'
import { acceptedByCaiman, isOfCaiman, isOfSuite2p, neuropilOf, regionSeriesOf } from './programs.ts'
import { asColumn, fromVectors, type TraceSource } from './terms.ts'

/** A matrix of up to this many values is looked at for a column of times, which no trace of so many frames resembles. */
const MOST_SEARCHED = 2e7
const FEWEST_RISING = 50

/** Whether a column rises as times do, and the last of the others does not. */
const risesAlone = (vector: Vector, others: readonly Vector[]) =>
  looksLikeClock({ vector }) && others.slice(-1).some((last) => !looksLikeClock({ vector: last }))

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
