import type { EstimatorName } from '../../core/decoding/estimators.ts'
import type { Level, StimulusSpace } from '../../core/recording/recording.ts'
import type { Truth } from '../../core/simulation/truth.ts'
import type { Outcome } from '../kit/page.ts'
import type { TimeSummary } from '../shared/decoders/time.ts'

/** One value for each number of trials. */
export type Curve = (number | null)[]

/** Over the repeats in which the estimate was defined. */
export interface EstimatorCurves {
  mean: Curve
  sd: Curve
  /** How many repeats those were. */
  defined: number[]
  /** A decoder's mean on its training trials. */
  training?: Curve
  /** The mean error and the root mean squared error, as shares of the truth. Only for fresh experiments. */
  bias?: Curve
  error?: Curve
}

export interface CompareResult extends Outcome {
  stimulus: StimulusSpace
  stimuli: [Level, Level]
  neurons: number
  /** The trials that the recording has at the scarcer stimulus. */
  available: number
  /** Whether each repeat was a subsample of the recording, or a fresh experiment from its simulator. */
  sampling: 'subsampled' | 'fresh'
  /** At each stimulus. */
  trials: number[]
  estimators: Partial<Record<EstimatorName, EstimatorCurves>>
  truth: Truth | null
  /** Of the recorded trials, if they were subsampled. */
  time?: TimeSummary
  recordedApart?: boolean
  /** The median time of one estimate. This is the only part of the result that the seed does not fix. */
  seconds: Partial<Record<EstimatorName, Curve>>
}
