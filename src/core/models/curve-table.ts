// Many curves at many stimuli. It gives what `rateAt` does, but shares the cosines and the spline bases among neurons.
import type { CurveSpec } from './model-file.ts'
import type { Space } from './space.ts'
import { type SplineBasis, splineBasis } from './spline.ts'
import { rateAt, smoothRate } from './tuning.ts'

/** Gives a function that writes every curve's rate and slope at one stimulus. */
export function curveTable(
  curves: readonly CurveSpec[],
  space: Space,
): (stimulus: number, rates: Float64Array, slopes: Float64Array) => void {
  const radians = (2 * Math.PI) / (space.period ?? Infinity)
  const bells = curves.flatMap((curve, neuron) => {
    if (space.period === null || (curve.family !== 'circular-gaussian' && curve.family !== 'two-peaked')) return []
    const { background, amplitude, preferred, width } = curve
    const [cos, sin] = [Math.cos(preferred * radians), Math.sin(preferred * radians)]
    const second = 'opposite' in curve ? amplitude * curve.opposite : 0
    return [{ neuron, background, amplitude, second, cos, sin, concentration: (width * radians) ** -2 }]
  })
  const isBell = new Set(bells.map(({ neuron }) => neuron))
  const others = curves.flatMap((_, neuron) => (isBell.has(neuron) ? [] : [neuron]))
  return (stimulus, rates, slopes) => {
    const [cos, sin] = [Math.cos(stimulus * radians), Math.sin(stimulus * radians)]
    for (const bell of bells) {
      const along = cos * bell.cos + sin * bell.sin
      const near = bell.amplitude * Math.exp(bell.concentration * (along - 1))
      const far = bell.second === 0 ? 0 : bell.second * Math.exp(-bell.concentration * (along + 1))
      rates[bell.neuron] = bell.background + near + far
      slopes[bell.neuron] = bell.concentration * radians * (sin * bell.cos - cos * bell.sin) * (far - near)
    }
    const bases: (SplineBasis | undefined)[] = []
    for (const neuron of others) {
      const curve = curves[neuron]
      const { value, slope } =
        curve.family === 'smooth'
          ? smoothRate(
              curve,
              space,
              (bases[curve.coefficients.length] ??= splineBasis(space, curve.coefficients.length, stimulus)),
            )
          : rateAt(curve, space, stimulus)
      rates[neuron] = value
      slopes[neuron] = slope
    }
  }
}
