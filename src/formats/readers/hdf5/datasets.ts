import type { Dataset, Metadata, OutputData } from 'h5wasm'
import type { Value } from '../../../core/recording/columns.ts'
import type { Bytes } from '../../bytes.ts'
import { checkLimit } from '../../limits.ts'
import {
  group,
  isVector,
  type Node,
  type NumberArray,
  type Numbers,
  once,
  type Region,
  sizeOf,
  unreadable,
} from '../../tree/node.ts'
import { widenIntegers } from '../binary.ts'
import { attributesOf, guarded } from './library.ts'

/** H5T_class_t. */
export const TYPE = { integer: 0, float: 1, string: 3, compound: 6, reference: 7, enumeration: 8, ragged: 9 }

/** Deflate, shuffle, Fletcher-32, szip, n-bit and scale-offset are built in. */
const LAST_BUILT_IN_FILTER = 6
/** From the HDF Group's list of registered filters. */
const FILTERS: Partial<Record<number, string>> = {
  307: 'bzip2',
  32000: 'LZF',
  32001: 'Blosc',
  32004: 'LZ4',
  32008: 'bitshuffle',
  32013: 'ZFP',
  32015: 'Zstandard',
  32026: 'Blosc2',
}
const BLOCK = { least: 2 ** 20, most: 2 ** 24 }

function toNumbers(data: OutputData | null): Numbers {
  if (data instanceof BigInt64Array || data instanceof BigUint64Array) {
    return widenIntegers(new Uint32Array(data.buffer, data.byteOffset, 2 * data.length), data instanceof BigInt64Array)
  }
  return ArrayBuffer.isView(data) ? (data as Numbers) : Float64Array.of(Number(data))
}

function toValue(data: unknown): Value {
  if (typeof data === 'string') return data.trim() || null
  const number = typeof data === 'object' ? NaN : Number(data)
  return Number.isFinite(number) ? number : null
}

/** The library holds the values asked for, and a whole chunk. Even an empty string takes 16 bytes more. */
function bytesToRead({ metadata }: Dataset, values: number): number {
  return (values + sizeOf({ shape: metadata.chunks ?? [] })) * (metadata.size + (metadata.vlen ? 16 : 0))
}

function chunksOf(file: Bytes, dataset: Dataset): NumberArray['chunks'] {
  if (dataset.shape?.length !== 2) return undefined
  const chunks = dataset.metadata.chunks ?? [1, 1]
  const read = ({ start, size }: Region) => {
    checkLimit('values', size[0] * size[1])
    const ranges = start.map((first, axis): [number, number] => [first, first + size[axis]])
    return toNumbers(guarded(file, () => dataset.slice(ranges), bytesToRead(dataset, size[0] * size[1])))
  }
  return { size: [Math.max(1, chunks[0]), Math.max(1, chunks[1])], read }
}

/** Reads whole rows of the first axis that is longer than one, and whole chunks of them where that is not too much. */
export function numberArray(file: Bytes, dataset: Dataset): NumberArray {
  const shape = dataset.shape ?? [0]
  const axis = Math.max(
    0,
    shape.findIndex((length) => length > 1),
  )
  const row = Math.max(1, sizeOf({ shape: shape.slice(axis + 1) }))
  const chunk = (dataset.metadata.chunks?.at(axis) ?? 1) * row
  const unit = chunk <= BLOCK.most ? chunk : row * Math.ceil(BLOCK.most / row)
  const read = (from: number, to: number) => {
    if (from >= to) return new Float64Array(0)
    if (shape.length === 0) return toNumbers(guarded(file, () => dataset.value))
    const [first, end] = [Math.floor(from / row), Math.ceil(to / row)]
    checkLimit('values', (end - first) * row)
    const ranges = shape.map((_, each): [number, number] | [] => (each === axis ? [first, end] : []))
    const slab = guarded(file, () => dataset.slice(ranges), bytesToRead(dataset, (end - first) * row))
    return toNumbers(slab).subarray(from - first * row, to - first * row)
  }
  const exact = () => {
    const all = guarded(file, () => dataset.value, bytesToRead(dataset, sizeOf({ shape })))
    return all instanceof BigUint64Array ? all : new BigUint64Array(0)
  }
  const { type, size } = dataset.metadata
  const block = unit * Math.ceil(BLOCK.least / unit)
  const optional = { chunks: chunksOf(file, dataset), ...(type === TYPE.integer && size === 8 && { exact }) }
  return { kind: 'numbers', shape, order: 'row', block, read, ...optional }
}

