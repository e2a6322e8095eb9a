// Reads a study's table: a row a recording. Its cells stay as they were typed, so that animal 007 is not animal 7.
import { statSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { basename } from 'node:path'
import Papa from 'papaparse'
import { InputError } from '../../core/errors.ts'
import { listNames } from '../../core/words.ts'
import { decodeText } from '../../formats/readers/text/decode.ts'
import { type Labels, labelsSchema } from './design.ts'

export interface ListedRecording {
  /** As written, and so relative to the table. */
  file: string
  /** Its table of trials, if that is a file of its own. */
  events?: string
  /** Its address, in a file that holds many. */
  counts?: string
  labels: Labels
}

const MOST_BYTES = 2 ** 24
const DELIMITERS = [',', '\t', ';', '|']
const ROLES = ['file', 'events', 'counts']

/** How R, pandas and spreadsheets write an empty cell. Read as text, it would make an animal or a group of its own. */
const MISSING = /^(NA|NaN|[Nn]\/[Aa]|#N\/A)$/

const isHeader = (row: string[]) => row.some((name) => name.toLowerCase() === 'file')

/** The delimiter is the one that sets `file` apart in the header. A title above that is passed over. */
function rowsOf(text: string): string[][] {
  const [, declared, body] = /^(?:sep=(.)\n)?([^]*)$/i.exec(text) as (string | undefined)[]
  const parse = (delimiter: string) => {
    const { data } = Papa.parse<string[]>(body ?? '', { delimiter, skipEmptyLines: 'greedy', comments: '#' })
    return data.map((row) => row.map((cell) => cell.trim()))
  }
  const tried = (declared === undefined ? DELIMITERS : [declared]).map(parse)
  const rows = tried.find((each) => each.some(isHeader)) ?? tried[0]
  return rows.slice(Math.max(0, rows.findIndex(isHeader)))
}

export function parseStudyTable(name: string, text: string): ListedRecording[] {
  const refuse = (cause: string) => new InputError('bad-study-table', `${name} ${cause}`)
  const [header = [], ...rows] = rowsOf(text)
  const [file, events, counts] = ROLES.map((role) => header.findIndex((column) => column.toLowerCase() === role))
  if (file < 0) {
    const found = header.length > 0 ? `Its columns are ${listNames(header)}.` : 'It is empty.'
    throw refuse(`has no column "file". ${found} A study’s table has a header, and then a row for each recording.`)
  }
  const repeated = header.find((column, j) => column !== '' && header.indexOf(column) !== j)
  if (repeated !== undefined) throw refuse(`has two columns called "${repeated}". Rename one.`)
  if (rows.length === 0) throw refuse('lists no recording. Add a row for each.')
  return rows.map((row, i) => {
    const where = `row ${i + 1} after the header`
    if (row.slice(header.length).some(Boolean))
      throw refuse(`has more cells than columns in ${where}. Put quotes round a cell that holds the delimiter.`)
    const cell = (j: number) => (j >= 0 && row.at(j)) || undefined
    if (cell(file) === undefined) throw refuse(`names no file in ${where}. Fill it in, or remove the row.`)
    const described = header.flatMap((column, j) =>
      column === '' || [file, events, counts].includes(j)
        ? []
        : [[column, cell(j)?.replace(MISSING, '').normalize() ?? '']],
    )
    const labels = labelsSchema.safeParse(Object.fromEntries(described))
    if (!labels.success)
      throw refuse(`has a cell of over 200 characters in ${where}, or a column’s name of over 100. Shorten it.`)
    return { file: row[file], events: cell(events), counts: cell(counts), labels: labels.data }
  })
}

export async function readStudyTable(path: string): Promise<ListedRecording[]> {
  const [name, found] = [basename(path), statSync(path, { throwIfNoEntry: false })]
  if (!found?.isFile()) throw new InputError('no-such-file', `There is no file ${path}. Check its name.`)
  if (found.size > MOST_BYTES)
    throw new InputError(
      'bad-study-table',
      `${name} is over 16 MB, which looks like data and not a list of recordings.`,
    )
  return parseStudyTable(name, (await decodeText(name, await readFile(path))).text)
}
