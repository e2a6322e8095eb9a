import type { Cell, Quantity, Table } from '../../analyses/kit/page.ts'
import { MEASURES } from '../../analyses/shared/studies/measures.ts'
import type { Reading, Test } from '../../core/study/compare.ts'
import type { StudyResult } from './result.ts'
import { describeN } from './wording.ts'

const cellOf = (reading?: Reading): Cell =>
  reading ? { value: reading.value, interval: reading.ci95 ?? undefined } : null

function quantity({ measure, unit }: StudyResult, label = MEASURES[measure].label): Quantity {
  return { label, unit, percent: measure === 'accuracy' }
}

export function comparisonsTable(result: StudyResult): Table {
  const { comparisons } = result
  const hasRatio = MEASURES[result.measure].scale === 'ratio'
  const isFamily = comparisons.length > 1
  const cells = (test: Test, pHolm: number | null): Cell[] => [
    ...(hasRatio
      ? [test.ratio === null ? { reason: 'a mean is not above zero' } : cellOf({ value: test.ratio, ci95: test.ci95 })]
      : []),
    cellOf({ value: test.difference, ci95: test.differenceCi95 }),
    test.p,
    ...(isFamily ? [pHolm] : []),
    `${test.paired ? 'Paired t' : 'Welch’s t'} of the ${test.scale}; ${describeN(test).replace(', paired', '')}`,
  ]
  return {
    type: 'table',
    id: 'study-comparisons',
    title: 'Comparisons',
    caption: 'Brackets hold 95% intervals.',
    columns: [
      { label: 'Comparison' },
      ...(hasRatio ? [{ label: 'Ratio' }] : []),
      quantity(result, 'Difference'),
      { label: 'p' },
      ...(isFamily ? [{ label: 'p, adjusted' }] : []),
      { label: 'Test' },
    ],
    rows: comparisons.flatMap(({ label, baseline, test, pHolm, acrossRecordings }) => [
      ...(test ? [[`${label} against ${baseline}`, ...cells(test, pHolm)]] : []),
      ...(acrossRecordings ? [[`${label} against ${baseline}`, ...cells(acrossRecordings, null)]] : []),
    ]),
  }
}

export function groupsTable(result: StudyResult): Table {
  const { groups, animals, over, by, scale } = result
  return {
    type: 'table',
    id: 'study-groups',
    title: over === 'animal' ? 'Means and animals' : 'Means',
    caption: `A mean is the ${scale === 'ratio' ? 'geometric ' : ''}mean over ${over}s, with its 95% interval.`,
    columns: [{ label: by ?? 'Group' }, { label: 'Of' }, quantity(result), { label: 'n' }],
    rows: groups.flatMap((group) => [
      [group.label || 'All', `Mean over ${over}s`, cellOf(group), group.n],
      ...animals
        .filter(({ label }) => over === 'animal' && label === group.label)
        .map((animal) => [group.label || 'All', `Recordings of ${animal.name}`, cellOf(animal), animal.recordings]),
    ]),
  }
}

export function recordingsTable(result: StudyResult): Table {
  const { recordings, within, by, cluster } = result
  const conditions = [
    ...new Set([...result.groups, ...recordings.flatMap(({ values }) => values)].map(({ label }) => label)),
  ]
  const labelled = [...new Set([cluster, within ? null : by])].filter((name) => name !== null)
  return {
    type: 'table',
    id: 'study-values',
    title: 'Each recording’s value',
    columns: [
      { label: 'Recording' },
      ...labelled.map((label) => ({ label })),
      { label: 'Neurons' },
      ...(within ? conditions.map((label) => quantity(result, `${by ?? ''} ${label}`)) : [quantity(result)]),
      { label: 'Why it does not contribute' },
    ],
    rows: recordings.map(({ name, labels, neurons, values, reason }) => [
      name,
      ...labelled.map((column) => (Object.hasOwn(labels, column) ? labels[column] : '')),
      neurons,
      ...(within ? conditions.map((label) => values.find((each) => each.label === label)) : [values.at(0)]).map(cellOf),
      reason ?? '',
    ]),
  }
}
