import { isEstimable, USABLE_SHARE } from '../../../core/fisher/design.ts'
import { type Omission, omissions } from '../../../core/fisher/jackknife.ts'
import type { Moments } from '../../../core/fisher/moments.ts'
import { MOST_POOLED } from '../../../core/fisher/scaling.ts'
import { sum } from '../../../core/numeric/vector.ts'

export interface Request {
  orderings?: number
  maxSize: number
  seed: number
}

/** How much is computed for one curve. It depends on the sizes of the data, and never on the machine. */
export interface Schedule {
  /** The curve runs over sizes 1 … `largest`, and is fitted over 1 … `fitted`. */
  largest: number
  fitted: number
  orderings: number
  omissions: Omission[]
  orderingsPerOmission: number
}

export const DEFAULT_MAX_SIZE = 2000
/** Two parameters need a few points. */
const FEWEST_FITTED = 4

const within = (value: number, least: number, most: number) => Math.min(most, Math.max(least, Math.floor(value)))

/** `trials` are those at each stimulus, and `seed` deals them to a jackknife unless it must keep them in order. */
export function schedule(
  moments: Moments,
  trials: readonly number[],
  { orderings: asked, maxSize }: Request,
  seed: number | null,
): Schedule {
  const { neurons, dof } = moments
  const usable = Math.min(Math.floor(USABLE_SHARE * dof), dof - 4)
  const largest = Math.max(0, Math.min(neurons, maxSize, isEstimable(moments) ? neurons : usable))
  const flopsEach = largest ** 3 / 3 + (neurons > MOST_POOLED ? (largest ** 2 * dof) / 3 : 0) + 500 * largest
  const orderings = asked ?? within(2e10 / flopsEach, 10, 1000)
  const replicates = omissions([trials], 20 * flopsEach, seed)
  const omitted = Math.ceil(sum(trials) / Math.max(1, replicates.length))
  const fitted = Math.max(0, Math.min(largest, usable, dof - omitted - 4))
  return {
    largest,
    fitted,
    orderings,
    omissions: fitted < FEWEST_FITTED ? [] : replicates,
    orderingsPerOmission: within(8e9 / replicates.length / flopsEach, 2, 40),
  }
}
