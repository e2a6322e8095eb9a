import { argmax } from '../../core/numeric/vector.ts'
import type { Block, Cell, Check, Page, Stats, Table, View } from '../kit/page.ts'
import { count, formatNumber, formatPercent } from '../kit/wording.ts'
import { estimate, select, selectNeuron, shownIntervals } from '../shared/models/drawing.ts'
import {
  bandsOf,
  evidenceBlocks,
  fitMethods,
  pendingNotes,
  sharedNoiseStats,
  verdictChecks,
  verdictStats,
} from '../shared/models/fit-page.ts'
import * as glossary from '../shared/models/glossary.ts'
import type { NeuronResult } from '../shared/models/information/result.ts'
import {
  confusionMaps,
  fittedFisherPlots,
  type Measure,
  MEASURES,
  neuronDetailPlots,
  neuronPlot,
  populationPlot,
} from './figures.ts'
import { headline } from './headline.ts'
import type { SsiResult } from './result.ts'

/** Fisher information describes a population well when I_Fisher is within this share of the mutual information. */
const TRUSTED_GAP = 0.05
/** I_Fisher knows no ceiling, so it is not compared with a discrete ensemble's information within this many bits of one. */
const HEADROOM = 1

export function present(result: SsiResult, options: object, view: View): Page {
  const { marginal, fit } = result
  const measure = select('measure', 'Measure', Object.entries(MEASURES), view)
  const shown = measure.value as Measure
  const selectors = [measure]
  const alone = result.model.neurons === 1
  const blocks: Block[] = [stats(result), ...pendingNotes(fit)]
  if (!alone || marginal.length === 0) blocks.push(populationPlot(result, shown))
  if (marginal.length > 0) {
    const names = marginal.map(({ neuron }) => neuron)
    const chosen = selectNeuron(names, view, names[firstShown(result)])
    const neuron = marginal[names.indexOf(chosen.value)]
    if (!alone) selectors.unshift(chosen)
    blocks.push(neuronPlot(result, neuron, shown), neuronTable(result), ...neuronDetailPlots(result, neuron, shown))
  }
  return {
    headline: headline(result),
    selectors,
    blocks: [
      ...blocks,
      ...fittedFisherPlots(result),
      ...evidenceBlocks(fit, result.model.space, 'ssi', options),
      ...confusionMaps(result),
    ],
    checks: [...(fit ? verdictChecks(fit) : []), ...fisherCheck(result)],
    methods: methods(result),
    references: [glossary.YARROW_2012, glossary.YARROW_2015],
  }
}

/** The neuron that adds most to a recording; in a model, the middle one, whose curves are not cut by the axis. */
function firstShown({ marginal, fit }: SsiResult): number {
  return fit ? argmax(marginal.map(({ mutualInformation }) => mutualInformation ?? 0)) : Math.floor(marginal.length / 2)
}

function nearsCeiling({ iFisher, entropy }: SsiResult): boolean {
  return iFisher !== null && entropy !== null && iFisher > entropy - HEADROOM
}

function stats(result: SsiResult): Stats {
  const { mutualInformation, mutualInformationSe, iFisher, fisher, fit, model } = result
  const interval = shownIntervals(result, result.mutualInformationCi95)
  const total =
    mutualInformation === null
      ? { reason: 'Needs every stimulus' }
      : estimate(mutualInformation, mutualInformationSe, interval)
  const items: Stats['items'] = [
    { ...(fit ? glossary.FITTED_INFORMATION : glossary.MUTUAL_INFORMATION), value: total, ink: 'ssi' },
    ...(fit ? [...verdictStats(fit), ...sharedNoiseStats(fit, model.space)] : []),
  ]
  const predicted = iFisher === null ? { reason: 'Undefined here' } : estimate(iFisher, null, result.iFisherCi95)
  if (fisher) items.push({ ...glossary.I_FISHER, value: predicted, ink: 'fisher' })
  if (!fit && iFisher !== null && mutualInformation !== null && !nearsCeiling(result)) {
    items.push({ ...glossary.FISHER_GAP, value: estimate(iFisher - mutualInformation, mutualInformationSe) })
  }
  return { type: 'stats', items }
}

