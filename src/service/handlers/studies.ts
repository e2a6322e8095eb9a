import { z } from 'zod'
import type { Job } from '../pool/job.ts'
import { findBatch, itemsOf, keyOf, type TableRow, updateDesign, updateTable } from '../store/batches.ts'
import { type Design, designSchema, labelsSchema } from '../study/design.ts'
import { studyResult } from '../study/result.ts'
import { measureStudy } from '../study/run.ts'
import { surveyOf } from '../study/survey.ts'
import type { Workspace } from '../workspace.ts'
import { handler, id } from './handler.ts'

/** Starts work on a study in the background, unless some is under way. That always ends by measuring what is lacking. */
export function workOn(workspace: Workspace, id: string, work: (job: Job) => Promise<void>): void {
  const { session, jobs } = workspace
  if (session.runningBatches.has(id)) return
  const { name } = findBatch(session.store, id)
  session.runningBatches.add(id)
  workspace.changed()
  workspace.inBackground(() =>
    jobs.run(name, work).finally(() => {
      session.runningBatches.delete(id)
      workspace.changed()
    }),
  )
}

function measure(workspace: Workspace, id: string): void {
  const { session } = workspace
  workOn(workspace, id, (job) => measureStudy(session, job, id))
}

const row = z.object({ file: z.string(), member: z.number().int(), labels: labelsSchema, included: z.boolean() })

export const studyHandlers = {
  /** Changes the design, some rows of the table, or both at once, and measures what that calls for. */
  'study.edit': handler(
    { id, design: designSchema.optional(), rows: z.array(row).max(100_000).default([]) },
    (workspace, { id, design, rows }) => {
      const { store, history } = workspace.session
      const changed = new Set(rows.map(keyOf))
      const old = itemsOf(store, id).filter((item) => changed.has(keyOf(item)))
      const before = { design: findBatch(store, id).design, rows: old.map((item) => row.parse(item)) }
      history.change<{ design: Design; rows: TableRow[] }>({
        label: rows.length > 0 ? 'Edit the study’s table' : 'Change the study',
        item: id,
        before,
        after: { design: design ?? before.design, rows },
        write(value) {
          store.transaction(() => {
            updateDesign(store, id, value.design)
            updateTable(store, id, value.rows)
          })
          measure(workspace, id)
        },
      })
    },
  ),

  'study.measure': handler({ id }, (workspace, { id }) => measure(workspace, id)),

  /** What the form can offer, and what the study has settled for itself. */
  'study.choices': handler({ id }, ({ session: { store } }, { id }) => {
    const survey = surveyOf(store, id)
    const { design, columns, cluster, members } = survey
    const censuses = members.flatMap(({ census }) => census ?? [])
    const result = design.measure && studyResult(store, survey, design.measure)
    return {
      columns,
      trialColumns: [...new Set(censuses.flatMap((census) => census.columns))].filter(
        (name) => !columns.includes(name),
      ),
      levels: censuses.at(0)?.levels ?? [],
      groups: result?.groups.map(({ label }) => label) ?? [],
      cluster,
      size: result?.size,
      trials: result?.trials,
      pending: result?.pending ?? 0,
    }
  }),
}
