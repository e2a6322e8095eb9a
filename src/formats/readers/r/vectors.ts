import { type Bytes, damaged } from '../../bytes.ts'
import { checkLimit } from '../../limits.ts'
import {
  type Labels,
  labels,
  type Node,
  type NumberArray,
  type Numbers,
  numbers,
  once,
  sizeOf,
  unreadable,
} from '../../tree/node.ts'
import { storedArray } from '../binary.ts'
import { COMPLEX } from '../mat/values.ts'
import type { RObject } from './objects.ts'

const NA_INTEGER = -(2 ** 31)
const NA_INTEGER_64 = -(2 ** 63)

export const attribute = ({ attributes }: RObject, name: string) => attributes?.find(([tag]) => tag === name)?.[1]

export function isOfClass(object: RObject, name: string): boolean {
  const classes = attribute(object, 'class')
  return classes?.type === 'strings' && classes.values.includes(name)
}

export function converted(
  array: NumberArray,
  convert: (value: number) => number,
  needed = (_: Numbers) => true,
): NumberArray {
  const read = (from: number, to: number) => {
    const values = array.read(from, to)
    return needed(values) ? new Float64Array(values).map(convert) : values
  }
  return { ...array, read }
}

const withMissing = (array: NumberArray, code: number) =>
  converted(
    array,
    (value) => (value === code ? NaN : value),
    (values) => values.includes(code),
  )

/** Labels that are made when they are first read. */
export function labelsFrom(array: NumberArray, label: (value: number) => string | null): Labels {
  const length = sizeOf(array)
  checkLimit('labels', length)
  return { kind: 'labels', length, read: once(() => Array.from(array.read(0, length), label)) }
}

/** The values of R's vectors, in whichever form they were stored. */
export class Vectors {
  protected readonly file: Bytes
  private readonly littleEndian: boolean

  constructor(file: Bytes, littleEndian: boolean) {
    this.file = file
    this.littleEndian = littleEndian
  }

  values(object?: RObject): Numbers {
    const node = object && this.vector(object)
    if (node?.kind !== 'numbers') return new Float64Array(0)
    checkLimit('values', sizeOf(node))
    return node.read(0, sizeOf(node))
  }

  texts(object?: RObject): string[] {
    const node = object && this.vector(object)
    return node?.kind === 'labels' ? node.read().map((value) => String(value ?? '')) : []
  }

  /** The compact vectors of base R. Those of other packages need that package's code. */
  private expanded({ name, state }: RObject & { type: 'altrep' }): Node {
    if (name === 'compact_intseq' || name === 'compact_realseq') {
      const [length, first, step] = this.values(state)
      if (!Number.isSafeInteger(length) || length < 0) throw damaged(this.file, 'a sequence in it is not valid')
      checkLimit('values', length)
      const read = (from: number, to: number) => new Float64Array(to - from).map((_, i) => first + (from + i) * step)
      return { kind: 'numbers', shape: [length], order: 'column', read }
    }
    const source =
      state.type === 'pairs' ? state.items.at(0)?.[1] : state.type === 'list' ? state.items.at(0) : undefined
    const inner = source && this.vector(source)
    if (inner && name.startsWith('wrap_')) return inner
    if (inner?.kind === 'numbers' && name === 'deferred_string')
      return labelsFrom(inner, (value) => (Number.isNaN(value) ? null : String(Number(value.toPrecision(15)))))
    return unreadable(`a vector in a package’s own form (${name}); save it with version = 2`)
  }

  /** The values, without the meaning that attributes give them. */
  vector(object: RObject): Node {
    if (object.type === 'altrep') return this.expanded(object)
    if (object.type === 'strings') return labels(object.values.map((text) => text?.trim() || null))
    if (object.type === 'null') return numbers(new Float64Array(0))
    if (object.type !== 'numbers')
      return object.type === 'complex' ? COMPLEX : unreadable('R code or an environment, which is never run')
    // The package bit64 keeps its integers in the bits of doubles.
    const scalar = object.scalar === 'f8' && isOfClass(object, 'integer64') ? 'i8' : object.scalar
    const array = storedArray(object.data, scalar, this.littleEndian, { shape: [object.length], order: 'column' })
    return scalar === 'i4' || scalar === 'i8' ? withMissing(array, scalar === 'i4' ? NA_INTEGER : NA_INTEGER_64) : array
  }
}
