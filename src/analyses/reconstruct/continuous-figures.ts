import type { MethodName } from '../../core/decoding/reconstruction/plan.ts'
import { range } from '../../core/numeric/vector.ts'
import { valueAt } from '../../core/recording/recording.ts'
import type { Figure, Heatmap, Plot } from '../kit/page.ts'
import { formatNumber, withUnit } from '../kit/wording.ts'
import { valueAxis } from '../shared/decoders/figures.ts'
import { planeAxes } from '../shared/decoders/plane.ts'
import type { Options } from './options.ts'
import type { Plane, ReconstructResult, TrialPosterior } from './result.ts'
import { METHODS } from './wording.ts'

/** The stimulus and its estimate over the first moments, a plot for each coordinate. */
export function tracePlots(result: ReconstructResult, method: MethodName): Plot[] {
  const { trace, stimulus, plane, time } = result
  const estimates = trace?.estimates[method]
  if (!trace || !estimates) return []
  const { label, ink } = METHODS[method]
  const x = trace.times
  return trace.presented.map((presented, axis): Plot => {
    const name = axis === 1 && plane ? plane.name : stimulus.name
    const values = (coordinates: number[]) => coordinates.map((each) => valueAt(stimulus, each))
    // No line is drawn across the plot where a circle closes.
    const wraps = (t: number) => t > 0 && Math.abs(presented[t] - presented[t - 1]) > (stimulus.period ?? Infinity) / 2
    return {
      type: 'plot',
      id: axis === 0 ? 'trace' : 'second-trace',
      title: `Decoded ${name} against time`,
      caption: `The first ${x.length} moments, each decoded alone by a decoder that was trained on other stretches.`,
      x: {
        label: time?.unit === 'trials' ? 'Row' : 'Time',
        unit: time?.unit === 's' ? 's' : '',
        min: x[0],
        max: x.at(-1),
      },
      y: { ...valueAxis(result), label: name },
      series: [
        { name: label, ink, draw: 'points', x, y: values(estimates[axis]) },
        {
          name: 'Actual',
          ink: 'truth',
          draw: 'line',
          x,
          y: values(presented).map((value, t) => (wraps(t) ? null : value)),
        },
      ],
    }
  })
}

const axesOf = ({ stimulus }: ReconstructResult, { name }: Plane, centres: number[][]) =>
  planeAxes([stimulus.name, name], stimulus.unit, centres)

export function occupancyFigure(result: ReconstructResult, prior: Options['prior']): Figure {
  const { plane, stimuli, trials, positions, stimulus } = result
  const use =
    prior === 'uniform' ? 'The prior was uniform over these places.' : 'Smoothed within each fold, this was the prior.'
  const common = { id: 'occupancy', title: 'Occupancy', caption: `Where the stimulus was. ${use}`, half: true }
  if (plane) {
    const values = plane.occupancy.map((counts) => counts.map((each) => each || null))
    return {
      ...common,
      type: 'heatmap',
      ...axesOf(result, plane, plane.centres),
      values,
      scale: { label: 'Trials', min: 0 },
    }
  }
  const x = range(stimuli.length).map((k) => valueAt(stimulus, positions[k]))
  const series: Plot['series'] = [
    { name: 'Trials', draw: stimulus.log ? 'line-points' : 'bars', x, y: trials, ink: 'muted' },
  ]
  return { ...common, type: 'plot', x: valueAxis(result), y: { label: 'Trials', min: 0 }, series }
}

export function errorMap(result: ReconstructResult, method: MethodName): Heatmap[] {
  const [plane, values] = [result.plane, result.decoders[method]?.errorMap]
  if (!plane || !values) return []
  return [
    {
      type: 'heatmap',
      id: 'error-map',
      title: `Error by place, ${METHODS[method].label}`,
      caption:
        'The median distance of the estimate from the actual position. A cell may hold only one visit, so it has no interval.',
      ...axesOf(result, plane, plane.centres),
      values,
      scale: { label: 'Median error', unit: result.stimulus.unit, min: 0 },
      half: true,
    },
  ]
}

export function posteriorMap(
  result: ReconstructResult,
  plane: Plane,
  { trial, at = [], posterior }: TrialPosterior,
): Heatmap {
  const centres = [result.grid, plane.grid].map((coordinates) => [...new Set(coordinates)])
  const side = centres[0].length
  const place = at.map((value) => withUnit(formatNumber(value), result.stimulus.unit)).join(', ')
  return {
    type: 'heatmap',
    id: 'posterior',
    title: `Posterior of trial ${trial}`,
    caption: `The actual position was (${place}). Tuning was learned from the other folds.`,
    ...axesOf(result, plane, centres),
    values: centres[1].map((_, j) => posterior.slice(j * side, (j + 1) * side)),
    scale: { label: 'Density', min: 0 },
    half: true,
  }
}
