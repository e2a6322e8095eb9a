import type { ColumnMetaData, Compressors, SchemaTree } from 'hyparquet'
import { parquetHeader } from 'hyparquet/src/column.js'
import { decompressPage } from 'hyparquet/src/datapage.js'
import { getMaxDefinitionLevel, getMaxRepetitionLevel, getTreePath } from 'hyparquet/src/schema.js'
import { readVarInt } from 'hyparquet/src/thrift.js'
import type { Bytes } from '../../bytes.ts'
import { checkLimit } from '../../limits.ts'

// The library believes every size in a file, and would fill the memory for a run that claimed a thousand million values.
// So each page is walked before it sees them.

const notValid = () => new Error('a size in it is not valid')
/** Writers fill their last run up to a block of their own choosing. */
const PADDING = 2 ** 12

const readerOf = (data: Uint8Array) => ({ view: new DataView(data.buffer, data.byteOffset, data.length), offset: 0 })
const bitsFor = (level: number) => 32 - Math.clz32(level)

/** Walks Parquet's hybrid of runs and packed bits, until it has `wanted` values, and gives how many it found. */
function countRuns(data: Uint8Array, width: number, wanted: number): number {
  const reader = readerOf(data)
  let found = 0
  while (found < wanted && reader.offset < data.length) {
    const header = readVarInt(reader) >>> 0
    const [isPacked, length] = [header % 2 === 1, header >>> 1]
    found += isPacked ? 8 * length : length
    reader.offset += isPacked ? length * width : Math.ceil(width / 8)
  }
  if (found > wanted + PADDING) throw notValid()
  return found
}

export function checkPages(file: Bytes, column: ColumnMetaData, schema: SchemaTree, codecs: Compressors): void {
  const start = Number(column.dictionary_page_offset) || Number(column.data_page_offset)
  checkLimit('unpacked', Number(column.total_compressed_size))
  const chunk = file.read(start, Number(column.total_compressed_size))
  const path = getTreePath(schema, column.path_in_schema)
  const widths = [getMaxRepetitionLevel(path), getMaxDefinitionLevel(path)].map(bitsFor)
  let left = Number(column.num_values)
  for (const reader = readerOf(chunk); reader.offset < chunk.length - 1;) {
    const header = parquetHeader(reader)
    const [packed, size, second] = [
      header.compressed_page_size,
      header.uncompressed_page_size,
      header.data_page_header_v2,
    ]
    if (!(packed >= 0 && size >= 0 && size <= Number(column.total_uncompressed_size))) throw notValid()
    checkLimit('unpacked', size)
    const stored = chunk.subarray(reader.offset, (reader.offset += packed))
    const page = header.type === 'DATA_PAGE_V2' ? second : header.data_page_header
    if (header.type === 'DICTIONARY_PAGE' && !((header.dictionary_page_header?.num_values ?? 0) <= 8 * size))
      throw notValid()
    if (header.type === 'DICTIONARY_PAGE' || !page) continue
    const values = page.num_values
    if (!(values >= 0 && (left -= values) >= 0)) throw notValid()

    // In the first version of a page, the levels are compressed with the values, and each kind states its own length.
    const stated = page === second ? [second.repetition_levels_byte_length, second.definition_levels_byte_length] : null
    if (stated?.some((length) => !(length >= 0))) throw notValid()
    let rest = stated ? stored : decompressPage(stored, size, column.codec, codecs)
    for (const [kind, width] of widths.entries()) {
      const skipped = stated || width === 0 ? 0 : 4
      const length = stated?.[kind] ?? (skipped && readerOf(rest).view.getUint32(0, true))
      if (width > 0 && countRuns(rest.subarray(skipped), width, values) < values) throw notValid()
      rest = rest.subarray(skipped + length)
    }
    if (page === second && !(second.num_nulls >= 0 && second.num_nulls <= values)) throw notValid()
    if (!/RLE|DICTIONARY/.test(page.encoding)) continue
    if (stated && second?.is_compressed !== false && size > stated[0] + stated[1])
      rest = decompressPage(rest, size - stated[0] - stated[1], column.codec, codecs)
    if (column.type === 'BOOLEAN') countRuns(rest.subarray(4), 1, values)
    else countRuns(rest.subarray(1), rest[0], values)
  }
}
