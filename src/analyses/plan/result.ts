import type { Outcome } from '../kit/page.ts'

export interface PlanResult extends Outcome {
  neurons: number
  gap: number
  unit: string
  information: number
  dPrime: number
  /** The wanted SD of the estimate, as a fraction of the information. */
  precision: number
  continuous?: boolean
  block?: number
  slowShare?: number
  timescale?: number
  covariates?: number
  /** What those cost: the factor on the slopes' sampling variance, and the further degrees of freedom. */
  inflation?: number
  terms?: number
  /** At each stimulus, or in each half of the gap if it is continuous. `null` if it would be over a billion. */
  trials: number | null
  /** The fewest at each stimulus that give an estimate at all. */
  fewestTrials: number
}
