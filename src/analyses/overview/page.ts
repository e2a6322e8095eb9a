import { range, sum } from '../../core/numeric/vector.ts'
import { type Problem, PROBLEM_LIMITS } from '../../core/overview/neurons.ts'
import { isConfounded } from '../../core/time/resampling.ts'
import type { Check, Note, Page, Quantity, Selector, Stats, Table, View } from '../kit/page.ts'
import { count, listNames } from '../kit/wording.ts'
import { timeCheck } from '../shared/decoders/time.ts'
import { boundedCell, pCell } from '../shared/pairs/summary.ts'
import { correlationFigures, fanoPlots, planeMaps, trialsPlot, tuningGallery, tuningPlot } from './figures.ts'
import type { NeuronSummary, OverviewResult } from './result.ts'
import { headline, methods, peakOf, troubledAmong } from './wording.ts'

const FANO: Quantity = {
  label: 'Fano factor',
  help: {
    text: 'The variance of the count within a stimulus over its mean. It is 1 for a Poisson neuron. It is shown to screen the data, and has no interval.',
    formula: 'F = s²/mean',
  },
}

const EXPLAINED: Quantity = {
  label: 'Variance explained',
  percent: true,
  help: {
    text: 'The share of a neuron’s variance that the stimulus explains, less what chance would.',
    formula: 'ω² = (SS_between − df_between·s²)/(SS_total + s²)',
  },
}

const PROBLEMS: Record<Problem, { label: string; meaning: string }> = {
  silent: { label: 'Silent neurons', meaning: 'Zero on every trial. Estimates leave them out.' },
  constant: {
    label: 'Constant neurons',
    meaning: 'No variation within any stimulus, so perhaps not neurons. Estimates leave them out.',
  },
  duplicate: {
    label: 'Duplicated neurons',
    meaning: 'Copies of others, which count twice in I_shuffle and I_diag. Leave them out on import.',
  },
  rare: {
    label: 'Rarely active neurons',
    meaning: `Active on under ${100 * PROBLEM_LIMITS.activeShare}% of trials. They use up trials and add little.`,
  },
  drifting: {
    label: 'Drifting neurons',
    meaning: `Responses follow time (|r| > ${PROBLEM_LIMITS.trend}), as when a unit is gained or lost.`,
  },
  erratic: {
    label: 'Erratic neurons',
    meaning: `Fano factor above ${PROBLEM_LIMITS.fano}, as from bursts or artefacts.`,
  },
}

const ORDERS = [
  { value: 'file', label: 'As in the file' },
  { value: 'tuning', label: 'Most tuned first' },
  { value: 'problems', label: 'Problems first' },
]

function ordered(neurons: NeuronSummary[], order: string): number[] {
  const rank = ({ explained, problems }: NeuronSummary) =>
    order === 'tuning' ? (explained ?? -1) : order === 'problems' ? problems.length : 0
  return range(neurons.length).sort((i, j) => rank(neurons[j]) - rank(neurons[i]))
}

function stats(result: OverviewResult): Stats {
  const { tuned, trials, isCounts, medianFano, noiseCorrelations: found, time, recordedApart } = result
  const help = {
    text: 'Those whose responses depend on the stimulus at p < 0.01. One untuned neuron in a hundred passes.',
  }
  return {
    type: 'stats',
    items: [
      { label: 'Tuned neurons', help, value: time && isConfounded(time) ? { reason: 'No verdict' } : tuned },
      { label: 'With a problem', value: troubledAmong(result) },
      { label: 'Trials', value: sum(trials) },
      {
        ...FANO,
        label: 'Median Fano factor',
        value: medianFano ?? { reason: isCounts ? 'No repeated spikes' : 'Not counts' },
      },
      {
        label: 'Mean noise correlation',
        help: {
          text: 'The correlation between two neurons’ responses to repeats of one stimulus, averaged over pairs. The 95% interval is for these neurons, and allows for the trials that pairs share.',
          formula: 'r = corr(zᵢ, zⱼ)',
        },
        value: boundedCell(
          found && { value: found.mean, ci95: found.ci95 ?? null },
          recordedApart ? 'Recorded apart' : 'No varying pairs',
        ),
      },
    ],
  }
}

