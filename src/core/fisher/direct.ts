import { InputError, UNWATCHED } from '../errors.ts'
import { whiten } from '../numeric/cholesky.ts'
import type { Matrix } from '../numeric/matrix.ts'
import { dot } from '../numeric/vector.ts'
import { findCopies } from './copies.ts'
import { correctBias, correctedVariance, isEstimable, type PairDesign } from './design.ts'
import { noiseCorrelation, type Moments, restrict } from './moments.ts'

export interface DirectEstimate {
  /** dᵀS⁻¹d (Kanitscheider et al. 2015, Eq. 11). */
  naive: number
  biasCorrected: number
  sd: number
  /** Its N counts only the neurons that entered the inverse. */
  design: PairDesign
  /** Neurons left out as linear combinations of others, as columns of the responses. */
  dependent: number[]
}

export interface Inversion {
  /** `null` when the trials are too few for the neurons. */
  estimate: DirectEstimate | null
  /** The varying neurons that are not known to be combinations of others. */
  distinct: number[]
  /** The rest of the varying neurons. */
  dependent: number[]
  /** R for all the varying neurons, if it had to be computed. */
  correlation?: Matrix
  /** R⁻¹t, for each varying neuron, where there is an estimate. */
  weights?: Float64Array
}

/** Their correlation matrix takes 1.8 GB. */
const MOST_INVERTED = 15_000

/**
 * Linear Fisher information, and the neurons that it could use. With more neurons than degrees of freedom any neuron is
 * a combination of others by chance, so then only outright copies are left out.
 */
export function invert(moments: Moments, known?: Matrix, control = UNWATCHED): Inversion {
  const { neurons, dof, slopeNoise, signal, used } = moments
  if (neurons === 0) return { estimate: null, distinct: [], dependent: [] }
  if (neurons > dof) return invertWithoutCopies(moments, control)
  if (neurons > MOST_INVERTED) {
    const message = `The covariance of ${neurons} neurons is too large to invert. Keep ${MOST_INVERTED} or fewer.`
    throw new InputError('too-many-neurons', message)
  }
  const correlation = known ?? noiseCorrelation(moments, control)
  const factored = whiten(correlation, signal, control)
  const dependent = factored.dependent.map((k) => used[k])
  const found = { distinct: without(used, dependent), dependent, correlation }
  const design = { neurons: found.distinct.length, dof, slopeNoise }
  if (!isEstimable(design)) return { ...found, estimate: null }
  const naive = dot(factored.whitened, factored.whitened)
  const biasCorrected = correctBias(naive, design)
  const sd = Math.sqrt(correctedVariance(biasCorrected, design))
  return { ...found, weights: factored.solution, estimate: { naive, biasCorrected, sd, design, dependent } }
}

function invertWithoutCopies(moments: Moments, control = UNWATCHED): Inversion {
  const copies = [...findCopies(moments.samples, moments.used).keys()]
  const originals = without(moments.used, copies)
  if (originals.length > moments.dof) return { estimate: null, distinct: originals, dependent: copies }
  const { estimate, distinct, weights } = invert(restrict(moments, originals), undefined, control)
  const dependent = without(moments.used, distinct)
  const weightOf = new Map(originals.map((neuron, k) => [neuron, weights?.[k]]))
  const spread = weights && Float64Array.from(moments.used, (neuron) => weightOf.get(neuron) ?? 0)
  return { estimate: estimate && { ...estimate, dependent }, distinct, dependent, weights: spread }
}

/** The neurons of the first list that are not in the second. */
export function without(neurons: readonly number[], unwanted: readonly number[]): number[] {
  const skip = new Set(unwanted)
  return neurons.filter((i) => !skip.has(i))
}
