import type { Difference } from '../../core/fisher/measured.ts'
import type { Truth } from '../../core/simulation/truth.ts'
import type { Outcome } from '../kit/page.ts'
import type { TimeSummary } from '../shared/pairs/caveats.ts'
import type { ModelSummary } from '../shared/pairs/methods.ts'
import type { Bounds } from '../shared/pairs/sources.ts'
import type { Averaged, PairSummary, StimulusSummary } from '../shared/pairs/summary.ts'

/** The three measures of one population, and their differences. */
export interface Effects extends Bounds {
  /** I − I_shuffle: what correlations do to the information that is there. */
  encoding: Difference | null
  /** I − I_diag: what a decoder loses by ignoring them. */
  decoding: Difference | null
  /** I_diag − I_shuffle: what they do to that decoder. It needs no inverse. */
  readout: Difference | null
}

export interface CorrelationsResult extends Outcome, PairSummary, Effects, ModelSummary {
  stimulus: StimulusSummary
  neurons: number
  /** The same for random subsets of `size` neurons, where that was asked for or the whole has too few trials. */
  matched?: (Effects & { size: number }) | null
  /** The same on average over the recording's pairs or places. `size` is `null` for all the neurons. */
  overall?: (Effects & Averaged & { size: number | null }) | null
  jackknifeGroups: number
  time?: TimeSummary
  /** For a simulated recording. */
  truth: Truth | null
}
