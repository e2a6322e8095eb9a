// An estimate of information with its sampling distribution, as plain data: intervals, means and differences follow.
import { fTail, tQuantile } from '../numeric/distributions.ts'
import { findRoot } from '../numeric/roots.ts'
import { normalCdf, normalQuantile } from '../numeric/special.ts'
import { dot, range, variance as spreadOf } from '../numeric/vector.ts'
import type { PairDesign } from './design.ts'
import { confidenceBound, zeroInformationP } from './interval.ts'
import { type Jackknifed, varianceOf, weightedSum } from './jackknife.ts'

/** A corrected sum of squares, whose variance grows in proportion to its value plus `offset`. */
interface Squares extends Jackknifed {
  law: 'squares'
  offset: number
}

/** The direct estimate, whose bounds are exact. Its influences are scaled to its known variance. */
interface Exact extends Omit<Squares, 'law'> {
  law: 'exact'
  naive: number
  design: PairDesign
}

/** A readout's information, slope²/variance. */
interface Ratio {
  law: 'ratio'
  slope: Jackknifed
  variance: Jackknifed
}

export type Measured = Squares | Exact | Ratio

/** An end is `null` if it is unbounded. */
export type Interval = [number, number | null]

/** An estimate with its 95% interval, which may exist where the estimate does not. */
export interface Ranged {
  value: number | null
  ci95: Interval
}

export interface Difference {
  value: number
  /** An end is `null` if it is unbounded. */
  ci95: [number | null, number | null]
  /** Two-sided, for no difference. Never below `SMALLEST_P`. `null` where the design supports no verdict. */
  p: number | null
}

/** The intervals' tails are not trusted further out than this. */
const SMALLEST_P = 1e-6
const LARGEST_Z = -normalQuantile(SMALLEST_P / 2)
const Z_95 = normalQuantile(0.975)
/** In standard errors. */
const EVIDENT_BIAS = 0.75
const ANGLES = range(180).map((k) => (k * Math.PI) / 90)

const finiteOrNull = (value: number) => (Number.isFinite(value) ? value : null)

/** Whether the jackknife finds a bias that matters. It is far beyond what Gaussian responses give by chance. */
export function isBiased(measured: Measured): boolean {
  const found = measured.law === 'ratio' ? measured.slope : measured
  return found.value > 0 && (found.value - found.centre) ** 2 > EVIDENT_BIAS ** 2 * varianceOf(found)
}

/** The formula's value, unless that is biased. `null` for a readout whose slope or variance is not above zero. */
function valueOf(measured: Measured): number | null {
  const part = isBiased(measured) ? 'centre' : 'value'
  if (measured.law !== 'ratio') return measured[part]
  const [slope, variance] = [measured.slope[part], measured.variance[part]]
  return slope > 0 && variance > 0 ? slope ** 2 / variance : null
}

/** The θ that lies t of its own standard errors from the centre. It may be negative. */
function squaresBound(squares: Omit<Squares, 'law'>, t: number): number {
  const { centre, offset } = squares
  const growth = (t * t * varianceOf(squares)) / (Math.max(centre, 0) + offset)
  return (
    centre + growth / 2 + Math.sign(t) * Math.sqrt(growth * Math.max(centre + offset, offset / 4) + growth ** 2 / 4)
  )
}

/**
 * The least or greatest slope²/variance within t standard errors of both, which is Fieller's bound without linearising
 * the square. There is no upper bound when the variance cannot be told from zero.
 */
function ratioBound({ slope, variance }: Ratio, t: number): number {
  const error = Math.sqrt(varianceOf(slope))
  const along = error > 0 ? dot(slope.influence, variance.influence) / error : 0
  const across = Math.sqrt(Math.max(0, varianceOf(variance) - along ** 2))
  const edge = ANGLES.map((angle) => {
    const top = Math.max(slope.centre, 0) + t * error * Math.cos(angle)
    const bottom = Math.max(variance.centre, 0) + t * (along * Math.cos(angle) + across * Math.sin(angle))
    return top <= 0 ? 0 : bottom <= 0 ? Infinity : top ** 2 / bottom
  })
  const bound = t > 0 ? Math.max(...edge) : Math.min(...edge)
  return t <= 0 && bound === Infinity ? 0 : bound
}

/** The confidence bound that lies above the truth with this probability. It may be infinite. */
function boundOf(measured: Measured, probability: number): number {
  if (measured.law === 'exact') return confidenceBound(measured.naive, measured.design, probability)
  if (measured.law === 'squares') return squaresBound(measured, tQuantile(probability, measured.dof))
  return ratioBound(measured, tQuantile(probability, measured.slope.dof))
}

