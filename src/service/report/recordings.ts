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

function alignment({ onset, onsetFrom, eventOffset }: Preparation): string {
  const event = onset === null ? 'the start of each trial' : `each trial’s ${onset}`
  const origin = onsetFrom === null ? '' : `, itself timed from ${onsetFrom}`
  return `relative to ${event}${origin}${eventOffset === 0 ? '' : `, with ${eventOffset} s added`}`
}

function counting({ dataset: { activity, track }, preparation, recording }: RecordingInput): string {
  const { window } = preparation
  const { duration, simulation, isCounts } = recording
  if (simulation) return `Responses were simulated (${simulation.simulator}, seed ${simulation.seed}).`
  if (track)
    return `Activity and the tracked variables were taken in consecutive bins of ${track.bin} s, which stood for trials.`
  const span = window ? spanOf(window) : 'over all the time that the trials share'
  switch (activity.kind) {
    case 'spikes':
      return `Spikes were counted ${span}, ${alignment(preparation)}.`
    case 'traces':
      return `A response was the mean of the frames ${span}, ${alignment(preparation)}, at ${formatNumber(1 / activity.period)} frames a second.`
    case 'bins':
      return activity.width === null
        ? `Responses were summed over time bins of unstated width, ${window ? spanOf(window, 'bins') : span}.`
        : `Responses were summed over bins of ${formatNumber(1000 * activity.width, 6)} ms, ${span}, relative to the zero of the file’s time axis.`
    case 'totals': {
      if (activity.measured)
        return `Responses were measured on import, ${spanOf(activity.measured.window)} relative to each trial’s onset.`
      const length =
        duration === null
          ? 'a window whose length and alignment the file does not state'
          : `a window of ${formatNumber(duration, 6)} s`
      return `Responses were read as one ${isCounts ? 'count' : 'value'} for each neuron on each trial, taken over ${length}.`
    }
  }
}

function baselineOf({ dataset: { activity }, preparation }: RecordingInput): string {
  const window = preparation.baselineWindow ?? (activity.kind === 'totals' ? activity.measured?.baseline : null)
  return window ? `Each trial’s baseline, ${spanOf(window)}, was subtracted.` : ''
}

function stimulusOf({ recording: { stimulus }, preparation }: RecordingInput): string {
  const { name, kind, unit, period, log, continuous } = stimulus
  const { bins, equalSteps, rename } = preparation.stimulus
  const traits = [
    kind === 'circular'
      ? `circular with a period of ${formatNumber(period ?? 0, 6)}${unit && ` ${unit}`}`
      : kind === 'categorical'
        ? 'categorical'
        : unit && `in ${unit}`,
    log && 'on a scale of octaves',
    continuous && 'continuous',
    bins !== null && `grouped into ${bins} bins`,
    ...rename.map(({ from, to }) => `with ${from} taken as ${to}`),
    equalSteps && 'with rounded values restored to equal steps',
  ].filter(Boolean)
  return `The stimulus was “${[name, stimulus.second?.name ?? []].flat().join('” and “')}”${traits.length > 0 ? ` (${traits.join(', ')})` : ''}.`
}

function rulesOf({ stimulus: { blank }, skipTrials, where, whereNeuron, minimumMean, missing }: Preparation): string[] {
  const kept = (what: string, rules: string[]) =>
    rules.length > 0 ? `${what} were kept if ${rules.join(' and ')}.` : ''
  const described = (rules: Preparation['where']) => rules.filter(({ values }) => values.length > 0).map(describeRule)
  return [
    kept('Trials', described(where)),
    blank.length > 0 ? `Trials with a blank stimulus (${blank.join(', ')}) were left out.` : '',
    skipTrials.length > 0 ? `Trials ${skipTrials.map((run) => run.join(' to ')).join(', ')} were left out.` : '',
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
    baselineOf(input),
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
