// Finds the spikes in an entry: on one clock, or timed within sweeps.
import { type Control, InputError } from '../../../core/errors.ts'
import { range } from '../../../core/numeric/vector.ts'
import { columnsSetAside } from '../../doubts/columns.ts'
import type { Guess } from '../../guess.ts'
import type { Axis } from '../../recipe.ts'
import type { Entry } from '../../tree/entries.ts'
import { isVector, type NumberArray, sizeOf } from '../../tree/node.ts'
import { isTable, tablesOf } from '../../tree/table.ts'
import { chooseAxes } from '../axes.ts'
import { numberedTrains, vectorsInList } from '../lists.ts'
import { namesCounter, namesTime, unitIn } from '../names.ts'
import { unitColumnsOf } from './columns.ts'
import { trialListsOf } from './fit.ts'
import {
  axisOfTimes,
  type Cells,
  cellsAlong,
  cellsOfMatrices,
  isFirings,
  matricesIn,
  nestedCells,
  withoutPadding,
} from './shapes.ts'
import type { SweptSpikes } from './swept.ts'
import { eventsRepeatSweeps, fromCells, fromTrialLists, fromTrials, listsTrials } from './swept-cells.ts'
import { sweptTable } from './swept-tables.ts'
import { trainsFromList } from './trains.ts'
import { firingUnits, listUnits, nwbUnits, phyUnits, spikeTableOf, tableUnits, type Units } from './units.ts'

type Found = Units | SweptSpikes

const paddingOf = (guess: Guess) => guess.settle('padding', guess.hints.padding ?? null)

/** The same, but it asks about lists that end in zeros, which would otherwise be spikes at time zero. */
function paddingIn(guess: Guess, units: readonly { times: NumberArray }[]): number | null {
  const endsInZero = ({ times }: (typeof units)[number]) =>
    sizeOf(times) > 1 && times.read(sizeOf(times) - 1, sizeOf(times))[0] === 0
  if (guess.hints.padding !== undefined || !units.some(endsInZero)) return paddingOf(guess)
  return guess.settle('padding', guess.ask('padding', 'Some units’ spike times end in zeros. Are those padding?', [0]))
}

function unpadded(guess: Guess, found: Cells): Cells {
  const padding = paddingOf(guess)
  return { ...found, cells: found.cells.map(({ place, times }) => ({ place, times: withoutPadding(times, padding) })) }
}

/** A vector for each neuron, or for each trial of one. */
function fromList(
  guess: Guess,
  entry: Entry,
  vectors: NumberArray[],
  axis = guess.hints.axes?.find((each) => each !== 'time'),
): Found {
  const trialLists = trialListsOf(guess, entry, vectors)
  if (trialLists) return fromTrialLists(guess, entry, vectors, trialLists)
  const isByTrial = axis ? axis === 'trial' : listsTrials(guess, entry, vectors)
  return isByTrial ? fromTrials(guess, entry, vectors) : listUnits(guess, entry, vectors)
}

/** An array with the times along one axis, filled up to one length. `null` if it is rather a table with a row a spike. */
function fromPadded(guess: Guess, entry: Entry, array: NumberArray): Found | null {
  const { axes, padding = null, spikeTime } = guess.hints
  const given = axes?.length === array.shape.length && axes.includes('time') ? axes.indexOf('time') : undefined
  const along = given ?? (spikeTime ? undefined : axisOfTimes(array, padding))
  if (along === undefined && array.shape.length === 2 && (spikeTime || axisOfTimes(array, 0) === undefined)) return null
  if (along === undefined) {
    throw new InputError(
      'wrong-axes',
      `The values of ${entry.path} do not rise along any axis, as spike times would. Give the value that pads them (--padding 0), or name the axes, with time for that of the spikes (--axes).`,
    )
  }
  const found = unpadded(guess, cellsAlong(array, along))
  const others = axes?.filter((axis) => axis !== 'time')
  const settle = (chosen: Axis[]) => {
    guess.options.axes = array.shape.map(String)
    guess.settle('axes', chosen.toSpliced(along, 0, 'time'))
    return chosen
  }
  const { shape, cells } = found
  if (shape.length > 1) {
    const stack = { blocks: [], shape, outer: shape.length, ragged: shape.map(() => false), inner: [] }
    return fromCells(guess, entry, found, settle(chooseAxes(guess, entry, stack, { given: others, without: 'time' })))
  }
  const vectors = cells.map(({ times }) => times)
  const isByTrial = (padding !== null && eventsRepeatSweeps(guess, entry)) || listsTrials(guess, entry, vectors)
  return fromList(
    guess,
    entry,
    vectors,
    settle(others ?? [isByTrial ? 'trial' : 'neuron']).at(0) === 'trial' ? 'trial' : 'neuron',
  )
}

