import { randomUUID } from 'node:crypto'
import { z } from 'zod'
import type { View } from '../../analyses/kit/page.ts'
import { InputError } from '../../core/errors.ts'
import { type Edits, editsSchema } from '../../figures/edits.ts'
import type { Options, Result } from '../execute.ts'
import { freeName } from './inputs.ts'
import { definitionsOf, inputsNamedBy, isStale } from './staleness.ts'
import type { Store } from './store.ts'
import { THIS_WRITER } from './writer.ts'

export interface AnalysisRow {
  id: string
  kind: string
  name: string
  note: string
  inputId: string | null
  /** Its place in a batch's list of analyses, if a batch made it. */
  batchStep: number | null
  options: Options
  seed: number
  status: 'running' | 'done' | 'failed' | 'cancelled'
  writer: string | null
  error: string | null
  view: View
  edits: Edits
  /** When its result was computed, and by which version. Null while it has none. */
  finished: string | null
  version: string | null
  /** Whether the options, the seed, the model or the recording’s preparation have changed since. */
  stale: boolean
}

/** A result, with what it was computed from. */
export interface StoredResult {
  options: Options
  /** The model file, or the recipe of each recording read, at the time. See `Basis`. */
  model: string | null
  finished: string
  result: Result
}

export type Ending = ({ status: 'done' } & StoredResult) | { status: 'failed'; error: string } | { status: 'cancelled' }

const optionsSchema = z.record(z.string(), z.unknown())
export const viewSchema = z.record(z.string(), z.string().optional())
const resultSchema = z.looseObject({
  warnings: z.array(z.object({ code: z.string(), message: z.string() })),
  seed: z.number(),
  version: z.string(),
})

const SELECT = `
  SELECT a.id, kind, a.name, a.note, input_id AS inputId, batch_step AS batchStep, a.options, a.seed, status, writer, error,
    view, edits, finished, version, r.options AS resultOptions, r.seed AS resultSeed, r.model AS resultModel
  FROM analyses a LEFT JOIN results r ON r.analysis_id = a.id
  WHERE a.deletion IS NULL`

type Raw = Omit<AnalysisRow, 'options' | 'view' | 'edits' | 'stale'> &
  Record<'options' | 'view' | 'edits', string> & {
    resultOptions: string | null
    resultSeed: number
    resultModel: string | null
  }

const readOptions = (store: Store, text: string) => store.parse(text, optionsSchema, 'a set of options')

function select(store: Store, condition: string, ...values: (string | null)[]): AnalysisRow[] {
  return store.all<Raw>(`${SELECT} ${condition} ORDER BY a.rowid`, ...values).map((raw) => {
    const { resultOptions, resultSeed: seed, resultModel: model, ...rest } = raw
    const row = {
      ...rest,
      options: readOptions(store, raw.options),
      view: store.parse(raw.view, viewSchema, 'the view of a page'),
      edits: store.parse(raw.edits, editsSchema, 'the edits of a figure'),
    }
    const basis = resultOptions === null ? null : { options: readOptions(store, resultOptions), seed, model }
    return { ...row, stale: basis !== null && isStale(store, row, basis) }
  })
}

export const listAnalyses = (store: Store) => select(store, '')

export const analysesOf = (store: Store, inputId: string | null) => select(store, 'AND input_id IS ?', inputId)

export function findAnalysis(store: Store, id: string): AnalysisRow {
  const row = select(store, 'AND a.id = ?', id).at(0)
  if (!row) throw new InputError('no-such-analysis', 'That analysis is no longer in this session.')
  return row
}

export type NewAnalysis = Pick<AnalysisRow, 'kind' | 'name' | 'inputId' | 'options' | 'seed'> & { batchStep?: number }

