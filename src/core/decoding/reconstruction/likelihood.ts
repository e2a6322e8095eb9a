import type { Control } from '../../errors.ts'
import { addScaled } from '../../numeric/least-squares.ts'
import { fromRows, type Matrix, row, takeColumns, takeRows } from '../../numeric/matrix.ts'
import { multiply, multiplyTransposed } from '../../numeric/products.ts'
import { range, sum } from '../../numeric/vector.ts'
import type { Training } from '../features.ts'
import { rowForms } from '../gram.ts'
import { shrunkWeights } from '../lda.ts'
import type { Grid } from './grid.ts'

/** For some trials, trials × grid points of ln p(r | s), less any terms that do not depend on s. */
export type LogLikelihood = (trials: readonly number[]) => Matrix

/** Subtracts in place. */
function lessOffsets(scores: Matrix, offsets: ArrayLike<number>): Matrix {
  for (let i = 0; i < scores.rows; i++) addScaled(row(scores, i), -1, offsets)
  return scores
}

/**
 * Grid points × used neurons. Square roots of the mean counts are interpolated. A rate is at least half a spike in all
 * of a stimulus's training trials, so that one spike cannot veto a stimulus.
 */
export function interpolatedRates({ samples, used }: Training, { interpolation, cells }: Grid): Matrix {
  const table = multiply(
    interpolation,
    fromRows(samples.map(({ mean }) => used.map((i) => Math.sqrt(Math.max(mean[i], 0))))),
  )
  cells.forEach((cell, point) => {
    const floor = 0.5 / samples[cell].trials.length
    row(table, point).set(row(table, point).map((root) => Math.max(Math.max(root, 0) ** 2, floor)))
  })
  return table
}

/** Σᵢ rᵢ ln fᵢ(s) − fᵢ(s), for independent Poisson neurons (Dayan and Abbott, Eq. 3.30). */
export function poissonLikelihood({ responses, used }: Training, rates: Matrix): LogLikelihood {
  const totals = range(rates.rows).map((point) => sum(row(rates, point)))
  const logs = { ...rates, data: rates.data.map(Math.log) }
  return (trials) => lessOffsets(multiplyTransposed(takeColumns(takeRows(responses, trials), used), logs), totals)
}

/** The discriminant of each mean response μₖ, about the overall mean m. */
export interface Discriminants {
  /** Stimuli × neurons: wₖ = Σ⁻¹(μₖ − m), with Σ the pooled and shrunk covariance. */
  weights: Matrix
  /** Stimuli × stimuli: wₖᵀ(μₗ − m). */
  overlaps: Matrix
}

/** Σ is that of `noise`. The means are those of the presented stimuli, or the coefficients of splines. */
export function discriminants(
  noise: Training,
  means: Float64Array[],
  mean: Float64Array,
  control: Control,
): Discriminants {
  const contrasts = means.map((to) => ({ from: mean, to }))
  const weights = fromRows(shrunkWeights(noise, contrasts, control))
  return { weights, overlaps: multiplyTransposed(weights, lessOffsets(fromRows(means), mean)) }
}

/** w(s)ᵀ(r − m) − ½w(s)ᵀ(f(s) − m), for Gaussian responses with one covariance at all stimuli. Means are interpolated. */
export function gaussianLikelihood(
  { responses, mean }: Training,
  { weights, overlaps }: Discriminants,
  interpolation: Matrix,
): LogLikelihood {
  const offsets = rowForms(interpolation, multiply(interpolation, overlaps)).map((form) => form / 2)
  return (trials) => {
    const scores = multiplyTransposed(lessOffsets(takeRows(responses, trials), mean), weights)
    return lessOffsets(multiplyTransposed(scores, interpolation), offsets)
  }
}
