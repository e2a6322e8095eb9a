import type { View } from '../../analyses/kit/page.ts'
import { stepsPage } from '../batch/page.ts'
import { batchResults } from '../batch/results.ts'
import type { FullPage } from '../session/pages.ts'
import type { Session } from '../session/session.ts'
import { findBatch } from '../store/batches.ts'
import { recordingsPlot, summaryPlot } from './figures.ts'
import { studyResult } from './result.ts'
import { surveyOf } from './survey.ts'
import { comparisonsTable, groupsTable, recordingsTable } from './tables.ts'
import { studyWarnings } from './warnings.ts'
import { headline, methods } from './wording.ts'

/** The comparison that a study asks for, if it asks for one. */
export function comparisonOf({ store }: Session, id: string) {
  const survey = surveyOf(store, id)
  const { design } = survey
  if (design.measure === undefined) return null
  const result = studyResult(store, survey, design.measure)
  const comparisons = comparisonsTable(result)
  const summary = () => [
    summaryPlot(result),
    ...(comparisons.rows.length > 0 ? [comparisons] : []),
    recordingsPlot(result),
    groupsTable(result),
  ]
  const page: FullPage = {
    headline: headline(result),
    blocks: [...(result.groups.length > 0 ? summary() : []), recordingsTable(result)],
    warnings: studyWarnings(survey, result),
    methods: methods(result, design),
    references: result.references,
  }
  return { design, result, page }
}

const PARTS = [
  { value: 'comparison', label: 'The comparison' },
  { value: 'analyses', label: 'Each recording’s analyses' },
]

/** The comparison, or what the repeated analyses gave for each recording. A study that has both offers the choice. */
export async function studyPage(session: Session, id: string, view: View): Promise<FullPage> {
  const { plan, design } = findBatch(session.store, id)
  const hasBoth = design.measure !== undefined && plan.steps.length > 0
  const compared = hasBoth && view.part === 'analyses' ? null : comparisonOf(session, id)
  const page = compared?.page ?? stepsPage(await batchResults(session, id), view)
  const part = { id: 'part', label: 'Show', value: compared ? 'comparison' : 'analyses', choices: PARTS }
  return hasBoth ? { ...page, selectors: [part, ...(page.selectors ?? [])] } : page
}
