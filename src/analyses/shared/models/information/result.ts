import type { Interval } from '../../../../core/models/fit/correction.ts'
import type { Level } from '../../../../core/recording/recording.ts'
import type { Regime } from '../../../../core/shannon/regime.ts'
import type { Outcome } from '../../../kit/page.ts'

/** Measures beyond the SSI, specific surprise, their marginals and Fisher information. */
export type Extra = 'single' | 'ssi-fisher' | 'confusion'

/**
 * In bits, at each stimulus. Errors are those of Monte Carlo sampling, and zero for an exact sum. Only a fitted model has
 * intervals, here and below. They come from its refits, and where there is one, its value is corrected for bias.
 */
export interface Curves {
  ssi: number[]
  ssiSe: number[]
  surprise: number[]
  surpriseSe: number[]
  ssiCi95?: Interval[] | null
  surpriseCi95?: Interval[] | null
}

/** The shape of an SSI curve. Each is `null` where the curve is too noisy, or the stimuli too few, to give it. */
export interface Shape {
  bestStimulus: Level | null
  peakToFlank: number | null
  peakToFlankSe: number | null
  peakToFlankCi95?: Interval | null
  regime: Regime | null
  /** To the neuron's own Fisher information. */
  similarity: number | null
}

/** One neuron with no others, summed over all its responses. */
export interface Alone {
  ssi: number[]
  surprise: number[]
  mutualInformation: number
  mutualInformationCi95?: Interval
  /** The response-specific information at a sample of its likely responses. */
  responses: number[]
  specific: number[]
}

/** What the population loses without one neuron, beside that neuron's own curves. */
export interface NeuronResult extends Curves, Shape {
  neuron: string
  mutualInformation: number | null
  mutualInformationSe: number | null
  mutualInformationCi95?: Interval | null
  /** The mean response in one window. */
  tuning: number[]
  /** Of this neuron by itself. */
  fisher: number[] | null
  marginalFisher: number[] | null
  ssiFisher: number[] | null
  single: (Alone & Shape) | null
}

export interface Information extends Curves, Outcome {
  stimuli: Level[]
  /** Probabilities in a discrete ensemble; densities in a continuous one. */
  prior: number[]
  /** The responses drawn at each stimulus; 0 where the sum is exact. */
  samples: number[]
  fisher: number[] | null
  ssiFisher: number[] | null
  mutualInformation: number | null
  mutualInformationSe: number | null
  meanFisher: number | null
  iFisher: number | null
  mutualInformationCi95?: Interval | null
  fisherCi95?: Interval[] | null
  meanFisherCi95?: Interval | null
  iFisherCi95?: Interval | null
  /** Whether the SSI differs between stimuli by more than its error, and the stimulus that the refits agree is best. */
  varies?: boolean
  bestStimulus?: Level | null
  /** Of the fitted model as it is. */
  uncorrected?: Pick<Information, 'mutualInformation' | 'ssi' | 'fisher' | 'iFisher'>
  /** H(S) of a discrete ensemble. */
  entropy: number | null
  marginal: NeuronResult[]
  /** P(Z|S): `probabilities[s][z]`, for each of `stimuli` and `beliefs`. */
  confusion: { stimuli: Level[]; beliefs: Level[]; probabilities: number[][] } | null
  /** The stimuli that each posterior was summed over. */
  nodes: number
}
