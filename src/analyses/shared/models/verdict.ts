// Whether a fitted model deserves to be believed.
import type { Warning } from '../../../core/errors.ts'
import { NOISE_LABELS } from '../../../core/models/editable.ts'
import type { HeldOut } from '../../../core/models/fit/contest.ts'
import type { Corrected } from '../../../core/models/fit/correction.ts'
import type { NoiseCandidate } from '../../../core/models/fit/draft.ts'
import { FOLDS } from '../../../core/models/fit/folds.ts'
import type { StimulusSpec } from '../../../core/models/model-file.ts'
import { countStimuli } from '../../../core/models/space.ts'
import { isConfounded, needsStretches } from '../../../core/time/resampling.ts'
import { listNames } from '../../kit/wording.ts'
import { NO_VERDICT, type TimeSummary } from '../decoders/time.ts'
import type { DirectCheck } from './direct-check.ts'
import { SATURATION } from './summary.ts'

/** A model may claim this many bits more than the bound, beyond sampling error, before it draws a warning. */
export const TOLERATED_EXCESS = 0.05

/** Results stored by earlier versions have none of the optional fields. A preview lacks those from `refits` on. */
export interface Verdict {
  trials: number
  /** The number of stimuli presented, and their entropy in bits. A continuous stimulus counts as up to 360. */
  stimuli: number
  entropy: number
  /** The model's own mutual information over those stimuli, which is what the bound can check. */
  modelBits: number
  modelBitsSe: number
  candidates: (NoiseCandidate & HeldOut)[]
  chosen: number
  /** The place of the candidate with the highest bound, which is the one that is reported. */
  bounding?: number
  /** The places of the candidates that fit about as well as the chosen one. */
  rivals?: number[]
  folds?: number
  /** The trials that were held out and scored. */
  tested?: number
  time?: TimeSummary
  recordedApart?: boolean
  /** Of a continuous stimulus: the density of trials, as a multiple of an even one. */
  occupancy?: { stimuli: number[]; density: number[]; isPrior: boolean } | null
  refits?: number
  direct?: DirectCheck | null
  /** The SDs of these, where the chosen law has them. */
  jitter?: Corrected | null
  sharedGain?: Corrected | null
}

/** The held-out bound. It holds whichever law gives it, and the law that fits best is not always the one that reads best. */
export function boundOf({ candidates, chosen, bounding = chosen }: Verdict): HeldOut {
  return candidates[bounding]
}

export function formatBits(value: number): string {
  return value
    .toFixed(2)
    .replace(/^-(?=.*[1-9])/, '−')
    .replace('-', '')
}

export function noiseName({ family, correlation, variance, sharedGain, jitter }: NoiseCandidate): string {
  const structure =
    { none: 'no correlations', factors: 'shared factors' }[correlation as string] ?? `${correlation} correlations`
  const gaussian = [`${variance} variance`, ...(jitter && correlation === 'none' ? [] : [structure])]
  const parts = [
    ...(family === 'gaussian' ? gaussian : []),
    ...(sharedGain ? ['a shared gain'] : []),
    ...(jitter ? ['stimulus jitter'] : []),
  ]
  const name = `${NOISE_LABELS[family].replace(/^[NR]/, (first) => first.toLowerCase())} noise`
  return parts.length > 0 ? `${name} with ${listNames(parts)}` : `independent ${name}`
}

/**
 * The bound is three standard errors above zero, or its total is too large for chance. A few confident errors can inflate
 * the standard error, but not the total: with no information, each fold's 2^total is a likelihood ratio with mean 1, so by
 * Markov's inequality their geometric mean passes 20 for each candidate in at most 5% of recordings. That needs
 * independent trials.
 */
export function showsInformation(verdict: Verdict): boolean {
  const { candidates, trials, tested = trials, folds = FOLDS, time } = verdict
  const bound = boundOf(verdict)
  if (bound.bits > 3 * bound.bitsSe) return true
  return !(time && needsStretches(time)) && (bound.bits * tested) / folds > Math.log2(20 * candidates.length)
}

/** By how many bits the model's own claim passes the bound, and how many it may differ by. */
function excess(verdict: Verdict): [number, number] {
  const { bits, bitsSe } = boundOf(verdict)
  return [verdict.modelBits - bits, TOLERATED_EXCESS + 2 * Math.hypot(bitsSe, verdict.modelBitsSe)]
}

export function overstates(verdict: Verdict): boolean {
  const [claimed, allowed] = excess(verdict)
  return claimed > allowed
}

export function understates(verdict: Verdict): boolean {
  const [claimed, allowed] = excess(verdict)
  return -claimed > allowed
}

export function saturates({ modelBits, entropy }: Verdict): boolean {
  return modelBits > SATURATION * entropy
}

export function comparison(verdict: Verdict): string {
  const { modelBits, stimuli, occupancy } = verdict
  const among = occupancy ? 'About the stimuli as they occurred' : `Among the ${stimuli} stimuli presented`
  return `${among} the model claims ${formatBits(modelBits)} bits, and held-out trials support ${formatBits(boundOf(verdict).bits)}.`
}

export const NO_EVIDENCE = 'Held-out trials give no evidence of information about the stimulus.'

export function verdictWarnings(verdict: Verdict, ensemble: StimulusSpec): Warning[] {
  return [...boundWarnings(verdict), ...(countStimuli(ensemble) === null ? ceilingWarnings(verdict) : [])]
}

function boundWarnings(verdict: Verdict): Warning[] {
  if (!showsInformation(verdict)) {
    const message =
      'The held-out bound cannot be told from zero, so whatever the fitted model shows may be fitted noise.'
    return [{ code: 'no-information', message }]
  }
  if (understates(verdict)) {
    const message = `${comparison(verdict)} The recording holds more than the model does, which probably lacks some tuning or correlations. Quote the bound.`
    return [{ code: 'model-understates', message }]
  }
  if (!overstates(verdict)) return []
  const forced = verdict.candidates.length === 1
  const message = `${comparison(verdict)} Overfitted curves or noise that the model ignores probably inflate its information. ${forced ? 'Try automatic noise, and quote' : 'Quote'} the bound beside any figure from the model.`
  const automatic = {
    label: 'Choose the noise automatically',
    options: { noise: 'auto', correlation: 'auto', variance: 'auto' },
  }
  return [{ code: 'model-overstates', message, ...(forced && { remedies: [automatic] }) }]
}

/** For a continuous model, which claims more than the stimuli presented can test. */
function ceilingWarnings(verdict: Verdict): Warning[] {
  if (!saturates(verdict)) return []
  const message = `The model tells the ${verdict.stimuli} stimuli presented apart almost perfectly, and the held-out bound cannot pass their ${formatBits(verdict.entropy)} bits. Information about finer differences rests on the curves drawn between them, which these trials cannot test. Report the bound as what the recording shows, and the model’s bits and SSI as what its curves predict.`
  return [{ code: 'saturated-bound', message }]
}

/** For a headline. */
export function boundClause(verdict: Verdict): string {
  const { entropy, stimuli, occupancy, time } = verdict
  if (time && isConfounded(time)) return NO_VERDICT
  const confirmed = `held-out trials confirm ${formatBits(boundOf(verdict).bits)}`
  return occupancy
    ? `${confirmed} bits about the stimuli as they occurred`
    : `${confirmed} of the ${formatBits(entropy)} bits in the ${stimuli} stimuli presented`
}
