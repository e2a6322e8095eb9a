import { fewestTrials, type Recommendation } from '../../core/fisher/design.ts'
import type { Action, Check, Note, Page, Plot, Series, Table, View } from '../kit/page.ts'
import { KANITSCHEIDER_2015 } from '../kit/references.ts'
import { count, formatNumber, listNames } from '../kit/wording.ts'
import { describeChecks, faultsOf, orderCheck, percent } from '../shared/pairs/checks.ts'
import { LOCAL_METHOD, modelMethod, sentences } from '../shared/pairs/methods.ts'
import {
  bothStimuli,
  describeTrials,
  labelOf,
  optionsFor,
  selectPair,
  type StimulusSummary,
} from '../shared/pairs/summary.ts'
import type { AdviceResult, PairAdvice } from './result.ts'

const MATCHED = {
  name: 'A stated size, and decoders',
  verdict: 'report the information at a stated population size, beside a decoder’s lower bound',
  reason:
    'With so few trials for each neuron the direct estimate is undefined or very noisy. That of random subsets is unbiased for their size, and a ridge decoder bounds the whole from below. An extrapolation is given only where it passes a check on these data.',
}

const ADVICE: Record<Recommendation, { name: string; verdict: string; reason: string }> = {
  'bias-corrected': {
    name: 'Bias-corrected I',
    verdict: 'report the bias-corrected estimate',
    reason:
      'That is enough for the direct estimate, which is unbiased and has an exact interval. Decoders would read lower, as they learn from only part of the trials.',
  },
  matched: MATCHED,
  extrapolated: MATCHED,
  shuffle: {
    name: 'I_shuffle',
    verdict: 'report I_shuffle',
    reason:
      'The neurons were recorded apart, so their correlations are unknown. I_shuffle is what they would carry if they were independent.',
  },
  'shuffle-and-diag': {
    name: 'I_shuffle and I_diag',
    verdict: 'report only I_shuffle and I_diag',
    reason:
      'That is too few to estimate the information of more than a handful of neurons. I_shuffle is still unbiased; I_diag and the decoders give rough lower bounds.',
  },
  'more-trials': {
    name: 'More trials',
    verdict: 'no estimate can be trusted',
    reason: 'Every estimate needs at least 6 trials in all for an interval, and neurons that vary between them.',
  },
}

function headline(pair: PairAdvice, space: StimulusSummary): string {
  const faults = faultsOf(pair.checks)
  return `For ${bothStimuli(pair, space)}, ${ADVICE[pair.recommendation].verdict}${faults.length > 0 ? `, and beware of ${listNames(faults)}` : ''}.`
}

function precision({ relativeError, trialsForTenPercent, neurons, trials, place }: PairAdvice): string[] {
  if (trials[0] + trials[1] < fewestTrials(neurons))
    return [
      `A direct estimate would need ${count(fewestTrials(neurons), 'trial')} in all, and about twice that to be of use.`,
    ]
  if (relativeError === null) return ['The direct estimate is not above zero, so there may be no information to find.']
  const more =
    relativeError > 0.1 && trialsForTenPercent !== null
      ? ` An SD of 10% would take about ${count(trialsForTenPercent, 'trial')} ${place ? 'on either side, within the span' : 'of each stimulus'}.`
      : ''
  return [`The direct estimate’s SD is ${percent(relativeError)} of its value.${more}`]
}

function recommendation(pair: PairAdvice): Note {
  const { neurons, meanCount, checks, place } = pair
  const on = (label: string, kind: string, more = {}): Action => ({
    label,
    kind,
    options: { ...optionsFor(pair), ...more },
  })
  const spikes =
    meanCount === null ? '' : `, with a mean of ${formatNumber(meanCount, 2)} spikes from a neuron in a trial`
  const bounding = [
    on('Measure and bound', 'fisher', { alternatives: 'always' }),
    on('See the scaling curve', 'scaling'),
  ]
  const first = {
    'bias-corrected': [
      on('Estimate Fisher information', 'fisher'),
      ...(place ? [] : [on('Compare estimators on these data', 'compare')]),
    ],
    matched: bounding,
    extrapolated: bounding,
    'shuffle-and-diag': [on('Estimate I_shuffle and I_diag', 'correlations')],
    shuffle: [on('Estimate I_shuffle', 'fisher')],
    'more-trials': [{ label: 'Look over the recording', kind: 'overview', options: {} }],
  }[pair.recommendation]
  return {
    type: 'note',
    tone: 'advice',
    title: ADVICE[pair.recommendation].name,
    paragraphs: [
      `There ${neurons === 1 ? 'is' : 'are'} ${count(neurons, 'usable neuron')} and ${describeTrials(pair)}${spikes}. ${ADVICE[pair.recommendation].reason}`,
      ...(neurons > 0 && pair.recommendation !== 'shuffle' ? precision(pair) : []),
    ],
    actions: [...first, ...(checks.drift?.matters ? [on('Compare the two halves', 'conditions')] : [])],
  }
}

