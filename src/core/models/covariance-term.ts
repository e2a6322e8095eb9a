// The part of a correlated Gaussian's Fisher information that its changing variances carry. With g = σ′/σ for each neuron,
// it is gᵀg + gᵀ(C∘C⁻¹)g. Each function takes g as stimuli × neurons.
import type { Control } from '../errors.ts'
import { type Matrix, row, takeRows, zeros } from '../numeric/matrix.ts'
import { multiply } from '../numeric/products.ts'
import { dot, range } from '../numeric/vector.ts'
import { type Correlation, type LowRank, precisionDiagonal } from './correlation.ts'

export function rowDots(a: Matrix, b: Matrix): number[] {
  return range(a.rows).map((i) => dot(row(a, i), row(b, i)))
}

/** For each neuron, every product of an entry of its row of `a` with one of its row of `b`. */
function outerProducts(a: Matrix, b: Matrix): Matrix {
  const products = zeros(a.rows, a.columns * b.columns)
  for (let i = 0, at = 0; i < a.rows; i++) {
    const [left, right] = [row(a, i), row(b, i)]
    for (let j = 0; j < left.length; j++)
      for (let k = 0; k < right.length; k++) products.data[at++] = left[j] * right[k]
  }
  return products
}

/** gᵀ(C∘C⁻¹)g at each stimulus. For factors, with G = diag g, it is ‖WᵀGU‖² taken from a sum over the diagonal. */
export function coupling(correlation: Correlation, g: Matrix): number[] {
  if (g.data.every((value) => value === 0)) return range(g.rows).fill(0)
  if (correlation.form === 'dense') {
    const { matrix, precision } = correlation
    return rowDots(g, multiply(g, { ...matrix, data: matrix.data.map((value, at) => value * precision.data[at]) }))
  }
  const { loadings, basis, unique } = correlation
  const weights = precisionDiagonal(correlation).map((p, i) => p + (1 - unique[i]) * (1 / unique[i] - p))
  const crossed = multiply(g, outerProducts(loadings, basis))
  return rowDots(crossed, crossed).map((square, s) => row(g, s).reduce((t, v, i) => t + weights[i] * v * v, -square))
}

/** (g∘p)ᵀC(g∘p), where p is each listed neuron's column of C⁻¹, as stimuli × listed neurons. */
export function couplingThrough(correlation: Correlation, g: Matrix, neurons: number[], control: Control): Matrix {
  const forms = zeros(g.rows, neurons.length)
  if (g.data.every((value) => value === 0)) return forms
  if (correlation.form === 'factors') return factorCouplingThrough(correlation, g, neurons)
  const columns = takeRows(correlation.precision, neurons)
  for (let s = 0; s < g.rows; s++) {
    control.checkpoint()
    const stretch = row(g, s)
    const scaled = { ...columns, data: columns.data.map((p, at) => p * stretch[at % g.columns]) }
    row(forms, s).set(rowDots(scaled, multiply(scaled, correlation.matrix)))
  }
  return forms
}

/** With u row i of U, x = g∘p has xᵀΨx = gᵢ²(1/ψᵢ − 2uᵀu) + uᵀ(UᵀΨG²U)u, and Wᵀx = gᵢwᵢ/ψᵢ − (WᵀGU)u. */
function factorCouplingThrough({ loadings, basis, unique }: LowRank, g: Matrix, neurons: number[]): Matrix {
  const rank = basis.columns
  const crossed = multiply(g, outerProducts(loadings, basis))
  const weighted = { ...g, data: g.data.map((value, at) => value * value * unique[at % g.columns]) }
  const squared = multiply(weighted, outerProducts(basis, basis))
  const forms = zeros(g.rows, neurons.length)
  for (let s = 0; s < g.rows; s++) {
    const [first, second] = [row(crossed, s), row(squared, s)]
    neurons.forEach((i, place) => {
      const [u, w, own] = [row(basis, i), row(loadings, i), g.data[s * g.columns + i]]
      let total = own * own * (1 / unique[i] - 2 * dot(u, u))
      for (let j = 0; j < rank; j++) {
        let projected = (own * w[j]) / unique[i]
        for (let k = 0; k < rank; k++) {
          projected -= first[j * rank + k] * u[k]
          total += u[j] * second[j * rank + k] * u[k]
        }
        total += projected * projected
      }
      forms.data[s * neurons.length + place] = total
    })
  }
  return forms
}
