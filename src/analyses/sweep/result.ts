import type { Level } from '../../core/recording/recording.ts'
import type { Outcome } from '../kit/page.ts'
import type { FitEvidence } from '../shared/models/model-of.ts'
import type { ModelSummary } from '../shared/models/summary.ts'
import type { Information, NeuronResult, Shape } from '../shared/models/information/result.ts'

export type SweptNeuron = Shape & Pick<NeuronResult, 'neuron' | 'ssi' | 'ssiSe' | 'ssiCi95'>

/** The model at one value of the parameter. */
export interface Step extends Pick<
  Information,
  | 'ssi'
  | 'ssiSe'
  | 'mutualInformation'
  | 'mutualInformationSe'
  | 'iFisher'
  | 'meanFisher'
  | 'ssiCi95'
  | 'mutualInformationCi95'
  | 'iFisherCi95'
  | 'meanFisherCi95'
> {
  value: number
  stimuli: Level[]
  marginal: SweptNeuron[]
  /** Set where the spikes were counted afresh and the model refitted. */
  heldOutBits: number | null
  heldOutBitsSe?: number
}

export interface SweepResult extends Outcome, FitEvidence {
  model: ModelSummary
  parameter: { path: string; label: string; unit: string; log: boolean }
  /** How a recording's count window was changed, if that is the parameter. */
  windowMethod: 'recounted' | 'scaled' | null
  steps: Step[]
}
