import { InputError } from '../../core/errors.ts'
import { range } from '../../core/numeric/vector.ts'
import { findColumn, findNamed, type Value } from '../../core/recording/columns.ts'
import { namesOccasion } from '../../core/recording/doubts/neurons.ts'
import { type Column, compareLevels, type Level } from '../../core/recording/recording.ts'
import { unitsMerged } from '../doubts/identity.ts'
import type { Guess } from '../guess.ts'
import { LIMITS } from '../limits.ts'
import { valueVector, type Vector } from '../tree/table.ts'
import {
  namesCounter,
  namesNeuronFact,
  namesNeuronId,
  namesSegment,
  namesSite,
  namesStimulus,
  namesTrialFact,
} from './names.ts'
import { toColumn } from './plan.ts'

/** The things, such as trials or neurons, that the rows of a long table belong to. */
export interface Keys {
  /** Each thing's id, and the first row that belongs to it. */
  ids: Level[]
  firstRows: number[]
  /** For each row, its thing's place in `ids`. */
  index: Int32Array
}

/** Groups rows by their id: in ascending order if ids are numbers or the likes of `3-1`, and otherwise as they come. */
export function keysOf(name: string, values: readonly Value[]): Keys {
  const firstRow = new Map<Level, number>()
  values.forEach((value, row) => {
    if (value === null)
      throw new InputError(
        'missing-id',
        `${name} is missing in row ${row + 1} of the table. Fill it in, or remove the row.`,
      )
    if (!firstRow.has(value)) firstRow.set(value, row)
  })
  const ids = [...firstRow.keys()]
  if (ids.every((id) => typeof id === 'number' || /^\d+([-.]\d+)+$/.test(id))) ids.sort(compareLevels)
  const places = new Map<Value, number>(ids.map((id, i) => [id, i]))
  return {
    ids,
    firstRows: ids.map((id) => firstRow.get(id) ?? 0),
    index: Int32Array.from(values, (value) => places.get(value) ?? 0),
  }
}

/** Whether a column has one value for each thing. */
export function isConstantWithin({ firstRows, index }: Keys, column: Vector): boolean {
  const values = column.values()
  return values.every((value, row) => value === values[firstRows[index[row]]])
}

/** The columns that have one value for each thing, with those values. */
export function columnsOf(keys: Keys, columns: readonly Vector[]): Column[] {
  return columns
    .filter((column) => isConstantWithin(keys, column))
    .map((column) => toColumn({ name: column.name, values: () => keys.firstRows.map((row) => column.values()[row]) }))
}

/** A column such as a session or a day, of which each neuron has one value, and not all the same. */
export const occasionAmong = (neurons: Keys, columns: readonly Vector[]) =>
  columns.find((each) => namesOccasion(each) && isConstantWithin(neurons, each) && new Set(each.values()).size > 1)

/** The rows at which a column differs from the first row of the same thing. */
function disagreements({ firstRows, index }: Keys, column: Vector): number[] {
  const values = column.values()
  return range(values.length).filter((row) => values[row] !== values[firstRows[index[row]]])
}

/**
 * Trials that are numbered afresh within each value of some `factors`, such as each stimulus, are told apart by those too.
 * A factor that changes within only a few trials is a fault in the table.
 */
export function trialKeys(trial: Vector, factors: readonly Vector[]): Keys {
  const keys = keysOf(trial.name, trial.values())
  const restarts = factors.filter((factor) => {
    const rows = disagreements(keys, factor)
    if (rows.length === 0 || rows.length > trial.length / 4) return rows.length > 0
    throw new InputError(
      'trial-disagrees',
      `The rows of ${trial.name} ${keys.ids[keys.index[rows[0]]]} disagree about ${factor.name}: see rows ${keys.firstRows[keys.index[rows[0]]] + 1} and ${rows[0] + 1} of the table. Give each trial one value.`,
    )
  })
  if (restarts.length === 0) return keys
  const parts = [trial, ...restarts].map((column) => column.values())
  return keysOf(
    trial.name,
    range(trial.length).map((row) => JSON.stringify(parts.map((values) => values[row]))),
  )
}

