// A model in the making: curves, and the noise that was fitted about them.
import { type Control } from '../../errors.ts'
import { type ModelFile, type NoiseSpec, type StimulusSpec } from '../model-file.ts'
import { type Population, populationOf, preferredStimulus, tuningAt } from '../population.ts'
import { spaceOf } from '../space.ts'
import { type CorrelationChoice, fitCorrelation } from './correlation-fit.ts'
import type { Design } from './design.ts'
import type { Trained } from './neuron.ts'
import { fitGaussian, fitNegativeBinomial, fitRectified, fitSharedGain } from './noise-fit.ts'

export interface NoiseCandidate {
  family: NoiseSpec['family']
  correlation: CorrelationChoice
  /** For Gaussian noise: whether the variance is a power of the mean, or the same at every stimulus. */
  variance: 'power-law' | 'constant'
  /** Whether each of these is fitted too. */
  sharedGain?: boolean
  jitter?: boolean
}

export interface Draft {
  curves: Trained[]
  noise: NoiseSpec
}

export function modelOfDraft(
  { curves, noise }: Draft,
  { window }: Design,
  stimulus: StimulusSpec,
  names?: string[],
): ModelFile {
  const listed = curves.map(({ curve }, i) => (names ? { name: names[i], ...curve } : curve))
  return { stimulus, window, tuning: { family: 'individual', curves: listed }, noise }
}

export function compile(draft: Draft, design: Design, control: Control): Population {
  return populationOf(modelOfDraft(draft, design, design.stimulus), control)
}

/** Fits the noise about these curves, taking each trial's site for what the neurons saw. */
export function fitNoise(
  candidate: NoiseCandidate,
  design: Design,
  trials: Int32Array,
  curves: Trained[],
  control: Control,
): NoiseSpec {
  const { family, correlation, variance, sharedGain } = candidate
  if (family === 'poisson' && !sharedGain) return { family }
  const { means } = tuningAt(compile({ curves, noise: { family: 'poisson' } }, design, control), design.sites, control)
  const training = { design, trials, means, control }
  if (family === 'poisson') return fitSharedGain(training)
  if (family === 'negative-binomial') return fitNegativeBinomial(training)
  if (family === 'rectified-gaussian') return fitRectified(training)
  const noise = fitGaussian(training, variance === 'constant')
  if (correlation === 'none') return noise
  const space = spaceOf(design.stimulus)
  const preferred = () => curves.map(({ curve }) => preferredStimulus(curve, space))
  const fitted = fitCorrelation(correlation, training, compile({ curves, noise }, design, control).noise, preferred)
  return fitted ? { ...noise, correlation: fitted } : noise
}
