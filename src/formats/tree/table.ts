import { InputError } from '../../core/errors.ts'
import { range } from '../../core/numeric/vector.ts'
import type { Value } from '../../core/recording/columns.ts'
import { checkLimit } from '../limits.ts'
import { cellAt, type Grid, type GridColumn, STATUS_HEADING } from './grid.ts'
import { isVector, type Node, type NumberArray, numbers, once, sizeOf, stridesOf } from './node.ts'

/** A named column of a table, or a vector anywhere in a file. */
export interface Vector {
  name: string
  length: number
  /** Whether most of its values are text. */
  isText: boolean
  values(): Value[]
  /** Throws, naming the place, if any value is text. */
  numbers(): NumberArray
  /** Its numbers as they were written, if that tells some apart, as it does the labels 1.1 and 1.10. */
  spellings?(): Value[] | null
}

export interface Table {
  rows: number
  columns: Vector[]
  /** Whether the columns' names came from the file. */
  named: boolean
  /** A second header, with a word for each column. */
  status?: Value[]
}

export interface TableOptions {
  header?: boolean
  transposed?: boolean
}

/** Tall matrices up to this wide are also offered as tables. */
const MOST_MATRIX_COLUMNS = 20_000

export const toValue = (cell: number | string): Value =>
  typeof cell === 'number' && !Number.isFinite(cell) ? null : cell

export const columnName = (place: number) => `column ${place + 1}`

/** Adds ` (2)`, ` (3)` … to names that were already used. */
export function uniqueNames(names: readonly string[]): string[] {
  const used = new Map<string, number>()
  return names.map((name) => {
    let unique = name
    while (used.has(unique)) {
      used.set(name, (used.get(name) ?? 1) + 1)
      unique = `${name} (${used.get(name) ?? 2})`
    }
    used.set(unique, 1)
    return unique
  })
}

function wordError(place: string, word: string): InputError {
  return new InputError(
    'not-a-number',
    `${place} holds "${word.slice(0, 60)}" where a number should be. Correct it, or write NaN if it is missing.`,
  )
}

export function numberVector(name: string, array: NumberArray): Vector {
  const length = sizeOf(array)
  const values = once(() => {
    checkLimit('trials', length)
    return Array.from(array.read(0, length), toValue)
  })
  return { name, length, isText: false, values, numbers: () => array }
}

export function valueVector(name: string, length: number, read: () => Value[]): Vector {
  const values = once(read)
  return {
    name,
    length,
    values,
    get isText() {
      return values().filter((value) => typeof value === 'string').length > length / 2
    },
    numbers() {
      const at = values().findIndex((value) => typeof value === 'string')
      if (at >= 0) throw wordError(`Element ${at + 1} of ${name}`, String(values()[at]))
      return numbers(Float64Array.from(values(), (value) => Number(value ?? NaN)))
    },
  }
}

/** The one number or text that a node holds: `null` if it is empty, and `undefined` if it holds more. */
export function scalarOf(node: Node): Value | undefined {
  if (node.kind === 'labels') return node.length <= 1 ? (node.read().at(0) ?? null) : undefined
  if (node.kind !== 'numbers' || sizeOf(node) > 1) return undefined
  return sizeOf(node) === 1 ? toValue(node.read(0, 1)[0]) : null
}

/** The node as a vector, if it is one: numbers, labels, or a list with one number or text in each element. */
export function vectorOf(name: string, node: Node): Vector | null {
  if (node.kind === 'labels') return valueVector(name, node.length, () => node.read())
  if (node.kind === 'numbers') return isVector(node) ? numberVector(name, node) : null
  if (node.kind !== 'list' || !isVector(node) || sizeOf(node) === 0) return null
  const values: Value[] = []
  for (let i = 0; i < sizeOf(node); i++) {
    const value = scalarOf(node.at(i))
    if (value === undefined) return null
    values.push(value)
  }
  return valueVector(name, values.length, () => values)
}

function transposeGrid({ rows, columns }: Grid): GridColumn[] {
  checkLimit('neurons', rows)
  return range(rows).map((i) => {
    const words: GridColumn['words'] = []
    columns.forEach((column, j) => {
      if (column.words[i] !== undefined) words[j] = column.words[i]
    })
    return { numbers: Float64Array.from(columns, (column) => column.numbers[i]), words }
  })
}

const countWords = ({ words }: GridColumn, from: number) =>
  words.filter((word, row) => row >= from && word !== undefined).length

/** A first row is a header if it has text above numbers, or a text of its own above text, or numbers its columns as pandas does. */
function hasHeader(columns: GridColumn[]): boolean {
  const rows = columns[0].numbers.length
  const top = columns.map((column) => cellAt(column, 0))
  const headed = columns.filter(({ words }) => words[0] !== undefined)
  if (headed.some((column) => countWords(column, 1) < (rows - 1) / 2)) return true
  if (headed.length === columns.length) return rows === 1 || headed.every(({ words }) => !words.includes(words[0], 1))
  const ids = top.filter((cell) => typeof cell === 'number')
  const headsCategories = ({ words }: GridColumn) => !words.includes(words[0], 1) && new Set(words).size <= rows / 2 + 1
  if (headed.length > 0 && headed.every(headsCategories) && ids.every((id, j) => j === 0 || id > ids[j - 1]))
    return true
  const counted = Number.isNaN(top[0]) ? top.slice(1) : top
  // A short row such as 0, 1, 2 could as well be counts.
  return (counted.length >= 5 || (counted !== top && counted.length >= 1)) && counted.every((cell, j) => cell === j)
}

