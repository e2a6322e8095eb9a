import type { Control } from '../errors.ts'
import { type Matrix, row, takeColumns, zeros } from '../numeric/matrix.ts'
import { normalCdf } from '../numeric/special.ts'
import { range } from '../numeric/vector.ts'
import { decorrelate, precisionDiagonal } from './correlation.ts'
import { coupling, couplingThrough, rowDots } from './covariance-term.ts'
import { limited } from './jitter.ts'
import { correlationOf, deviation, deviationGrowth, type Noise, sharedGainOf } from './noise.ts'
import { type Population, subpopulation, type Tuning, tuningAt } from './population.ts'

const STIMULI_AT_ONCE = 64

/** Fisher information at each stimulus, in (stimulus unit)⁻². */
export interface FisherInformation {
  total: number[]
  /** f′ᵀQ⁻¹f′: what a linear readout gets. For Gaussian noise the rest of the total is the covariance term. */
  linear: number[]
  /** Stimuli × neurons: each neuron by itself. */
  single: Matrix
}

/** Stimuli × neurons. */
interface Gradients {
  /** u = μ′/σ. */
  shift: Matrix
  /** g = σ′/σ. Zero for counts, whose mean term is all there is. */
  stretch: Matrix
}

function gradientsOf(noise: Noise, { means, slopes }: Tuning): Gradients {
  const shift = zeros(means.rows, means.columns)
  const stretch = zeros(means.rows, means.columns)
  for (let at = 0; at < means.data.length; at++) {
    const neuron = at % means.columns
    const sd = deviation(noise, neuron, means.data[at])
    if (sd > 0) shift.data[at] = slopes.data[at] / sd
    if (noise.law !== 'count') stretch.data[at] = slopes.data[at] * deviationGrowth(noise, neuron, means.data[at])
  }
  return { shift, stretch }
}

export function fisherInformation(noise: Noise, tuning: Tuning): FisherInformation {
  const { total, linear, single } = unjitteredFisher(noise, tuning)
  if (noise.jitter === 0) return { total, linear, single }
  const limit = (information: number) => limited(information, noise.jitter)
  return { total: total.map(limit), linear: linear.map(limit), single: { ...single, data: single.data.map(limit) } }
}

/** What a shared gain of this SD takes from Poisson neurons whose means and slopes have these sums. It is exact. */
function lostToGain(gain: number, means: number, slopes: number): number {
  return (gain * slopes) ** 2 / (1 + gain * gain * means)
}

/**
 * About the stimulus that the neurons see.
 * Counts give Σ μ′²/σ² (Dayan and Abbott, Eq. 3.45, for Poisson; it is exact for the negative binomial too).
 * Gaussian noise gives f′ᵀQ⁻¹f′ + ½Tr(Q⁻¹Q′Q⁻¹Q′) (Yarrow et al. 2012, Eq. 1.7), which for Q = D·C·D is
 * uᵀC⁻¹u + gᵀg + gᵀ(C∘C⁻¹)g.
 */
function unjitteredFisher(noise: Noise, tuning: Tuning): FisherInformation {
  const { shift, stretch } = gradientsOf(noise, tuning)
  const single = zeros(shift.rows, shift.columns)
  const singleLinear = zeros(shift.rows, shift.columns)
  for (let at = 0; at < single.data.length; at++) {
    const u = shift.data[at]
    const g = stretch.data[at]
    if (noise.law === 'rectified') {
      const mean = tuning.means.data[at]
      const { total, linear } = rectifiedFisher(u, g, -mean / deviation(noise, at % single.columns, mean))
      single.data[at] = total
      singleLinear.data[at] = linear
    } else {
      single.data[at] = u * u + 2 * g * g
      singleLinear.data[at] = u * u
    }
  }
  const gain = sharedGainOf(noise)
  if (gain > 0) {
    const [means, slopes] = [tuning.means, tuning.slopes].map(rowSums)
    const total = rowSums(single).map((whole, s) => Math.max(0, whole - lostToGain(gain, means[s], slopes[s])))
    const alone = single.data.map((own, at) => own / (1 + gain * gain * tuning.means.data[at]))
    return { total, linear: total, single: { ...single, data: alone } }
  }
  const correlation = correlationOf(noise)
  if (!correlation) return { total: rowSums(single), linear: rowSums(singleLinear), single }
  const linear = rowDots(shift, decorrelate(correlation, shift))
  const coupled = coupling(correlation, stretch)
  const total = rowDots(stretch, stretch).map((own, s) => linear[s] + own + coupled[s])
  return { total, linear, single }
}

