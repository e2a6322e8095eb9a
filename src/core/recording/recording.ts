import type { Warning } from '../errors.ts'
import { type Matrix, share } from '../numeric/matrix.ts'
import { range } from '../numeric/vector.ts'

/** A stimulus value: a number, or the name of a category. */
export type Level = number | string

/** Facts about each trial or each neuron. `null` is missing. */
export interface Column {
  name: string
  values: (number | string | null)[]
}

export interface StimulusSpace {
  kind: 'linear' | 'circular' | 'categorical'
  /** Such as `deg`. Empty if there is none. */
  unit: string
  /** Set for a circular stimulus, whose values lie in [0, period). */
  period: number | null
  /** Whether distances are in octaves. Values keep their own unit; `coordinateOf` gives their place on the axis. */
  log?: boolean
}

export interface Stimulus extends StimulusSpace {
  name: string
  /** The distinct values, ascending. All are numbers unless the stimulus is categorical. */
  levels: Level[]
  /** For each trial, its place in `levels`. */
  index: Int32Array
  /** Whether values are analysed as they are, and not as repeats of a few stimuli. Most `levels` then have one trial. */
  continuous: boolean
  /** For a position in a plane: the other coordinate, on each trial. */
  second: { name: string; values: Float64Array } | null
}

/** When the trials happened. */
export interface Timing {
  /** For each trial. They need not ascend. */
  times: Float64Array
  /** `trials` where times are places in the file, and empty where they come from a column in an unknown unit. */
  unit: 's' | 'trials' | ''
  /** Whether rows are consecutive moments. */
  sequential: boolean
}

/** Names the simulator that made a recording, so that analyses can show the truth beside their estimates. */
export interface Simulation {
  simulator: string
  parameters: Record<string, unknown>
  seed: number
}

/** What every analysis reads. It never changes, and has no missing responses. */
export interface Recording {
  /** Trials × neurons, in shared memory, with trials in the order of the file. */
  responses: Matrix
  /** Whether every response is a non-negative whole number. */
  isCounts: boolean
  neuronNames: string[]
  stimulus: Stimulus
  timing: Timing
  /** Whether the neurons were recorded at different times, so that their correlations mean nothing. */
  recordedApart: boolean
  /** The trial columns other than the stimulus. */
  trialColumns: Column[]
  neuronColumns: Column[]
  /** The length of the count window in seconds, where it is known. */
  duration: number | null
  simulation: Simulation | null
  /** What looked odd on the way in. */
  warnings: Warning[]
}

/** Made when first needed, since that takes milliseconds. */
let natural: Intl.Collator | undefined

/** Numbers in numeric order, then names in natural order (`reach2` before `reach10`). */
export function compareLevels(a: Level, b: Level): number {
  if (typeof a === 'number') return typeof b === 'number' ? a - b : -1
  return typeof b === 'number' ? 1 : (natural ??= new Intl.Collator('en', { numeric: true })).compare(a, b)
}

/** Describes the stimulus whose value on each trial is given. */
export function createStimulus(
  name: string,
  space: StimulusSpace,
  values: readonly Level[],
  { continuous = false, second = null }: Partial<Pick<Stimulus, 'continuous' | 'second'>> = {},
): Stimulus {
  const levels = [...new Set(values)].sort(compareLevels)
  const places = new Map(levels.map((level, i) => [level, i]))
  const index = Int32Array.from(values, (value) => places.get(value) ?? -1)
  return { ...space, name, levels, index, continuous, second }
}

/** The part of a stimulus that a result stores. */
export function spaceOf({ kind, unit, period, log }: StimulusSpace): StimulusSpace {
  return { kind, unit, period, ...(log ? { log } : {}) }
}

/** Where a value lies on the axis along which gaps and slopes are measured. */
export function coordinateOf({ log }: Pick<StimulusSpace, 'log'>, level: Level): number {
  return log ? Math.log2(Number(level)) : Number(level)
}

/** The value at a place on that axis. */
export function valueAt({ log }: Pick<StimulusSpace, 'log'>, coordinate: number): number {
  return log ? 2 ** coordinate : coordinate
}

/** The unit of that axis, and so of gaps and thresholds. */
export function axisUnit({ log, unit }: StimulusSpace): string {
  return log ? 'octaves' : unit
}

/** The coordinate of each trial's stimulus. */
export function trialCoordinates(stimulus: Stimulus): Float64Array {
  const coordinates = stimulus.levels.map((level) => coordinateOf(stimulus, level))
  return Float64Array.from(stimulus.index, (level) => coordinates[level])
}

/** A Recording from its two essential parts, and any others. */
export function createRecording(responses: Matrix, stimulus: Stimulus, rest: Partial<Recording> = {}): Recording {
  return {
    responses: share(responses),
    isCounts: rest.isCounts ?? areCounts(responses.data),
    neuronNames: range(responses.columns).map(String),
    stimulus,
    timing: { times: Float64Array.from(range(responses.rows)), unit: 'trials', sequential: false },
    recordedApart: false,
    trialColumns: [],
    neuronColumns: [],
    duration: null,
    simulation: null,
    warnings: [],
    ...rest,
  }
}

function areCounts(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (!(values[i] >= 0 && Number.isInteger(values[i]))) return false
  return true
}

/** The trials at each level, in the order of `levels`. */
export function trialsByLevel({ levels, index }: Pick<Stimulus, 'levels' | 'index'>): number[][] {
  const trials = levels.map((): number[] => [])
  index.forEach((level, trial) => trials[level].push(trial))
  return trials
}
