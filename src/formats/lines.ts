// Text with a line of spike times for each neuron.
import { type Bytes, headOf } from './bytes.ts'
import { checkLimit } from './limits.ts'
import type { Reading } from './readers/index.ts'
import { decodeText, unicodeEncoding } from './readers/text/decode.ts'
import { parseCell } from './readers/text/numbers.ts'
import type { Source } from './tree/entries.ts'
import { group, labels, type Node, numbers } from './tree/node.ts'

interface Line {
  name: string | null
  times: Float64Array
}

export const LINES_FORMAT = 'Text lines'
const HEAD_BYTES = 2 ** 16
/** A table's rows may rise by chance if they are shorter than this. */
const FEWEST_TIMES = 8

/** The times on a line, after its name if it has one. `null` if it holds anything else, or its numbers ever fall. */
function parseLine(line: string, decimal: '.' | ','): Line | null {
  const cells = line.split(decimal === ',' ? /[\s;|"]+/ : /[\s,;|"[\]]+/).filter((cell) => cell !== '')
  const parsed = cells.map((cell) => parseCell(cell, decimal))
  const name = typeof parsed[0] === 'string' ? cells[0].replace(/:$/, '') : null
  const rest = parsed.slice(name === null ? 0 : 1)
  if (rest.some((cell) => typeof cell === 'string')) return null
  const times = Float64Array.from(rest as number[]).filter(Number.isFinite)
  return times.some((time, i) => time < times[i - 1]) ? null : { name, times }
}

function parseLines(text: string, { text: options, control }: Reading): Line[] | null {
  const start = text.slice(0, HEAD_BYTES)
  const hasCommas = !start.includes('.') && /\d,\d+[ \t;|]+-?\d+,\d/.test(start)
  const decimal = (options.decimal ? options.decimal === 'comma' : hasCommas) ? ',' : '.'
  const lines: Line[] = []
  const written = text.replace(/\n$/, '').split('\n')
  for (const line of written.filter((each) => !/^\s*[#%]/.test(each))) {
    control.checkpoint()
    const parsed = parseLine(line, decimal)
    if (!parsed) return null
    checkLimit('neurons', lines.push(parsed))
  }
  return lines
}

/** The file as a list of spike trains, or `null` if it is not text of rising numbers on lines of several lengths. */
export async function readLines(bytes: Bytes, reading: Reading): Promise<Source | null> {
  const head = headOf(bytes, HEAD_BYTES)
  if (head.length === 0 || (head.includes(0) && unicodeEncoding(head) === null)) return null
  const decode = async (stored: Buffer) => (await decodeText(bytes.name, stored, reading.text.encoding)).text
  // Binary formats and tables are turned away by their start, less its last cell, which may be cut.
  const start = await decode(head)
  const end =
    bytes.size > HEAD_BYTES ? Math.max(...[' ', '\t', ',', ';'].map((mark) => start.lastIndexOf(mark))) : undefined
  const first = parseLines(start.slice(0, end), reading)
  if (!first?.some(({ times }) => times.length >= FEWEST_TIMES)) return null
  checkLimit('text', bytes.size)
  const lines = parseLines(await decode(headOf(bytes, Infinity)), reading)
  if (!lines || (lines.length > 1 && new Set(lines.map(({ times }) => times.length)).size === 1)) return null
  // Where lines have names, the blank ones are no neurons. Where they have none, a lone word is a remark.
  const isNamed = lines.some(({ name, times }) => name !== null && times.length > 0)
  if (isNamed && lines.some(({ name, times }) => name === null && times.length > 0)) return null
  const kept = lines.filter(({ name }) => (name !== null) === isNamed)
  const trains: Node = { kind: 'list', shape: [kept.length], brackets: '{}', at: (i) => numbers(kept[i].times) }
  const names: [string, Node][] = isNamed ? [['unit', labels(kept.map(({ name }) => name))]] : []
  return { name: bytes.name, format: LINES_FORMAT, root: group([['spike_times', trains], ...names]), separator: '.' }
}
