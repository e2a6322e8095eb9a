import { type Histogram, histogram } from '../../core/numeric/histogram.ts'
import { quantile, range } from '../../core/numeric/vector.ts'
import type { Axis, Figure, Gallery, Heatmap, Plot, Series } from '../kit/page.ts'
import { count, formatNumber } from '../kit/wording.ts'
import { valueAxis } from '../shared/decoders/figures.ts'
import { mapOf, planeAxes } from '../shared/decoders/plane.ts'
import { levelAxis } from '../shared/pairs/axes.ts'
import type { NeuronSummary, NoiseCorrelations, OverviewResult } from './result.ts'
import { peakOf } from './wording.ts'

const positionsOf = ({ stimulus, stimuli }: OverviewResult) =>
  stimulus.kind === 'categorical' ? range(stimuli.length) : stimuli.map(Number)

const responseAxis = ({ isCounts }: OverviewResult): Axis =>
  isCounts ? { label: 'Mean count', unit: 'spikes', min: 0 } : { label: 'Mean response' }

function tuningSeries({ tuning }: NeuronSummary, x: number[], { stimulus }: OverviewResult): Series[] {
  if (!tuning) return []
  const end = (sign: number) => tuning.sem.map((sem, k) => (sem === null ? null : tuning.mean[k] + sign * sem))
  const draw = stimulus.kind === 'categorical' ? 'points' : 'line-points'
  // An arc that crosses zero has its bins in the order of the arc.
  const order = range(x.length).sort((a, b) => x[a] - x[b])
  const sorted = <T>(values: T[]) => order.map((k) => values[k])
  return [
    {
      name: 'Mean',
      draw,
      x: sorted(x),
      y: sorted(tuning.mean),
      low: sorted(end(-1)),
      high: sorted(end(1)),
      ink: 'tuning',
    },
  ]
}

export function tuningPlot(result: OverviewResult, neuron: NeuronSummary): Plot {
  return {
    type: 'plot',
    id: 'tuning',
    title: `Tuning of neuron ${neuron.name}`,
    caption: `Bars are ± 1 standard error.${result.continuous ? ' The bins are only for drawing.' : ''}`,
    x: valueAxis(result),
    y: responseAxis(result),
    series: tuningSeries(neuron, positionsOf(result), result),
    half: true,
  }
}

export function tuningGallery(result: OverviewResult, places: number[]): Gallery {
  const x = positionsOf(result)
  const items = places.map((i) => {
    const neuron = result.neurons[i]
    const peak = peakOf(neuron, result)
    const detail = neuron.problems.join(', ') || (peak === null ? 'not tuned' : `largest at ${peak}`)
    return { title: neuron.name, detail, series: tuningSeries(neuron, x, result) }
  })
  const selects = { selector: 'neuron', values: places.map(String) }
  return {
    type: 'gallery',
    id: 'tuning-curves',
    title: 'Tuning curves',
    caption: 'Means ± 1 standard error, each on its own scale.',
    x: valueAxis(result),
    y: responseAxis(result),
    items,
    selects,
  }
}

export function trialsPlot(result: OverviewResult): Plot {
  const { continuous, stimulus } = result
  const x = continuous && !stimulus.log ? positionsOf(result) : range(result.trials.length)
  const series: Series[] = [{ name: 'Trials', draw: 'bars', x, y: result.trials, ink: 'muted' }]
  return {
    type: 'plot',
    id: 'trials',
    title: continuous ? 'Occupancy' : 'Trials per stimulus',
    x: continuous && !stimulus.log ? valueAxis(result) : levelAxis(result),
    y: { label: 'Trials', min: 0 },
    series,
    half: true,
  }
}

