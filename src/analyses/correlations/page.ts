import type { Difference } from '../../core/fisher/measured.ts'
import { MEASURES } from '../../core/fisher/measures.ts'
import type { Note, Page, Plot, Table, View } from '../kit/page.ts'
import { KANITSCHEIDER_2015 } from '../kit/references.ts'
import { count, informationUnit } from '../kit/wording.ts'
import { marksPlot } from '../shared/pairs/marks.ts'
import { LOCAL_METHOD, modelMethod, sentences, sizeMethod } from '../shared/pairs/methods.ts'
import { quantityAtSize } from '../shared/pairs/quantities.ts'
import { ZOU_DONNER_2008 } from '../shared/pairs/references.ts'
import { rangeIn } from '../shared/pairs/sources.ts'
import {
  bothStimuli,
  type Bounded,
  boundedCell,
  describeP,
  describeScope,
  describeTrials,
  labelOf,
  optionsFor,
  pCell,
} from '../shared/pairs/summary.ts'
import type { CorrelationsResult, Effects } from './result.ts'

/** The sign of a difference, or zero if it may be chance. */
const verdict = ({ value, p }: Difference) => (p !== null && p < 0.05 ? Math.sign(value) : 0)

/** A difference that may be chance is small only if its interval stays within this share of the base. */
const SMALL_SHARE = 0.5

/** Whether a difference may be chance, and may also be large. */
function isOpen(found: Difference, base: Bounded | null): boolean {
  const reach = SMALL_SHARE * (base?.value ?? 0)
  return found.p === null || (verdict(found) === 0 && found.ci95.some((end) => end === null || Math.abs(end) > reach))
}

/** ` by 43%`, where the base is sure enough to take a share of. */
function byShare({ value }: Difference, base: Bounded | null): string {
  return base && base.ci95[0] > 0 && value > -base.value
    ? ` by ${Math.round((100 * Math.abs(value)) / base.value)}%`
    : ''
}

function onEncoding({ encoding, shuffle }: Effects): string | null {
  if (!encoding) return null
  if (isOpen(encoding, shuffle)) return 'These trials cannot show whether correlations change the information'
  if (verdict(encoding) === 0) return 'Correlations have no clear effect on the information'
  return `Correlations ${encoding.value < 0 ? 'lower' : 'raise'} the information${byShare(encoding, shuffle)}`
}

function onDecoding({ decoding, biasCorrected }: Effects): string | null {
  if (!decoding || !biasCorrected) return null
  if (isOpen(decoding, biasCorrected)) return 'the cost of ignoring them cannot be told'
  if (verdict(decoding) <= 0) return 'a decoder that ignores them shows no clear loss'
  return `a decoder that ignores them loses ${Math.round((100 * decoding.value) / biasCorrected.value)}% of what is there`
}

function onReadout({ readout, shuffle }: Effects): string | null {
  if (!readout || isOpen(readout, shuffle)) return null
  if (verdict(readout) === 0) return 'Correlations have no clear effect on a decoder that ignores them'
  return `For a decoder that ignores them, correlations ${readout.value < 0 ? 'lower' : 'raise'} the information${byShare(readout, shuffle)}`
}

/** The effects in view, and what they are of. */
interface Shown extends Effects {
  value: string
  label: string
  size: number | null
}

function choicesOf(result: CorrelationsResult): Shown[] {
  const { overall, matched, stimulus } = result
  const label = labelOf(result, stimulus)
  const ofSize = (size: number | null) => (size === null ? '' : `, in subsets of ${count(size, 'neuron')}`)
  return [
    ...(overall
      ? [{ ...overall, value: 'overall', label: `mean of ${describeScope(overall)}${ofSize(overall.size)}` }]
      : []),
    ...(matched?.biasCorrected ? [{ ...matched, value: 'matched', label: label + ofSize(matched.size) }] : []),
    { ...result, value: 'whole', label: matched ? `${label}, all neurons` : label, size: null },
  ]
}

function headline({ recordedApart }: CorrelationsResult, shown: Shown): string {
  if (recordedApart) return 'The neurons were recorded apart, so nothing can be said of their correlations.'
  const findings = [onEncoding(shown), onDecoding(shown)].filter((text) => text !== null).join('; ')
  return `${findings || (onReadout(shown) ?? 'These trials cannot show what correlations do')} (${shown.label}).`
}

