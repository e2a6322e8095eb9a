import type { Warning } from '../errors.ts'
import { raise } from './doubts/doubt.ts'
import { pooledFactor } from './doubts/stimulus.ts'
import type { Column, Stimulus } from './recording.ts'

/** The doubt about a second factor, for an analysis that sets some of the columns aside. */
export function poolingWarnings(stimulus: Stimulus, trialColumns: readonly Column[]): Warning[] {
  return raise([pooledFactor], { stimulus, trialColumns })
}
