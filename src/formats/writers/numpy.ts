// Writes arrays in version 1 of numpy.lib.format, and uncompressed archives of them.
import { zipSync } from 'fflate'
import type { Value } from '../../core/sheet.ts'

interface Geometry {
  shape: number[]
  order: 'row' | 'column'
}

function npy(descr: string, { shape, order }: Geometry, data: Uint8Array): Uint8Array {
  const text = `{'descr': '${descr}', 'fortran_order': ${order === 'row' ? 'False' : 'True'}, 'shape': (${shape.join(', ')},)}`
  // The data start on a multiple of 64 bytes.
  const header = `${text}${' '.repeat(-(text.length + 11) & 63)}\n`
  const start = Buffer.from(`\x93NUMPY\x01\0\0\0${header}`, 'latin1')
  start.writeUInt16LE(header.length, 8)
  return Buffer.concat([start, data])
}

/** From the bytes of little-endian doubles. */
export function npyOfDoubles(data: Uint8Array, geometry: Geometry): Uint8Array {
  return npy('<f8', geometry, data)
}

/** Numbers, with NaN for missing. If any value is text, all are, and a missing one is empty. */
export function npyOfColumn(values: readonly Value[]): Uint8Array {
  const geometry: Geometry = { shape: [values.length], order: 'row' }
  if (!values.some((value) => typeof value === 'string'))
    return npyOfDoubles(new Uint8Array(Float64Array.from(values, (value) => Number(value ?? NaN)).buffer), geometry)
  const texts = values.map((value) => Array.from(String(value ?? ''), (letter) => letter.codePointAt(0) ?? 0))
  const width = texts.reduce((widest, { length }) => Math.max(widest, length), 1)
  const letters = new Uint32Array(width * values.length)
  texts.forEach((text, i) => letters.set(text, i * width))
  return npy(`<U${width}`, geometry, new Uint8Array(letters.buffer))
}

/** The same arrays always give the same bytes, and so the same checksum. */
export function toNpz(arrays: ReadonlyMap<string, Uint8Array>): Uint8Array {
  const members = [...arrays].map(([name, bytes]) => [`${name}.npy`, bytes] as const)
  return zipSync(Object.fromEntries(members), { level: 0, mtime: new Date(2000, 0, 1) })
}
