import { range } from '../../core/numeric/vector.ts'
import { LIMITS } from '../limits.ts'
import { type Group, isVector, type List, type Node, sizeOf, unreadable } from './node.ts'

/** One file, as a tree. */
export interface Source {
  name: string
  /** Such as `MATLAB v7`. */
  format: string
  root: Group
  /** What stands between names in a path: `.` as in MATLAB, or `/` as in HDF5. */
  separator: '.' | '/'
}

/** A node with its address, such as `data{7}.spikes`, `S(:).counts` or, in the second file, `@2/table`. */
export interface Entry {
  path: string
  /** The last name in the path. */
  name: string
  node: Node
  parent: Entry | null
  /** Which of the files it is in, counted from 0. */
  file: number
  /** Whether the path has `(:)`, so that the node is a list with this field of every element. */
  gathered: boolean
  /** Whether it is one element of its parent. */
  isElement: boolean
  /** Set for an address with `*`, whose node is a list of the matches: the name of each. */
  matches?: string[]
}

/** Elements of longer lists are looked into only when they are asked for by name. */
const MOST_ELEMENTS = 200
const MOST_ENTRIES = 50_000

/** The list of one field of each element. */
export function gather(list: List, name: string): List {
  const at = (i: number) => {
    const element = list.at(i)
    return (element.kind === 'group' ? element.fields.get(name) : undefined) ?? unreadable(`an element with no ${name}`)
  }
  return { ...list, at }
}

const holdsMany = (node: Node): boolean =>
  node.kind === 'group' ? [...node.fields.values()].some(holdsMany) : node.kind === 'numbers' && sizeOf(node) > 1

/** A list of equally long lists of arrays, such as a cell for each neuron on each trial, as one list with two axes. */
export function flattened(node: Node): Node {
  const lengthOf = (list: Node) => (list.kind === 'list' && isVector(list) ? sizeOf(list) : 0)
  const outer = lengthOf(node)
  const inner = node.kind === 'list' && outer > 1 ? lengthOf(node.at(0)) : 0
  if (node.kind !== 'list' || inner < 2) return node
  const lists = range(outer)
    .map((i) => node.at(i))
    .filter((list): list is List => lengthOf(list) === inner)
  if (lists.length < outer || !lists.some((list) => range(inner).some((j) => holdsMany(list.at(j))))) return node
  return { ...node, shape: [outer, inner], at: (i) => lists[i % outer].at(Math.floor(i / outer)) }
}

/** A path in the form in which two spellings of one address are equal. */
export function foldPath(path: string): string {
  return path
    .trim()
    .replace(/^\//, '')
    .replaceAll('/', '.')
    .replace(/\{(\d+|:)\}/g, '($1)')
    .replace(/\(:\)$/, '')
}

function childrenOf(entry: Entry, separator: string, wanted: readonly string[]): Entry[] {
  const { path, node, file } = entry
  const child = { parent: entry, file, gathered: entry.gathered, isElement: false }
  if (node.kind === 'group') {
    const prefix = path && path + (entry.parent ? separator : '/')
    return [...node.fields].map(([name, field]) => ({ ...child, path: prefix + name, name, node: flattened(field) }))
  }
  const first = node.kind === 'list' && sizeOf(node) > 0 ? node.at(0) : null
  if (node.kind !== 'list' || first?.kind !== 'group') return []
  const index = (place: number | ':') => `${path}${node.brackets[0]}${place}${node.brackets[1]}`
  const fields = [...first.fields.keys()].map((name) => ({
    ...child,
    path: `${entry.gathered ? path : index(':')}${separator}${name}`,
    name,
    node: flattened(gather(node, name)),
    gathered: true,
  }))
  if (entry.gathered) return fields
  const stem = `${foldPath(path)}(`
  const asked = wanted.map((each) => (each.startsWith(stem) ? Number.parseInt(each.slice(stem.length)) - 1 : -1))
  const places = sizeOf(node) <= MOST_ELEMENTS ? range(sizeOf(node)) : asked.filter((i) => i >= 0 && i < sizeOf(node))
  return [
    ...fields,
    ...places.map((i) => ({ ...child, path: index(i + 1), name: entry.name, node: node.at(i), isElement: true })),
  ]
}

/** Everything in the files, shallowest first. */
export function listEntries(sources: readonly Source[], wanted: readonly string[] = []): Entry[] {
  const folded = wanted.map(foldPath)
  const entries = sources.map(({ root }, file): Entry => ({
    path: file === 0 ? '' : `@${file + 1}`,
    name: '',
    node: root,
    parent: null,
    file,
    gathered: false,
    isElement: false,
  }))
  for (let i = 0; i < entries.length && entries.length < MOST_ENTRIES; i++) {
    if (lineage(entries[i]).length > LIMITS.depth.most) continue
    for (const child of childrenOf(entries[i], sources[entries[i].file].separator, folded)) entries.push(child)
  }
  return entries
}

/** The entry, its parent, and so on up to its file. */
export function lineage(entry: Entry): Entry[] {
  return entry.parent ? [entry, ...lineage(entry.parent)] : [entry]
}

/** The entries that a user's text names: by their whole path, or failing that by their last name, in any letter case. */
export function entriesNamed<Item extends Pick<Entry, 'path' | 'name'>>(items: readonly Item[], text: string): Item[] {
  const wanted = foldPath(text)
  const tests = [
    ({ path }: Item) => path === text,
    ({ path }: Item) => foldPath(path) === wanted,
    ({ path }: Item) => foldPath(path).toLowerCase() === wanted.toLowerCase(),
    ({ name }: Item) => name.toLowerCase() === wanted.toLowerCase(),
    ({ path }: Item) => foldPath(path).startsWith(`${wanted}(:).`) || foldPath(path).startsWith(`${wanted}.`),
  ]
  return tests.map((test) => items.filter(test)).find((found) => found.length > 0) ?? []
}

/**
 * The entries that may describe `entry`, nearest first: those around it and in the other files, but not those inside
 * another element of a list.
 */
export function entriesAround(entries: readonly Entry[], entry: Entry): Entry[] {
  const line = lineage(entry)
  const distance = (other: Entry) => {
    const others = lineage(other)
    if (others.some((each) => each.isElement && !line.includes(each))) return -1
    const shared = line.findIndex((each) => others.includes(each))
    return shared < 0 ? line.length : shared
  }
  return entries
    .map((other) => ({ other, far: distance(other) }))
    .filter(({ far }) => far > 0)
    .sort((a, b) => a.far - b.far)
    .map(({ other }) => other)
}

/** The paths that differ from an entry's only in which element, group or sheet they go through, its own among them. */
export function parallelPaths(entries: readonly Entry[], entry: Entry): string[] {
  const element = lineage(entry).find(({ isElement }) => isElement)
  if (element?.parent?.node.kind === 'list') {
    const { path, node } = element.parent
    const rest = entry.path.slice(element.path.length)
    return range(sizeOf(node)).map((i) => `${path}${node.brackets[0]}${i + 1}${node.brackets[1]}${rest}`)
  }
  const isParallel = (other: Entry) =>
    entry.node.kind === 'sheet'
      ? other.node.kind === 'sheet' && other.parent === entry.parent
      : other.name === entry.name && other.parent?.parent === entry.parent?.parent && other.file === entry.file
  return entries.filter(isParallel).map(({ path }) => path)
}
