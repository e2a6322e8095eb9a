import { brotliCompressSync, gzipSync, zstdCompressSync } from 'node:zlib'
import {
  CompressionType,
  dictionary,
  duration,
  float64,
  getCompressionCodec,
  int64,
  list,
  TimeUnit,
  utf8,
} from '@uwdata/flechette'
import { describe, expect, it, vi } from 'vitest'
import { range } from '../../../src/core/numeric/vector.ts'
import '../../../src/formats/readers/columnar/arrow.ts'
import { lz4Block, lz4Frame } from '../../../src/formats/readers/columnar/codecs.ts'
import { COUNTS, expectRecording, expectRefusal, STIMULI, write } from '../support.ts'
import { arrow, parquet } from './encode.ts'
import { plain, treeOf } from './support.ts'

const TABLE = {
  stimulus: STIMULI,
  ...Object.fromEntries(range(5).map((neuron) => [`n${neuron + 1}`, COUNTS.map((row) => row[neuron])])),
  __index_level_0__: range(12).map((trial) => 3 * trial + 1),
}
const KINDS = { text: ['a', null, 'b'], gaps: [1.5, null, 3], flags: [true, false, null], big: [1n, 2n, 2n ** 40n] }
const READ = { text: ['a', null, 'b'], gaps: [1.5, NaN, 3], flags: [1, 0, NaN], big: [1, 2, 2 ** 40] }

describe('Arrow', () => {
  it.each(['file', 'stream'])('reads a %s, and takes pandas’ index for no neuron', (format) =>
    expectRecording(write('table.feather', arrow(TABLE, { format }))),
  )

  it('reads buffers compressed with zstd', async () => {
    vi.spyOn(getCompressionCodec(CompressionType.ZSTD), 'encode').mockImplementation((data) => zstdCompressSync(data))
    const values = range(5000).map((i) => (i % 7) + 0.5)
    const file = arrow({ values }, { codec: CompressionType.ZSTD })
    expect(file.length).toBeLessThan(2000)
    expect(plain(await treeOf(file)).table).toEqual({ values })
  })

  it('reads missing values, categories, lists, and durations as seconds', async () => {
    const columns = { ...KINDS, trains: [[0.1, 0.2], [], null], delay: [1500n, 2n, null] }
    const types = {
      text: dictionary(utf8()),
      big: int64(),
      trains: list(float64()),
      delay: duration(TimeUnit.MILLISECOND),
    }
    expect(plain(await treeOf(arrow(columns, {}, types))).table).toEqual({
      ...READ,
      trains: [[0.1, 0.2], [], []],
      delay: [1.5, 0.002, NaN],
    })
  })

  it('refuses a file that is cut off', () =>
    expectRefusal(write('cut.feather', arrow(TABLE).subarray(0, 900)), {}, /cut off/))
})

describe('Parquet', () => {
  const compressors = { GZIP: gzipSync, BROTLI: brotliCompressSync, ZSTD: zstdCompressSync, LZO: (data) => data }

  it.each(['UNCOMPRESSED', 'SNAPPY', 'GZIP', 'BROTLI', 'ZSTD'])('reads groups of rows with the codec %s', (codec) =>
    expectRecording(write('table.parquet', parquet(TABLE, { codec, compressors, rowGroupSize: 5 }))),
  )

  it('reads missing values, and dates as seconds', async () => {
    const when = [new Date(1500), new Date(86_400_000), null]
    expect(plain(await treeOf(parquet({ ...KINDS, when }))).table).toEqual({ ...READ, when: [1.5, 86_400, NaN] })
  })

  it('names a codec that is not read', () =>
    expectRefusal(write('lzo.parquet', parquet(TABLE, { codec: 'LZO', compressors })), {}, /compressed with LZO/))

  it('refuses a file that is cut off', () =>
    expectRefusal(write('cut.parquet', parquet(TABLE).subarray(0, 300)), {}, /cut off/))
})

describe('LZ4', () => {
  const text = (data) => Buffer.from(data).toString()
  // Two literals; a match of 4 + 15 + 255 + 2 that overlaps itself; and a last literal.
  const block = Buffer.from([0x2f, 97, 98, 2, 0, 255, 2, 0x10, 99])
  const content = `${'ab'.repeat(139)}c`

  it('expands a block as its format describes', () => expect(text(lz4Block(block, 279))).toBe(content))

  it('expands a frame with a stored block, and a match that reaches into an earlier block', () => {
    const [header, end] = [
      [0x04, 0x22, 0x4d, 0x18, 0x40, 0x40, 0xc0],
      [0, 0, 0, 0],
    ]
    const blocks = [
      [9, 0, 0, 0, ...block],
      [2, 0, 0, 0x80, 120, 121],
      [5, 0, 0, 0, 0x00, 4, 0, 0x10, 122],
    ]
    expect(text(lz4Frame(Buffer.from([...header, ...blocks.flat(), ...end]), 286))).toBe(`${content}xybcxyz`)
  })

  it('refuses a wrong size, and a match before the start', () => {
    for (const size of [278, 280]) expect(() => lz4Block(block, size)).toThrow(/not valid/)
    expect(() => lz4Block(Buffer.from([0x10, 97, 2, 0, 0x10, 98]), 6)).toThrow(/not valid/)
  })
})
