import type { Interval } from '../../core/fisher/measured.ts'
import type { Window } from '../../core/recording/preparation.ts'
import type { Level, StimulusSpace } from '../../core/recording/recording.ts'
import type { Outcome } from '../kit/page.ts'
import type { TimeSummary } from '../shared/decoders/time.ts'
import type { TimeAxis } from '../shared/timing/time-axis.ts'

/** I, I_shuffle and I_diag with their 95% intervals. Each is `null` where the trials are too few for it. */
export interface Estimates {
  biasCorrected: number | null
  ci95: Interval | null
  shuffle: number | null
  shuffleCi95?: Interval | null
  /** Its interval may exist where it does not. */
  diag: number | null
  diagCi95?: Interval | null
}

/** The direct estimates from the responses in one window. */
export interface WindowInformation extends Estimates {
  window: Window
  /** The trials at each stimulus that were recorded throughout the window, and the neurons that vary in it. */
  trials: [number, number]
  neurons: number
  /** Over those trials and all neurons. */
  meanResponse: number | null
  sd: number | null
  /** The same for populations of the result's `size`. */
  atSize?: Estimates | null
  /** For a sliding window: the p for no information, allowing for all the others. */
  p?: number | null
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
  /** Of the sliding windows that stand out from chance, the one with most information. `null` if none does, or there can be no verdict. */
  peak?: { window: Window; p: number } | null
  relabellings?: number
  /** The population size at which information is measured, if the neurons are too many for the trials. */
  size?: number | null
  time?: TimeSummary
  recordedApart?: boolean
}

/** The estimates that lead: those at one population size, if there is one. */
export const leadingIn = (found: WindowInformation): Estimates => found.atSize ?? found

/** A peak among the few windows with a corrected estimate would mislead, so I_shuffle leads unless all have one. */
export function leadingMeasure(sliding: WindowInformation[]): 'biasCorrected' | 'shuffle' {
  const isWhole = sliding
    .map(leadingIn)
    .every(({ biasCorrected, shuffle }) => biasCorrected !== null || shuffle === null)
  return isWhole ? 'biasCorrected' : 'shuffle'
}
