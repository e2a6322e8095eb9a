import { InputError, type Warning } from '../../core/errors.ts'
import { count, listNames } from '../../core/words.ts'
import { checkLimit } from '../limits.ts'

/** A number (NaN for an empty or missing cell), or text. */
export type Cell = number | string

export interface GridColumn {
  /** NaN where the cell is missing or holds text. */
  numbers: Float64Array
  /** The text of the cells that hold any, by row. */
  words: (string | undefined)[]
  /** In a narrow table: how many decimals each number was written with, which tells the label 1.10 from 1.1. */
  decimals?: Uint8Array
}

/** The rectangle of cells in a text file or a worksheet, with its header if it has one, and without titles or blank rows. */
export interface Grid {
  /** The file, or the file and the sheet, for messages. */
  name: string
  rows: number
  columns: GridColumn[]
  /** The first row as it was written, since a name such as `007` is not the number 7. */
  first: string[]
  /** The line of the file that each row came from, counted from 1. */
  lines: Int32Array
  /** Whether only the start of the file was read. */
  partial: boolean
  warnings: Warning[]
}

export interface RowSource {
  name: string
  /** No more rows than this will come. */
  capacity: number
  /** Whether every row of the table must have as many cells as the first. In a worksheet, empty cells are not written. */
  strict: boolean
  parse(text: string): Cell
  each(visit: (cells: string[], line: number) => void): void
}

interface Row {
  cells: string[]
  line: number
}

/** The rows from which the table's place and width are found. */
const SAMPLE_ROWS = 60
const MOST_SPELT_COLUMNS = 16
/** Inscopix has a second header, which accepts or rejects each cell. */
export const STATUS_HEADING = /\bcell status$/i
const SUMMARY = /^(grand )?(totals?|sum|mean|average|median|std|sd|sem)\b:?$/i

export const cellAt = ({ numbers, words }: GridColumn, row: number): Cell => words[row] ?? numbers[row]

function decimalsIn(written: string): number {
  const mark = written.indexOf('.')
  return mark < 0 ? 0 : written.trimEnd().length - mark - 1
}

const isFilled = (cell: string) => cell.trim() !== ''
const filledIn = ({ cells }: Row) => cells.filter(isFilled).length

function commonest(values: number[]): number {
  const times = (value: number) => values.filter((other) => other === value).length
  return values.reduce((best, value) => (times(value) >= times(best) ? value : best))
}

/** How many rows at the top are titles or notes: text in far fewer cells than the table's rows fill. */
function countTitles(sample: Row[], source: RowSource): number {
  const typical = commonest(sample.map(filledIn))
  const words = ({ cells }: Row) => cells.filter((cell) => typeof source.parse(cell) === 'string').length
  const isTitle = (row: Row, i: number) => {
    if (words(row) === 0 || i + 1 >= sample.length) return false
    const below = sample.slice(i + 1)
    if (STATUS_HEADING.test(below[0].cells[0].trim())) return false
    const text = below.slice(
      0,
      Math.max(
        0,
        below.findIndex((next) => words(next) < filledIn(next)),
      ),
    )
    const aboveHeader = text.some((next) => filledIn(next) > filledIn(row))
    return aboveHeader || (filledIn(row) <= typical / 2 && filledIn(row) + 1 < typical)
  }
  return Math.max(
    0,
    sample.findIndex((row, i) => !isTitle(row, i)),
  )
}

class GridBuilder {
  private readonly source: RowSource
  private readonly columns: GridColumn[]
  private readonly lines: Int32Array
  private readonly first: string[]
  private readonly skipped: number[] = []
  private readonly spellings = new Map<string, string>()
  /** A row that does not fit. It is a note or a total if the table has ended, and a fault if the table goes on. */
  private misfit: Row | null = null
  private rows = 0

  constructor(source: RowSource, [top, ...body]: Row[]) {
    const usual = body.length > 0 ? commonest(body.map(({ cells }) => cells.length)) : top.cells.length
    const endsBlank = body.every(({ cells }) => !isFilled(cells[usual - 1] ?? ''))
    // R leaves out the heading of its column of row names.
    const lacksCorner = source.strict && usual === top.cells.length + 1 && !endsBlank
    this.first = (lacksCorner ? ['', ...top.cells] : top.cells).map((cell) => cell.trim())
    const width = source.strict ? this.first.length : Math.max(usual, this.first.length)
    checkLimit('neurons', width)
    checkLimit('values', width * source.capacity)
    const store = new Float64Array(width * source.capacity)
    this.columns = Array.from({ length: width }, (_, j) => ({
      numbers: store.subarray(j * source.capacity, (j + 1) * source.capacity),
      words: [],
      decimals: width <= MOST_SPELT_COLUMNS ? new Uint8Array(source.capacity) : undefined,
    }))
    this.source = source
    this.lines = new Int32Array(source.capacity)
    this.store({ cells: this.first, line: top.line })
    for (const row of body) this.add(row)
  }

