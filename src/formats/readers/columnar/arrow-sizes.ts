import type { Batch } from '@uwdata/flechette'
import { Type } from '@uwdata/flechette'
import { checkLimit } from '../../limits.ts'

// The library believes every size in a file, and would fill the memory for a list that claimed two thousand million
// items. So the sizes are checked before it sees them. Slots are numbered as in Arrow's Schema.fbs, Message.fbs and File.fbs.

const notValid = () => new Error('a size in it is not valid')
const MESSAGE = { schema: 1, dictionary: 2, batch: 3 }

/** A FlatBuffers table. Reading outside the data throws. */
class Table {
  private readonly data: Buffer
  private readonly at: number

  /** `pointer` is the place of the offset that leads to it. */
  constructor(data: Buffer, pointer: number) {
    this.data = data
    this.at = pointer + data.readUInt32LE(pointer)
  }

  private place(slot: number): number | undefined {
    const slots = this.at - this.data.readInt32LE(this.at)
    const offset = 4 + 2 * slot < this.data.readInt16LE(slots) ? this.data.readInt16LE(slots + 4 + 2 * slot) : 0
    return offset === 0 ? undefined : this.at + offset
  }

  number(slot: number, bytes: 1 | 8): number {
    const place = this.place(slot)
    if (place === undefined) return 0
    return bytes === 1 ? this.data.readUInt8(place) : Number(this.data.readBigUInt64LE(place))
  }

  table(slot: number): Table | undefined {
    const place = this.place(slot)
    return place === undefined ? undefined : new Table(this.data, place)
  }

  /** The places of a vector's elements. */
  vector(slot: number, stride: number): number[] {
    const start = this.table(slot)?.at
    const length = start === undefined ? 0 : this.data.readUInt32LE(start)
    if (start === undefined) return []
    if (start + 4 + length * stride > this.data.length) throw notValid()
    checkLimit('items', length)
    return Array.from({ length }, (_, i) => start + 4 + i * stride)
  }

  tables(slot: number): Table[] {
    return this.vector(slot, 4).map((pointer) => new Table(this.data, pointer))
  }
}

function checkSchema(schema: Table | undefined, bytes: number): void {
  let fields = 0
  function checkField(field: Table, depth: number): void {
    checkLimit('depth', depth)
    // Fields that share their children could otherwise multiply without end.
    if (++fields > bytes) throw notValid()
    if (field.number(2, 1) === Type.Union) field.table(3)?.vector(1, 4)
    field.vector(6, 4)
    for (const child of field.tables(5)) checkField(child, depth + 1)
  }
  schema?.vector(2, 4)
  for (const field of schema?.tables(1) ?? []) checkField(field, 0)
}

/** Gives the place of the next message, or `null` if this one ends the stream. */
function checkMessage(data: Buffer, at: number): number | null {
  const start = at + (data.readInt32LE(at) === -1 ? 8 : 4)
  const head = data.subarray(start, start + data.readUInt32LE(start - 4))
  if (head.length === 0) return null
  const message = new Table(head, 0)
  const [kind, content] = [message.number(1, 1), message.table(2)]
  message.vector(4, 4)
  if (kind === MESSAGE.schema) checkSchema(content, head.length)
  else {
    const batch = kind === MESSAGE.dictionary ? content?.table(1) : content
    batch?.vector(2, 16)
    for (const count of batch?.vector(4, 8) ?? []) checkLimit('neurons', Number(head.readBigUInt64LE(count)))
    for (const node of batch?.vector(1, 16) ?? [])
      checkLimit(kind === MESSAGE.dictionary ? 'items' : 'values', Number(head.readBigUInt64LE(node)))
  }
  return start + head.length + message.number(3, 8)
}

export function checkMessages(data: Buffer, isFile: boolean): void {
  if (!isFile) {
    for (let at: number | null = 0; at !== null && at < data.length;) at = checkMessage(data, at)
    return
  }
  const footer = new Table(data, data.length - 10 - data.readUInt32LE(data.length - 10))
  checkSchema(footer.table(1), data.length)
  footer.vector(4, 4)
  for (const block of [...footer.vector(2, 24), ...footer.vector(3, 24)])
    checkMessage(data, Number(data.readBigUInt64LE(block)))
}

/** Checks that the buffers of part of a column hold as many values as it claims. */
export function checkBatch(batch: Batch<unknown>): void {
  const { length, type, nullCount, validity, values, offsets, children } = batch as Partial<Batch<unknown>> &
    Pick<Batch<unknown>, 'length' | 'type' | 'nullCount'>
  const child = children?.at(0)
  if (child) checkBatch(child)
  if (length === 0) return
  const held = (child?.length ?? values?.length ?? 0) * (type.typeId === Type.Bool ? 8 : 1)
  const ascends = offsets?.every((offset, i) => i > length || offset >= (i === 0 ? 0 : offsets[i - 1])) ?? true
  const needed = offsets
    ? Number(offsets[length])
    : length * (type.typeId === Type.FixedSizeList ? Math.max(1, type.stride) : 1)
  if (!ascends || !(needed <= held) || (nullCount > 0 && length > 8 * (validity?.length ?? 0))) throw notValid()
}
