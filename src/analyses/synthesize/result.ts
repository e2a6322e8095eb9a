import type { Level } from '../../core/recording/recording.ts'
import type { KnownSimulation } from '../../core/simulation/simulators.ts'
import type { Truth } from '../../core/simulation/truth.ts'
import type { Outcome } from '../kit/page.ts'

/** With running, `atFixedSpeed` is the information once speed is held fixed. */
export type Known = Truth & { atFixedSpeed?: number }

export interface SynthesizeResult extends Outcome {
  simulation: KnownSimulation
  /** Empty for a continuous stimulus, which has `points` instead. */
  pairs: (Known & { stimuli: [Level, Level]; gap: number })[]
  points?: (Known & { at: number })[]
  /** The mean counts of a few of the neurons, neurons × stimuli. */
  tuning: { stimuli: number[]; curves: number[][] }
}