function spellingsOf({ numbers, words, decimals }: GridColumn, from: number): Value[] | null {
  if (!decimals) return null
  const seen = new Map<number, number>()
  const isRespelt = (value: number, row: number) => {
    if (row < from || Number.isInteger(value) || Number.isNaN(value)) return false
    return seen.set(value, seen.get(value) ?? decimals[row]).get(value) !== decimals[row]
  }
  if (!numbers.some(isRespelt)) return null
  const spell = (value: number, row: number) =>
    words[row] ?? (Number.isNaN(value) ? null : value.toFixed(Math.min(decimals[row], 20)))
  return Array.from(numbers, spell).slice(from)
}

function sheetTable(grid: Grid, options: TableOptions): Table {
  const columns = options.transposed ? transposeGrid(grid) : grid.columns
  const status = STATUS_HEADING.test(columns[0].words[1] ?? '')
    ? columns.map((column) => toValue(cellAt(column, 1)))
    : undefined
  const named = status !== undefined || (options.header ?? hasHeader(columns))
  const from = status ? 2 : Number(named)
  const rows = columns[0].numbers.length - from
  const heading = (j: number) => (options.transposed ? String(toValue(cellAt(columns[j], 0)) ?? '') : grid.first.at(j))
  const names = uniqueNames(
    columns.map((_, j) => (named && heading(j)) || (status && j === 0 ? 'time' : columnName(j))),
  )
  const place = (i: number, j: number) =>
    options.transposed
      ? `${grid.name}: Line ${grid.lines[j]} (${names[j]}), cell ${i + 1},`
      : `${grid.name}: Line ${grid.lines[i]}, column "${names[j]}",`

  const vectors = columns.map((column, j): Vector => {
    const words = countWords(column, from)
    return {
      name: names[j],
      length: rows,
      isText: words > 0 && words > column.numbers.subarray(from).filter((value) => !Number.isNaN(value)).length,
      values: once(() => range(rows).map((i) => toValue(cellAt(column, from + i)))),
      spellings: () => spellingsOf(column, from),
      numbers() {
        const at = words > 0 ? column.words.findIndex((word, i) => i >= from && word !== undefined) : -1
        if (at >= 0) throw wordError(place(at, j), column.words[at] ?? '')
        return numbers(column.numbers.subarray(from))
      },
    }
  })
  return { rows, columns: vectors, named, status }
}

/** The columns of a matrix, or its rows. */
export function matrixVectors(array: NumberArray, along: 0 | 1, name: (place: number) => string): Vector[] {
  const all = once(() => {
    checkLimit('values', sizeOf(array))
    return array.read(0, sizeOf(array))
  })
  const [strides, length] = [stridesOf(array), array.shape[along]]
  return range(array.shape[1 - along]).map((j) => {
    const read = (from: number, to: number) =>
      Float64Array.from({ length: to - from }, (_, i) => all()[(from + i) * strides[along] + j * strides[1 - along]])
    return numberVector(name(j), { kind: 'numbers', shape: [length], order: 'row', read })
  })
}

/** The vectors that a group holds directly, or that a struct array holds with one value in each element. */
export function fieldVectors(node: Node): Vector[] {
  if (node.kind === 'group') return [...node.fields].flatMap(([name, field]) => vectorOf(name, field) ?? [])
  const first = node.kind === 'list' && sizeOf(node) > 0 ? node.at(0) : null
  if (node.kind !== 'list' || first?.kind !== 'group') return []
  return [...first.fields.keys()].flatMap((name) => {
    const at = (i: number) => {
      const element = node.at(i)
      return (element.kind === 'group' ? element.fields.get(name) : undefined) ?? element
    }
    return vectorOf(name, { ...node, at }) ?? []
  })
}

const sheetTables = new WeakMap<Grid, Map<string, Table>>()

/** The ways to see a node as a table: one for a sheet or a matrix, and one for each length of vector in a struct. */
export function tablesOf(node: Node, options: TableOptions = {}): Table[] {
  if (node.kind === 'sheet') {
    const known = sheetTables.get(node.grid) ?? new Map<string, Table>()
    const key = `${String(options.header)} ${String(options.transposed ?? false)}`
    const table = known.get(key) ?? sheetTable(node.grid, options)
    sheetTables.set(node.grid, known.set(key, table))
    return [table]
  }
  if (node.kind === 'numbers') {
    const along = options.transposed ? 1 : 0
    if (node.shape.length !== 2 || sizeOf(node) === 0 || node.shape[1 - along] > MOST_MATRIX_COLUMNS) return []
    return [{ rows: node.shape[along], columns: matrixVectors(node, along, columnName), named: false }]
  }
  const vectors = fieldVectors(node)
  return [...new Set(vectors.map(({ length }) => length))]
    .filter((rows) => rows > 1)
    .map((rows) => ({ rows, columns: vectors.filter(({ length }) => length === rows), named: true }))
}

/** Whether a node is one table by its format: a sheet, or a data frame with rows. */
export function isTable(node: Node): boolean {
  return node.kind === 'sheet' || (node.kind === 'group' && node.role === 'table' && tablesOf(node).length > 0)
}
