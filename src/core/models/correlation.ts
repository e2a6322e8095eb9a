import { type Control, InputError, UNWATCHED } from '../errors.ts'
import { cholesky, inverse, logDeterminant, solveLower } from '../numeric/cholesky.ts'
import { fromRows, type Matrix, row, share, takeColumns, takeRows, zeros } from '../numeric/matrix.ts'
import { columnGram, multiply, multiplyTransposed } from '../numeric/products.ts'
import { dot, range, sum } from '../numeric/vector.ts'
import { signedDifference } from '../recording/pairs.ts'
import type { CorrelationSpec } from './model-file.ts'

/** Any correlation matrix C, with what is derived from it once. Each matrix is neurons × neurons, in shared memory. */
export interface DenseCorrelation {
  form: 'dense'
  matrix: Matrix
  /** L, with C = LLᵀ. */
  lower: Matrix
  /** C⁻¹. */
  precision: Matrix
  logDeterminant: number
}

/** Ψ + WWᵀ, where Ψ is diagonal and W is neurons × factors. No neurons × neurons matrix is ever formed. */
export interface LowRank {
  form: 'factors'
  loadings: Matrix
  unique: Float64Array
  /** U, the shape of W, with which the inverse is Ψ⁻¹ − UUᵀ. */
  basis: Matrix
  logDeterminant: number
}

export type Correlation = DenseCorrelation | LowRank
export type PatternSpec = Exclude<CorrelationSpec, { kind: 'factors' }>

/** Yarrow et al. 2012, Eqs 2.5 and 2.6. Preferred stimuli are compared the short way round a circle. */
export function correlationMatrix(spec: PatternSpec, preferred: number[], period: number | null): Matrix {
  const size = preferred.length
  const pattern = (i: number, j: number): number => {
    if (spec.kind === 'uniform') return 1
    if (spec.kind === 'matrix') return spec.matrix[i][j]
    return Math.exp(-Math.abs(signedDifference(preferred[i], preferred[j], period)) / spec.range)
  }
  const matrix = zeros(size, size)
  for (let i = 0; i < size; i++) {
    matrix.data[i * size + i] = 1
    for (let j = 0; j < i; j++) matrix.data[i * size + j] = matrix.data[j * size + i] = spec.strength * pattern(i, j)
  }
  return matrix
}

export function factorCorrelation(matrix: Matrix, control: Control = UNWATCHED): DenseCorrelation {
  const factor = cholesky(matrix, control)
  if (factor.dependent.length > 0) {
    throw new InputError(
      'bad-correlation',
      'No population can have these noise correlations: their matrix is not positive definite. Bring their strength nearer to zero.',
    )
  }
  return {
    form: 'dense',
    matrix: share(matrix),
    lower: share(factor.lower),
    precision: share(inverse(factor, control)),
    logDeterminant: logDeterminant(factor),
  }
}

/** By Woodbury's identity, with I + WᵀΨ⁻¹W = LLᵀ, U is Ψ⁻¹WL⁻ᵀ. By default Ψ brings the diagonal to 1. */
export function lowRank(
  loadings: Matrix,
  unique: Float64Array = Float64Array.from(range(loadings.rows), (i) => 1 - dot(row(loadings, i), row(loadings, i))),
): LowRank {
  const { columns: rank } = loadings
  const core = columnGram({ ...loadings, data: loadings.data.map((w, at) => w / Math.sqrt(unique[(at / rank) | 0])) })
  for (let k = 0; k < rank; k++) core.data[k * (rank + 1)] += 1
  const factor = cholesky(core)
  const inverseTransposed = fromRows(range(rank).map((k) => solveLower(factor, range(rank).fill(0).with(k, 1))))
  const basis = multiply(loadings, inverseTransposed)
  for (let at = 0; at < basis.data.length; at++) basis.data[at] /= unique[(at / rank) | 0]
  return {
    form: 'factors',
    loadings: share(loadings),
    unique,
    basis: share(basis),
    logDeterminant: logDeterminant(factor) + sum(unique.map(Math.log)),
  }
}

/** C⁻¹ times each row. */
export function decorrelate(correlation: Correlation, rows: Matrix): Matrix {
  if (correlation.form === 'dense') return multiply(rows, correlation.precision)
  const { basis, unique } = correlation
  const result = multiplyTransposed(multiply(rows, basis), basis)
  for (let s = 0, at = 0; s < rows.rows; s++) {
    for (let i = 0; i < rows.columns; i++, at++) result.data[at] = rows.data[at] / unique[i] - result.data[at]
  }
  return result
}

/** C⁻¹ᵢᵢ for each neuron. */
export function precisionDiagonal(correlation: Correlation): number[] {
  if (correlation.form === 'dense') return range(correlation.matrix.rows).map((i) => row(correlation.precision, i)[i])
  const { basis, unique } = correlation
  return range(basis.rows).map((i) => 1 / unique[i] - dot(row(basis, i), row(basis, i)))
}

/** Gives rows of standard normals this correlation. `more` supplies further ones, in as many columns as it is asked for. */
export function correlate(correlation: Correlation, normals: Matrix, more: (columns: number) => Matrix): Matrix {
  if (correlation.form === 'dense') return multiplyTransposed(normals, correlation.lower)
  const result = multiplyTransposed(more(correlation.loadings.columns), correlation.loadings)
  const sds = correlation.unique.map(Math.sqrt)
  for (let t = 0, at = 0; t < normals.rows; t++) {
    for (let i = 0; i < normals.columns; i++, at++) result.data[at] += sds[i] * normals.data[at]
  }
  return result
}

/** The correlations among the listed neurons, as a matrix. */
export function matrixAmong(correlation: Correlation, neurons: readonly number[]): Matrix {
  if (correlation.form === 'dense') return takeColumns(takeRows(correlation.matrix, neurons), neurons)
  const loadings = takeRows(correlation.loadings, neurons)
  const matrix = multiplyTransposed(loadings, loadings)
  neurons.forEach((_, i) => (row(matrix, i)[i] = 1))
  return matrix
}

export function correlationAmong(correlation: Correlation, neurons: readonly number[]): Correlation {
  if (correlation.form === 'dense') return factorCorrelation(matrixAmong(correlation, neurons))
  return lowRank(takeRows(correlation.loadings, neurons))
}
