/** The sizes on which the bias and the variance of an estimate depend. */
export interface PairDesign {
  /** N: the neurons that are used. */
  neurons: number
  /** ν = T₁ + T₂ − 2. */
  dof: number
  /** γ = (1/T₁ + 1/T₂)/Δ²: the sampling variance of a neuron's slope, in units of its response variance. */
  slopeNoise: number
}

export function pairDesign([first, second]: readonly [number, number], gap: number, neurons: number): PairDesign {
  return { neurons, dof: first + second - 2, slopeNoise: (1 / first + 1 / second) / gap ** 2 }
}

/** Whether the corrected estimate has a finite variance: ν − N − 3 > 0. */
export function isEstimable({ neurons, dof }: Pick<PairDesign, 'neurons' | 'dof'>): boolean {
  return neurons > 0 && dof - neurons - 3 > 0
}

/** At N = 0.75ν, inverting the covariance doubles the error that one neuron's estimate would have. */
export const USABLE_SHARE = 0.75
/** With ν − N − 3 at least this, that part of the error is under 15% however many the neurons. */
const AMPLE_SPARE = 90

/** Whether the direct estimate is precise enough to be preferred to that of a smaller population. */
export function prefersDirect(design: Pick<PairDesign, 'neurons' | 'dof'>): boolean {
  const { neurons, dof } = design
  return isEstimable(design) && (neurons <= USABLE_SHARE * dof || dof - neurons - 3 >= AMPLE_SPARE)
}

/** The largest population for which ν leaves a jackknife of the direct estimate room to work. */
export function largestSize(dof: number): number {
  return Math.max(0, Math.min(Math.floor(USABLE_SHARE * dof), dof - 6))
}

/** The size at which populations are measured unless another is asked for. At ν/2, inverting costs little precision. */
export function usualSize(dof: number): number {
  return Math.min(Math.floor(dof / 2), largestSize(dof))
}

/** `extrapolated` stands only in stored results: whether an extrapolation holds cannot be told from sizes alone. */
export type Recommendation =
  'bias-corrected' | 'matched' | 'extrapolated' | 'shuffle-and-diag' | 'shuffle' | 'more-trials'

/** With fewer degrees of freedom than this, subsets are too small to say much of a population. */
const FEWEST_TO_MATCH = 20

/** What to report, given the usable neurons and ν. */
export function recommend(neurons: number, dof: number): Recommendation {
  if (prefersDirect({ neurons, dof })) return 'bias-corrected'
  if (neurons === 0 || dof < 4) return 'more-trials'
  return dof >= FEWEST_TO_MATCH ? 'matched' : 'shuffle-and-diag'
}

/** The fewest trials, at both stimuli together, for which `isEstimable` holds. */
export function fewestTrials(neurons: number): number {
  return neurons + 6
}

/**
 * Removes the finite-sample bias of dᵀS⁻¹d (Kanitscheider et al. 2015, Eq. 2).
 * Exact for Gaussian responses that share one covariance.
 */
export function correctBias(naive: number, { neurons, dof, slopeNoise }: PairDesign): number {
  return (naive * (dof - neurons - 1)) / dof - neurons * slopeNoise
}

/**
 * The variance of the corrected estimate, 2[I² + 2γ(ν−1)I + Nγ²(ν−1)]/(ν−N−3) (Kanitscheider et al. 2015, Eq. 19).
 * A negative estimate of I counts as zero.
 */
export function correctedVariance(information: number, { neurons, dof, slopeNoise }: PairDesign): number {
  const i = Math.max(information, 0)
  return (2 * (i ** 2 + 2 * slopeNoise * (dof - 1) * i + neurons * slopeNoise ** 2 * (dof - 1))) / (dof - neurons - 3)
}
