import type { Remedy, Warning } from '../../../core/errors.ts'
import { SCARCE_SPIKES } from '../../../core/fisher/assumptions.ts'
import { fewestTrials } from '../../../core/fisher/design.ts'
import { OPENING_GAP, type Pair, spansOpening } from '../../../core/recording/pairs.ts'
import type { Stimulus, StimulusSpace } from '../../../core/recording/recording.ts'
import { count, formatPair, listNames } from '../../kit/wording.ts'
import type { Census } from './census.ts'
import { labelOf, type PairSummary } from './summary.ts'

/** A set of trials that was analysed, and how to refer to it, such as `0° vs 30°`. */
export interface Place {
  label: string
  census: Census
}

export function placeOf(site: Pick<PairSummary, 'stimuli' | 'place'>, census: Census, space: StimulusSpace): Place {
  return { label: labelOf(site, space), census }
}

/** The warnings, each given as whether it applies, its code and its message, that do apply. */
export function applicable(...candidates: [boolean, string, string][]): Warning[] {
  return candidates.filter(([applies]) => applies).map(([, code, message]) => ({ code, message }))
}

/** One warning for all the places where `applies`, or none. */
export function warnOnce<P extends { label: string }>(
  code: string,
  places: P[],
  applies: (place: P) => boolean,
  say: (found: P[]) => string,
  remedies?: Remedy[],
): Warning[] {
  const found = places.filter(applies)
  if (found.length === 0) return []
  const labels = found.map(({ label }) => label)
  const everywhere = found.length > 3 && found.length === places.length
  const where = everywhere ? `${labels[0]} and all ${found.length - 1} others` : listNames(labels, 4)
  return [{ code, message: `For ${where}, ${say(found)}`, ...(remedies ? { remedies } : {}) }]
}

/** Names the neighbouring pairs that span an opening of the circle. A lone pair is the user's own choice. */
export function openingWarnings(stimulus: Stimulus, pairs: Pair[]): Warning[] {
  return warnOnce(
    'unseen-arc',
    pairs.length > 1 ? pairs.map((pair) => ({ ...pair, label: formatPair(pair.stimuli, stimulus) })) : [],
    spansOpening(stimulus),
    () =>
      `the stimuli are neighbours only across an arc that was never shown, at least ${OPENING_GAP} times the median gap. The information there is not local, so do not compare or average it with that of the other pairs.`,
  )
}

/** `at least 118 trials in all (59 of each stimulus)`, for a pair. */
function describeNeed(neurons: number): string {
  const needed = fewestTrials(neurons)
  return `at least ${count(needed, 'trial')} in all (${Math.ceil(needed / 2)} of each stimulus)`
}

/** Names the neurons that were left out. */
export function leftOutWarnings(places: Place[], names: readonly string[]): Warning[] {
  const leftOut = (code: string, kind: 'silent' | 'separating' | 'dependent', why: string) =>
    warnOnce(
      code,
      places,
      ({ census }) => census[kind].length > 0,
      (found) => {
        const neurons = [...new Set(found.flatMap(({ census }) => census[kind]))].sort((a, b) => a - b)
        const most = found.reduce((most, { census }) => Math.max(most, census[kind].length), 0)
        const vary = found.some(({ census }) => census[kind].length < neurons.length)
        const listed = listNames(neurons.map((i) => names[i]))
        return vary
          ? `up to ${count(most, 'neuron at a time was', 'neurons at a time were')} left out ${why}, from among ${listed}.`
          : `${count(most, 'neuron was', 'neurons were')} left out ${why}: ${listed}.`
      },
    )
  return [
    ...leftOut('silent-neurons', 'silent', 'for never varying'),
    ...leftOut(
      'noiseless-neurons',
      'separating',
      'for telling the stimuli apart with no noise at all, which suggests an artefact or a column that is not a neuron',
    ),
    ...leftOut('dependent-neurons', 'dependent', 'of the direct estimate for being a copy or a combination of others'),
  ]
}

/** Says where estimates are given, but are biased or very noisy. */
export function reliabilityWarnings(places: Place[]): Warning[] {
  const warn = (code: string, fault: 'barely' | 'scarce' | 'misweighted', message: string) =>
    warnOnce(
      code,
      places,
      ({ census }) => census[fault],
      () => message,
    )
  return [
    ...warn(
      'barely-enough-trials',
      'barely',
      'the trials barely outnumber the neurons, so the direct estimate is very noisy. Go by its interval, or by the information of a smaller population.',
    ),
    ...warn(
      'scarce-spikes',
      'scarce',
      `over a third of the neurons fire fewer than ${SCARCE_SPIKES} spikes in all, so the information is underestimated. Lengthen the count window or add trials.`,
    ),
    ...warn(
      'unequal-variances',
      'misweighted',
      'the stimuli differ both in trials and in variance. The pooled covariance favours the one with more trials, which can move any estimate, even a decoder’s, up or down by 5% or more. Use equal numbers of trials.',
    ),
  ]
}

/** All that a census shows: where the estimates are undefined or unreliable, and the neurons that were left out. */
export function censusWarnings(places: Place[], names: readonly string[]): Warning[] {
  return [
    ...warnOnce(
      'no-variance',
      places,
      ({ census }) => census.varying === 0,
      () =>
        'no neuron varies from trial to trial, so there is no noise to measure information against. Each stimulus needs repeated trials.',
    ),
    ...warnOnce(
      'too-few-trials',
      places,
      ({ census }) => census.varying > 0 && !census.estimable,
      (found) => {
        const sizes = found.map(({ census }) => census.varying)
        const [fewest, most] = [Math.min(...sizes), Math.max(...sizes)]
        const needed = describeNeed(Math.max(...found.map(({ census }) => census.distinct)))
        return `the trials are too few for a direct estimate of the whole population: with ${fewest < most ? `${fewest} to ` : ''}${count(most, 'varying neuron')} it needs ${needed}.`
      },
    ),
    ...leftOutWarnings(places, names),
    ...reliabilityWarnings(places),
  ]
}

/** Says where I_shuffle or I_diag is `null`, and why. */
export function uncorrelatedWarnings(places: (Place & { shuffle: unknown; diag: unknown })[]): Warning[] {
  return [
    ...warnOnce(
      'shuffle-undefined',
      places,
      ({ shuffle, census }) => shuffle === null && census.varying > 0,
      () =>
        'the trials are too few even for I_shuffle and I_diag, which need 5 in all, and 3 of each stimulus for an interval.',
    ),
    ...warnOnce(
      'diag-undefined',
      places,
      ({ shuffle, diag }) => diag === null && shuffle !== null,
      () => 'I_diag is undefined, because the signal or the variance of its readout is lost in the noise.',
    ),
  ]
}
