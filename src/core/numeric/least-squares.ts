import { type Matrix, row, transpose, zeros } from './matrix.ts'
import { dot, range } from './vector.ts'

/** A column is a combination of earlier ones when they leave less than this share of its length. */
const RANK_TOLERANCE = 1e-7

export interface Basis {
  /** Qᵀ: a row for each independent column of X. The rows are orthonormal, and span what those columns do. */
  vectors: Matrix
  /** The columns of X that are not combinations of earlier ones. */
  kept: number[]
  /** What is left of each of them once the earlier ones are taken out: the diagonal of R, in X = QR. */
  lengths: number[]
}

/** Gram–Schmidt, each column being cleaned twice so that rounding leaves the result orthogonal. */
export function orthonormalise(x: Matrix): Basis {
  const columns = transpose(x)
  const kept: number[] = []
  const lengths: number[] = []
  for (let k = 0; k < columns.rows; k++) {
    const vector = row(columns, kept.length)
    vector.set(row(columns, k))
    const before = Math.sqrt(dot(vector, vector))
    for (let pass = 0; pass < 2 * kept.length; pass++) {
      const earlier = row(columns, pass % kept.length)
      addScaled(vector, -dot(vector, earlier), earlier)
    }
    const length = Math.sqrt(dot(vector, vector))
    if (!(length > RANK_TOLERANCE * before)) continue
    for (let i = 0; i < vector.length; i++) vector[i] /= length
    kept.push(k)
    lengths.push(length)
  }
  return {
    vectors: { rows: kept.length, columns: x.rows, data: columns.data.subarray(0, kept.length * x.rows) },
    kept,
    lengths,
  }
}

/** a += scale·b. */
export function addScaled(a: Float64Array, scale: number, b: ArrayLike<number>): void {
  for (let j = 0; j < a.length; j++) a[j] += scale * b[j]
}

/** QᵀY, for a basis of few vectors. */
export function coordinatesIn({ vectors }: Basis, y: Matrix): Matrix {
  const coordinates = zeros(vectors.rows, y.columns)
  const targets = range(vectors.rows).map((k) => row(coordinates, k))
  for (let i = 0; i < y.rows; i++) {
    const values = row(y, i)
    for (let k = 0; k < targets.length; k++) addScaled(targets[k], vectors.data[k * y.rows + i], values)
  }
  return coordinates
}

/** Replaces Y with its residuals, Y − QQᵀY, and gives QᵀY. */
export function removeFit(basis: Basis, y: Matrix): Matrix {
  const coordinates = coordinatesIn(basis, y)
  const sources = range(coordinates.rows).map((k) => row(coordinates, k))
  for (let i = 0; i < y.rows; i++) {
    const values = row(y, i)
    for (let k = 0; k < sources.length; k++) addScaled(values, -basis.vectors.data[k * y.rows + i], sources[k])
  }
  return coordinates
}

/** The sum of the squares in each column. */
export function columnSquares({ rows, columns, data }: Matrix): Float64Array {
  const squares = new Float64Array(columns)
  for (let i = 0, at = 0; i < rows; i++) for (let j = 0; j < columns; j++, at++) squares[j] += data[at] * data[at]
  return squares
}
