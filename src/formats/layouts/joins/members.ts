// The files of a join, each seen as if it were imported alone.
import { parse } from 'node:path'
import { range } from '../../../core/numeric/vector.ts'
import type { Value } from '../../../core/recording/columns.ts'
import { Guess, type Member } from '../../guess.ts'
import type { ImportHints } from '../../hints.ts'
import { listEntries, type Source } from '../../tree/entries.ts'
import { takeGridRows } from '../../tree/grid.ts'
import { group } from '../../tree/node.ts'
import { type Table, tablesOf, type Vector } from '../../tree/table.ts'
import { withMatches } from '../../tree/wildcards.ts'

/** The column that says which file a trial or a neuron is from. */
export const FILE_COLUMN = 'file'

/** Whether a cell names this file, with or without its folder and its ending. */
export const namesMember = (value: Value, { name, sources }: Member) =>
  [name, sources[0].name].some((own) => [String(value), parse(String(value).replaceAll('\\', '/')).name].includes(own))

/** A companion that is a table with a column of the files' names. */
export function tableByFile({ root }: Source, members: readonly Member[]): { table: Table; files: Vector } | null {
  const [node] = root.fields.values()
  const table = root.fields.size === 1 && node.kind === 'sheet' ? tablesOf(node)[0] : null
  const files = table?.columns.find(({ name }) => /^file[ _.]?(name)?$/i.test(name))
  const namesAny =
    files && [...new Set(files.values())].some((value) => members.some((member) => namesMember(value, member)))
  return table && namesAny ? { table, files } : null
}

/** Of a table with a column of files, a file sees its own rows. One row describes the file as a whole, and is joined on later. */
function shareOf(source: Source, member: Member, members: readonly Member[]): Source {
  const found = tableByFile(source, members)
  const [[name, node]] = source.root.fields
  if (!found || node.kind !== 'sheet') return source
  const values = found.files.values()
  if (new Set(values).size === values.length) return { ...source, root: group([]) }
  const headings = node.grid.rows - values.length
  const rows = range(node.grid.rows).filter((row) => row < headings || namesMember(values[row - headings], member))
  return { ...source, root: group([[name, { kind: 'sheet', grid: takeGridRows(node.grid, rows) }]]) }
}

/** R and MATLAB users often name a file's one variable after the file, so an address that starts with another's is moved to it. */
function addressIn({ root }: Source, address: string): string {
  const [head] = /^[^./({]*/.exec(address) ?? ['']
  const names = [...root.fields.keys()]
  const isOwn =
    head === '' || head.includes('*') || names.length !== 1 || address.toLowerCase().startsWith(names[0].toLowerCase())
  const [only] = root.fields.values()
  return isOwn || (only.kind === 'group' && only.fields.has(head)) ? address : names[0] + address.slice(head.length)
}

/** The work of completing the hints for one file and its companions. */
export function guessAbout(member: Member, given: ImportHints, members: readonly Member[]): Guess {
  const [main, ...companions] = member.sources
  const sources = [
    main,
    ...companions.map((source) =>
      given.join && source.root.fields.size > 0 ? shareOf(source, member, members) : source,
    ),
  ]
  const hints = given.join && given.counts ? { ...given, counts: addressIn(main, given.counts) } : given
  const { counts = '', events } = hints
  const entries = listEntries(sources, [counts, events ?? ''])
  return new Guess(sources, counts.includes('*') ? withMatches(entries, counts) : entries, hints, members)
}
