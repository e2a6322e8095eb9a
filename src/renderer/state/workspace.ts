import { defineStore } from 'pinia'
import { computed, shallowRef, watch } from 'vue'
import type { FileRef } from '../../service/grants.ts'
import type { CallOutput } from '../../service/handlers/index.ts'
import type { JobStatus } from '../../service/pool/job.ts'
import { latest } from '../host/index.ts'

export type Catalog = CallOutput<'analysis.catalog'>
export type Kind = Catalog[number]['entries'][number]

/** A screen that takes the place of the workspace until it is done with. */
export type Screen = { type: 'import'; files: FileRef[] } | { type: 'adjust'; id: string }

export type Dialog =
  | { type: 'new-analysis' | 'palette' | 'report' | 'samples' | 'shortcuts' }
  | { type: 'rename'; id: string; name: string }
  | { type: 'apply'; ids: string[]; from: string }
  | { type: 'batch'; inputId?: string; batchId?: string }
  | { type: 'confirm'; title: string; text: string; action: string; confirm(): unknown }

/** What the page shows. The session itself belongs to the service; this only holds its latest state. */
export const useWorkspace = defineStore('workspace', () => {
  const session = computed(() => latest.value.session)
  const version = shallowRef('')
  const jobs = shallowRef<JobStatus[]>([])
  const catalog = shallowRef<Catalog>([])
  const screen = shallowRef<Screen | null>(null)
  const dialog = shallowRef<Dialog | null>(null)
  /** A new object whenever the user chooses, so that choosing a question again scrolls back to it. */
  const chosen = shallowRef<{ id: string | null; question?: string }>({ id: null })
  const chosenId = computed(() => chosen.value.id)
  const showsSidebar = shallowRef(true)
  /** The label of an option that the user has asked to be taken to. */
  const sought = shallowRef<string | null>(null)

  const inputs = computed(() => session.value?.inputs ?? [])
  const analyses = computed(() => session.value?.analyses ?? [])
  const batches = computed(() => session.value?.batches ?? [])
  const figures = computed(() => session.value?.figures ?? [])
  const items = computed(() => [...batches.value, ...analyses.value, ...inputs.value, ...figures.value])

  /** A session opens on its first study, or else on its first recording's questions, or else on its first analysis. */
  const opening = computed(
    () => batches.value.at(0) ?? inputs.value.find(({ type }) => type === 'recording') ?? items.value.at(0),
  )
  const selected = computed(() => items.value.find(({ id }) => id === chosenId.value) ?? opening.value)
  const analysis = computed(() => analyses.value.find(({ id }) => id === selected.value?.id))
  const batch = computed(() => batches.value.find(({ id }) => id === selected.value?.id))
  const figure = computed(() => figures.value.find(({ id }) => id === selected.value?.id))
  /** The selected recording or model, or the one that the selected analysis is of. */
  const input = computed(() => inputs.value.find(({ id }) => id === (analysis.value?.inputId ?? selected.value?.id)))

  /** A new object whenever the user goes somewhere else. */
  const place = computed(() => ({ ...chosen.value, screen: screen.value }))

  // When an analysis is deleted, stay with its recording.
  watch(analysis, (_now, before) => {
    if (before?.id === chosenId.value && selected.value?.id !== chosenId.value) chosen.value = { id: before.inputId }
  })

  function select(id: string | null, question?: string): void {
    chosen.value = { id, question }
    sought.value = null
    screen.value = null
  }

  const kinds = computed(() => catalog.value.flatMap(({ entries }) => entries))
  /** The analyses that take no data. */
  const tools = computed(() => kinds.value.filter(({ takes }) => takes === 'nothing'))

  function kindOf(kind: string): Kind | undefined {
    return kinds.value.find((entry) => entry.kind === kind)
  }

  const analysesOf = (inputId: string | null) => analyses.value.filter((each) => each.inputId === inputId)

  /** The analysis of this kind that a question shows, and that asking for the kind leads to. */
  const firstOf = (inputId: string | null, kind: string) =>
    analysesOf(inputId).find((each) => each.kind === kind && each.batchStep === null)

  /** The study that read this recording, if one did. */
  const studyOf = (inputId: string) => batches.value.find(({ inputIds }) => inputIds.includes(inputId))

  return {
    session,
    version,
    jobs,
    catalog,
    kinds,
    tools,
    sought,
    showsSidebar,
    screen,
    dialog,
    inputs,
    analyses,
    batches,
    items,
    selected,
    analysis,
    batch,
    figure,
    input,
    place,
    select,
    kindOf,
    analysesOf,
    firstOf,
    studyOf,
  }
})

export function suits({ takes }: Kind, type: 'recording' | 'model'): boolean {
  return takes === type || takes === 'either'
}
