import type { Control } from '../../core/errors.ts'
import { type NumberArray, type Numbers, numbers, type Region } from './node.ts'

/** A rectangle of a matrix. Its value at row `start[0] + a` and column `start[1] + b` is `values[a * strides[0] + b * strides[1]]`. */
export interface Tile extends Region {
  strides: [number, number]
  values: Numbers
}

const TILE_VALUES = 2 ** 22

const swapped = ([a, b]: [number, number]): [number, number] => [b, a]

/** The same storage with its axes reversed. */
export function transposed(array: NumberArray): NumberArray {
  const { shape, order, chunks } = array
  return {
    ...array,
    shape: shape.toReversed(),
    order: order === 'row' ? 'column' : 'row',
    chunks: chunks && {
      size: swapped(chunks.size),
      read: ({ start, size }) => chunks.read({ start: swapped(start), size: swapped(size) }),
    },
  }
}

/** The first columns of a matrix, read without the rest. */
export function firstColumns(matrix: NumberArray, most: number): NumberArray {
  const { shape, order, chunks } = matrix
  const [rows, columns] = [shape[0], Math.min(most, shape[1])]
  if (chunks) return numbers(chunks.read({ start: [0, 0], size: [rows, columns] }), [rows, columns], order)
  if (order === 'column') return numbers(matrix.read(0, rows * columns), [rows, columns], order)
  const values = new Float64Array(rows * columns)
  for (let i = 0; i < rows; i++) values.set(matrix.read(i * shape[1], i * shape[1] + columns), i * columns)
  return numbers(values, [rows, columns], order)
}

/** As many whole chunks as make a tile, first along the rows. Unchunked storage counts as chunks of one value. */
function tileSize({ shape: [, columns], chunks }: NumberArray, most: number): [number, number] {
  const [height, width] = chunks?.size ?? [1, 1]
  const across = Math.min(columns, width * Math.max(1, Math.floor(most / (height * width))))
  return [across < columns ? height : height * Math.max(1, Math.floor(most / (height * across))), across]
}

/**
 * Visits each value of a matrix once, in tiles of about `most` values. Tiles follow the chunks in which the file was
 * compressed, so that none is decompressed twice, as each would be if a matrix stored by columns were read by rows.
 */
export function eachTile(matrix: NumberArray, control: Control, visit: (tile: Tile) => void, most = TILE_VALUES): void {
  if (matrix.order === 'column') {
    const turn = ({ start, size, strides, values }: Tile) =>
      visit({ start: swapped(start), size: swapped(size), strides: swapped(strides), values })
    eachTile(transposed(matrix), control, turn, most)
    return
  }
  const [rows, columns] = matrix.shape
  if (columns === 0) return
  const [height, width] = tileSize(matrix, most)
  for (let i = 0; i < rows; i += height) {
    for (let j = 0; j < columns; j += width) {
      const region: Region = { start: [i, j], size: [Math.min(height, rows - i), Math.min(width, columns - j)] }
      control.checkpoint((i * columns + j * region.size[0]) / (rows * columns))
      // Without chunks a tile is whole rows, or part of one, and so is one run of storage.
      const first = i * columns + j
      const values = matrix.chunks?.read(region) ?? matrix.read(first, first + region.size[0] * region.size[1])
      visit({ ...region, strides: [region.size[1], 1], values })
    }
  }
}
