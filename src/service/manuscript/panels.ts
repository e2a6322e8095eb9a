import { InputError } from '../../core/errors.ts'
import type { PanelContents } from '../../figures/compose.ts'
import { type Composition, letterOf } from '../../figures/composition.ts'
import { editsThatHold } from '../../figures/edited.ts'
import type { Session } from '../session/session.ts'
import { isFigure, type Source, sourceOf } from './sources.ts'

/** A panel as its analysis now stands. */
export interface LivePanel extends PanelContents {
  letter: string
  source: Source
  /** Why it is missing or out of date. */
  problem: string | null
}

/** A selector falls back on its default without a word, and would put another neuron or pair under the same letter. */
function lostChoice({ page, view }: Source): string | null {
  const lost = page?.selectors?.find(({ id, value }) => view[id] !== undefined && view[id] !== value)
  return lost ? `The ${lost.label.toLowerCase()} that it showed is no longer in the result. Add the panel again.` : null
}

export async function livePanels(session: Session, composition: Composition): Promise<LivePanel[]> {
  const panels: LivePanel[] = []
  for (const [i, { place, edit }] of composition.panels.entries()) {
    const source = await sourceOf(session, place, place.view)
    const figure = source.page?.blocks.filter(isFigure).find(({ id }) => id === place.block) ?? null
    const problem =
      source.remark ?? (figure ? lostChoice(source) : 'Its figure is no longer on the page that it came from.')
    const stamp = problem === null ? undefined : figure ? 'Out of date' : 'Missing'
    panels.push({
      letter: letterOf(i, composition),
      source,
      figure,
      edit: edit ?? source.edits[place.block] ?? {},
      problem,
      stamp,
    })
  }
  return panels
}

/** What a worker needs to draw them. */
export const contentsOf = (panels: LivePanel[]): PanelContents[] =>
  panels.map(({ figure, edit, stamp }) => ({ figure, edit, stamp }))

/** A file that leaves the app carries no mark, so nothing out of date goes into one. */
export function checkReady(panels: LivePanel[]): void {
  if (panels.length === 0) throw new InputError('no-panels', 'This figure has no panels yet. Add some.')
  const faulty = panels.find(({ problem }) => problem !== null)
  if (!faulty) return
  const cause = `Panel ${faulty.letter} is ${faulty.figure ? 'out of date' : 'missing'}. ${faulty.problem ?? ''}`
  throw new InputError('stale-panel', `${cause} Run its analysis again, or remove the panel.`)
}

/** What each panel shows, and the finding of each page whose main figure is here. What was said of the last is not repeated. */
export function draftCaption(name: string, panels: LivePanel[]): string {
  const parts = panels.map(({ letter, source, figure, edit }, i) => {
    const mark = panels.length > 1 ? `(${letter}) ` : ''
    if (!figure) return `${mark}[Missing.]`
    const last = i > 0 ? panels[i - 1] : undefined
    const subject = source.subject !== null && source.subject !== last?.source.subject ? `, for ${source.subject}` : ''
    const isMain = source.page?.blocks.find(isFigure) === figure
    const detail =
      figure.caption && figure.caption === last?.figure?.caption ? `Conventions as in ${last.letter}.` : figure.caption
    const title = editsThatHold(figure, edit).title ?? figure.title
    return [`${mark}${title}${subject}.`, detail, isMain && source.page?.headline].filter(Boolean).join(' ')
  })
  return [`${name}.`, ...parts].join(' ')
}
