import type { Control } from '../../../core/errors.ts'
import { type Bytes, bytesInMemory, checkRange, damaged, partOf } from '../../bytes.ts'
import { checkLimit } from '../../limits.ts'

// R's serialisation, versions 2 and 3, as "R Internals" describes it. Nothing in it has a stated length, so functions and
// environments must be walked to find what follows them. They are never run.

/** SEXPTYPE, and the codes that stand in for one. */
// prettier-ignore
const TYPE = {
  symbol: 1, pair: 2, closure: 3, environment: 4, promise: 5, call: 6, special: 7, builtin: 8, char: 9, logical: 10,
  integer: 13, double: 14, complex: 15, strings: 16, dots: 17, list: 19, expression: 20, bytecode: 21, pointer: 22,
  weak: 23, raw: 24, s4: 25, altrep: 238, pairWithAttributes: 239, callWithAttributes: 240, sharedUse: 243,
  sharedDefinition: 244, persistent: 247, package: 248, namespace: 249, null: 254, reference: 255,
}
const PAIRS = [TYPE.pair, TYPE.closure, TYPE.promise, TYPE.call, TYPE.dots]
const CODE_PAIRS = [TYPE.pair, TYPE.call, TYPE.pairWithAttributes, TYPE.callWithAttributes]
/** The global environment and its like, which are written as a code alone. */
const BARE = [241, 242, 250, 251, 252, 253]
const FLAG = { attributes: 1 << 9, tag: 1 << 10, latin1: 1 << 14 }
/** Code nests far deeper than data. */
const MOST_DEPTH = 500

export type Tagged = [name: string, value: RObject][]

type Content =
  | { type: 'numbers'; scalar: 'u1' | 'i4' | 'f8'; length: number; data: Bytes }
  | { type: 'strings'; values: (string | null)[] }
  | { type: 'list'; items: RObject[] }
  | { type: 'pairs'; items: Tagged }
  /** A compact form of a vector: the name of its class, and the state from which that class would build it. */
  | { type: 'altrep'; name: string; state: RObject }
  | { type: 'null' | 's4' | 'complex' | 'code' }

export type RObject = Content & { attributes?: Tagged }

export const firstString = (object?: RObject) => (object?.type === 'strings' ? (object.values.at(0) ?? '') : '')
const itemsOf = (object: RObject) => (object.type === 'pairs' ? object.items : [])

export class ObjectReader {
  readonly littleEndian: boolean
  private readonly file: Bytes
  private readonly data: Buffer
  private readonly control: Control
  private readonly references: RObject[] = []
  private at: number
  private objects = 0

  /** `start` is where the stream names its byte order. */
  constructor(bytes: Bytes, start: number, control: Control) {
    checkLimit('unpacked', bytes.size)
    this.data = bytes.read(0, bytes.size)
    this.file = bytesInMemory(bytes.name, this.data)
    this.control = control
    this.littleEndian = this.data.toString('latin1', start, start + 1) === 'B'
    this.at = start + 2
    const version = this.integer()
    if (version !== 2 && version !== 3) throw damaged(bytes, 'its version of R’s format is not known')
    // The versions of R that wrote it and that can read it, and then the writer's encoding.
    this.skip(8)
    if (version === 3) this.skip(this.integer())
  }

  private skip(length: number): number {
    checkRange(this.file, this.at, length)
    return (this.at += length) - length
  }

  private integer(): number {
    const at = this.skip(4)
    return this.littleEndian ? this.data.readInt32LE(at) : this.data.readInt32BE(at)
  }

  /** A vector's length, which must fit in what is left of the file. */
  private length(bytesEach: number): number {
    const short = this.integer()
    const length = short === -1 ? this.integer() * 2 ** 32 + (this.integer() >>> 0) : short
    checkRange(this.file, this.at, length * bytesEach)
    return length
  }

  private string(flags = this.integer()): string | null {
    if ((flags & 0xff) !== TYPE.char) throw damaged(this.file, 'a text in it is not valid')
    const length = this.integer()
    if (length === -1) return null
    checkLimit('text', length)
    const at = this.skip(length)
    const text = this.data.toString('utf8', at, this.at)
    // Text in the writer's own encoding is not marked, and on Windows that was seldom UTF-8.
    return flags & FLAG.latin1 || text.includes('\ufffd') ? this.data.toString('latin1', at, this.at) : text
  }

  private strings(): RObject {
    const length = this.length(8)
    checkLimit('labels', length)
    const known = new Map<string | null, string | null>()
    const shared = (text: string | null) => {
      if (known.size < 2 ** 16 && !known.has(text)) known.set(text, text)
      return known.get(text) ?? text
    }
    return { type: 'strings', values: Array.from({ length }, () => shared(this.string())) }
  }

