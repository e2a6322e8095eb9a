import type { Control } from '../../core/errors.ts'
import type { Value } from '../../core/recording/columns.ts'
import type { Grid } from './grid.ts'

/** What every reader makes of its file. Nothing large is read until it is asked for. */
export type Node = NumberArray | Labels | Group | List | Sheet | Unreadable

export type Numbers =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array

/** What HDF5 says of a group or an array, such as its `neurodata_type` or `rate`. A reference is its target's path. */
export type Attributes = ReadonlyMap<string, string | number>

/** A rectangle of a matrix: its first row and column, and how many it has of each. */
export interface Region {
  start: [number, number]
  size: [number, number]
}

export interface NumberArray {
  kind: 'numbers'
  /** As the program that saved it would print it. */
  shape: number[]
  /** Which index changes fastest in storage: the last (`row`, as in C) or the first (`column`, as in MATLAB). */
  order: 'row' | 'column'
  /** How many values it is best to read at once, where that matters. */
  block?: number
  /** For a matrix of HDF5: the size of the rectangles in which it is stored, and the values of any region, in its `order`. */
  chunks?: { size: [number, number]; read(region: Region): Numbers }
  attributes?: Attributes
  /** All the values of 64-bit integers, which `read` rounds beyond 2⁵³. */
  exact?(): BigUint64Array
  /** Values `from` up to `to`, in storage order. The caller must not change them. */
  read(from: number, to: number): Numbers
}

/** A vector that may hold text. */
export interface Labels {
  kind: 'labels'
  length: number
  read(): Value[]
}

/** A struct, an HDF5 group, a folder or the variables of a file. */
export interface Group {
  kind: 'group'
  fields: Map<string, Node>
  /** What the format says that it is. */
  role?: 'nwb' | 'units' | 'intervals' | 'phy' | 'suite2p' | 'table'
  attributes?: Attributes
}

/** A cell array, a struct array or a ragged column, with its elements in column order. */
export interface List {
  kind: 'list'
  shape: number[]
  brackets: '()' | '{}'
  at(index: number): Node
}

/** A text file or a worksheet. */
export interface Sheet {
  kind: 'sheet'
  grid: Grid
}

export interface Unreadable {
  kind: 'unreadable'
  /** A noun phrase, with the remedy if there is one. */
  reason: string
  /** For a link within the file: the group that it leads to, which is listed in its own place. */
  target?: Group
}

export const unreadable = (reason: string): Unreadable => ({ kind: 'unreadable', reason })

export function group(fields: Iterable<readonly [string, Node]>, role?: Group['role']): Group {
  return { kind: 'group', fields: new Map(fields), role }
}

export function labels(values: Value[]): Labels {
  return { kind: 'labels', length: values.length, read: () => values }
}

export function numbers(values: Numbers, shape = [values.length], order: NumberArray['order'] = 'column'): NumberArray {
  return { kind: 'numbers', shape, order, read: (from, to) => values.subarray(from, to) }
}

export function sizeOf({ shape }: { shape: readonly number[] }): number {
  return shape.includes(0) ? 0 : shape.reduce((product, length) => product * length, 1)
}

export function isVector({ shape }: { shape: readonly number[] }): boolean {
  return shape.filter((length) => length > 1).length <= 1
}

/** The distance in storage between neighbours along each axis. */
export function stridesOf({ shape, order }: NumberArray): number[] {
  return shape.map((_, axis) => sizeOf({ shape: order === 'row' ? shape.slice(axis + 1) : shape.slice(0, axis) }))
}

const BLOCK = 2 ** 20

/** Reads an array a block at a time, so that memory stays small and the work can be cancelled. */
export function eachBlock(
  array: NumberArray,
  control: Control,
  visit: (values: Numbers, offset: number) => void,
): void {
  const [size, block] = [sizeOf(array), array.block ?? BLOCK]
  for (let offset = 0; offset < size; offset += block) {
    control.checkpoint(offset / size)
    visit(array.read(offset, Math.min(size, offset + block)), offset)
  }
}

/** Reports to `control` as the part of its work from `from` to `to`. */
export function stage(control: Control, from: number, to: number): Control {
  return {
    checkpoint: (fraction) => control.checkpoint(fraction === undefined ? undefined : from + fraction * (to - from)),
  }
}

/** Lets the work be cancelled, and leaves the progress to be reported by its caller. */
export const withoutProgress = (control: Control): Control => ({ checkpoint: () => control.checkpoint() })

/** Computes a value when it is first needed. */
export function once<Result>(compute: () => Result): () => Result {
  let known: { value: Result } | undefined
  return () => (known ??= { value: compute() }).value
}
