import { UNWATCHED } from '../errors.ts'
import { cholesky, inverse } from '../numeric/cholesky.ts'
import { multiplyVector } from '../numeric/products.ts'
import { dot } from '../numeric/vector.ts'
import { correctBias } from './design.ts'
import { noiseCorrelation, type Moments } from './moments.ts'

/** The corrected information of each used neuron by itself. These sum to I_shuffle. */
export function informationAlone({ signal, dof, slopeNoise }: Moments): Float64Array {
  return signal.map((t) => correctBias(t * t, { neurons: 1, dof, slopeNoise }))
}

/**
 * The corrected information that is lost when each used neuron is removed. With P = R⁻¹ and w = Pt, removing neuron i
 * lowers the naive estimate by w²ᵢ/Pᵢᵢ. The direct estimate must be defined, and no neuron a combination of others.
 */
export function informationLost(moments: Moments, control = UNWATCHED): Float64Array {
  const { neurons, signal, dof, slopeNoise } = moments
  const precision = inverse(cholesky(noiseCorrelation(moments, control), control), control)
  const weights = multiplyVector(precision, signal)
  const naive = dot(weights, signal)
  const remaining = { neurons: neurons - 1, dof, slopeNoise }
  return weights.map(
    (w, i) => correctBias(naive, moments) - correctBias(naive - (w * w) / precision.data[i * neurons + i], remaining),
  )
}
