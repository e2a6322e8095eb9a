import { logGamma, normalCdf } from '../numeric/special.ts'
import type { Correlation } from './correlation.ts'

/** A mean count of zero is read as this, so that its logarithm is finite. */
const LEAST_COUNT = 1e-300

interface Jittered {
  /** The SD of the error in the stimulus that all neurons see. Means and likelihoods are given what they see. */
  jitter: number
}

/** Counts with variance μ + αμ²: Poisson where the dispersion α is zero, else negative binomial. */
export interface CountNoise extends Jittered {
  law: 'count'
  dispersion: number[]
  /** The SD of a gamma-distributed gain of mean 1 that multiplies every mean on a trial. Only Poisson neurons have one. */
  sharedGain: number
}

/** Covariance D·C·D, where D² = F·μᵖ (Yarrow et al. 2012, Eq. 2.7, which has p = 1). */
export interface GaussianNoise extends Jittered {
  law: 'gaussian'
  fano: number[]
  exponent: number
  /** The least variance of each neuron, so that a silent one does not become infinitely precise. */
  floor: number[]
  correlation: Correlation | null
}

/** r = [μ + η]₊, where η is normal with SD intercept + slope·μ (Yarrow et al. 2012, Eq. 2.10). */
export interface RectifiedNoise extends Jittered {
  law: 'rectified'
  intercept: number[]
  slope: number[]
}

/** How responses scatter about their means. Each array has one entry a neuron. */
export type Noise = CountNoise | GaussianNoise | RectifiedNoise

export function correlationOf(noise: Noise): Correlation | null {
  return noise.law === 'gaussian' ? noise.correlation : null
}

export function sharedGainOf(noise: Noise): number {
  return noise.law === 'count' ? noise.sharedGain : 0
}

/** σ of one neuron at this mean, before any rectification, shared gain or jitter. */
export function deviation(noise: Noise, neuron: number, mean: number): number {
  if (noise.law === 'count') return Math.sqrt(mean * (1 + noise.dispersion[neuron] * mean))
  if (noise.law === 'rectified') return noise.intercept[neuron] + noise.slope[neuron] * mean
  const power = noise.exponent === 1 ? mean : noise.exponent === 0 ? 1 : mean ** noise.exponent
  return Math.sqrt(Math.max(noise.fano[neuron] * power, noise.floor[neuron]))
}

export function isFloored(noise: GaussianNoise, neuron: number, mean: number): boolean {
  return deviation(noise, neuron, mean) <= Math.sqrt(noise.floor[neuron])
}

/** d ln σ / dμ. */
export function deviationGrowth(noise: GaussianNoise | RectifiedNoise, neuron: number, mean: number): number {
  if (noise.law === 'rectified') return noise.slope[neuron] / deviation(noise, neuron, mean)
  return noise.exponent === 0 || isFloored(noise, neuron, mean) ? 0 : noise.exponent / (2 * mean)
}

/** ln P(r = 0) under rectification: ln Φ(−μ/σ), by its asymptotic series where Φ underflows. */
export function logSilence(mean: number, sd: number): number {
  const z = mean / sd
  if (z < 30) return Math.log(normalCdf(-z))
  return -(z * z) / 2 - Math.log(z * Math.sqrt(2 * Math.PI)) - 1 / (z * z)
}

/** ln P(count) = count·factor + offset + `logCountBase`. */
export function countTerms(mean: number, dispersion: number): { factor: number; offset: number } {
  const excess = dispersion > 0 ? Math.log1p(dispersion * mean) : 0
  return {
    factor: Math.log(Math.max(mean, LEAST_COUNT)) - excess,
    offset: dispersion > 0 ? -excess / dispersion : -mean,
  }
}

/** The part of ln P(count) that does not depend on the mean: ln Γ(r + 1/α)/Γ(1/α) + r ln α − ln r!. */
export function logCountBase(count: number, dispersion: number): number {
  const poisson = -logGamma(count + 1)
  if (dispersion === 0) return poisson
  return poisson + logGamma(count + 1 / dispersion) - logGamma(1 / dispersion) + count * Math.log(dispersion)
}
