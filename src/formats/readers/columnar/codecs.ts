import { brotliDecompressSync, gunzipSync } from 'node:zlib'
import { checkLimit } from '../../limits.ts'
import { unpackZstd } from '../zstd.ts'

// Each codec is told the size of its output, and throws if the input does not give exactly that. LZ4 follows the LZ4
// project's descriptions of its block and frame formats: its JavaScript packages check no bounds, or are native addons.

type Codec = (input: Uint8Array, size: number) => Uint8Array

const LZ4_FRAME = 0x184d2204
const LZ4_FLAG = { blockChecksums: 16, contentSize: 8, dictionary: 1 }
const LZ4_STORED = 2 ** 31
const notValid = () => new Error('its compressed data is not valid')

/** Appends one block to `output` at `start`, and gives the new end. A match may reach back into earlier blocks. */
function appendLz4Block(input: Uint8Array, output: Uint8Array, start: number): number {
  let [at, end] = [0, start]
  const extended = (nibble: number) => {
    let length = nibble
    for (let more = nibble === 15; more && at < input.length; more = input[at++] === 255) length += input[at]
    return length
  }
  while (at < input.length) {
    const token = input[at++]
    const literals = extended(token >> 4)
    if (at + literals > input.length || end + literals > output.length) throw notValid()
    for (const stop = at + literals; at < stop;) output[end++] = input[at++]
    if (at === input.length) break
    const distance = input[at++] | (input[at++] << 8)
    const stop = end + extended(token & 15) + 4
    if (distance === 0 || distance > end || stop > output.length) throw notValid()
    for (; end < stop; end++) output[end] = output[end - distance]
  }
  return end
}

const sized =
  (fill: (input: Buffer, output: Uint8Array) => number): Codec =>
  (input, size) => {
    checkLimit('unpacked', size)
    const output = new Uint8Array(size)
    if (fill(Buffer.from(input.buffer, input.byteOffset, input.length), output) !== size) throw notValid()
    return output
  }

export const lz4Block = sized((input, output) => appendLz4Block(input, output, 0))

export const lz4Frame = sized((input, output) => {
  const flags = input.readUInt8(4)
  if (input.readUInt32LE(0) !== LZ4_FRAME || flags & LZ4_FLAG.dictionary) throw notValid()
  let [at, end] = [flags & LZ4_FLAG.contentSize ? 15 : 7, 0]
  for (let header = input.readUInt32LE(at); header !== 0; header = input.readUInt32LE(at)) {
    const block = input.subarray(at + 4, at + 4 + (header % LZ4_STORED))
    if (header >= LZ4_STORED) output.set(block, end)
    end = header >= LZ4_STORED ? end + block.length : appendLz4Block(block, output, end)
    at += 4 + block.length + (flags & LZ4_FLAG.blockChecksums ? 4 : 0)
  }
  return end
})

export const zstd = sized((input, output) => {
  let end = 0
  unpackZstd(input, output.length, (part) => {
    output.set(part, end)
    end += part.length
  })
  return end
})

const fromZlib = (unpack: (input: Buffer, options: { maxOutputLength: number }) => Buffer) =>
  sized((input, output) => unpack(input, { maxOutputLength: Math.max(1, output.length) }).copy(output))

export const [gzip, brotli] = [fromZlib(gunzipSync), fromZlib(brotliDecompressSync)]
