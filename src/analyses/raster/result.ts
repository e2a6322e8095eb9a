import type { Window } from '../../core/recording/preparation.ts'
import type { Level, StimulusSpace } from '../../core/recording/recording.ts'
import type { Outcome } from '../kit/page.ts'
import type { TimeAxis } from '../shared/timing/time-axis.ts'

/** A value for each time bin, or `null` where too few trials were recorded then. */
export type Trace = (number | null)[]

export interface Psth {
  mean: Trace
  /** The standard error over trials. */
  se: Trace
}

export interface NeuronTiming {
  name: string
  /** Over all trials, and for each stimulus. */
  overall: Psth
  byStimulus: Psth[]
  /** For each stimulus, the spike times on each of its first trials. `null` if the responses are not spikes. */
  raster: number[][][] | null
  /** The place of the stimulus that stands furthest above the rest. `p` is `null` if the stimulus cannot be told from time. */
  preferred?: { stimulus: number; p: number | null }
  /** The p of the highest bin: at that stimulus if it stands out, and else over all trials. */
  peakP?: number
}

export interface RasterResult extends Outcome, TimeAxis {
  /** The levels of a continuous stimulus are the mean values in its bins. */
  stimulus: StimulusSpace & { name: string; levels: Level[]; continuous?: boolean }
  /** The trials at each stimulus. */
  trials: number[]
  span: Window
  binWidth: number
  /** The centres of the bins. */
  times: number[]
  /** Such as `spikes/s`. */
  unit: string
  neurons: NeuronTiming[]
  /** How many neurons the recording has. */
  population: number
  /** The p of the highest bin of the shown neurons' summed response. */
  peakP?: number
}

/** Whether a neuron's preferred stimulus is more than chance would give. */
export const isSelective = ({ preferred }: Pick<NeuronTiming, 'preferred'>): boolean => (preferred?.p ?? 1) <= 0.05
