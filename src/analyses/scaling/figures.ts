import { informationAt } from '../../core/fisher/saturation.ts'
import { linspace } from '../../core/numeric/vector.ts'
import type { Plot, Series } from '../kit/page.ts'
import { count } from '../kit/wording.ts'
import { informationAxis } from '../shared/pairs/quantities.ts'
import type { Fit, ScalingResult } from './result.ts'

function limitedFit({ limited: { perNeuron, inverseCeiling } }: Fit, sizes: number[]): Series {
  const y = sizes.map((size) => informationAt({ perNeuron, bend: perNeuron * inverseCeiling, lastingShare: 0 }, size))
  return { name: 'Limited fit', draw: 'line', x: sizes, y, ink: 'extrapolated', dashed: true }
}

function unlimitedFit({ unlimited }: Fit, sizes: number[]): Series {
  return {
    name: 'Unlimited fit',
    draw: 'line',
    x: sizes,
    y: sizes.map((size) => unlimited.perNeuron * size),
    ink: 'muted',
    dashed: true,
  }
}

function measured({ sizes, information, informationCi95 }: ScalingResult): Series {
  const end = (side: 0 | 1) => informationCi95.map((interval) => interval?.[side] ?? null)
  return {
    name: 'Measured',
    draw: sizes.length > 1 ? 'line' : 'points',
    x: sizes,
    y: information,
    low: end(0),
    high: end(1),
    ink: 'bias-corrected',
  }
}

function wholePopulation({ neurons, fullPopulation, fullPopulationCi95, extrapolated }: ScalingResult): Series[] {
  if (!fullPopulationCi95) return []
  const [low, high] = fullPopulationCi95
  const name = extrapolated ? 'All neurons, extrapolated' : 'All neurons'
  return [
    {
      name,
      draw: 'points',
      x: [neurons],
      y: [fullPopulation],
      low: [low],
      high: [high],
      ink: extrapolated ? 'extrapolated' : 'bias-corrected',
    },
  ]
}

export function curvePlot(result: ScalingResult): Plot {
  const { sizes, shuffled, fit, neurons, orderings, stimulus } = result
  return {
    type: 'plot',
    id: 'curve',
    title: 'Information against population size',
    caption: `The mean over ${count(orderings, 'random order')} of the neurons. The band and the bar are 95% intervals that include the noise of the trials.`,
    x: { label: 'Neurons', min: 0 },
    y: informationAxis(stimulus),
    series: [
      measured(result),
      { name: 'Shuffled', draw: 'line', x: sizes, y: shuffled, ink: 'shuffle' },
      ...(fit
        ? [
            limitedFit(fit, linspace(1, result.fullPopulation === null ? sizes.length : neurons, 100)),
            unlimitedFit(fit, [1, fit.largestSize]),
          ]
        : []),
      ...wholePopulation(result),
    ],
  }
}

/** Where the curve bends: the limited fit and its rival, continued until they part. */
export function continuationPlots(result: ScalingResult, fit: Fit): Plot[] {
  const { rival, limited } = fit
  const [ceiling, n95] = [limited.ceiling?.value ?? result.ceiling, limited.n95?.value ?? result.n95]
  if (ceiling === null || n95 === null) return []
  const sizes = linspace(0, Math.log(2 * Math.max(n95, result.neurons)), 100).map(Math.exp)
  const series = [measured(result), limitedFit(fit, sizes)]
  if (rival) {
    const y = sizes.map((size) => informationAt(rival, size))
    series.push({
      name: rival.ruledOut ? 'Rival fit, ruled out' : 'Rival fit',
      draw: 'line',
      x: sizes,
      y,
      ink: 'muted',
      dashed: true,
    })
  }
  const guides: Plot['guides'] = [
    { axis: 'y', value: ceiling, label: 'I∞' },
    { axis: 'x', value: n95, label: 'N95' },
  ]
  return [
    {
      type: 'plot',
      id: 'ceiling',
      title: 'Beyond the recorded population',
      caption:
        'The fits, continued as if further neurons were like these. Nothing was measured where the lines are dashed alone.',
      x: { label: 'Neurons', log: true },
      y: { ...informationAxis(result.stimulus), min: 0 },
      series,
      guides: result.ceiling === null ? [] : guides,
    },
  ]
}
