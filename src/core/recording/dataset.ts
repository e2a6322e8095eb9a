import type { Warning } from '../errors.ts'
import type { Matrix } from '../numeric/matrix.ts'
import type { Window } from './preparation.ts'
import type { Column, Simulation } from './recording.ts'

/**
 * What was read from a file, before a stimulus, a window or any filter is chosen. A session stores this, so those
 * choices can be changed without the file. It may hold only JSON values and typed arrays.
 */
export interface Dataset {
  activity: Activity
  neuronNames: string[]
  trialColumns: Column[]
  neuronColumns: Column[]
  /** Set where the trials are consecutive bins along a tracked variable. */
  track?: Track
  simulation: Simulation | null
  warnings: Warning[]
}

/** A Dataset without its responses: enough to choose trials and neurons. */
export type Description = Pick<Dataset, 'neuronNames' | 'trialColumns' | 'neuronColumns' | 'track' | 'warnings'>

/** The samples behind the trial columns of a track. How they are averaged depends on the period, which is chosen later. */
export interface Track {
  /** The length of a bin and the start of each, in seconds. */
  bin: number
  starts: Float64Array
  /** Bin i has the samples from `offsets[i]` up to `offsets[i + 1]`. */
  offsets: Int32Array
  /** NaN is a sample that is not valid. */
  columns: { name: string; samples: Float64Array }[]
}

/** Trials × neurons, in shared memory. NaN is missing. */
export interface Totals {
  kind: 'totals'
  responses: Matrix
  /** Set by a reader that knows from their type that all are counts, which saves looking. It is not trusted from a session. */
  areCounts?: boolean
  /** Set where the import measured the responses itself, and could not keep their timing. */
  measured?: { window: Window; baseline: Window | null; duration: number | null }
}

/** Responses in equal time bins. */
export interface Bins {
  kind: 'bins'
  /** Trials × neurons × bins, in shared memory, in the narrowest type that holds them exactly. NaN is missing. */
  values: Uint8Array | Float32Array | Float64Array
  bins: number
  /** How many of the bins each trial has. */
  lengths: Int32Array
  /** In seconds. Where it is not known, time is counted in bins. */
  width: number | null
  /** The time at which the first bin starts. */
  start: number
}

/** One list of numbers for each neuron: list i is `values[offsets[i]]` up to `values[offsets[i + 1]]`. */
export interface Ragged {
  values: Float64Array
  offsets: Int32Array
}

/** How the trial columns that hold event times are turned into seconds. */
export interface EventClock {
  /** Seconds in one unit. */
  eventScale: number
  /** What stands for time zero: 1 where samples or frames are counted from 1. */
  firstSample?: number
  /** Set where events are frame numbers: the time of every frame of the file. */
  frameTimes?: Float64Array
}

/** Stretches of a recording that each have a clock of their own: trials, blocks, or files. */
export interface Sweeps {
  count: number
  /** For each trial, its sweep. */
  ofTrial: Int32Array
  /** When each sweep was recorded, on its own clock: start, stop, start, … `null` if the file does not say. */
  spans: Float64Array | null
  /** Neurons × sweeps: 1 where the neuron was not being recorded. `null` if all always were. */
  absent: Uint8Array | null
}

/** Spike times on the clock of the trials' events. Intervals are flat, ascending and disjoint: start, stop, start, … */
export interface Spikes extends EventClock {
  kind: 'spikes'
  /** In seconds, in shared memory: an ascending list for each neuron, or with sweeps, for each sweep of each neuron. */
  times: Ragged
  sweeps?: Sweeps
  /** The intervals in which each neuron was observed, or `null` if all were throughout. */
  observed: Ragged | null
  /** The intervals in which no neuron's spikes can be trusted. */
  invalid: Float64Array
}

/** A value for each frame and neuron. */
export interface Traces extends EventClock {
  kind: 'traces'
  /** Rows × neurons, in shared memory. A row is a frame, unless there are `pools`. NaN is missing. */
  values: Float32Array | Float64Array
  /** Of each row's first frame, in seconds. They never fall. */
  times: Float64Array
  /** The usual time from one frame to the next. */
  period: number
  /** The times of the first and last frames of the file. */
  span: Window
  /** Set where the traces were too large to keep: each row is then the mean of some consecutive frames. */
  pools?: Pools
}

export interface Pools {
  /** How many frames each row stands for. */
  frames: Int32Array
  /** The times from each onset at which rows were cut, ascending. Only a window between two of them is exact. */
  cuts: number[]
  /** The onsets, in seconds. */
  onsets: Float64Array
}

export type Activity = Totals | Bins | Spikes | Traces

export function listAt({ values, offsets }: Ragged, i: number): Float64Array {
  return values.subarray(offsets[i], offsets[i + 1])
}

/** The spike times of one neuron on the clock of one trial. */
export function trainOf({ times, sweeps }: Spikes, neuron: number, trial: number): Float64Array {
  return listAt(times, sweeps ? neuron * sweeps.count + sweeps.ofTrial[trial] : neuron)
}

/** Trial columns that an import adds: the place of a trial's condition in the file, and its place in that condition. */
export const ELEMENT_COLUMN = 'element'
export const REPEAT_COLUMN = 'repeat'

/** For spikes that are timed within each trial: the trial's own zero, as an event. */
export const START_COLUMN = 'trial start'
