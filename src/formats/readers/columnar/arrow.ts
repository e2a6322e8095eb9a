import { type Column, CompressionType, setCompressionCodec, tableFromIPC, Type } from '@uwdata/flechette'
import type { Control } from '../../../core/errors.ts'
import { type Bytes, has, headOf } from '../../bytes.ts'
import { checkLimit } from '../../limits.ts'
import { type Group, type Node, numbers, sizeOf } from '../../tree/node.ts'
import { lz4Frame, zstd } from './codecs.ts'
import { checkEnding, columnNode, refusal, tableOf } from './columns.ts'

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

function nodeOf(column: Column<unknown>): Node {
  const [node, units] = [columnNode([column.toArray()]), unitsPerSecond(column)]
  if (node.kind !== 'numbers' || units === 1) return node
  return numbers(new Float64Array(node.read(0, sizeOf(node))).map((value) => value / units))
}

/** An Arrow file, which Feather 2 is, or an Arrow stream. */
export function readArrow(bytes: Bytes, control: Control): Group {
  checkLimit('unpacked', bytes.size)
  if (has(headOf(bytes, 6), 'ARROW1')) checkEnding(bytes, 'ARROW1')
  const attempt = <Result>(call: () => Result) => {
    try {
      return call()
    } catch (error) {
      throw refusal(bytes, error)
    }
  }
  const data = bytes.read(0, bytes.size)
  // The library's views of the data need it to be aligned.
  const table = attempt(() =>
    tableFromIPC(data.byteOffset % 8 === 0 ? data : new Uint8Array(data), { useBigInt: true }),
  )
  const columns: Column<unknown>[] = table.children
  checkLimit(
    'values',
    columns.reduce((total, { length }) => total + length, 0),
  )
  return tableOf(
    columns.map((column, j) => {
      control.checkpoint(j / columns.length)
      return [String(table.names[j]), attempt(() => nodeOf(column))]
    }),
  )
}
