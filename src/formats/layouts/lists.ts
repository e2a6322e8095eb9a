import { range } from '../../core/numeric/vector.ts'
import { isVector, type Node, type NumberArray, type Numbers, numbers, sizeOf } from '../tree/node.ts'
import { isNumbered, mentionsEvents } from './names.ts'

// Many vectors of different lengths may be spike times, or responses on unequal numbers of trials. Their values tell.

const EMPTY = numbers(new Float64Array(0))
const PROBE = { vectors: 32, values: 64 }

/** MATLAB users write "no spikes" as `[]`, `{}` or `''`. */
export function asVector(node: Node): NumberArray | null {
  if (node.kind === 'numbers') return isVector(node) ? node : null
  const isEmpty = node.kind === 'list' ? sizeOf(node) === 0 : node.kind === 'labels' && node.length === 0
  return isEmpty ? EMPTY : null
}

/** The elements of a list, if all are vectors of numbers. */
export function vectorsInList(node: Node): NumberArray[] | null {
  if (node.kind !== 'list' || sizeOf(node) === 0 || !asVector(node.at(0))) return null
  const vectors = range(sizeOf(node)).flatMap((i) => asVector(node.at(i)) ?? [])
  return vectors.length === sizeOf(node) ? vectors : null
}

/** The starts of some vectors that are long enough to judge by. */
function probe(vectors: readonly NumberArray[]): Numbers[] {
  const long = vectors.filter((vector) => sizeOf(vector) >= 3)
  return long
    .filter((_, i) => i % Math.ceil(long.length / PROBE.vectors) === 0)
    .map((vector) => vector.read(0, Math.min(sizeOf(vector), PROBE.values)))
}

const rises = (values: Numbers) => values.every((value, i) => i === 0 || value > values[i - 1])
const mostly = (starts: Numbers[], test: (values: Numbers) => boolean) =>
  starts.filter(test).length > 0.8 * starts.length

export const areRagged = (vectors: readonly NumberArray[]) => new Set(vectors.map(sizeOf)).size > 1

/** Times nearly always rise, and responses hardly ever. */
export const looksLikeTimes = (vectors: readonly NumberArray[]) => mostly(probe(vectors), rises)

/** Whole numbers that recur and are in no order. */
export function looksLikeCounts(vectors: readonly NumberArray[]): boolean {
  const starts = probe(vectors)
  const recurring = starts.filter((values) => new Set(values).size < values.length && !rises(values))
  return starts.every((values) => values.every(Number.isInteger)) && recurring.length > starts.length / 4
}

/** The fields of a group that has a numbered vector of times for each neuron, such as `sig001a` and `sig002a`. */
export function numberedTrains(node: Node): Map<string, NumberArray> | null {
  if (node.kind !== 'group' || node.role) return null
  const trains = new Map<string, NumberArray>()
  for (const [name, field] of node.fields) {
    const vector = isNumbered({ name }) && !mentionsEvents({ name }) && asVector(field)
    if (vector) trains.set(name, vector)
  }
  const vectors = [...trains.values()]
  return areRagged(vectors) && looksLikeTimes(vectors) ? trains : null
}
