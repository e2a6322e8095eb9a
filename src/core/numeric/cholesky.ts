import { type Control, UNWATCHED } from '../errors.ts'
import { type Matrix, row, zeros } from './matrix.ts'
import { upperGram } from './products.ts'
import { dense } from './wasm/dense.ts'
import { PackedTriangle } from './wasm/triangle.ts'

/** A variable is a combination of earlier ones when they explain all but this share of its variance. */
export const DEPENDENCE_TOLERANCE = 1e-10

export interface Cholesky {
  /** Lower triangular, with S = LLᵀ. The column of a dependent variable is zero. */
  lower: Matrix
  /** Variables that are linear combinations of earlier ones. The solvers act as if these had been removed. */
  dependent: number[]
}

/** Factors a symmetric positive semi-definite matrix, reading only its lower triangle. */
export function cholesky(symmetric: Matrix, control = UNWATCHED): Cholesky {
  return dense.use((kernel, heap) => {
    const triangle = new PackedTriangle(kernel, heap, symmetric.rows).load(symmetric)
    const dependent = triangle.factor(DEPENDENCE_TOLERANCE, control)
    const lower = zeros(symmetric.rows, symmetric.rows)
    for (let i = 0; i < lower.rows; i++) triangle.readRow(i, row(lower, i).subarray(0, i + 1))
    return { lower, dependent }
  })
}

export interface Whitened {
  /** L⁻¹b. */
  whitened: Float64Array
  dependent: number[]
}

/** With b as one more row of S, the same row of the factor is L⁻¹b. Having no variance, it is the last dependent one. */
function whitenWith(triangle: PackedTriangle, b: Float64Array, control: Control): Whitened {
  triangle.setRow(b.length, b)
  const dependent = triangle.factor(DEPENDENCE_TOLERANCE, control).slice(0, -1)
  triangle.readRow(b.length, b)
  return { whitened: b, dependent }
}

/** L⁻¹b, as `solveLower(cholesky(S), b)` gives it, and the `solution` S⁻¹b, without keeping L. */
export function whiten(
  symmetric: Matrix,
  b: ArrayLike<number>,
  control = UNWATCHED,
): Whitened & { solution: Float64Array } {
  return dense.use((kernel, heap) => {
    const triangle = new PackedTriangle(kernel, heap, symmetric.rows + 1).load(symmetric)
    const found = whitenWith(triangle, Float64Array.from(b), control)
    return { ...found, solution: triangle.solveTransposed(found.whitened) }
  })
}

/** L⁻¹b for every row b of each matrix. */
export function whitenRowsOf(symmetric: Matrix, matrices: Matrix[]): { whitened: Matrix[]; dependent: number[] } {
  return dense.use((kernel, heap) => {
    const triangle = new PackedTriangle(kernel, heap, symmetric.rows).load(symmetric)
    const dependent = triangle.factor(DEPENDENCE_TOLERANCE, UNWATCHED)
    return { whitened: matrices.map((matrix) => triangle.solveRows(matrix)), dependent }
  })
}

/**
 * Gives `work` a function that is `whiten` with S and b cut down to the variables listed, in that order; `dependent` then
 * holds places in the list. S is copied into the kernel once for all orders.
 */
export function whitenInOrders<Value>(
  symmetric: Matrix,
  b: ArrayLike<number>,
  control: Control,
  work: (whitenIn: (order: Int32Array) => Whitened) => Value,
): Value {
  return dense.use((_kernel, outer) => {
    const matrix = outer.put(symmetric.data)
    return work((order) =>
      dense.use((kernel, heap) => {
        const listed = new Float64Array(order.length)
        for (let i = 0; i < order.length; i++) listed[i] = b[order[i]]
        const triangle = new PackedTriangle(kernel, heap, order.length + 1).gather(matrix, symmetric.rows, order)
        return whitenWith(triangle, listed, control)
      }),
    )
  })
}

/** L⁻¹b, with zero at each dependent variable. */
export function solveLower({ lower: { rows, data } }: Cholesky, b: ArrayLike<number>): Float64Array {
  const x = new Float64Array(rows)
  for (let i = 0; i < rows; i++) {
    let rest = b[i]
    for (let j = 0; j < i; j++) rest -= data[i * rows + j] * x[j]
    const pivot = data[i * rows + i]
    x[i] = pivot > 0 ? rest / pivot : 0
  }
  return x
}

/** S⁻¹b, with zero at each dependent variable. */
export function solve(factor: Cholesky, b: ArrayLike<number>): Float64Array {
  const { rows, data } = factor.lower
  const x = solveLower(factor, b)
  for (let i = rows - 1; i >= 0; i--) {
    const pivot = data[i * rows + i]
    const value = (x[i] = pivot > 0 ? x[i] / pivot : 0)
    for (let j = 0; j < i; j++) x[j] -= data[i * rows + j] * value
  }
  return x
}

/** S⁻¹, with zeros in the row and column of each dependent variable. */
export function inverse({ lower }: Cholesky, control = UNWATCHED): Matrix {
  const upper = dense.use((kernel, heap) =>
    new PackedTriangle(kernel, heap, lower.rows).load(lower).inverseTransposed(control),
  )
  return upperGram(upper, control)
}

/** ln det S. Minus infinity if any variable is dependent. */
export function logDeterminant({ lower: { rows, data } }: Cholesky): number {
  let total = 0
  for (let i = 0; i < rows; i++) total += 2 * Math.log(data[i * rows + i])
  return total
}
