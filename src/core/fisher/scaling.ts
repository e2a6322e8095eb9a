import { type Control, UNWATCHED } from '../errors.ts'
import { cholesky, inverse, type Whitened, whitenInOrders } from '../numeric/cholesky.ts'
import type { Matrix } from '../numeric/matrix.ts'
import { multiplyVector } from '../numeric/products.ts'
import { Random } from '../numeric/random.ts'
import { dot } from '../numeric/vector.ts'
import { correctBias } from './design.ts'
import { noiseCorrelation, type Moments, restrict } from './moments.ts'

/** Neurons to be taken in many orders, with whatever those orders can share. */
export interface Pool {
  moments: Moments
  /** R, unless the neurons are too many to hold it. */
  correlation?: Matrix
  /** R⁻¹ and R⁻¹t, where curves run to the whole population. */
  inverse?: { precision: Matrix; weights: Float64Array }
}

/** Above this, each ordering computes the correlations of only the neurons that it reaches. */
export const MOST_POOLED = 2000
/** An inverse costs about what it saves over this many orderings. */
const ORDERINGS_FOR_INVERSE = 6

export function poolOf(moments: Moments, largest: number, orderings: number, control = UNWATCHED): Pool {
  if (moments.neurons > MOST_POOLED) return { moments }
  const correlation = noiseCorrelation(moments, control)
  if (largest < moments.neurons || orderings < ORDERINGS_FOR_INVERSE) return { moments, correlation }
  const factor = cholesky(correlation, control)
  if (factor.dependent.length > 0) return { moments, correlation }
  const precision = inverse(factor, control)
  return { moments, correlation, inverse: { precision, weights: multiplyVector(precision, moments.signal) } }
}

/** L⁻¹t for the listed places in a pool that holds no R, in that order. */
function whitenAfresh(moments: Moments, order: Int32Array, control: Control): Whitened {
  const some = restrict(
    moments,
    order.map((k) => moments.used[k]),
  )
  const ranks = new Map(some.used.map((neuron, k) => [neuron, k]))
  const within = order.map((k) => ranks.get(moments.used[k]) ?? 0)
  return whitenInOrders(noiseCorrelation(some, control), some.signal, control, (whitenIn) => whitenIn(within))
}

/**
 * The corrected information of the first 1, 2, … neurons of an ordering. The running sum of
 * squares of L⁻¹t is the naive estimate at every size, so one factorisation gives the whole curve.
 */
function growingCurve({ dof, slopeNoise }: Moments, { whitened: curve, dependent }: Whitened): Float64Array {
  for (let n = 0, naive = 0, skipped = 0; n < curve.length; n++) {
    naive += curve[n] ** 2
    if (dependent[skipped] === n) skipped++
    curve[n] = correctBias(naive, { neurons: n + 1 - skipped, dof, slopeNoise })
  }
  return curve
}

/**
 * The corrected information of the whole pool less the first 0, 1, … neurons of an ordering. With P = R⁻¹ and w = Pt, taking
 * away the neurons B lowers the naive estimate by w_Bᵀ(P_BB)⁻¹w_B, which is the same running sum over P.
 */
function shrinkingCurve(moments: Moments, weights: Float64Array, { whitened: curve }: Whitened): Float64Array {
  const { neurons, dof, slopeNoise, signal } = moments
  for (let n = 0, naive = dot(weights, signal); n < curve.length; n++) {
    const lost = curve[n] ** 2
    curve[n] = correctBias(naive, { neurons: neurons - n, dof, slopeNoise })
    naive -= lost
  }
  return curve
}

/** A run of seeded orderings. Ordering k is the same whichever trials are used. */
export interface Orderings {
  /** What is ordered, as columns of the responses. Any that the pool lacks are passed over. */
  neurons: readonly number[]
  /** How many of them each curve takes. */
  largest: number
  from: number
  to: number
  seed: number
}

/** Ordering k, as places in the pool. */
function orderer({ used }: Moments, { neurons, largest, seed }: Orderings): (k: number) => Int32Array {
  const placeOf = new Map(used.map((neuron, k) => [neuron, k]))
  const places = Int32Array.from(neurons, (neuron) => placeOf.get(neuron) ?? -1)
  return (k) => {
    const order = new Random(seed, 'ordering', k).permutation(places.length)
    let length = 0
    for (let i = 0; i < order.length && length < largest; i++)
      if (places[order[i]] >= 0) order[length++] = places[order[i]]
    return order.subarray(0, length)
  }
}

/**
 * Information at sizes 1 … `largest`, averaged over the orderings. Given R⁻¹, the curve's second half is found by taking
 * neurons away from the whole, and two half-size factorisations do a quarter of the work of one. The halves are done in
 * separate passes, so that each has only one matrix to keep in the cache.
 */
export function meanCurve(pool: Pool, orderings: Orderings, control = UNWATCHED): Float64Array {
  const { moments, correlation, inverse } = pool
  const { largest, from, to } = orderings
  const orderAt = orderer(moments, orderings)
  const length = Math.min(largest, moments.neurons)
  const half = inverse && length === moments.neurons ? length >> 1 : length
  const total = new Float64Array(largest)
  function grow(whitenIn: (order: Int32Array) => Whitened): void {
    for (let k = from; k < to; k++) {
      control.checkpoint(((k - from) / (to - from)) * (half / Math.max(1, length)))
      const curve = growingCurve(moments, whitenIn(orderAt(k).subarray(0, half)))
      for (let n = 0; n < half; n++) total[n] += curve[n] / (to - from)
    }
  }
  if (correlation) whitenInOrders(correlation, moments.signal, control, grow)
  else grow((order) => whitenAfresh(moments, order, control))
  if (inverse && half < length) {
    whitenInOrders(inverse.precision, inverse.weights, control, (whitenIn) => {
      for (let k = from; k < to; k++) {
        const curve = shrinkingCurve(moments, inverse.weights, whitenIn(orderAt(k).subarray(half).reverse()))
        for (let n = 0; n < curve.length; n++) total[length - 1 - n] += curve[n] / (to - from)
      }
    })
  }
  // Neurons that the pool lacks add nothing.
  return total.fill(length > 0 ? total[length - 1] : 0, length)
}
