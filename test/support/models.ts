import { parseModelFile } from '../../src/core/models/model-file.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { range } from '../../src/core/numeric/vector.ts'

export const modelFrom = (json) => parseModelFile(json, 'The test model')
export const modelInput = (json) => ({ type: 'model', model: modelFrom(json) })

/** Evenly spaced bells round a circle, with any part replaced. */
export function bells(neurons, noise = { family: 'poisson' }, { tuning = {}, ...rest } = {}) {
  const shape = { family: 'circular-gaussian', neurons, background: 10, amplitude: 50, width: 30, ...tuning }
  return { stimulus: { period: 360 }, window: 0.1, tuning: shape, noise, ...rest }
}

/** A population with no symmetry: each neuron has its own preference, width and rates. */
export function uneven(neurons, noise, rest = {}) {
  const random = new Random(1, 'uneven')
  const curves = range(neurons).map(() => ({
    family: 'two-peaked',
    preferred: 360 * random.uniform(),
    width: 15 + 25 * random.uniform(),
    background: 2 + 10 * random.uniform(),
    amplitude: 10 + 60 * random.uniform(),
    opposite: random.uniform(),
  }))
  return { stimulus: { period: 360 }, window: 0.2, tuning: { family: 'individual', curves }, noise, ...rest }
}

const localized = { kind: 'localized', strength: 0.3, range: 40 }

/** One of each form that the likelihood takes. */
export const NOISES = {
  poisson: { family: 'poisson' },
  'negative binomial': { family: 'negative-binomial', dispersion: 0.1 },
  gaussian: { family: 'gaussian', fano: 1.3, exponent: 1.2 },
  rectified: { family: 'rectified-gaussian', intercept: 1, slope: 0.2 },
  correlated: { family: 'gaussian', fano: 1.3, correlation: localized },
  'one covariance': { family: 'gaussian', fano: 3, exponent: 0, correlation: localized },
}

/** Correlations from three factors, for this many neurons. */
export function factors(neurons) {
  const random = new Random(2, 'factors')
  return { kind: 'factors', loadings: range(neurons).map(() => range(3).map(() => random.uniform() - 0.45)) }
}

/** Those and the forms with shared noise, each as a function of the number of neurons. */
export const EVERY_NOISE = {
  ...Object.fromEntries(Object.entries(NOISES).map(([name, noise]) => [name, () => noise])),
  'shared gain': () => ({ family: 'poisson', sharedGain: 0.3 }),
  factors: (neurons) => ({ ...NOISES.correlated, correlation: factors(neurons) }),
  'factors and one covariance': (neurons) => ({ ...NOISES['one covariance'], correlation: factors(neurons) }),
}

/** Whether two numbers agree to a relative tolerance. */
export const relativeError = (found, wanted) => Math.abs(found / wanted - 1)
