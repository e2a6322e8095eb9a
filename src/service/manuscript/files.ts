import type { FileSettings } from '../export/settings.ts'
import type { Job } from '../pool/job.ts'
import type { Session } from '../session/session.ts'
import type { FigureRow } from '../store/figures.ts'
import { tasks } from '../tasks/exports.ts'
import { checkReady, contentsOf, draftCaption, livePanels } from './panels.ts'

/** The files that go to a journal. A figure with a panel that is missing or out of date is refused. */
export async function manuscriptFiles(
  session: Session,
  job: Job,
  { name, composition }: Pick<FigureRow, 'name' | 'composition'>,
) {
  const live = await livePanels(session, composition)
  checkReady(live)
  const [panels, caption] = [contentsOf(live), draftCaption(name, live)]
  return {
    live,
    caption,
    drawing: (settings: FileSettings) =>
      job.run(tasks.composition, { composition, panels, settings }, { label: 'Drawing' }),
    sourceData: () => job.run(tasks.sourceData, { caption, panels, letters: live.map(({ letter }) => letter) }),
  }
}
