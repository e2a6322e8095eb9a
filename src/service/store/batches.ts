import { z } from 'zod'
import { InputError } from '../../core/errors.ts'
import { type Edits, editsSchema } from '../../figures/edits.ts'
import { freeName } from './inputs.ts'
import type { Store } from './store.ts'

/** What a batch does to each recording. It names no file, so the parts of a job array all share one plan. */
export const planSchema = z.object({
  reading: z.object({ recipe: z.unknown().optional(), hints: z.unknown().optional() }),
  steps: z.array(z.object({ kind: z.string(), options: z.record(z.string(), z.unknown()), seed: z.number() })),
})
export type Plan = z.output<typeof planSchema>

export interface BatchRow {
  id: string
  name: string
  plan: Plan
  edits: Edits
}

/** One recording of a batch: the `member`th in its file. With neither an input nor an error, it is still to be read. */
export interface BatchItem {
  file: string
  member: number
  name: string
  inputId: string | null
  error: string | null
}

export function listBatches(store: Store): BatchRow[] {
  const query = 'SELECT id, name, plan, edits FROM batches WHERE deletion IS NULL ORDER BY rowid'
  return store.all<Record<keyof BatchRow, string>>(query).map((row) => ({
    ...row,
    plan: store.parse(row.plan, planSchema, 'the plan of a batch'),
    edits: store.parse(row.edits, editsSchema, 'the edits of a figure'),
  }))
}

export function findBatch(store: Store, id: string): BatchRow {
  const row = listBatches(store).find((batch) => batch.id === id)
  if (!row) throw new InputError('no-such-batch', 'That batch is no longer in this session.')
  return row
}

/** Adds the batch unless it is there. One that was deleted starts afresh. */
export function ensureBatch(store: Store, id: string, name: string, plan: Plan): void {
  store.transaction(() => {
    store.run('DELETE FROM batches WHERE id = ? AND deletion NOT NULL', id)
    const values = [id, freeName(name, listBatches(store)), JSON.stringify(plan), new Date().toISOString()]
    store.run('INSERT OR IGNORE INTO batches (id, name, plan, created) VALUES (?, ?, ?, ?)', ...values)
  })
}

export function updateBatchEdits(store: Store, id: string, edits: Edits): void {
  store.run('UPDATE batches SET edits = ? WHERE id = ?', JSON.stringify(edits), id)
}

/** In the natural order of their files, however the work was divided. Recordings that the user deleted are left out. */
export function itemsOf(store: Store, batchId: string): BatchItem[] {
  const query = `
    SELECT file, member, coalesce(i.name, b.name) AS name, input_id AS inputId, error
    FROM batch_items b LEFT JOIN inputs i ON i.id = b.input_id WHERE batch_id = ? AND i.deletion IS NULL`
  return store
    .all<BatchItem>(query, batchId)
    .sort((a, b) => a.file.localeCompare(b.file, 'en', { numeric: true }) || a.member - b.member)
}

export function saveItem(store: Store, batchId: string, { file, member, name, inputId, error }: BatchItem): void {
  const query = `
    INSERT INTO batch_items (batch_id, file, member, name, input_id, error) VALUES (?, ?, ?, ?, ?, ?)
    ON CONFLICT DO UPDATE SET (name, input_id, error) = (excluded.name, excluded.input_id, excluded.error)`
  store.run(query, batchId, file, member, name, inputId, error)
}
