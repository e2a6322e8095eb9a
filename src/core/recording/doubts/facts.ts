// What the doubts of each stage of preparing a recording can look at.
import type { Remedy } from '../../errors.ts'
import type { Timed } from '../counting.ts'
import type { Activity, Spikes, Traces, Track } from '../dataset.ts'
import type { Preparation, Rule, Window } from '../preparation.ts'
import type { Column, Recording } from '../recording.ts'

/** Once trials and neurons are chosen, and before any response is read. */
export interface DesignFacts extends Pick<Recording, 'stimulus' | 'trialColumns' | 'neuronNames' | 'neuronColumns'> {
  preparation: Preparation
  /** The stimulus's column, on every trial of the file, and its numbers on the kept trials. */
  source: Column
  written: Float64Array
  track: Track | undefined
}

/** Before spikes or frames are counted around events. */
export interface ClockFacts extends Timed {
  activity: Spikes | Traces
  window: Window
  preparation: Pick<Preparation, 'skipTrials'>
  /** The onsets, ascending. */
  sorted: Float64Array
  /** From the first spike or frame to the last, and from the start of the first window to the end of the last. */
  recorded: Window
  wanted: Window
}

/** Once the responses are known. */
export interface ResponseFacts {
  recording: Recording
  preparation: Preparation
  kind: Activity['kind']
  /** The stimulus's column, on every trial of the file, and the recording's places in it. */
  source: Column
  trials: readonly number[]
}

/** Places from 0 as runs from 1, in the manner of `skipTrials`. */
export function runsOf(trials: readonly number[]): [number, number][] {
  const runs: [number, number][] = []
  for (const trial of trials.toSorted((a, b) => a - b)) {
    const last = runs.at(-1)
    if (last?.[1] === trial) last[1] = trial + 1
    else runs.push([trial + 1, trial + 1])
  }
  return runs
}

/** `--skip-trials 3,20-35`, or the flag alone if the list is long. */
export function skipFlag(trials: readonly number[]): string {
  const runs = runsOf(trials).map(([first, last]) => (first === last ? first : `${first}-${last}`))
  return runs.length <= 12 ? `--skip-trials ${runs.join(',')}` : '--skip-trials'
}

export function skipping(trials: readonly number[], { skipTrials }: Pick<Preparation, 'skipTrials'>): Remedy {
  return { label: 'Leave these trials out', hints: { skipTrials: [...skipTrials, ...runsOf(trials)] } }
}

/** A remedy's rules are added to those that the recording has. */
export const filteringNeurons = (label: string, rule: Rule): Remedy => ({ label, hints: { whereNeuron: [rule] } })

/** Whether a doubt about the clocks has already said why the first or last trials are silent. */
export const endsAreExplained = ({ warnings }: Recording) =>
  warnings.some(({ code }) =>
    ['clock-offset', 'trials-beyond-spikes', 'track-beyond-recording', 'clocks-differ'].includes(code),
  )