/** Adds an analysis as running in this process, and gives its id. */
export function insertAnalysis(store: Store, { kind, name, inputId, options, seed, batchStep }: NewAnalysis): string {
  const id = randomUUID()
  store.run(
    `INSERT INTO analyses (id, kind, name, input_id, batch_step, options, seed, status, writer, created)
     VALUES (?, ?, ?, ?, ?, ?, ?, 'running', ?, ?)`,
    id,
    kind,
    freeName(name, analysesOf(store, inputId)),
    inputId,
    batchStep ?? null,
    JSON.stringify(options),
    seed,
    THIS_WRITER,
    new Date().toISOString(),
  )
  return id
}

/** Adds a copy, with the original's result, note and figure edits. */
export function duplicateAnalysis(store: Store, id: string, name: string): string {
  const original = findAnalysis(store, id)
  return store.transaction(() => {
    const copy = insertAnalysis(store, { ...original, name, batchStep: undefined })
    store.run(
      'UPDATE analyses SET (note, status, writer, error, view, edits) = (SELECT note, status, NULL, error, view, edits FROM analyses WHERE id = ?) WHERE id = ?',
      id,
      copy,
    )
    store.run(
      'INSERT INTO results SELECT ?, options, seed, version, finished, model, result FROM results WHERE analysis_id = ?',
      copy,
      id,
    )
    return copy
  })
}

export function updateOptions(store: Store, id: string, options: Options, seed: number): void {
  store.run('UPDATE analyses SET options = ?, seed = ? WHERE id = ?', JSON.stringify(options), seed, id)
}

export function updateView(store: Store, id: string, view: View): void {
  store.run('UPDATE analyses SET view = ? WHERE id = ?', JSON.stringify(view), id)
}

export function updateEdits(store: Store, id: string, edits: Edits): void {
  store.run('UPDATE analyses SET edits = ? WHERE id = ?', JSON.stringify(edits), id)
}

/** Results of format 1 do not say which recipe they came from. Call this before editing one, while that is still known. */
export function pinDefinitions(store: Store, inputId: string): void {
  const unpinned = store.all<{ id: string; inputId: string | null; options: string }>(
    'SELECT id, input_id AS inputId, r.options FROM results r JOIN analyses ON id = analysis_id WHERE model IS NULL',
  )
  for (const row of unpinned) {
    const wanted = { inputId: row.inputId, options: readOptions(store, row.options) }
    if (inputsNamedBy(wanted).includes(inputId))
      store.run('UPDATE results SET model = ? WHERE analysis_id = ?', definitionsOf(store, wanted), row.id)
  }
}

export function markRunning(store: Store, id: string): void {
  store.run("UPDATE analyses SET status = 'running', writer = ?, error = NULL WHERE id = ?", THIS_WRITER, id)
}

/** Records how a run ended. An earlier result stays until a new one replaces it. */
export function markEnded(store: Store, id: string, ending: Ending): void {
  store.transaction(() => {
    const error = ending.status === 'failed' ? ending.error : null
    store.run('UPDATE analyses SET status = ?, writer = NULL, error = ? WHERE id = ?', ending.status, error, id)
    if (ending.status !== 'done') return
    const { options, model, finished, result } = ending
    store.run(
      'INSERT OR REPLACE INTO results SELECT id, ?, ?, ?, ?, ?, ? FROM analyses WHERE id = ?',
      JSON.stringify(options),
      result.seed,
      result.version,
      finished,
      model,
      JSON.stringify(result),
      id,
    )
  })
}

export function readResult(store: Store, id: string): StoredResult | null {
  const query = 'SELECT options, model, finished, result FROM results WHERE analysis_id = ?'
  const row = store.all<{ options: string; model: string | null; finished: string; result: string }>(query, id).at(0)
  if (!row) return null
  // Checked but not rebuilt by zod, so that the result keeps the order of its fields.
  const intact = {
    safeParse: (value: unknown) => ({ success: resultSchema.safeParse(value).success, data: value as Result }),
  }
  return {
    ...row,
    options: readOptions(store, row.options),
    result: store.parse(row.result, intact, 'a result'),
  }
}
