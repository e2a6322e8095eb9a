// A fitted model's Fisher information, beside the direct estimate from the same trials.
import type { Warning } from '../../../core/errors.ts'
import type { Corrected } from '../../../core/models/fit/correction.ts'
import type { Comparison } from '../../../core/models/fit/direct.ts'
import type { Space } from '../../../core/models/space.ts'
import type { Check, Plot } from '../../kit/page.ts'
import { formatEstimate } from '../../kit/wording.ts'
import { drawOver, fisherAxis, stimulusAxis } from './drawing.ts'

export interface DirectCheck extends Comparison {
  /** How many of the `population`'s neurons were compared. */
  neurons: number
  population: number
  /** Linear Fisher information, midway between neighbouring stimuli or at places along a continuous one. */
  points: { at: number; direct: Corrected; model: Corrected }[]
}

function among({ neurons, population }: DirectCheck): string {
  return neurons < population ? `For ${neurons} of the ${population} neurons` : 'For the same neurons'
}

function comparison(check: DirectCheck): string {
  const { ratio, ratioCi95, disagrees } = check
  if (ratio !== null && ratioCi95) {
    return `${among(check)}, the model’s linear Fisher information is ${formatEstimate({ value: ratio, interval: ratioCi95 })} times the direct estimate.`
  }
  const rest = disagrees ? 'and is far from the model’s' : 'so it cannot test the model'
  return `${among(check)}, the direct estimate of Fisher information cannot be told from zero, ${rest}.`
}

export function directWarnings(check: DirectCheck | null): Warning[] {
  if (!check?.disagrees) return []
  const cause =
    (check.ratio ?? Infinity) > 1
      ? 'The model probably lacks noise that limits information, so its bits are too high.'
      : 'The model probably lacks tuning or correlations that a readout can use, so its bits are too low.'
  const message = `${comparison(check)} ${cause} Quote the direct estimate, which assumes no tuning curve or noise law.`
  return [
    { code: 'fisher-disagrees', message, remedies: [{ label: 'Estimate it directly', kind: 'fisher', options: {} }] },
  ]
}

export function directChecks(check: DirectCheck | null | undefined): Check[] {
  if (!check) return []
  const status = check.disagrees ? 'caution' : check.ratio === null ? 'untested' : 'pass'
  return [{ label: 'Agreement with the direct estimate', status, detail: comparison(check) }]
}

export function directPlots(check: DirectCheck | null | undefined, space: Space): Plot[] {
  if (!check) return []
  const draw = drawOver(
    space,
    check.points.map(({ at }) => at),
  )
  const series = (name: string, side: 'direct' | 'model') => {
    const estimates = check.points.map((point) => point[side])
    const style = { intervals: estimates.map(({ ci95 }) => ci95), draw: side === 'model' ? 'line' : 'points' } as const
    return draw(
      name,
      side === 'model' ? 'fisher' : 'bias-corrected',
      estimates.map(({ value }) => value),
      style,
    )
  }
  return [
    {
      type: 'plot',
      id: 'direct',
      title: 'The model beside the direct estimate',
      caption: `${among(check)}, with 95% intervals. Both are linear Fisher information, across each gap between repeated stimuli or at a place on a continuous one.`,
      x: stimulusAxis(space),
      y: { ...fisherAxis(space), label: 'Linear Fisher information', min: undefined },
      series: [series('Fitted model', 'model'), series('Direct estimate', 'direct')],
    },
  ]
}
