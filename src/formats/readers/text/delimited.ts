import Papa from 'papaparse'
import { type Control, InputError } from '../../../core/errors.ts'
import { type Bytes, headOf } from '../../bytes.ts'
import { checkLimit } from '../../limits.ts'
import type { TextOptions } from '../../recipe.ts'
import { buildGrid, type Grid } from '../../tree/grid.ts'
import { decodeText } from './decode.ts'
import { DECIMALS, findDecimal, parseCell } from './numbers.ts'

const DELIMITERS = { tab: '\t', semicolon: ';', comma: ',', bar: '|', space: ' ' }
const SAMPLE = { characters: 2 ** 20, lines: 60 }
/** A preview reads this much of a larger file. */
const PREVIEW_BYTES = 8 * 2 ** 20
const COMMENT = /^(#(?!N\/A)|%)/

type Visit = (cells: string[], line: number) => void

const splitOnSpaces = (line: string) =>
  line.includes('"')
    ? Array.from(line.matchAll(/"([^"]*)"|\S+/g), (match) => match.at(1) ?? match[0])
    : line.trim().split(/\s+/)

/**
 * The delimiter that splits the most lines into equally many cells. On a tie the order above decides, since a file with
 * tabs or semicolons may also have a decimal comma in every cell.
 */
function findDelimiter(text: string): string {
  const lines = text
    .slice(0, SAMPLE.characters)
    .replace(/"[^"\n]*"/g, 'x')
    .split('\n')
    .filter((line) => line.trim() !== '' && !COMMENT.test(line))
    .slice(0, SAMPLE.lines)
  const agreement = (delimiter: string) => {
    const widths = lines.map((line) => (delimiter === ' ' ? splitOnSpaces(line) : line.split(delimiter)).length)
    const agreeing = widths.map((width) => (width > 1 ? widths.filter((other) => other === width).length : 0))
    return Math.max(0, ...agreeing)
  }
  const scores = Object.values(DELIMITERS).map((delimiter) => ({ delimiter, score: agreement(delimiter) }))
  const best = Math.max(...scores.map(({ score }) => score))
  // Only one line that differs, such as R's header or a title, is no reason to prefer a later delimiter.
  const chosen = scores.find(({ score }) => score > lines.length / 3 && score >= best - 1)
  return chosen?.delimiter ?? '\t'
}

function eachRow(name: string, text: string, delimiter: string, visit: Visit): void {
  let line = 1
  if (delimiter === ' ') {
    for (const row of text.split('\n')) visit(splitOnSpaces(row), line++)
    return
  }
  const quoted = text.includes('"')
  const unpadded = quoted ? text.replace(new RegExp(`(?<=^|[${delimiter}]) +(?=")`, 'gm'), '') : text
  Papa.parse<string[]>(unpadded, {
    delimiter,
    newline: '\n',
    step({ data, errors }) {
      if (errors.length > 0) {
        throw new InputError(
          'unclosed-quote',
          `${name}: A quotation mark on line ${line} is not closed. Close it, or remove it.`,
        )
      }
      visit(data, line++)
      if (quoted) for (const cell of data) if (cell.includes('\n')) line += cell.split('\n').length - 1
    },
  })
}

/** Drops comments. NumPy writes the header as one, so the last comment above a first row of numbers is kept if it fits. */
function withoutComments(visit: Visit): Visit {
  let above: { cells: string[]; line: number } | null = null
  let started = false
  return (cells, line) => {
    if (COMMENT.test(cells[0]) && (!started || cells[0].length === 1 || cells[0][1] === ' ' || cells.length === 1)) {
      above = { cells, line }
      return
    }
    if (!started && above && cells.some((cell) => cell.trim() !== '')) {
      const first = above.cells[0].slice(1).trim()
      const names =
        above.cells.length > cells.length && first === '' ? above.cells.slice(1) : above.cells.with(0, first)
      const numeric = cells.some((cell) => Number.isFinite(parseCell(cell)))
      if (names.length === cells.length && numeric) visit(names, above.line)
    }
    started ||= cells.some((cell) => cell.trim() !== '')
    visit(cells, line)
  }
}

function countLines(text: string): number {
  let lines = 1
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) lines++
  return lines
}

/** Reads CSV, TSV or text in columns. With `quick`, it reads only the start of a large file. */
export async function readDelimited(
  bytes: Bytes,
  options: TextOptions & { layout?: string },
  quick: boolean,
  control: Control,
): Promise<Grid> {
  const { name } = bytes
  checkLimit('text', bytes.size)
  const partial = quick && bytes.size > 2 * PREVIEW_BYTES
  const decoded = await decodeText(name, headOf(bytes, partial ? PREVIEW_BYTES : Infinity), options.encoding)
  const whole = partial ? decoded.text.slice(0, decoded.text.lastIndexOf('\n')) : decoded.text
  // Excel reads, and some programs write, a first line that names the delimiter.
  const declared = /^"?sep=([\t;,|])"?(?=\n)/i.exec(whole)
  const text = whole.slice(declared?.[0].length)
  const delimiter = options.delimiter ? DELIMITERS[options.delimiter] : (declared?.[1] ?? findDelimiter(text))
  const decimal = options.decimal ? DECIMALS[options.decimal] : findDecimal(name, text, delimiter)
  const capacity = countLines(text)
  const grid = buildGrid({
    name,
    capacity,
    // With a column of spike times for each unit, some programs end a line at its last spike.
    strict: options.layout !== 'spikes' || delimiter === DELIMITERS.space,
    parse: (cell) => parseCell(cell, decimal),
    each(visit) {
      const onward = withoutComments(visit)
      eachRow(name, text, delimiter, (cells, line) => {
        if (cells.length > 64 || line % 1024 === 0) control.checkpoint(line / capacity)
        onward(cells, line)
      })
    },
  })
  if (!grid)
    throw new InputError('empty-file', `${name}: The file is empty but for blank lines and comments. Save it again.`)
  return { ...grid, partial, warnings: [...decoded.warnings, ...grid.warnings] }
}
