// What is chosen once for all of a recording's analyses: its window and filters, and options such as the pair.
import { isDeepStrictEqual } from 'node:util'
import { CATALOG, loadAnalysis } from '../analyses/catalog/index.ts'
import { QUESTIONS } from '../analyses/catalog/questions.ts'
import { agree, isShared, SHARED_FIELDS, SHARED_OPTIONS } from '../analyses/catalog/shared-options.ts'
import type { Analysis } from '../analyses/kit/analysis.ts'
import { fieldsOf } from '../analyses/kit/fields.ts'
import { InputError } from '../core/errors.ts'
import { type ImportHints, isPreparationHints } from '../formats/hints.ts'
import { storedDefinition } from './editing.ts'
import { type Options, parseOptions } from './execute.ts'
import { following } from './following.ts'
import { type AnalysisRow, analysesOf, pinDefinitions, updateOptions } from './store/analyses.ts'
import { findInput, recipeOf, updateDefinition, updateSummary } from './store/inputs.ts'
import { sharedOptionsOf, updateSharedOptions } from './store/shared.ts'
import type { Store } from './store/store.ts'
import { tasks } from './tasks/inputs.ts'
import type { Workspace } from './workspace.ts'

const sharedFieldsOf = ({ options }: Analysis) => fieldsOf(options).filter(isShared)

/** A remedy clears an option with `null`, since a stored result cannot say `undefined`. */
export const withoutNulls = (options: Options): Options =>
  Object.fromEntries(Object.entries(options).filter(([, value]) => value !== null))

/** The options that a new analysis of this recording starts with: those given, over those shared. */
export async function withShared(store: Store, inputId: string | null, kind: string, given: Options): Promise<Options> {
  const fields = sharedFieldsOf(await loadAnalysis(kind))
  const shared = inputId === null ? {} : sharedOptionsOf(store, inputId)
  const taken = fields.filter(({ name }) => name in shared).map(({ name }) => [name, shared[name]] as const)
  return withoutNulls({ ...Object.fromEntries(taken), ...given })
}

/** A study's analyses follow its plan. */
const ownAnalyses = (store: Store, inputId: string) =>
  analysesOf(store, inputId).filter(({ batchStep }) => batchStep === null)

/** The first analysis of a kind is the one that a question shows. */
const mayAnswer = ({ id, kind }: AnalysisRow, all: AnalysisRow[]) =>
  QUESTIONS.some(({ answers }) => answers.some((answer) => answer.kind === kind)) &&
  all.find((each) => each.kind === kind)?.id === id

/**
 * Sets a shared option. The questions' answers take it, and so does every analysis that had the shared value. One that
 * was given a value of its own keeps that.
 */
export async function shareOption(workspace: Workspace, inputId: string, name: string, value: unknown): Promise<void> {
  const { store, history } = workspace.session
  const field = SHARED_FIELDS.find((each) => each.name === name)
  parseOptions({ options: SHARED_OPTIONS }, { [name]: value })
  // Redo may find analyses of other kinds than there are now.
  const loaded = await Promise.all(CATALOG.map(async ({ kind }) => [kind, await loadAnalysis(kind)] as const))
  const takers = new Map(loaded.filter(([, analysis]) => sharedFieldsOf(analysis).some((each) => each.name === name)))

  const shared = sharedOptionsOf(store, inputId)
  const rows = ownAnalyses(store, inputId)
  const apart = rows.filter(({ kind, options }) => takers.has(kind) && !agree(field, options[name], shared[name]))
  const ownValues = (keeping: AnalysisRow[]) => new Map(keeping.map(({ id, options }) => [id, options[name]]))

  function write(state: { value: unknown; own: Map<string, unknown> }): void {
    updateSharedOptions(store, inputId, { ...sharedOptionsOf(store, inputId), [name]: state.value })
    for (const { id, kind, options, seed } of ownAnalyses(store, inputId)) {
      const analysis = takers.get(kind)
      const wanted = state.own.has(id) ? state.own.get(id) : state.value
      if (analysis && !agree(field, options[name], wanted))
        updateOptions(store, id, parseOptions(analysis, { ...options, [name]: wanted }), seed)
    }
  }

  await following(workspace, () =>
    history.change({
      label: `Change “${field?.label ?? name}” for ${findInput(store, inputId).name}`,
      item: inputId,
      before: { value: shared[name], own: ownValues(apart) },
      after: { value, own: ownValues(apart.filter((row) => !mayAnswer(row, rows))) },
      write: (state) => store.transaction(() => write(state)),
    }),
  )
}

/** What a stored recording's preparation would be with these changes. Throws if that leaves no recording. */
export function prepareWith(workspace: Workspace, id: string, hints: ImportHints) {
  if (!isPreparationHints(hints))
    throw new InputError('needs-file', 'That changes how the file is read. Import the file again, and choose it there.')
  return workspace.jobs.run('Counting again', async (job) => {
    const { dataset, preparation: stored } = await workspace.session.library.recording(job, id)
    const found = await job.run(tasks.previewAdjustment, { dataset, preparation: stored, hints })
    if (found.problem) throw new InputError(found.problem.code, found.problem.message)
    return { preparation: found.preparation, summary: found.preview.text }
  })
}

/** Whether a study read this recording, by a plan that all of its recordings share. */
export function belongsToStudy({ session }: Workspace, id: string): boolean {
  return session.contents().batches.some(({ inputIds }) => inputIds.includes(id))
}

/** Changes a recording's stimulus, window or filters in place. Its results are stale until they have been run again. */
export async function changePreparation(
  workspace: Workspace,
  id: string,
  hints: ImportHints,
  label?: string,
): Promise<void> {
  const { store, history } = workspace.session
  const { name } = findInput(store, id)
  if (belongsToStudy(workspace, id))
    throw new InputError('in-study', `${name} was read by its study’s plan. Make an adjusted copy of it instead.`)
  const recipe = recipeOf(store, id)
  const { preparation, summary } = await prepareWith(workspace, id, hints)
  // Another edit, or Undo, came while the spikes were being counted. This one goes on top of it.
  if (!isDeepStrictEqual(recipe, recipeOf(store, id))) return changePreparation(workspace, id, hints, label)
  if (isDeepStrictEqual(preparation, recipe.preparation)) return
  await following(workspace, () =>
    history.change({
      label: label ?? `Change the ${partChanged(hints)} of ${name}`,
      item: id,
      before: { definition: storedDefinition(store, id), summary: findInput(store, id).summary },
      after: { definition: { ...recipe, preparation }, summary },
      write: (state) =>
        store.transaction(() => {
          pinDefinitions(store, id)
          updateDefinition(store, id, state.definition)
          updateSummary(store, id, state.summary)
        }),
    }),
  )
}

function partChanged(hints: ImportHints): string {
  return 'window' in hints ? 'window' : 'where' in hints || 'whereNeuron' in hints ? 'filters' : 'preparation'
}
