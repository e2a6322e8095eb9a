import { count, listNames, roughly } from '../../core/words.ts'
import { type Entry, lineage, type Source } from './entries.ts'
import { cellAt, type Grid } from './grid.ts'
import { type Node, sizeOf } from './node.ts'
import { scalarOf } from './table.ts'

export interface ContentItem {
  path: string
  name: string
  depth: number
  kind: Node['kind']
  /** Such as "2400 × 112 numbers". */
  description: string
  /** The top left corner of a sheet. */
  cells?: string[][]
}

/** What one file holds, for people. */
export interface Contents {
  name: string
  format: string
  items: ContentItem[]
  /** How many more items there are. */
  unlisted: number
}

const MOST_ITEMS = 400
const MOST_COLUMNS = 24
const CORNER = { rows: 8, columns: 10 }

export function describeNode(node: Node, nested = false): string {
  const scalar = nested ? undefined : scalarOf(node)
  if (typeof scalar === 'number') return Number.isInteger(scalar) ? String(scalar) : roughly(scalar)
  if (typeof scalar === 'string')
    return `"${scalar.slice(0, 40).replace(/\p{Cc}/gu, ' ')}${scalar.length > 40 ? '…' : ''}"`
  switch (node.kind) {
    case 'numbers':
      if (sizeOf(node) <= 1) return sizeOf(node) === 0 ? 'empty' : 'a number'
      return `${node.shape.join(' × ')} numbers`
    case 'labels':
      return node.length === 1 ? 'text' : count(node.length, 'label')
    case 'group':
      return count(node.fields.size, 'field')
    case 'list':
      if (sizeOf(node) === 0) return 'empty'
      return `${count(sizeOf(node), 'element')}${nested ? '' : `, the first with ${describeNode(node.at(0), true)}`}`
    case 'sheet':
      return `${node.grid.partial ? 'over ' : ''}${count(node.grid.rows, 'row')} × ${count(node.grid.columns.length, 'column')}`
    case 'unreadable':
      return `passed over: ${node.reason}`
  }
}

function cornerOf({ rows, columns, first }: Grid): string[][] {
  return Array.from({ length: Math.min(rows, CORNER.rows) }, (_, i) =>
    columns.slice(0, CORNER.columns).map((column, j) => {
      const cell = i === 0 ? (first.at(j) ?? '') : cellAt(column, i)
      return typeof cell === 'string'
        ? cell.slice(0, 40)
        : Number.isNaN(cell)
          ? ''
          : String(Number(cell.toPrecision(8)))
    }),
  )
}

const roleOf = ({ node }: Entry) => (node.kind === 'group' ? node.role : undefined)

/** Single elements of lists are left out, since `(:)` stands for them all. So are the depths of NWB that hold no spikes. */
function isListed(entry: Entry): boolean {
  const line = lineage(entry)
  if (line.length === 1 || line.some(({ isElement }) => isElement)) return false
  const inTable = line.slice(0, 2).some((each) => roleOf(each) === 'units' || roleOf(each) === 'intervals')
  return roleOf(line[line.length - 1]) !== 'nwb' || inTable || (line.length === 2 && entry.node.kind === 'group')
}

export function listContents(sources: readonly Source[], entries: readonly Entry[]): Contents[] {
  return sources.map(({ name, format }, file) => {
    const listed = entries.filter((entry) => entry.file === file && isListed(entry))
    const columns = new Map<Entry | null, number>()
    const isEarly = ({ parent }: Entry) => {
      columns.set(parent, (columns.get(parent) ?? 0) + 1)
      return !parent || roleOf(parent) !== 'table' || (columns.get(parent) ?? 0) <= MOST_COLUMNS
    }
    const shown = listed.filter(isEarly).slice(0, MOST_ITEMS)
    const below = (entry: Entry, depth: number): ContentItem[] => {
      const { path, node } = entry
      const cells = node.kind === 'sheet' ? { cells: cornerOf(node.grid) } : {}
      const item = { path, name: entry.name, depth, kind: node.kind, description: describeNode(node), ...cells }
      return [item, ...shown.filter(({ parent }) => parent === entry).flatMap((child) => below(child, depth + 1))]
    }
    const items = shown.filter(({ parent }) => parent?.parent === null).flatMap((entry) => below(entry, 0))
    return { name, format, items, unlisted: listed.length - shown.length }
  })
}

/** `a (3 × 5 numbers) and b ("text")`: the top of the main file, for a message that says why it cannot be used. */
export function describeTop(entries: readonly Entry[]): string {
  const top = entries.filter(({ file, parent }) => file === 0 && parent?.parent === null)
  const described = top.slice(0, 8).map(({ name, node }) => `${name} (${describeNode(node)})`)
  return listNames([...described, ...top.slice(8).map(({ name }) => name)]) || 'nothing'
}
