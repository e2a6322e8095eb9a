import { InputError } from '../../../core/errors.ts'
import type { Value } from '../../../core/recording/columns.ts'
import { type Bytes, damaged } from '../../bytes.ts'
import { checkLimit } from '../../limits.ts'
import { group, type Group, labels, type Node, type Numbers, numbers, unreadable } from '../../tree/node.ts'
import { columnName, uniqueNames } from '../../tree/table.ts'

// What Arrow and Parquet have in common: a table whose columns come from a library as arrays of any values.

export type Cells = ArrayLike<unknown> & Iterable<unknown>

const isCells = (value: unknown): value is Cells => Array.isArray(value) || ArrayBuffer.isView(value)
const isMissing = (value: unknown) => value === null || value === undefined
const isNumeric = (value: unknown) => ['number', 'bigint', 'boolean'].includes(typeof value)

/** The cells as numbers, which take a fraction of the memory, if they all are numbers. */
export function compacted(cells: Cells): Cells {
  const isBig = cells instanceof BigInt64Array || cells instanceof BigUint64Array
  if (ArrayBuffer.isView(cells) && !isBig) return cells
  const values = new Float64Array(cells.length)
  for (let i = 0; i < values.length; i++) {
    const cell = cells[i]
    if (!isNumeric(cell) && !isMissing(cell)) return cells
    values[i] = Number(cell ?? NaN)
  }
  return values
}

function toValue(cell: unknown): Value {
  if (typeof cell === 'string') return cell.trim() || null
  return isNumeric(cell) && Number.isFinite(Number(cell)) ? Number(cell) : null
}

/** Single precision is kept, since it says how finely times can have been stored. */
function joined(parts: Numbers[], length: number): Numbers {
  if (parts.length === 1) return parts[0]
  const all = parts.every((part) => part instanceof Float32Array) ? new Float32Array(length) : new Float64Array(length)
  let at = 0
  for (const part of parts) {
    all.set(part, at)
    at += part.length
  }
  return all
}

/** A column, from its consecutive parts: numbers, text, or a list in each row, such as a unit's spike times. */
export function columnNode(given: readonly Cells[], depth = 0): Node {
  checkLimit('depth', depth)
  const length = given.reduce((total, part) => total + part.length, 0)
  checkLimit('values', length)
  const parts = given.map(compacted)
  if (parts.every((part) => ArrayBuffer.isView(part))) return numbers(joined(parts as unknown as Numbers[], length))
  checkLimit('labels', length)
  const cells = parts.flatMap((part) => Array.from(part))
  if (cells.some((cell) => typeof cell === 'string')) return labels(cells.map(toValue))
  if (!cells.some(isCells)) return unreadable('records in each row; flatten them into columns')
  const at = (i: number) => columnNode([isCells(cells[i]) ? cells[i] : []], depth + 1)
  return { kind: 'list', shape: [length], brackets: '{}', at }
}

/** pandas saves an index that has no name as a last column, which would pass for a neuron. */
export function tableOf(columns: readonly (readonly [string, Node])[]): Group {
  const plain = (name: string, j: number) => (/^__index_level_\d+__$/.test(name) ? 'index' : name || columnName(j))
  const names = uniqueNames(columns.map(([name], j) => plain(name, j)))
  return group([
    [
      'table',
      group(
        columns.map(([, node], j) => [names[j], node]),
        'table',
      ),
    ],
  ])
}

/** What a library throws at a file, as a message. */
export function refusal(bytes: Bytes, error: unknown): unknown {
  return error instanceof Error && !(error instanceof InputError) ? damaged(bytes, error.message.slice(0, 120)) : error
}

export function refusing<Result>(bytes: Bytes, call: () => Result): Result {
  try {
    return call()
  } catch (error) {
    throw refusal(bytes, error)
  }
}

/** Both formats end with their signature, after the list of their contents. */
export function checkEnding(bytes: Bytes, signature: string): void {
  if (bytes.read(bytes.size - signature.length, signature.length).toString('latin1') === signature) return
  throw new InputError(
    'cut-off-file',
    `${bytes.name}: The file is cut off: its list of contents is missing. Copy or save it again.`,
  )
}
