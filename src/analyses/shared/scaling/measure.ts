import { averageCurve, type CurveFit } from '../../../core/fisher/extrapolation.ts'
import { batches, type Runner, within } from '../../kit/tasks.ts'
import type { Cell } from '../pairs/plan.ts'
import type { Request } from './schedule.ts'
import { type Survey, tasks } from './tasks.ts'

export interface Scaling extends Omit<Survey, 'pool'> {
  information: number[]
  band: [number, number][]
  fit: CurveFit | null
}

/** Orderings are averaged in about this many batches, whose spread gives their share of the error. */
const BATCHES = 20

/** Measures one site's information against population size, and fits the curve. */
export async function measureScaling(
  context: Runner,
  cell: Cell,
  request: Request,
  span: [number, number] = [0, 1],
): Promise<Scaling> {
  const stage = (label: string, from: number, to: number) => ({ label, span: within(span, from, to) })
  const { pool, ...survey } = await context.run(
    tasks.survey,
    { cell, request },
    stage('Measuring the population', 0, 0.1),
  )
  const { largest, fitted, orderings, omissions, orderingsPerOmission } = survey.plan
  if (largest === 0) return { ...survey, information: [], band: [], fit: null }

  const common = { neurons: pool.moments.used, seed: request.seed }
  const ranges = batches(orderings, Math.ceil(orderings / BATCHES))
  const curves = await context.map(
    tasks.curve,
    [
      ...ranges.map((range) => ({ source: pool, orderings: { ...common, ...range, largest } })),
      ...omissions.map((omission) => ({
        source: { cell, omission },
        orderings: { ...common, from: 0, to: orderingsPerOmission, largest: fitted },
      })),
    ],
    stage('Adding neurons in random orders', 0.1, 0.98),
  )
  const parts = {
    batches: ranges.map(({ from, to }, i) => ({ curve: curves[i], orderings: to - from })),
    replicates: curves.slice(ranges.length),
    dof: pool.moments.dof,
  }
  const information = Array.from(averageCurve(parts.batches))
  if (omissions.length === 0) return { ...survey, information, band: [], fit: null }
  const found = await context.run(
    tasks.fit,
    { parts, size: survey.census.distinct },
    stage('Fitting the curve', 0.98, 1),
  )
  return { ...survey, information, ...found }
}
