import type { Recommendation } from '../../core/fisher/design.ts'
import type { Outcome } from '../kit/page.ts'
import type { TimeSummary } from '../shared/pairs/caveats.ts'
import type { Checks } from '../shared/pairs/findings.ts'
import type { ModelSummary } from '../shared/pairs/methods.ts'
import type { PairSummary, StimulusSummary } from '../shared/pairs/summary.ts'

export interface PairAdvice extends PairSummary {
  neurons: number
  /** Spikes from a neuron in a trial. `null` unless the responses are counts. */
  meanCount: number | null
  recommendation: Recommendation
  /** The SD of the direct estimate over the estimate, where both are defined and positive. */
  relativeError: number | null
  /** Trials at each stimulus, or on either side of a place, that would bring that to 10%, if the estimate is right. */
  trialsForTenPercent: number | null
  /** Whether all trials of one stimulus come before all of the other. */
  blocked: boolean
  time?: TimeSummary
  checks: Checks
}

export interface AdviceResult extends Outcome, ModelSummary {
  stimulus: StimulusSummary
  /** Pairs, or places on a continuous stimulus. */
  pairs: PairAdvice[]
}
