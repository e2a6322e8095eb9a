// The ways in which matrices and nested lists hold spike times, each brought to one form: a vector in each cell.
import { InputError } from '../../../core/errors.ts'
import { range } from '../../../core/numeric/vector.ts'
import { checkLimit } from '../../limits.ts'
import { isVector, type Node, type NumberArray, numbers, once, sizeOf, stridesOf } from '../../tree/node.ts'
import { asVector } from '../lists.ts'

/** The spike times at one place of an array of cells. */
export interface Cell {
  place: number[]
  times: NumberArray
}

export interface Cells {
  /** The greatest length of each axis, and the names along it if it is a named list. */
  shape: number[]
  names: (string[] | undefined)[]
  cells: Cell[]
}

const MOST_AXES = 3

/** The places of an array with this shape, in column order. */
function placesIn(shape: readonly number[]): number[][] {
  return range(sizeOf({ shape })).map((i) =>
    shape.map((length, axis) => Math.floor(i / sizeOf({ shape: shape.slice(0, axis) })) % length),
  )
}

function partsOf(node: Node): { shape: number[]; names?: string[]; at(i: number): Node } | null {
  if (node.kind === 'list')
    return { shape: isVector(node) ? [sizeOf(node)] : node.shape.filter((length) => length > 1), at: (i) => node.at(i) }
  if (node.kind !== 'group' || (node.role && node.role !== 'table') || node.fields.size === 0) return null
  const fields = [...node.fields.values()]
  return { shape: [fields.length], names: [...node.fields.keys()], at: (i) => fields[i] }
}

/** Lists within lists, named or not, with a vector of numbers at each end. `null` if anything else is among them. */
export function nestedCells(node: Node): Cells | null {
  const found: Cells = { shape: [], names: [], cells: [] }
  function visit(part: Node, place: number[]): boolean {
    const times = asVector(part)
    if (times) {
      checkLimit('items', found.cells.push({ place, times }))
      return true
    }
    const parts = partsOf(part)
    if (!parts || place.length + parts.shape.length > MOST_AXES) return false
    parts.shape.forEach(
      (length, k) => (found.shape[place.length + k] = Math.max(length, found.shape.at(place.length + k) ?? 0)),
    )
    found.names[place.length] ??= parts.names
    return placesIn(parts.shape).every((within, i) => visit(parts.at(i), [...place, ...within]))
  }
  if (!visit(node, [])) return null
  // An empty cell where a list should be stands for a list of empty cells.
  const cells = found.cells.filter(({ place, times }) => place.length === found.shape.length || sizeOf(times) > 0)
  return cells.every(({ place }) => place.length === found.shape.length) ? { ...found, cells } : null
}

/** The vectors along one axis of an array, each at its place on the other axes. */
export function cellsAlong(array: NumberArray, axis: number): Cells {
  const all = once(() => {
    checkLimit('values', sizeOf(array))
    return array.read(0, sizeOf(array))
  })
  const [strides, shape] = [stridesOf(array), array.shape.toSpliced(axis, 1)]
  checkLimit('items', sizeOf({ shape }))
  const others = strides.toSpliced(axis, 1)
  const cells = placesIn(shape).map((place): Cell => {
    const first = place.reduce((at, index, k) => at + index * others[k], 0)
    const read = (from: number, to: number) =>
      Float64Array.from({ length: to - from }, (_, i) => all()[first + (from + i) * strides[axis]])
    return { place, times: { kind: 'numbers', shape: [array.shape[axis]], order: 'row', read } }
  })
  return { shape, names: [], cells }
}

const PROBE = { cells: 60, values: 2e6 }

/** For each axis of an array, some of the vectors along it. None for an array that is too large to look through. */
export function probeAxes(array: NumberArray): Float64Array[][] {
  const size = sizeOf(array)
  if (size > PROBE.values * 10) return array.shape.map(() => [])
  const [all, strides] = [array.read(0, size), stridesOf(array)]
  return array.shape.map((length, axis) => {
    const others = size / length
    return range(Math.min(others, PROBE.cells, Math.ceil(PROBE.values / length))).map((k, _, taken) => {
      const i = Math.floor((k * others) / taken.length)
      const first = (i % strides[axis]) + Math.floor(i / strides[axis]) * strides[axis] * length
      return Float64Array.from({ length }, (_value, t) => all[first + t * strides[axis]])
    })
  })
}