/** The elements of a dataset that does not hold plain numbers, read once. */
export function elementsOf(file: Bytes, dataset: Dataset): () => OutputData[] {
  return once(() => {
    const size = sizeOf({ shape: dataset.shape ?? [0] })
    checkLimit('items', size)
    checkLimit('text', size * dataset.metadata.size)
    const value = size === 0 ? [] : guarded(file, () => dataset.value, bytesToRead(dataset, size))
    return Array.isArray(value) ? value : [value ?? NaN]
  })
}

const isNumeric = ({ type, size }: Metadata) => type === TYPE.integer || (type === TYPE.float && [4, 8].includes(size))

/** Why a dataset's values cannot be had, if they cannot. */
export function obstacleIn(dataset: Dataset): string | null {
  const filter = dataset.filters.find(({ id }) => id > LAST_BUILT_IN_FILTER)
  if (filter) {
    const name = FILTERS[filter.id] ?? (filter.name || 'an unknown filter')
    return `data compressed with ${name} (HDF5 filter ${filter.id}), which is not supported; save it with gzip instead`
  }
  return dataset.metadata.virtual_sources?.length ? 'a virtual dataset, whose sources are not followed' : null
}

function enumeration(file: Bytes, dataset: Dataset, members: Record<string, number>): Node {
  const array = numberArray(file, dataset)
  // h5py stores booleans as FALSE and TRUE.
  if ('TRUE' in members || !isVector(array)) return array
  const names = new Map(Object.entries(members).map(([name, code]) => [code, name]))
  const read = () => Array.from(array.read(0, sizeOf(array)), (code) => names.get(code) ?? code)
  return { kind: 'labels', length: sizeOf(array), read }
}

export function datasetNode(file: Bytes, dataset: Dataset): Node {
  const { metadata } = dataset
  const obstacle = obstacleIn(dataset)
  if (obstacle) return unreadable(obstacle)
  if (isNumeric(metadata)) return { ...numberArray(file, dataset), attributes: attributesOf(dataset) }
  if (metadata.enum_type) return enumeration(file, dataset, metadata.enum_type.members)

  const shape = dataset.shape ?? [0]
  const [length, elements] = [sizeOf({ shape }), elementsOf(file, dataset)]
  if (metadata.type === TYPE.ragged && metadata.vlen_type && isNumeric(metadata.vlen_type) && isVector({ shape })) {
    const at = (i: number): Node => {
      const values = toNumbers(elements()[i])
      return { kind: 'numbers', shape: [values.length], order: 'row', read: (from, to) => values.subarray(from, to) }
    }
    return { kind: 'list', shape: [length], brackets: '{}', at }
  }
  if (metadata.type === TYPE.string && isVector({ shape }))
    return { kind: 'labels', length, read: () => elements().map(toValue) }
  if (metadata.compound_type && shape.length === 1) {
    const column = (j: number) => () => elements().map((record) => toValue(Array.isArray(record) ? record[j] : null))
    return group(
      metadata.compound_type.members.map(({ name }, j) => [name, { kind: 'labels', length, read: column(j) }]),
    )
  }
  return unreadable(
    metadata.type === TYPE.reference ? 'references to other objects' : 'values of a type that is not read',
  )
}
