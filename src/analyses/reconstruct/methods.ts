import { type MethodName, usesLikelihood } from '../../core/decoding/reconstruction/plan.ts'
import { sum } from '../../core/numeric/vector.ts'
import { needsStretches } from '../../core/time/resampling.ts'
import { count, listNames } from '../kit/wording.ts'
import { PSEUDO_METHOD, stretchMethod } from '../shared/decoders/time.ts'
import { isKnown } from './figures.ts'
import type { Options } from './options.ts'
import type { ReconstructResult } from './result.ts'
import { METHODS } from './wording.ts'

function tuningMethod({ continuous, plane, discrete }: ReconstructResult): string {
  if (discrete) return 'It was evaluated at the presented stimuli.'
  if (!continuous) return 'Mean responses were interpolated between the presented stimuli by cubic curves.'
  return `The stimulus was not binned: each neuron’s tuning was a penalised cubic spline${plane ? ' in both coordinates' : ''}, whose smoothness was cross-validated among the training trials. Values that training hardly visited were ruled out.`
}

export function methods(result: ReconstructResult, options: Options, used: MethodName[]): string {
  const { continuous, time, stimulus, folds = options.folds } = result
  const inStretches = time && needsStretches(time)
  const noise =
    result.likelihood === 'poisson'
      ? `independent Poisson counts, with rates floored at half a spike in ${continuous ? 'the training trials of one spline' : 'a stimulus’s training trials'}`
      : 'Gaussian responses with one covariance, whose correlations were shrunk towards zero (Ledoit and Wolf 2004)'
  const frequency = continuous ? 'the smoothed occupancy' : 'the frequency of each stimulus'
  return [
    `The stimulus on each of ${count(sum(result.trials), 'trial')} was estimated by ${listNames(used.map((name) => METHODS[name].method)) || 'no decoder'} (Dayan and Abbott 2001, section 3.3).`,
    stimulus.log && 'It was decoded on a logarithmic axis, and errors are in octaves.',
    result.recordedApart && PSEUDO_METHOD,
    `Everything was learned within ${folds}-fold ${continuous || inStretches ? '' : 'stratified '}cross-validation, with ${options.blocked || inStretches ? 'consecutive' : 'random'} folds.`,
    stretchMethod(time, continuous),
    `${used.some(usesLikelihood) ? 'The likelihood' : 'The posteriors of single trials'} assumed ${noise}, and the prior was ${options.prior === 'uniform' ? 'uniform' : `${frequency} in training`}.`,
    tuningMethod(result),
    time &&
      `The 95% intervals came from the variance over held-out ${inStretches || time.drift ? 'stretches of time' : 'trials'}, doubled because the folds train one another.`,
    isKnown(result.fisher) &&
      'The Cramér–Rao bound used the bias-corrected linear Fisher information between adjacent stimuli (Kanitscheider et al. 2015).',
  ]
    .filter(Boolean)
    .join(' ')
}
