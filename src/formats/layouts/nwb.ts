import { InputError } from '../../core/errors.ts'
import { range } from '../../core/numeric/vector.ts'
import type { Ragged } from '../../core/recording/dataset.ts'
import type { Column } from '../../core/recording/recording.ts'
import { describeNode } from '../tree/contents.ts'
import { type Group, type Node, sizeOf } from '../tree/node.ts'
import { vectorOf } from '../tree/table.ts'

// The places and meanings here are those of the NWB 2 schema.

export function nodeAt(root: Node | undefined, path: string): Node | undefined {
  return path.split('/').reduce((node, name) => (node?.kind === 'group' ? node.fields.get(name) : undefined), root)
}

function valuesAt(root: Node | undefined, path: string) {
  const node = nodeAt(root, path)
  return node && vectorOf(path, node)?.values()
}

/** Sorts intervals and joins those that touch, as start, stop, start, … */
function joinIntervals(intervals: readonly (readonly [number, number])[]): number[] {
  const joined: number[] = []
  for (const [start, stop] of intervals.filter(([a, b]) => a < b).sort(([a], [b]) => a - b)) {
    const last = joined.length - 1
    if (last > 0 && start <= joined[last] + 1e-9) joined[last] = Math.max(joined[last], stop)
    else joined.push(start, stop)
  }
  return joined
}

/** Intervals that exist but cannot be read would turn missing responses into zeros, so they stop the import. */
function unreadableIntervals(name: string, node: Node): InputError {
  return new InputError(
    'unreadable-intervals',
    `${name} says when spikes are missing, but cannot be read (${describeNode(node)}).`,
  )
}

/** A function that reads each unit's `obs_intervals`, if the table has them. */
export function observedIntervals(units: Group, neurons: number): (() => Ragged) | undefined {
  const column = units.fields.get('obs_intervals')
  if (!column) return undefined
  if (column.kind !== 'list' || sizeOf(column) !== neurons) throw unreadableIntervals('obs_intervals', column)
  return () => {
    const lists = range(neurons).map((neuron) => {
      const pairs = column.at(neuron)
      const edges = pairs.kind === 'numbers' ? pairs.read(0, sizeOf(pairs)) : []
      return joinIntervals(range(Math.floor(edges.length / 2)).map((i) => [edges[2 * i], edges[2 * i + 1]] as const))
    })
    let total = 0
    return {
      values: Float64Array.from(lists.flat()),
      offsets: Int32Array.from([0, ...lists.map(({ length }) => (total += length))]),
    }
  }
}

/** The file's `invalid_times`. */
export function invalidIntervals(root: Group): Float64Array {
  const table = nodeAt(root, 'intervals/invalid_times')
  if (!table) return new Float64Array(0)
  const [starts, stops] = ['start_time', 'stop_time'].map((name) => valuesAt(table, name))
  if (!starts || !stops) throw unreadableIntervals('invalid_times', nodeAt(table, 'start_time') ?? table)
  return Float64Array.from(joinIntervals(starts.map((start, i) => [Number(start ?? NaN), Number(stops.at(i) ?? NaN)])))
}

/**
 * Each unit's brain area, from the table of electrodes. A unit's `electrodes` are rows of that table, of which the first
 * is taken; the Allen Institute's files give the id of the peak channel instead.
 */
export function electrodeLocations(root: Group, units: Group): Column[] {
  const electrodes = nodeAt(root, 'general/extracellular_ephys/electrodes')
  const locations = valuesAt(electrodes, 'location')
  if (!locations || units.fields.has('location')) return []
  const column = units.fields.get('electrodes')
  const firstOf = (node: Node) => (node.kind === 'numbers' && sizeOf(node) > 0 ? node.read(0, 1)[0] : null)
  const ids = valuesAt(electrodes, 'id') ?? []
  const rows =
    column?.kind === 'list'
      ? range(sizeOf(column)).map((i) => firstOf(column.at(i)))
      : (valuesAt(units, 'electrodes') ?? valuesAt(units, 'peak_channel_id')?.map((id) => ids.indexOf(id)))
  if (!rows || rows.length !== valuesAt(units, 'id')?.length) return []
  return [{ name: 'location', values: rows.map((row) => (typeof row === 'number' ? (locations[row] ?? null) : null)) }]
}
