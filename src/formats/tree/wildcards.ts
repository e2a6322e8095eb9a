// An address with `*`, such as `D.unit*` or `tetrodes{*}{*}.time`, stands for the list of all that it matches.
import { range } from '../../core/numeric/vector.ts'
import { compareLevels } from '../../core/recording/recording.ts'
import { checkLimit } from '../limits.ts'
import { type Entry, flattened, foldPath, gather, lineage } from './entries.ts'
import { type Node, sizeOf } from './node.ts'

interface Match {
  node: Node
  path: string
}

/** Whether `*` in the pattern can stand for parts of the name so as to give all of it. Letter case does not matter. */
export function fitsPattern(pattern: string, name: string): boolean {
  const [text, parts] = [name.toLowerCase(), pattern.toLowerCase().split('*')]
  if (parts.length === 1) return text === parts[0]
  const [head, tail] = [parts[0], parts[parts.length - 1]]
  let at = head.length
  for (const part of parts.slice(1, -1)) {
    const found = text.indexOf(part, at)
    if (found < 0) return false
    at = found + part.length
  }
  return text.startsWith(head) && text.endsWith(tail) && at <= text.length - tail.length
}

function byIndex({ node, path }: Match, index: string): Match[] {
  // MATLAB saves a struct array of one element as a struct.
  if (node.kind === 'group') return index === '*' || index === '1' ? [{ node, path }] : []
  if (node.kind !== 'list') return []
  if (index === ':') return [{ node, path }]
  const places = index === '*' ? range(sizeOf(node)) : [Number(index) - 1].filter((i) => i >= 0 && i < sizeOf(node))
  return places.map((i) => ({ node: node.at(i), path: `${path}${node.brackets[0]}${i + 1}${node.brackets[1]}` }))
}

function byName({ node, path }: Match, pattern: string): Match[] {
  const owner = node.kind === 'list' && sizeOf(node) > 0 ? node.at(0) : node
  if (owner.kind !== 'group') return []
  return [...owner.fields]
    .filter(([name]) => fitsPattern(pattern, name))
    .sort(([a], [b]) => compareLevels(a, b))
    .map(([name, field]) => ({
      node: node.kind === 'list' ? gather(node, name) : field,
      path: path ? `${path}${node.kind === 'list' ? '(:)' : ''}.${name}` : name,
    }))
}

const isEmpty = (node: Node) => (node.kind === 'labels' ? node.length === 0 : 'shape' in node && sizeOf(node) === 0)

/** The entries, with one for the address in place of those that it matches. */
export function withMatches(entries: readonly Entry[], address: string): Entry[] {
  const steps = address.match(/[({][\d*:]+[)}]|[^./({]+/g) ?? []
  const isIndex = (step: string) => /^[({]/.test(step)
  let found: Match[] = [{ node: entries[0].node, path: '' }]
  for (const step of steps) {
    found = found.flatMap((match) => (isIndex(step) ? byIndex(match, step.slice(1, -1)) : byName(match, step)))
    checkLimit('neurons', found.length)
  }
  // An empty cell holds no neuron, but an empty field is a neuron that never fired.
  const matches = isIndex(steps.at(-1) ?? '') ? found.filter(({ node }) => !isEmpty(node)) : found
  if (matches.length === 0) return [...entries]
  const paths = new Set(matches.map(({ path }) => foldPath(path)))
  const fixed = foldPath(address.slice(0, address.indexOf('*')))
  const holds = ({ node, path, file }: Entry) =>
    file === 0 && node.kind === 'group' && fixed.startsWith(`${foldPath(path)}.`)
  const stem = steps.findIndex((step) => step.includes('*'))
  const shared = isIndex(steps[stem])
    ? 0
    : matches[0].path.split('.').length - steps.slice(stem).filter((step) => !isIndex(step)).length
  const entry: Entry = {
    path: address,
    name: steps.findLast((step) => !isIndex(step)) ?? '',
    node: flattened({ kind: 'list', shape: [matches.length], brackets: '{}', at: (i) => matches[i].node }),
    parent: entries.findLast(holds) ?? entries[0],
    file: 0,
    gathered: false,
    isElement: false,
    matches: matches.map(({ path }) => path.split('.').slice(shared).join('.')),
  }
  return [...entries.filter((each) => !lineage(each).some(({ path }) => paths.has(foldPath(path)))), entry]
}
