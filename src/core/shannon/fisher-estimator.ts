// Shannon measures of an estimator that is Gaussian, unbiased and as precise as the Cramér–Rao bound allows.
import { type Control, UNWATCHED } from '../errors.ts'
import { entropyOf, exactGrid, type Grid, quadratureGrid } from '../models/ensemble.ts'
import { totalFisher } from '../models/fisher.ts'
import type { StimulusSpec } from '../models/model-file.ts'
import { deviation } from '../models/noise.ts'
import type { Population } from '../models/population.ts'
import { extentOf, type Space, wrap } from '../models/space.ts'
import { normalCdf } from '../numeric/special.ts'
import { dot, range, sum } from '../numeric/vector.ts'
import { gapsOf } from '../recording/pairs.ts'
import { type Channel, MOST_TERMS, sumChannel } from './channel.ts'
import { mostSteps } from './observer.ts'
import { resolvingSteps } from './quadrature.ts'

/** The most values of an estimate that are summed over. */
const MOST_ESTIMATES = 1e6
const MOST_CORNERS = 512
/** Corners × neurons. */
const MOST_CORNER_CELLS = 140_000
const STEPS_PER_CORNER = 16

/**
 * I_Fisher = h(S) − ∫p(s)·½log₂(2πe/J(s))ds, in bits (Yarrow et al. 2012, Eq. 1.12), from J at the nodes of a quadrature.
 * `null` if J is zero at any of them, when the integral is minus infinity.
 */
function iFisher(grid: Grid, fisher: readonly number[]): number | null {
  const uncertainty = sum(grid.masses.map((mass, g) => (mass * Math.log((2 * Math.PI * Math.E) / fisher[g])) / 2))
  return Number.isFinite(uncertainty) ? (entropyOf(grid) - uncertainty) * Math.LOG2E : null
}

/**
 * Whether ∫J ds is infinite. Where a rectified cosine falls to a mean of zero, its slope does not; so if the noise vanishes
 * with the mean, J grows at least as 1/distance from that corner.
 */
function diverges({ curves, factors, offsets, noise }: Population): boolean {
  if (noise.jitter > 0) return false
  return curves.some((curve, i) => {
    if (curve.family !== 'rectified-cosine' || curve.threshold <= -1 || factors[i] * curve.amplitude <= 0) return false
    const noiseVanishes = noise.law === 'gaussian' ? noise.exponent > 0 : deviation(noise, i, 0) === 0
    return noiseVanishes && offsets[i] + factors[i] * curve.background === 0
  })
}

/** Where a rectified cosine meets its background. J leaps there, to a narrow spike if the background is low. */
function cornersOf({ curves, space }: Population): number[] {
  return curves.flatMap((curve) => {
    if (curve.family !== 'rectified-cosine') return []
    const reach = (Math.acos(curve.threshold) * extentOf(space)) / (2 * Math.PI)
    return [curve.preferred - reach, curve.preferred + reach]
  })
}

/** ∫p(s)·J(s)ds, piece by piece between corners. `null` if there are none, or so many corners or neurons that each matters little. */
function meanBetweenCorners(
  population: Population,
  stimulus: StimulusSpec,
  steps: number,
  control: Control,
): number | null {
  const corners = cornersOf(population)
  if (
    corners.length === 0 ||
    corners.length > MOST_CORNERS ||
    corners.length * population.curves.length > MOST_CORNER_CELLS
  )
    return null
  const grid = quadratureGrid(stimulus, Math.max(steps, STEPS_PER_CORNER * corners.length), corners)
  return dot(grid.masses, totalFisher(population, grid.stimuli, control))
}

export interface FisherOverview {
  iFisher: number | null
  /** Of J, over the range of the stimulus and weighted by the prior. `null` if it diverges. */
  mean: number | null
  greatest: number
}

/** Fisher information over the whole range of a numeric stimulus. A list of values has no I_Fisher. The sum has
 * `oversampling` times the nodes that resolve the curves; with 1, corners get no special care. */
