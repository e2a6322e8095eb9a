import Papa from 'papaparse'
import type { Control } from '../../core/errors.ts'
import { row } from '../../core/numeric/matrix.ts'
import type { Recording } from '../../core/recording/recording.ts'
import type { Sheet, Value } from '../../core/sheet.ts'

/** Text that a spreadsheet would run as a formula. It is written after an apostrophe; a plain number is left alone. */
const FORMULA = /^(?![+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$)\s*[=+\-@\t\r]/i

/**
 * Without a byte-order mark, Excel reads a CSV file in the system's old encoding, and garbles ° and ⁻². Text that is all ASCII
 * gets none, since it needs none and some scripts would take it for part of the first name.
 */
const markFor = (text: string) => (/\P{ASCII}/u.test(text) ? '\uFEFF' : '')

function lines(rows: Value[][], delimiter: string): string {
  return `${Papa.unparse(rows, { delimiter, newline: '\n', escapeFormulae: FORMULA })}\n`
}

export function toDelimited({ columns, rows }: Sheet, delimiter: ',' | '\t'): string {
  const text = lines([columns, ...rows], delimiter)
  return delimiter === ',' ? markFor(text) + text : text
}

/** A header, then a row a trial: `stimulus`, any other trial columns, and a column a neuron. In pieces, as it may be large. */
export function* recordingToCsv(
  { responses, stimulus, trialColumns, neuronNames }: Recording,
  control: Control,
): Generator<string> {
  const others = trialColumns.map(({ name }) => (name.toLowerCase() === 'stimulus' ? `${name}_in_source` : name))
  const header = lines([['stimulus', ...others, ...neuronNames]], ',')
  yield markFor([header, stimulus.levels, trialColumns.map(({ values }) => values)].join()) + header
  for (let trial = 0; trial < responses.rows; trial++) {
    control.checkpoint(trial / responses.rows)
    const labels = [stimulus.levels[stimulus.index[trial]], ...trialColumns.map(({ values }) => values[trial])]
    yield `${lines([labels], ',').slice(0, -1)},${row(responses, trial).join(',')}\n`
  }
}
