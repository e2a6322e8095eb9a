import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { afterAll, expect } from 'vitest'
import { UNWATCHED } from '../../src/core/errors.ts'
import { toRows } from '../../src/core/numeric/matrix.ts'
import { range } from '../../src/core/numeric/vector.ts'
import { inspect, load } from '../../src/formats/index.ts'
import { plainly, savedHints } from './trees.ts'

// The recording that the fixtures hold, as fixtures/make.py describes it.
export const COUNTS = range(12).map((trial) => range(5).map((neuron) => (3 * trial + 5 * neuron) % 7))
export const STIMULI = range(12).map((trial) => 90 * (trial % 4))
export const ONSETS = range(12).map((trial) => 10 + 2 * trial)
export const SPIKES = COUNTS.flatMap((counts, trial) =>
  counts.flatMap((count, neuron) => range(count).map((k) => ({ trial, neuron, after: 0.05 + 0.1 * k }))),
).map((spike) => ({ ...spike, time: ONSETS[spike.trial] + spike.after }))

export const fixture = (name) => join(import.meta.dirname, 'fixtures', name)

export const scratch = mkdtempSync(join(tmpdir(), 'spikeinfo-formats-'))
afterAll(() => rmSync(scratch, { recursive: true }))

export function write(name, content) {
  const path = join(scratch, name)
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, content)
  return path
}

export const csv = (rows, delimiter = ',') => rows.map((row) => row.join(delimiter)).join('\n') + '\n'

export const look = (files, hints = {}) => inspect({ files: [files].flat(), hints }, UNWATCHED)

/** Imports, and gives the recording as plain arrays. */
export async function read(files, hints = {}, recipe = undefined) {
  const imported = await load({ files: [files].flat(), hints, recipe }, UNWATCHED)
  const { responses, stimulus, neuronNames, warnings } = imported.recording
  return {
    ...imported,
    counts: toRows(responses),
    stimuli: Array.from(stimulus.index, (level) => stimulus.levels[level]),
    names: neuronNames,
    codes: warnings.map(({ code }) => code),
  }
}

export async function expectRecording(files, hints = {}, { counts = COUNTS, stimuli = STIMULI } = {}) {
  const found = await read(files, hints)
  expect({ counts: found.counts, stimuli: found.stimuli }).toEqual({ counts, stimuli })
  return found
}

export async function expectRefusal(files, hints, message) {
  const error = await read(files, hints).then(
    () => null,
    (thrown) => thrown,
  )
  expect(error?.name, error?.stack).toBe('InputError')
  expect(error.message).toMatch(message)
}

/** Imports, and checks that the saved recipe and a session both give the same recording again. */
export async function readAgain(files, hints = {}) {
  const found = plainly(await read(files, hints))
  expect((await read(files, savedHints(found.recipe))).counts).toEqual(found.counts)
  return found
}

/** A CSV file from its columns. The shorter ones end in empty cells. */
export function table(name, columns) {
  const values = Object.values(columns)
  const rows = range(Math.max(...values.map(({ length }) => length))).map((row) =>
    values.map((column) => column[row] ?? ''),
  )
  return write(name, csv([Object.keys(columns), ...rows]))
}

/** The same from a list of records. */
export const records = (name, rows) => write(name, csv([Object.keys(rows[0]), ...rows.map(Object.values)]))
