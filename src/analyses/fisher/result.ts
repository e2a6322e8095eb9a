import type { Interval, Ranged } from '../../core/fisher/measured.ts'
import type { Truth } from '../../core/simulation/truth.ts'
import type { Outcome } from '../kit/page.ts'
import type { TimeSummary } from '../shared/pairs/caveats.ts'
import type { Checks } from '../shared/pairs/findings.ts'
import type { ModelSummary } from '../shared/pairs/methods.ts'
import type { Averaged, Bounded, PairSummary, StimulusSummary } from '../shared/pairs/summary.ts'

/** The decoders that do best with more neurons than trials. The first gives the bound that pages lead with. */
export const BOUNDING_DECODERS = [
  { method: 'ridge', label: 'Ridge decoder' },
  { method: 'lda', label: 'Shrinkage LDA' },
  { method: 'ddr', label: 'dDR decoder' },
] as const

/** What is known of all the neurons when the trials are too few for the direct estimate, or barely enough. */
export interface Alternatives {
  /** `null` unless it passes a check on these data. */
  extrapolated: Bounded | null
  /** Held-out information, by decoder. Each is a lower bound. */
  decoders: Record<string, Bounded | null>
}

/** I, I_shuffle and I_diag of one population. */
export interface Answer {
  /** The size of the random subsets over which these are means, or `null` for all the neurons. */
  size: number | null
  information: Ranged | null
  /** For the hypothesis that there is no information. `null` where the design supports no verdict. */
  p: number | null
  shuffle: Ranged | null
  diag: Ranged | null
}

/** What a pair and a place have alike. */
export interface Estimates {
  /** Those that the direct estimate used or, where it is undefined, all that vary. */
  neurons: number
  naive: number | null
  sd: number | null
  ci95: [number, number] | null
  /** For the hypothesis that there is no information. `null` where the design supports no verdict. */
  p: number | null
  shuffle: number | null
  shuffleCi95?: Interval | null
  diag: number | null
  /** It exists even where `diag` does not, and has no upper end if the denominator cannot be told from zero. */
  diagCi95?: Interval | null
  /** `shuffle` and `diag` less the bias that a jackknife finds, where that matters. Pages show these. */
  debiased?: { shuffle: number | null; diag: number | null } | null
  threshold: number | null
  /** Neurons by name. The dependent ones still count in `shuffle` and `diag`. */
  leftOut: { silent: string[]; separating: string[]; dependent: string[] }
  /** At the population size that was asked for, or that the trials support. */
  matched?: Answer | null
  /** Where interleaved trials drift: the same estimates with that allowed for. */
  withDrift?: Answer | null
  /** Where covariates are held fixed: the same estimates without them. */
  plain?: Answer | null
  time?: TimeSummary
  checks?: Checks | null
  /** For a simulated recording. */
  truth: Truth | null
}

export interface FisherPair extends PairSummary, Estimates {
  biasCorrected: number | null
  /** Whether the denominator of `diag` is well above zero. If not, go by its interval. */
  diagStable: boolean
  dPrime: number | null
  fractionCorrect: number | null
  /** The fewest trials, at both stimuli together, that give a direct estimate. */
  trialsNeeded: number
  alternatives: Alternatives | null
}

/** A place on a continuous stimulus. */
export interface FisherPoint extends Estimates {
  at: number
  /** Trials within this distance were used. It is in octaves on a logarithmic axis. */
  span: number
  /** Whether the tuning bends more over the span than the fit can follow. `null` if that could not be tested. */
  misfit: boolean | null
  trials: number
  information: number | null
}

/** A place in a plane. */
export interface MapPoint {
  at: [number, number]
  span: number
  trials: number
  /** The Fisher matrix's entries, each with its interval. `null` where the trials give none. */
  matrix: { xx: Ranged; yy: Ranged; xy: { value: number; ci95: [number | null, number | null] } } | null
  /** The error of the best linear estimate of position: its SDs along its own axes, and the longer one's angle in degrees. */
  ellipse: { major: number; minor: number; angle: number } | null
  p: number | null
  time: TimeSummary
}

/** The mean over a recording's pairs or places, whose interval allows for the trials that they share. */
export interface Summary extends Answer, Averaged {
  /** The neurons of the recording. */
  neurons: number
  /** What a ridge decoder reads from all the neurons, over `pairs` of the pairs: a lower bound. */
  decoded: (Bounded & { pairs: number }) | null
  withDrift: Answer | null
  plain: Answer | null
}

export interface FisherResult extends Outcome, ModelSummary {
  stimulus: StimulusSummary
  /** Empty where information is measured at places. */
  pairs: FisherPair[]
  points?: FisherPoint[]
  /** For a position in a plane. `measure` says which estimate the matrices hold. */
  map?: { axes: [string, string]; measure: 'biasCorrected' | 'shuffle'; points: MapPoint[] }
  summary?: Summary
}
