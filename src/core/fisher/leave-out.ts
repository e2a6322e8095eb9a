// I_shuffle and I_diag without each group of trials. Every replicate is downdated from the one fit, so all of them
// together take about as long as it did.
import { UNWATCHED } from '../errors.ts'
import { cholesky, solve } from '../numeric/cholesky.ts'
import { addScaled } from '../numeric/least-squares.ts'
import { fromRows, type Matrix, row, transpose, zeros } from '../numeric/matrix.ts'
import { multiplyTransposed, quadraticForm } from '../numeric/products.ts'
import { range } from '../numeric/vector.ts'
import type { Readout } from './crossed.ts'
import { GROUPS, groupShares, type Jackknifed, jackknifed } from './jackknife.ts'
import type { Modelled } from './linear-model.ts'
import { rowCount, standardResiduals } from './moments.ts'

/** Residuals are standardised about this many at a time. */
const CHUNK = 2 ** 18
/** A neuron left with less than this share of its variance varied only in the group that was left out. */
const SPENT = 1e-9
/** A group that holds all the trials of some covariate's value leaves that column empty. This much keeps it invertible. */
const RIDGE = 1e-10
/** A group whose loss multiplies γ by more than this holds nearly all that is known of the slope. */
const MOST_INFLATION = 20

/** What one group holds. With Q the orthonormal design and Z the residuals, each on the group's rows: */
interface Held {
  rows: number
  /** QᵀQ. */
  gram: Matrix
  /** QᵀZ. */
  projections: Matrix
  /** ΣZ², for each neuron. */
  squares: Float64Array
}

/** Calls `visit` with runs of standard residuals, and the place of the first row of each. */
function inChunks(moments: Modelled, visit: (residuals: Matrix, first: number) => void): void {
  const [rows, step] = [rowCount(moments), Math.max(16, Math.floor(CHUNK / moments.neurons))]
  for (let first = 0; first < rows; first += step)
    visit(standardResiduals(moments, first, Math.min(rows, first + step)), first)
}

function gather(moments: Modelled, q: Matrix, checkpoint: () => void): Held[] {
  const { neurons, geometry } = moments
  const held = range(GROUPS).map((): Held => ({
    rows: 0,
    gram: zeros(q.columns, q.columns),
    projections: zeros(q.columns, neurons),
    squares: new Float64Array(neurons),
  }))
  inChunks(moments, (residuals, first) => {
    checkpoint()
    for (let i = 0; i < residuals.rows; i++) {
      const [values, weights, group] = [row(residuals, i), row(q, first + i), held[geometry.groups[first + i]]]
      group.rows++
      for (let j = 0; j < neurons; j++) group.squares[j] += values[j] * values[j]
      for (let k = 0; k < weights.length; k++) {
        addScaled(row(group.projections, k), weights[k], values)
        addScaled(row(group.gram, k), weights[k], weights)
      }
    }
  })
  return held
}

/** The fit without one group. With M = (I − QᵀQ)⁻¹ and A = QᵀZ, the coefficients fall by MA and each RSS by ΣZ² + AᵀMA. */
function downdate(
  { signal, dof: allDof, slopeNoise: allNoise, geometry }: Modelled,
  { rows, gram, projections, squares }: Held,
) {
  const size = gram.rows
  const factor = cholesky({
    ...gram,
    data: gram.data.map((value, at) => (at % (size + 1) === 0 ? 1 + RIDGE : 0) - value),
  })
  const inverse = fromRows(
    range(size).map((k) =>
      solve(
        factor,
        range(size).map((j) => Number(j === k)),
      ),
    ),
  )
  const inflation = inverse.data[size * size - 1]
  const [dof, slopeNoise] = [allDof - rows, allNoise * inflation]
  const left = squares.map((each) => allDof - each)
  const shift = new Float64Array(signal.length)
  for (let k = 0; k < size; k++) {
    shift.fill(0)
    for (let j = 0; j < size; j++) addScaled(shift, inverse.data[k * size + j], row(projections, j))
    for (let i = 0, at = k * left.length; i < left.length; i++) left[i] -= shift[i] * projections.data[at + i]
  }
  const weights = new Float64Array(signal.length)
  let [neurons, total] = [0, 0]
  for (let i = 0; i < signal.length; i++) {
    if (left[i] <= SPENT * allDof) continue
    const slope = signal[i] - Math.sqrt(allNoise / geometry.inflation) * shift[i]
    weights[i] = (slope * dof) / left[i]
    total += slope * weights[i]
    neurons++
  }
  const shuffle = ((dof - 2) / dof) * total - neurons * slopeNoise
  return {
    isDefined: dof > 2 && inflation > 0 && inflation < MOST_INFLATION,
    inverse,
    dof,
    slopeNoise,
    weights,
    total,
    shuffle,
  }
}

