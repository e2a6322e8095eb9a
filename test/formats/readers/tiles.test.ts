import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import * as h5 from 'h5wasm/node'
import { expect, it } from 'vitest'
import { UNWATCHED } from '../../../src/core/errors.ts'
import { range } from '../../../src/core/numeric/vector.ts'
import { numbers } from '../../../src/formats/tree/node.ts'
import { eachTile, firstColumns, transposed } from '../../../src/formats/tree/tiles.ts'
import { scratch } from '../support.ts'
import { treeOf } from './support.ts'

const [ROWS, COLUMNS] = [23, 17]
const VALUES = Float32Array.from(range(ROWS * COLUMNS))

/** Checks that each value comes once, in its place, and gives the tiles. */
function tilesOf(matrix, most, expected) {
  const [tiles, seen] = [[], []]
  eachTile(matrix, UNWATCHED, (tile) => tiles.push(tile), most)
  for (const { start, size, strides, values } of tiles) {
    for (const a of range(size[0]))
      for (const b of range(size[1]))
        seen.push([values[a * strides[0] + b * strides[1]], expected(start[0] + a, start[1] + b)])
  }
  expect(seen.filter(([found, right]) => found !== right)).toEqual([])
  expect(seen.map(([found]) => found).sort((a, b) => a - b)).toEqual([...VALUES])
  return tiles
}

it.each([5, 40, 1000])('visits a plain matrix in tiles of at most %i values, in either order', (most) => {
  const tiles = [
    ...tilesOf(numbers(VALUES, [ROWS, COLUMNS], 'row'), most, (i, j) => i * COLUMNS + j),
    ...tilesOf(numbers(VALUES, [ROWS, COLUMNS], 'column'), most, (i, j) => j * ROWS + i),
  ]
  expect(Math.max(...tiles.map(({ values }) => values.length))).toBeLessThanOrEqual(most)
})

it.each([[[ROWS, 1]], [[1, COLUMNS]], [[4, 5]]])('cuts through none of HDF5’s chunks of %j', async (chunks) => {
  await h5.ready
  const path = join(scratch, 'chunked.h5')
  const file = new h5.File(path, 'w')
  file.create_dataset({ name: 'm', data: VALUES, shape: [ROWS, COLUMNS], chunks, compression: 'gzip' })
  file.close()
  const matrix = (await treeOf(readFileSync(path))).fields.get('m')
  const tiles = tilesOf(matrix, 50, (i, j) => i * COLUMNS + j)
  expect(tiles.length).toBeGreaterThan(5)
  expect(tiles.filter(({ start }) => start[0] % chunks[0] || start[1] % chunks[1])).toEqual([])
  expect([...firstColumns(matrix, 2).read(0, 4)]).toEqual([0, 1, COLUMNS, COLUMNS + 1])
  expect([...firstColumns(transposed(matrix), 2).read(0, 2 * COLUMNS)]).toEqual(range(2 * COLUMNS))
  tilesOf(transposed(matrix), 50, (i, j) => j * COLUMNS + i)
})

it('takes the first columns of a plain matrix, in either order', () => {
  const [byRows, byColumns] = ['row', 'column'].map((order) => firstColumns(numbers(VALUES, [ROWS, COLUMNS], order), 2))
  expect([...byRows.read(0, 4)]).toEqual([0, 1, COLUMNS, COLUMNS + 1])
  expect([...byColumns.read(0, Infinity)]).toEqual(range(2 * ROWS))
})