/** Whether these are times: but for padding they never fall, and they seldom repeat. */
export function areTimes(values: ArrayLike<number>, padding: number | null): boolean {
  const times = Array.from(values).filter((value) => !Number.isNaN(value) && value !== padding)
  return times.every((time, i) => i === 0 || time >= times[i - 1]) && new Set(times).size > times.length / 2 - 1
}

/** The axis along which an array's values are times. Of several, the one with the padding at its end, or else the longest. */
export function axisOfTimes(array: NumberArray, padding: number | null): number | undefined {
  const isPadding = (value: number) => Number.isNaN(value) || value === padding
  const isTidy = (list: Float64Array) =>
    areTimes(list, padding) && list.every((value, i) => i === 0 || isPadding(value) || !isPadding(list[i - 1]))
  const probes = probeAxes(array)
  return range(array.shape.length)
    .filter(
      (axis) =>
        array.shape[axis] > 1 &&
        probes[axis].length > 0 &&
        probes[axis].filter(isTidy).length >= 0.9 * probes[axis].length,
    )
    .sort((a, b) => array.shape[b] - array.shape[a])
    .at(0)
}

/** The matrices of a list that has one for each neuron, with a column a sweep. */
export function matricesIn(node: Node): NumberArray[] | null {
  if (node.kind !== 'list' || !isVector(node) || sizeOf(node) === 0 || node.at(0).kind !== 'numbers') return null
  const matrices = range(sizeOf(node))
    .map((i) => node.at(i))
    .filter((each) => each.kind === 'numbers')
  const fits = matrices.length === sizeOf(node) && matrices.every(({ shape }) => shape.length <= 2)
  return fits && !matrices.every(isVector) ? matrices : null
}

/** Neurons × sweeps. */
export function cellsOfMatrices(name: string, matrices: readonly NumberArray[]): Cells {
  const widths = [...new Set(matrices.filter((matrix) => sizeOf(matrix) > 0).map(({ shape }) => shape.at(1) ?? 1))]
  if (widths.length > 1)
    throw new InputError(
      'sweeps-differ',
      `Some matrices of ${name} have ${widths[0]} columns, and some ${widths[1]}. Give every neuron a column for each sweep.`,
    )
  const silent = range(widths[0]).map(() => numbers(new Float64Array(0)))
  const cells = matrices.flatMap((matrix, neuron) => {
    const sweeps = sizeOf(matrix) > 0 ? cellsAlong(matrix, 0).cells.map(({ times }) => times) : silent
    return sweeps.map((times, sweep) => ({ place: [neuron, sweep], times }))
  })
  return { shape: [matrices.length, widths[0]], names: [], cells }
}

/** The same times, with NaN in place of the padding. */
export function withoutPadding(times: NumberArray, padding: number | null): NumberArray {
  if (padding === null) return times
  return {
    ...times,
    read: (from, to) => Float64Array.from(times.read(from, to), (time) => (time === padding ? NaN : time)),
  }
}

/** MountainSort's firings have a column a spike: its channel, its sample, its unit, and perhaps its amplitude. */
export function isFirings(node: Node): node is NumberArray {
  if (node.kind !== 'numbers' || node.shape.length !== 2 || ![3, 4].includes(node.shape[0]) || node.shape[1] <= 8)
    return false
  const [channels, times, units] = cellsAlong(node, 1).cells.map((cell) =>
    cell.times.read(0, Math.min(node.shape[1], 1000)),
  )
  const areLabels = (values: typeof units) => values.every(Number.isInteger) && !areTimes(values, null)
  return areLabels(channels) && areLabels(units) && new Set(times).size > times.length / 2
}