export function rangeOf(measured: Measured): Ranged {
  const ci95: Interval = [Math.max(0, boundOf(measured, 0.025)), finiteOrNull(Math.max(0, boundOf(measured, 0.975)))]
  return { value: valueOf(measured), ci95 }
}

/** P(|T| > t), for Student's t. */
const twoSided = (t: number, dof: number) => (t === 0 || Number.isNaN(t) ? 1 : fTail(t * t, 1, dof))

/** For the hypothesis that there is no information. */
export function evidenceOf(measured: Measured): number {
  if (measured.law === 'exact') return zeroInformationP(measured.naive, measured.design)
  const found = measured.law === 'ratio' ? measured.slope : measured
  const tail = twoSided(found.centre / Math.sqrt(varianceOf(found)), found.dof) / 2
  return Math.max(SMALLEST_P, found.centre > 0 ? tail : 1 - tail)
}

/**
 * The mean of estimates from one recording, allowing for the trials that they share. Readouts are pooled by their slopes
 * and variances, since one noisy denominator would swamp a mean of their ratios. If the estimates are a sample from a
 * larger `population`, the error of sampling is added.
 */
export function meanOf(all: readonly Measured[], population = all.length): Measured {
  if (all.length === 1) return all[0]
  const average = (each: Jackknifed[]) => {
    const found = weightedSum(each.map((one) => [1 / each.length, one]))
    return {
      ...found,
      extra: found.extra + (1 / each.length - 1 / population) * spreadOf(each.map(({ value }) => value)),
    }
  }
  const ratios = all.filter((each) => each.law === 'ratio')
  if (ratios.length > 0) {
    return {
      law: 'ratio',
      slope: average(ratios.map(({ slope }) => slope)),
      variance: average(ratios.map(({ variance }) => variance)),
    }
  }
  const sums = all.filter((each) => each.law !== 'ratio')
  return {
    law: 'squares',
    ...average(sums),
    offset: sums.reduce((total, { offset }) => total + offset, 0) / sums.length,
  }
}

function influenceOf(measured: Measured): number[] {
  if (measured.law !== 'ratio') return measured.influence
  const { slope, variance } = measured
  return slope.influence.map((each, g) => 2 * variance.value * each - slope.value * variance.influence[g])
}

function correlationOf(first: Measured, second: Measured): number {
  const [a, b] = [influenceOf(first), influenceOf(second)]
  const correlation = dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b))
  return Number.isFinite(correlation) ? correlation : 0
}

/** Two jackknifed sums over the same trials have a jackknife of their difference. */
function pairedDifference(a: Squares, b: Squares, value: number): Difference {
  const found = weightedSum([
    [1, b],
    [-1, a],
  ])
  const error = Math.sqrt(varianceOf(found))
  const reach = tQuantile(0.975, found.dof) * error
  const p = Math.max(SMALLEST_P, twoSided(found.centre / error, found.dof))
  return { value, ci95: [found.centre - reach, found.centre + reach], p }
}

/**
 * b − a, with an interval built from each estimate's own (the method of variance estimates recovery, Zou and Donner 2008).
 * If they share their trials, their correlation is taken from the jackknife. `null` unless both have a value.
 */
export function difference(a: Measured, b: Measured, trials: 'shared' | 'separate'): Difference | null {
  const [from, to] = [valueOf(a), valueOf(b)]
  if (from === null || to === null) return null
  if (trials === 'shared' && a.law === 'squares' && b.law === 'squares') return pairedDifference(a, b, to - from)
  const [start, end] = [a.law === 'ratio' ? from : a.centre, b.law === 'ratio' ? to : b.centre]
  const centre = end - start
  const correlation = trials === 'shared' ? correlationOf(a, b) : 0
  /** How far the interval reaches from the difference at z standard deviations: upwards if z is positive. */
  const reach = (z: number) => {
    const up = Math.max(0, Math.sign(z) * (boundOf(b, normalCdf(z)) - end))
    const down = Math.max(0, Math.sign(z) * (start - boundOf(a, normalCdf(-z))))
    return up + down === Infinity ? Infinity : Math.sqrt(Math.max(0, up ** 2 + down ** 2 - 2 * correlation * up * down))
  }
  const shortfall = (z: number) => Math.abs(centre) - Math.min(2 * Math.abs(centre), reach(-Math.sign(centre) * z))
  const z = centre === 0 ? 0 : shortfall(LARGEST_Z) > 0 ? LARGEST_Z : findRoot(shortfall, 0, LARGEST_Z, 1e-6)
  const ci95: Difference['ci95'] = [finiteOrNull(centre - reach(-Z_95)), finiteOrNull(centre + reach(Z_95))]
  return { value: to - from, ci95, p: Math.max(SMALLEST_P, 2 * normalCdf(-z)) }
}
