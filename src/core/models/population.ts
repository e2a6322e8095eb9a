import { type Control, UNWATCHED } from '../errors.ts'
import { fromRows, type Matrix, row, zeros } from '../numeric/matrix.ts'
import { argmax, range } from '../numeric/vector.ts'
import { correlationAmong, correlationMatrix, factorCorrelation, lowRank } from './correlation.ts'
import { curveTable } from './curve-table.ts'
import type { CurveSpec, ModelFile, NoiseSpec } from './model-file.ts'
import type { Noise } from './noise.ts'
import { evenlySpaced, extentOf, type Space, spaceOf } from './space.ts'
import { bump, curveSpecs, featureWidth, rateAt, rateBounds } from './tuning.ts'

/** A neuron's variance is kept above this share of its variance at its peak rate. */
const VARIANCE_FLOOR = 1e-8
/** A dispersion below this is Poisson to within rounding. */
const LEAST_DISPERSION = 1e-9

/** A model ready for computing. Neuron i's mean response is `offsets[i] + factors[i] · rateAt(curves[i])`. */
export interface Population {
  space: Space
  curves: CurveSpec[]
  factors: number[]
  offsets: number[]
  noise: Noise
}

/** Stimuli × neurons. */
export interface Tuning {
  /** The mean response in one window. */
  means: Matrix
  /** Its derivative with respect to the stimulus. */
  slopes: Matrix
}

export function populationOf(model: ModelFile, control: Control = UNWATCHED): Population {
  const space = spaceOf(model.stimulus)
  const curves = curveSpecs(model)
  const { scale = 1, background = 0 } = model.tuning.family === 'individual' ? model.tuning : {}
  const gains = curves.map((curve) => gainOf(model, curve, space))
  const factors = gains.map((gain) => model.window * scale * gain)
  // Gain acts on the part of the rate above the neuron's background.
  const offsets = curves.map((curve, i) => model.window * (background + scale * (1 - gains[i]) * rateBounds(curve)[0]))
  const peaks = curves.map((curve, i) => offsets[i] + factors[i] * rateBounds(curve)[1])
  const preferred = () => curves.map((curve) => preferredStimulus(curve, space))
  return {
    space,
    curves,
    factors,
    offsets,
    noise: noiseOf(model.noise, peaks, { preferred, period: space.period }, control),
  }
}

/** Yarrow et al. 2012, Eq. 2.8. */
function gainOf({ gain }: ModelFile, curve: CurveSpec, space: Space): number {
  if (!gain) return 1
  return 1 - gain.depth * bump(preferredStimulus(curve, space) - gain.centre, gain.width, space.period).value
}

/** `peaks` has each neuron's highest mean response, and `preferred` gives its preferred stimulus. */
export function noiseOf(
  noise: NoiseSpec,
  peaks: number[],
  { preferred, period }: { preferred: () => number[]; period: number | null },
  control: Control,
): Noise {
  const each = (value: number | number[]) => peaks.map((_, i) => (Array.isArray(value) ? value[i] : value))
  const { jitter = 0 } = noise
  const counts = (dispersion: number[], gain = 0): Noise => ({
    law: 'count',
    dispersion: dispersion.map((alpha) => (alpha < LEAST_DISPERSION ? 0 : alpha)),
    sharedGain: gain * gain < LEAST_DISPERSION ? 0 : gain,
    jitter,
  })
  if (noise.family === 'poisson') return counts(each(0), noise.sharedGain)
  if (noise.family === 'negative-binomial') return counts(each(noise.dispersion))
  if (noise.family === 'rectified-gaussian') {
    const scaled = (value: number | number[]) => each(value).map((term) => noise.scale * term)
    return { law: 'rectified', intercept: scaled(noise.intercept), slope: scaled(noise.slope), jitter }
  }
  const { exponent = 1, correlation: spec } = noise
  const fano = each(noise.fano)
  const floor = peaks.map((peak, i) => VARIANCE_FLOOR * fano[i] * (peak > 0 ? peak ** exponent : 1))
  const independent = { law: 'gaussian', fano, exponent, floor, correlation: null, jitter } as const
  if (!spec || spec.strength === 0 || peaks.length === 1) return independent
  if (spec.kind === 'factors') {
    const loadings = peaks.map((_, i) => spec.loadings[i].map((loading) => loading * Math.sqrt(spec.strength)))
    return { ...independent, correlation: lowRank(fromRows(loadings)) }
  }
  const places = spec.kind === 'localized' ? preferred() : peaks.map(() => 0)
  return { ...independent, correlation: factorCorrelation(correlationMatrix(spec, places, period), control) }
}

/** The peak of a curve, or the midpoint of a sigmoid. */
export function preferredStimulus(curve: CurveSpec, space: Space): number {
  return 'preferred' in curve ? curve.preferred : peakStimulus(curve, space)
}

/** Stimuli dense enough to find a curve's landmarks on: every category, or `fewest` steps, or 1/45 as many in each of its widths. */
export function landmarkStimuli(curve: CurveSpec, space: Space, fewest = 720): number[] {
  if (space.categories) return range(space.categories.length)
  const steps = fewest * Math.ceil(extentOf(space) / (45 * featureWidth(curve, space)))
  return evenlySpaced(space, space.period === null ? steps + 1 : steps)
}

/** The stimulus in the range at which the rate is highest. */
function peakStimulus(curve: CurveSpec, space: Space): number {
  const stimuli = landmarkStimuli(curve, space)
  return stimuli[argmax(stimuli.map((stimulus) => rateAt(curve, space, stimulus).value))]
}

export function tuningAt(
  { space, curves, factors, offsets }: Population,
  stimuli: readonly number[],
  control: Control = UNWATCHED,
): Tuning {
  const means = zeros(stimuli.length, curves.length)
  const slopes = zeros(stimuli.length, curves.length)
  const write = curveTable(curves, space)
  for (let s = 0; s < stimuli.length; s++) {
    control.checkpoint()
    const [rates, changes] = [row(means, s), row(slopes, s)]
    write(stimuli[s], rates, changes)
    for (let i = 0; i < curves.length; i++) {
      rates[i] = offsets[i] + factors[i] * rates[i]
      changes[i] *= factors[i]
    }
  }
  return { means, slopes }
}

/** The listed neurons by themselves. */
export function subpopulation(population: Population, neurons: readonly number[]): Population {
  const pick = <T>(values: T[]) => neurons.map((i) => values[i])
  const { space, curves, factors, offsets, noise } = population
  const kept = { space, curves: pick(curves), factors: pick(factors), offsets: pick(offsets) }
  if (noise.law === 'count') return { ...kept, noise: { ...noise, dispersion: pick(noise.dispersion) } }
  if (noise.law === 'rectified') {
    return { ...kept, noise: { ...noise, intercept: pick(noise.intercept), slope: pick(noise.slope) } }
  }
  const correlation = neurons.length > 1 && noise.correlation ? correlationAmong(noise.correlation, neurons) : null
  return { ...kept, noise: { ...noise, fano: pick(noise.fano), floor: pick(noise.floor), correlation } }
}
