import { type Control, UNWATCHED } from '../../errors.ts'
import { type Matrix, zeros } from '../matrix.ts'
import { range } from '../vector.ts'
import { type DenseExports, padded } from './dense.ts'
import type { Heap } from './kernel.ts'

/** Strips worked on together, so that each strip of the factor is fetched from memory once for all of them. */
const BAND = 8

/** Where row i starts in a packed triangle. Its entries are four apart. */
function rowStart(i: number): number {
  const strip = i >> 2
  return 8 * strip * (strip + 1) + (i & 3)
}

/** A lower triangle in the dense kernel's memory, in the layout of dense.as.ts. It lasts as long as its heap. */
export class PackedTriangle {
  private readonly kernel: DenseExports
  private readonly heap: Heap
  private readonly size: number
  private readonly strips: number
  private readonly address: number
  /** One over each pivot. */
  private readonly reciprocals: number

  /** A triangle of zeros, with this many rows. */
  constructor(kernel: DenseExports, heap: Heap, size: number) {
    this.kernel = kernel
    this.heap = heap
    this.size = size
    this.strips = padded(size) / 4
    this.address = heap.allocate(8 * (rowStart(padded(size)) + padded(size)))
    this.reciprocals = this.address + 8 * rowStart(padded(size))
  }

  /** Fills the first rows from the lower triangle of a matrix. */
  load({ rows, data }: Matrix): this {
    const staged = this.heap.reserve(8 * 4 * rows)
    return this.fill(range(rows), (i, end) => {
      const address = staged + 8 * rows * (i & 3)
      this.heap.doubles(address, end).set(data.subarray(i * rows, i * rows + end))
      return address
    })
  }

  /** Fills the first rows from the listed rows and columns of a symmetric matrix of this size, which is in the heap. */
  gather(matrix: number, size: number, order: Int32Array): this {
    return this.fill(order, (i) => matrix + 8 * size * order[i])
  }

  /** A strip at a time. `rowAt` gives the address of row i, of which `end` listed columns are read. */
  private fill(columns: ArrayLike<number>, rowAt: (i: number, end: number) => number): this {
    const size = columns.length
    const places = this.heap.reserve(4 * size)
    new Int32Array(this.heap.buffer, places, size).set(columns)
    for (let top = 0; top < size; top += 4) {
      // What lands above the diagonal, or below the last row, is never used.
      const end = Math.min(top + 4, size)
      const at = (k: number) => rowAt(Math.min(top + k, size - 1), end)
      this.kernel.gatherStrip(at(0), at(1), at(2), at(3), places, end, this.address + 8 * rowStart(top))
    }
    return this
  }

  setRow(i: number, values: Float64Array): void {
    const packed = this.entries()
    for (let j = 0, start = rowStart(i); j < values.length; j++) packed[start + 4 * j] = values[j]
  }

  readRow(i: number, into: Float64Array): void {
    const packed = this.entries()
    for (let j = 0, start = rowStart(i); j < into.length; j++) into[j] = packed[start + 4 * j]
  }

  /** Replaces S with its Cholesky factor, and lists the variables left with no more than `tolerance` of their variance. */
  factor(tolerance: number, control: Control): number[] {
    for (let first = 0; first < this.strips; first += BAND) {
      control.checkpoint()
      this.kernel.factorStrips(this.address, first, Math.min(this.strips, first + BAND), tolerance, this.reciprocals)
    }
    const reciprocals = this.heap.doubles(this.reciprocals, this.size)
    const dependent: number[] = []
    for (let i = 0; i < this.size; i++) if (reciprocals[i] === 0) dependent.push(i)
    return dependent
  }

  /** L⁻¹b for each row b of a matrix, once the triangle has been factored. */
  solveRows({ rows, data }: Matrix): Matrix {
    const { size, strips } = this
    const length = 4 * strips * padded(rows)
    const address = this.heap.allocate(8 * length)
    const packed = this.heap.doubles(address, length)
    const start = (i: number) => 16 * strips * (i >> 2) + (i & 3)
    for (let i = 0; i < rows; i++) for (let j = 0, at = start(i); j < size; j++) packed[at + 4 * j] = data[i * size + j]
    for (let first = 0; first < padded(rows) / 4; first += BAND) {
      const count = Math.min(BAND, padded(rows) / 4 - first)
      this.kernel.solveStrips(this.address, strips, this.reciprocals, address + 8 * start(4 * first), count, 0)
    }
    const solved = zeros(rows, size)
    for (let i = 0; i < rows; i++) {
      for (let j = 0, at = start(i); j < size; j++) solved.data[i * size + j] = packed[at + 4 * j]
    }
    return solved
  }

  /** L⁻ᵀb, using as many rows of a factored triangle as b has entries. */
  solveTransposed(b: Float64Array): Float64Array {
    const [packed, reciprocals, x] = [this.entries(), this.heap.doubles(this.reciprocals, b.length), b.slice()]
    for (let i = b.length - 1; i >= 0; i--) {
      const value = (x[i] *= reciprocals[i])
      for (let j = 0, start = rowStart(i); j < i; j++) x[j] -= packed[start + 4 * j] * value
    }
    return x
  }

  /** L⁻ᵀ, for a triangle that holds L: row i solves Lx = eᵢ. */
  inverseTransposed(control = UNWATCHED): Matrix {
    const { size, strips } = this
    const address = this.heap.allocate(8 * 16 * strips * BAND)
    const [packed, band] = [this.entries(), this.heap.doubles(address, 16 * strips * BAND)]
    const reciprocals = this.heap.doubles(this.reciprocals, size)
    for (let i = 0; i < size; i++)
      reciprocals[i] = packed[rowStart(i) + 4 * i] > 0 ? 1 / packed[rowStart(i) + 4 * i] : 0
    const start = (i: number) => 16 * strips * (i >> 2) + (i & 3)
    const upper = zeros(size, size)
    for (let top = 0; top < size; top += 4 * BAND) {
      control.checkpoint()
      const count = Math.min(4 * BAND, size - top)
      band.fill(0)
      for (let i = 0; i < count; i++) band[start(i) + 4 * (top + i)] = 1
      this.kernel.solveStrips(this.address, strips, this.reciprocals, address, padded(count) / 4, top / 4)
      for (let i = 0; i < count; i++) {
        for (let j = top + i, at = start(i); j < size; j++) upper.data[(top + i) * size + j] = band[at + 4 * j]
      }
    }
    return upper
  }

  private entries(): Float64Array {
    return this.heap.doubles(this.address, rowStart(4 * this.strips))
  }
}
