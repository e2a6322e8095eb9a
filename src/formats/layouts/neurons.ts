// What the neurons are called, and the verdicts on them.
import { range } from '../../core/numeric/vector.ts'
import { repeatedIds } from '../doubts/identity.ts'
import type { Guess } from '../guess.ts'
import { LINES_FORMAT } from '../lines.ts'
import type { Source } from '../tree/entries.ts'
import { isVector, type Node } from '../tree/node.ts'
import { matrixVectors, type Vector } from '../tree/table.ts'
import { namesNeuronId, namesSite } from './names.ts'

/** What the program that saved a file calls the first element of an array. */
export const firstIndexOf = ({ format }: Source) => Number(/^(MATLAB|R\b)/.test(format) || format === LINES_FORMAT)

/** The file's ids if it has any. Otherwise neurons are numbered as the program that saved them would index them. */
export function nameNeurons(
  guess: Guess,
  facts: readonly Pick<Vector, 'name' | 'values'>[],
  neurons: number,
): string[] {
  const named = facts.filter((each) => namesNeuronId(each) || each.name === 'id')
  const ids = named.find((each) => new Set(each.values()).size === neurons)
  if (ids) return ids.values().map(String)
  const first = firstIndexOf(guess.sources[0])
  const own = named.find((each) => !namesSite(each))
  if (own) guess.doubt(repeatedIds, { name: own.name, ids: own.values(), first })
  return range(neurons).map((i) => String(first + i))
}

/** suite2p's `iscell` and `redcell` have a row a region: its verdict, and the probability behind that. */
export function cellVerdicts(name: string, node: Node): Vector[] {
  if (!/^(is_?cell|redcell)$/i.test(name) || node.kind !== 'numbers' || isVector(node) || node.shape.length !== 2)
    return []
  const along = node.shape[1] === 2 ? 0 : 1
  return node.shape[1 - along] === 2 ? matrixVectors(node, along, (k) => (k === 0 ? name : `${name} probability`)) : []
}
