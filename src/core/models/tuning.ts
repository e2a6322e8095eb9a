import { signedDifference } from '../recording/pairs.ts'
import type { CurveSpec, ModelFile } from './model-file.ts'
import { countNeurons, evenlySpaced, extentOf, type Space, spaceOf } from './space.ts'
import { knotSpacing, type SplineBasis, splineBasis } from './spline.ts'

export type Family = CurveSpec['family']
/** A curve of the form background + amplitude · shape(stimulus − preferred). */
export type ShapedSpec = Extract<CurveSpec, { preferred: number }>

export const FAMILY_LABELS: Record<Family, string> = {
  flat: 'Flat',
  'circular-gaussian': 'Circular Gaussian',
  'two-peaked': 'Two-peaked',
  gaussian: 'Gaussian',
  sigmoid: 'Sigmoid',
  'rectified-cosine': 'Rectified cosine',
  smooth: 'Smooth',
  'per-category': 'Mean per category',
}

/** The kinds of stimulus on which each family is defined. */
export const FAMILY_SPACES: Record<Family, readonly Space['kind'][]> = {
  flat: ['circular', 'linear', 'categorical'],
  'circular-gaussian': ['circular'],
  'two-peaked': ['circular'],
  gaussian: ['circular', 'linear'],
  sigmoid: ['linear'],
  'rectified-cosine': ['circular'],
  smooth: ['circular', 'linear'],
  'per-category': ['categorical'],
}

/** A function's value and its derivative with respect to the stimulus. */
export interface Point {
  value: number
  slope: number
}

/** Each neuron's curve. In a regular population the preferred stimuli are evenly spaced. */
export function curveSpecs(model: ModelFile): CurveSpec[] {
  const { tuning } = model
  if (tuning.family === 'individual') return tuning.curves.slice(0, countNeurons(model))
  const { neurons, ...shape } = tuning
  return evenlySpaced(spaceOf(model.stimulus), neurons).map((preferred) => ({ ...shape, preferred }))
}

/** The rate of one neuron, in spikes a second. */
export function rateAt(curve: CurveSpec, space: Space, stimulus: number): Point {
  if (curve.family === 'flat') return { value: curve.background, slope: 0 }
  if (curve.family === 'per-category') return { value: curve.rates[stimulus], slope: 0 }
  if (curve.family === 'smooth')
    return smoothRate(curve, space, splineBasis(space, curve.coefficients.length, stimulus))
  const { value, slope } = shapeAt(curve, stimulus - curve.preferred, space.period)
  return { value: curve.background + curve.amplitude * value, slope: curve.amplitude * slope }
}

/** The curve's shape, from 0 to about 1, at an offset from its preferred stimulus. */
export function shapeAt(curve: ShapedSpec, offset: number, period: number | null): Point {
  switch (curve.family) {
    case 'circular-gaussian':
      return bump(offset, curve.width, period)
    case 'gaussian':
      return gaussian(offset, curve.width, period)
    case 'two-peaked': {
      const near = bump(offset, curve.width, period)
      const far = bump(offset + (period ?? 0) / 2, curve.width, period)
      return { value: near.value + curve.opposite * far.value, slope: near.slope + curve.opposite * far.slope }
    }
    case 'sigmoid':
      return sigmoid(offset, curve.width)
    case 'rectified-cosine':
      return rectifiedCosine(offset, curve.threshold, period ?? 2 * Math.PI)
  }
}

/** exp(−Δ²/2ω²) (Yarrow and Seriès 2015, Eqs 6 and 9), with Δ taken the short way round a circle. */
function gaussian(offset: number, width: number, period: number | null): Point {
  const z = signedDifference(0, offset, period) / width
  const value = Math.exp((-z * z) / 2)
  return { value, slope: (-z * value) / width }
}

/**
 * A bell of height 1. On a circle it is exp(−(1 − cos Δ)/σ²), with Δ and σ in radians of the period
 * (Yarrow et al. 2012, Eq. 2.1); on a line, the Gaussian.
 */
export function bump(offset: number, width: number, period: number | null): Point {
  if (period === null) return gaussian(offset, width, null)
  const radians = (2 * Math.PI) / period
  const concentration = 1 / (width * radians * width * radians)
  const value = Math.exp(concentration * (Math.cos(offset * radians) - 1))
  return { value, slope: -concentration * radians * Math.sin(offset * radians) * value }
}

/** 1/(1 + exp(−Δ/ω)) (Yarrow and Seriès 2015, Eqs 7 and 10). */
function sigmoid(offset: number, width: number): Point {
  const tail = Math.exp(-Math.abs(offset / width))
  return { value: (offset < 0 ? tail : 1) / (1 + tail), slope: tail / (width * (1 + tail) * (1 + tail)) }
}

/** [cos Δ − c]₊/(1 − c) (Yarrow et al. 2012, Eq. 2.9, rectified at zero). */
function rectifiedCosine(offset: number, threshold: number, period: number): Point {
  const radians = (2 * Math.PI) / period
  const value = (Math.cos(offset * radians) - threshold) / (1 - threshold)
  if (value <= 0) return { value: 0, slope: 0 }
  return { value, slope: (-radians * Math.sin(offset * radians)) / (1 - threshold) }
}

export function smoothRate(
  { coefficients, link }: CurveSpec & { family: 'smooth' },
  space: Space,
  { indices, values, slopes }: SplineBasis,
): Point {
  let value = 0
  let slope = 0
  for (let k = 0; k < 4; k++) {
    value += coefficients[indices[k]] * values[k]
    slope += coefficients[indices[k]] * slopes[k]
  }
  slope /= knotSpacing(space, coefficients.length)
  if (link !== 'log') return { value, slope }
  const rate = Math.exp(value)
  return { value: rate, slope: rate * slope }
}

/** Two rates that the curve stays between. */
export function rateBounds(curve: CurveSpec): [number, number] {
  const ends = (rates: number[]): [number, number] => [Math.min(...rates), Math.max(...rates)]
  if (curve.family === 'flat') return ends([curve.background])
  if (curve.family === 'per-category') return ends(curve.rates)
  if (curve.family === 'smooth') return ends(curve.coefficients.map(curve.link === 'log' ? Math.exp : Number))
  const height = curve.family === 'two-peaked' ? 1 + curve.opposite : 1
  return ends([curve.background, curve.background + curve.amplitude * height])
}

/** The distance over which the curve changes shape, on the scale of a Gaussian's standard deviation. */
export function featureWidth(curve: CurveSpec, space: Space): number {
  if (curve.family === 'smooth') return knotSpacing(space, curve.coefficients.length) / 2
  if (curve.family === 'rectified-cosine') return (Math.acos(curve.threshold) * extentOf(space)) / (4 * Math.PI)
  return 'width' in curve ? curve.width : extentOf(space)
}
