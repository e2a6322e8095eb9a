// Gathers from a session all that its report shows.
import { basename } from 'node:path'
import { CATALOG } from '../../analyses/catalog/index.ts'
import { distinctReferences } from '../../analyses/kit/citations.ts'
import type { Reference } from '../../analyses/kit/page.ts'
import type { PanelContents } from '../../figures/compose.ts'
import type { Composition } from '../../figures/composition.ts'
import { contentsOf, draftCaption, livePanels } from '../manuscript/panels.ts'
import { type Source, sourceOf } from '../manuscript/sources.ts'
import type { Job } from '../pool/job.ts'
import { commandFor } from '../session/command.ts'
import type { Session } from '../session/session.ts'
import { findAnalysis } from '../store/analyses.ts'
import { itemsOf } from '../store/batches.ts'
import { type Source as SourceFile, sourcesOf } from '../store/datasets.ts'
import { findFigure } from '../store/figures.ts'
import { definitionOf, findInput, listInputs } from '../store/inputs.ts'
import { surveyOf } from '../study/survey.ts'
import { type Method, methodsSection, type Paragraph } from './methods.ts'
import { type Account, accountOf } from './recordings.ts'
import { candidatesIn, everything, savedSelection, type Selection } from './selection.ts'

export interface Finding extends Source {
  note: string
  command: string | null
}

/** A manuscript figure, or the main figure of the finding at this place in the list. */
export type Exhibit =
  { name: string; caption: string; composition: Composition; panels: PanelContents[] } | { finding: number }

export interface Provenance {
  name: string
  summary: string
  note: string
  sources: SourceFile[]
  /** What looked odd on the way in. */
  notices: string[]
  definition: { title: string; json: string }
}

export interface Report {
  title: string
  findings: Finding[]
  exhibits: Exhibit[]
  methods: Paragraph[]
  references: Reference[]
  details: boolean
  inputs: Provenance[]
}

/** A finding, with the methods paragraph that it brings and the recordings or models that it rests on. */
async function traced(
  session: Session,
  source: Source,
): Promise<{ finding: Finding; method: Method; inputIds: string[] }> {
  const { store, runs } = session
  const { id, name, subject, page } = source
  const text = page?.methods ?? ''
  if (source.owner === 'batch') {
    const compares = surveyOf(store, id).design.measure !== undefined
    const inputIds = itemsOf(store, id).flatMap(({ inputId, included }) =>
      included || !compares ? (inputId ?? []) : [],
    )
    return {
      finding: { ...source, note: '', command: null },
      method: { heading: 'Across recordings', name, text },
      inputIds,
    }
  }
  const [row, stored] = [findAnalysis(store, id), runs.savedResult(id)]
  const command = page && stored && (await commandFor(store, row, stored, basename(store.path)))
  const heading = CATALOG.find(({ kind }) => kind === row.kind)?.title ?? name
  const which = subject === null ? name : name === heading ? subject : `${subject} (${name})`
  const caution =
    source.remark !== null && page
      ? 'This result is out of date, and its recording may since have been prepared otherwise. '
      : ''
  const inputIds = page && row.inputId !== null ? [row.inputId] : []
  return {
    finding: { ...source, note: row.note, command },
    method: { heading, name: which, text: caution + text },
    inputIds,
  }
}

async function provenanceOf(
  { store, library }: Session,
  job: Job,
  id: string,
): Promise<Provenance & { account?: Account }> {
  const { name, note, summary, datasetId } = findInput(store, id)
  const [common, json] = [{ name, note, summary }, definitionOf(store, id)]
  if (datasetId === null) return { ...common, sources: [], notices: [], definition: { title: 'Model file', json } }
  const input = await library.recording(job, id)
  const { simulation, warnings } = input.recording
  const origin = simulation ? [`Simulated: ${JSON.stringify(simulation).slice(0, 600)}`] : []
  const notices = [...origin, ...warnings.map(({ message }) => message)]
  return {
    ...common,
    sources: sourcesOf(store, datasetId),
    notices,
    definition: { title: 'Recipe', json },
    account: accountOf(input),
  }
}

/** A manuscript figure brings the findings of its panels with it, unless they were picked for themselves. */
async function pickedSources(session: Session, ids: string[]) {
  const candidates = new Map(candidatesIn(session).map((each) => [each.id, each]))
  const sources: Source[] = []
  const exhibits: Exhibit[] = []
  for (const { owner, id } of [...new Set(ids)].flatMap((each) => candidates.get(each) ?? [])) {
    if (owner !== 'figure') {
      exhibits.push({ finding: sources.push(await sourceOf(session, { owner, id })) - 1 })
      continue
    }
    const { name, composition } = findFigure(session.store, id)
    const live = await livePanels(session, composition)
    if (live.length > 0)
      exhibits.push({ name, composition, caption: draftCaption(name, live), panels: contentsOf(live) })
    for (const { source } of live)
      if (source.page && !ids.includes(source.id) && sources.every((each) => each.id !== source.id))
        sources.push(source)
  }
  return { sources, exhibits }
}

/** With no selection given or saved, the report has everything, down to recordings that have no analysis. */
export async function reportContents(
  session: Session,
  job: Job,
  title = session.name,
  wanted?: Selection | 'all',
): Promise<Report> {
  const chosen = wanted === 'all' ? undefined : (wanted ?? savedSelection(session))
  const { ids, details } = chosen ?? everything(session)
  const { sources, exhibits } = await pickedSources(session, ids)
  const traces = await Promise.all(sources.map((source) => traced(session, source)))
  const used = new Set(traces.flatMap(({ inputIds }) => inputIds))
  const inputs = []
  for (const { id } of listInputs(session.store))
    if (!chosen || used.has(id)) inputs.push(await provenanceOf(session, job, id))
  const accounts = inputs.flatMap(({ name, account }) => (account ? [{ ...account, name }] : []))
  const cited = sources.flatMap(({ page }) => page?.references ?? [])
  return {
    title,
    findings: traces.map(({ finding }) => finding),
    exhibits,
    methods: methodsSection(
      accounts,
      traces.map(({ method }) => method),
    ),
    references: distinctReferences(cited).sort((a, b) => a.key.localeCompare(b.key, 'en')),
    details,
    inputs,
  }
}
