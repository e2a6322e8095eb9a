import type { Sheet } from '../../core/sheet.ts'
import type { Design } from './design.ts'
import type { StudyResult } from './result.ts'

const UNTESTED = { ratio: null, ci95: null, difference: null, differenceCi95: null, p: null, pHolm: null }

/**
 * A study as the command prints it. If a test over animals was asked for and there are too few, its interval and p are
 * null, and the test over recordings stands apart, so that no script takes one for the other.
 */
export function outcomeOf({ references: _, versions: __, ...result }: StudyResult, design: Design) {
  const comparisons = result.comparisons.map(({ test, ...rest }) => {
    if (!test) return { ...UNTESTED, ...rest }
    if (test.over === 'animal' || !design.cluster) return { ...test, ...rest }
    return { ...rest, ...UNTESTED, ratio: test.ratio, difference: test.difference, acrossRecordings: test }
  })
  return { ...result, comparisons }
}

/** A row for each recording and condition, with the columns of the study's table. */
export function studySheet({ recordings, measure, unit, size, within, by }: StudyResult): Sheet {
  const columns = [...new Set(recordings.flatMap(({ labels }) => Object.keys(labels)))]
  const rows = recordings.flatMap(({ name, file, labels, neurons, values, reason }) =>
    (values.length > 0 ? values : [undefined]).map((each) => [
      name,
      file,
      ...columns.map((column) => (Object.hasOwn(labels, column) ? labels[column] : null)),
      ...(within ? [each?.label ?? null] : []),
      ...[neurons, size, measure, each?.value ?? null, each?.ci95?.[0] ?? null, each?.ci95?.[1] ?? null, unit, reason],
    ]),
  )
  const numbers = ['neurons', 'size', 'measure', 'value', 'low', 'high', 'unit', 'problem']
  return { columns: ['recording', 'file', ...columns, ...(within ? [by ?? ''] : []), ...numbers], rows }
}
