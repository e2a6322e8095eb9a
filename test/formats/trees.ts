// Imports from trees that a test builds itself, as a reader would make them of MATLAB, NWB or R files.
import { expect } from 'vitest'
import { UNWATCHED } from '../../src/core/errors.ts'
import { toRows } from '../../src/core/numeric/matrix.ts'
import { checkDataset } from '../../src/core/recording/check-dataset.ts'
import { prepare } from '../../src/core/recording/prepare.ts'
import { hintsOf } from '../../src/formats/hints.ts'
import { guessAbout } from '../../src/formats/layouts/joins/members.ts'
import { read, settle } from '../../src/formats/load.ts'
import { parseRecipe } from '../../src/formats/recipe.ts'
import { group, labels, numbers } from '../../src/formats/tree/node.ts'
import { pack, unpack } from '../../src/service/store/packing.ts'

export const vector = (values, attributes = {}) => ({
  ...numbers(Float64Array.from(values)),
  attributes: new Map(Object.entries(attributes)),
})

/** From nested arrays, in NumPy's order. */
export function array(nested, attributes = {}) {
  const shapeOf = (part) => (Array.isArray(part) ? [part.length, ...shapeOf(part[0])] : [])
  return { ...vector(nested.flat(3), attributes), shape: shapeOf(nested), order: 'row' }
}

export const transpose = (rows) => rows[0].map((_, j) => rows.map((row) => row[j]))
export const cell = (nodes, shape = [nodes.length]) => ({ kind: 'list', shape, brackets: '{}', at: (i) => nodes[i] })

const toNode = (value) =>
  !Array.isArray(value) ? value : typeof value[0] === 'string' ? labels(value) : array(value.length > 0 ? value : [[]])

/** Arrays among the fields become numbers or labels. */
export const struct = (fields, role = undefined) =>
  group(
    Object.entries(fields).map(([name, value]) => [name, toNode(value)]),
    role,
  )

export const mat = (fields, name = 'day.mat') => ({
  name,
  format: 'MATLAB v5 to v7',
  root: struct(fields),
  separator: '.',
})
export const nwb = (fields) => ({ name: 'day.nwb', format: 'NWB', root: struct(fields, 'nwb'), separator: '/' })

function importTrees(sources, hints) {
  const member = { name: 'day', sources: [sources].flat() }
  return read(settle(guessAbout(member, hints, [member]), UNWATCHED), UNWATCHED)
}

/** The same, each in a buffer of its own, as a session gives them back. */
function stored(dataset) {
  const { structure, arrays } = pack(dataset)
  return checkDataset(unpack({ structure, arrays: arrays.map((bytes) => Uint8Array.from(bytes)) }))
}

/** Checks that a session gives the same recording back, and gives it as plain arrays. */
export function plainly({ dataset, recording, recipe }) {
  const again = prepare(stored(dataset), recipe.preparation)
  expect([again.responses, again.warnings, again.timing]).toEqual([
    recording.responses,
    recording.warnings,
    recording.timing,
  ])
  const { responses, stimulus, neuronNames, warnings } = recording
  return {
    ...{ dataset, recording, recipe, counts: toRows(responses), names: neuronNames },
    stimuli: Array.from(stimulus.index, (level) => stimulus.levels[level]),
    // The usual fixture has four directions with no period, and counts that come round again.
    codes: warnings.map(({ code }) => code).filter((code) => !['looks-circular', 'repeated-trials'].includes(code)),
  }
}

export const savedHints = (recipe) => hintsOf(parseRecipe('recipe', JSON.parse(JSON.stringify(recipe))))

/** Imports, and checks that the saved recipe does the same. */
export function readTrees(sources, hints = {}) {
  const found = plainly(importTrees(sources, hints))
  expect(toRows(importTrees(sources, savedHints(found.recipe)).recording.responses)).toEqual(found.counts)
  return found
}

export const closeTo = (rows) => rows.map((row) => row.map((value) => expect.closeTo(value, 6)))
