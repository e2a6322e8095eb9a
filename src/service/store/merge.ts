import { basename } from 'node:path'
import type { Warning } from '../../core/errors.ts'
import { Store } from './store.ts'

/** In an order that satisfies their references. */
const TABLES = [
  'datasets',
  'chunks',
  'batches',
  'inputs',
  'batch_items',
  'analyses',
  'results',
  'measurements',
  'figures',
  'settings',
]

/** The same recording of the same batch, read separately in each file. */
const READ_TWICE = `
  SELECT theirs.input_id FROM other.batch_items theirs JOIN main.batch_items ours USING (batch_id, file, member)
  WHERE ours.input_id != theirs.input_id`

/** The same analysis, run again in one of two copies of a session. */
const DIVERGED = `
  SELECT a.name FROM main.results ours JOIN other.results theirs USING (analysis_id) JOIN main.analyses a ON a.id = analysis_id
  WHERE ours.result != theirs.result AND a.deletion IS NULL ORDER BY a.rowid`

/**
 * Copies in whatever the session at `path` has that this one lacks, in one transaction. Ids are unique across files, so
 * merging a file again adds only what it has gained since. Where both have a result for one analysis, ours stays, with a warning.
 */
export function mergeFrom(store: Store, path: string): Warning[] {
  // Opening it checks it, and brings it to the present format.
  const other = new Store(path)
  try {
    return copyFrom(store, other)
  } finally {
    other.close()
  }
}

function copyFrom(store: Store, { path, readablePath }: Store): Warning[] {
  store.run('ATTACH DATABASE ? AS other', readablePath)
  try {
    store.transaction(() => {
      store.run(
        'DELETE FROM main.batch_items WHERE input_id IS NULL AND (batch_id, file, member) IN (SELECT batch_id, file, member FROM other.batch_items)',
      )
      for (const table of TABLES)
        store.run(`INSERT OR IGNORE INTO main.${table} SELECT * FROM other.${table} ORDER BY rowid`)
      store.run(`
        UPDATE main.analyses AS ours SET (status, writer, error) = (theirs.status, theirs.writer, theirs.error)
        FROM other.analyses AS theirs WHERE theirs.id = ours.id AND ours.status != 'done'`)
      store.run(
        `UPDATE main.inputs SET name = name || ' (second run)' WHERE id IN (${READ_TWICE}) AND name NOT LIKE '% (second run)'`,
      )
    })
    return store.all<{ name: string }>(DIVERGED).map(({ name }) => ({
      code: 'not-merged',
      message: `${basename(path)} has another result for ${name}, and ${basename(store.path)} keeps its own. To have both, duplicate that analysis in ${basename(path)} and merge again.`,
    }))
  } finally {
    store.run('DETACH DATABASE other')
  }
}