  add(row: Row): void {
    const { cells, line } = row
    const width = this.columns.length
    const fits = cells.length < width ? !this.source.strict : !cells.slice(width).some(isFilled)
    if (this.repeatsHeader(cells)) this.skipped.push(line)
    else if (this.isNote(row)) {
      this.skipped.push(line)
      if (!fits) this.misfit ??= row
    } else if (this.misfit || !fits) this.refuse(this.misfit ?? row)
    else this.store(row)
  }

  private repeatsHeader(cells: string[]): boolean {
    const same = this.first.every((name, j) => name === cells.at(j)?.trim())
    return same && this.columns.length > 1 && this.columns.every(({ words }, j) => words[0] ?? this.first[j] === '')
  }

  /** A row of totals, or a remark: a few cells of text in a table of more columns. */
  private isNote(row: Row): boolean {
    const lead = row.cells.find(isFilled) ?? ''
    if (typeof this.source.parse(lead) !== 'string') return false
    if (SUMMARY.test(lead.trim())) return true
    const filled = row.cells.filter(isFilled)
    const sparse = filled.length === 1 || filled.length < this.columns.length - 1
    return sparse && this.columns.length > 2 && filled.every((cell) => typeof this.source.parse(cell) === 'string')
  }

  private refuse({ cells, line }: Row): never {
    throw new InputError(
      'uneven-rows',
      `${this.source.name}: Line ${line} has ${count(cells.length, 'cell')}, but line ${this.lines[0]} has ${this.columns.length}. ` +
        'Give every row the same cells, with NaN for those that are missing, and check that the file is not cut off.',
    )
  }

  private store({ cells, line }: Row): void {
    const { columns, rows, source } = this
    for (let j = 0; j < columns.length; j++) {
      const cell = j < cells.length ? source.parse(cells[j]) : NaN
      columns[j].numbers[rows] = typeof cell === 'number' ? cell : NaN
      if (typeof cell === 'string') columns[j].words[rows] = this.intern(cell)
      const { decimals } = columns[j]
      if (decimals && typeof cell === 'number' && j < cells.length) decimals[rows] = decimalsIn(cells[j])
    }
    this.lines[this.rows++] = line
  }

  /** One string for each spelling, since a column of labels repeats a few of them millions of times. */
  private intern(word: string): string {
    const known = this.spellings.get(word)
    if (known !== undefined) return known
    checkLimit('items', this.spellings.size + 1)
    this.spellings.set(word, word)
    return word
  }

  finish(): Grid {
    const { rows, skipped } = this
    const all = this.columns.map((column) => ({ ...column, numbers: column.numbers.subarray(0, rows) }))
    const used = all.map(({ numbers, words }) => words.length > 0 || numbers.some((value) => !Number.isNaN(value)))
    const [from, to] = [used.indexOf(true), used.lastIndexOf(true) + 1]
    const message = `Passed over ${skipped.length > 1 ? 'lines' : 'line'} ${listNames(skipped)} of ${this.source.name}: totals, remarks or the header again.`
    return {
      name: this.source.name,
      rows,
      columns: all.slice(from, to),
      first: this.first.slice(from, to),
      lines: this.lines.subarray(0, rows),
      partial: false,
      warnings: skipped.length > 0 ? [{ code: 'rows-skipped', message }] : [],
    }
  }
}

/** Finds the table among the rows, or gives `null` if they are all blank. */
export function buildGrid(source: RowSource): Grid | null {
  const sample: Row[] = []
  let builder: GridBuilder | undefined
  const start = () => new GridBuilder(source, sample.slice(countTitles(sample, source)))
  source.each((cells, line) => {
    if (!cells.some(isFilled)) return
    if (builder) builder.add({ cells, line })
    else if (sample.push({ cells, line }) === SAMPLE_ROWS) builder = start()
  })
  const grid = sample.length === 0 ? null : (builder ?? start()).finish()
  return grid && grid.columns.length > 0 ? grid : null
}

/** The listed rows only. */
export function takeGridRows(grid: Grid, rows: readonly number[]): Grid {
  const take = ({ numbers, words, decimals }: GridColumn): GridColumn => ({
    numbers: Float64Array.from(rows, (row) => numbers[row]),
    words: words.length > 0 ? rows.map((row) => words[row]) : [],
    decimals: decimals && Uint8Array.from(rows, (row) => decimals[row]),
  })
  return {
    ...grid,
    rows: rows.length,
    columns: grid.columns.map(take),
    lines: Int32Array.from(rows, (row) => grid.lines[row]),
  }
}
