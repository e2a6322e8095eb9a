import type { Interval } from '../../core/fisher/measured.ts'
import type { Outcome } from '../kit/page.ts'
import type { Crossing } from '../shared/crossed/measure.ts'
import type { TimeSummary } from '../shared/pairs/caveats.ts'
import type { ModelSummary } from '../shared/pairs/methods.ts'
import type { Bounded, PairSummary, StimulusSummary } from '../shared/pairs/summary.ts'

export interface Side extends PairSummary {
  label: string
  neurons: number
  /** What this set's own optimal decoder reads from it. */
  biasCorrected: Bounded | null
  time?: TimeSummary
}

export interface CrossedResult extends Outcome, ModelSummary {
  stimulus: StimulusSummary
  train: Side
  test: Side
  /** Trials that both sets asked for. Unless they were split between the two, nothing is crossed. */
  sharedTrials: number
  /** What the training set's decoder reads from the test set. */
  crossed: number | null
  ci95: Interval | null
  reversed: boolean
  /** The same with the two sets exchanged. */
  converse: Crossing
  /** The same for random subsets of `size` neurons, with each set's own information at that size. */
  matched?: { size: number; forward: Crossing; converse: Crossing; train: Bounded | null; test: Bounded | null } | null
}
