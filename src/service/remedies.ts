import { z } from 'zod'
import { loadAnalysis } from '../analyses/catalog/index.ts'
import { InputError } from '../core/errors.ts'
import { hintsSchema, type ImportHints } from '../formats/hints.ts'
import { configure } from './editing.ts'
import { belongsToStudy, changePreparation, prepareWith, withoutNulls, withShared } from './sharing.ts'
import { findAnalysis } from './store/analyses.ts'
import { findInput, recipeOf } from './store/inputs.ts'
import type { Workspace } from './workspace.ts'

export const remedySchema = z.object({
  label: z.string().max(500),
  hints: hintsSchema.optional(),
  options: z.record(z.string(), z.unknown()).optional(),
  kind: z.string().optional(),
})

/** A remedy's filters join the recording's, in place of any on the same column. */
function withFilters({ session }: Workspace, inputId: string, hints: ImportHints): ImportHints {
  const { preparation } = recipeOf(session.store, inputId)
  const joined = (['where', 'whereNeuron'] as const).flatMap((name) => {
    const added = hints[name]
    if (!added?.length) return []
    const kept = preparation[name].filter(
      (rule) => !added.some(({ column, test }) => column === rule.column && test === rule.test && test !== 'is-not'),
    )
    return [[name, [...kept, ...added]] as const]
  })
  return { ...hints, ...Object.fromEntries(joined) }
}

/** Gives the id of the recording that has the changes: a copy, if the original is a study's. */
async function mendRecording(
  workspace: Workspace,
  id: string | null,
  given: ImportHints,
  label: string,
): Promise<string> {
  const { store, library } = workspace.session
  if (id === null || findInput(store, id).type !== 'recording')
    throw new InputError('wrong-input', 'That remedy changes a recording, and this analysis has none.')
  const hints = withFilters(workspace, id, given)
  if (!belongsToStudy(workspace, id)) {
    await changePreparation(workspace, id, hints, label)
    return id
  }
  const { preparation } = await prepareWith(workspace, id, hints)
  const name = `${findInput(store, id).name}, adjusted`
  const copy = await workspace.jobs.run('Adjusting', (job) => library.adjust(job, id, name, preparation))
  workspace.session.noteAdded([copy])
  return copy
}

/** Does what a warning on an analysis offers, and gives the id of the analysis that shows the outcome. */
export async function applyRemedy(
  workspace: Workspace,
  id: string,
  remedy: z.output<typeof remedySchema>,
): Promise<string> {
  const { session } = workspace
  const row = findAnalysis(session.store, id)
  const inputId = remedy.hints ? await mendRecording(workspace, row.inputId, remedy.hints, remedy.label) : row.inputId
  const kind = remedy.kind ?? row.kind
  const options = kind === row.kind ? { ...row.options, ...remedy.options } : (remedy.options ?? {})
  if (kind === row.kind && inputId === row.inputId) {
    if (remedy.options) await configure(workspace, id, { options: withoutNulls(options), seed: row.seed })
    const { stale, jobId } = session.runs.stateOf(findAnalysis(session.store, id))
    if (stale && jobId === null) workspace.start(id, row.name)
    return id
  }
  const { takes } = await loadAnalysis(kind)
  const of = takes === 'nothing' ? null : inputId
  const added = await session.runs.create({
    kind,
    inputId: of,
    seed: row.seed,
    options: await withShared(session.store, of, kind, options),
  })
  session.noteAdded([added])
  workspace.start(added, findAnalysis(session.store, added).name)
  return added
}
