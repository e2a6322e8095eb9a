// The pages that panels and reports draw on: those of analyses, and of studies.
import { setImmediate as yieldToEvents } from 'node:timers/promises'
import type { Block, Figure, Gallery, View } from '../../analyses/kit/page.ts'
import type { BlockPlace } from '../../figures/composition.ts'
import type { Edits } from '../../figures/edits.ts'
import { fromReply, toReply } from '../reply.ts'
import { type FullPage, pageOf, readStored } from '../session/pages.ts'
import type { Session } from '../session/session.ts'
import { findAnalysis, listAnalyses } from '../store/analyses.ts'
import { findBatch, listBatches } from '../store/batches.ts'
import { findInput } from '../store/inputs.ts'
import { studyPage } from '../study/page.ts'

export type Owner = Pick<BlockPlace, 'owner' | 'id'>

export interface Source extends Owner {
  name: string
  /** The recording or model that an analysis is of. */
  subject: string | null
  /** The one that was asked for, or else the one in which the page was last seen. */
  view: View
  edits: Edits
  /** Null if there is none, for the reason in `remark`. */
  page: FullPage | null
  /** Why there is no page, or why the one that there is cannot be relied on. */
  remark: string | null
}

export const titleOf = ({ name, subject }: Pick<Source, 'name' | 'subject'>) =>
  subject === null ? name : `${name} (${subject})`

export const isFigure = (block: Block): block is Figure | Gallery => ['plot', 'heatmap', 'gallery'].includes(block.type)

async function pageOrReason(build: () => Promise<FullPage>): Promise<Pick<Source, 'page' | 'remark'>> {
  const reply = await toReply(build)
  return reply.ok || reply.fault.type !== 'input'
    ? { page: fromReply(reply), remark: null }
    : { page: null, remark: reply.fault.message }
}

async function ofAnalysis({ store, runs }: Session, id: string, wanted?: View): Promise<Source> {
  const state = runs.stateOf(findAnalysis(store, id))
  const { name, inputId, kind, edits } = state
  const view = wanted ?? state.view
  const source = {
    owner: 'analysis' as const,
    id,
    name,
    subject: inputId && findInput(store, inputId).name,
    view,
    edits,
  }
  const stored = runs.savedResult(id)
  if (!stored)
    return {
      ...source,
      page: null,
      remark: `This analysis has no result (${state.status}). ${state.error ?? ''}`.trim(),
    }
  const { page, remark } = await pageOrReason(() => readStored(kind, (analysis) => pageOf(analysis, stored, view)))
  const isStale = state.stale || state.isPreview
  const stale = 'Its options or its input were changed after this result was computed. It is shown as it was.'
  return { ...source, page, remark: remark ?? (isStale ? stale : null) }
}

async function ofStudy(session: Session, id: string, view: View = {}): Promise<Source> {
  const { name, edits } = findBatch(session.store, id)
  const { page, remark } = await pageOrReason(() => studyPage(session, id, view))
  const unfinished = page?.warnings.find(({ code }) => code === 'unfinished')?.message
  return { owner: 'batch', id, name, subject: null, view, edits, page, remark: remark ?? unfinished ?? null }
}

export async function sourceOf(session: Session, { owner, id }: Owner, view?: View): Promise<Source> {
  await yieldToEvents()
  const found = await toReply(() => (owner === 'batch' ? ofStudy : ofAnalysis)(session, id, view))
  if (found.ok || found.fault.type !== 'input') return fromReply(found)
  return { owner, id, name: 'Deleted', subject: null, view: {}, edits: {}, page: null, remark: found.fault.message }
}

/** The studies, and then the analyses. Those that a study repeated on each of its recordings come only if asked for. */
export function ownersIn({ store }: Session, withRepeats: boolean): Owner[] {
  const analyses = listAnalyses(store).filter(({ batchStep }) => withRepeats || batchStep === null)
  return [
    ...listBatches(store).map(({ id }) => ({ owner: 'batch' as const, id })),
    ...analyses.map(({ id }) => ({ owner: 'analysis' as const, id })),
  ]
}

/** Every figure that could be a panel, by the page that it is on. */
export async function figuresIn(session: Session, withRepeats = false) {
  const pages = []
  for (const owner of ownersIn(session, withRepeats)) {
    const { name, subject, view, page } = await sourceOf(session, owner)
    const figures = (page?.blocks ?? [])
      .filter(isFigure)
      .map(({ id, title }) => ({ title, place: { ...owner, view, block: id } }))
    if (figures.length > 0) pages.push({ name, subject, figures })
  }
  return pages
}