function fromColumns(guess: Guess, entry: Entry): Units | null {
  const { node } = entry
  const table = isTable(node) ? tablesOf(node).at(0) : undefined
  const found = table && unitColumnsOf(guess, table)
  if (!found) return null
  const { units, others } = found
  guess.options.labelColumns = table.columns.map(({ name }) => name)
  guess.settle(
    'labelColumns',
    others.map(({ name }) => name),
  )
  const { onset, stimulus, labelColumns = [] } = guess.hints
  const isClear = (column: { name: string }) =>
    namesCounter(column) || namesTime(column) || [onset, stimulus, ...labelColumns].includes(column.name)
  guess.doubt(columnsSetAside, { doubtful: others.filter((column) => /\d/.test(column.name) && !isClear(column)) })
  const padding = paddingIn(guess, units)
  const trains = trainsFromList(units.map(({ times }) => withoutPadding(times, padding)))
  return {
    trains,
    names: units.map(({ name }) => name),
    columns: [],
    unit: units.length === 1 ? unitIn(units[0]) : undefined,
    table,
    events: others,
  }
}

/** A table in which each row is one neuron's spike times, all rows being equally long. */
function fromRows(guess: Guess, entry: Entry): Units | null {
  const { node } = entry
  if (node.kind !== 'sheet' || node.grid.columns.length <= Math.max(node.grid.rows, 8)) return null
  const found = unitColumnsOf(guess, tablesOf(node, { transposed: true })[0])
  if (!found || found.others.length > 0) return null
  const padding = paddingIn(guess, found.units)
  const named = node.grid.columns[0].words.length > 0
  return {
    trains: trainsFromList(found.units.map(({ times }) => withoutPadding(times, padding))),
    names: named ? found.units.map(({ name }) => name) : range(found.units.length).map((line) => String(line + 1)),
    columns: [],
    table: tablesOf(node)[0],
  }
}

export function spikesIn(guess: Guess, entry: Entry, control: Control): Found {
  const { node, path } = entry
  if (node.kind === 'group' && node.role === 'phy') return phyUnits(guess, node, control)
  if (node.kind === 'group' && node.role === 'units') return nwbUnits(guess, node)
  if (node.kind === 'numbers') {
    if (isVector(node)) return listUnits(guess, entry, [withoutPadding(node, paddingOf(guess))])
    const found = isFirings(node) ? firingUnits(node, control) : fromPadded(guess, entry, node)
    if (found) return found
  }
  const vectors = node.kind === 'list' && isVector(node) ? vectorsInList(node) : null
  if (vectors)
    return fromList(
      guess,
      entry,
      vectors.map((vector) => withoutPadding(vector, paddingOf(guess))),
    )
  const matrices = matricesIn(node)
  if (matrices) return fromCells(guess, entry, unpadded(guess, cellsOfMatrices(path, matrices)), ['neuron', 'trial'])
  const nested = nestedCells(node)
  if (nested && nested.shape.length > 1)
    return fromCells(
      guess,
      entry,
      unpadded(guess, nested),
      entry.matches && nested.shape.length === 2 ? ['neuron', 'trial'] : undefined,
    )
  const numbered = numberedTrains(node)
  if (numbered) return { trains: trainsFromList([...numbered.values()]), names: [...numbered.keys()], columns: [] }
  const table = spikeTableOf(node)
  const found =
    fromRows(guess, entry) ??
    fromColumns(guess, entry) ??
    (table && (sweptTable(guess, entry, table) ?? tableUnits(guess, table, control)))
  if (found) return found
  if (nested)
    return { trains: trainsFromList(nested.cells.map(({ times }) => times)), names: nested.names[0] ?? [], columns: [] }
  throw new InputError('wrong-layout', `${path} is neither a table of spikes nor a list of spike times.`)
}