/** The population's total at many stimuli, a few at a time. */
export function totalFisher(population: Population, stimuli: readonly number[], control: Control): number[] {
  return range(Math.ceil(stimuli.length / STIMULI_AT_ONCE)).flatMap((part) => {
    const some = stimuli.slice(part * STIMULI_AT_ONCE, (part + 1) * STIMULI_AT_ONCE)
    return fisherInformation(population.noise, tuningAt(population, some, control)).total
  })
}

/**
 * The mean squared score of a Gaussian that is censored at z = `cut`. Above the cut the score is uz + g(z² − 1), whose
 * square needs the moments ∫zᵏφ(z)dz from the cut up; the mass at zero adds Φ′²/Φ.
 */
function rectifiedFisher(u: number, g: number, cut: number): { total: number; linear: number } {
  const silent = normalCdf(cut)
  const m0 = 1 - silent
  const m1 = Math.exp((-cut * cut) / 2) / Math.sqrt(2 * Math.PI)
  const m2 = m0 + cut * m1
  const m3 = (cut * cut + 2) * m1
  const m4 = 3 * m0 + cut * (cut * cut + 3) * m1
  const atZero = silent > 0 ? (m1 * (u + cut * g)) ** 2 / silent : 0
  const total = u * u * m2 + 2 * u * g * (m3 - m1) + g * g * (m4 - 2 * m2 + m0) + atZero
  // The variance of max(z, cut), which is that of the response in units of σ.
  const variance = m2 + cut * cut * silent - (m1 + cut * silent) ** 2
  return { total, linear: (u * m0 + g * m1) ** 2 / variance }
}

/** What the population's Fisher information loses with each listed neuron, as stimuli × listed neurons. */
export function marginalFisher(
  population: Population,
  stimuli: readonly number[],
  neurons: number[],
  control: Control,
): Matrix {
  const { noise } = population
  if (!correlationOf(noise) && sharedGainOf(noise) === 0 && noise.jitter === 0) {
    const listed = subpopulation(population, neurons)
    return fisherInformation(listed.noise, tuningAt(listed, stimuli, control)).single
  }
  const tuning = tuningAt(population, stimuli, control)
  const losses = unjitteredLosses(noise, tuning, neurons, control)
  if (noise.jitter === 0) return losses
  const { total } = unjitteredFisher(noise, tuning)
  const lost = (loss: number, whole: number) => limited(whole, noise.jitter) - limited(whole - loss, noise.jitter)
  return { ...losses, data: losses.data.map((loss, at) => lost(loss, total[Math.floor(at / neurons.length)])) }
}

/**
 * Removing neuron i takes ppᵀ/pᵢ from C⁻¹, where p is its column i; so with correlations, J loses
 * (C⁻¹u)ᵢ²/pᵢ + gᵢ² + (g∘p)ᵀC(g∘p)/pᵢ.
 */
function unjitteredLosses(noise: Noise, tuning: Tuning, neurons: number[], control: Control): Matrix {
  const [correlation, gain] = [correlationOf(noise), sharedGainOf(noise)]
  if (!correlation && gain === 0) return takeColumns(unjitteredFisher(noise, tuning).single, neurons)
  const { shift, stretch } = gradientsOf(noise, tuning)
  const tabulate = (loss: (s: number, i: number, k: number) => number): Matrix => {
    const losses = zeros(shift.rows, neurons.length)
    for (let s = 0; s < shift.rows; s++) row(losses, s).set(neurons.map((i, k) => loss(s, i, k)))
    return losses
  }
  const entry = ({ data, columns }: Matrix, s: number, i: number) => data[s * columns + i]
  if (!correlation) {
    const [means, slopes] = [tuning.means, tuning.slopes].map(rowSums)
    return tabulate((s, i) => {
      const without = lostToGain(gain, means[s] - entry(tuning.means, s, i), slopes[s] - entry(tuning.slopes, s, i))
      return entry(shift, s, i) ** 2 - lostToGain(gain, means[s], slopes[s]) + without
    })
  }
  const [readout, diagonal] = [decorrelate(correlation, shift), precisionDiagonal(correlation)]
  const coupled = couplingThrough(correlation, stretch, neurons, control)
  return tabulate(
    (s, i, k) => (entry(readout, s, i) ** 2 + entry(coupled, s, k)) / diagonal[i] + entry(stretch, s, i) ** 2,
  )
}

function rowSums({ rows, columns, data }: Matrix): number[] {
  return range(rows).map((s) => {
    let total = 0
    for (let at = s * columns, end = at + columns; at < end; at++) total += data[at]
    return total
  })
}
