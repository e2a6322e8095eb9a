// The Markdown of docs/validation.md.
import type { Findings, Rate, Study } from './study.ts'

export const RATES_TITLE = 'Intervals and tests'
const RATES_METHOD = `How often each 95% interval covered the truth, and how often each test at 5%, or verdict in words, was false. A verdict
that is withheld is not false. Rows without a mark only report: their designs break what the method assumes.`
const RATES_COLUMNS = ['interval or test', 'design', 'measure', 'rate', 'runs', '']

const mark = (holds?: boolean) => (holds === undefined ? '' : holds ? '✓' : '✗')
const escape = (cell: string) => cell.replaceAll('|', '\\|')

function table(columns: string[], rows: string[][]): string {
  return [columns, columns.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')
}

export function section({ title, method }: Study, { columns, rows, remarks }: Findings): string {
  const cells = rows.map(({ cells, holds }) => [...cells.map(escape), mark(holds)])
  return [`## ${title}`, method, table([...columns.map(escape), ''], cells), remarks ?? ''].join('\n\n')
}

export function rowsOf(rates: Rate[]): string[][] {
  return rates.map(({ subject, design, measure, rate, runs, holds }) =>
    [subject, design, measure, `${(100 * rate).toFixed(1)}%`, String(runs), mark(holds)].map(escape),
  )
}

/** The table of rates, by subject. Rows of the `earlier` section are kept unless they have been measured again. */
export function ratesSection(rows: string[][], { earlier = '', bare = false } = {}): string {
  const lines = earlier.split('\n').filter((line) => line.startsWith('|'))
  const stored = lines.slice(2).map((line) =>
    line
      .split(/(?<!\\)\|/)
      .slice(1, -1)
      .map((cell) => cell.trim()),
  )
  const latest = new Map([...stored, ...rows].map((cells) => [cells.slice(0, 3).join('|'), cells]))
  const sorted = [...latest.values()].sort(([a], [b]) => a.localeCompare(b, 'en'))
  return [...(bare ? [] : [`## ${RATES_TITLE}`, RATES_METHOD]), table(RATES_COLUMNS, sorted)].join('\n\n')
}
