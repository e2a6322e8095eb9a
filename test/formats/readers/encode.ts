import { tableFromArrays, tableToIPC } from '@uwdata/flechette'
import { parquetWriteBuffer } from 'hyparquet-writer'

type Columns = Record<string, unknown[]>

export const arrow = (columns: Columns, options = {}, types = {}) =>
  Buffer.from(tableToIPC(tableFromArrays(columns, { types }), { format: 'file', ...options }) ?? [])

export const parquet = (columns: Columns, options = {}) =>
  Buffer.from(
    parquetWriteBuffer({ columnData: Object.entries(columns).map(([name, data]) => ({ name, data })), ...options }),
  )

export interface NexVariable {
  kind: number
  name: string
  /** In ticks. An interval has its starts and then its stops. */
  times: number[]
  marks?: Record<string, string[]>
  signal?: { firsts: number[]; values: number[]; rate: number; gain: number }
}

const bytesOf = ({ buffer }: { buffer: ArrayBufferLike }) => Buffer.from(buffer)
const padded = (text: string, length: number) => Buffer.from(text.padEnd(length, '\0'))

/** A NeuroExplorer file with a clock of 10 kHz. Version 5 is written with 64-bit times. */
export function nex(variables: NexVariable[], five = false): Buffer {
  const header = padded(five ? 'NEX5' : 'NEX1', five ? 356 : 544)
  header.writeInt32LE(five ? 502 : 106, 4)
  header.writeDoubleLE(10_000, 264)
  header.writeInt32LE(variables.length, 280)
  const size = five ? 244 : 208
  const at = five
    ? { count: 80, rate: 96, gain: 136, samples: 152, fields: 172, width: 176 }
    : { count: 76, rate: 112, gain: 120, samples: 128, fields: 132, width: 136 }
  let offset = header.length + size * variables.length
  const written = variables.map(({ kind, name, times, marks = {}, signal }) => {
    const data = Buffer.concat([
      bytesOf(five ? BigInt64Array.from(times, BigInt) : Int32Array.from(times)),
      ...Object.entries(marks).flatMap(([field, values]) => [padded(field, 64), ...values.map((v) => padded(v, 8))]),
      ...(signal ? [bytesOf(Uint32Array.from(signal.firsts)), bytesOf(Int16Array.from(signal.values))] : []),
    ])
    const own = Buffer.alloc(size)
    own.writeInt32LE(kind)
    own.write(name, 8)
    own.writeInt32LE(offset, 72)
    own.writeInt32LE(kind === 2 ? times.length / 2 : times.length, at.count)
    if (five) own.writeInt32LE(1, 88)
    own.writeDoubleLE(signal?.rate ?? 0, at.rate)
    own.writeDoubleLE(signal?.gain ?? 0, at.gain)
    own.writeInt32LE(signal?.values.length ?? 0, at.samples)
    own.writeInt32LE(Object.keys(marks).length, at.fields)
    own.writeInt32LE(8, at.width)
    offset += data.length
    return { own, data }
  })
  return Buffer.concat([header, ...written.map(({ own }) => own), ...written.map(({ data }) => data)])
}
