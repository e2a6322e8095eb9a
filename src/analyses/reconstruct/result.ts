import type { ErrorsByStimulus } from '../../core/decoding/reconstruction/performance.ts'
import type { MethodName } from '../../core/decoding/reconstruction/plan.ts'
import type { Level } from '../../core/recording/recording.ts'
import type { Outcome } from '../kit/page.ts'
import type { TimeSummary } from '../shared/decoders/time.ts'
import type { StimulusSummary } from '../shared/pairs/summary.ts'

type Interval = [number, number]
export type ByMethod<T> = Partial<Record<MethodName, T>>

/** All null for a decoder that could not be used. Lists follow `stimuli`. A plane has only the errors, as distances. */
export interface Reconstructed {
  accuracy: number | null
  accuracyCi95?: Interval | null
  rmsError: number | null
  rmsErrorCi95?: Interval | null
  /** For a continuous stimulus. */
  medianError?: number | null
  medianErrorCi95?: Interval | null
  /** Whether estimates follow the stimulus beyond chance. `null` where the stimulus cannot be told from time. */
  aboveChance?: boolean | null
  /** Counts of trials: a row for each presented stimulus, and a column for each decoded one. */
  confusion: number[][] | null
  /** `bound` is the Cramér–Rao bound on `variance`, given the bias. A decoder that only classifies has none. */
  byStimulus: (ErrorsByStimulus & { bound: (number | null)[] | null }) | null
  /** In a plane: the median error in each cell of `plane.occupancy`. */
  errorMap?: (number | null)[][]
}

export interface TrialPosterior {
  /** Counted from 1. */
  trial: number
  /** The place in `stimuli` of the one that was presented, or of its bin. */
  presented: number
  /** The coordinates of a continuous stimulus. */
  at?: number[]
  /** At each point of the grid: a density, or a probability if the grid is discrete. */
  posterior: number[]
  /** Of the first coordinate. */
  estimates: ByMethod<number>
}

/** The first rows of consecutive moments. Each has a list for each coordinate. */
export interface Trace {
  times: number[]
  presented: number[][]
  estimates: ByMethod<number[][]>
}

export interface Plane {
  /** Of the second coordinate. */
  name: string
  /** Of the cells, along each coordinate. */
  centres: number[][]
  /** Trials in each cell, a row for each value of the second coordinate. */
  occupancy: number[][]
  /** The second coordinate of each point of `grid`. */
  grid: number[]
}

export interface ReconstructResult extends Outcome {
  stimulus: StimulusSummary
  /** For a continuous stimulus, the centres of the bins in which it is drawn. */
  stimuli: Level[]
  /** Where each lies on the stimulus's axis, plus one period past the zero of an arc, or its place if it is a category. */
  positions: number[]
  /** At each stimulus. */
  trials: number[]
  continuous?: boolean
  plane?: Plane | null
  likelihood: 'poisson' | 'gaussian'
  discrete: boolean
  /** The accuracy of always guessing the commonest stimulus. */
  chance: number
  /** The RMS error of the best constant guess. */
  chanceError?: number | null
  decoders: ByMethod<Reconstructed>
  /** Bias-corrected linear Fisher information at each stimulus: the mean over its adjacent pairs. */
  fisher: (number | null)[]
  /** The mean probability that the posterior gave to its favourite stimulus, and how often that one was right. */
  calibration: { confidence: number; accuracy: number; accuracyCi95?: Interval } | null
  grid: number[]
  posteriors: TrialPosterior[]
  trace?: Trace | null
  /** The folds that were made, which are fewer than were asked for if there are few blocks. */
  folds?: number
  time?: TimeSummary
  recordedApart?: boolean
}