function meaning(result: CorrelationsResult, shown: Shown): Note {
  const { encoding, decoding, readout, shuffle, biasCorrected } = shown
  const open = ', but their difference may also be large; more trials are needed'
  const say = (found: Difference | null, lower: string, unclear: string, higher: string) =>
    found && found.p !== null ? [`${[lower, unclear, higher][verdict(found) + 1]} (${describeP(found.p)}).`] : []
  const paragraphs = [
    ...say(
      encoding,
      'I is below I_shuffle: shared noise partly mimics a change of stimulus, so these neurons carry less than independent ones would',
      `I and I_shuffle cannot be told apart${encoding && isOpen(encoding, shuffle) ? open : ': independent neurons with the same tuning would carry about as much, within the interval above'}`,
      'I is above I_shuffle: shared noise lies away from the signal and can be subtracted, so these neurons carry more than independent ones would',
    ),
    ...say(
      decoding,
      'I_diag came out above I. Their true values cannot be in that order, so this is chance or a failed assumption',
      `I and I_diag cannot be told apart${decoding && isOpen(decoding, biasCorrected) ? open : ': weighting each neuron by its own signal and noise may be nearly as good as the best readout'}`,
      'I_diag is below I: a downstream area must take the correlations into account to read all that is there',
    ),
    ...say(
      encoding ? null : readout,
      'I_diag is below I_shuffle: shared noise does not average away in a decoder that ignores it',
      'I_diag and I_shuffle cannot be told apart',
      'I_diag is above I_shuffle: shared noise cancels in this decoder, so the population carries more than independent neurons would',
    ),
    encoding
      ? 'Correlations may matter more in a larger population. The scaling curve shows how the information grows.'
      : 'Without a direct estimate of I, the effect of correlations on the information itself is not known.',
  ]
  return {
    type: 'note',
    title: 'What this means',
    paragraphs,
    actions: [{ label: 'Information against population size', kind: 'scaling', options: optionsFor(result) }],
  }
}

function figure({ stimulus, truth }: CorrelationsResult, shown: Shown): Plot {
  const drawn = MEASURES.filter((name) => shown[name]?.ci95[1] != null)
  const marks = drawn.map((name) => ({ ...quantityAtSize(name, stimulus, shown.size), value: null, ...shown[name] }))
  const plot = marksPlot(marks, stimulus, {
    id: 'correlations',
    title: 'Information with, without and ignoring correlations',
    caption: `Bars are 95% intervals.${shown.diag && !drawn.includes('diag') ? ' I_diag has no upper bound, and is not drawn.' : ''}`,
  })
  if (!truth || shown.value !== 'whole') return plot
  const y = drawn.map((name) => truth[name === 'biasCorrected' ? 'information' : name])
  return {
    ...plot,
    series: [...plot.series, { name: 'Truth', draw: 'points', x: y.map((_, i) => i), y, ink: 'truth', dashed: true }],
  }
}

function differences({ stimulus }: CorrelationsResult, { encoding, decoding, readout }: Effects): Table {
  const rows = [
    ['I − I_shuffle', 'Effect on the information', encoding],
    ['I − I_diag', 'Cost of ignoring correlations', decoding],
    ['I_diag − I_shuffle', 'Effect on a decoder that ignores them', readout],
  ] as const
  return {
    type: 'table',
    id: 'differences',
    title: 'Differences',
    caption: 'The 95% intervals allow for the estimates coming from the same trials.',
    columns: [
      { label: 'Difference' },
      { label: 'Meaning' },
      { label: 'Estimate', unit: informationUnit(stimulus) },
      { label: 'p' },
    ],
    rows: rows.map(([name, text, found]) => [name, text, boundedCell(found, 'Undefined'), pCell(found)]),
  }
}

function methods(result: CorrelationsResult): string {
  const { stimulus, neurons, overall, matched, place, time } = result
  return sentences(
    `For ${bothStimuli(result, stimulus)} (${count(neurons, 'neuron')}, ${describeTrials(result)})${overall ? `, and on average over ${describeScope(overall)}` : ''}, linear Fisher information I and I_shuffle were estimated with the bias corrections of Kanitscheider et al. (2015), and I_diag with SpikeInfo’s closed-form estimator.`,
    place ? LOCAL_METHOD : '',
    modelMethod(result, [time]),
    sizeMethod(matched?.size),
    `The interval for I inverts the noncentral F distribution; the others come from a jackknife over ${result.jackknifeGroups} groups of trials. Intervals for differences combine these with the jackknife’s correlation between the estimates (Zou and Donner 2008).`,
  )
}

export function present(result: CorrelationsResult, view: View): Page {
  const { stimulus, recordedApart } = result
  const choices = choicesOf(result)
  const shown = choices.find(({ value }) => value === view.scope) ?? choices[0]
  const lack = (name: string) =>
    recordedApart ? 'Recorded apart' : name === 'diag' ? 'Lost in noise' : 'Too few trials'
  const items = MEASURES.map((name) => ({
    ...quantityAtSize(name, stimulus, shown.size),
    value: boundedCell(rangeIn(shown, name), lack(name)),
  }))
  const selector = {
    id: 'scope',
    label: 'Show',
    value: shown.value,
    choices: choices.map(({ value, label }) => ({ value, label })),
  }
  const plot = figure(result, shown)
  return {
    headline: headline(result, shown),
    selectors: choices.length > 1 ? [selector] : [],
    blocks: [
      { type: 'stats', items },
      ...(recordedApart
        ? []
        : [...(plot.series.length > 0 ? [plot] : []), differences(result, shown), meaning(result, shown)]),
    ],
    methods: methods(result),
    references: [KANITSCHEIDER_2015, ZOU_DONNER_2008],
  }
}
