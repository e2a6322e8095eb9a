import type { Heatmap, Plot, Series } from '../kit/page.ts'
import {
  drawOver,
  fisherAxis,
  mapAxis,
  relative,
  RELATIVE_AXIS,
  shownIntervals,
  stimulusAxis,
} from '../shared/models/drawing.ts'
import { bandsOf } from '../shared/models/fit-page.ts'
import { REGIME_WORDS } from '../shared/models/glossary.ts'
import type { Alone, Curves, NeuronResult } from '../shared/models/information/result.ts'
import type { SsiResult } from './result.ts'

export const MEASURES = { ssi: 'SSI', surprise: 'Specific surprise' }
export type Measure = keyof typeof MEASURES

const DEFINITIONS: Record<Measure, string> = {
  ssi: 'The SSI is the mean fall in uncertainty about the stimulus when this one is shown: ⟨H(S) − H(S|r)⟩.',
  surprise: 'Specific surprise is the mean gain in the log probability of the stimulus shown: ⟨log₂ p(s|r)/p(s)⟩.',
}
const NAMES: Record<Measure, string> = { ssi: 'SSI', surprise: 'specific surprise' }
const FEWEST_RANKS = 8

function bands(result: SsiResult, curves: Curves, measure: Measure) {
  return { errors: curves[`${measure}Se`], intervals: shownIntervals(result, curves[`${measure}Ci95`]) }
}

/** For the caption of a figure that has curves which are not measured on the refits. */
function asFitted({ fit }: SsiResult, what: string): string {
  return fit ? ` ${what} drawn from the model as fitted, to explain it, with no correction or interval.` : ''
}

/** A round number a little under a curve and its band, so that differences between stimuli fill the plot. */
function floorBelow({ y, low = [], high = [] }: Series): number {
  const drawn = [...y, ...low, ...high].filter((value) => value !== null)
  const [least, most] = [Math.min(...drawn), Math.max(...drawn)]
  const step = 10 ** Math.floor(Math.log10(Math.max(most - least, 0.01)))
  return Number((step * Math.floor(least / step - 0.25)).toPrecision(6))
}

export function populationPlot(result: SsiResult, measure: Measure): Plot {
  const { model, stimuli, fisher, ssiFisher, samples, fit } = result
  const draw = drawOver(model.space, stimuli)
  const series = [draw(MEASURES[measure], measure, result[measure], bands(result, result, measure))]
  // A fit's Fisher information has intervals, and so a figure of its own.
  const beside = fit ? null : fisher
  if (ssiFisher && !fit) series.push(draw('SSI_Fisher', 'muted', ssiFisher, { dashed: true }))
  if (beside) series.push(draw('Fisher information', 'fisher', beside, { right: true }))
  const lowest = Math.min(...result[measure])
  const predicted = ssiFisher && !fit ? ' SSI_Fisher is the SSI that Fisher information predicts.' : ''
  return {
    type: 'plot',
    id: 'population',
    title: model.neurons === 1 ? MEASURES[measure] : `Population ${NAMES[measure]}`,
    caption: `${DEFINITIONS[measure]}${predicted}${samples[0] > 0 || fit ? ` ${bandsOf(fit)}` : ''}`.trim(),
    x: stimulusAxis(model.space),
    y: { label: MEASURES[measure], unit: 'bits', min: lowest > 0 ? (fit ? floorBelow(series[0]) : 0) : undefined },
    right: beside ? fisherAxis(model.space) : undefined,
    series,
  }
}

export function fittedFisherPlots({ model, stimuli, fisher, fisherCi95, fit }: SsiResult): Plot[] {
  if (!fit || !fisher) return []
  return [
    {
      type: 'plot',
      id: 'fisher',
      title: 'Fisher information of the fitted model',
      caption: `No unbiased estimate of the stimulus has an SD below 1/√J. ${bandsOf(fit)}`.trim(),
      x: stimulusAxis(model.space),
      y: fisherAxis(model.space),
      series: [drawOver(model.space, stimuli)('Fisher information', 'fisher', fisher, { intervals: fisherCi95 })],
    },
  ]
}

