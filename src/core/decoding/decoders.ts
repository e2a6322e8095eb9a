import type { Control } from '../errors.ts'
import type { PairMoments } from '../fisher/moments.ts'
import type { Matrix } from '../numeric/matrix.ts'
import { ddrWeights } from './ddr.ts'
import { earlyStoppingWeights, pairTargets } from './early-stopping.ts'
import { type Groups, isSmall, summariseTraining, type Training } from './features.ts'
import { shrunkWeights } from './lda.ts'
import { BY_CORRELATION, ridgeWeights } from './ridge.ts'
import { FEWEST_TRIALS, heldOutCount } from './splits.ts'
import { variationalLogisticWeights } from './variational-logistic.ts'

export const DECODER_NAMES = ['early-stopping', 'ridge', 'variational-logistic', 'lda', 'diagonal', 'ddr'] as const
export type DecoderName = (typeof DECODER_NAMES)[number]

/** A linear readout, whose output wᵀr is larger for the second stimulus. */
export interface Readout {
  weights: Float64Array
  /** The trials that it was fitted to, without any that only told it when to stop. */
  fitted: Groups
  /** Whose rows those are. */
  source: Matrix
}

/** dᵢ/s²ᵢ: optimal if the neurons were independent. */
function diagonalWeights({ samples: [a, b], used, noise }: Training): Float64Array {
  const weights = new Float64Array(a.mean.length)
  used.forEach((i, k) => (weights[i] = (b.mean[i] - a.mean[i]) / noise[k] / noise[k]))
  return weights
}

const FITS: Record<DecoderName, (training: Training, control: Control, stopping: Groups) => Float64Array> = {
  'early-stopping': (training, control, stopping) => earlyStoppingWeights(training, stopping, control),
  ridge: (training, control) => ridgeWeights(training, [pairTargets(training.groups)], BY_CORRELATION, control)[0],
  'variational-logistic': variationalLogisticWeights,
  lda: (training, control) =>
    shrunkWeights(training, [{ from: training.samples[0].mean, to: training.samples[1].mean }], control)[0],
  diagonal: diagonalWeights,
  ddr: ddrWeights,
}

export type Obstacle = 'too-few-trials' | 'no-varying-neurons' | 'too-large'

/**
 * Why a decoder cannot be cross-validated on a pair, if it cannot. Variational logistic regression inverts a matrix
 * hundreds of times a fit, so it takes only small problems.
 */
export function obstacleTo(name: DecoderName, { samples, neurons }: PairMoments): Obstacle | null {
  const [first, second] = samples.map(({ trials }) => trials.length)
  if (Math.min(first, second) < FEWEST_TRIALS) return 'too-few-trials'
  if (neurons === 0) return 'no-varying-neurons'
  const training = first + second - heldOutCount(first) - heldOutCount(second)
  return name === 'variational-logistic' && !isSmall(training, neurons) ? 'too-large' : null
}

/** Roughly how many fits make a task of a tenth of a second. */
export function fitsPerTask(name: DecoderName, trials: number, neurons: number): number {
  const side = Math.min(trials, neurons, 300)
  const passes = { diagonal: 5, ddr: 15, 'early-stopping': 15, lda: 10 + side / 5, ridge: 10 + 2 * side }
  return name === 'variational-logistic' ? 1 : Math.ceil(1e8 / (1e5 + passes[name] * trials * neurons))
}

/** Learns a readout from the given trials of two stimuli, and from nothing else. */
export function fitReadout(name: DecoderName, responses: Matrix, groups: Groups, control: Control): Readout {
  const kept = (trials: readonly number[]) => (name === 'early-stopping' ? Math.ceil(trials.length / 2) : trials.length)
  const fitted = groups.map((trials) => trials.slice(0, kept(trials)))
  const stopping = groups.map((trials) => trials.slice(kept(trials)))
  const training = summariseTraining(responses, fitted)
  control.checkpoint()
  if (training.used.length === 0) return { weights: new Float64Array(responses.columns), fitted, source: responses }
  return { weights: FITS[name](training, control, stopping), fitted, source: responses }
}
