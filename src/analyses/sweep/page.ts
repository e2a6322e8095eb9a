import { argmax, mean } from '../../core/numeric/vector.ts'
import type { Interval } from '../../core/models/fit/correction.ts'
import type { Regime } from '../../core/shannon/regime.ts'
import type { Axis, Block, Ink, Page, Plot, Series, Table, View } from '../kit/page.ts'
import { formatNumber, withUnit } from '../kit/wording.ts'
import { drawOver, estimate, selectNeuron, shownIntervals, stimulusAxis } from '../shared/models/drawing.ts'
import { bandsOf, fitMethods, pendingNotes, verdictChecks } from '../shared/models/fit-page.ts'
import * as glossary from '../shared/models/glossary.ts'
import { NO_EVIDENCE, showsInformation } from '../shared/models/verdict.ts'
import type { Step, SweepResult, SweptNeuron } from './result.ts'

const WINDOW_METHODS = {
  recounted: 'Spikes were counted afresh in each window, from the same start, and the model was refitted.',
  scaled:
    'The recording has one count a trial, so other windows were predicted by scaling the fitted means. This assumes steady rates and unchanged correlations, and keeps a Gaussian model’s Fano factors.',
}

const find = (step: Step, name: string) => step.marginal.find(({ neuron }) => neuron === name)
const valueText = ({ parameter }: SweepResult, { value }: Step) => withUnit(formatNumber(value), parameter.unit)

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

const neuronName = (name: string) => (name === 'middle' ? 'the middle neuron' : `neuron ${name}`)

function headline(result: SweepResult): string {
  const { steps, parameter } = result
  const [first, last] = [steps[0], steps[steps.length - 1]]
  const bits = (step: Step) => formatNumber(step.mutualInformation ?? 0)
  if (first === last) return `${parameter.label} ${valueText(result, first)} gives ${bits(first)} bits.`
  return `${parameter.label} from ${valueText(result, first)} to ${valueText(result, last)} takes the ${result.fit ? 'fitted model’s' : 'mutual'} information from ${bits(first)} to ${bits(last)} bits.`
}

function parameterAxis({ parameter: { label, unit, log }, steps }: SweepResult): Axis {
  return { label, unit, log: log && steps[0].value > 0 }
}

type Point = [value?: number | null, error?: number | null, interval?: Interval | null]

/** One point a step, with bars: its interval, or if that is `undefined`, ±2 standard errors. */
function across({ steps }: SweepResult, name: string, ink: Ink, pick: (step: Step) => Point): Series {
  const points = steps.map(pick)
  const ends = points.map(([y, error, interval]) =>
    interval === undefined && typeof y === 'number' && error ? [y - 2 * error, y + 2 * error] : interval,
  )
  const bars = ends.some(Boolean) && {
    low: ends.map((each) => each?.[0] ?? null),
    high: ends.map((each) => each?.[1] ?? null),
  }
  return {
    name,
    draw: 'line-points',
    ink,
    x: steps.map(({ value }) => value),
    y: points.map(([y]) => y ?? null),
    ...bars,
  }
}

function informationCaption({ steps, model, fit }: SweepResult): string {
  const hasFisher = steps.some(({ iFisher }) => iFisher !== null)
  return [
    hasFisher && 'Where I_Fisher meets the mutual information, Fisher information describes the population well.',
    hasFisher &&
      model.points !== null &&
      'But I_Fisher is that of a continuous stimulus, and the two part anyway as the information nears this discrete ensemble’s entropy.',
    model.points === null &&
      steps.some(({ heldOutBits }) => heldOutBits !== null) &&
      'The bound is about the stimuli presented, and cannot pass their entropy as the continuous model can.',
    bandsOf(fit),
  ]
    .filter(Boolean)
    .join(' ')
}

function informationPlot(result: SweepResult): Plot {
  const series = [
    across(result, 'Mutual information', 'ssi', (step) => [
      step.mutualInformation,
      step.mutualInformationSe,
      shownIntervals(result, step.mutualInformationCi95),
    ]),
    { ...across(result, 'I_Fisher', 'fisher', (step) => [step.iFisher, null, step.iFisherCi95]), dashed: true },
    across(result, 'Held-out bound', 'truth', (step) => [step.heldOutBits, step.heldOutBitsSe]),
  ]
  return {
    type: 'plot',
    id: 'information',
    title: 'Information',
    caption: informationCaption(result),
    half: true,
    x: parameterAxis(result),
    y: { label: 'Information', unit: 'bits' },
    series: series.filter(({ y }) => y.some((value) => value !== null)),
  }
}

function ratioPlot(result: SweepResult, name: string): Plot {
  const ratio = (step: Step): Point => {
    const neuron = find(step, name)
    return [neuron?.peakToFlank, neuron?.peakToFlankSe, shownIntervals(result, neuron?.peakToFlankCi95)]
  }
  return {
    type: 'plot',
    id: 'peak-to-flank',
    title: `Regime of ${neuronName(name)}`,
    caption: `Peak coding lies above 1 and flank coding below. ${bandsOf(result.fit)}`.trim(),
    half: true,
    x: parameterAxis(result),
    y: { label: 'Peak-to-flank ratio' },
    series: [across(result, 'Marginal SSI', 'marginal', ratio)],
    guides: [{ axis: 'y', value: 1, label: 'Transition' }],
  }
}

type Curve = Pick<SweptNeuron, 'ssi' | 'ssiSe' | 'ssiCi95'>

function curvesPlot(result: SweepResult, id: string, title: string, pick: (step: Step) => Curve | undefined): Plot {
  const { space } = result.model
  const series = result.steps.flatMap((step, i) => {
    const curve = pick(step)
    return curve
      ? [
          drawOver(space, step.stimuli)(valueText(result, step), i, curve.ssi, {
            errors: curve.ssiSe,
            intervals: shownIntervals(result, curve.ssiCi95),
          }),
        ]
      : []
  })
  return {
    type: 'plot',
    id,
    title,
    caption: bandsOf(result.fit),
    half: true,
    x: stimulusAxis(space),
    y: { label: 'SSI', unit: 'bits' },
    series,
  }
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

function regimePlot(result: SweepResult): Plot {
  const inks: [Regime, Ink][] = [
    ['flank', 0],
    ['peak', 1],
    ['transition', 2],
    [result.fit?.time ? 'undecided' : 'unresolved', 'muted'],
  ]
  const tally =
    (regime: Regime) =>
    (step: Step): Point => [step.marginal.filter((each) => each.regime === regime).length]
  return {
    type: 'plot',
    id: 'regimes',
    title: 'Neurons in each regime',
    caption: result.fit
      ? 'These count the verdicts on which the refits agree. More trials decide more of them.'
      : 'A lower target error resolves more of them.',
    x: parameterAxis(result),
    y: { label: 'Neurons', min: 0 },
    series: inks.map(([regime, ink]) => across(result, glossary.REGIME_WORDS[regime], ink, tally(regime))),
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