/** Whether some column has another neuron's id in each row, so that the rows are neurons and not spikes or trials. */
export function listsNeurons(columns: readonly Vector[]): boolean {
  const areIds = (column: Vector) => namesNeuronId(column) && namesNeuronFact(column) && !namesSite(column)
  const areDistinct = (column: Vector) =>
    column.length <= LIMITS.neurons.most && new Set(column.values()).size === column.length
  return columns.some((column) => column.length > 1 && areIds(column) && areDistinct(column))
}

const cellsOf = (column: Vector): ArrayLike<Value> =>
  column.isText ? column.values() : column.numbers().read(0, column.length)

/** Enough rows, spread through a table, to show whether its units are numbered afresh at each site. */
const ROWS_COMPARED = 20_000

/** Several columns as one, such as `tetrode+cluster` with ids such as `3-1`. */
export function joinedIds(parts: readonly Pick<Vector, 'name' | 'length' | 'values'>[]): Vector {
  const [{ length }] = parts
  const idAt = (row: number) => {
    const ids = parts.map((part) => part.values()[row])
    return ids.includes(null) ? null : ids.length === 1 ? ids[0] : ids.join('-')
  }
  return valueVector(parts.map(({ name }) => name).join('+'), length, () => range(length).map(idAt))
}

/** The columns that `a,b` or `a+b` lists, unless one is called just that. */
export function splitNames(columns: readonly { name: string }[], text: string): string[] {
  return findNamed(columns, text) ? [text] : text.split(/[,+]/).map((name) => name.trim())
}

/** Rows spread through a table, enough to judge it by. */
function someRows(length: number): number[] {
  const step = Math.ceil(length / ROWS_COMPARED)
  return range(Math.min(length, ROWS_COMPARED)).map((i) => (i * step + (i % step)) % length)
}

function sampleOf(column: Vector): Column {
  const cells = cellsOf(column)
  return { name: column.name, values: someRows(column.length).map((row) => cells[row]) }
}

/** Whether one unit's number occurs at several sites. */
function recursAtSites(site: Vector, unit: Vector): boolean {
  const [sites, units] = [site, unit].map((column) => sampleOf(column).values)
  return new Set(units.map((id, k) => `${sites[k] ?? ''}-${id ?? ''}`)).size > new Set(units).size
}

/** Labels such as 1.1 and 1.10 are one number, so they are taken as they were written. */
function asWritten(column: Vector): Vector {
  const spellings = column.spellings?.()
  return spellings ? valueVector(column.name, column.length, () => spellings) : column
}

/**
 * Settles the columns that name the neuron, and gives them, and their ids as one column. Unit 1 on two channels is two neurons
 * to some sorters, and one to others.
 */
export function chooseNeuronId(guess: Guess, columns: readonly Vector[]): { neuron: Vector; parts: Vector[] } {
  const named = columns.length === 1 ? columns : columns.filter(columns.some(namesNeuronId) ? namesNeuronId : namesSite)
  const units = named.filter((column) => !namesSite(column))
  const pairs = units.flatMap((unit) =>
    columns.filter((site) => namesSite(site) && recursAtSites(site, unit)).map((site) => `${site.name}+${unit.name}`),
  )
  const likely = [...pairs, ...(units.length > 0 ? units : named).map(({ name }) => name)]
  const all = (guess.options.neuronId = [...columns.map(({ name }) => name), ...pairs])
  const question = `${pairs.length > 0 ? 'The same unit number occurs at several sites. ' : ''}Which column names the neuron?`
  const chosen =
    guess.hints.neuronId ??
    (likely.length === 1 ? likely[0] : guess.ask('neuronId', question, likely.length > 0 ? likely : all))
  const parts = splitNames(columns, chosen).map((name) => findColumn(columns, name))
  const neuron = parts.length === 1 ? asWritten(parts[0]) : joinedIds(parts.map(asWritten))
  guess.settle('neuronId', neuron.name)
  if (!guess.hints.neuronId && parts.length === 1 && namesSite(neuron)) {
    const others = columns.filter(
      (column) =>
        column !== parts[0] &&
        ![namesStimulus, namesTrialFact, namesCounter, namesSegment, namesSite].some((test) => test(column)),
    )
    guess.doubt(unitsMerged, { site: sampleOf(neuron), others: others.map(sampleOf) })
  }
  return { neuron, parts }
}