export function fisherOverview(
  population: Population,
  stimulus: StimulusSpec,
  control: Control = UNWATCHED,
  oversampling = 4,
): FisherOverview {
  // Where few neurons leave J near zero its logarithm needs many nodes, and few neurons can afford them.
  const affordable = Math.min(4096, Math.floor((5000 * oversampling) / population.curves.length))
  const steps = Math.min(
    mostSteps(population),
    Math.max(affordable, oversampling * resolvingSteps(population, stimulus)),
  )
  const grid = (stimulus.values && exactGrid(stimulus)) ?? quadratureGrid(stimulus, steps)
  const total = totalFisher(population, grid.stimuli, control)
  const [mean, greatest] = [dot(grid.masses, total), Math.max(...total)]
  if (grid.discrete) return { iFisher: null, mean, greatest }
  return {
    iFisher: iFisher(grid, total),
    mean: diverges(population)
      ? null
      : ((oversampling > 1 ? meanBetweenCorners(population, stimulus, steps, control) : null) ?? mean),
    greatest,
  }
}

/** SSI_Fisher at each stimulus shown (section A.2). `fisher` has J at the nodes of the grid, then at those stimuli. `null` if the estimator is too precise to sum. */
export function ssiFisher(
  space: Space,
  grid: Grid,
  shown: readonly number[],
  fisher: readonly number[],
  control: Control = UNWATCHED,
): number[] | null {
  const stimuli = [...grid.stimuli, ...shown]
  // An estimator wider than the first bound is uniform, and one narrower than the second never misses its node.
  const widest = extentOf(space) * (space.period === null ? 1e3 : 1)
  const gaps = grid.discrete ? gapsOf(grid.stimuli, space.period) : []
  const narrowest = Math.min((grid.discrete ? extentOf(space) : sum(grid.widths)) / grid.stimuli.length, ...gaps) / 64
  const sds = fisher.map((each) => Math.min(widest, Math.max(narrowest, 1 / Math.sqrt(Math.max(0, each)))))
  const least = sds.reduce((a, b) => Math.min(a, b), extentOf(space) / 32)
  const count = Math.ceil(((space.period === null ? 4 : 1.5) * extentOf(space)) / least)
  if (count > MOST_ESTIMATES || count * stimuli.length > MOST_TERMS) return null
  const width = extentOf(space) / count
  const channel: Channel = {
    responses: range(count).map((k) => space.min + (k + 0.5) * width),
    widths: range(count).map(() => width),
    logLikelihood:
      space.period === null
        ? truncatedNormal(stimuli, sds, space)
        : wrappedNormal(
            stimuli.map((s) => wrap(s, space)),
            sds,
            space.period,
          ),
  }
  return sumChannel(channel, grid, shown.length, { control }).ssi
}

const logScale = (sd: number) => -Math.log(sd * Math.sqrt(2 * Math.PI))

/** Estimates lie in the range, as in the paper's sum. One far outside it would betray a stimulus at which J is low. */
function truncatedNormal(means: number[], sds: number[], { min, max }: Space): Channel['logLikelihood'] {
  const inside = (g: number) => normalCdf((max - means[g]) / sds[g]) - normalCdf((min - means[g]) / sds[g])
  const logScales = sds.map((sd, g) => logScale(sd) - Math.log(inside(g)))
  return (estimate, g) => logScales[g] - ((estimate - means[g]) / sds[g]) ** 2 / 2
}

/** The means and the estimates lie between 0 and the period. */
function wrappedNormal(means: number[], sds: number[], period: number): Channel['logLikelihood'] {
  const logScales = sds.map(logScale)
  const precisions = sds.map((sd) => 1 / sd)
  return (estimate, g) => {
    const apart = Math.abs(estimate - means[g])
    const z = (apart > period / 2 ? period - apart : apart) * precisions[g]
    const turn = period * precisions[g]
    if (turn > 14) return logScales[g] - (z * z) / 2
    let density = 0
    for (let k = -Math.ceil(7 / turn); k <= Math.ceil(7 / turn); k++) density += Math.exp(-((z + k * turn) ** 2) / 2)
    return logScales[g] + Math.log(density)
  }
}
