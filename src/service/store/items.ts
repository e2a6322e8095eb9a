// What inputs, analyses, batches and manuscript figures have in common: they are named, deleted and brought back.
import { randomUUID } from 'node:crypto'
import type { Store } from './store.ts'
import { hasEnded } from './writer.ts'

const TABLES = ['inputs', 'analyses', 'batches', 'figures'] as const

export function renameItem(store: Store, id: string, name: string): void {
  store.transaction(() => {
    for (const table of TABLES) store.run(`UPDATE ${table} SET name = ? WHERE id = ?`, name, id)
  })
}

export function annotateItem(store: Store, id: string, note: string): void {
  store.transaction(() => {
    for (const table of ['inputs', 'analyses']) store.run(`UPDATE ${table} SET note = ? WHERE id = ?`, note, id)
  })
}

/** Hides the item and all that belongs to it, and gives a token with which `restoreItems` undoes that. */
export function deleteItem(store: Store, id: string): string {
  const deletion = randomUUID()
  const hide = (table: string, condition: string, value: string) =>
    store.run(`UPDATE ${table} SET deletion = ? WHERE deletion IS NULL AND ${condition}`, deletion, value)
  store.transaction(() => {
    for (const table of TABLES) hide(table, 'id = ?', id)
    hide('inputs', 'id IN (SELECT input_id FROM batch_items WHERE batch_id = ? AND NOT borrowed)', id)
    hide('analyses', 'input_id IN (SELECT id FROM inputs WHERE deletion = ?)', deletion)
  })
  return deletion
}

export function restoreItems(store: Store, deletion: string): void {
  store.transaction(() => {
    for (const table of TABLES) store.run(`UPDATE ${table} SET deletion = NULL WHERE deletion = ?`, deletion)
  })
}

/** Removes for good what these deletions hid, any data that nothing uses, and imports that a crash cut short. */
export function purge(store: Store, deletions: string[]): void {
  const unused =
    'SELECT id, writer FROM datasets WHERE id NOT IN (SELECT dataset_id FROM inputs WHERE dataset_id NOT NULL)'
  const abandoned = () =>
    store.all<{ id: string; writer: string | null }>(unused).filter(({ writer }) => writer === null || hasEnded(writer))
  if (deletions.length === 0 && abandoned().length === 0) return
  store.transaction(() => {
    for (const deletion of deletions)
      for (const table of TABLES) store.run(`DELETE FROM ${table} WHERE deletion = ?`, deletion)
    for (const { id } of abandoned()) store.run('DELETE FROM datasets WHERE id = ?', id)
  })
}
