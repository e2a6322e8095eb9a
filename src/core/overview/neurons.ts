import { findCopies } from '../fisher/copies.ts'
import { fTail } from '../numeric/distributions.ts'
import { type Matrix, row } from '../numeric/matrix.ts'
import type { Sample } from '../numeric/sample.ts'
import { argmax, mean, range, sum } from '../numeric/vector.ts'
import type { Residuals } from './noise.ts'

export type Problem = 'silent' | 'constant' | 'rare' | 'duplicate' | 'drifting' | 'erratic'

export interface NeuronProfile {
  mean: number
  /** The variance within stimuli over the mean. `null` unless the responses are counts. */
  fano: number | null
  /** The place of the stimulus with the largest mean response. */
  preferred: number
  /** ω²: the share of the variance that the stimulus explains, less what chance would. */
  explained: number | null
  /** From an analysis of variance, which takes the trials to be independent. */
  p: number | null
  /** The correlation of the residuals with time. */
  trend: number | null
  problems: Problem[]
  /** The neuron that a duplicate repeats. */
  copyOf: number | null
}

export const PROBLEM_LIMITS = {
  /** A rare neuron responds on less than this share of the trials. */
  activeShare: 0.02,
  /** A drifting neuron's residuals have at least this correlation with time, and four standard errors of it. */
  trend: 0.3,
  /** An erratic neuron's Fano factor is above this. */
  fano: 10,
}

/** In a bin of a continuous stimulus with this few trials, half of a departure from the mean is put down to chance. */
const THIN_BIN = 10
/** A spline that leaves less than this share of the variance within bins has left only rounding error. */
const EXACT_FIT = 1e-12

/** For each neuron, Σ residual × time; and Σ (centred time)². */
function scanTrials(samples: Sample[], times: ArrayLike<number>) {
  const products = new Float64Array(samples[0].mean.length)
  let timeSquares = 0
  for (const { responses, trials, mean: centre } of samples) {
    const middle = mean(trials.map((trial) => times[trial]))
    for (const trial of trials) {
      const [values, time] = [row(responses, trial), times[trial] - middle]
      timeSquares += time ** 2
      for (let i = 0; i < values.length; i++) products[i] += (values[i] - centre[i]) * time
    }
  }
  return { products, timeSquares }
}

/** For each neuron, the trials on which it is not zero. */
function activeTrials({ columns, data }: Matrix): Float64Array {
  const active = new Float64Array(columns)
  for (let at = 0; at < data.length;) for (let i = 0; i < columns; i++) active[i] += Number(data[at++] !== 0)
  return active
}

/** Describes each neuron from its samples at all the stimuli, or from those in bins and its `smooth` residuals. */
export function profileNeurons(
  samples: Sample[],
  isCounts: boolean,
  times: ArrayLike<number>,
  smooth: Residuals | null,
): NeuronProfile[] {
  const noise = smooth ?? { samples, parameters: samples.length }
  const total = sum(samples.map(({ trials }) => trials.length))
  const [dofBetween, dofWithin] = [noise.parameters - 1, total - noise.parameters]
  const neurons = range(samples[0].mean.length)
  const squaresOf = (each: Sample[], i: number) => sum(each.map(({ squares }) => squares[i]))
  const within = neurons.map((i) => {
    const left = squaresOf(noise.samples, i)
    return dofWithin > 0 && left > EXACT_FIT * squaresOf(samples, i) ? left : 0
  })
  const weights = samples.map(({ trials: { length } }) => (smooth ? length / (length + THIN_BIN) : 1))
  const copies = findCopies(
    noise.samples,
    neurons.filter((i) => within[i] > 0),
  )
  const active = activeTrials(samples[0].responses)
  const { products, timeSquares } = scanTrials(noise.samples, times)
  return neurons.map((i) => {
    const average = sum(samples.map((sample) => sample.mean[i] * sample.trials.length)) / total
    const ofMeans = sum(samples.map((sample) => (sample.mean[i] - average) ** 2 * sample.trials.length))
    const between = Math.max(0, ofMeans + (squaresOf(samples, i) - within[i]))
    const variance = within[i] / dofWithin
    const varies = within[i] > 0
    const tested = varies && dofBetween > 0
    const fano = isCounts && average > 0 && dofWithin > 0 ? variance / average : null
    const trend = varies ? products[i] / Math.sqrt(within[i] * timeSquares) || 0 : null
    const found: Record<Problem, boolean> = {
      silent: active[i] === 0,
      constant: active[i] > 0 && !varies && dofWithin > 0,
      rare: active[i] > 0 && active[i] < PROBLEM_LIMITS.activeShare * total,
      duplicate: copies.has(i) && dofWithin > 2,
      drifting: Math.abs(trend ?? 0) > Math.max(PROBLEM_LIMITS.trend, 4 / Math.sqrt(dofWithin)),
      erratic: (fano ?? 0) > PROBLEM_LIMITS.fano,
    }
    return {
      mean: average,
      fano,
      preferred: argmax(samples.map((sample, k) => weights[k] * (sample.mean[i] - average))),
      explained: tested ? (between - dofBetween * variance) / (between + within[i] + variance) : null,
      p: tested ? fTail(between / dofBetween / variance, dofBetween, dofWithin) : null,
      trend,
      problems: (Object.keys(found) as Problem[]).filter((problem) => found[problem]),
      copyOf: found.duplicate ? (copies.get(i) ?? null) : null,
    }
  })
}
