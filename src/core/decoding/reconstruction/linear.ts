import type { Control } from '../../errors.ts'
import { dot, mean } from '../../numeric/vector.ts'
import type { Training } from '../features.ts'
import { outputsOf } from '../readout.ts'
import { BY_SQUARED_ERROR, ridgeWeights } from '../ridge.ts'
import { direction, unitVectors } from './layout.ts'

/** The estimated stimulus on each of some trials. */
export type Estimates = (trials: readonly number[]) => number[]

/** One coordinate of an estimate: `level` + wᵀ(r − `about`). */
function coordinate({ responses }: Training, weights: Float64Array, about: Float64Array, level = 0): Estimates {
  const offset = level - dot(weights, about)
  return (trials) => outputsOf(responses, trials, weights).map((output) => output + offset)
}

function angleOf([x, y]: Estimates[], period: number): Estimates {
  return (trials) => {
    const heights = y(trials)
    return x(trials).map((width, t) => direction(width, heights[t], period))
  }
}

/**
 * The direction of Σᵢ (rᵢ − r₀ᵢ)/r_maxᵢ · cᵢ (Dayan and Abbott, Eq. 3.24). r₀ is the mean of a neuron's tuning curve,
 * r_max its largest value, and c the unit vector along its first Fourier component. `means` are the responses at `positions`.
 */
export function populationVector(
  training: Training,
  means: Float64Array[],
  positions: readonly number[],
  period: number,
): Estimates {
  const axes = unitVectors(positions, period)
  const [baseline, ...weights] = [0, 1, 2].map(() => new Float64Array(training.responses.columns))
  for (const i of training.used) {
    const curve = means.map((rates) => rates[i])
    baseline[i] = mean(curve)
    const modulation = curve.map((rate) => rate - baseline[i])
    const preferred = axes.map((axis) => dot(modulation, axis))
    const peak = Math.max(...curve.map(Math.abs))
    const length = Math.hypot(...preferred)
    // A curve with no first harmonic, as one with two equal and opposite peaks, prefers no direction.
    if (length > 1e-12 * peak) preferred.forEach((part, axis) => (weights[axis][i] = part / length / peak))
  }
  return angleOf(
    weights.map((each) => coordinate(training, each, baseline)),
    period,
  )
}

/**
 * The linear estimate with least squared error, of the stimulus on a line or of its unit vector on a circle. The scale of
 * the weights matters even to a direction: shrunk too far, they leave only the mean vector of the training trials.
 * `shown` is the stimulus on each of those, and `turn` the period of a full circle.
 */
export function optimalLinear(training: Training, shown: number[], turn: number | null, control: Control): Estimates {
  const targets = turn === null ? [Float64Array.from(shown)] : unitVectors(shown, turn)
  const coordinates = ridgeWeights(training, targets, BY_SQUARED_ERROR, control).map((weights, axis) =>
    coordinate(training, weights, training.mean, mean(targets[axis])),
  )
  return turn === null ? coordinates[0] : angleOf(coordinates, turn)
}
