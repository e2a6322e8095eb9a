import type { Warning } from '../errors.ts'
import { type Matrix, row } from '../numeric/matrix.ts'
import { range } from '../numeric/vector.ts'
import { count } from '../words.ts'
import { distinctValues, neuronRuleColumns } from './columns.ts'
import type { Activity, Description } from './dataset.ts'
import type { Preparation } from './preparation.ts'
import {
  type Column,
  type Level,
  type Recording,
  type Stimulus,
  type StimulusSpace,
  trialsByLevel,
} from './recording.ts'
import type { Outline } from './selection.ts'
import { trialRuleColumns } from './stimulus-values.ts'
import { trialColumnsOf } from './track.ts'

/** The most values of a column that are listed for the user to choose among. */
const MOST_LISTED = 200
const HISTOGRAM_BINS = 60
const CORNER = { trials: 5, neurons: 8 }

export interface ColumnSummary {
  name: string
  numeric: boolean
  /** How many values it has, and the first of them in ascending order. */
  distinct: number
  values: Level[]
}

/** A recording in plain JSON, for previews and lists. */
export interface Summary {
  /** Such as "112 neurons, 12 directions × 200 trials". */
  text: string
  trials: number
  neurons: number
  /** `trials` counts the trials at each of `levels`. Those of a continuous stimulus are the centres of a histogram's bins. */
  stimulus: StimulusSpace & { name: string; levels: Level[]; trials: number[]; continuous?: boolean }
  neuronNames: string[]
  trialColumns: ColumnSummary[]
  neuronColumns: ColumnSummary[]
  /** The first trials' stimuli, and their first responses. */
  corner: { stimulus: Level; responses: number[] }[]
  /** `null` in a preview that did not read the responses. */
  isCounts: boolean | null
  duration: number | null
  warnings: Warning[]
}

/** What a Preparation can choose among. */
export interface Choices {
  timing: Activity['kind']
  /** Whether a window is in seconds, and not in bins of unknown width. */
  seconds: boolean
  trialColumns: ColumnSummary[]
  neuronColumns: ColumnSummary[]
}

function summariseColumn({ name, values }: Column): ColumnSummary {
  const distinct = distinctValues(values)
  const numeric = distinct.some((value) => typeof value === 'number')
  return { name, numeric, distinct: distinct.length, values: distinct.slice(0, MOST_LISTED) }
}

function countStimuli({ levels, unit, period }: Stimulus): string {
  if (unit === 'deg' && period === 360) return count(levels.length, 'direction')
  if (unit === 'deg' && period === 180) return count(levels.length, 'orientation')
  return count(levels.length, 'stimulus', 'stimuli')
}

function cornerOf({ levels, index }: Stimulus, responses?: Matrix): Summary['corner'] {
  if (!responses) return []
  return Array.from(index.subarray(0, CORNER.trials), (level, trial) => ({
    stimulus: levels[level],
    responses: [...row(responses, trial).subarray(0, CORNER.neurons)],
  }))
}

function histogramOf({ levels, period }: Stimulus, repeats: readonly number[]) {
  const [least, most] = period === null ? [Number(levels[0]), Number(levels[levels.length - 1])] : [0, period]
  const bins = Math.min(HISTOGRAM_BINS, levels.length)
  const width = (most - least) / bins
  const trials = range(bins).map(() => 0)
  levels.forEach((level, k) => {
    trials[Math.min(bins - 1, Math.floor((Number(level) - least) / width) || 0)] += repeats[k]
  })
  return { levels: range(bins).map((bin) => Number((least + (bin + 0.5) * width).toPrecision(6))), trials }
}

export function summarise(recording: Outline & Partial<Recording>): Summary {
  const { stimulus, neuronNames, warnings } = recording
  const { index, second, ...described } = stimulus
  const trials = trialsByLevel(stimulus).map((each) => each.length)
  const [fewest, most] = [trials.reduce((a, b) => Math.min(a, b)), trials.reduce((a, b) => Math.max(a, b))]
  const repeats = `${fewest < most ? `${fewest.toLocaleString('en')}–` : ''}${count(most, 'trial')}`
  const along = `${count(index.length, 'trial')} of continuous ${[stimulus.name, ...(second ? [second.name] : [])].join(' and ')}`
  return {
    text: `${count(neuronNames.length, 'neuron')}, ${stimulus.continuous ? along : `${countStimuli(stimulus)} × ${repeats}`}`,
    trials: index.length,
    neurons: neuronNames.length,
    stimulus: { ...described, ...(stimulus.continuous ? histogramOf(stimulus, trials) : { trials }) },
    neuronNames,
    trialColumns: recording.trialColumns.map(summariseColumn),
    neuronColumns: recording.neuronColumns.map(summariseColumn),
    corner: cornerOf(stimulus, recording.responses),
    isCounts: recording.isCounts ?? null,
    duration: recording.duration ?? null,
    warnings,
  }
}

export function choicesOf(
  description: Description,
  timing: { kind: Activity['kind']; width?: number | null },
  { stimulus }: Preparation,
): Choices {
  return {
    timing: timing.kind,
    seconds: timing.width !== null,
    trialColumns: trialRuleColumns(trialColumnsOf(description, stimulus), stimulus).map(summariseColumn),
    neuronColumns: neuronRuleColumns(description).map(summariseColumn),
  }
}
