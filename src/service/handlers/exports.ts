import { z } from 'zod'
import { InputError } from '../../core/errors.ts'
import { type BlockPlace, placeSchema as place } from '../../figures/composition.ts'
import { figureEditSchema } from '../../figures/edits.ts'
import { batchResults, tidySheet } from '../batch/results.ts'
import { figureSettingsSchema, SHEET_FORMATS } from '../export/settings.ts'
import { reportContents } from '../report/contents.ts'
import { candidatesIn, savedSelection, saveSelection, selectionSchema } from '../report/selection.ts'
import { pageOf, readStored } from '../session/pages.ts'
import type { Session } from '../session/session.ts'
import { findAnalysis } from '../store/analyses.ts'
import { findBatch } from '../store/batches.ts'
import { definitionOf, findInput } from '../store/inputs.ts'
import { studySheet } from '../study/outcome.ts'
import { comparisonOf, studyPage } from '../study/page.ts'
import { tasks } from '../tasks/exports.ts'
import { download, handler, id } from './handler.ts'
import { manuscriptHandlers } from './manuscript.ts'

export type { BlockPlace }

const format = z.enum(SHEET_FORMATS)
const indented = (value: unknown) => `${JSON.stringify(value, null, 2)}\n`

function resultOf({ store, runs }: Session, id: string) {
  const row = findAnalysis(store, id)
  if (runs.preview(id))
    throw new InputError(
      'still-running',
      `${row.name} is showing an early estimate. Wait for it to finish, then export.`,
    )
  const stored = runs.savedResult(id)
  if (!stored) throw new InputError('no-result', `${row.name} has no result yet. Run it first.`)
  return { row, stored }
}

async function blockAt(session: Session, { owner, id, view, block }: BlockPlace) {
  const analysisPage = () => {
    const { row, stored } = resultOf(session, id)
    return readStored(row.kind, (analysis) => pageOf(analysis, stored, view))
  }
  const page = owner === 'batch' ? await studyPage(session, id, view) : await analysisPage()
  const found = page.blocks.filter((each) => 'id' in each).find((each) => each.id === block)
  if (!found) throw new InputError('no-such-block', 'That table or figure is no longer on the page.')
  return found
}

export const exportHandlers = {
  ...manuscriptHandlers,

  'export.figure': handler(
    { place, edit: figureEditSchema, settings: figureSettingsSchema },
    async ({ jobs, session }, { place, edit, settings }) => {
      const figure = await blockAt(session, place)
      if (figure.type === 'table') throw new InputError('not-a-figure', 'A table is saved as CSV, JSON or MAT.')
      return download(
        figure.title,
        settings.format,
        await jobs.run('Drawing', (job) => job.run(tasks.figure, { figure, edit, settings })),
      )
    },
  ),

  'export.numbers': handler({ place, format }, async ({ jobs, session }, { place, format }) => {
    const block = await blockAt(session, place)
    return download(
      block.title,
      format,
      await jobs.run('Exporting', (job) => job.run(tasks.numbers, { block, format })),
    )
  }),

  /** The same JSON that the command line prints. */
  'export.result': handler({ id }, ({ session }, { id }) => {
    const { row, stored } = resultOf(session, id)
    return download(row.name, 'json', indented(stored.result))
  }),

  /** A recording's recipe, or a model's file. */
  'export.definition': handler({ id }, ({ session: { store } }, { id }) => {
    const { name, type } = findInput(store, id)
    return download(name, type === 'model' ? 'json' : 'recipe.json', indented(JSON.parse(definitionOf(store, id))))
  }),

  'export.recording': handler({ id, file: id }, ({ jobs, session, grants }, { id, file }) =>
    jobs.run('Exporting', async (job) => {
      const { recording } = await session.library.recording(job, id)
      await job.run(tasks.recording, { recording, path: grants.pathOf(file, 'write') })
    }),
  ),

  'export.batchTable': handler(
    { id, format, of: z.enum(['analyses', 'comparison']).default('analyses') },
    async ({ jobs, session }, { id, format, of }) => {
      const compared = of === 'comparison' && comparisonOf(session, id)
      const sheet = compared ? studySheet(compared.result) : tidySheet(await batchResults(session, id))
      return download(
        findBatch(session.store, id).name,
        format,
        await jobs.run('Exporting', (job) => job.run(tasks.sheet, { sheet, format })),
      )
    },
  ),

  'report.choices': handler({}, ({ session }) => ({
    candidates: candidatesIn(session),
    saved: savedSelection(session) ?? null,
  })),

  'report.choose': handler({ selection: selectionSchema }, ({ session }, { selection }) =>
    saveSelection(session, selection),
  ),

  'export.report': handler({ selection: selectionSchema.optional() }, ({ jobs, session, recents }, { selection }) =>
    jobs.run('Writing the report', async (job) => {
      const title = recents.nameOf(session.store.path)
      return download(title, 'html', await job.run(tasks.report, await reportContents(session, job, title, selection)))
    }),
  ),
}
