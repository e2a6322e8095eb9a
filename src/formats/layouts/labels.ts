import { InputError } from '../../core/errors.ts'
import { range } from '../../core/numeric/vector.ts'
import { findNamed } from '../../core/recording/columns.ts'
import type { Column } from '../../core/recording/recording.ts'
import { listNames } from '../../core/words.ts'
import { trialsOutOfOrder } from '../doubts/identity.ts'
import type { Guess } from '../guess.ts'
import { entriesAround, type Entry, foldPath } from '../tree/entries.ts'
import { isVector, type List, type Node, sizeOf } from '../tree/node.ts'
import {
  columnName,
  isTable,
  matrixVectors,
  type Table,
  tablesOf,
  uniqueNames,
  valueVector,
  type Vector,
  vectorOf,
} from '../tree/table.ts'
import { countsRows } from './column-roles.ts'
import { mentionsResponses, namesCounter, namesStimulus, namesTrialFact, namesTrialId } from './names.ts'
import { cellVerdicts } from './neurons.ts'
import { toColumn } from './plan.ts'

// Labels are the vectors that lie around the responses and are as long as one of their axes.

/** A matrix of labels, or a vector in each element of a list, has at most this many parts. */
const MOST_PARTS = 12

const rename = (vector: Vector, name: string): Vector => valueVector(name, vector.length, () => vector.values())

/** A short vector in each element, such as two grating codes, as `grats(1)` and `grats(2)`. */
function partsOfElements(name: string, list: List): Vector[] {
  const first = list.at(0)
  const parts = first.kind === 'numbers' && isVector(first) ? sizeOf(first) : 0
  if (parts > MOST_PARTS) return []
  const elements = range(sizeOf(list)).map((i) => vectorOf(name, list.at(i)))
  if (elements.some((element) => element?.length !== parts)) return []
  return range(parts).map((k) =>
    valueVector(`${name}(${k + 1})`, elements.length, () => elements.map((element) => element?.values()[k] ?? null)),
  )
}

function sheetVectors({ node, file, name }: Entry, length: number): Vector[] {
  const upright = tablesOf(node)[0]
  const lying = node.kind === 'sheet' && node.grid.rows <= MOST_PARTS && upright.rows !== length
  const { columns, named } = lying ? tablesOf(node, { transposed: true })[0] : upright
  const isIndex = named && columns[0].name === columnName(0) && countsRows(columns[0])
  if (!named && columns.length === 1) return [rename(columns[0], file > 0 ? `file ${file + 1}` : name)]
  // Another sheet of the same workbook may be another recording, whose neurons are not labels.
  return file > 0
    ? columns.slice(Number(isIndex))
    : columns.filter((each) => each.isText || namesStimulus(each) || namesTrialFact(each))
}

function vectorsIn(guess: Guess, entry: Entry, length: number): Vector[] {
  const { node, file } = entry
  const alone = file > 0 && guess.sources[file].format === 'NumPy' && entry.parent?.parent === null
  const name = alone ? `file ${file + 1}` : entry.name
  if (node.kind === 'sheet') return sheetVectors(entry, length)
  if (node.kind === 'numbers' && node.shape.length === 2 && !isVector(node)) {
    const verdicts = cellVerdicts(alone ? guess.sources[file].name.replace(/\.npy$/, '') : name, node)
    if (verdicts.length > 0) return verdicts
    const wanted =
      alone || (namesStimulus(entry) && !mentionsResponses(entry)) || guess.hints.stimulus?.startsWith(`${name}(`)
    const along = node.shape[0] === length ? 0 : 1
    return wanted && node.shape[1 - along] <= MOST_PARTS ? matrixVectors(node, along, (k) => `${name}(${k + 1})`) : []
  }
  if (lengthOf(node) !== length) return []
  const vector = vectorOf(name, node)
  return vector ? [vector] : node.kind === 'list' && length > 0 ? partsOfElements(name, node) : []
}

function lengthOf(node: Node): number | null {
  if (node.kind === 'labels') return node.length
  return (node.kind === 'numbers' || node.kind === 'list') && isVector(node) ? sizeOf(node) : null
}

