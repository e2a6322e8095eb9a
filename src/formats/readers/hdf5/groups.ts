import * as h5 from 'h5wasm'
import type { Control } from '../../../core/errors.ts'
import { type Bytes, damaged } from '../../bytes.ts'
import { checkLimit } from '../../limits.ts'
import { group, type Group, type List, type Node, type NumberArray, once, sizeOf, unreadable } from '../../tree/node.ts'
import { datasetNode } from './datasets.ts'
import { attributeOf, attributesOf, checkpoint, guarded, identityOf } from './library.ts'

/** A child of a group. The library tries to follow links, and fails, since it can see no other file. */
export function childOf(parent: h5.Group, name: string): h5.Group | h5.Dataset | null {
  try {
    const child = guarded({ name }, () => parent.get(name))
    return child instanceof h5.Group || child instanceof h5.Dataset ? child : null
  } catch {
    return null
  }
}

/** Says where a link that cannot be followed leads. */
function brokenLink(parent: h5.Group, name: string): Node {
  const path = `${parent.path.replace(/\/$/, '')}/${name}`
  try {
    const { filename, obj_path } = guarded({ name }, () => parent.get_external_link(path))
    const remedy = 'open that file, or copy the data into this one (h5repack --merge, or export in PyNWB)'
    return unreadable(`a link to another file, ${filename} (${obj_path}), which is not followed; ${remedy}`)
  } catch {
    return unreadable('a link that leads to nothing in this file')
  }
}

/** NWB's ragged column: row i is `data` from `ends[i - 1]` up to `ends[i]`. */
function raggedColumn(file: Bytes, data: NumberArray, index: NumberArray): List {
  const width = sizeOf({ shape: data.shape.slice(1) })
  const ends = once(() => {
    checkLimit('items', sizeOf(index))
    return index.read(0, sizeOf(index))
  })
  const at = (i: number): Node => {
    const [start, end] = [i === 0 ? 0 : ends()[i - 1], ends()[i]]
    if (!(start >= 0 && start <= end && end <= data.shape[0]))
      throw damaged(file, 'the index of a ragged column is not valid')
    const read = (from: number, to: number) => data.read(start * width + from, start * width + to)
    return { ...data, chunks: undefined, shape: [end - start, ...data.shape.slice(1)], read }
  }
  return { kind: 'list', shape: [sizeOf(index)], brackets: '{}', at }
}

function joinColumn(file: Bytes, data: Node, index: Node): Node {
  const several = [data, index].find((node) => node.kind === 'unreadable') ?? unreadable('several values in each row')
  if (index.kind !== 'numbers') return several
  const rows = sizeOf(index)
  // Such as one tag for each trial.
  if (data.kind === 'labels' && data.length === rows) {
    checkLimit('items', rows)
    return index.read(0, rows).every((end, i) => end === i + 1) ? data : several
  }
  if (data.kind !== 'numbers' || data.shape.length === 0) return several
  const holdsStarts = rows > 0 && index.read(0, 1)[0] === 0 && index.read(rows - 1, rows)[0] < data.shape[0]
  return holdsStarts
    ? unreadable('a column whose index gives where each row starts, where NWB requires where it ends')
    : raggedColumn(file, data, index)
}

function joinRagged(file: Bytes, fields: Map<string, Node>): void {
  for (const [name, data] of fields) {
    const index = fields.get(`${name}_index`)
    if (!index || data.kind === 'group') continue
    fields.set(name, joinColumn(file, data, index))
    fields.delete(`${name}_index`)
  }
}

/** Extensions give NWB's tables types of their own, so a table is also known by the columns that it must have. */
function roleOf(type: string | number | null, names: string[]): Group['role'] {
  if (type === 'NWBFile') return 'nwb'
  if (type === 'Units' || names.includes('spike_times_index')) return 'units'
  return type === 'EventsTable' || (type !== null && names.includes('start_time')) ? 'intervals' : undefined
}

/** The whole tree of a plain HDF5 or NWB file, without any of its values. */
export function readGroups(file: Bytes, root: h5.Group, control: Control): Group {
  const seen = new Map<string, Group>()
  /** Soft links to groups wait until the rest is read, so that each group is listed in its own place. */
  const waiting: (() => void)[] = []
  function readGroup(source: h5.Group, depth: number): Group {
    checkLimit('depth', depth)
    const identity = identityOf(source.create_reference())
    const [attributes, names] = [attributesOf(source), source.keys()]
    const type = attributes.get('neurodata_type') ?? null
    const found = { ...group([], roleOf(type, names)), attributes }
    seen.set(identity, found)
    for (const name of names) {
      checkpoint(control)
      if (found.role === 'nwb' && name === 'specifications') continue
      const child = childOf(source, name)
      const add = () => found.fields.set(name, child ? readChild(child, depth) : brokenLink(source, name))
      if (child instanceof h5.Group && source.get_link(child.path)) waiting.push(add)
      else add()
    }
    if (type !== null || found.role) joinRagged(file, found.fields)
    return found
  }
  function readChild(child: h5.Group | h5.Dataset, depth: number): Node {
    if (child instanceof h5.Dataset) return datasetNode(file, child)
    if (attributeOf(child, 'pandas_type') !== null)
      return unreadable('a pandas table; save it with to_parquet or to_csv instead')
    const target = seen.get(identityOf(child.create_reference()))
    return target
      ? { ...unreadable('a link to a group that is listed elsewhere'), target }
      : readGroup(child, depth + 1)
  }
  return guarded(file, () => {
    const tree = readGroup(root, 0)
    for (const add of waiting) add()
    return tree
  })
}
