import { isTuned } from '../../core/models/fit/neuron.ts'
import { JITTER_RULE } from '../../core/models/jitter.ts'
import { evenlySpaced, spaceOf } from '../../core/models/space.ts'
import { FAMILY_LABELS, rateAt } from '../../core/models/tuning.ts'
import { argmax, mean, range, sum } from '../../core/numeric/vector.ts'
import type { Gallery, Page, Plot, Series, View } from '../kit/page.ts'
import { count, formatPercent } from '../kit/wording.ts'
import { drawOver, select, selectNeuron, stimulusAxis } from '../shared/models/drawing.ts'
import { evidenceBlocks, fitMethods, sharedNoiseStats, verdictChecks, verdictStats } from '../shared/models/fit-page.ts'
import { levelAt, summarise } from '../shared/models/summary.ts'
import { boundClause, boundOf, NO_EVIDENCE, noiseName, showsInformation } from '../shared/models/verdict.ts'
import { type FitResult, fittedModel } from './result.ts'
import { neuronTable, noiseTable } from './tables.ts'

type Neuron = FitResult['neurons'][number]

const ORDERS: Record<string, { label: string; key: (neuron: Neuron) => number }> = {
  gain: { label: 'Best tuned first', key: ({ heldOutGain }) => -heldOutGain },
  worst: { label: 'Worst fit first', key: ({ explained, curve }) => (curve.family === 'flat' ? 2 : (explained ?? 2)) },
  preferred: { label: 'Strongest stimulus', key: ({ means }) => argmax(means) },
  rate: { label: 'Mean response', key: ({ means }) => -mean(means) },
  family: { label: 'Family', key: ({ curve }) => Object.keys(FAMILY_LABELS).indexOf(curve.family) },
  file: { label: 'As in the file', key: () => 0 },
}

const RESPONSE_AXIS = { label: 'Mean response per trial' }

export function present(result: FitResult, options: object, view: View): Page {
  const { fit, neurons } = result
  const space = spaceOf(result.model.stimulus)
  const orders = Object.entries(ORDERS).map(([id, { label }]): [string, string] => [id, label])
  const sort = select('sort', 'Sort', orders, view)
  const keys = neurons.map(ORDERS[sort.value].key)
  const order = range(neurons.length).sort((a, b) => keys[a] - keys[b])
  const names = neurons.map(({ neuron }) => neuron)
  const chosen = selectNeuron(names, view, names[order[0]])
  const selects = { selector: chosen.id, values: order.map((i) => names[i]) }
  const accuracy = {
    text: 'How often the likeliest stimulus was the right one, on these held-out trials. For accuracy with an interval, reconstruct the stimulus.',
  }
  const tuned = {
    text: 'Those whose held-out trials are 20 times likelier under their curve than under a flat one. A few in a hundred untuned neurons pass by chance.',
  }
  return {
    headline: showsInformation(fit)
      ? `The model of ${count(neurons.length, 'neuron')} has ${noiseName(fit.candidates[fit.chosen])}; ${boundClause(fit)}.`
      : NO_EVIDENCE,
    selectors: [sort, chosen],
    blocks: [
      {
        type: 'stats',
        items: [
          ...verdictStats(fit),
          ...sharedNoiseStats(fit, space),
          ...(fit.occupancy
            ? []
            : [{ label: 'Decoded correctly', percent: true, value: boundOf(fit).accuracy, help: accuracy }]),
          {
            label: 'Tuned neurons',
            value: neurons.filter((neuron) => isTuned(neuron, fit.trials)).length,
            help: tuned,
          },
        ],
      },
      neuronPlot(result, neurons[names.indexOf(chosen.value)]),
      { ...gallery(result, order), selects },
      noiseTable(result),
      ...evidenceBlocks(fit, space, 'fit', options),
      { ...neuronTable(result, order), selects },
    ],
    checks: verdictChecks(fit),
    methods: `${fitMethods(fit)} ${summarise(fittedModel(result)).description}`,
    references: [],
  }
}

/** Gives a function that draws a neuron's observed means and its curve, the latter through about `steps` points. */
function fitDrawer({ model, stimuli }: FitResult, steps: number): (neuron: Neuron) => Series[] {
  const space = spaceOf(model.stimulus)
  const along = space.categories ? range(space.categories.length) : evenlySpaced(space, steps)
  const [drawData, drawCurve] = [
    drawOver(space, stimuli),
    drawOver(
      space,
      along.map((place) => levelAt(space, place)),
    ),
  ]
  // Mean responses are blurred by any jitter, and so is the curve that is drawn through them.
  const { jitter = 0 } = model.noise
  const rule = jitter > 0 ? JITTER_RULE : [{ offset: 0, weight: 1 }]
  return ({ curve, means, standardErrors }) => {
    const fitted = along.map(
      (stimulus) =>
        model.window *
        sum(rule.map(({ offset, weight }) => weight * rateAt(curve, space, stimulus + offset * jitter).value)),
    )
    return [
      drawCurve('Fit', 'tuning', fitted, { dashed: space.categories !== null }),
      drawData('Observed', 'truth', means, { errors: standardErrors, draw: 'points' }),
    ]
  }
}

function neuronPlot(result: FitResult, neuron: Neuron): Plot {
  return {
    type: 'plot',
    id: 'neuron',
    title: `Neuron ${neuron.neuron}`,
    caption: `${fitDetail(neuron)}. Error bars are ±2 standard errors.${result.fit.occupancy ? ' Points are the means over short stretches of the stimulus.' : ''}${result.model.noise.jitter ? ' The curve is blurred by the jitter, as mean responses are.' : ''}`,
    x: stimulusAxis(spaceOf(result.model.stimulus)),
    y: RESPONSE_AXIS,
    series: fitDrawer(result, 180)(neuron),
  }
}

function fitDetail({ curve, explained }: Neuron): string {
  const label = FAMILY_LABELS[curve.family]
  return explained === null || curve.family === 'flat' || curve.family === 'per-category'
    ? label
    : `${label}, ${formatPercent(explained)} explained`
}

function gallery(result: FitResult, order: number[]): Gallery {
  const draw = fitDrawer(result, order.length > 1000 ? 24 : 60)
  return {
    type: 'gallery',
    id: 'gallery',
    title: 'Every neuron',
    x: stimulusAxis(spaceOf(result.model.stimulus)),
    y: RESPONSE_AXIS,
    items: order.map((i) => result.neurons[i]).map((n) => ({ title: n.neuron, detail: fitDetail(n), series: draw(n) })),
  }
}
