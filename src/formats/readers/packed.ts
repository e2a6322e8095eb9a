// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- Types for a package that has none cannot be imported.
/// <reference path="./seek-bzip.d.ts" />
import { type Control, InputError } from '../../core/errors.ts'
import { type Bytes, bytesInMemory, damaged, has } from '../bytes.ts'
import { inflated } from '../inflate.ts'
import { checkLimit, LIMITS } from '../limits.ts'

// Whole files that are compressed. R compresses its own in any of these ways, under the same name.

type Unpack = (input: Buffer, emit: (part: Uint8Array) => void) => Promise<void>

const STEP_BYTES = 2 ** 16

const bzip2: Unpack = async (input, emit) => {
  const { default: Bunzip } = await import('seek-bzip')
  let [part, filled, at] = [new Uint8Array(STEP_BYTES), 0, 0]
  // Given a buffer, the library reads zeros past its end, and takes a file that is cut between blocks for a whole one.
  const source = Object.assign(new Bunzip.Stream(), { readByte: () => input.readUInt8(at++) })
  const writeByte = (byte: number) => {
    part[filled++] = byte
    if (filled < STEP_BYTES) return
    emit(part)
    ;[part, filled] = [new Uint8Array(STEP_BYTES), 0]
  }
  // Parallel compressors write one stream after another.
  do Bunzip.decode(source, { writeByte })
  while (has(input, 'BZh', at))
  emit(part.subarray(0, filled))
}

const xz: Unpack = async (input, emit) => {
  const { XzReadableStream } = (await import('xz-decompress')).default
  const reader = new XzReadableStream(new Blob([input as Uint8Array<ArrayBuffer>]).stream()).getReader()
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) emit(next.value)
  } finally {
    // The library unpacks one stream at a time, and would wait for this one for ever.
    await reader.cancel().catch(() => undefined)
  }
}

const zstd: Unpack = async (input, emit) => (await import('./zstd.ts')).unpackZstd(input, LIMITS.unpacked.most, emit)

const PACKINGS: [recognises: RegExp, unpack: Unpack][] = [
  [/^BZh[1-9]1AY&SY/, bzip2],
  [/^\xfd7zXZ/, xz],
  [/^\(\xb5\/\xfd/, zstd],
]
const GZIP = '\x1f\x8b'

const unpackerOf = (head: Buffer) => PACKINGS.find(([start]) => start.test(head.toString('latin1', 0, 10)))?.[1]

export const isPacked = (head: Buffer) => has(head, GZIP) || unpackerOf(head) !== undefined

/** The content of a compressed file, named without the compressor's suffix. */
export async function unpacked(bytes: Bytes, head: Buffer, control: Control): Promise<Bytes> {
  const name = bytes.name.replace(/\.(gz|bz2|xz|zst)$/, '')
  const unpack = unpackerOf(head)
  if (!unpack) return { ...inflated(bytes, 'gzip', bytes.read(bytes.size - 4, 4).readUInt32LE(), control), name }
  checkLimit('unpacked', bytes.size)
  const parts: Uint8Array[] = []
  const state: { size: number; stop?: unknown } = { size: 0 }
  const emit = (part: Uint8Array) => {
    try {
      control.checkpoint()
      checkLimit('unpacked', (state.size += part.length))
      parts.push(part)
    } catch (error) {
      throw (state.stop = error)
    }
  }
  try {
    await unpack(bytes.read(0, bytes.size), emit)
  } catch (error) {
    if (error === state.stop || error instanceof InputError) throw error
    throw damaged(bytes, 'its compressed data is cut off or not valid')
  }
  return bytesInMemory(name, Buffer.concat(parts))
}
