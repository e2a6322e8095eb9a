// Spikes that are timed within sweeps: trials, blocks or sessions that each have a clock of their own.
import { InputError } from '../../../core/errors.ts'
import { range } from '../../../core/numeric/vector.ts'
import type { Value } from '../../../core/recording/columns.ts'
import type { Column } from '../../../core/recording/recording.ts'
import { listNames } from '../../../core/words.ts'

/** A row a spike. */
export interface SpikeRows {
  /** What the times are called. */
  name: string
  times: ArrayLike<number>
  sweeps: Int32Array
  neurons: Int32Array
}

export interface SweptSpikes extends SpikeRows {
  sweepCount: number
  neuronNames: string[]
  neuronColumns: Column[]
  trialColumns: Column[]
  /** Each trial's sweep. Without it, each sweep is a trial. */
  ofTrial?: Int32Array
  /** When each sweep was recorded, in the unit of the times: start, stop, start, … */
  spans?: Float64Array
  /** Whether a neuron was not being recorded during a sweep. */
  isAbsent?: (neuron: number, sweep: number) => boolean
}

/** Each trial's sweep, from the ids of both. Trials whose sweep has no spike get further sweeps, which are empty. */
export function matchSweeps(name: string, sweepIds: readonly Value[], trialIds: readonly Value[]) {
  const places = new Map(sweepIds.map((id, sweep) => [id, sweep]))
  if (!trialIds.some((id) => places.has(id))) {
    const [ours, theirs] = [sweepIds, [...new Set(trialIds)]].map((ids) => listNames(ids.map(String), 4))
    throw new InputError(
      'trials-differ',
      `The spikes are in ${name} ${ours}, but the trials are in ${theirs}. Number them alike in both.`,
    )
  }
  for (const id of trialIds) if (!places.has(id)) places.set(id, places.size)
  return {
    ofTrial: Int32Array.from(trialIds, (id) => places.get(id) ?? 0),
    sweepCount: places.size,
    ids: [...places.keys()],
  }
}

export const eachItsOwn = (trials: number) => Int32Array.from(range(trials))
