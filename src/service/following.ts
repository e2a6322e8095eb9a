import { loadAnalysis } from '../analyses/catalog/index.ts'
import { listAnalyses } from './store/analyses.ts'
import { definitionsOf } from './store/staleness.ts'
import type { Store } from './store/store.ts'
import type { Workspace } from './workspace.ts'

function survey(store: Store) {
  return listAnalyses(store).map((row) => ({
    row,
    settings: JSON.stringify([row.options, row.seed]),
    definitions: definitionsOf(store, row),
  }))
}

/**
 * Makes an edit, or takes one back, and then runs the live analyses that it bears on. Slow ones keep their results,
 * marked stale, except that one at work on a recording that has changed under it starts again.
 */
export async function following<Value>(workspace: Workspace, edit: () => Value): Promise<Value> {
  const { store, runs } = workspace.session
  const before = new Map(survey(store).map((each) => [each.row.id, each]))
  const value = edit()
  for (const { row, settings, definitions } of survey(store)) {
    const was = before.get(row.id)
    if (!was || (was.settings === settings && was.definitions === definitions)) continue
    const isOvertaken = was.definitions !== definitions && runs.isReadingRecording(row)
    if (isOvertaken || (await loadAnalysis(row.kind)).pace === 'live') workspace.start(row.id, row.name)
  }
  return value
}
