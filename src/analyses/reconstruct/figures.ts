import { type MethodName, usesLikelihood } from '../../core/decoding/reconstruction/plan.ts'
import { signedDifference } from '../../core/recording/pairs.ts'
import { axisUnit, valueAt } from '../../core/recording/recording.ts'
import type { Heatmap, Plot, Series } from '../kit/page.ts'
import { valueAxis } from '../shared/decoders/figures.ts'
import { levelAxis } from '../shared/pairs/axes.ts'
import type { Reconstructed, ReconstructResult, TrialPosterior } from './result.ts'
import { METHODS } from './wording.ts'

const DESCRIPTIVE =
  'These curves show where the errors fall. Each point rests on few trials and has no interval: quote those in the table.'
const FINITE_GAP =
  'Linear information over a finite gap can be less than the full local information, so even an unbiased decoder can fall below the bound.'

export const decodersOf = ({ decoders }: ReconstructResult) => Object.entries(decoders) as [MethodName, Reconstructed][]

const valuesOf = ({ stimulus, positions }: ReconstructResult) => positions.map((each) => valueAt(stimulus, each))

export function confusionMap(result: ReconstructResult, method: MethodName, confusion: number[][]): Heatmap {
  const { categories } = levelAxis(result)
  return {
    type: 'heatmap',
    id: 'confusion',
    title: `Confusion matrix, ${METHODS[method].label}`,
    caption: `Each held-out trial is counted ${result.continuous ? 'in the bins of its stimulus and of its estimate. The bins are only for drawing' : 'at the presented stimulus nearest to its estimate'}. Rows sum to 100%.`,
    x: { label: `Decoded ${result.stimulus.name}`, categories },
    y: { label: `Presented ${result.stimulus.name}`, categories },
    values: confusion.map((counts, k) => counts.map((each) => (100 * each) / result.trials[k])),
    scale: { label: 'Trials', unit: '%', min: 0, ...(!result.continuous && { max: 100 }) },
    half: result.continuous,
  }
}

export const isKnown = (values: (number | null)[] | null) => values?.some((value) => value !== null) ?? false

const roots = (values: (number | null)[]) => values.map((value) => (value === null ? null : Math.sqrt(value)))

function curve(result: ReconstructResult, method: MethodName, y: (number | null)[]): Series {
  return { name: METHODS[method].label, ink: METHODS[method].ink, draw: 'line-points', x: valuesOf(result), y }
}

function boundCurve(result: ReconstructResult, name: string, variances: (number | null)[] | null): Series[] {
  if (!variances || !isKnown(variances)) return []
  return [{ name, ink: 'truth', draw: 'line', dashed: true, x: valuesOf(result), y: roots(variances) }]
}

/** Every decoder's error, then the chosen decoder's bias and scatter. */
export function errorPlots(result: ReconstructResult, method: MethodName): Plot[] {
  const chosen = result.decoders[method]?.byStimulus
  if (!chosen) return []
  const unit = axisUnit(result.stimulus)
  const x = valueAxis(result)
  const { label } = METHODS[method]
  const unbiased = result.fisher.map((information) => (information === null ? null : 1 / information))
  return [
    {
      type: 'plot',
      id: 'error',
      title: 'Error by stimulus',
      caption: isKnown(unbiased)
        ? `${DESCRIPTIVE} The bound, 1/√I, is for unbiased decoders, with I the linear Fisher information measured between adjacent stimuli. A decoder can fall below it by being biased, as any is that picks among the presented stimuli or stops at the ends of their range. ${FINITE_GAP}`
        : DESCRIPTIVE,
      x,
      y: { label: 'RMS error', unit, min: 0 },
      series: [
        ...decodersOf(result).flatMap(([name, { byStimulus }]) =>
          byStimulus ? curve(result, name, byStimulus.rmsError) : [],
        ),
        ...boundCurve(result, 'Cramér–Rao bound', unbiased),
      ],
    },
    {
      type: 'plot',
      id: 'bias',
      title: `Bias, ${label}`,
      caption: 'The mean estimate less the presented stimulus.',
      half: true,
      x,
      y: { label: 'Bias', unit },
      series: [curve(result, method, chosen.bias)],
      guides: [{ axis: 'y', value: 0, label: '' }],
    },
    {
      type: 'plot',
      id: 'scatter',
      title: `Scatter, ${label}`,
      caption: isKnown(chosen.bound)
        ? `The square root of the variance. This bound, |1 + b′|/√I, allows for the slope b′ of the bias. ${FINITE_GAP}`
        : 'The square root of the variance.',
      half: true,
      x,
      y: { label: 'SD of the estimate', unit, min: 0 },
      series: [curve(result, method, roots(chosen.variance)), ...boundCurve(result, 'Cramér–Rao bound', chosen.bound)],
    },
  ]
}

export function posteriorPlot(result: ReconstructResult, shown: TrialPosterior, method: MethodName): Plot {
  const { discrete, stimulus, grid, positions } = result
  const centre = shown.at?.[0] ?? positions[shown.presented]
  // A circle is drawn about the presented stimulus, so that the peak is not cut in two.
  const place = (at: number) =>
    stimulus.kind === 'circular' ? centre + signedDifference(centre, at, stimulus.period) : valueAt(stimulus, at)
  const order = [...grid.keys()].sort((a, b) => place(grid[a]) - place(grid[b]))
  const [x, y] = [order.map((i) => place(grid[i])), order.map((i) => shown.posterior[i])]
  const estimate = usesLikelihood(method) ? shown.estimates[method] : undefined
  const { label, ink } = METHODS[method]
  const marker: Series[] =
    estimate === undefined ? [] : [{ name: label, ink, draw: 'points', x: [place(estimate)], y: [0] }]
  const noise = result.likelihood === 'poisson' ? 'independent Poisson' : 'correlated Gaussian'
  return {
    type: 'plot',
    id: 'posterior',
    title: `Posterior of trial ${shown.trial}`,
    caption: `Under ${noise} noise, with tuning learned from the other folds.${marker.length > 0 ? ' The point on the axis is the decoder’s estimate.' : ''}`,
    x: valueAxis(result),
    y: discrete
      ? { label: 'Probability', min: 0 }
      : { label: 'Density', unit: `per ${stimulus.log ? 'octave' : stimulus.unit || 'unit'}`, min: 0 },
    series: [{ name: 'Posterior', ink: 'tuning', draw: discrete ? 'bars' : 'line', x, y }, ...marker],
    guides: [{ axis: 'x', value: place(centre), label: 'Presented' }],
  }
}
