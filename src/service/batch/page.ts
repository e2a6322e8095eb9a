import type { TidyRow } from '../../analyses/kit/analysis.ts'
import type { Cell, Plot, Selector, Series, Table, View } from '../../analyses/kit/page.ts'
import { count, listNames } from '../../analyses/kit/wording.ts'
import type { Warning } from '../../core/errors.ts'
import { range } from '../../core/numeric/vector.ts'
import type { FullPage } from '../session/pages.ts'
import { measureLabel, recordingAxis } from './labels.ts'
import type { BatchResults, StepResult } from './results.ts'

/** Values in different units are different measures, and never share an axis. */
interface Measure {
  step: number
  label: string
  unit?: string
}

const ALL = '*'
/** More items than this are shown one at a time. */
const MOST_TOGETHER = 4

const rowOf = (rows: TidyRow[], item: string) => rows.find((row) => row.item === item)

function measuresOf({ recordings, stepNames }: BatchResults): Map<string, Measure> {
  const measures = stepNames.flatMap((name, step) =>
    recordings.flatMap(({ steps }) =>
      steps[step].rows.map(
        ({ measure, unit }) =>
          [
            `${name}: ${measureLabel(measure)}${unit ? ` (${unit})` : ''}`,
            { step, label: measureLabel(measure), unit },
          ] as const,
      ),
    ),
  )
  return new Map(measures)
}

function selector(id: string, label: string, values: string[], view: View): Selector {
  const value = values.find((each) => each === view[id]) ?? values[0]
  return { id, label, value, choices: values.map((each) => ({ value: each, label: each === ALL ? 'All' : each })) }
}

/** A series for each item. Items are never pooled: they may be pairs that share trials, or two conditions and their difference. */
function seriesOf(rows: TidyRow[][], items: string[], label: string): Series[] {
  return items.map((item, ink) => {
    const part = (name: 'value' | 'low' | 'high') => rows.map((each) => rowOf(each, item)?.[name] ?? null)
    const x = range(rows.length)
    return { name: item || label, draw: 'points', ink, x, y: part('value'), low: part('low'), high: part('high') }
  })
}

function cellOf(row: TidyRow | undefined, { status }: StepResult): Cell {
  if (row?.value == null) return { reason: status === 'done' ? (row ? 'undefined' : 'not in this recording') : status }
  return row.low == null ? row.value : { value: row.value, interval: [row.low, row.high ?? null] }
}

function remarkOf({ problem, warnings }: StepResult): string {
  return (
    problem ??
    (warnings.length > 1
      ? `${warnings[0].message} (and ${count(warnings.length - 1, 'more warning')})`
      : (warnings.at(0)?.message ?? ''))
  )
}

function versionWarnings({ recordings }: BatchResults): Warning[] {
  const versions = [...new Set(recordings.flatMap(({ steps }) => steps.flatMap(({ version }) => version ?? [])))]
  const message = `These results were computed by SpikeInfo ${listNames(versions)}, and may not be comparable. Run the batch again into a new session.`
  return versions.length > 1 ? [{ code: 'mixed-versions', message }] : []
}

/** One measure of the repeated analyses across the recordings, with an account of each one that has no value. */
export function stepsPage(results: BatchResults, view: View): FullPage {
  const { recordings, commands, references } = results
  const measures = measuresOf(results)
  const measureChoice = selector('measure', 'Measure', [...measures.keys()], view)
  const { step, label, unit } = measures.get(measureChoice.value) ?? { step: 0, label: 'Value' }
  const matching = recordings.map(({ steps }) =>
    (steps.at(step)?.rows ?? []).filter((row) => measureLabel(row.measure) === label && row.unit === unit),
  )
  const items = [...new Set(matching.flat().map(({ item }) => item))]
  const itemChoice = selector('item', 'For', items.length > MOST_TOGETHER ? items : [ALL, ...items], view)
  const shown = itemChoice.value === ALL ? items : [itemChoice.value]

  const plot: Plot = {
    type: 'plot',
    id: 'across-recordings',
    title: `Values across recordings: ${label}${shown.length === 1 && shown[0] ? `, ${shown[0]}` : ''}`,
    caption:
      'Bars, where there are any, are the analysis’s own intervals. Each recording has all its neurons here, so larger ones tend to read higher.',
    x: recordingAxis(recordings.map(({ name }) => name)),
    y: { label, unit },
    series: seriesOf(matching, shown, label),
  }
  const table: Table = {
    type: 'table',
    id: 'recordings',
    title: 'Recordings',
    columns: [{ label: 'Recording' }, ...shown.map((item) => ({ label: item || label, unit })), { label: 'Remark' }],
    rows: recordings.map(({ name, steps }, i) => [
      name,
      ...shown.map((item) => cellOf(rowOf(matching[i], item), steps[step])),
      steps.length > 0 ? remarkOf(steps[step]) : '',
    ]),
  }
  const finished = recordings.filter(({ steps }) => steps.every(({ status }) => status === 'done')).length
  const complete = matching.filter((rows) => shown.every((item) => rowOf(rows, item)?.value != null)).length
  const failures = recordings.flatMap(({ name, steps }) =>
    [
      ...new Set(
        steps.filter(({ status }) => status === 'failed' || status === 'unreadable').map(({ problem }) => problem),
      ),
    ].map((problem) => ({ code: 'recording-failed', message: `${name}: ${problem ?? ''}` })),
  )
  return {
    headline: `${finished} of ${count(recordings.length, 'recording')} analysed${measures.size > 0 ? `; “${label}” is defined${shown.length > 1 ? ' throughout' : ''} in ${complete}` : ''}.`,
    selectors: measures.size === 0 ? [] : items.length > 1 ? [measureChoice, itemChoice] : [measureChoice],
    blocks: measures.size > 0 ? [plot, table] : [table],
    warnings: [...versionWarnings(results), ...failures],
    methods: `Each of ${count(recordings.length, 'recording')} was read with the same recipe and analysed separately, with the same options and seed: ${commands.join('; ')}. Each recording’s own page describes the method.`,
    references,
  }
}
