import { type Matrix, row, transpose, zeros } from './matrix.ts'
import { dot } from './vector.ts'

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

/** Adds four weighted runs of `source` to one run of `target`, so that each sum is loaded and stored a quarter as often. */
function addFour(
  target: Float64Array,
  at: number,
  length: number,
  source: Float64Array,
  starts: Int32Array,
  weights: Float64Array,
): void {
  const [a, b, c, d] = [starts[0], starts[1], starts[2], starts[3]]
  const [p, q, r, s] = [weights[0], weights[1], weights[2], weights[3]]
  for (let j = 0; j < length; j++)
    target[at + j] += p * source[a + j] + q * source[b + j] + (r * source[c + j] + s * source[d + j])
}

/** VY over rows `from` to `to` of Y, for a V of few rows. With a basis's vectors it is QᵀY. */
export function projectRows(vectors: Matrix, y: Matrix, from = 0, to = y.rows): Matrix {
  const sums = zeros(vectors.rows, y.columns)
  const [starts, weights] = [new Int32Array(4), new Float64Array(4)]
  for (let i = from; i < to; i += 4) {
    for (let m = 0; m < 4; m++) starts[m] = Math.min(i + m, to - 1) * y.columns
    for (let k = 0; k < vectors.rows; k++) {
      for (let m = 0; m < 4; m++) weights[m] = i + m < to ? vectors.data[k * y.rows + i + m] : 0
      addFour(sums.data, k * y.columns, y.columns, y.data, starts, weights)
    }
  }
  return sums
}

/** Replaces Y with its residuals, Y − QQᵀY, and gives QᵀY. */
export function removeFit({ vectors }: Pick<Basis, 'vectors'>, y: Matrix): Matrix {
  const coordinates = projectRows(vectors, y)
  const [starts, weights] = [new Int32Array(4), new Float64Array(4)]
  for (let k = 0; k < vectors.rows; k += 4) {
    for (let m = 0; m < 4; m++) starts[m] = Math.min(k + m, vectors.rows - 1) * y.columns
    for (let i = 0; i < y.rows; i++) {
      for (let m = 0; m < 4; m++) weights[m] = k + m < vectors.rows ? -vectors.data[(k + m) * y.rows + i] : 0
      addFour(y.data, i * y.columns, y.columns, coordinates.data, starts, weights)
    }
  }
  return coordinates
}

/** The sum of the squares in each column. */
export function columnSquares({ rows, columns, data }: Matrix): Float64Array {
  const squares = new Float64Array(columns)
  for (let i = 0, at = 0; i < rows; i++) for (let j = 0; j < columns; j++, at++) squares[j] += data[at] * data[at]
  return squares
}
