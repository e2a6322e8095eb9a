// Y = XB + E, where E has covariance K over trials. A pair, a continuous stimulus, covariates and drift differ only in X
// and K. Once both are whitened by K, every formula for a pair holds with the least-squares slope, its γ and ν = n − p.
import { type Basis, columnSquares, orthonormalise, removeFit } from '../numeric/least-squares.ts'
import { type Matrix, row, sharedZeros, takeRows } from '../numeric/matrix.ts'
import { range } from '../numeric/vector.ts'
import { type Drift, filterFor, slowUncertainty, whitenRows } from '../time/whitening.ts'
import { type Moments, type PairMoments, type PairTrials, momentsAt, poolSamples, restrict } from './moments.ts'

export interface Design {
  /** The rows of the responses, in the order of time. */
  trials: number[]
  times: Float64Array
  /** X, with a row for each of `trials`. Its last column carries the stimulus. */
  x: Matrix
  /** For each of `trials`, the group with which a jackknife leaves it out. */
  groups: Int32Array
  /** Set where X holds nothing but two stimuli. */
  pair: PairTrials | null
}

export interface Model {
  design: Design
  /** K, or `null` for the identity. */
  drift: Drift | null
  /** The factor on γ, where the slopes vary more than K explains. */
  inflation?: number
}

/** The whitened design, with its rows in the order of the residuals. */
export interface Geometry {
  basis: Basis
  groups: Int32Array
  /** The relative variance of a neuron's fitted variance that whitening hides from a jackknife. */
  hiddenVariance: number
  inflation: number
}

export type Modelled = Moments & { geometry: Geometry }

/** Residuals below this share of a neuron's variation are rounding error. */
const NOISELESS = 1e-9

/** The two stimuli, if the model is no more than their means. */
export function plainPair({ design, drift }: Model): PairTrials | null {
  return drift ? null : design.pair
}

/** The design with only the listed places among its rows. */
export function keepRows({ trials, times, x, groups, pair }: Design, places: readonly number[]): Design {
  const kept = places.map((place) => trials[place])
  const isKept = new Set(pair ? kept : [])
  const remaining = (side: readonly number[]) => side.filter((trial) => isKept.has(trial))
  return {
    trials: kept,
    times: Float64Array.from(places, (place) => times[place]),
    x: takeRows(x, places),
    groups: Int32Array.from(places, (place) => groups[place]),
    pair: pair && { gap: pair.gap, trials: [remaining(pair.trials[0]), remaining(pair.trials[1])] },
  }
}

/** X, or a matrix with the same rows, whitened by K. */
export function whitened({ design, drift }: Model, rows: Matrix, into?: Matrix): Matrix {
  return drift ? whitenRows(rows, filterFor(design.times, drift), into) : rows
}

function fitPair(moments: PairMoments, design: Design): Modelled {
  const places = new Map(design.trials.map((trial, place) => [trial, place]))
  const order = moments.samples.flatMap(({ trials }) => trials.map((trial) => places.get(trial) ?? 0))
  const groups = Int32Array.from(order, (place) => design.groups[place])
  return {
    ...moments,
    geometry: { basis: orthonormalise(takeRows(design.x, order)), groups, hiddenVariance: 0, inflation: 1 },
  }
}

function fitGeneral(responses: Matrix, model: Model, among?: ArrayLike<number>): Modelled {
  const [{ trials, x, groups }, inflation] = [model.design, model.inflation ?? 1]
  // X has a constant, so taking the first trial from all changes no residual. It makes a constant neuron's exactly zero.
  const [y, origin] = [sharedZeros(trials.length, responses.columns), row(responses, trials[0])]
  trials.forEach((trial, i) => {
    const [source, target] = [row(responses, trial), row(y, i)]
    for (let j = 0; j < origin.length; j++) target[j] = source[j] - origin[j]
  })
  const basis = orthonormalise(whitened(model, x))
  const coordinates = removeFit(basis, whitened(model, y, y))
  const [rank, length] = [basis.kept.length, basis.lengths[basis.kept.length - 1]]
  const sample = {
    responses: y,
    trials: range(y.rows),
    mean: new Float64Array(y.columns),
    squares: columnSquares(y),
    whole: false,
  }
  const fit = {
    samples: [sample],
    slope: row(coordinates, rank - 1).map((value) => value / length),
    rounding: columnSquares(coordinates).map((squares) => NOISELESS * Math.sqrt(squares / y.rows)),
    // Where the stimulus is a combination of the other columns, nothing can be estimated.
    dof: basis.kept[rank - 1] === x.columns - 1 ? y.rows - rank : NaN,
    slopeNoise: inflation / length ** 2,
  }
  const hiddenVariance = model.drift ? slowUncertainty(model.design.times, model.drift) : 0
  return { ...restrict(fit, among), geometry: { basis, groups, hiddenVariance, inflation } }
}

/** Fits the model to the listed neurons, or to all. `samples` are a plain pair's, if they have been measured already. */
export function fitModel(
  responses: Matrix,
  model: Model,
  among?: ArrayLike<number>,
  samples?: PairMoments['samples'],
): Modelled {
  const pair = plainPair(model)
  if (!pair) return fitGeneral(responses, model, among)
  return fitPair(samples ? poolSamples(samples, pair.gap, among) : momentsAt(responses, pair, among), model.design)
}
