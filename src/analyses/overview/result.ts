import type { Histogram } from '../../core/numeric/histogram.ts'
import type { Problem } from '../../core/overview/neurons.ts'
import type { Level } from '../../core/recording/recording.ts'
import type { Outcome } from '../kit/page.ts'
import type { Cells } from '../shared/decoders/plane.ts'
import type { TimeSummary } from '../shared/decoders/time.ts'
import type { StimulusSummary } from '../shared/pairs/summary.ts'

/** Numbers are rounded to four significant digits, to keep the result of a large recording small. */
export interface NeuronSummary {
  name: string
  mean: number
  fano: number | null
  /** `null` for a neuron that is not tuned at p < 0.01. */
  preferred: Level | null
  /** In a plane, the second coordinate of that. */
  preferredSecond?: number | null
  /** The share of the variance that the stimulus explains, and the p of its analysis of variance. That is `null` where the stimulus cannot be told from time. */
  explained: number | null
  p: number | null
  /** The correlation of the residuals with time. */
  trend: number | null
  problems: Problem[]
  copyOf: string | null
  /** The mean and its standard error at each stimulus. `null` for weakly tuned neurons when there are too many to keep. */
  tuning: { mean: number[]; sem: (number | null)[] } | null
}

export interface NoiseCorrelations {
  /** How many neurons were paired: all that vary, or a random sample of them. */
  neurons: number
  mean: number
  ci95?: [number, number] | null
  sd: number | null
  histogram: Histogram
  /** The mean noise correlation of pairs, grouped by the correlation of their tuning curves. */
  bySignal: { signal: number; mean: number; pairs: number }[]
  /** Some of the neurons, in order of preferred stimulus. */
  matrix: { names: string[]; values: number[][] }
}

export interface OverviewResult extends Outcome {
  stimulus: StimulusSummary
  isCounts: boolean
  /** For a continuous stimulus, the mean value in each of the bins that it is drawn in. */
  stimuli: Level[]
  continuous?: boolean
  /** For a position: the second coordinate's name, and where each of `stimuli` lies. */
  plane?: (Cells & { name: string }) | null
  /** At each stimulus. */
  trials: number[]
  meanResponse: number
  medianFano: number | null
  /** How many neurons are tuned at p < 0.01. */
  tuned: number
  neurons: NeuronSummary[]
  noiseCorrelations: NoiseCorrelations | null
  time?: TimeSummary
  /** Set if tuning was tested under drift: how many trials that read, from the first. */
  testedTrials?: number
  recordedApart?: boolean
}
