// Finds and fits the covariance of the noise over trials. Its limits are measured in validation/fisher.
import { type Control, UNWATCHED } from '../errors.ts'
import { cholesky, solveLower } from '../numeric/cholesky.ts'
import { columnSquares, orthonormalise, projectRows, removeFit } from '../numeric/least-squares.ts'
import { fromRows, type Matrix, row, takeBlock, takeColumns, takeRows, transpose, zeros } from '../numeric/matrix.ts'
import { minimise } from '../numeric/minimise.ts'
import { columnGram } from '../numeric/products.ts'
import { evenSample, runSample, stretchSample } from '../numeric/sampling.ts'
import { dot, linspace, quantile, range, sum } from '../numeric/vector.ts'
import { type Drift, filterFor, whitenRows } from './whitening.ts'

/** What the stimulus does not explain, in the order of time. */
export interface Noise {
  /** Trials × neurons, each neuron having a mean square of one. */
  residuals: Matrix
  /** X, whose fit has been taken out. */
  design: Matrix
  times: Float64Array
}

/** Two numbers are fitted, so a sample of a large recording is enough: about this many responses, */
const MOST_RESPONSES = 160_000
/** from this many neurons. */
const SAMPLED_NEURONS = { least: 32, most: 128 }
/** Fewer degrees of freedom than this cannot show drift. */
const FEWEST_DOF = 12
/** Standard errors by which the dependence must exceed chance, at the best of several timescales. */
const EVIDENCE = 3.3
const MOST_SHARE = 0.999

/** The noise of `trials`, which are in the order of time and have a row each in `design`. `null` if there is too little. */
export function noiseOf(
  responses: Matrix,
  trials: readonly number[],
  design: Matrix,
  allTimes: ArrayLike<number>,
): Noise | null {
  const wanted = Math.max(SAMPLED_NEURONS.least, Math.min(SAMPLED_NEURONS.most, MOST_RESPONSES / trials.length))
  const neurons = runSample(responses.columns, Math.floor(wanted))
  const places = stretchSample(trials.length, MOST_RESPONSES / neurons.length)
  const rows = places.map((place) => trials[place])
  const [values, sampled] = [takeBlock(responses, rows, neurons), takeRows(design, places)]
  const [basis, total] = [orthonormalise(sampled), columnSquares(values)]
  removeFit(basis, values)
  const squares = columnSquares(values)
  const varying = range(neurons.length).filter((j) => squares[j] > 1e-20 * total[j])
  const times = Float64Array.from(rows, (trial) => allTimes[trial])
  if (varying.length === 0 || rows.length - basis.kept.length < FEWEST_DOF || times[0] === times[times.length - 1])
    return null
  return { residuals: standardise(takeColumns(values, varying)), design: takeColumns(sampled, basis.kept), times }
}

function standardise(values: Matrix): Matrix {
  const scales = columnSquares(values).map((squares) => Math.sqrt(values.rows / squares))
  for (let at = 0; at < values.data.length; at++) values.data[at] *= scales[at % values.columns]
  return values
}

/** Logarithms of timescales about fourfold apart, from half the usual step between trials to `reach` of the whole. */
function logTimescales(times: Float64Array, reach: number): number[] {
  const steps = times.subarray(1).map((time, i) => time - times[i])
  const least = Math.log(
    quantile(
      steps.filter((step) => step > 0),
      0.5,
    ) / 2,
  )
  const most = Math.max(least + 1, Math.log(reach * (times[times.length - 1] - times[0])))
  return linspace(least, most, 1 + Math.ceil((most - least) / Math.log(4)))
}

/** For each row i, Σⱼ exp(−(tᵢ − tⱼ)/τ) yᵢ·yⱼ over the earlier rows j. */
function laggedProducts(y: Matrix, decay: Float64Array): Float64Array {
  const past = new Float64Array(y.columns)
  return decay.map((kept, i) => {
    const values = row(y, i)
    const product = kept * dot(values, past)
    for (let j = 0; j < past.length; j++) past[j] = kept * past[j] + values[j]
    return product
  })
}

/**
 * Whether the noise is serially dependent beyond chance. Each trial's product with a fading sum of the earlier ones has a
 * known mean if trials are independent, which comes from the fit that was taken out. The standard error is from the
 * products themselves, so the test needs neither Gaussian responses nor independent neurons.
 */