/**
 * The diagonal readout's slope and variance, jackknifed. The replicates keep the whole sample's sum of `squares` of
 * correlations, which is costly and adds little to the error. `null` if some group leaves too few trials.
 */
export function jackknifeDiagonal(
  moments: Modelled,
  whole: Readout,
  squares: number,
  control = UNWATCHED,
): { slope: Jackknifed; variance: Jackknifed } | null {
  const { basis, groups } = moments.geometry
  const q = transpose(basis.vectors)
  const fits = gather(moments, q, () => control.checkpoint()).map((held) => downdate(moments, held))
  if (!fits.every(({ isDefined }) => isDefined)) return null

  // Each replicate's readout, on the rows that it keeps and on those that it does not.
  const weights = fromRows(fits.map((fit) => fit.weights))
  const [kept, lost] = [new Float64Array(GROUPS), zeros(GROUPS, q.columns)]
  inChunks(moments, (residuals, first) => {
    control.checkpoint()
    const outputs = multiplyTransposed(residuals, weights)
    for (let i = 0; i < outputs.rows; i++) {
      const [values, own] = [row(outputs, i), groups[first + i]]
      for (let g = 0; g < GROUPS; g++) if (g !== own) kept[g] += values[g] * values[g]
      addScaled(row(lost, own), values[own], row(q, first + i))
    }
  })
  const variances = fits.map(({ inverse, dof, slopeNoise, total, shuffle }, g) => {
    const alongSignal = (kept[g] - quadraticForm(inverse, row(lost, g))) / dof
    return shuffle + alongSignal - total - slopeNoise * squares
  })
  const shares = groupShares(groups)
  const summarise = (value: number, replicates: number[]) =>
    jackknifed(
      value,
      replicates.map((each, g) => (shares[g] > 0 ? (1 - shares[g]) * (value - each) : 0)),
      shares,
    )
  return {
    slope: summarise(
      whole.slope,
      fits.map(({ shuffle }) => shuffle),
    ),
    variance: summarise(whole.variance, variances),
  }
}

/** One trial's part in a direct estimate, with W = ZᵀZ. */
export interface TrialParts {
  /** zᵢᵀW⁻¹t, for each row. */
  outputs: ArrayLike<number>
  /** zᵢᵀW⁻¹zᵢ. Without them each row is given the mean, which serves for the correlation between two estimates. */
  leverages?: ArrayLike<number>
}

/**
 * How far the corrected estimate of `neurons` neurons falls when each trial alone is left out, summed over each group.
 * `quadratic` is tᵀW⁻¹t. One row's loss moves the slope and takes a rank from W, so Sherman and Morrison's formula gives it.
 */
export function directFalls(
  moments: Modelled,
  neurons: number,
  quadratic: number,
  { outputs, leverages }: TrialParts,
): number[] {
  const { dof, slopeNoise, geometry } = moments
  const { rows: rank, columns: rows, data } = geometry.basis.vectors
  const whole = (dof - neurons - 1) * quadratic - neurons * slopeNoise
  const falls = range(GROUPS).map(() => 0)
  for (let i = 0; i < rows; i++) {
    let free = 1
    for (let k = 0; k < rank; k++) free -= data[k * rows + i] ** 2
    if (free < SPENT) continue
    const step = (Math.sqrt(slopeNoise / geometry.inflation) * data[(rank - 1) * rows + i]) / free
    const leverage = leverages?.[i] ?? (free * neurons) / dof
    const moved = quadratic - 2 * step * outputs[i] + step ** 2 * leverage
    // A neuron that varies on this trial alone is lost with it.
    const isSole = free - leverage < 1e-7 * free
    const left = neurons - Number(isSole)
    const remaining = moved + (isSole ? 0 : (outputs[i] - step * leverage) ** 2 / (free - leverage))
    const replicate = (dof - left - 2) * remaining - left * (slopeNoise + geometry.inflation * step ** 2 * free)
    falls[geometry.groups[i]] += (1 - 1 / rows) * (whole - replicate)
  }
  return falls
}
