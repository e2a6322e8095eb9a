import { toRows, zeros } from '../../numeric/matrix.ts'
import { dot, range, sum } from '../../numeric/vector.ts'
import type { CurveSpec } from '../model-file.ts'
import type { Space } from '../space.ts'
import { splineBasis } from '../spline.ts'
import type { Family } from '../tuning.ts'
import { evaluate, improve, type Observations, type Problem } from './scoring.ts'
import { fitShaped, type Setting } from './shaped.ts'

const MOST_COEFFICIENTS = 24
/** Pooled levels have too few trials to bear half a spike each, so they share out this many halves. */
const POOLED_FLOOR = 12

/** A family, and for a smooth curve the weight of its roughness against the data at one knot. */
export interface Candidate {
  family: Family
  smoothing?: number
}

/** `near` is a curve of the same family to start from. */
export function fitCurve(
  { family, smoothing = 0 }: Candidate,
  data: Observations,
  setting: Setting,
  near?: CurveSpec,
): CurveSpec {
  const total = sum(data.trials)
  const overall = Math.max(data.floor, dot(data.trials, data.rates) / total)
  if (family === 'flat') return { family, background: overall }
  // A level at which nothing was seen counts as half a spike in its trials, so that one spike cannot veto it.
  const floor = (trials: number) => data.floor * Math.min(total / trials, setting.pooled ? POOLED_FLOOR : Infinity)
  const rates = data.rates.map((rate, l) => (data.trials[l] > 0 ? Math.max(rate, floor(data.trials[l])) : overall))
  if (family === 'per-category') return { family, rates }
  if (family !== 'smooth')
    return fitShaped(family, { ...data, rates }, setting, near && 'preferred' in near ? near : undefined)
  const count = Math.min(MOST_COEFFICIENTS, data.stimuli.length + (setting.space.period === null ? 2 : 0))
  const start =
    near?.family === 'smooth'
      ? near.coefficients
      : range(count).fill(data.constantVariance ? overall : Math.log(overall))
  return fitSmooth({ ...data, rates }, setting.space, smoothing, overall, start)
}

/** How many parameters a curve is worth. For a smooth one, it is the trace of its smoother with even weights. */
export function freedomOf(curve: CurveSpec, { smoothing = 0 }: Candidate, { space }: Setting): number {
  if (curve.family === 'flat') return 1
  if (curve.family === 'per-category') return curve.rates.length
  if (curve.family !== 'smooth') return curve.family === 'two-peaked' ? 5 : 4
  const { length } = curve.coefficients
  const cosines = range(length).map((k) => Math.cos(((space.period === null ? 1 : 2) * Math.PI * k) / length))
  return sum(cosines.map((cosine) => 1 / (1 + smoothing * ((6 * (1 - cosine)) / (2 + cosine)) ** 2)))
}

/** Cubic B-splines with a penalty on second differences of their coefficients, on the log of the rate if it is positive. */
function fitSmooth(data: Observations, space: Space, smoothing: number, overall: number, start: number[]): CurveSpec {
  const count = start.length
  const link = data.constantVariance ? 'identity' : 'log'
  const { bases, columns, differences } = splineDesign(data.stimuli, space, count)
  const informationPerKnot = (sum(data.trials) * (link === 'log' ? overall : 1)) / (data.dispersion * count)
  const problem: Problem = {
    predict(coefficients) {
      const linear = bases.map(({ indices, values }) => values.reduce((t, v, k) => t + v * coefficients[indices[k]], 0))
      return link === 'log' ? linear.map(Math.exp) : linear
    },
    derivatives: (_, rates) => (link === 'log' ? columns.map((column) => column.map((v, l) => v * rates[l])) : columns),
    penalty: differences.map((line) => line.map((value) => value * smoothing * informationPerKnot)),
  }
  const { parameters } = improve(problem, data, evaluate(problem, data, start))
  return { family: 'smooth', link, coefficients: parameters }
}

function makeSplineDesign(stimuli: number[], space: Space, count: number) {
  const bases = stimuli.map((stimulus) => splineBasis(space, count, stimulus))
  const columns = range(count).map((k) => bases.map(({ indices, values }) => values[indices.indexOf(k)] ?? 0))
  return { space, bases, columns, differences: roughness(count, space.period !== null) }
}

const splineDesigns = new WeakMap<number[], ReturnType<typeof makeSplineDesign>>()

/** Every neuron of a recording has the same. */
function splineDesign(stimuli: number[], space: Space, count: number) {
  const known = splineDesigns.get(stimuli)
  const design =
    known?.space === space && known.columns.length === count ? known : makeSplineDesign(stimuli, space, count)
  splineDesigns.set(stimuli, design)
  return design
}

/** DᵀD, where D takes second differences. */
function roughness(count: number, periodic: boolean): number[][] {
  const stencil = [1, -2, 1]
  const penalty = zeros(count, count)
  for (let first = 0; first < (periodic ? count : count - 2); first++) {
    for (let j = 0; j < 3; j++) {
      for (let k = 0; k < 3; k++) {
        penalty.data[((first + j) % count) * count + ((first + k) % count)] += stencil[j] * stencil[k]
      }
    }
  }
  return toRows(penalty)
}
