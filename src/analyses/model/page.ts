import { quantile } from '../../core/numeric/vector.ts'
import { axisUnit } from '../../core/recording/recording.ts'
import type { Block, Heatmap, Page, Plot, Stats } from '../kit/page.ts'
import { DAYAN_ABBOTT_2001 } from '../kit/references.ts'
import { count, formatNumber, informationUnit, withUnit } from '../kit/wording.ts'
import { drawOver, fisherAxis, stimulusAxis } from '../shared/models/drawing.ts'
import { I_FISHER, YARROW_2012 } from '../shared/models/glossary.ts'
import type { ModelResult } from './result.ts'

export function present(result: ModelResult): Page {
  const { model, fisher, linearFisher, correlations } = result
  const blocks: Block[] = [stats(result), tuningPlot(result)]
  if (fisher && linearFisher) blocks.push(fisherPlot(result, fisher, linearFisher), boundPlot(result, fisher))
  blocks.push(priorPlot(result))
  if (correlations) blocks.push(correlationMap(correlations))
  return {
    headline: headline(result),
    blocks,
    methods: `${model.description}${fisher ? ' Fisher information was computed in closed form, and I_Fisher from it by quadrature (Yarrow et al. 2012).' : ''}`,
    references: fisher ? [YARROW_2012, DAYAN_ABBOTT_2001] : [],
  }
}

function headline({ model: { neurons, space }, meanFisher }: ModelResult): string {
  const size = count(neurons, 'neuron')
  if (space.categories) return `A model of ${size} responding to ${space.max + 1} categories.`
  if (meanFisher === null)
    return `With ${size}, the Fisher information has no finite mean, and so gives no one threshold.`
  if (meanFisher === 0) return `With ${size}, this model carries no Fisher information.`
  const threshold = withUnit(formatNumber(1 / Math.sqrt(meanFisher), 2), axisUnit(space))
  return `With ${size}, the mean Fisher information is ${formatNumber(meanFisher)} ${informationUnit(space)}, which is a threshold of ${threshold}.`
}

function stats({ model, meanFisher, iFisher, entropy }: ModelResult): Stats {
  const items: Stats['items'] = [{ label: 'Neurons', value: model.neurons }]
  if (!model.space.categories) {
    const help = { text: 'The mean squared score, averaged over the prior.', formula: 'J(s) = ⟨(∂ ln p(r|s)/∂s)²⟩' }
    items.push(
      {
        label: 'Mean Fisher information',
        unit: informationUnit(model.space),
        value: meanFisher ?? { reason: 'Diverges' },
        ink: 'fisher',
        help,
      },
      { ...I_FISHER, value: iFisher ?? { reason: 'Undefined here' } },
    )
  }
  if (entropy !== null) {
    const help = { text: 'No code can carry more about this ensemble.', formula: 'H(S) = −Σ p log₂ p' }
    items.push({ label: 'Stimulus entropy', unit: 'bits', value: entropy, help })
  }
  return { type: 'stats', items }
}

function tuningPlot({ model, stimuli, curves }: ModelResult): Plot {
  const draw = drawOver(model.space, stimuli)
  const marked = curves[Math.floor(curves.length / 2)]
  const others = curves.length < model.neurons ? `${curves.length - 1} of the others` : 'The others'
  return {
    type: 'plot',
    id: 'tuning',
    title: 'Tuning curves',
    caption: 'The band is ±1 SD of one trial, before any rectification, shared gain or jitter.',
    x: stimulusAxis(model.space),
    y: { label: 'Mean response', unit: 'spikes' },
    series: [
      ...curves.filter((curve) => curve !== marked).map(({ mean }) => draw(others, 'muted', mean)),
      draw(`Neuron ${marked.neuron}`, 0, marked.mean, { errors: marked.sd.map((sd) => sd / 2) }),
    ],
  }
}

function fisherPlot({ model, stimuli, noise }: ModelResult, fisher: number[], linear: number[]): Plot {
  const draw = drawOver(model.space, stimuli)
  const rest = fisher.map((total, s) => total - linear[s])
  const terms = {
    gaussian: [
      draw('Mean term (linear)', 0, linear, { dashed: true }),
      draw('Covariance term', 1, rest, { dashed: true }),
    ],
    'rectified-gaussian': [draw('Linear', 0, linear, { dashed: true })],
    poisson: [],
    'negative-binomial': [],
  }[noise]
  return {
    type: 'plot',
    id: 'fisher',
    title: 'Fisher information',
    caption: terms.length > 0 ? 'A linear readout gets only the linear part.' : 'A linear readout gets all of it.',
    half: true,
    x: stimulusAxis(model.space),
    y: fisherAxis(model.space),
    series: [draw('Total', 'fisher', fisher), ...terms],
  }
}

function boundPlot({ model: { space }, stimuli }: ModelResult, fisher: number[]): Plot {
  const bounds = fisher.map((information) => 1 / Math.sqrt(information))
  const ceiling = 10 * Math.min(quantile(bounds.filter(Number.isFinite), 0.25), space.max - space.min)
  const shown = bounds.map((bound) => (bound <= ceiling ? bound : null))
  return {
    type: 'plot',
    id: 'cramer-rao',
    title: 'Cramér–Rao bound',
    caption: `No unbiased estimate has a smaller SD than 1/√J.${shown.includes(null) ? ' It runs off the top where J is near zero.' : ''}`,
    half: true,
    x: stimulusAxis(space),
    y: { label: 'Least SD', unit: axisUnit(space), min: 0 },
    series: [drawOver(space, stimuli)('Bound', 'fisher', shown)],
  }
}

function priorPlot({ model, prior }: ModelResult): Plot {
  const discrete = model.points !== null
  return {
    type: 'plot',
    id: 'prior',
    title: 'Prior',
    half: true,
    x: stimulusAxis(model.space),
    y: { label: discrete ? 'Probability' : 'Probability density', min: 0 },
    series: [drawOver(model.space, prior.stimuli)('Prior', 'muted', prior.weights, discrete ? { draw: 'points' } : {})],
  }
}

function correlationMap({ neurons, values }: NonNullable<ModelResult['correlations']>): Heatmap {
  const axis = { label: 'Neuron', categories: neurons }
  const between = values.map((line, i) => line.map((value, j) => (i === j ? null : value)))
  const reach = Math.max(0.01, ...between.flat().map((value) => Math.abs(value ?? 0)))
  return {
    type: 'heatmap',
    id: 'correlations',
    title: 'Noise correlations',
    half: true,
    x: axis,
    y: axis,
    values: between,
    scale: { label: 'Correlation', min: -reach, max: reach, diverging: true },
  }
}
