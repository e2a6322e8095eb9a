// What the stimulus explains of each neuron, and what is left, for repeated stimuli and for a continuous one.
import { rowForms } from '../decoding/gram.ts'
import { fitOwnDrift } from '../decoding/own-drift.ts'
import { rankAmong } from '../decoding/peak.ts'
import type { Control } from '../errors.ts'
import { cholesky, inverse } from '../numeric/cholesky.ts'
import { fTail } from '../numeric/distributions.ts'
import { addScaled } from '../numeric/least-squares.ts'
import { type Matrix, row, takeRows, transpose, zeros } from '../numeric/matrix.ts'
import { columnGram, multiply } from '../numeric/products.ts'
import type { Random } from '../numeric/random.ts'
import { type Sample, sampleOf } from '../numeric/sample.ts'
import { dot, range, sum } from '../numeric/vector.ts'
import { inTimeOrder } from '../time/arrangement.ts'
import type { Drift } from '../time/whitening.ts'
import type { Extent } from './occupancy.ts'
import { designAt, pointOf, surfaceOver } from './surface.ts'

/** Samples whose deviations from their means are the noise, and how many numbers were fitted to each neuron to get them. */
export interface Residuals {
  samples: Sample[]
  parameters: number
}

/** The most spline functions along each coordinate, on a line or circle and in a plane. */
const FUNCTIONS = [24, 10]
const TRIALS_A_FUNCTION = 20
/** A test that allows for time reads a run of trials with about this many responses, and never fewer trials than this. */
const TESTED = { responses: 2e6, trials: 3000 }
/** Neurons differ in the timescale of their drift as well as in its share. */
const STRETCHES = [1 / 4, 1, 4]
/** Enough for a p below 0.01. */
const SHIFTS = 199

/** For some trials, a design that spans every tuning curve. */
export type Design = (trials: readonly number[]) => Matrix

export function splineDesign(extents: Extent[]): Design {
  const surface = surfaceOver(extents, extents[0].values.length, FUNCTIONS[extents.length - 1], TRIALS_A_FUNCTION)
  return (trials) =>
    designAt(
      surface,
      trials.map((trial) => pointOf(surface, trial)),
    )
}

/** A column for each stimulus that those trials have. */
export function levelDesign(index: Int32Array): Design {
  return (trials) => {
    const places = new Map([...new Set(trials.map((trial) => index[trial]))].map((level, k) => [level, k]))
    const design = zeros(trials.length, places.size)
    trials.forEach((trial, t) => (row(design, t)[places.get(index[trial]) ?? 0] = 1))
    return design
  }
}

/** The responses less their means, so that a constant neuron is exactly zero. */
function centred(responses: Matrix, trials: readonly number[]): Matrix {
  const [values, { mean }] = [takeRows(responses, trials), sampleOf(responses, trials)]
  for (let t = 0; t < values.rows; t++) addScaled(row(values, t), -1, mean)
  return values
}

/** The noise about smooth tuning curves. About the means of bins, the slope within each would pass for shared noise. */
export function residualsAbout(responses: Matrix, design: Design, control: Control): Residuals {
  const trials = range(responses.rows)
  const [x, values] = [design(trials), centred(responses, trials)]
  const factor = cholesky(columnGram(x, control))
  addScaled(values.data, -1, multiply(x, multiply(inverse(factor), multiply(transpose(x), values))).data)
  return { samples: [sampleOf(values)], parameters: x.columns - factor.dependent.length }
}

const testedRun = (responses: Matrix, times: ArrayLike<number>) =>
  inTimeOrder(times).slice(0, Math.max(TESTED.trials, TESTED.responses / responses.columns))

/** Each neuron's p for having no tuning, and how many trials that was tested on. */
export interface TuningTest {
  p: (number | null)[]
  trials: number
}

/** For blocks, where a plain analysis of variance would take drift for tuning: generalised least squares with each neuron's own drift. That is uncertain, so p is averaged over the drifts that the neuron might have. */
export function tuningUnderDrift(
  responses: Matrix,
  design: Design,
  times: ArrayLike<number>,
  drift: Drift,
  control: Control,
): TuningTest {
  const trials = testedRun(responses, times)
  const x = design(trials)
  // The columns sum to one, so a constant can stand in for the first.
  for (let t = 0; t < x.rows; t++) row(x, t)[0] = 1
  const fits = fitOwnDrift(
    centred(responses, trials),
    x,
    trials.map((trial) => times[trial]),
    drift,
    STRETCHES,
    control,
  )
  const p = fits.map((candidates) => {
    const [{ parameters, residual: least, deviance: best }] = candidates
    const [between, within] = [parameters - 1, trials.length - parameters]
    if (!(least > 0 && between > 0 && within > 0)) return null
    const weights = candidates.map(({ deviance }) => Math.exp((best - deviance) / 2))
    const tails = candidates.map(({ explained, residual }) =>
      fTail(explained / between / (residual / within), between, within),
    )
    return dot(weights, tails) / sum(weights)
  })
  return { p, trials: trials.length }
}

/**
 * For consecutive moments: the variance that the design explains, against the same with the responses shifted in time. That
 * assumes nothing of how they linger, which for overlapping windows or sparse place fields is far from a first-order process.
 */
export function tuningAgainstShifts(
  responses: Matrix,
  design: Design,
  times: ArrayLike<number>,
  random: Random,
  control: Control,
): TuningTest {
  const trials = testedRun(responses, times)
  const [x, twice] = [design(trials), centred(responses, [...trials, ...trials])]
  const [across, precision] = [transpose(x), inverse(cholesky(columnGram(x)))]
  const explained = range(SHIFTS + 1).map((k) => {
    control.checkpoint()
    const first = (k === 0 ? 0 : random.integer(x.rows)) * twice.columns
    const products = multiply(across, {
      ...twice,
      rows: x.rows,
      data: twice.data.subarray(first, first + x.rows * twice.columns),
    })
    return rowForms(transpose(products), transpose(multiply(precision, products)))
  })
  const p = range(responses.columns).map((i) =>
    rankAmong(
      explained[0][i],
      explained.map((each) => each[i]),
    ),
  )
  return { p, trials: trials.length }
}