/** This compares two measures of one model, so for a fit it takes both as they were fitted. */
function fisherCheck(result: SsiResult): Check[] {
  const { entropy, uncorrected } = result
  const { iFisher, mutualInformation } = uncorrected ?? result
  if (iFisher === null || mutualInformation === null || mutualInformation <= 0) return []
  const label = 'Fisher information as a guide'
  if (entropy !== null && nearsCeiling(result)) {
    const detail = `I_Fisher is that of a continuous stimulus, while this ensemble’s entropy holds the mutual information to ${formatNumber(entropy)} bits. Use more stimuli or a continuous ensemble to compare them.`
    return [{ label, status: 'untested', detail }]
  }
  const gap = iFisher / mutualInformation - 1
  const trusted = Math.abs(gap) <= TRUSTED_GAP
  const advice = trusted ? '' : ' The population is too small or too noisy for it; go by the SSI.'
  const detail = `I_Fisher is ${formatPercent(Math.abs(gap))} ${gap < 0 ? 'below' : 'above'} the mutual information.${advice}`
  return [{ label, status: trusted ? 'pass' : 'caution', detail }]
}

function neuronTable(result: SsiResult): Table {
  const { marginal, fisher, fit, mutualInformation } = result
  const { space } = result.model
  const optional = (value: number | null, error: number | null, interval?: [number, number] | null) =>
    value === null ? null : estimate(value, error, shownIntervals(result, interval))
  const best = ({ bestStimulus, regime }: NeuronResult): Cell =>
    bestStimulus ?? (fit?.time && regime !== 'untuned' && mutualInformation !== null ? { reason: 'Undecided' } : null)
  const errors = fit
    ? `${bandsOf(fit)} A verdict that they do not agree on is undecided. The similarity describes the model as fitted, and has no interval.`
    : 'Errors are those of sampling from the model.'
  const alone = { label: 'Alone', unit: 'bits', help: { text: 'The mutual information of this neuron by itself.' } }
  const shapeColumns = [glossary.PEAK_TO_FLANK, { label: 'Regime' }, glossary.SHAPE_SIMILARITY]
  const shapeCells = ({ peakToFlank, peakToFlankSe, peakToFlankCi95, regime, similarity }: NeuronResult) => [
    optional(peakToFlank, peakToFlankSe, peakToFlankCi95),
    regime && glossary.REGIME_WORDS[regime],
    similarity,
  ]
  return {
    type: 'table',
    id: 'neurons',
    title: 'What each neuron adds',
    caption:
      `Choose a row to draw that neuron. A dash means that the curve is too faint or too sparse to tell. ${fit && !fit.refits ? '' : errors}`.trim(),
    columns: [
      { label: 'Neuron' },
      glossary.MARGINAL_INFORMATION,
      alone,
      { ...glossary.BEST_ENCODED, unit: space.categories ? undefined : space.unit },
      ...(fisher ? shapeColumns : []),
    ],
    rows: marginal.map((neuron) => [
      neuron.neuron,
      optional(neuron.mutualInformation, neuron.mutualInformationSe, neuron.mutualInformationCi95),
      optional(neuron.single?.mutualInformation ?? null, null, neuron.single?.mutualInformationCi95),
      best(neuron),
      ...(fisher ? shapeCells(neuron) : []),
    ]),
    selects: { selector: 'neuron', values: marginal.map(({ neuron }) => neuron) },
  }
}

function methods({ model, fit, samples, ssiSe, stimuli, nodes }: SsiResult): string {
  const [fewest, most] = [Math.min(...samples), Math.max(...samples)]
  const sampled =
    `were estimated by Monte Carlo from ${fewest === most ? most : `${fewest} to ${most}`} responses at each, drawn in antithetic pairs, ` +
    `with Monte Carlo standard errors of at most ${formatNumber(Math.max(...ssiSe), 2)} bit for the SSI. A neuron’s marginal SSI was the mean paired difference between the population with and without it, on the same responses`
  return [
    ...(fit ? [fitMethods(fit)] : []),
    model.description,
    `Stimulus-specific information (SSI) and specific surprise at ${count(stimuli.length, 'stimulus', 'stimuli')} ${most === 0 ? 'were summed over every response' : sampled} (Yarrow et al. 2012; Yarrow and Seriès 2015).`,
    `Posteriors were evaluated at ${nodes} stimulus values.`,
  ].join(' ')
}
