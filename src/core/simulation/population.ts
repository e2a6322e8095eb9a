import { InputError } from '../errors.ts'
import { type Matrix, row, zeros } from '../numeric/matrix.ts'
import { multiplyTransposed } from '../numeric/products.ts'
import type { Random } from '../numeric/random.ts'
import { dot } from '../numeric/vector.ts'
import { drawGains, modulatedNoise, type Modulation } from './gains.ts'

/** A covariance held as diag(own) + L·Lᵀ, so that large populations need no neurons × neurons matrix. */
export interface Noise {
  /** Each neuron's private variance. */
  own: Float64Array
  /** L, neurons × shared sources. */
  loadings: Matrix
}

/** The mean and covariance of the responses to one stimulus. */
export interface ResponseLaw extends Noise {
  mean: Float64Array
}

/** A model population. A trial's rates are mean + L·z with z standard normal, and private noise is added to those. */
export interface Population {
  /** `poisson` draws counts from the half-rectified rates, so `own` must equal `mean`. */
  privateNoise: 'poisson' | 'gaussian'
  /** Each neuron's preferred stimulus, in degrees. */
  preferred: number[]
  /** A trial column that changes the responses, and its values. */
  condition?: { name: string; values: string[] }
  modulation?: Modulation
  /** Before any modulation. `condition` is a place in `condition.values`, and 0 if there are none. */
  at(stimulus: number, condition: number): ResponseLaw
}

/** With rates this many SDs above zero, rectification moves a mean by under 0.02% and a variance by under 0.3%. */
const HEADROOM = 3

/** The law before any modulation. It is refused if rectification would spoil its mean and covariance. */
function unrectifiedLaw(population: Population, stimulus: number, condition: number): ResponseLaw {
  const law = population.at(stimulus, condition)
  const { mean, loadings } = law
  if (population.privateNoise === 'gaussian') return law
  if (mean.every((rate, i) => rate >= HEADROOM * Math.sqrt(dot(row(loadings, i), row(loadings, i))))) return law
  throw new InputError(
    'simulation-rectified',
    'This much shared noise would often drive rates below zero, and the true information would not be known. Lower the jitter.',
  )
}

/** The population's law at a stimulus. With `about`, running speed is held fixed, as `modulatedNoise` says. */
export function exactLaw(
  population: Population,
  stimulus: number,
  condition: number,
  about?: Float64Array,
): ResponseLaw {
  const law = unrectifiedLaw(population, stimulus, condition)
  return population.modulation ? { ...law, ...modulatedNoise(law, population.modulation, about) } : law
}

/** Responses to one stimulus, trials × neurons. Unless their `gains` are given, the trials are independent. */
export function drawTrials(
  population: Population,
  stimulus: number,
  trials: number,
  random: Random,
  condition = 0,
  gains = population.modulation && drawGains(population.modulation, trials, population.preferred.length, random).gains,
): Matrix {
  const law = unrectifiedLaw(population, stimulus, condition)
  const counts = population.privateNoise === 'poisson'
  const sources = zeros(trials, law.loadings.columns)
  for (let i = 0; i < sources.data.length; i++) sources.data[i] = random.normal()
  const responses = multiplyTransposed(sources, law.loadings)
  for (let trial = 0; trial < trials; trial++) {
    const values = row(responses, trial)
    for (let i = 0; i < values.length; i++) {
      const rate = (law.mean[i] + values[i]) * (gains ? gains.data[trial * values.length + i] : 1)
      values[i] = counts ? random.poisson(Math.max(rate, 0)) : rate + Math.sqrt(law.own[i]) * random.normal()
    }
  }
  return responses
}

/** Log-normal tuning amplitudes, whose logarithm has this SD. */
export function amplitudes(neurons: number, spread: number, random: Random): number[] {
  return Array.from({ length: neurons }, () => Math.exp(spread * random.normal()))
}

/** Angles spread evenly round the circle, in degrees. */
export function evenAngles(count: number, from = 0): number[] {
  return Array.from({ length: count }, (_, i) => from + (360 * i) / count)
}

export const RADIANS_PER_DEGREE = Math.PI / 180
