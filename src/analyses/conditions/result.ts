import type { Difference } from '../../core/fisher/measured.ts'
import type { Measure } from '../../core/fisher/measures.ts'
import type { Outcome } from '../kit/page.ts'
import type { Crossing } from '../shared/crossed/measure.ts'
import type { TimeSummary } from '../shared/pairs/caveats.ts'
import type { ModelSummary } from '../shared/pairs/methods.ts'
import type { Bounds } from '../shared/pairs/sources.ts'
import type { Averaged, PairSummary, StimulusSummary } from '../shared/pairs/summary.ts'
import type { Split } from './split.ts'

export type Differences = Record<Measure, Difference | null>

/** The baseline's decoder read on the condition, and the converse. */
export interface Crossed {
  fromBaseline: Crossing
  toBaseline: Crossing
}

/** One condition less the baseline, by each measure. */
export interface Comparison extends Differences {
  condition: string
  baseline: string
  /** The difference in information at one population size, and in I_shuffle and I_diag at that size. */
  matched?: (Difference & { size: number; shuffle: Difference | null; diag: Difference | null }) | null
  /** The differences on average over the recording's pairs or places, at the result's `size`. */
  overall?: Differences | null
  /** `null` unless the two have the same neurons. `matched` is at the result's `size`, where that is not `null`. */
  crossed: (Crossed & { matched?: Crossed }) | null
}

export interface ConditionEstimates extends Bounds {
  label: string
  trials: [number, number]
  neurons: number
  /** At the result's `size`, and on average over pairs or places. */
  matched?: Bounds | null
  overall?: Bounds | null
  time?: TimeSummary
}

export interface ConditionsResult extends Outcome, Omit<PairSummary, 'trials'>, ModelSummary {
  stimulus: StimulusSummary
  split: Split['kind']
  /** The size of the random subsets that are compared. `null` if the populations are alike and can be measured whole. */
  size?: number | null
  /** What `overall` is the mean of. */
  averaged?: Averaged
  /** The baseline comes first. */
  conditions: ConditionEstimates[]
  comparisons: Comparison[]
}
