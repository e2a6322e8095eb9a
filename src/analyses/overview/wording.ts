import { sum } from '../../core/numeric/vector.ts'
import { isConfounded } from '../../core/time/resampling.ts'
import { count, formatEstimate, formatLevel, listNames } from '../kit/wording.ts'
import { reasonForStretches } from '../shared/decoders/time.ts'
import type { NeuronSummary, OverviewResult } from './result.ts'
import { describeProblems, HARMLESS } from './warnings.ts'

export const troubledAmong = ({ neurons }: OverviewResult) =>
  neurons.filter(({ problems }) => problems.length > 0).length

/** Where a tuned neuron's mean response is largest. */
export function peakOf(
  { preferred, preferredSecond = null }: NeuronSummary,
  { stimulus, continuous }: OverviewResult,
): string | null {
  if (preferred === null) return null
  const first = formatLevel(preferred, stimulus)
  const place = preferredSecond === null ? first : `(${first}, ${formatLevel(preferredSecond, stimulus)})`
  return continuous ? `about ${place}` : place
}

function trialsEach({ trials }: OverviewResult): string {
  const [fewest, most] = [Math.min(...trials), Math.max(...trials)]
  return fewest === most ? count(most, 'trial') : `${fewest} to ${count(most, 'trial')}`
}

function design(result: OverviewResult): string {
  const { continuous, plane, stimulus, stimuli, trials, time } = result
  if (!continuous) return `${count(stimuli.length, 'stimulus', 'stimuli')} × ${trialsEach(result)}`
  const rows = count(sum(trials), time?.arrangement === 'sequential' ? 'moment' : 'trial')
  return `${rows} of ${plane ? `${stimulus.name} and ${plane.name}` : `a continuous ${stimulus.name}`}`
}

export function headline(result: OverviewResult): string {
  const { neurons, tuned, time, warnings } = result
  const confounded = time && isConfounded(time)
  const known = [...HARMLESS, 'problem-neurons', 'drift-between-blocks']
  const [troubled, others] = [troubledAmong(result), warnings.filter(({ code }) => !known.includes(code)).length]
  const doubts = [
    confounded ? 'the stimulus cannot be told from time' : [],
    troubled > 0 ? describeProblems(result) : [],
    others > 0 ? `${count(others, 'warning concerns', 'warnings concern')} the recording` : [],
  ].flat()
  const size = count(neurons.length, 'neuron')
  const tuning = confounded ? size : `${tuned} of ${size} ${tuned === 1 ? 'is' : 'are'} tuned`
  const facts = `${tuning}, over ${design(result)}`
  return doubts.length === 0
    ? `The data look sound: ${facts}.`
    : `Look before going on: ${listNames(doubts)}. ${facts}.`
}

function tuningTest(result: OverviewResult): string {
  const { continuous, time, testedTrials, trials } = result
  const analysis = continuous
    ? 'an F test of a cubic spline in the unbinned stimulus'
    : 'a one-way analysis of variance'
  const test = `A neuron counted as tuned if ${analysis} gave p < 0.01.`
  if (time && isConfounded(time))
    return `${test} Each stimulus had one block and responses drifted, so that cannot tell tuning from drift.`
  if (testedTrials === undefined) return test
  const part = testedTrials < sum(trials) ? `, on the first ${count(testedTrials, 'trial')}` : ''
  const how =
    time?.arrangement === 'sequential'
      ? 'F was ranked among 199 random shifts of the responses in time'
      : 'the test was by generalised least squares with each neuron’s own slow noise'
  return `${test} ${reasonForStretches(time)}, ${how}${part}.`
}

export function methods(result: OverviewResult): string {
  const { neurons, isCounts, continuous, noiseCorrelations: found } = result
  const noise = continuous ? 'about that spline' : 'pooled within stimuli'
  return [
    `Responses of ${count(neurons.length, 'neuron')} were analysed over ${design(result)}.`,
    tuningTest(result),
    isCounts && `Fano factors are the variance ${noise} over the mean count.`,
    found &&
      `Noise correlations were computed between ${count(found.neurons, 'neuron')} ${continuous ? 'from the residuals about the splines' : 'after z-scoring responses within each stimulus'} (mean ${formatEstimate({ value: found.mean, interval: found.ci95 ?? undefined })}).`,
  ]
    .filter(Boolean)
    .join(' ')
}
