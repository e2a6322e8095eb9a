import { type Control, UNWATCHED } from '../errors.ts'
import { cholesky, inverse } from '../numeric/cholesky.ts'
import { tQuantile } from '../numeric/distributions.ts'
import { type Matrix, mirrorLower, takeRows } from '../numeric/matrix.ts'
import { multiplyVector, quadraticForm } from '../numeric/products.ts'
import type { Random } from '../numeric/random.ts'
import type { Sample } from '../numeric/sample.ts'
import { scatter } from '../numeric/scatter.ts'
import { dot, mean } from '../numeric/vector.ts'
import { correctBias, isEstimable } from './design.ts'
import { invert } from './direct.ts'
import { jackknifeCovariance } from './jackknife.ts'
import type { Interval } from './measured.ts'
import { type Moments, noiseCorrelation, pairMoments, type PairMoments, restrict } from './moments.ts'
import { drawSubsets, type Subsets } from './subsets.ts'

/** What the optimal decoder of one data set reads in another. Its information is `slope`²/`variance`. */
export interface Readout {
  /** wᵀf′, which is negative if the decoder orders the two stimuli the wrong way round. */
  slope: number
  /** wᵀΣw, less what the noise in w adds to it. It can come out negative. */
  variance: number
}

/** The slope and covariance of `test`, for the neurons of `train` and in units of their deviations there. */
function inTrainingUnits({ used, deviation }: Moments, { samples, slope: slopes, dof }: Moments, control: Control) {
  const slope = deviation.map((s, k) => slopes[used[k]] / s)
  const covariance = scatter(samples, used, used, { control })
  for (let i = 0; i < used.length; i++) {
    for (let j = 0; j <= i; j++) covariance.data[i * used.length + j] /= dof * deviation[i] * deviation[j]
  }
  mirrorLower(covariance)
  return { slope, covariance }
}

/** The parts of Eqs. 28 and 29 of Kanitscheider et al. 2015, where the paper's 2T − N − 2 is ν − N. */
function readout(all: Moments, test: Moments, control: Control): (Readout & { own: number }) | null {
  const train = all.neurons > all.dof ? restrict(all, invert(all, undefined, control).distinct) : all
  const { dof, slopeNoise, signal } = train
  if (train.neurons === 0 || train.neurons > dof || !(test.dof >= 1)) return null
  const factor = cholesky(noiseCorrelation(train, control), control)
  const design = { neurons: train.neurons - factor.dependent.length, dof, slopeNoise }
  if (!isEstimable(design)) return null
  const spare = dof - design.neurons
  const unbias = (spare - 1) / dof
  const precision = inverse(factor, control)
  const weights = multiplyVector(precision, signal).map((weight) => unbias * weight)
  const own = correctBias(dot(weights, signal) / unbias, design)

  const { slope, covariance } = inTrainingUnits(train, test, control)
  const trace = unbias * dot(precision.data, covariance.data)
  const beta = (spare - 1) / (spare * (spare - 3))
  const inflation = 1 + (spare + 1) / (spare * (spare - 3))
  const lambda = slopeNoise * (inflation + design.neurons * beta) * trace
  const rho = beta * trace * own
  const variance = (quadraticForm(covariance, weights) - lambda - rho) / inflation
  return { slope: dot(weights, slope), variance, own }
}

/**
 * The readout of `test` by the optimal decoder of `train` (Kanitscheider et al. 2015, Eq. 28). The two must have the same
 * columns and share no trials. `null` when `train` has too few trials for its neurons.
 */
export function crossedReadout(train: Moments, test: Moments, control = UNWATCHED): Readout | null {
  const parts = readout(train, test, control)
  return parts && { slope: parts.slope, variance: parts.variance }
}

/** Subsets enough to hold each neuron once are pooled, within these limits. */
const POOLED = { least: 16, most: 64 }

/** The mean readout over random subsets of the listed neurons, each with its own decoder. */
export function pooledReadout(
  train: Moments,
  test: Moments,
  neurons: readonly number[],
  subsets: Subsets,
  control = UNWATCHED,
): Readout | null {
  const count = Math.max(POOLED.least, Math.min(POOLED.most, Math.floor(neurons.length / subsets.size)))
  const found = drawSubsets(neurons, subsets, count).map((subset) => {
    const some = restrict(train, subset)
    return some.neurons === 0 ? { slope: 0, variance: 0 } : crossedReadout(some, test, control)
  })
  if (!found.every((each) => each !== null)) return null
  return { slope: mean(found.map(({ slope }) => slope)), variance: mean(found.map(({ variance }) => variance)) }
}

/** A readout's information, or `null` if its variance is not positive. */
export function informationOf(found: Readout | null): number | null {
  return found && found.variance > 0 ? found.slope ** 2 / found.variance : null
}

/**
 * Fieller's 95% interval for a readout's information: the values of I at which slope − √I·√variance is within a jackknife t
 * interval of zero. There is no upper bound when the variance cannot be told from zero.
 */
export function readoutInterval({ slope, variance }: Readout, replicates: Readout[]): Interval {
  const [top, bottom] = [Math.abs(slope), Math.sqrt(variance)]
  const tops = replicates.map((each) => Math.sign(slope) * each.slope)
  const bottoms = replicates.map((each) => each.variance / (2 * bottom))
  const t2 = tQuantile(0.975, replicates.length - 1) ** 2
  const a = bottom ** 2 - t2 * jackknifeCovariance(bottoms)
  const b = top * bottom - t2 * jackknifeCovariance(tops, bottoms)
  const c = top ** 2 - t2 * jackknifeCovariance(tops)
  const reach = Math.sqrt(Math.max(0, b * b - a * c))
  return [c > 0 ? (c / (b + reach)) ** 2 : 0, a > 0 ? ((b + reach) / a) ** 2 : null]
}

/** A copy of a sample's responses in which each neuron's trials are permuted independently. */
export function shuffleTrials(
  { responses, trials }: Pick<Sample, 'responses' | 'trials'>,
  random: Random,
  control = UNWATCHED,
): Matrix {
  const shuffled = takeRows(responses, trials)
  const { rows, columns, data } = shuffled
  for (let i = 0; i < columns; i++) {
    control.checkpoint()
    const order = random.permutation(rows)
    for (let k = 0; k < rows; k++) data[k * columns + i] = responses.data[trials[order[k]] * columns + i]
  }
  return shuffled
}

/**
 * I_diag as Kanitscheider et al. (2015, Eq. 29) estimate it: the decoder of one shuffled copy of the trials, read on the
 * real ones. The two share their slopes, so the readout's slope is the shuffled copy's own corrected information.
 * `null` when the trials are too few for the neurons, or the corrected variance is not positive.
 */
export function diagByShuffling(moments: PairMoments, random: Random, control = UNWATCHED): number | null {
  if (!isEstimable(moments)) return null
  const [a, b] = moments.samples.map((sample) => shuffleTrials(sample, random, control))
  const parts = readout(restrict(pairMoments(a, b, moments.gap), moments.used), moments, control)
  return informationOf(parts && { slope: parts.own, variance: parts.variance })
}
