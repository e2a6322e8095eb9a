import { type Column, CompressionType, type DataType, setCompressionCodec, tableFromIPC, Type } from '@uwdata/flechette'
import type { Control } from '../../../core/errors.ts'
import { type Bytes, has, headOf } from '../../bytes.ts'
import { checkLimit } from '../../limits.ts'
import { type Group, type Node, numbers, sizeOf, unreadable } from '../../tree/node.ts'
import { checkBatch, checkMessages } from './arrow-sizes.ts'
import { lz4Frame, zstd } from './codecs.ts'
import { checkEnding, columnNode, tableOf, refusing } from './columns.ts'

const encode = () => {
  throw new Error('Arrow files are only read')
}
setCompressionCodec(CompressionType.LZ4_FRAME, { decode: lz4Frame, encode })
setCompressionCodec(CompressionType.ZSTD, { decode: zstd, encode })

/** How many of a column's units make a second. The library gives dates and timestamps in milliseconds. */
function unitsPerSecond({ type }: Column<unknown>): number {
  if (type.typeId === Type.Duration || type.typeId === Type.Time) return 1000 ** type.unit
  return type.typeId === Type.Timestamp || type.typeId === Type.Date ? 1000 : 1
}

const SCALARS: number[] = [
  Type.Int,
  Type.Float,
  Type.Bool,
  Type.Decimal,
  Type.Date,
  Type.Time,
  Type.Timestamp,
  Type.Duration,
  Type.Utf8,
  Type.LargeUtf8,
  Type.Utf8View,
]

function isRead(type: DataType): boolean {
  if (type.typeId === Type.Dictionary) return SCALARS.includes(type.dictionary.typeId)
  const isList = type.typeId === Type.List || type.typeId === Type.LargeList || type.typeId === Type.FixedSizeList
  return isList ? isRead(type.children[0].type) : SCALARS.includes(type.typeId)
}

function nodeOf(column: Column<unknown>): Node {
  if (!isRead(column.type)) return unreadable('a column that holds no numbers, text or lists of them')
  for (const batch of column.data) checkBatch(batch)
  const [node, units] = [columnNode([column.toArray()]), unitsPerSecond(column)]
  if (node.kind !== 'numbers' || units === 1) return node
  return numbers(new Float64Array(node.read(0, sizeOf(node))).map((value) => value / units))
}

/** An Arrow file, which Feather 2 is, or an Arrow stream. */
export function readArrow(bytes: Bytes, control: Control): Group {
  checkLimit('unpacked', bytes.size)
  const isFile = has(headOf(bytes, 6), 'ARROW1')
  if (isFile) checkEnding(bytes, 'ARROW1')
  const data = bytes.read(0, bytes.size)
  const table = refusing(bytes, () => {
    checkMessages(data, isFile)
    // The library's views of the data need it to be aligned.
    return tableFromIPC(data.byteOffset % 8 === 0 ? data : new Uint8Array(data), { useBigInt: true })
  })
  const columns: Column<unknown>[] = table.children
  checkLimit(
    'values',
    columns.reduce((total, { length }) => total + length, 0),
  )
  return tableOf(
    columns.map((column, j) => {
      control.checkpoint(j / columns.length)
      return [table.names[j], refusing(bytes, () => nodeOf(column))]
    }),
  )
}
