import { z } from 'zod'
import { compositionSchema, placeSchema } from '../../figures/composition.ts'
import { fileSettingsSchema } from '../export/settings.ts'
import { manuscriptFiles } from '../manuscript/files.ts'
import { contentsOf, draftCaption, livePanels } from '../manuscript/panels.ts'
import { figuresIn, titleOf } from '../manuscript/sources.ts'
import { findFigure, insertFigure, updateComposition } from '../store/figures.ts'
import { tasks } from '../tasks/exports.ts'
import { adding, download, handler, id } from './handler.ts'

export const manuscriptHandlers = {
  'figure.create': adding(
    handler({ places: z.array(placeSchema).max(1).default([]) }, ({ session }, { places }) =>
      insertFigure(session.store, compositionSchema.parse({ panels: places.map((place) => ({ place })) })),
    ),
  ),

  'figure.edit': handler(
    { id, composition: compositionSchema },
    ({ session: { store, history } }, { id, composition }) => {
      const { name, composition: before } = findFigure(store, id)
      history.change({
        label: `Edit ${name}`,
        item: id,
        before,
        after: composition,
        write: (value) => updateComposition(store, id, value),
      })
    },
  ),

  'figure.candidates': handler({}, ({ session }) => figuresIn(session)),

  /** The page as SVG, with a mark on each panel that is out of date, and what the form needs to know of the panels. */
  'figure.preview': handler({ id }, async ({ session, jobs }, { id }) => {
    const { name, composition } = findFigure(session.store, id)
    const live = await livePanels(session, composition)
    const order = { composition, panels: contentsOf(live), settings: { format: 'svg' as const, dpi: 96 } }
    return {
      svg: download(name, 'svg', await jobs.run('Drawing', (job) => job.run(tasks.composition, order))),
      caption: draftCaption(name, live),
      panels: live.map(({ letter, source, figure, edit, problem }) => ({
        letter,
        origin: titleOf(source),
        figure,
        edit,
        problem,
      })),
    }
  }),

  'figure.export': handler({ id, settings: fileSettingsSchema }, ({ session, jobs }, { id, settings }) =>
    jobs.run('Drawing', async (job) => {
      const figure = findFigure(session.store, id)
      return download(
        figure.name,
        settings.format,
        await (await manuscriptFiles(session, job, figure)).drawing(settings),
      )
    }),
  ),

  'figure.sourceData': handler({ id }, ({ session, jobs }, { id }) =>
    jobs.run('Exporting', async (job) => {
      const figure = findFigure(session.store, id)
      return download(
        `${figure.name} source data`,
        'zip',
        await (await manuscriptFiles(session, job, figure)).sourceData(),
      )
    }),
  ),
}