function neuronTable(result: OverviewResult, places: number[]): Table {
  const { neurons, isCounts } = result
  return {
    type: 'table',
    id: 'neurons',
    title: 'Neurons',
    caption:
      'These figures screen the data, and have no intervals. The preferred stimulus is only where the mean was largest.',
    columns: [
      { label: 'Neuron' },
      { label: 'Mean', unit: isCounts ? 'spikes' : undefined },
      FANO,
      { label: 'Preferred' },
      EXPLAINED,
      { label: 'p' },
      { label: 'Problems' },
    ],
    rows: places.map((i) => {
      const { name, mean, fano, explained, p, problems, copyOf } = neurons[i]
      const notes = problems.map((problem) => (problem === 'duplicate' ? `duplicate of ${copyOf ?? ''}` : problem))
      return [
        name,
        mean,
        fano,
        peakOf(neurons[i], result),
        explained,
        pCell(p === null ? null : { p }),
        notes.join(', '),
      ]
    }),
    selects: { selector: 'neuron', values: places.map(String) },
  }
}

function checks({ neurons }: OverviewResult): Check[] {
  const found = Object.entries(PROBLEMS).flatMap(([problem, { label, meaning }]): Check[] => {
    const names = neurons.filter(({ problems }) => problems.includes(problem as Problem)).map(({ name }) => name)
    return names.length > 0
      ? [{ label, status: 'caution', detail: `${count(names.length, 'neuron')}: ${listNames(names)}. ${meaning}` }]
      : []
  })
  return found.length > 0
    ? found
    : [
        {
          label: 'Neurons',
          status: 'pass',
          detail: 'None is silent, constant, duplicated, rarely active, drifting or erratic.',
        },
      ]
}

function nextSteps({ continuous }: OverviewResult): Note {
  const second = continuous
    ? { label: 'Reconstruct the stimulus', kind: 'reconstruct', options: {} }
    : { label: 'Which estimator should I trust?', kind: 'advice', options: {} }
  return {
    type: 'note',
    paragraphs: [],
    actions: [{ label: 'Estimate Fisher information', kind: 'fisher', options: {} }, second],
  }
}

export function present(result: OverviewResult, view: View): Page {
  const { neurons, noiseCorrelations, plane, time } = result
  const order = ORDERS.find(({ value }) => value === view.order)?.value ?? 'file'
  const places = ordered(neurons, order)
  const drawn = places.filter((i) => neurons[i].tuning)
  const chosen = drawn.find((i) => String(i) === view.neuron) ?? ordered(neurons, 'tuning')[0]
  const selectors: Selector[] = [
    {
      id: 'neuron',
      label: 'Neuron',
      value: String(chosen),
      choices: drawn.map((i) => ({ value: String(i), label: neurons[i].name })),
    },
    { id: 'order', label: 'Order', value: order, choices: ORDERS },
  ]
  const drift = time?.drift && !isConfounded(time) ? timeCheck(time, 'tests and error bars allow for it') : []
  return {
    headline: headline(result),
    selectors,
    blocks: [
      stats(result),
      nextSteps(result),
      ...(plane
        ? planeMaps(result, plane, neurons[chosen])
        : [tuningPlot(result, neurons[chosen]), trialsPlot(result), tuningGallery(result, drawn)]),
      ...fanoPlots(result),
      ...(noiseCorrelations ? correlationFigures(noiseCorrelations, result) : []),
      neuronTable(result, places),
    ],
    checks: [...checks(result), ...drift],
    methods: methods(result),
    references: [],
  }
}
