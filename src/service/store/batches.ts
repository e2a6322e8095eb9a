import { z } from 'zod'
import { InputError } from '../../core/errors.ts'
import { type Edits, editsSchema } from '../../figures/edits.ts'
import { type Design, designSchema, type Labels, labelsSchema } from '../study/design.ts'
import { freeName } from './inputs.ts'
import type { Store } from './store.ts'

/** What a batch does to each recording. It names no file, so the parts of a job array all share one plan. */
export const planSchema = z.object({
  reading: z.object({ recipe: z.unknown().optional(), hints: z.unknown().optional() }),
  steps: z.array(z.object({ kind: z.string(), options: z.record(z.string(), z.unknown()), seed: z.number() })),
  /** Tells apart studies that do the same to other recordings. */
  study: z.string().optional(),
})
export type Plan = z.output<typeof planSchema>

/** Every batch is a study: its design says what to compare across its recordings, if anything. */
export interface BatchRow {
  id: string
  name: string
  plan: Plan
  design: Design
  edits: Edits
}

/** One recording of a batch: the `member`th in its file. With neither an input nor an error, it is still to be read. */
export interface BatchItem {
  file: string
  member: number
  name: string
  inputId: string | null
  error: string | null
  labels: Labels
  included: boolean
  /** Whether the recording was in the session already, and so outlives the batch. */
  borrowed: boolean
}

export type ItemKey = Pick<BatchItem, 'file' | 'member'>

/** A session does not keep the path of an imported file, so a borrowed recording is listed under its id. */
export const borrowedKey = (inputId: string): ItemKey => ({ file: `#${inputId}`, member: 0 })
export const hasPath = ({ file }: ItemKey) => !file.startsWith('#')
export const keyOf = ({ file, member }: ItemKey) => `${member}:${file}`

export function listBatches(store: Store): BatchRow[] {
  const query = 'SELECT id, name, plan, design, edits FROM batches WHERE deletion IS NULL ORDER BY rowid'
  return store.all<Record<keyof BatchRow, string>>(query).map((row) => ({
    ...row,
    plan: store.parse(row.plan, planSchema, 'the plan of a batch'),
    design: store.parse(row.design, designSchema, 'the design of a study'),
    edits: store.parse(row.edits, editsSchema, 'the edits of a figure'),
  }))
}

export function findBatch(store: Store, id: string): BatchRow {
  const row = listBatches(store).find((batch) => batch.id === id)
  if (!row) throw new InputError('no-such-batch', 'That study is no longer in this session.')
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

export function updateDesign(store: Store, id: string, design: Design): void {
  store.run('UPDATE batches SET design = ? WHERE id = ?', JSON.stringify(design), id)
}

/**
 * Those from the session first, and then in the natural order of their files, however the work was divided. Recordings
 * that the user deleted are left out. A borrowed one that is named after its file gets its address there too, like the rest.
 */
export function itemsOf(store: Store, batchId: string): BatchItem[] {
  type Raw = Omit<BatchItem, 'labels' | 'included' | 'borrowed'> & {
    labels: string
    included: number
    borrowed: number
  }
  const query = `
    SELECT file, member, input_id AS inputId, error, labels, included, borrowed,
      CASE WHEN i.name IS NULL OR (borrowed AND instr(b.name, i.name || ' ') = 1) THEN b.name ELSE i.name END AS name
    FROM batch_items b LEFT JOIN inputs i ON i.id = b.input_id
    WHERE batch_id = ? AND i.deletion IS NULL AND NOT (borrowed AND input_id IS NULL) ORDER BY i.rowid`
  const items = store.all<Raw>(query, batchId).map((row) => ({
    ...row,
    labels: store.parse(row.labels, labelsSchema, 'the table of a study'),
    included: row.included !== 0,
    borrowed: row.borrowed !== 0,
  }))
  const { compare } = new Intl.Collator('en', { numeric: true })
  const ofFiles = items.filter(hasPath).sort((a, b) => compare(a.file, b.file) || a.member - b.member)
  return [...items.filter((item) => !hasPath(item)), ...ofFiles]
}

/** An item that is already there keeps its row of the study's table. */
export function saveItem(store: Store, batchId: string, item: Omit<BatchItem, 'included'>): void {
  const query = `
    INSERT INTO batch_items (batch_id, file, member, name, input_id, error, borrowed, labels) VALUES (?, ?, ?, ?, ?, ?, ?, ?)
    ON CONFLICT DO UPDATE SET (name, input_id, error, borrowed) = (excluded.name, excluded.input_id, excluded.error, excluded.borrowed)`
  const { file, member, name, inputId, error, borrowed, labels } = item
  store.run(query, batchId, file, member, name, inputId, error, Number(borrowed), JSON.stringify(labels))
}

export function removeItem(store: Store, batchId: string, { file, member }: ItemKey): void {
  store.run('DELETE FROM batch_items WHERE batch_id = ? AND file = ? AND member = ?', batchId, file, member)
}

export type TableRow = ItemKey & Pick<BatchItem, 'labels' | 'included'>

export function updateTable(store: Store, batchId: string, rows: TableRow[]): void {
  const query = 'UPDATE batch_items SET labels = ?, included = ? WHERE batch_id = ? AND file = ? AND member = ?'
  store.transaction(() => {
    for (const { file, member, labels, included } of rows)
      store.run(query, JSON.stringify(labels), Number(included), batchId, file, member)
  })
}