/** The marginal SSI over the neuron's tuning curve and its own Fisher information. */
export function neuronPlot(result: SsiResult, neuron: NeuronResult, measure: Measure): Plot {
  const { model, stimuli, fit } = result
  const draw = drawOver(model.space, stimuli)
  const label = model.neurons === 1 ? MEASURES[measure] : `Marginal ${NAMES[measure]}`
  const meaning =
    `${model.neurons === 1 ? DEFINITIONS[measure] : 'What the population loses without this neuron.'} ${model.neurons > 1 || fit ? bandsOf(fit) : ''}`.trim()
  const series: Series[] = [draw('Tuning curve', 'tuning', relative(neuron.tuning), { right: true, dashed: true })]
  if (neuron.fisher) series.push(draw('Fisher information', 'fisher', relative(neuron.fisher), { right: true }))
  series.push(draw(label, 'marginal', neuron[measure], bands(result, neuron, measure)))
  return {
    type: 'plot',
    id: 'marginal',
    title: `${label} of neuron ${neuron.neuron}`,
    caption: `${neuron.regime ? `${REGIME_WORDS[neuron.regime]}. ` : ''}${meaning}`,
    x: stimulusAxis(model.space),
    y: { label, unit: 'bits' },
    right: RELATIVE_AXIS,
    series,
  }
}

function responsePlot(result: SsiResult, { responses, specific }: Alone): Plot {
  return {
    type: 'plot',
    id: 'response-specific',
    title: 'Response-specific information',
    caption: `What each response of this neuron says by itself: H(S) − H(S|r).${asFitted(result, 'It is')}`,
    x: { label: 'Response', unit: 'spikes' },
    y: { label: 'Information', unit: 'bits' },
    series: [{ name: 'Alone', draw: 'line', ink: 'single', x: responses, y: specific }],
  }
}

export function neuronDetailPlots(result: SsiResult, neuron: NeuronResult, measure: Measure): Plot[] {
  const { model, stimuli } = result
  const { single, fisher, marginalFisher, ssiFisher } = neuron
  const draw = drawOver(model.space, stimuli)
  const marginal = (shown: Measure) => draw('Marginal', 'marginal', neuron[shown], bands(result, neuron, shown))
  const common = { type: 'plot', half: true, x: stimulusAxis(model.space) } as const
  const plots: Plot[] = []
  if (single && model.neurons > 1) {
    plots.push({
      ...common,
      id: 'single',
      title: `Neuron ${neuron.neuron} alone`,
      caption: `${single.regime ? `${REGIME_WORDS[single.regime]} when alone. ` : ''}The gap is what the other neurons make redundant.${asFitted(result, 'The curve alone is')}`,
      y: { label: MEASURES[measure], unit: 'bits' },
      series: [draw('Alone', 'single', single[measure]), marginal(measure)],
    })
  }
  if (single) plots.push({ ...responsePlot(result, single), half: model.neurons > 1 })
  if (fisher && marginalFisher && ssiFisher && model.neurons > 1) {
    plots.push(
      {
        ...common,
        id: 'marginal-ssi-fisher',
        title: 'Marginal SSI_Fisher',
        caption: `The two meet when the population is large enough for Fisher information.${asFitted(result, 'The dashed curve is')}`,
        y: { label: 'Marginal SSI', unit: 'bits' },
        series: [marginal('ssi'), draw('From Fisher information', 'fisher', ssiFisher, { dashed: true })],
      },
      {
        ...common,
        id: 'marginal-fisher',
        title: 'The neuron’s Fisher information',
        caption: `The two differ only if noise is shared.${asFitted(result, 'Both are')}`,
        y: fisherAxis(model.space),
        series: [draw('Alone', 'fisher', fisher), draw('Marginal', 'marginal', marginalFisher, { dashed: true })],
      },
    )
  }
  return plots
}

export function confusionMaps(result: SsiResult): Heatmap[] {
  const { confusion } = result
  const { space } = result.model
  if (!confusion) return []
  const { stimuli, beliefs, probabilities } = confusion
  const byBelief = (columns: number[][]) => beliefs.map((_, z) => columns.map((column) => column[z]))
  const ranked = byBelief(probabilities.map((column) => column.toSorted((a, b) => b - a)))
  const visible = ranked.filter((line, rank) => rank < FEWEST_RANKS || Math.max(...line) > 1e-3)
  const common = {
    type: 'heatmap',
    half: true,
    x: mapAxis(space, 'Stimulus shown', stimuli),
    scale: { label: 'Probability', min: 0 },
  } as const
  return [
    {
      ...common,
      id: 'confusion',
      title: 'Confusion map P(Z|S)',
      caption: `Each column is an ideal observer’s mean belief after one trial of that stimulus.${asFitted(result, 'It is')}`,
      y: mapAxis(space, 'Stimulus believed', beliefs),
      values: byBelief(probabilities),
    },
    {
      ...common,
      id: 'confusion-sorted',
      title: 'Confusion map, sorted',
      caption: 'Each column in order of probability. The sooner it fades, the surer the observer.',
      y: { label: 'Rank', categories: visible.map((_, rank) => String(rank + 1)) },
      values: visible,
    },
  ]
}
