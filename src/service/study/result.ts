// A study's result, put together from what is stored. It is what `spikeinfo study --json` prints.
import { distinctReferences } from '../../analyses/kit/citations.ts'
import type { Reference } from '../../analyses/kit/page.ts'
import { type MeasureName, MEASURES } from '../../analyses/shared/studies/measures.ts'
import type { Warning } from '../../core/errors.ts'
import { compareLevels } from '../../core/recording/recording.ts'
import { type Observation, type Reading, summarise, type Summary } from '../../core/study/compare.ts'
import { filesOf } from '../batch/paths.ts'
import { readMeasurement } from '../store/measurements.ts'
import type { Store } from '../store/store.ts'
import { labelIn, type Labels } from './design.ts'
import type { Measurement } from './measure.ts'
import type { Member, Survey } from './survey.ts'

export interface StudyRecording {
  name: string
  file: string
  labels: Labels
  animal: string | null
  /** Those that vary. */
  neurons: number | null
  /** Its value in its group, or one for each condition. Empty if it does not contribute. */
  values: (Reading & { label: string })[]
  /** Why it does not contribute. */
  reason: string | null
  warnings: Warning[]
}

export interface StudyResult extends Summary {
  measure: MeasureName
  unit: string
  size: number | null
  /** Of each stimulus, where they were matched. */
  trials: number | null
  by: string | null
  /** Whether `by` is a trial column. */
  within: boolean
  cluster: string | null
  /** Recordings that are still to be measured. Nothing is summarised until there are none. */
  pending: number
  recordings: StudyRecording[]
  versions: string[]
  references: Reference[]
}

const NOT_YET = 'It has not been measured yet.'

/** Labels are text, and those that are numbers go in numeric order. */
function inOrder(labels: string[], first?: string): string[] {
  const levelOf = (label: string) => (label !== '' && Number.isFinite(Number(label)) ? Number(label) : label)
  const sorted = [...new Set(labels)].sort((a, b) => compareLevels(levelOf(a), levelOf(b)))
  return [...sorted.filter((label) => label === first), ...sorted.filter((label) => label !== first)]
}

function commonest(texts: string[]): string {
  const counted = [...new Set(texts)].map((text) => ({ text, times: texts.filter((each) => each === text).length }))
  return counted.sort((a, b) => b.times - a.times).at(0)?.text ?? ''
}

function contribution(
  { labels, problem }: Member,
  measured: Measurement | null,
  survey: Survey,
  measure: MeasureName,
  unit: string,
) {
  if (problem !== null || !measured) return { values: [], reason: problem ?? NOT_YET }
  const found = measured.conditions.flatMap(({ label, readings }) =>
    readings[measure] ? [{ label, ...readings[measure] }] : [],
  )
  if (found.length < (survey.censusRequest.within === undefined ? 1 : 2)) {
    const lacking = measured.conditions.find(({ readings }) => !readings[measure])
    const where = lacking?.label ? ` where ${survey.design.by ?? ''} is ${lacking.label}` : ''
    return { values: [], reason: `The value is undefined${where}. ${lacking?.problem ?? ''}`.trim() }
  }
  if (found[0].unit !== unit)
    return { values: [], reason: `Its values are in ${found[0].unit}, and the others’ in ${unit}.` }
  const group = survey.between === undefined ? undefined : labelIn(labels, survey.between)
  return { values: found.map(({ label, value, ci95 }) => ({ label: group ?? label, value, ci95 })), reason: null }
}

export function studyResult(store: Store, survey: Survey, measure: MeasureName): StudyResult {
  const { design, request, members, cluster, censusRequest } = survey
  const measured = members.map(({ inputId, problem }) =>
    request && inputId !== null && problem === null ? readMeasurement(store, inputId, request) : null,
  )
  const stored = measured.filter((each) => each !== null)
  const unit = commonest(
    stored.flatMap(({ conditions }) => conditions.flatMap(({ readings }) => readings[measure]?.unit ?? [])),
  )
  const files = filesOf(store, members)
  const recordings = members.map((member, i): StudyRecording => ({
    name: member.name,
    file: files[i],
    labels: member.labels,
    animal: cluster === undefined ? null : labelIn(member.labels, cluster),
    neurons: member.census?.offer?.neurons ?? null,
    ...contribution(member, measured[i], survey, measure, unit),
    warnings: measured[i]?.warnings ?? [],
  }))
  const pending = recordings.filter(({ reason }) => reason === NOT_YET).length
  const observations = (pending > 0 ? [] : recordings).flatMap(({ name, animal, values }, i) =>
    // Two recordings may have one name.
    values.map((value): Observation => ({ ...value, animal, recording: `${name} (row ${i + 1})` })),
  )
  const labels = inOrder(
    observations.map(({ label }) => label),
    design.baseline,
  )
  const within = censusRequest.within !== undefined
  return {
    measure,
    unit,
    size: request?.size ?? null,
    trials: request?.trials ?? null,
    by: survey.between ?? design.by ?? null,
    within,
    cluster: cluster ?? null,
    pending,
    recordings,
    ...summarise(observations, labels, within, MEASURES[measure].scale),
    versions: [...new Set(stored.map(({ version }) => version))],
    references: distinctReferences(stored.flatMap(({ references }) => references)),
  }
}
