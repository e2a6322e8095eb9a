import type { Window } from '../../core/recording/preparation.ts'
import type { Level, StimulusSpace } from '../../core/recording/recording.ts'
import type { Outcome } from '../kit/page.ts'
import type { TimeAxis } from '../shared/timing/time-axis.ts'

/** The direct estimates from the responses in one window. Each is `null` where the trials are too few for it. */
export interface WindowInformation {
  window: Window
  /** The trials at each stimulus that were recorded throughout the window, and the neurons that vary in it. */
  trials: [number, number]
  neurons: number
  /** Over those trials and all neurons. */
  meanResponse: number | null
  biasCorrected: number | null
  sd: number | null
  ci95: [number, number] | null
  shuffle: number | null
  diag: number | null
}

export interface TimecourseResult extends Outcome, TimeAxis {
  stimulus: StimulusSpace & { name: string }
  stimuli: [Level, Level]
  gap: number
  isCounts: boolean
  /** The width of the sliding window. */
  width: number
  sliding: WindowInformation[]
  /** Windows that start with the recording's own, and end ever later. */
  growing: WindowInformation[]
}
