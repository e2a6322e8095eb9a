import { join } from 'node:path'
import { UNWATCHED } from '../../../src/core/errors.ts'
import { range } from '../../../src/core/numeric/vector.ts'
import { bytesInMemory } from '../../../src/formats/bytes.ts'
import { readFile } from '../../../src/formats/readers/index.ts'
import { sizeOf } from '../../../src/formats/tree/node.ts'

export const fixture = (name) => join(import.meta.dirname, 'fixtures', name)

export async function treeOf(data, control = UNWATCHED) {
  return (await readFile(bytesInMemory('input', data), { text: {}, quick: false, control, defer: () => {} })).root
}

/** A node as plain arrays and objects. */
export function plain(node) {
  if (node.kind === 'numbers') return Array.from(node.read(0, sizeOf(node)))
  if (node.kind === 'labels') return node.read()
  if (node.kind === 'list') return range(sizeOf(node)).map((i) => plain(node.at(i)))
  if (node.kind === 'group') return Object.fromEntries([...node.fields].map(([name, field]) => [name, plain(field)]))
  return node.reason
}
