// What the user has picked for the report, in their order.
import { z } from 'zod'
import { ownersIn } from '../manuscript/sources.ts'
import type { Session } from '../session/session.ts'
import { listAnalyses } from '../store/analyses.ts'
import { listBatches } from '../store/batches.ts'
import { listFigures } from '../store/figures.ts'
import { listInputs } from '../store/inputs.ts'
import { readSetting, writeSetting } from '../store/settings.ts'

export const selectionSchema = z.object({
  /** Of manuscript figures, studies and analyses. */
  ids: z.array(z.string().max(64)).max(100_000),
  /** Whether to add every other table and figure of each, as an appendix. */
  details: z.boolean(),
})
export type Selection = z.output<typeof selectionSchema>

export interface Candidate {
  owner: 'figure' | 'batch' | 'analysis'
  id: string
  name: string
  subject: string | null
  /** Whether it is a finding of its own: it has a result, and is not one of a study's repeats. */
  isUsual: boolean
}

export function candidatesIn(session: Session): Candidate[] {
  const { store } = session
  const subjects = new Map(listInputs(store).map(({ id, name }) => [id, name]))
  const usual = new Set(ownersIn(session, false).map(({ id }) => id))
  const whole = (owner: 'figure' | 'batch') => (row: { id: string; name: string }) => ({
    owner,
    id: row.id,
    name: row.name,
    subject: null,
    isUsual: true,
  })
  return [
    ...listFigures(store).map(whole('figure')),
    ...listBatches(store).map(whole('batch')),
    ...listAnalyses(store).map(({ id, name, inputId, finished }) => ({
      owner: 'analysis' as const,
      id,
      name,
      subject: subjects.get(inputId ?? '') ?? null,
      isUsual: usual.has(id) && finished !== null,
    })),
  ]
}

export function everything(session: Session): Selection {
  return { ids: candidatesIn(session).map(({ id }) => id), details: true }
}

export const savedSelection = ({ store }: Session) => readSetting(store, 'report', selectionSchema)

export const saveSelection = ({ store }: Session, selection: Selection) => writeSetting(store, 'report', selection)
