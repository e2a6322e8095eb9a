// NWB 2's TimeSeries and DynamicTable, as its schema describes them.
import { InputError } from '../../core/errors.ts'
import type { Column } from '../../core/recording/recording.ts'
import { describeNode } from '../tree/contents.ts'
import type { Entry } from '../tree/entries.ts'
import { type Group, type Node, type NumberArray, sizeOf } from '../tree/node.ts'
import { fieldVectors, scalarOf } from '../tree/table.ts'
import { nodeAt } from './nwb.ts'
import { toColumn } from './plan.ts'

export interface TimeSeries {
  group: Group
  /** Time runs along its first axis. A value in its unit is `conversion` times what is stored, plus `offset`. */
  data: NumberArray
  conversion: number
  offset: number
  unit: string
  /** When the first sample was taken, in seconds. */
  start: number
  /** Of each of so many samples, in seconds. */
  times(samples: number): Float64Array
}

const numberIn = (node: Node | undefined, name: string) =>
  node?.kind === 'numbers' ? Number(node.attributes?.get(name) ?? NaN) : NaN

export const holdsRegions = (node: Node) => node.kind === 'group' && node.fields.has('rois') && node.fields.has('data')

export function timeSeriesOf({ node, path }: Pick<Entry, 'node' | 'path'>): TimeSeries | null {
  if (node.kind !== 'group') return null
  const [data, stamps, first] = ['data', 'timestamps', 'starting_time'].map((name) => node.fields.get(name))
  if (data?.kind !== 'numbers' || data.shape.length > 2 || !(stamps ?? first)) return null
  const [rate, start] = [numberIn(first, 'rate'), Number(first && scalarOf(first)) || 0]
  function times(samples: number) {
    if (stamps?.kind === 'numbers' && sizeOf(stamps) === samples) return Float64Array.from(stamps.read(0, samples))
    if (rate > 0 && !stamps) return Float64Array.from({ length: samples }, (_, k) => start + k / rate)
    const cause = stamps
      ? `it has ${samples} samples, and its timestamps are ${describeNode(stamps)}`
      : 'it has no rate'
    throw new InputError(
      'no-clock',
      `${path} has no clock: ${cause}. Give its times (--frame-times, --track-time) or its rate (--sample-rate).`,
    )
  }
  return {
    ...{ group: node, data, start, times },
    conversion: numberIn(data, 'conversion') || 1,
    offset: numberIn(data, 'offset') || 0,
    unit: String(data.attributes?.get('unit') ?? ''),
  }
}

/** The table whose rows a DynamicTableRegion lists. */
export function tableReferredTo(root: Group, node: Node | undefined): { path: string; table: Group } | null {
  const path = node?.kind === 'numbers' ? node.attributes?.get('table') : undefined
  const table = typeof path === 'string' ? nodeAt(root, path.replace(/^\//, '')) : undefined
  return table?.kind === 'group' ? { path: String(path), table } : null
}

/** The columns of a table, at the rows that a region lists. */
export function columnsAtRows(table: Group, rows: Column): Column[] {
  const vectors = fieldVectors(table)
  const length = (vectors.find(({ name }) => name === 'id') ?? vectors.at(0))?.length ?? 0
  const stray = rows.values.find((row) => typeof row !== 'number' || row < 0 || row >= length)
  if (stray !== undefined) {
    throw new InputError(
      'bad-reference',
      `${rows.name} refers to row ${stray ?? 'NaN'} of a table that has ${length}. Save the file again.`,
    )
  }
  return vectors
    .filter((vector) => vector.length === length)
    .map(toColumn)
    .map(({ name, values }) => ({ name, values: rows.values.map((row) => values[Number(row)]) }))
}
