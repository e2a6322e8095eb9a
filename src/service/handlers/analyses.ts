import { setImmediate as yieldToEvents } from 'node:timers/promises'
import { z } from 'zod'
import { GROUPS, loadAnalysis } from '../../analyses/catalog/index.ts'
import type { CatalogEntry } from '../../analyses/kit/analysis.ts'
import { fieldsOf } from '../../analyses/kit/fields.ts'
import { type Edits, editsSchema } from '../../figures/edits.ts'
import { configure } from '../editing.ts'
import { seedSchema } from '../execute.ts'
import { callsFor, commandFor } from '../session/command.ts'
import { briefly, pageOf, readStored } from '../session/pages.ts'
import { withShared } from '../sharing.ts'
import { duplicateAnalysis, findAnalysis, updateEdits, updateView, viewSchema } from '../store/analyses.ts'
import { VERSION } from '../version.ts'
import type { Workspace } from '../workspace.ts'
import { adding, handler, id } from './handler.ts'

const options = z.record(z.string(), z.unknown())

async function describe({ kind, title, summary, needsTiming = false }: CatalogEntry) {
  const { takes, pace, options, product } = await loadAnalysis(kind)
  return {
    kind,
    title,
    summary,
    needsTiming,
    takes,
    pace,
    fields: fieldsOf(options),
    productLabel: product?.label ?? null,
  }
}

function start(workspace: Workspace, id: string): string {
  workspace.start(id, findAnalysis(workspace.session.store, id).name)
  return id
}

export const analysisHandlers = {
  'analysis.catalog': handler({}, () =>
    Promise.all(
      GROUPS.map(async ({ title, entries }) => ({ title, entries: await Promise.all(entries.map(describe)) })),
    ),
  ),

  'analysis.create': adding(
    handler(
      { kind: id, inputId: id.nullable(), options: options.default({}) },
      async (workspace, { kind, inputId, options }) => {
        const { store, runs } = workspace.sessionForAdding()
        const id = await runs.create({
          kind,
          inputId,
          options: await withShared(store, inputId, kind, options),
          seed: 0,
        })
        return start(workspace, id)
      },
    ),
  ),

  /** A live analysis runs again at once. A slow one keeps its result, marked stale, until `analysis.run`. */
  'analysis.configure': handler({ id, options, seed: seedSchema }, async (workspace, { id, options, seed }) => {
    await configure(workspace, id, { options, seed })
  }),

  'analysis.run': handler({ id }, (workspace, { id }) => start(workspace, id)),

  'analysis.duplicate': adding(
    handler({ id }, ({ session: { store } }, { id }) =>
      duplicateAnalysis(store, id, `${findAnalysis(store, id).name} copy`),
    ),
  ),

  /** Runs what gave the stored result again with this version, as a new analysis beside it. */
  'analysis.recompute': adding(
    handler({ id }, async (workspace, { id }) => {
      const { store, runs } = workspace.session
      const { kind, name, inputId, ...row } = findAnalysis(store, id)
      const stored = runs.savedResult(id)
      const settings = { options: stored?.options ?? row.options, seed: stored?.result.seed ?? row.seed }
      return start(workspace, await runs.create({ kind, inputId, name: `${name} (${VERSION})`, ...settings }))
    }),
  ),

  /** Repeats analyses, with their options and seeds, on another recording or model. */
  'analysis.apply': adding(
    handler({ ids: z.array(id).min(1).max(1000), inputId: id }, async (workspace, { ids, inputId }) => {
      const { store, runs } = workspace.session
      const created: string[] = []
      for (const { kind, name, options, seed } of ids.map((each) => findAnalysis(store, each))) {
        created.push(start(workspace, await runs.create({ kind, name, options, seed, inputId })))
      }
      return created
    }),
  ),

  /** Null while there is no result. `view` overrides the saved one. `brief` keeps only what a question's answer shows. */
  'analysis.page': handler(
    { id, view: viewSchema.optional(), brief: z.boolean().default(false) },
    async ({ session: { store, runs } }, { id, view, brief }) => {
      const row = findAnalysis(store, id)
      const preview = runs.preview(id)
      const stored = preview ?? runs.savedResult(id)
      if (!stored) return null
      const command = preview || brief ? null : await commandFor(store, row, stored)
      const calls = preview || brief ? [] : await callsFor(store, row, stored)
      // With thousands of neurons, reading the result, laying it out and sending the page take tens of milliseconds each.
      await yieldToEvents()
      const page = await readStored(row.kind, (analysis) => pageOf(analysis, stored, view ?? row.view))
      await yieldToEvents()
      return { page: brief ? briefly(page) : page, command, calls }
    },
  ),

  'analysis.setLook': handler(
    { id, view: viewSchema.optional(), edits: editsSchema.optional() },
    ({ session: { store, history } }, { id, view, edits }) => {
      const row = findAnalysis(store, id)
      // A choice of what to look at is no edit, and Undo passes over it.
      if (view) updateView(store, id, view)
      const write = (value: Edits) => updateEdits(store, id, value)
      if (edits)
        history.change({ label: `Edit a figure of ${row.name}`, item: id, before: row.edits, after: edits, write })
    },
  ),

  /** Adds the model or recording that an analysis made, and gives its id. */
  'analysis.addProduct': adding(
    handler({ id }, ({ jobs, session }, { id }) =>
      jobs.run('Adding to the session', async (job) =>
        session.library.addProduct(job, await session.runs.makeProduct(job, id)),
      ),
    ),
  ),
}
