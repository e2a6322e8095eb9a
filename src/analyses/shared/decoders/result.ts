import type { DecoderName, Obstacle } from '../../../core/decoding/decoders.ts'

type Interval = [number, number]

/** The whole analysis, repeated with the two stimuli's labels permuted, or shifted in time. */
export interface Permuted {
  /** Means over the permutations. */
  information: number | null
  accuracy: number
  /** Holds the accuracy of the central 95% of permutations. */
  accuracyRange: Interval
  /**
   * The share of permutations, counting the real labels as one, that were at least as accurate as the real labels.
   * `null` where the stimulus cannot be told from time.
   */
  p: number | null
}

/** Held-out measures with their 95% intervals. The area is that under the ROC curve. */
export interface HeldOut {
  information: number | null
  ci95: Interval | null
  accuracy: number | null
  accuracyCi95?: Interval | null
  area?: number | null
  areaCi95?: Interval | null
}

/** Means over the splits. Each interval is that of one held-out third, placed at the mean, and so is conservative. */
export interface DecoderResult extends HeldOut {
  /** The SD of `information` from split to split. Splits share trials, so it is no measure of uncertainty. */
  splitSd: number | null
  training: number | null
  /** The ROC curve: the hit rate at each of the result's `falseAlarms`. */
  hits?: number[]
  /** Splits left out of `information`, because the output did not vary within a stimulus. */
  undefinedSplits: number
  /** Why nothing was decoded. */
  obstacle?: Obstacle
  /** Trained on shuffled trials, and tested on shuffled and on intact ones. */
  shuffle?: number | null
  shuffleCi95?: Interval | null
  diag?: number | null
  diagCi95?: Interval | null
  permuted?: Permuted
}

export type Decoders = Partial<Record<DecoderName, DecoderResult>>

export interface Direct {
  naive: number | null
  biasCorrected: number | null
  ci95: [number, number | null] | null
  shuffle?: number | null
  shuffleCi95?: [number, number | null] | null
  diag?: number | null
  diagCi95?: [number, number | null] | null
  /** The mean of Eq. 29 over as many shuffles as there are splits. */
  diagEq29?: number | null
}