/** A neuron's rate map, and the occupancy beside it. */
export function planeMaps(
  result: OverviewResult,
  plane: NonNullable<OverviewResult['plane']>,
  { name, tuning }: NeuronSummary,
): Heatmap[] {
  const axes = planeAxes([result.stimulus.name, plane.name], result.stimulus.unit, plane.centres)
  const map = (id: string, title: string, caption: string, values: number[], scale: Axis): Heatmap => ({
    ...{ type: 'heatmap', id, title, caption, scale, half: true },
    ...axes,
    values: mapOf(plane, values),
  })
  const caution = 'Unsmoothed means, with no intervals: go by the occupancy. Blank cells were never visited.'
  return [
    map('tuning', `Tuning of neuron ${name}`, caution, tuning?.mean ?? [], responseAxis(result)),
    map('trials', 'Occupancy', 'Where the stimulus was.', result.trials, { label: 'Trials', min: 0 }),
  ]
}

const bars = (name: string, { centres, counts }: Histogram): Series[] => [
  { name, draw: 'bars', x: centres, y: counts, ink: 'tuning' },
]

export function fanoPlots({ neurons, continuous }: OverviewResult): Plot[] {
  const fanos = neurons.flatMap(({ fano }) => fano ?? [])
  if (fanos.length === 0) return []
  const limit = 3 * quantile(fanos, 0.9)
  const beyond = fanos.filter((fano) => fano > limit).length
  return [
    {
      type: 'plot',
      id: 'fano',
      title: 'Fano factors',
      caption: `Variance ${continuous ? 'about the tuning curve' : 'within stimuli'} over the mean count.${beyond > 0 ? ` Not shown: ${count(beyond, 'neuron')} above ${formatNumber(limit, 2)}.` : ''}`,
      x: { label: 'Fano factor', min: 0 },
      y: { label: 'Neurons', min: 0 },
      series: bars(
        'Neurons',
        histogram(
          fanos.filter((fano) => fano <= limit),
          40,
        ),
      ),
      guides: [{ axis: 'x', value: 1, label: 'Poisson' }],
      half: true,
    },
  ]
}

export function correlationFigures(
  { histogram: counted, bySignal, matrix, neurons }: NoiseCorrelations,
  { continuous }: OverviewResult,
): Figure[] {
  const label = 'Noise correlation'
  const values = matrix.values.map((row, i) => row.map((value, j) => (i === j ? null : value)))
  const reach = Math.max(
    0.01,
    Number(
      quantile(
        values.flat().map((value) => Math.abs(value ?? 0)),
        0.99,
      ).toPrecision(1),
    ),
  )
  const axis = { label: 'Neuron', categories: matrix.names }
  const againstSignal: Plot = {
    type: 'plot',
    id: 'noise-signal',
    title: 'Noise correlation against similarity of tuning',
    caption:
      'The mean over pairs of neurons. A rise to the right means that neurons with like tuning share noise. Pairs are not independent, so there are no error bars.',
    x: { label: 'Signal correlation', min: -1, max: 1 },
    y: { label },
    series: [
      {
        name: 'Mean',
        draw: 'line-points',
        x: bySignal.map(({ signal }) => signal),
        y: bySignal.map(({ mean }) => mean),
        labels: bySignal.map(({ pairs }) => count(pairs, 'pair')),
        ink: 'tuning',
      },
    ],
    half: true,
  }
  return [
    {
      type: 'plot',
      id: 'noise-correlations',
      title: 'Noise correlations',
      caption: `All pairs of ${count(neurons, 'neuron')}, ${continuous ? 'about their smooth tuning curves' : 'with responses z-scored within each stimulus'}.`,
      x: { label },
      y: { label: 'Pairs', min: 0 },
      series: bars('Pairs', counted),
      half: true,
    },
    ...(bySignal.length > 1 ? [againstSignal] : []),
    {
      type: 'heatmap',
      id: 'correlation-matrix',
      title: 'Noise correlation matrix',
      caption: `${count(matrix.names.length, 'neuron')}, in order of preferred stimulus.`,
      x: axis,
      y: axis,
      values,
      scale: { label, min: -reach, max: reach, diverging: true },
      half: true,
    },
  ]
}
