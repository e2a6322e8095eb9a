import { UNWATCHED } from '../errors.ts'
import { type Matrix, mirrorLower, row, zeros } from '../numeric/matrix.ts'
import { projectResiduals, type Sample, sampleOf } from '../numeric/sample.ts'
import { scatter } from '../numeric/scatter.ts'
import { range, sum } from '../numeric/vector.ts'
import { type PairDesign, pairDesign } from './design.ts'

/** One stimulus's trials. Pairs that share a stimulus can share its `scatter` over all neurons, a lower triangle. */
export interface StimulusSample extends Sample {
  scatter?: Matrix
}

/** The rows of the responses at two stimuli, and the gap Δ between them. */
export interface PairTrials {
  trials: readonly [readonly number[], readonly number[]]
  gap: number
}

/** The linear model, fitted to every neuron. */
export interface Fit extends Omit<PairDesign, 'neurons'> {
  /** Their trials, less their means, are the residuals. A pair has one for each stimulus, and copies no responses. */
  samples: StimulusSample[]
  /** d: each neuron's slope along the stimulus. */
  slope: Float64Array
  /** For each neuron, the standard deviation below which its residuals are rounding error. */
  rounding: Float64Array
}

/** What every direct estimate starts from. These arrays have one entry for each `used` neuron. */
export interface Moments extends Fit, PairDesign {
  /** The neurons that vary from trial to trial, ascending. */
  used: number[]
  /** s: the standard deviation of the residuals. */
  deviation: Float64Array
  /** t = d/s. */
  signal: Float64Array
}

/** The simplest design: two stimuli with independent trials, whose least-squares fit is their two means. */
export interface PairMoments extends Moments {
  samples: [StimulusSample, StimulusSample]
  gap: number
}

/** Variation below this share of a neuron's mean is rounding error. */
const CONSTANT_TOLERANCE = 1e-13

/** The moments of the listed neurons, or of all. Those with no variance are left out. */
export function restrict<F extends Fit>(fit: F, among?: ArrayLike<number>): F & Moments {
  const { samples, slope, rounding, dof } = fit
  const spread = (i: number) => Math.sqrt(samples.reduce((total, { squares }) => total + squares[i], 0) / dof)
  const listed = among ? Array.from(among).sort((i, j) => i - j) : range(slope.length)
  const used = listed.filter((i) => spread(i) > rounding[i])
  const deviation = new Float64Array(used.map(spread))
  return { ...fit, neurons: used.length, used, deviation, signal: deviation.map((s, k) => slope[used[k]] / s) }
}

/** Pools two samples, recorded at stimuli `gap` apart. */
export function poolSamples(samples: PairMoments['samples'], gap: number, among?: ArrayLike<number>): PairMoments {
  const [a, b] = samples
  const slope = b.mean.map((mean, i) => (mean - a.mean[i]) / gap)
  const rounding = b.mean.map((mean, i) => CONSTANT_TOLERANCE * Math.max(Math.abs(mean), Math.abs(a.mean[i])))
  return restrict({ ...pairDesign([a.trials.length, b.trials.length], gap, 0), samples, gap, slope, rounding }, among)
}

/** The moments of two trials × neurons matrices, recorded at stimuli `gap` apart. */
export function pairMoments(a: Matrix, b: Matrix, gap: number): PairMoments {
  return poolSamples([sampleOf(a), sampleOf(b)], gap)
}

/** The moments of a pair of stimuli within a recording's responses. */
export function momentsAt(responses: Matrix, { trials, gap }: PairTrials, among?: ArrayLike<number>): PairMoments {
  return poolSamples([sampleOf(responses, trials[0]), sampleOf(responses, trials[1])], gap, among)
}

export function rowCount({ samples }: Pick<Fit, 'samples'>): number {
  return sum(samples.map(({ trials }) => trials.length))
}

/** Z: the residuals over s, with a row for each trial of each sample in turn. `from` and `to` choose some of those rows. */
export function standardResiduals(moments: Moments, from = 0, to = rowCount(moments)): Matrix {
  const { samples, used, deviation } = moments
  const residuals = zeros(to - from, used.length)
  const scale = deviation.map((s) => 1 / s)
  let [at, first] = [0, 0]
  for (const { responses, trials, mean } of samples) {
    for (const trial of trials.slice(Math.max(0, from - first), Math.max(0, to - first))) {
      const values = row(responses, trial)
      for (let k = 0; k < used.length; k++) residuals.data[at++] = (values[used[k]] - mean[used[k]]) * scale[k]
    }
    first += trials.length
  }
  return residuals
}

/** Zw, for the trials of each sample, without forming Z. */
export function residualReadout({ samples, used, deviation }: Moments, weights: Float64Array): number[][] {
  const scaled = weights.map((weight, k) => weight / deviation[k])
  return samples.map((sample) => projectResiduals(sample, used, scaled))
}

/** R = ZᵀZ/ν: the noise correlations, N × N. */
export function noiseCorrelation(moments: Moments, control = UNWATCHED): Matrix {
  const { samples, used, neurons, deviation, dof } = moments
  const known = samples.flatMap((sample) => sample.scatter ?? [])
  const correlation = known.length === 2 ? addScatters(known, used) : scatter(samples, used, used, { control })
  const scale = deviation.map((s) => 1 / (s * Math.sqrt(dof)))
  for (let i = 0; i < neurons; i++) {
    for (let j = 0; j <= i; j++) correlation.data[i * neurons + j] *= scale[i] * scale[j]
  }
  mirrorLower(correlation)
  return correlation
}

function addScatters([a, b]: Matrix[], used: number[]): Matrix {
  const total = zeros(used.length, used.length)
  for (let i = 0; i < used.length; i++) {
    const [first, second, sums] = [row(a, used[i]), row(b, used[i]), row(total, i)]
    for (let j = 0; j <= i; j++) sums[j] = first[used[j]] + second[used[j]]
  }
  return total
}
