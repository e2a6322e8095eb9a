import type { Greatest } from '../../core/fisher/greatest.ts'
import type { Interval } from '../../core/fisher/measured.ts'
import type { Measure } from '../../core/fisher/measures.ts'
import type { Level } from '../../core/recording/recording.ts'
import type { Outcome } from '../kit/page.ts'
import type { TimeSummary } from '../shared/pairs/caveats.ts'
import type { ModelSummary } from '../shared/pairs/methods.ts'
import type { StimulusSummary } from '../shared/pairs/summary.ts'

export interface DiscriminabilityResult extends Outcome, ModelSummary {
  stimulus: StimulusSummary
  stimuli: Level[]
  /** The estimator behind the map. */
  measure: Measure
  /** The size of the random subsets over which it is a mean, or `null` for all the neurons. */
  size?: number | null
  time?: TimeSummary
  /** d′² for each two stimuli, which is Δ²·I. The diagonal is `null`, and so is any undefined estimate. */
  dPrimeSquared: (number | null)[][]
  /** The pairs whose estimates are too noisy to rank: their trials barely outnumber the neurons, or I_diag is unstable. */
  imprecise?: [Level, Level][]
  /** 95% intervals of d′² for the hardest pairs and the easiest. */
  intervals?: { stimuli: [Level, Level]; ci95: Interval | null }[]
  /** The greatest pair and neuron, against chance. `null` with covariates, or if the stimulus cannot be told from time. */
  greatest?: Greatest | null
  /** The pairs over which contributions are averaged: one, the neighbouring ones that span no opening of a circle, or all. */
  contributionsOver: [Level, Level] | 'neighbours' | 'all'
  /** In d′². `lost` is what removing the neuron takes away, and needs the bias-corrected measure. */
  contributions: { neuron: string; alone: number | null; lost: number | null }[]
}
