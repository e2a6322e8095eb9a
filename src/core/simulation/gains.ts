import { fromRows, type Matrix, row, zeros } from '../numeric/matrix.ts'
import type { Random } from '../numeric/random.ts'
import { dot, range } from '../numeric/vector.ts'

/**
 * What scales each neuron's rate from trial to trial, whatever the stimulus: gᵢ = exp(σuᵢ − σ²/2)·(1 + cᵢv). The uᵢ are
 * standard normal, and slow; v is running speed, with unit variance. The mean gain is one.
 */
export interface Modulation {
  /** The SD of the drifting factor, √(exp σ² − 1). */
  drift: number
  /** c, for each neuron. Empty if running has no effect. */
  coupling: number[]
}

/** Speed is uniform from rest to this, in cm/s. */
const TOP_SPEED = 20

/** Trials × neurons of gains, and each trial's speed. With no timescale, trials are independent. */
export function drawGains(
  { drift, coupling }: Modulation,
  trials: number,
  neurons: number,
  random: Random,
  timescale = 0,
): { gains: Matrix; speeds: number[] } {
  const gains = zeros(trials, neurons)
  const [sigma, kept] = [Math.sqrt(Math.log1p(drift ** 2)), Math.exp(-1 / timescale)]
  const slow = Float64Array.from(range(neurons), () => random.normal())
  const speeds = range(trials).map((trial) => {
    const speed = Number((TOP_SPEED * random.uniform()).toFixed(2))
    const v = Math.sqrt(12) * (speed / TOP_SPEED - 0.5)
    const values = row(gains, trial)
    for (let i = 0; i < neurons; i++) {
      slow[i] = kept * slow[i] + Math.sqrt(1 - kept ** 2) * random.normal()
      values[i] = Math.exp(sigma * slow[i] - sigma ** 2 / 2) * (1 + (coupling.at(i) ?? 0) * v)
    }
    return speed
  })
  return { gains, speeds }
}

/**
 * The covariance once the gains have acted on rates of mean f and covariance LLᵀ. With speed held fixed by regression,
 * what remains of its effect is c·(f − `about`), where `about` is the mean response over the trials of that regression.
 */
export function modulatedNoise(
  { mean, own, loadings }: { mean: Float64Array; own: Float64Array; loadings: Matrix },
  { drift, coupling }: Modulation,
  about?: Float64Array,
): { own: Float64Array; loadings: Matrix } {
  const power = (i: number) => mean[i] ** 2 + dot(row(loadings, i), row(loadings, i))
  const widened = coupling.map((c, i) => [
    ...row(loadings, i),
    ...row(loadings, i).map((loading) => c * loading),
    c * (mean[i] - (about?.[i] ?? 0)),
  ])
  return {
    own: own.map((variance, i) => variance + drift ** 2 * power(i) * (1 + (coupling.at(i) ?? 0) ** 2)),
    loadings: coupling.length > 0 ? fromRows(widened) : loadings,
  }
}
