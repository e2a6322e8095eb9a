import { cholesky } from '../numeric/cholesky.ts'
import { fromRows, zeros } from '../numeric/matrix.ts'
import type { Random } from '../numeric/random.ts'
import { mean } from '../numeric/vector.ts'
import { signedDifference } from '../recording/pairs.ts'
import { amplitudes, evenAngles, type Population, RADIANS_PER_DEGREE } from './population.ts'

/** f(θ) = baseline + height · exp(concentration · (cos(θ − preferred) − 1)), with angles in degrees. */
interface Curve {
  preferred: number
  baseline: number
  height: number
  concentration: number
}

function bump({ preferred, height, concentration }: Curve, stimulus: number): number {
  return height * Math.exp(concentration * (Math.cos((stimulus - preferred) * RADIANS_PER_DEGREE) - 1))
}

function ratesAt(curves: Curve[], stimulus: number): Float64Array {
  return Float64Array.from(curves, (curve) => curve.baseline + bump(curve, stimulus))
}

/** f′(θ), per degree. */
function slope(curve: Curve, stimulus: number): number {
  const angle = (stimulus - curve.preferred) * RADIANS_PER_DEGREE
  return -curve.concentration * Math.sin(angle) * RADIANS_PER_DEGREE * bump(curve, stimulus)
}

/** The curves, scaled so that the mean count over neurons and directions is `spikes`. */
function scaled(curves: Curve[], spikes: number): Curve[] {
  const gain = spikes / mean(evenAngles(36).map((stimulus) => mean(ratesAt(curves, stimulus))))
  return curves.map((curve) => ({ ...curve, baseline: gain * curve.baseline, height: gain * curve.height }))
}

/** Curves of one shape and random amplitude, with evenly spaced peaks. */
function regularCurves(neurons: number, spikes: number, random: Random): Curve[] {
  const sizes = amplitudes(neurons, 0.5, random)
  return scaled(
    evenAngles(neurons).map((preferred, i) => ({
      preferred,
      baseline: sizes[i],
      height: 19 * sizes[i],
      concentration: 2,
    })),
    spikes,
  )
}

/**
 * Gaussian responses whose variance equals their mean, with correlations c₀·exp(−|φᵢ − φⱼ| / 1 rad) between neurons
 * that prefer φᵢ and φⱼ: the limited-range model of Ecker et al. 2011.
 */
export function limitedRangePopulation(neurons: number, spikes: number, peak: number, random: Random): Population {
  const curves = regularCurves(neurons, spikes, random)
  const preferred = curves.map((curve) => curve.preferred)
  const similarity = (a: number, b: number) => Math.exp(-Math.abs(signedDifference(a, b, 360)) * RADIANS_PER_DEGREE)
  const { lower } = cholesky(fromRows(preferred.map((a) => preferred.map((b) => similarity(a, b)))))
  return {
    privateNoise: 'gaussian',
    preferred,
    at(stimulus) {
      const rates = ratesAt(curves, stimulus)
      const scales = rates.map((rate) => Math.sqrt(peak * rate))
      const data = lower.data.map((value, place) => value * scales[Math.floor(place / neurons)])
      return { mean: rates, own: rates.map((rate) => (1 - peak) * rate), loadings: { ...lower, data } }
    },
  }
}

/**
 * Poisson neurons with differential correlations, Σ = diag(f) + ε·f′f′ᵀ with ε = jitter², so that the information is
 * I₀/(1 + εI₀) and never passes 1/ε (Moreno-Bote et al. 2014). With no jitter they are independent.
 */
export function limitingPopulation(neurons: number, spikes: number, jitter: number, random: Random): Population {
  const curves = regularCurves(neurons, spikes, random)
  return {
    privateNoise: 'poisson',
    preferred: curves.map((curve) => curve.preferred),
    at(stimulus) {
      const rates = ratesAt(curves, stimulus)
      return { mean: rates, own: rates, loadings: fromRows(curves.map((curve) => [jitter * slope(curve, stimulus)])) }
    },
  }
}

/** Independent Poisson neurons with one narrow peak each and almost no background, as head-direction cells have. */
export function headDirectionPopulation(neurons: number, spikes: number, random: Random): Population {
  const varied = amplitudes(neurons, 0.4, random).map((size, i) => ({
    preferred: (360 * (i + random.uniform())) / neurons,
    baseline: 0.03 * size,
    height: size,
    concentration: 3 + 4 * random.uniform(),
  }))
  const curves = scaled(varied, spikes)
  return {
    privateNoise: 'poisson',
    preferred: curves.map((curve) => curve.preferred),
    at(stimulus) {
      const rates = ratesAt(curves, stimulus)
      return { mean: rates, own: rates, loadings: zeros(neurons, 1) }
    },
  }
}

/** What attention does: it raises every rate, and damps the shared noise. */
const ATTENTION = [
  { value: 'away', gain: 1, sharedNoise: 1 },
  { value: 'toward', gain: 1.2, sharedNoise: 0.7 },
]
/** The SDs of a gain shared by all neurons, and of one shared by neurons with similar preferences. */
const GLOBAL_GAIN_SD = 0.16
const LOCAL_GAIN_SD = 0.1

/** Poisson neurons of varied width, height and baseline, with shared gains, stimulus jitter and two states of attention. */
export function cortexPopulation(neurons: number, spikes: number, jitter: number, random: Random): Population {
  const varied = amplitudes(neurons, 0.5, random).map((size, i) => ({
    preferred: (360 * (i + random.uniform())) / neurons,
    baseline: size * (0.1 + 0.25 * random.uniform()),
    height: size,
    concentration: 1.5 + 2.5 * random.uniform(),
  }))
  const curves = scaled(varied, spikes)
  return {
    privateNoise: 'poisson',
    preferred: curves.map((curve) => curve.preferred),
    condition: { name: 'attention', values: ATTENTION.map(({ value }) => value) },
    at(stimulus, condition) {
      const { gain, sharedNoise } = ATTENTION[condition]
      const rates = ratesAt(curves, stimulus).map((rate) => gain * rate)
      const loadings = curves.map((curve, i) => {
        const angle = curve.preferred * RADIANS_PER_DEGREE
        const gains = [GLOBAL_GAIN_SD, LOCAL_GAIN_SD * Math.cos(angle), LOCAL_GAIN_SD * Math.sin(angle)]
        const sources = [...gains.map((sd) => sd * rates[i]), jitter * gain * slope(curve, stimulus)]
        return sources.map((loading) => sharedNoise * loading)
      })
      return { mean: rates, own: rates, loadings: fromRows(loadings) }
    },
  }
}
