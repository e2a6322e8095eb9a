import { type Matrix, row, zeros } from '../numeric/matrix.ts'
import { Random } from '../numeric/random.ts'
import { normalCdf } from '../numeric/special.ts'
import { correlate } from './correlation.ts'
import { correlationOf, type CountNoise, deviation, type Noise } from './noise.ts'

/** Counts with a larger mean are drawn by rejection, which has no mirror image. */
const LARGEST_INVERTED_MEAN = 500
/** A gain of given rank is read from this many, drawn and sorted. */
const GAINS_POOLED = 8192

/**
 * Two trials × neurons matrices, with one trial for each of `rows`, which index the stimuli × neurons `means`.
 * Each matrix by itself is a set of independent trials. The second mirrors the noise of the first, so that in the mean of
 * a pair the part of any measure that is linear in the noise cancels (antithetic variates).
 * Random numbers are used up alike whatever the parameters, so that one stream gives two similar models similar responses.
 */
export function drawMirrored(noise: Noise, means: Matrix, rows: readonly number[], random: Random): [Matrix, Matrix] {
  const normals = (columns: number) => {
    const values = zeros(rows.length, columns)
    for (let at = 0; at < values.data.length; at++) values.data[at] = random.normal()
    return values
  }
  if (noise.law !== 'count') return fromNormals(noise, means, rows, normals)
  return fromUniforms(
    noise,
    means,
    rows,
    () => random.uniform(),
    () => sharedGain(noise, random),
  )
}

/**
 * One set of trials whose noise has the dependence of `normals`, which gives trials × columns of standard normals, with
 * independent columns. Counts and gains take their ranks from them (a Gaussian copula).
 */
export function drawDependent(
  noise: Noise,
  means: Matrix,
  rows: readonly number[],
  normals: (columns: number) => Matrix,
  random: Random,
): Matrix {
  if (noise.law !== 'count') return fromNormals(noise, means, rows, normals)[0]
  const [scores, ranks] = [normals(means.columns).data, normals(1).data]
  const pool = Float64Array.from({ length: noise.sharedGain > 0 ? GAINS_POOLED : 1 }, () =>
    sharedGain(noise, random),
  ).sort()
  const uniform = (score: number) => Math.min(1 - 1e-12, Math.max(1e-12, normalCdf(score)))
  const gain = (t: number) => pool[Math.floor(uniform(ranks[t]) * pool.length)]
  return fromUniforms(noise, means, rows, (at) => uniform(scores[at]), gain)[0]
}

function sharedGain({ sharedGain: sd }: CountNoise, random: Random): number {
  return sd > 0 ? sd * sd * new Random(random.uniform()).gamma(1 / (sd * sd)) : 1
}

function fromNormals(
  noise: Noise,
  means: Matrix,
  rows: readonly number[],
  normals: (columns: number) => Matrix,
): [Matrix, Matrix] {
  const correlation = correlationOf(noise)
  const white = normals(means.columns)
  const [first, second] = [
    correlation ? correlate(correlation, white, normals) : white,
    zeros(rows.length, means.columns),
  ]
  rows.forEach((source, t) => unstandardise(noise, row(means, source), row(first, t), row(second, t)))
  return [first, second]
}

function unstandardise(noise: Noise, means: Float64Array, values: Float64Array, mirrored: Float64Array): void {
  const lowest = noise.law === 'rectified' ? 0 : -Infinity
  for (let i = 0; i < means.length; i++) {
    const scatter = deviation(noise, i, means[i]) * values[i]
    values[i] = Math.max(lowest, means[i] + scatter)
    mirrored[i] = Math.max(lowest, means[i] - scatter)
  }
}

/** The quantiles u and 1 − u, from one walk up the distribution with P(r + 1) = P(r)·q·(1 + αr)/(r + 1). */
function fromUniforms(
  { dispersion }: CountNoise,
  means: Matrix,
  rows: readonly number[],
  uniform: (at: number) => number,
  gainOf: (trial: number) => number,
): [Matrix, Matrix] {
  const { columns } = means
  const [first, second] = [zeros(rows.length, columns), zeros(rows.length, columns)]
  const [a, b] = [first.data, second.data]
  for (let t = 0, at = 0; t < rows.length; t++) {
    const gain = gainOf(t)
    for (let i = 0; i < columns; i++, at++) {
      const mean = gain * means.data[rows[t] * columns + i]
      const alpha = dispersion[i]
      const u = uniform(at)
      if (mean > LARGEST_INVERTED_MEAN) {
        const random = new Random(u)
        a[at] = largeCount(mean, alpha, random)
        b[at] = largeCount(mean, alpha, random)
        continue
      }
      const q = mean / (1 + alpha * mean)
      const least = Math.min(u, 1 - u)
      let mass = Math.exp(alpha > 0 ? -Math.log1p(alpha * mean) / alpha : -mean)
      let below = mass
      let count = 0
      for (; below < least; below += mass) mass *= (q * (1 + alpha * count)) / ++count
      const low = count
      for (; below < 1 - least && mass > 0; below += mass) mass *= (q * (1 + alpha * count)) / ++count
      a[at] = u < 0.5 ? low : count
      b[at] = u < 0.5 ? count : low
    }
  }
  return [first, second]
}

/** A negative binomial count is Poisson with a gamma-distributed gain of mean 1 and variance α. */
function largeCount(mean: number, dispersion: number, random: Random): number {
  return random.poisson(dispersion > 0 ? mean * dispersion * random.gamma(1 / dispersion) : mean)
}
