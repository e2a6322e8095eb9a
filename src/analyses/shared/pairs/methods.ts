// Sentences for methods paragraphs, on what the linear model held.
import { count, listNames } from '../../kit/wording.ts'
import type { TimeSummary } from './caveats.ts'
import { describeDrift } from './checks.ts'

/** What a result keeps of its model. Results from before these were stored have none of it. */
export interface ModelSummary {
  covariates?: string[]
  recordedApart?: boolean
}

export const LOCAL_METHOD =
  'Slopes and the noise covariance came from a cubic in the stimulus, fitted by least squares to the trials within a span of each place. Unless it was set, the span was √2 times narrower than the widest over which quartic and quintic terms showed no misfit.'

export const JACKKNIFE_METHOD =
  'Intervals for I_shuffle and I_diag come from a jackknife over 30 groups of successive trials, centred on its own bias-corrected value; that for I_diag bounds a ratio, after Fieller.'

export function sizeMethod(size: number | null | undefined): string {
  return size == null
    ? ''
    : `Information at one population size is the mean corrected estimate over random subsets of ${count(size, 'neuron')}, with a jackknife over trials.`
}

function timeMethod(times: readonly (TimeSummary | undefined)[]): string {
  const modelled = times.flatMap((time) => (time?.modelled ? [time] : []))
  const median = modelled.toSorted((a, b) => Number(a.drift?.share) - Number(b.drift?.share)).at(modelled.length >> 1)
  const whitening = median
    ? `Noise was modelled over time as white noise plus a first-order autoregressive process, fitted by restricted likelihood pooled over neurons (${modelled.length > 1 ? 'typically, ' : ''}${describeDrift(median)}), and the responses and the design were whitened by it.`
    : ''
  const inflated = modelled.some(({ inflation }) => inflation > 1)
    ? 'Where the slopes still varied more between stretches of the recording than that predicts, their sampling variance was scaled to match, and the interval came from a jackknife over stretches.'
    : ''
  const withheld = times.some((time) => time?.confounded)
    ? 'Responses were serially dependent and the stimulus could not be told from time, so no test was made.'
    : ''
  return sentences(whitening, inflated, withheld)
}

export function modelMethod(
  { covariates = [], recordedApart }: ModelSummary,
  times: readonly (TimeSummary | undefined)[],
): string {
  return sentences(
    covariates.length > 0
      ? `The linear model included ${listNames(covariates, 20)}, so the information is that at fixed values of ${covariates.length > 1 ? 'these' : 'this'}.`
      : '',
    timeMethod(times),
    recordedApart
      ? 'The neurons were recorded apart, so only quantities that need no noise correlations were estimated.'
      : '',
  )
}

/** Joins those that are not empty. */
export function sentences(...all: string[]): string {
  return all.filter((each) => each !== '').join(' ')
}
