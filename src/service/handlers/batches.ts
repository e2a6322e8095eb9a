import { randomUUID } from 'node:crypto'
import { z } from 'zod'
import { loadAnalysis } from '../../analyses/catalog/index.ts'
import { fieldsOf } from '../../analyses/kit/fields.ts'
import { InputError } from '../../core/errors.ts'
import { editsSchema } from '../../figures/edits.ts'
import { listMembers } from '../batch/members.ts'
import { batchIdOf, BatchRun, borrow } from '../batch/run.ts'
import { slurmScript } from '../batch/slurm.ts'
import type { Job } from '../pool/job.ts'
import { findAnalysis, viewSchema } from '../store/analyses.ts'
import { ensureBatch, findBatch, listBatches, type Plan, updateBatchEdits, updateDesign } from '../store/batches.ts'
import { findInput, recipeOf } from '../store/inputs.ts'
import { studyPage } from '../study/page.ts'
import type { Workspace } from '../workspace.ts'
import { adding, download, handler, id } from './handler.ts'
import { studyHandlers, workOn } from './studies.ts'

/** Each file with its companions, and recordings that the session already has. */
const additions = {
  sources: z.array(z.array(id).min(1).max(16)).max(100_000),
  others: z.array(id).max(100_000).default([]),
}
/** A study of a recording and more like it, which are read with its recipe and get some of its analyses. */
const batchLike = { inputId: id, analysisIds: z.array(id).max(100), ...additions }
type BatchLike = z.output<z.ZodObject<typeof batchLike>>

async function planLike(
  { session: { store } }: Workspace,
  { inputId, analysisIds, sources }: BatchLike,
): Promise<Plan> {
  const recipe = recipeOf(store, inputId)
  if (recipe.layout === null && sources.length > 0) {
    throw new InputError(
      'no-recipe',
      `${findInput(store, inputId).name} was simulated, so it has no recipe to read files with. Start from an imported recording.`,
    )
  }
  const rows = analysisIds.map((each) => findAnalysis(store, each))
  for (const { kind, name, options } of rows) {
    if (
      fieldsOf((await loadAnalysis(kind)).options).some(
        (field) => field.type === 'recording' && options[field.name] !== undefined,
      )
    ) {
      throw new InputError(
        'bad-plan',
        `${name} compares two recordings, and a batch takes one at a time. Leave it out.`,
      )
    }
  }
  const plan = { reading: { recipe }, steps: rows.map(({ kind, options, seed }) => ({ kind, options, seed })) }
  return listBatches(store).some((batch) => batch.id === batchIdOf(plan)) ? { ...plan, study: randomUUID() } : plan
}

async function setUp(workspace: Workspace, input: BatchLike): Promise<string> {
  const plan = await planLike(workspace, input)
  const [{ session }, batchId] = [workspace, batchIdOf(plan)]
  session.store.transaction(() => {
    ensureBatch(session.store, batchId, 'Study', plan)
    updateDesign(session.store, batchId, { measure: 'information' })
    borrow(session, batchId, [input.inputId, ...input.others])
  })
  return batchId
}

/** Gives the function that looks into the chosen files. One that was not chosen is refused at once. */
function lister({ grants, session }: Workspace, chosen: string[][]) {
  const sources = chosen.map((files) => ({ files: files.map((file) => grants.pathOf(file)) }))
  return async (job: Job, batchId: string) =>
    sources.length > 0 ? listMembers(job, findBatch(session.store, batchId).plan, sources) : []
}

function start(workspace: Workspace, batchId: string, list: ReturnType<typeof lister>): string {
  const { session, changed } = workspace
  workOn(workspace, batchId, async (job) => new BatchRun(session, job, batchId).run(await list(job, batchId), changed))
  return batchId
}

export const batchHandlers = {
  ...studyHandlers,

  'batch.start': adding(
    handler(batchLike, async (workspace, input) => {
      const list = lister(workspace, input.sources)
      return start(workspace, await setUp(workspace, input), list)
    }),
  ),

  /** Resumes a batch, or adds to it. Files are chosen again, since paths inside a session are not to be trusted. */
  'batch.continue': handler({ id, ...additions }, (workspace, { id, sources, others }) => {
    const [{ session }, list] = [workspace, lister(workspace, sources)]
    const { name } = findBatch(session.store, id)
    if (session.runningBatches.has(id))
      throw new InputError('batch-running', `${name} is already running. Wait for it, or cancel it.`)
    borrow(session, id, others)
    return start(workspace, id, list)
  }),

  /** The study waits in this session, with the recordings that are already here, for the parts to be merged into it. */
  'batch.slurm': handler(batchLike, (workspace, input) =>
    workspace.jobs.run('Listing recordings', async (job) => {
      const [{ session }, list] = [workspace, lister(workspace, input.sources)]
      const batchId = await setUp(workspace, input)
      session.noteAdded([batchId])
      const members = await new BatchRun(session, job, batchId).register(await list(job, batchId))
      return download('spikeinfo-batch', 'sbatch', slurmScript(findBatch(session.store, batchId).plan, members))
    }),
  ),

  'batch.page': handler({ id, view: viewSchema }, ({ session }, { id, view }) => studyPage(session, id, view)),

  'batch.setEdits': handler({ id, edits: editsSchema }, ({ session: { store, history } }, { id, edits }) =>
    history.change({
      label: 'Edit a figure',
      item: id,
      before: findBatch(store, id).edits,
      after: edits,
      write: (value) => updateBatchEdits(store, id, value),
    }),
  ),
}
