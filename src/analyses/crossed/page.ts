import type { Note, Page, Plot, Stats } from '../kit/page.ts'
import { KANITSCHEIDER_2015 } from '../kit/references.ts'
import { count, formatNumber, informationUnit } from '../kit/wording.ts'
import { reliable } from '../shared/crossed/measure.ts'
import { crossedQuantity, crossedTable, crossingCell, RETAINED, retained } from '../shared/crossed/table.ts'
import { marksPlot } from '../shared/pairs/marks.ts'
import { modelMethod, sentences } from '../shared/pairs/methods.ts'
import { informationQuantity } from '../shared/pairs/quantities.ts'
import { boundedCell, describeTrials } from '../shared/pairs/summary.ts'
import type { CrossedResult } from './result.ts'

function headline(
  { train, test, crossed: value, ci95, stimulus, matched, recordedApart }: CrossedResult,
  refused: boolean,
): string {
  const crossed = reliable({ value, ci95 })
  const decoder = matched ? `In subsets of ${count(matched.size, 'neuron')}, the decoder` : 'The decoder'
  if (recordedApart) return 'The neurons were recorded apart, so their optimal decoder is not known.'
  if (refused)
    return 'The training and test sets share trials, so crossed information cannot be measured from them as they are.'
  if (crossed === null && ci95 && ci95[0] > 0)
    return `${decoder} of ${train.label} reads at least ${formatNumber(ci95[0], 2)} ${informationUnit(stimulus)} from ${test.label}; the trials are too few to say more.`
  if (crossed === null) return `These trials cannot show what the decoder of ${train.label} reads from ${test.label}.`
  const share = retained({ value, ci95 }, test.biasCorrected)
  return `${decoder} of ${train.label} reads ${formatNumber(crossed)} ${informationUnit(stimulus)} from ${test.label}${share === null ? '' : `: ${Math.round(100 * share)}% of what is there`}.`
}

function figure({ train, test, crossed, ci95, converse, stimulus }: CrossedResult): Plot {
  const marks = [
    { label: 'B, own decoder', ink: 'bias-corrected' as const, value: null, ...test.biasCorrected },
    { label: 'B, decoder of A', ink: 1, value: reliable({ value: crossed, ci95 }), ci95 },
    { label: 'A, own decoder', ink: 'bias-corrected' as const, value: null, ...train.biasCorrected },
    { label: 'A, decoder of B', ink: 1, ...converse, value: reliable(converse) },
  ]
  return marksPlot(marks, stimulus, {
    id: 'crossed-information',
    title: 'Own and crossed information',
    caption: `A is ${train.label}; B is ${test.label}. Bars are 95% intervals.`,
  })
}

function remedy(refused: boolean, { train }: CrossedResult, options: Record<string, unknown>): Note {
  const paragraphs = [
    refused
      ? 'A decoder read on trials that shaped it looks better than it is. Each shared trial can go to one set or the other instead.'
      : 'Crossed information inverts the training set’s covariance, which takes well over as many trials as neurons. A smaller population is measured more precisely.',
  ]
  const action = refused
    ? { label: 'Split the shared trials', kind: 'crossed', options: { ...options, splitShared: true } }
    : { label: 'See what these trials allow', kind: 'advice', options: { pair: train.stimuli } }
  return { type: 'note', tone: 'advice', paragraphs, actions: [action] }
}

/** The result with its numbers at one population size, if it has those. */
function leading(result: CrossedResult): CrossedResult {
  const { matched, train, test } = result
  if (!matched) return result
  const { value: crossed, ...uncertainty } = matched.forward
  const own = { train: { ...train, biasCorrected: matched.train }, test: { ...test, biasCorrected: matched.test } }
  return { ...result, crossed, ...uncertainty, converse: matched.converse, ...own }
}

export function present(stored: CrossedResult, options: { splitShared: boolean }): Page {
  const result = leading(stored)
  const size = result.matched?.size ?? null
  const { train, test, crossed, ci95, reversed, converse, stimulus, sharedTrials } = result
  const refused = sharedTrials > 0 && !options.splitShared
  const forward = { value: crossed, ci95, reversed }
  const stats: Stats = {
    type: 'stats',
    items: [
      { ...crossedQuantity(stimulus), value: crossingCell(forward, refused ? 'Shared trials' : 'Too few trials') },
      {
        ...informationQuantity('biasCorrected', stimulus),
        label: 'The test set’s own I',
        value: boundedCell(test.biasCorrected, 'Too few trials'),
      },
      { ...RETAINED, value: retained(forward, test.biasCorrected) },
    ],
  }
  const rows = [
    { train: train.label, test: test.label, crossing: forward, own: test.biasCorrected },
    { train: test.label, test: train.label, crossing: converse, own: train.biasCorrected },
  ]
  const split =
    sharedTrials > 0 && options.splitShared
      ? ` The ${count(sharedTrials, 'trial')} common to both were divided between them at random.`
      : ''
  return {
    headline: headline(result, refused),
    blocks: [
      stats,
      ...(reliable(forward) === null && !result.recordedApart ? [remedy(refused, result, options)] : []),
      ...(train.biasCorrected || test.biasCorrected ? [figure(result)] : []),
      crossedTable(rows, stimulus, size),
    ],
    checks: [
      {
        label: 'Overlap of the sets',
        status: refused ? 'caution' : 'pass',
        detail: refused
          ? `${count(sharedTrials, 'trial is', 'trials are')} in both sets.`
          : 'No trial is in both sets.',
      },
    ],
    methods: sentences(
      `The information that the optimal linear decoder for ${train.label} (${count(train.neurons, 'neuron')}, ${describeTrials(train)}) reads from ${test.label} (${describeTrials(test)}) was estimated with the bias correction of Kanitscheider et al. (2015, Eq. 28).${split} Its interval is Fieller’s, from a jackknife over groups of trials.`,
      modelMethod(result, [train.time, test.time]),
      size === null
        ? ''
        : `The slope and variance of the readout were averaged over random subsets of ${count(size, 'neuron')}, each with its own decoder.`,
    ),
    references: [KANITSCHEIDER_2015],
  }
}
