import { type Control, UNWATCHED } from '../errors.ts'
import { type Matrix, row } from '../numeric/matrix.ts'
import { quadraticForm, rowGram } from '../numeric/products.ts'
import { scatter } from '../numeric/scatter.ts'
import { dot } from '../numeric/vector.ts'
import type { Readout } from './crossed.ts'
import { type Moments, residualReadout, standardResiduals } from './moments.ts'

/** Neurons whose correlations are held in memory at a time. */
const BLOCK = 2048

/**
 * I_shuffle = (ν−2)/ν · Σt²ᵢ − Nγ: the information that the neurons would carry if they were independent
 * (Kanitscheider et al. 2015, Eq. 6). Unbiased for Gaussian responses. `null` with fewer than five trials in all.
 */
export function shuffleInformation({ signal, neurons, dof, slopeNoise }: Moments): number | null {
  return neurons > 0 && dof > 2 ? ((dof - 2) / dof) * dot(signal, signal) - neurons * slopeNoise : null
}

/** Σr²ᵢⱼ over all i and j, a block of neurons at a time. */
function squaresByBlocks({ samples, used, deviation, dof }: Moments, control: Control): number {
  let total = 0
  for (let top = 0; top < used.length; top += BLOCK) {
    const rows = used.slice(top, top + BLOCK)
    for (let left = 0; left <= top; left += BLOCK) {
      control.checkpoint((top * top + 2 * left * rows.length) / used.length ** 2)
      const block = scatter(samples, rows, left === top ? rows : used.slice(left, left + BLOCK), { control })
      for (let i = 0; i < block.rows; i++) {
        const sums = row(block, i)
        for (let j = 0; j < (left === top ? i : sums.length); j++) {
          total += (sums[j] / deviation[top + i] / deviation[left + j]) ** 2
        }
      }
    }
  }
  return used.length + (2 * total) / dof ** 2
}

/** Σr²ᵢⱼ over all i and j. With many more neurons than trials it comes from ZZᵀ, which has the same norm as ZᵀZ. */
function sumOfSquares(moments: Moments, correlation: Matrix | undefined, control: Control): number {
  if (correlation) return dot(correlation.data, correlation.data)
  if (moments.neurons <= 3 * moments.dof) return squaresByBlocks(moments, control)
  const gram = rowGram(standardResiduals(moments), control).data
  return dot(gram, gram) / moments.dof ** 2
}

/** Σ_{i≠j} (νr²ᵢⱼ − 1)/(ν−1): the sum of the squared true correlations, less what chance adds to the measured ones. */
export function squaredCorrelations(moments: Moments, correlation?: Matrix, control = UNWATCHED): number {
  const { neurons, dof } = moments
  return (dof * (sumOfSquares(moments, correlation, control) - neurons) - neurons * (neurons - 1)) / (dof - 1)
}

/** The readout whose weights are dᵢ/s²ᵢ. */
export interface DiagonalReadout extends Readout {
  /** Whether its variance is more than two standard errors, each about √(2/ν)·tᵀRt, above zero. */
  stable: boolean
}

/** Its slope is I_shuffle, and its variance is B = I_shuffle + Σ_{i≠j} tᵢtⱼrᵢⱼ − γ·`squares`. */
export function diagonalReadout(moments: Moments, squares: number, correlation?: Matrix): DiagonalReadout | null {
  const { signal, dof, slopeNoise } = moments
  const slope = shuffleInformation(moments)
  if (slope === null) return null
  const outputs = correlation ? [] : residualReadout(moments, signal).flat()
  const alongSignal = correlation ? quadraticForm(correlation, signal) : dot(outputs, outputs) / dof
  const variance = slope + alongSignal - dot(signal, signal) - slopeNoise * squares
  return { slope, variance, stable: variance > 2 * Math.sqrt(2 / dof) * Math.max(alongSignal, dot(signal, signal)) }
}

/**
 * I_diag = I_shuffle²/B: the information read by a decoder that ignores correlations. The estimator is this project's
 * own, and is derived in docs/fisher-information.md. It is approximately unbiased, but can be far too high unless it is
 * `stable`. `null` unless I_shuffle and B are both positive. Pass R if it is already known.
 */
export function diagEstimate(moments: Moments, correlation?: Matrix, control = UNWATCHED) {
  if ((shuffleInformation(moments) ?? 0) <= 0) return null
  const readout = diagonalReadout(moments, squaredCorrelations(moments, correlation, control), correlation)
  return readout && readout.variance > 0
    ? { value: readout.slope ** 2 / readout.variance, stable: readout.stable }
    : null
}

/** The value of `diagEstimate`. */
export function diagInformation(moments: Moments, correlation?: Matrix, control = UNWATCHED): number | null {
  return diagEstimate(moments, correlation, control)?.value ?? null
}
