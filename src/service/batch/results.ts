import { setImmediate as yieldToEvents } from 'node:timers/promises'
import { isDeepStrictEqual } from 'node:util'
import type { TidyRow } from '../../analyses/kit/analysis.ts'
import { distinctReferences } from '../../analyses/kit/citations.ts'
import type { Reference } from '../../analyses/kit/page.ts'
import type { Warning } from '../../core/errors.ts'
import { distinctNames, type Sheet, type Value } from '../../core/sheet.ts'
import { toFlags } from '../flags.ts'
import { fieldsFor } from '../session/command.ts'
import { pageOf, readStored } from '../session/pages.ts'
import type { Session } from '../session/session.ts'
import { shellCommand } from '../shell.ts'
import { analysesOf, type AnalysisRow } from '../store/analyses.ts'
import { findBatch, itemsOf, type Plan } from '../store/batches.ts'
import { filesOf } from './paths.ts'

/** How one analysis of one recording came out. */
export interface StepResult {
  status: 'done' | 'failed' | 'unreadable' | 'unfinished' | 'changed'
  /** Why it is not done. */
  problem: string | null
  rows: TidyRow[]
  warnings: Warning[]
  /** Of the SpikeInfo that computed it. */
  version: string | null
}

export interface BatchResults {
  /** Each step of the plan as a command, with every option and the seed. */
  commands: string[]
  references: Reference[]
  /** A name for each step of the plan: its kind, numbered if it recurs. */
  stepNames: string[]
  recordings: { name: string; file: string; steps: StepResult[] }[]
}

type Step = Plan['steps'][number]

/** The analysis that stands for a step: any that is just like it, as on the recording that the batch was set up on, or else the one that it made. */
export function analysisFor(
  rows: AnalysisRow[],
  { kind, options, seed }: Step,
  place: number,
): AnalysisRow | undefined {
  const ofKind = rows.filter((row) => row.kind === kind)
  const alike = ofKind.filter((row) => row.seed === seed && isDeepStrictEqual(row.options, options) && !row.stale)
  const own = (some: AnalysisRow[]) => some.find(({ batchStep }) => batchStep === place)
  return own(alike) ?? alike.at(0) ?? own(ofKind)
}

const without = (status: StepResult['status'], problem: string): StepResult => ({
  status,
  problem,
  rows: [],
  warnings: [],
  version: null,
})

/**
 * Leaves out a measure's mean over its items. That is taken at a size that suits its own recording, so it cannot be set
 * beside another's. A study's comparison gives it at one size.
 */
function itemised(rows: TidyRow[]): TidyRow[] {
  const measures = new Set(rows.filter(({ item }) => item !== '').map(({ measure }) => measure))
  return rows.filter(({ item, measure }) => item !== '' || !measures.has(measure))
}

async function stepResult({ runs }: Session, step: Step, row?: AnalysisRow): Promise<StepResult> {
  const stored = row && runs.savedResult(row.id)
  if (!row || !stored) return row?.error ? without('failed', row.error) : without('unfinished', 'Not analysed yet.')
  if (JSON.stringify([stored.options, stored.result.seed]) !== JSON.stringify([step.options, step.seed])) {
    return without('changed', 'Its options were changed after the batch, so it is not comparable with the others.')
  }
  if (row.stale)
    return without(
      'changed',
      'It or its recording was changed after it was run, so it is not comparable with the others.',
    )
  const rows = await readStored(step.kind, (analysis) => itemised(analysis.tidy(stored.result)))
  const { warnings, version } = stored.result
  return { status: 'done', problem: null, rows, warnings, version }
}

async function commandOf({ kind, options, seed }: Step): Promise<string> {
  const fields = await fieldsFor(kind, 'recording')
  return shellCommand([kind, ...toFlags(fields, options), '--seed', String(seed)])
}

/** What the first finished result of each step cites. */
async function referencesOf({ store, runs }: Session, plan: Plan, inputIds: string[]): Promise<Reference[]> {
  const cited: Reference[] = []
  for (const [i, step] of plan.steps.entries()) {
    for (const inputId of inputIds) {
      const row = analysisFor(analysesOf(store, inputId), step, i)
      const stored = row && runs.savedResult(row.id)
      if (!stored) continue
      cited.push(...(await readStored(step.kind, (analysis) => pageOf(analysis, stored).references)))
      break
    }
  }
  return distinctReferences(cited)
}

export async function batchResults(session: Session, id: string): Promise<BatchResults> {
  const { plan } = findBatch(session.store, id)
  const recordings: BatchResults['recordings'] = []
  const items = itemsOf(session.store, id)
  const files = filesOf(session.store, items)
  for (const [place, { name, inputId, error }] of items.entries()) {
    const analyses = inputId === null ? [] : analysesOf(session.store, inputId)
    const steps = plan.steps.map(async (step, i) =>
      error === null ? stepResult(session, step, analysisFor(analyses, step, i)) : without('unreadable', error),
    )
    recordings.push({ name, file: files[place], steps: await Promise.all(steps) })
    await yieldToEvents()
  }
  return {
    commands: await Promise.all(plan.steps.map(commandOf)),
    references: await referencesOf(
      session,
      plan,
      items.flatMap(({ inputId }) => inputId ?? []),
    ),
    stepNames: distinctNames(plan.steps.map(({ kind }) => kind)),
    recordings,
  }
}

/** A row for each number, and one for each analysis that gave none. */
export function tidySheet({ recordings, stepNames }: BatchResults): Sheet {
  const rows = recordings.flatMap(({ name, file, steps }) =>
    steps.flatMap(({ status, problem, rows, warnings, version }, i): Value[][] => {
      const codes = [...new Set(warnings.map(({ code }) => code))].join(' ') || null
      const start = [name, file, stepNames[i]]
      if (rows.length === 0) return [[...start, null, null, null, null, null, null, status, codes, problem, version]]
      return rows.map(({ item, measure, value, low, high, unit }) => {
        return [
          ...start,
          item,
          measure,
          value,
          low ?? null,
          high ?? null,
          unit ?? null,
          value === null ? 'undefined' : status,
          codes,
          null,
          version,
        ]
      })
    }),
  )
  return {
    columns: [
      'recording',
      'file',
      'analysis',
      'item',
      'measure',
      'value',
      'low',
      'high',
      'unit',
      'status',
      'warnings',
      'problem',
      'version',
    ],
    rows,
  }
}