export function isSeriallyDependent({ residuals, design, times }: Noise): boolean {
  const fitted = transpose(orthonormalise(design).vectors)
  const inflation = (residuals.columns * residuals.rows) / (residuals.rows - design.columns)
  return logTimescales(times, 1 / 8).some((log) => {
    const { decay } = filterFor(times, { share: 0, timescale: Math.exp(log) })
    const expected = laggedProducts(fitted, decay)
    const excess = laggedProducts(residuals, decay).map((product, i) => product + inflation * expected[i])
    return sum(excess) > EVIDENCE * Math.sqrt(dot(excess, excess))
  })
}

/** Minus twice the restricted log-likelihood of the mean neuron: (n−p)·mean ln RSS + ln|K| + ln|XᵀK⁻¹X|. */
function devianceOf({ residuals, design, times }: Noise, control: Control): (drift: Drift) => number {
  const whitened = zeros(residuals.rows, residuals.columns)
  return (drift) => {
    control.checkpoint()
    const filter = filterFor(times, drift)
    const basis = orthonormalise(whitenRows(design, filter))
    whitenRows(residuals, filter, whitened)
    const explained = columnSquares(projectRows(basis.vectors, whitened))
    const logs = columnSquares(whitened).map((squares, j) => Math.log(squares - explained[j]))
    const volume = 2 * sum(basis.lengths.map(Math.log))
    return ((residuals.rows - design.columns) * sum(logs)) / logs.length + filter.logDeterminant + volume
  }
}

const logit = (share: number) => Math.log(share / (1 - share))

function bestShare(deviance: (drift: Drift) => number, timescale: number, tolerance: number) {
  const shareAt = (x: number) => 1 / (1 + Math.exp(-x))
  const { x, y } = minimise(
    (each) => deviance({ share: shareAt(each), timescale }),
    -logit(MOST_SHARE),
    logit(MOST_SHARE),
    tolerance,
  )
  return { share: shareAt(x), deviance: y }
}

/** Some neurons' noise, mixed so that its fast part is uncorrelated and of one size in every direction. */
function decorrelated(noise: Noise): Noise | null {
  const { rows, columns } = noise.residuals
  const some = takeColumns(noise.residuals, evenSample(columns, Math.max(1, Math.min(64, Math.floor(rows / 6)))))
  const steps = {
    ...some,
    rows: rows - 1,
    data: some.data.subarray(some.columns).map((value, at) => value - some.data[at]),
  }
  const factor = cholesky(columnGram(steps))
  const distinct = range(some.columns).filter((j) => !factor.dependent.includes(j))
  if (distinct.length < 2) return null
  const mixed = fromRows(range(rows).map((i) => solveLower(factor, row(some, i))))
  return { ...noise, residuals: takeColumns(mixed, distinct) }
}

/** The variance of the last column's coefficient, over that of the fast noise. */
function slopeNoiseUnder({ design, times }: Noise, drift: Drift): number {
  const { lengths } = orthonormalise(whitenRows(design, filterFor(times, drift)))
  return 1 / lengths[lengths.length - 1] ** 2 / (1 - drift.share)
}

/** The decorrelated noise's share is taken when it makes the slopes this much noisier, which chance seldom does. */
const HIDDEN_NOISE = 1.15

/**
 * Fits a and τ by restricted likelihood, pooled over neurons. Fast noise that the neurons share hides their drift from
 * that fit, yet the estimators discount such noise and so meet the drift in full. So a is fitted again with the fast
 * correlations taken out, and that is used where it matters. `null` if independent trials fit as well.
 */
export function fitDrift(noise: Noise, control = UNWATCHED): Drift | null {
  const deviance = devianceOf(noise, control)
  const grid = logTimescales(noise.times, 1)
  const coarse = grid.map((log) => bestShare(deviance, Math.exp(log), 0.4).deviance)
  const best = coarse.indexOf(Math.min(...coarse))
  const [from, to] = [grid[Math.max(0, best - 1)], grid[Math.min(grid.length - 1, best + 1)]]
  const timescale = Math.exp(minimise((log) => bestShare(deviance, Math.exp(log), 0.05).deviance, from, to, 0.05).x)
  const pooled = bestShare(deviance, timescale, 0.01)
  if (pooled.deviance >= deviance({ share: 0, timescale })) return null
  const mixed = decorrelated(noise)
  const hidden = mixed ? bestShare(devianceOf(mixed, control), timescale, 0.02).share : 0
  const [own, unmixed] = [pooled.share, hidden].map((share) => ({ share, timescale }))
  return hidden > own.share && slopeNoiseUnder(noise, unmixed) > HIDDEN_NOISE * slopeNoiseUnder(noise, own)
    ? unmixed
    : own
}
