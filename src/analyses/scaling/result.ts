import type { CurveFit, Doubt, Limit } from '../../core/fisher/extrapolation.ts'
import type { Interval } from '../../core/fisher/measured.ts'
import type { Outcome } from '../kit/page.ts'
import type { TimeSummary } from '../shared/pairs/caveats.ts'
import type { ModelSummary } from '../shared/pairs/methods.ts'
import type { Bounded, PairSummary, StimulusSummary } from '../shared/pairs/summary.ts'

export interface ScalingResult extends Outcome, PairSummary, ModelSummary {
  stimulus: StimulusSummary
  neurons: number
  orderings: number
  jackknifeGroups: number
  time?: TimeSummary
  sizes: number[]
  /** The corrected estimate at each size, averaged over the orderings. */
  information: number[]
  /** Its 95% interval at each size that was fitted, and `null` beyond. */
  informationCi95: ([number, number] | null)[]
  /** The same curve with correlations removed. */
  shuffled: number[]
  /** The information of all the neurons: the direct estimate or, if `extrapolated`, the fit, which has passed a check. */
  fullPopulation: number | null
  fullPopulationCi95: Interval | null
  extrapolated: boolean
  /** I∞ and N95. Each is `null`, and its interval has no upper end, unless the data rule out growth that goes on. */
  ceiling: number | null
  ceilingCi95: Interval | null
  n95: number | null
  n95Ci95: Interval | null
  fit: {
    largestSize: number
    /** c and 1/I∞ of Iₙ = 1/(1/(cn) + 1/I∞), and I∞ and N95 on the assumption that it holds at every size. */
    limited: { perNeuron: number; inverseCeiling: number; ceiling?: Limit; n95?: Limit }
    /** c, k and s of Iₙ = cn·[s + (1 − s)/(1 + kn)], which bends but has no ceiling. */
    rival?: CurveFit['rival']
    /** c of Iₙ = cn. */
    unlimited: { perNeuron: number }
    /** The limited fit at the full population. */
    atFullSize: Bounded
    /** Why these data do not support that as an extrapolation. `null` if they do. */
    doubt?: Doubt | null
    /** Whether the curve flattens clearly more slowly than the limited fit. */
    keepsRising: boolean
  } | null
}

export type Fit = NonNullable<ScalingResult['fit']>
