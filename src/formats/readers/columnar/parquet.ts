import { type AsyncBuffer, type ColumnData, parquetMetadataAsync, parquetRead, parquetSchema } from 'hyparquet'
import { type Control, InputError } from '../../../core/errors.ts'
import { type Bytes, damaged } from '../../bytes.ts'
import { checkLimit } from '../../limits.ts'
import type { Group } from '../../tree/node.ts'
import { brotli, gzip, lz4Block, zstd } from './codecs.ts'
import { type Cells, checkEnding, columnNode, compacted, refusal, tableOf, refusing } from './columns.ts'
import { checkPages } from './parquet-sizes.ts'

const compressors = { GZIP: gzip, BROTLI: brotli, ZSTD: zstd, LZ4_RAW: lz4Block }
const KNOWN_CODECS = ['UNCOMPRESSED', 'SNAPPY', ...Object.keys(compressors)]

/** Dates and times as seconds. */
const parsers = {
  timestampFromMilliseconds: (time: bigint) => Number(time) / 1e3,
  timestampFromMicroseconds: (time: bigint) => Number(time) / 1e6,
  timestampFromNanoseconds: (time: bigint) => Number(time) / 1e9,
  dateFromDays: (days: number) => days * 86_400,
}

/** The library makes an ordinary array of each column that it reads, so it is given few values at a time. */
const BATCH_VALUES = 2 ** 22

export async function readParquet(bytes: Bytes, control: Control): Promise<Group> {
  checkEnding(bytes, 'PAR1')
  const attempt = <Result>(call: () => Promise<Result>) =>
    call().catch((error: unknown) => {
      throw refusal(bytes, error)
    })
  const file: AsyncBuffer = {
    byteLength: bytes.size,
    slice: (start, end = bytes.size) => new Uint8Array(bytes.read(start, end - start)).buffer,
  }
  const { metadata, schema, chunks } = await attempt(async () => {
    const found = await parquetMetadataAsync(file)
    return {
      metadata: found,
      schema: parquetSchema(found),
      chunks: found.row_groups.flatMap(({ columns }) => columns.flatMap(({ meta_data }) => meta_data ?? [])),
    }
  })
  const names = schema.children.map(({ element }) => element.name)
  const foreign = chunks.find(({ codec }) => !KNOWN_CODECS.includes(codec))
  if (foreign) {
    const message = `${bytes.name}: It is compressed with ${foreign.codec}, which is not read. Save it with snappy or zstd.`
    throw new InputError('unsupported-compression', message)
  }
  checkLimit(
    'values',
    chunks.reduce((total, { num_values }) => total + Math.abs(Number(num_values)), 0),
  )

  for (const chunk of chunks) {
    control.checkpoint()
    refusing(bytes, () => checkPages(bytes, chunk, schema, compressors))
  }

  const parts = new Map(names.map((name): [string, Cells[]] => [name, []]))
  let rowStart = 0
  for (const { num_rows } of metadata.row_groups) {
    const rows = Number(num_rows)
    if (!(rows >= 0)) throw damaged(bytes, 'its number of rows is not valid')
    const step = Math.ceil(BATCH_VALUES / rows)
    for (let first = 0; first < names.length && rows > 0; first += step) {
      control.checkpoint(Math.min(1, (rowStart + (rows * first) / names.length) / Number(metadata.num_rows)) || 0)
      const read: ColumnData[] = []
      const wanted = { columns: names.slice(first, first + step), rowStart, rowEnd: rowStart + rows }
      await attempt(() =>
        parquetRead({ file, metadata, compressors, parsers, ...wanted, onChunk: (chunk) => read.push(chunk) }),
      )
      for (const { columnName, columnData } of read) parts.get(columnName)?.push(compacted(columnData))
    }
    rowStart += rows
  }
  const isWhole = (column: Cells[]) => column.reduce((total, { length }) => total + length, 0) === rowStart
  if (![...parts.values()].every(isWhole)) throw damaged(bytes, 'its columns differ in length')
  return tableOf([...parts].map(([name, column]) => [name, columnNode(column)]))
}