  private numbers(scalar: 'u1' | 'i4' | 'f8'): RObject {
    const width = Number(scalar[1])
    const length = this.length(width)
    return { type: 'numbers', scalar, length, data: partOf(this.file, this.skip(length * width), length * width) }
  }

  private remember(object: RObject): RObject {
    this.references.push(object)
    return object
  }

  /** A chain of pairs is written as each within the last, and is read in a loop. */
  private pairs(first: number, depth: number): RObject {
    const items: Tagged = []
    let flags = first
    for (; PAIRS.includes(flags & 0xff); flags = this.integer()) {
      if (flags & FLAG.attributes) this.read(depth)
      const name = flags & FLAG.tag ? firstString(this.read(depth)) : ''
      items.push([name, this.read(depth)])
    }
    const last = this.read(depth, flags)
    if (last.type !== 'null') items.push(['', last])
    return (first & 0xff) === TYPE.pair ? { type: 'pairs', items } : { type: 'code' }
  }

  private skipCompiledCall(first: number, depth: number): void {
    for (let type = first; ; type = this.integer()) {
      this.count(depth)
      if (type === TYPE.sharedUse) return void this.integer()
      if (type === TYPE.sharedDefinition) [, type] = [this.integer(), this.integer()]
      if (!CODE_PAIRS.includes(type)) return void this.read(depth)
      if (type >= TYPE.pairWithAttributes) this.read(depth)
      this.read(depth)
      this.skipCompiledCall(this.integer(), depth + 1)
    }
  }

  private skipBytecode(depth: number): void {
    this.read(depth)
    for (let constants = this.length(8); constants > 0; constants--) {
      const type = this.integer()
      if (type === TYPE.bytecode) this.skipBytecode(depth + 1)
      else this.skipCompiledCall(type, depth)
    }
  }

  private count(depth: number): void {
    if (depth > MOST_DEPTH) checkLimit('depth', depth)
    checkLimit('items', ++this.objects)
    if (this.objects % 4096 === 0) this.control.checkpoint(this.at / this.file.size)
  }

  /** The objects whose attributes, if they have any, follow them. */
  private content(type: number, depth: number): RObject {
    if (type === TYPE.logical || type === TYPE.integer) return this.numbers('i4')
    if (type === TYPE.double || type === TYPE.raw) return this.numbers(type === TYPE.raw ? 'u1' : 'f8')
    if (type === TYPE.strings) return this.strings()
    if (type === TYPE.list || type === TYPE.expression)
      return { type: 'list', items: Array.from({ length: this.length(4) }, () => this.read(depth)) }
    if (type === TYPE.s4) return { type: 's4' }
    if (type === TYPE.pointer || type === TYPE.weak) this.remember({ type: 'code' })
    if (type === TYPE.complex) this.skip(16 * this.length(16))
    else if (type === TYPE.special || type === TYPE.builtin) this.skip(this.integer())
    else if (type === TYPE.pointer) for (let part = 0; part < 2; part++) this.read(depth)
    else if (type === TYPE.bytecode) {
      this.integer()
      this.skipBytecode(depth)
    } else if (type !== TYPE.weak) throw damaged(this.file, 'it holds an object of no known type')
    return { type: type === TYPE.complex ? 'complex' : 'code' }
  }

  read(outer = 0, flags = this.integer()): RObject {
    const [type, depth] = [flags & 0xff, outer + 1]
    this.count(depth)
    if (type === TYPE.null) return { type: 'null' }
    if (BARE.includes(type)) return { type: 'code' }
    if (PAIRS.includes(type)) return this.pairs(flags, depth)
    if (type === TYPE.char) return { type: 'strings', values: [this.string(flags)] }
    if (type === TYPE.symbol) return this.remember({ type: 'strings', values: [this.string()] })
    if (type === TYPE.reference) {
      const index = flags >>> 8 || this.integer()
      if (index < 1 || index > this.references.length) throw damaged(this.file, 'a reference in it leads to nothing')
      return this.references[index - 1]
    }
    if (type === TYPE.persistent || type === TYPE.package || type === TYPE.namespace) {
      this.integer()
      this.strings()
      return this.remember({ type: 'code' })
    }
    if (type === TYPE.environment) {
      // Whether it is locked, and then its parent, frame, hash table and attributes.
      this.integer()
      const environment = this.remember({ type: 'code' })
      for (let part = 0; part < 4; part++) this.read(depth)
      return environment
    }
    if (type === TYPE.altrep) {
      const name = firstString(itemsOf(this.read(depth)).at(0)?.[1])
      return { type: 'altrep', name, state: this.read(depth), attributes: itemsOf(this.read(depth)) }
    }
    const content = this.content(type, depth)
    return flags & FLAG.attributes ? { ...content, attributes: itemsOf(this.read(depth)) } : content
  }
}
