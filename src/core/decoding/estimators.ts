import type { Control } from '../errors.ts'
import { diagByShuffling } from '../fisher/crossed.ts'
import { invert } from '../fisher/direct.ts'
import { fitModel } from '../fisher/linear-model.ts'
import { type Moments, momentsAt } from '../fisher/moments.ts'
import { designAt } from '../fisher/sites.ts'
import { diagInformation, shuffleInformation } from '../fisher/uncorrelated.ts'
import type { Matrix } from '../numeric/matrix.ts'
import type { Random } from '../numeric/random.ts'
import { range } from '../numeric/vector.ts'
import type { Truth } from '../simulation/truth.ts'
import type { Split, Timeline } from '../time/resampling.ts'
import { scoreShuffled, scoreSplit, summarise } from './cross-validation.ts'
import { type DecoderName, obstacleTo } from './decoders.ts'
import { thirds } from './splits.ts'

/** Some trials at each of two stimuli. */
export interface Experiment {
  responses: Matrix
  trials: [number[], number[]]
  gap: number
  /** Left out if the trials are independent. */
  timeline?: Timeline | null
}

export interface Effort {
  /** How many splits a decoder's estimate is the mean of. */
  splits: number
  random: Random
  control: Control
}

export interface Reading {
  value: number | null
  /** A decoder's information on the trials that it was fitted to. */
  training?: number | null
}

/** Any way from an experiment to a number of Fisher information. */
export interface Estimator {
  /** Which true quantity it aims at. */
  target: keyof Truth
  /** Set if it works by decoding. */
  decoder?: DecoderName
  estimate(experiment: Experiment, effort: Effort): Reading
}

/** The plain moments of independent trials, or those of the linear model whitened by the drift. */
function momentsOf(experiment: Experiment): Moments {
  const { responses, timeline } = experiment
  if (!timeline?.drift) return momentsAt(responses, experiment)
  const timing = { times: Float64Array.from(timeline.times), unit: '' as const, sequential: false }
  const design = designAt(
    { responses, timing, coordinates: [], period: null, covariates: null, trials: null },
    experiment,
  )
  return fitModel(responses, { design, drift: timeline.drift }, range(responses.columns))
}

function direct(target: keyof Truth, formula: (moments: Moments, effort: Effort) => number | null): Estimator {
  return { target, estimate: (experiment, effort) => ({ value: formula(momentsOf(experiment), effort) }) }
}

/** Shuffling has no counterpart for trials that depend on one another. */
const byShuffling: Estimator = {
  target: 'diag',
  estimate: (experiment, { random, control }) => ({
    value: experiment.timeline?.drift
      ? null
      : diagByShuffling(momentsAt(experiment.responses, experiment), random, control),
  }),
}

function decoding(decoder: DecoderName, target: keyof Truth = 'information'): Estimator {
  return {
    target,
    decoder,
    estimate(experiment, { splits, random, control }) {
      const { responses, trials, gap, timeline = null } = experiment
      if (obstacleTo(decoder, momentsAt(responses, experiment))) return { value: null }
      const splitAt = thirds(trials, splits, { timeline })
      const overSplits = <T>(score: (split: Split) => T) => range(splits).map((k) => score(splitAt(k, random)))
      if (target !== 'information') {
        const scores = overSplits((split) => scoreShuffled(decoder, responses, split, gap, random, control, timeline))
        return { value: summarise(scores.map((score) => score[target])).mean }
      }
      const scores = overSplits((split) => scoreSplit(decoder, responses, split, gap, control, timeline))
      return {
        value: summarise(scores.map((score) => score.information)).mean,
        training: summarise(scores.map((score) => score.training)).mean,
      }
    },
  }
}

export const ESTIMATORS = {
  naive: direct('information', (moments, { control }) => invert(moments, undefined, control).estimate?.naive ?? null),
  'bias-corrected': direct(
    'information',
    (moments, { control }) => invert(moments, undefined, control).estimate?.biasCorrected ?? null,
  ),
  'early-stopping': decoding('early-stopping'),
  ridge: decoding('ridge'),
  'variational-logistic': decoding('variational-logistic'),
  lda: decoding('lda'),
  diagonal: decoding('diagonal'),
  ddr: decoding('ddr'),
  shuffle: direct('shuffle', shuffleInformation),
  'early-stopping-shuffle': decoding('early-stopping', 'shuffle'),
  diag: direct('diag', (moments, { control }) => diagInformation(moments, undefined, control)),
  'diag-eq29': byShuffling,
  'early-stopping-diag': decoding('early-stopping', 'diag'),
}
export type EstimatorName = keyof typeof ESTIMATORS
export const ESTIMATOR_NAMES = Object.keys(ESTIMATORS) as EstimatorName[]

/** Whether an estimator means nothing for neurons that were recorded apart. A decoder of I reads their pseudo-population. */
export function needsCorrelations(name: EstimatorName): boolean {
  const { target, decoder } = ESTIMATORS[name]
  return target === 'diag' || (target === 'information' && !decoder)
}

/** The mean error and the root mean squared error of some estimates, as shares of the truth. */
export function relativeErrors(
  values: (number | null)[],
  truth: number,
): { bias: number | null; error: number | null } {
  const errors = truth > 0 ? values.filter((value) => value !== null).map((value) => value / truth - 1) : []
  const squared = summarise(errors.map((error) => error ** 2)).mean
  return { bias: summarise(errors).mean, error: squared === null ? null : Math.sqrt(squared) }
}
