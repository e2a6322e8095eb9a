// How a recording's responses were obtained, in words for a methods section.
import type { RecordingInput } from '../../analyses/kit/analysis.ts'
import { count, formatNumber } from '../../analyses/kit/wording.ts'
import { describeRule } from '../../core/recording/columns.ts'
import type { Preparation, Window } from '../../core/recording/preparation.ts'

export interface Account {
  /** The window, the alignment, the stimulus and the rules of exclusion. The same for recordings that were treated alike. */
  treatment: string
  kept: Record<'trials' | 'neurons', number>
  excluded: Record<'trials' | 'neurons', number>
}

const spanOf = ([from, to]: Window, unit = 's') => `from ${formatNumber(from, 6)} to ${formatNumber(to, 6)} ${unit}`

function counting({ dataset: { activity }, preparation, recording }: RecordingInput): string {
  const { window, onset, onsetFrom } = preparation
  const { duration, simulation, isCounts } = recording
  if (simulation) return `Responses were simulated (${simulation.simulator}, seed ${simulation.seed}).`
  if (activity.kind === 'totals') {
    const length =
      duration === null
        ? 'a window whose length and alignment the file does not state'
        : `a window of ${formatNumber(duration, 6)} s`
    return `Responses were read as one ${isCounts ? 'count' : 'value'} for each neuron on each trial, taken over ${length}.`
  }
  if (activity.kind === 'bins') {
    const bins =
      activity.width === null ? 'time bins of unstated width' : `bins of ${formatNumber(1000 * activity.width, 6)} ms`
    const span = window
      ? `${spanOf(window, activity.width === null ? 'bins' : 's')} after the zero of each trial’s time axis`
      : 'over all the time that the trials share'
    return `Responses were summed over ${bins}, ${span}.`
  }
  const event =
    onset === null
      ? 'the start of each trial'
      : `each trial’s ${onset}${onsetFrom === null ? '' : `, itself timed from ${onsetFrom}`}`
  return `Spikes were counted ${window ? spanOf(window) : ''} relative to ${event}.`
}

function stimulusOf({ recording: { stimulus }, preparation }: RecordingInput): string {
  const { name, kind, unit, period, log, continuous } = stimulus
  const { bins, equalSteps } = preparation.stimulus
  const traits = [
    kind === 'circular'
      ? `circular with a period of ${formatNumber(period ?? 0, 6)}${unit && ` ${unit}`}`
      : kind === 'categorical'
        ? 'categorical'
        : unit && `in ${unit}`,
    log && 'on a scale of octaves',
    continuous && 'continuous',
    bins !== null && `grouped into ${bins} bins`,
    equalSteps && 'with rounded values restored to equal steps',
  ].filter(Boolean)
  return `The stimulus was “${[name, stimulus.second?.name ?? []].flat().join('” and “')}”${traits.length > 0 ? ` (${traits.join(', ')})` : ''}.`
}

function rulesOf({ where, whereNeuron, minimumMean, missing }: Preparation): string[] {
  const kept = (what: string, rules: string[]) =>
    rules.length > 0 ? `${what} were kept if ${rules.join(' and ')}.` : ''
  const described = (rules: Preparation['where']) => rules.filter(({ values }) => values.length > 0).map(describeRule)
  return [
    kept('Trials', described(where)),
    kept('Neurons', [
      ...described(whereNeuron),
      ...(minimumMean === null ? [] : [`their mean response was at least ${minimumMean}`]),
    ]),
    missing === 'ask'
      ? ''
      : `${missing === 'drop-trials' ? 'Trials' : 'Neurons'} with a missing response were left out.`,
  ]
}

export function accountOf(input: RecordingInput): Account {
  const { dataset, recording, preparation } = input
  const { rows: trials, columns: neurons } = recording.responses
  const sentences = [
    counting(input),
    stimulusOf(input),
    preparation.sequential ? 'Rows were consecutive moments, and were not taken to be independent.' : '',
    preparation.recordedApart ? 'The neurons were not recorded together.' : '',
    ...rulesOf(preparation),
  ]
  return {
    treatment: sentences.filter(Boolean).join(' '),
    kept: { trials, neurons },
    excluded: {
      trials: (dataset.trialColumns.at(0)?.values.length ?? trials) - trials,
      neurons: dataset.neuronNames.length - neurons,
    },
  }
}

/** The sizes of recordings that were treated alike, and what was excluded from them. */
export function describeAmounts(accounts: Account[]): string {
  const amount = (part: 'trials' | 'neurons', noun: string) => {
    const [least, most] = [Math.min, Math.max].map((end) => end(...accounts.map(({ kept }) => kept[part])))
    return `${least === most ? '' : `${least} to `}${count(most, noun)}`
  }
  const [trials, neurons] = (['trials', 'neurons'] as const).map((part) =>
    accounts.reduce((total, { excluded }) => total + excluded[part], 0),
  )
  const isOne = accounts.length === 1
  const exclusions =
    trials + neurons === 0
      ? 'No trial or neuron was excluded on import.'
      : `${isOne ? 'That is' : 'In all, that is'} after the exclusion of ${count(trials, 'trial')} and ${count(neurons, 'neuron')}.`
  return `${isOne ? 'It' : 'Each'} had ${amount('neurons', 'neuron')} and ${amount('trials', 'trial')}. ${exclusions}`
}
