import { z } from 'zod'
import { InputError } from '../../core/errors.ts'
import { preparationSchema } from '../../core/recording/preparation.ts'
import type { Store } from './store.ts'

/** A recording or a model. */
export interface InputRow {
  id: string
  type: 'recording' | 'model'
  name: string
  note: string
  datasetId: string | null
  /** Such as "112 neurons, 12 directions × 200 trials". */
  summary: string
}

/** The recipe that a recording was imported with. A simulated one has no layout. */
const storedRecipeSchema = z.object({ version: z.number(), layout: z.unknown(), preparation: preparationSchema })
export type StoredRecipe = z.output<typeof storedRecipeSchema>

const SELECT = 'SELECT id, type, name, note, dataset_id AS datasetId, summary FROM inputs WHERE deletion IS NULL'

export function listInputs(store: Store): InputRow[] {
  return store.all(`${SELECT} ORDER BY rowid`)
}

export function findInput(store: Store, id: string): InputRow {
  const row = store.all<InputRow>(`${SELECT} AND id = ?`, id).at(0)
  if (!row)
    throw new InputError('no-such-input', 'That recording or model is no longer in this session. Choose another.')
  return row
}

/** A recording's recipe, or a model file, as JSON text. */
export function definitionOf(store: Store, id: string): string {
  return store.all<{ definition: string }>('SELECT definition FROM inputs WHERE id = ?', id)[0].definition
}

export function recipeOf(store: Store, id: string): StoredRecipe {
  return store.parse(definitionOf(store, id), storedRecipeSchema, 'the recipe of a recording')
}

/** Adds the row, with a number after its name if that is taken. */
export function insertInput(
  store: Store,
  { id, type, name, datasetId, summary }: Omit<InputRow, 'note'>,
  definition: unknown,
): void {
  store.run(
    'INSERT INTO inputs (id, type, name, dataset_id, definition, summary, created) VALUES (?, ?, ?, ?, ?, ?, ?)',
    id,
    type,
    freeName(name, listInputs(store)),
    datasetId,
    JSON.stringify(definition),
    summary,
    new Date().toISOString(),
  )
}

export function updateDefinition(store: Store, id: string, definition: unknown): void {
  store.run('UPDATE inputs SET definition = ? WHERE id = ?', JSON.stringify(definition), id)
}

export function updateSummary(store: Store, id: string, summary: string): void {
  store.run('UPDATE inputs SET summary = ? WHERE id = ?', summary, id)
}

export function freeName(wanted: string, others: { name: string }[]): string {
  const taken = new Set(others.map(({ name }) => name))
  let name = wanted
  for (let copy = 2; taken.has(name); copy++) name = `${wanted} ${copy}`
  return name
}
