/** A dense row-major matrix: entry (i, j) is `data[i * columns + j]`. */
export interface Matrix {
  readonly rows: number
  readonly columns: number
  readonly data: Float64Array
}

export function zeros(rows: number, columns: number): Matrix {
  return { rows, columns, data: new Float64Array(rows * columns) }
}

/** An array that reaches worker threads without being copied. */
export function sharedArray(length: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(length * Float64Array.BYTES_PER_ELEMENT))
}

/** A matrix of zeros that reaches worker threads without being copied. */
export function sharedZeros(rows: number, columns: number): Matrix {
  return { rows, columns, data: sharedArray(rows * columns) }
}

/** The same matrix in shared memory, copied only if it is not there already. */
export function share(matrix: Matrix): Matrix {
  if (matrix.data.buffer instanceof SharedArrayBuffer) return matrix
  const shared = sharedZeros(matrix.rows, matrix.columns)
  shared.data.set(matrix.data)
  return shared
}

export function fromRows(rows: readonly ArrayLike<number>[]): Matrix {
  const matrix = zeros(rows.length, rows.length > 0 ? rows[0].length : 0)
  rows.forEach((values, i) => matrix.data.set(values, i * matrix.columns))
  return matrix
}

export function toRows(matrix: Matrix): number[][] {
  return Array.from({ length: matrix.rows }, (_, i) => Array.from(row(matrix, i)))
}

/** Row i, as a view that shares the matrix's memory. */
export function row({ columns, data }: Matrix, i: number): Float64Array {
  return data.subarray(i * columns, (i + 1) * columns)
}

/** A copy of the listed rows, in the order listed. */
export function takeRows(matrix: Matrix, rows: ArrayLike<number>): Matrix {
  const taken = zeros(rows.length, matrix.columns)
  for (let i = 0; i < rows.length; i++) taken.data.set(row(matrix, rows[i]), i * matrix.columns)
  return taken
}

/** A copy of the listed columns, in the order listed. */
export function takeColumns(matrix: Matrix, columns: ArrayLike<number>): Matrix {
  const taken = zeros(matrix.rows, columns.length)
  for (let i = 0, at = 0; i < matrix.rows; i++) {
    const source = row(matrix, i)
    for (let j = 0; j < columns.length; j++) taken.data[at++] = source[columns[j]]
  }
  return taken
}

/** A copy of the listed rows and columns, in the order listed. */
export function takeBlock(matrix: Matrix, rows: ArrayLike<number>, columns: ArrayLike<number>): Matrix {
  const block = zeros(rows.length, columns.length)
  for (let i = 0, at = 0; i < rows.length; i++) {
    const start = rows[i] * matrix.columns
    for (let j = 0; j < columns.length; j++) block.data[at++] = matrix.data[start + columns[j]]
  }
  return block
}

export function transpose({ rows, columns, data }: Matrix): Matrix {
  const flipped = zeros(columns, rows)
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) flipped.data[j * rows + i] = data[i * columns + j]
  return flipped
}

/** Makes a square matrix symmetric, by copying its lower triangle over its upper. */
export function mirrorLower({ rows, data }: Matrix): void {
  const BAND = 16 // rows read together, so that each write fills whole cache lines
  for (let top = 0; top < rows; top += BAND) {
    const bottom = Math.min(rows, top + BAND)
    for (let j = 0; j < bottom; j++) {
      for (let i = Math.max(top, j + 1); i < bottom; i++) data[j * rows + i] = data[i * rows + j]
    }
  }
}

export function columnMeans(matrix: Matrix): Float64Array {
  const sums = new Float64Array(matrix.columns)
  for (let i = 0; i < matrix.rows; i++) {
    const values = row(matrix, i)
    for (let j = 0; j < sums.length; j++) sums[j] += values[j]
  }
  return sums.map((total) => total / matrix.rows)
}
