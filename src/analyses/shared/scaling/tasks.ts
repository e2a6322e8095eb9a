import type { Control } from '../../../core/errors.ts'
import { invert } from '../../../core/fisher/direct.ts'
import { type CurveParts, curveBand, fitCurve } from '../../../core/fisher/extrapolation.ts'
import { boundedEstimate } from '../../../core/fisher/interval.ts'
import { type Omission, omit } from '../../../core/fisher/jackknife.ts'
import { fitModel } from '../../../core/fisher/linear-model.ts'
import { restrict } from '../../../core/fisher/moments.ts'
import { meanCurve, type Orderings, type Pool, poolOf } from '../../../core/fisher/scaling.ts'
import { shuffleInformation } from '../../../core/fisher/uncorrelated.ts'
import { share } from '../../../core/numeric/matrix.ts'
import { defineTasks } from '../../kit/tasks.ts'
import { takeCensus } from '../pairs/census.ts'
import { type Cell, dealingSeed, fitCell, modelOf, strataOf } from '../pairs/plan.ts'
import { type Request, schedule } from './schedule.ts'

function shared({ moments, correlation, inverse }: Pool): Pool {
  return {
    moments,
    correlation: correlation && share(correlation),
    inverse: inverse && { ...inverse, precision: share(inverse.precision) },
  }
}

/** Finds the neurons that can be used and the direct estimate, and prepares what all orderings share. */
function survey({ cell, request }: { cell: Cell; request: Request }, control: Control) {
  const { moments: fitted, raw } = fitCell(cell)
  const { geometry, ...all } = fitted
  const { estimate, distinct, dependent } = invert(all, undefined, control)
  const moments = restrict(all, distinct)
  const plan = schedule(moments, strataOf(cell.plan), request, dealingSeed([cell], request.seed))
  return {
    census: takeCensus(all, { estimate, dependent }, cell.source.isCounts, cell.source.neurons, raw),
    direct: boundedEstimate(estimate),
    shuffle: shuffleInformation(moments),
    plan,
    pool: shared(poolOf(moments, plan.largest, plan.orderings, control)),
  }
}

/** The mean curve over some orderings: of the shared pool, or of the trials that an omission leaves. */
function curve(
  { source, orderings }: { source: Pool | { cell: Cell; omission: Omission }; orderings: Orderings },
  control: Control,
) {
  if ('moments' in source) return meanCurve(source, orderings, control)
  const { cell, omission } = source
  const moments = fitModel(cell.source.experiment.responses, omit(modelOf(cell), omission), orderings.neurons)
  return meanCurve(poolOf(moments, orderings.largest, orderings.to - orderings.from, control), orderings, control)
}

function fit({ parts, size }: { parts: CurveParts; size: number }) {
  return { band: curveBand(parts), fit: fitCurve(parts, size) }
}

export type Survey = ReturnType<typeof survey>

export const tasks = defineTasks('scaling', { survey, curve, fit })
