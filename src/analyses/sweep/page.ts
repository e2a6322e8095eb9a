import { argmax, mean } from '../../core/numeric/vector.ts'
import type { Regime } from '../../core/shannon/regime.ts'
import type { Block, Page, Table, View } from '../kit/page.ts'
import { formatNumber } from '../kit/wording.ts'
import { estimate, selectNeuron, shownIntervals } from '../shared/models/drawing.ts'
import { fitMethods, pendingNotes, verdictChecks } from '../shared/models/fit-page.ts'
import * as glossary from '../shared/models/glossary.ts'
import { NO_EVIDENCE, showsInformation } from '../shared/models/verdict.ts'
import { curvesPlot, find, informationPlot, neuronName, ratioPlot, regimePlot, valueText } from './figures.ts'
import type { Step, SweepResult, SweptNeuron } from './result.ts'

const WINDOW_METHODS = {
  recounted: 'Spikes were counted afresh in each window, from the same start, and the model was refitted.',
  scaled:
    'The recording has one count a trial, so other windows were predicted by scaling the fitted means. This assumes steady rates and unchanged correlations, and keeps a Gaussian model’s Fano factors.',
}

export function present(result: SweepResult, view: View): Page {
  const { steps, fit, windowMethod, model, parameter } = result
  const names = [...new Set(steps.flatMap(({ marginal }) => marginal.map(({ neuron }) => neuron)))]
  const chosen = names.length > 0 ? selectNeuron(names, view, foremost(steps[steps.length - 1])) : null
  const hasRegimes = model.space.kind !== 'categorical'
  const blocks: Block[] = [informationPlot(result)]
  if (chosen && hasRegimes) blocks.push(ratioPlot(result, chosen.value))
  blocks.push(curvesPlot(result, 'population', 'Population SSI', (step) => step))
  if (chosen)
    blocks.push(
      curvesPlot(result, 'marginal', `Marginal SSI of ${neuronName(chosen.value)}`, (step) => find(step, chosen.value)),
    )
  blocks.push(stepTable(result, hasRegimes ? chosen?.value : undefined))
  if (names.length > 1 && hasRegimes) blocks.push(regimePlot(result), regimeTable(result, names))
  if (windowMethod === 'scaled') blocks.unshift({ type: 'note', tone: 'caution', paragraphs: [WINDOW_METHODS.scaled] })
  return {
    headline: fit && !showsInformation(fit) ? NO_EVIDENCE : headline(result),
    selectors: chosen && names.length > 1 ? [chosen] : [],
    blocks: [...pendingNotes(fit), ...blocks],
    checks: fit ? verdictChecks(fit) : [],
    methods: [
      fit && fitMethods(fit),
      model.description,
      `The parameter ${parameter.path} was then set to ${steps.map((step) => valueText(result, step)).join(', ')}.`,
      windowMethod && WINDOW_METHODS[windowMethod],
      'At each value, the mutual information and the population and marginal SSI were computed as by Yarrow et al. (2012).',
    ]
      .filter(Boolean)
      .join(' '),
    references: [glossary.YARROW_2012],
  }
}

/** The neuron that adds most at a step. */
function foremost({ marginal }: Step): string | undefined {
  return marginal.at(argmax(marginal.map(({ ssi }) => mean(ssi))))?.neuron
}

function headline(result: SweepResult): string {
  const { steps, parameter } = result
  const [first, last] = [steps[0], steps[steps.length - 1]]
  const bits = (step: Step) => formatNumber(step.mutualInformation ?? 0)
  if (first === last) return `${parameter.label} ${valueText(result, first)} gives ${bits(first)} bits.`
  return `${parameter.label} from ${valueText(result, first)} to ${valueText(result, last)} takes the ${result.fit ? 'fitted model’s' : 'mutual'} information from ${bits(first)} to ${bits(last)} bits.`
}

function stepTable({ steps, parameter, fit }: SweepResult, name?: string): Table {
  const shape = (neuron?: SweptNeuron) => [
    typeof neuron?.peakToFlank === 'number'
      ? estimate(neuron.peakToFlank, neuron.peakToFlankSe, shownIntervals({ fit }, neuron.peakToFlankCi95))
      : null,
    neuron?.regime ? glossary.REGIME_WORDS[neuron.regime] : null,
    neuron?.similarity ?? null,
  ]
  return {
    type: 'table',
    id: 'steps',
    title: 'Each value',
    caption:
      name &&
      `The last three columns are of ${neuronName(name)}.${fit ? ' The similarity describes the model as fitted, and has no interval.' : ''}`,
    columns: [
      { label: parameter.label, unit: parameter.unit },
      glossary.MUTUAL_INFORMATION,
      glossary.I_FISHER,
      ...(name ? [glossary.PEAK_TO_FLANK, { label: 'Regime' }, glossary.SHAPE_SIMILARITY] : []),
    ],
    rows: steps.map((step) => [
      step.value,
      estimate(
        step.mutualInformation ?? 0,
        step.mutualInformationSe,
        shownIntervals({ fit }, step.mutualInformationCi95),
      ),
      step.iFisher === null ? null : estimate(step.iFisher, null, step.iFisherCi95),
      ...(name ? shape(find(step, name)) : []),
    ]),
  }
}

function regimeTable(result: SweepResult, names: string[]): Table {
  const byName = result.steps.map(({ marginal }) => new Map(marginal.map(({ neuron, regime }) => [neuron, regime])))
  const words = (regime?: Regime | null) => (regime ? glossary.REGIME_WORDS[regime] : null)
  return {
    type: 'table',
    id: 'neurons',
    title: 'Each neuron’s regime',
    columns: [{ label: 'Neuron' }, ...result.steps.map((step) => ({ label: valueText(result, step) }))],
    rows: names.map((name) => [name, ...byName.map((regimes) => words(regimes.get(name)))]),
    selects: { selector: 'neuron', values: names },
  }
}