/** Of two vectors with one name in one file, the nearer is kept, unless the user gave the other's whole path. */
export function labelsAround(guess: Guess, entry: Entry, length: number, among?: (other: Entry) => boolean): Vector[] {
  const wanted = foldPath(guess.hints.stimulus ?? '')
  const found: { vector: Vector; file: number }[] = []
  for (const other of entriesAround(guess.entries, entry).filter(among ?? (() => true))) {
    for (const vector of vectorsIn(guess, other, length).filter((each) => each.length === length)) {
      const taken = found.some((each) => each.file === other.file && each.vector.name === vector.name)
      if (foldPath(other.path) === wanted && other.path !== vector.name && other.node.kind !== 'sheet') {
        found.push({ vector: rename(vector, guess.hints.stimulus ?? other.path), file: other.file })
      } else if (!taken) found.push({ vector, file: other.file })
    }
  }
  return found.map(({ vector }) => vector)
}

/** Whether an entry is a vector in each element of a list whose elements also hold a matrix, which it then describes. */
export function describesSibling({ entries }: Guess, entry: Entry): boolean {
  const holdsMatrices = ({ node }: Entry) => {
    const first = node.kind === 'list' && sizeOf(node) > 0 ? node.at(0) : null
    return first?.kind === 'numbers' && !isVector(first)
  }
  return (
    entry.gathered &&
    !holdsMatrices(entry) &&
    entries.some((other) => other.parent === entry.parent && other.gathered && holdsMatrices(other))
  )
}

export function withUniqueNames(columns: readonly Column[]): Column[] {
  const names = uniqueNames(columns.map(({ name }) => name))
  return columns.map(({ values }, i) => ({ name: names[i], values }))
}

/** The columns of a table that numbers its trials as `key` does, in the order of `key`. */
function joinOn(key: Column, table: Table): Column[] | null {
  const own = findNamed(table.columns, key.name) ?? table.columns.find(namesTrialId)
  if (!own) return null
  const rows = new Map(own.values().map((value, row) => [value, row]))
  if (rows.size < table.rows || new Set(key.values).size < key.values.length) return null
  const unknown = key.values.filter((value) => !rows.has(value)).map(String)
  if (unknown.length > 0) {
    throw new InputError(
      'trials-differ',
      `The table of trials has no row whose ${own.name} is ${listNames(unknown, 5)}. Number the trials alike in both tables.`,
    )
  }
  return table.columns
    .filter((column) => column !== own)
    .map((column) => ({ name: column.name, values: key.values.map((value) => column.values()[rows.get(value) ?? 0]) }))
}

/** For responses that are matched to the rows of another file by order. */
export function warnOfOrder(guess: Guess, columns: readonly Column[]): void {
  const ids = guess.sources.length > 1 ? columns.find(namesTrialId) : undefined
  if (ids) guess.doubt(trialsOutOfOrder, ids)
}

/**
 * A table's own trial columns, and those from around it. Where both number their trials, rows are matched by number;
 * otherwise by order.
 */
export function withLabelsAround(guess: Guess, entry: Entry, own: Column[], trials: number, key?: Column): Column[] {
  const joined = new Map<Entry, Column[]>()
  const hasStimulus = own.some(namesStimulus)
  const isUseful = (other: Entry) => other.file !== entry.file || !hasStimulus || other.node.kind !== 'sheet'
  const isJoined = (other: Entry) => joined.has(other) || (other.parent !== null && joined.has(other.parent))
  for (const other of entriesAround(guess.entries, entry).filter(isUseful)) {
    const columns = key && isTable(other.node) ? joinOn(key, tablesOf(other.node)[0]) : null
    if (columns) joined.set(other, columns)
  }
  const inOrder = labelsAround(guess, entry, trials, (other) => isUseful(other) && !isJoined(other)).map(toColumn)
  if (!key) warnOfOrder(guess, inOrder)
  const added = [...[...joined.values()].flat(), ...inOrder]
  return withUniqueNames([...own, ...added.filter((column) => !(namesCounter(column) && findNamed(own, column.name)))])
}

/** `stim has 99 and rt has 98`, for a message that says why none of them fits. */
export function describeVectorsAround(guess: Guess, entry: Entry): string {
  const described = entriesAround(guess.entries, entry).flatMap(({ node, name, file }) => {
    if (node.kind === 'unreadable') return [`${name} was passed over (${node.reason})`]
    const length = node.kind === 'sheet' ? tablesOf(node)[0].rows : lengthOf(node)
    const doubt =
      node.kind === 'sheet' && node.grid.first.join() === '0' ? ' (if its first 0 is a heading, rename it)' : ''
    return length !== null && length > 1 ? [`${file > 0 ? guess.sources[file].name : name} has ${length}${doubt}`] : []
  })
  return listNames(described, 6)
}