function figure({ pairs, stimulus }: AdviceResult, labels: string[]): Plot {
  const line = { draw: pairs.length > 1 ? 'line-points' : 'bars', x: pairs.map((_, i) => i) } as const
  const series: Series[] = [
    { ...line, name: 'Recorded', y: pairs.map(({ trials }) => trials[0] + trials[1]), ink: 'truth' },
    {
      ...line,
      name: 'Needed for an SD of 10%',
      y: pairs.map(({ trialsForTenPercent: each }) => each && 2 * each),
      ink: 'bias-corrected',
      dashed: true,
    },
    {
      ...line,
      name: 'Needed for any estimate',
      y: pairs.map(({ neurons }) => fewestTrials(neurons)),
      ink: 'muted',
      dashed: true,
    },
  ]
  return {
    type: 'plot',
    id: 'trials',
    title: 'Trials against what the direct estimate needs',
    x: { label: stimulus.name, categories: labels },
    y: { label: pairs[0].place ? 'Trials within the span' : 'Trials at both stimuli', min: 0 },
    series: series.filter(({ y }) => y.some((value) => value !== null)),
  }
}

function table({ pairs, stimulus }: AdviceResult, selects: Table['selects']): Table {
  return {
    type: 'table',
    id: 'pairs',
    title: pairs[0].place ? 'Each place' : 'Each pair',
    columns: [
      { label: pairs[0].place ? stimulus.name : 'Pair' },
      { label: 'Trials' },
      { label: 'Neurons' },
      { label: 'Use' },
      { label: 'Direct SD', percent: true },
      { label: 'Beware of' },
    ],
    rows: pairs.map((pair) => [
      labelOf(pair, stimulus),
      pair.place ? pair.trials[0] + pair.trials[1] : pair.trials.join(' + '),
      pair.neurons,
      ADVICE[pair.recommendation].name,
      pair.relativeError,
      faultsOf(pair.checks).join(', '),
    ]),
    selects,
  }
}

function checksOf({ checks, time, blocked, place }: PairAdvice, { stimulus, recordedApart }: AdviceResult): Check[] {
  const order = time ?? {
    arrangement: blocked ? 'one-block' : 'interleaved',
    dependent: checks.drift?.matters ?? null,
    confounded: false,
    modelled: false,
  }
  const hidden = [
    ...(place || stimulus.kind === 'categorical' ? ['wideGap'] : []),
    ...(place ? ['unequalVariances'] : []),
    ...(recordedApart ? ['drift'] : []),
  ]
  return [
    ...describeChecks(checks, time, (name) => !hidden.includes(name)),
    ...(recordedApart ? [] : [orderCheck(order)]),
  ]
}

export function present(result: AdviceResult, view: View): Page {
  const { pair, labels, selectors, selects } = selectPair(result.pairs, result.stimulus, view)
  return {
    headline: headline(pair, result.stimulus),
    selectors,
    blocks: [
      recommendation(pair),
      figure(result, labels),
      ...(result.pairs.length > 1 ? [table(result, selects)] : []),
    ],
    checks: checksOf(pair, result),
    methods: sentences(
      `For ${bothStimuli(pair, result.stimulus)} (${count(pair.neurons, 'neuron')}, ${describeTrials(pair)}), the direct estimator (Kanitscheider et al. 2015) was applied to the whole population or to random subsets, according to the numbers of neurons and trials. Responses were checked for low spike counts, silent trials and serial dependence${pair.place ? '' : ', unequal variances at the two stimuli, and curvature of the tuning across the gap'}.`,
      pair.place ? LOCAL_METHOD : '',
      modelMethod(result, [pair.time]),
    ),
    references: [KANITSCHEIDER_2015],
  }
}
