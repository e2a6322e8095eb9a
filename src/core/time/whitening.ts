import { type Matrix, zeros } from '../numeric/matrix.ts'

/** The covariance of the noise over trials: Kᵢⱼ = (1 − a)δᵢⱼ + a·exp(−|tᵢ − tⱼ|/τ). */
export interface Drift {
  /** a: the share of the variance that is slow. */
  share: number
  /** τ, in the unit of the trials' times. */
  timescale: number
}

/** The Kalman filter for white noise plus a first-order process. It depends on the times alone. */
export interface Filter {
  /** How much of the slow state lasts from the row before. */
  decay: Float64Array
  gain: Float64Array
  /** One over the standard deviation of each row's innovation. */
  scale: Float64Array
  /** ln det K. */
  logDeterminant: number
}

/** For ascending times, which may be uneven, have gaps or repeat. */
export function filterFor(times: ArrayLike<number>, { share, timescale }: Drift): Filter {
  const [decay, gain, scale] = [0, 1, 2].map(() => new Float64Array(times.length))
  let [uncertainty, logDeterminant] = [0, 0]
  for (let i = 0; i < times.length; i++) {
    decay[i] = i === 0 ? 0 : Math.exp((times[i - 1] - times[i]) / timescale)
    const predicted = share + decay[i] ** 2 * (uncertainty - share)
    const innovation = predicted + 1 - share
    gain[i] = predicted / innovation
    scale[i] = 1 / Math.sqrt(innovation)
    uncertainty = predicted * (1 - gain[i])
    logDeterminant += Math.log(innovation)
  }
  return { decay, gain, scale, logDeterminant }
}

/** L⁻¹Y, with K = LLᵀ, in time proportional to the rows. `into` may be the matrix itself. */
export function whitenRows(
  { rows, columns, data }: Matrix,
  { decay, gain, scale }: Filter,
  into: Matrix = zeros(rows, columns),
): Matrix {
  const state = new Float64Array(columns)
  const whitened = into.data
  for (let i = 0, at = 0; i < rows; i++) {
    const [kept, learned, weight] = [decay[i], gain[i], scale[i]]
    for (let j = 0; j < columns; j++, at++) {
      const predicted = kept * state[j]
      const innovation = data[at] - predicted
      state[j] = predicted + learned * innovation
      whitened[at] = weight * innovation
    }
  }
  return into
}

/**
 * The relative variance that slow noise adds to one neuron's estimated variance, 2a²·mean exp(−2|tᵢ − tⱼ|/τ). A recording
 * that lasts a few timescales holds only a few draws of it.
 */
export function slowUncertainty(times: ArrayLike<number>, { share, timescale }: Drift): number {
  let [past, total] = [0, 0]
  for (let i = 1; i < times.length; i++)
    total += past = (past + 1) * Math.exp((2 * (times[i - 1] - times[i])) / timescale)
  return (4 * share ** 2 * total) / times.length ** 2
}
