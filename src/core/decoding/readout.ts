import { correctBias, isEstimable, type PairDesign, pairDesign } from '../fisher/design.ts'
import { fromRows, type Matrix } from '../numeric/matrix.ts'
import type { Timeline } from '../time/resampling.ts'
import { type Groups, ROUNDING } from './features.ts'
import { fitOwnDrift, varianceInflation } from './own-drift.ts'

/** wᵀr on each of the trials. */
export function outputsOf({ columns, data }: Matrix, trials: readonly number[], weights: Float64Array): number[] {
  return trials.map((trial) => {
    // Two sums, so that neither waits on the other.
    let even = 0
    let odd = columns % 2 === 1 ? weights[columns - 1] * data[(trial + 1) * columns - 1] : 0
    for (let i = 0, at = trial * columns; i + 1 < columns; i += 2) {
      even += weights[i] * data[at + i]
      odd += weights[i + 1] * data[at + i + 1]
    }
    return even + odd
  })
}

/** Sums are taken about the first output, so that a constant has exactly no spread. */
function spreadOf(outputs: readonly number[]): { mean: number; squares: number } {
  let total = 0
  let squares = 0
  for (const output of outputs) {
    total += output - outputs[0]
    squares += (output - outputs[0]) ** 2
  }
  return { mean: outputs[0] + total / outputs.length, squares: squares - total ** 2 / outputs.length }
}

/**
 * The information in a readout's outputs at two stimuli: Kanitscheider et al. 2015, Eq. 8, with the bias correction of
 * Eq. 2 for N = 1. A constant output has none. `null` with fewer than seven trials in all, or if the output differs
 * between the stimuli but never within one.
 */
export function readoutInformation([first, second]: readonly (readonly number[])[], gap: number): number | null {
  const design = pairDesign([first.length, second.length], gap, 1)
  if (!isEstimable(design)) return null
  const [a, b] = [spreadOf(first), spreadOf(second)]
  const deviation = Math.sqrt((a.squares + b.squares) / design.dof)
  const rounding = ROUNDING * Math.max(Math.abs(a.mean), Math.abs(b.mean))
  if (deviation > rounding) return correctBias(((b.mean - a.mean) / gap / deviation) ** 2, design)
  return Math.abs(b.mean - a.mean) > rounding ? null : 0
}

export type ReadoutDesign = Pick<PairDesign, 'dof' | 'slopeNoise'>

export interface ReadoutEstimate {
  information: number | null
  design: ReadoutDesign
  /** How many times slow noise multiplies the variance of a plain difference between the stimuli. At least 1. */
  inflation: number
}

/**
 * The same for the outputs on these trials, which may drift. Even a readout that knows nothing then differs between two
 * blocks, so the difference and its sampling variance γ come from generalised least squares.
 */
export function estimateReadout(
  outputs: number[][],
  groups: Groups,
  gap: number,
  timeline: Timeline | null,
): ReadoutEstimate {
  const { dof, slopeNoise } = pairDesign([groups[0].length, groups[1].length], gap, 1)
  const information = readoutInformation(outputs, gap)
  if (!timeline?.drift || !information) return { information, design: { dof, slopeNoise }, inflation: 1 }
  const rows = groups
    .flatMap((trials, side) =>
      trials.map((trial, k) => ({ side, time: timeline.times[trial], output: outputs[side][k] - outputs[0][0] })),
    )
    .sort((a, b) => a.time - b.time)
  const times = rows.map(({ time }) => time)
  const [values, x] = [fromRows(rows.map(({ output }) => [output])), fromRows(rows.map(({ side }) => [1, side]))]
  const [[{ explained, residual, lastVariance, drift }]] = fitOwnDrift(values, x, times, timeline.drift)
  const design = { dof, slopeNoise: lastVariance / gap ** 2 }
  const contrast = rows.map(({ side }) => (2 * side - 1) / groups[side].length)
  return {
    information:
      residual > 0
        ? correctBias((explained * design.slopeNoise * dof) / residual, { ...design, neurons: 1 })
        : information,
    design,
    inflation: Math.max(1, varianceInflation(contrast, times, drift)),
  }
}
