import { type Matrix, row, toRows, zeros } from '../../numeric/matrix.ts'
import { minimise } from '../../numeric/minimise.ts'
import { columnGram } from '../../numeric/products.ts'
import { dot, mean, range } from '../../numeric/vector.ts'
import { correlationMatrix, type PatternSpec } from '../correlation.ts'
import type { CorrelationSpec } from '../model-file.ts'
import { deviation, type Noise } from '../noise.ts'
import { extentOf, spaceOf } from '../space.ts'
import { fitFactors } from './factor-fit.ts'
import type { Training } from './noise-fit.ts'

/** Keeps a fitted matrix positive definite after its entries are rounded to four places. */
const LEAST_SHRINKAGE = 0.01
const STRONGEST = 0.95

export type CorrelationChoice = 'none' | 'uniform' | 'localized' | 'fitted' | 'factors'

/** Trials × neurons, scaled to a mean square of 1. A neuron that never leaves its mean has zeros. */
function standardResiduals({ design: { responses, siteOf }, trials, means, control }: Training, noise: Noise): Matrix {
  const { columns } = means
  const sds = means.data.map((each, at) => deviation(noise, at % columns, each))
  const z = zeros(trials.length, columns)
  const [totals, squares] = [new Float64Array(columns), new Float64Array(columns)]
  trials.forEach((trial, t) => {
    control.checkpoint()
    for (let i = 0, at = siteOf[trial] * columns; i < columns; i++, at++) {
      const value = (responses.data[trial * columns + i] - means.data[at]) / sds[at]
      z.data[t * columns + i] = value
      totals[i] += value
      squares[i] += value * value
    }
  })
  const varies = (i: number) => squares[i] - totals[i] ** 2 / trials.length > 1e-9 * squares[i]
  const scales = squares.map((square, i) => (varies(i) ? Math.sqrt(trials.length / square) : 0))
  for (let t = 0, at = 0; t < z.rows; t++) for (let i = 0; i < columns; i++) z.data[at++] *= scales[i]
  return z
}

/** Σ aᵢⱼ·bᵢⱼ over i ≠ j. */
function offDiagonalDot(a: Matrix, b: Matrix): number {
  let total = 0
  for (let at = 0; at < a.data.length; at++) if (at % (a.rows + 1) !== 0) total += a.data[at] * b.data[at]
  return total
}

/** Σ (zᵢzⱼ)² over i ≠ j. */
function squaredProducts(z: Float64Array): number {
  let fourth = 0
  for (let i = 0; i < z.length; i++) fourth += z[i] * z[i] * z[i] * z[i]
  return dot(z, z) ** 2 - fourth
}

/** The weight on the identity that minimises expected squared error: Σ Var(rᵢⱼ) / Σ rᵢⱼ², over i ≠ j. */
function shrinkage(z: Matrix, sample: Matrix): number {
  const products = mean(range(z.rows).map((t) => squaredProducts(row(z, t))))
  const signal = offDiagonalDot(sample, sample)
  return signal > 0 ? Math.min(1, Math.max(LEAST_SHRINKAGE, (products - signal) / (z.rows - 1) / signal)) : 1
}

/**
 * The correlations of the residuals: shrunk, as factors, or as the pattern of this kind that is nearest in least squares.
 * `null` if no factor stands out from noise.
 */
export function fitCorrelation(
  kind: Exclude<CorrelationChoice, 'none'>,
  training: Training,
  independent: Noise,
  preferred: () => number[],
): CorrelationSpec | null {
  const z = standardResiduals(training, independent)
  if (kind === 'factors') {
    const loadings = fitFactors(z, training.control)
    return loadings && { kind, strength: 1, loadings }
  }
  const gram = columnGram(z, training.control)
  const sample = { ...gram, data: gram.data.map((value) => value / z.rows) }
  if (kind === 'fitted') {
    const kept = 1 - shrinkage(z, sample)
    const matrix = toRows(sample).map((line, i) => line.map((r, j) => (i === j ? 1 : Math.round(1e4 * kept * r) / 1e4)))
    return { kind: 'matrix', strength: 1, matrix }
  }
  const space = spaceOf(training.design.stimulus)
  const places = kind === 'localized' ? preferred() : range(z.columns)
  const project = (spec: PatternSpec) => {
    training.control.checkpoint()
    const pattern = correlationMatrix(spec, places, space.period)
    const overlap = Math.max(0, offDiagonalDot(pattern, sample))
    const strength = overlap > 0 ? Math.min(STRONGEST, overlap / offDiagonalDot(pattern, pattern)) : 0
    return { spec: { ...spec, strength }, gain: strength * overlap }
  }
  if (kind === 'uniform') return project({ kind, strength: 1 }).spec
  const withRange = (logShare: number) => project({ kind, strength: 1, range: extentOf(space) * Math.exp(logShare) })
  return withRange(minimise((logShare) => -withRange(logShare).gain, -5, 2, 0.01).x).spec
}
