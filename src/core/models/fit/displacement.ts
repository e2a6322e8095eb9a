// What each trial's responses say of how far the stimulus that the neurons saw lay from the one that was shown.
//
// Only the mean responses are read. A Gaussian whose variance follows its mean also takes an outlying response for a sign
// of another stimulus, so the heavy tails of real recordings would pass for jitter. Its variances are therefore held at
// those of the stimulus shown. Counts need no such care: their log-likelihood is linear in the responses.
import type { Control } from '../../errors.ts'
import { type Matrix, row, takeRows, zeros } from '../../numeric/matrix.ts'
import { multiplyTransposed } from '../../numeric/products.ts'
import { dot, range } from '../../numeric/vector.ts'
import { likelihoodOf } from '../../shannon/likelihood.ts'
import { logLikelihoodsNear } from '../../shannon/trial-likelihoods.ts'
import { decorrelate } from '../correlation.ts'
import { fisherInformation } from '../fisher.ts'
import { deviation, type GaussianNoise } from '../noise.ts'
import { type Population, tuningAt } from '../population.ts'
import { extentOf } from '../space.ts'
import type { Design } from './design.ts'

/** The step of a central difference, as a share of the range. */
const STEP = 1 / 2000

/** From each site, `band` consecutive nodes from its start, wrapping at the last. */
interface Neighbourhoods {
  nodes: number[]
  starts: ArrayLike<number>
  band: number
}

/** The log-likelihood of each trial at the nodes near its site, as trials × band, less a constant for each trial. */
export function likelihoodsNearSites(
  population: Population,
  design: Design,
  trials: Int32Array,
  near: Neighbourhoods,
  control: Control,
): Matrix {
  const { noise } = population
  const { means } = tuningAt(population, near.nodes, control)
  if (noise.law === 'gaussian') {
    return shiftLikelihoods(
      noise,
      { means, centres: tuningAt(population, design.sites, control).means },
      design,
      trials,
      near,
      control,
    )
  }
  const window = { first: (trial: number) => near.starts[design.siteOf[trial]], count: near.band }
  return logLikelihoodsNear(likelihoodOf(noise, means), design.responses, trials, window, control)
}

/** Takes `centre` from each row and divides by `sds`, in place. */
function standardise(rows: Matrix, centre: Float64Array, sds: Float64Array): Matrix {
  for (let at = 0; at < rows.data.length;)
    for (let i = 0; i < sds.length; i++, at++) rows.data[at] = (rows.data[at] - centre[i]) / sds[i]
  return rows
}

/** With z a trial's standardised residual and m a node's standardised shift of the means, it is z·C⁻¹m − m·C⁻¹m/2. */
function shiftLikelihoods(
  noise: GaussianNoise,
  { means, centres }: { means: Matrix; centres: Matrix },
  { responses, sites, siteOf }: Design,
  trials: Int32Array,
  { starts, band }: Neighbourhoods,
  control: Control,
): Matrix {
  const table = zeros(trials.length, band)
  const bySite = sites.map((): number[] => [])
  trials.forEach((trial, t) => bySite[siteOf[trial]].push(t))
  bySite.forEach((places, site) => {
    if (places.length === 0) return
    control.checkpoint()
    const centre = row(centres, site)
    const sds = centre.map((mean, i) => deviation(noise, i, mean))
    const shifts = standardise(
      takeRows(
        means,
        range(band).map((j) => (starts[site] + j) % means.rows),
      ),
      centre,
      sds,
    )
    const readouts = noise.correlation ? decorrelate(noise.correlation, shifts) : shifts
    const halves = range(band).map((j) => dot(row(shifts, j), row(readouts, j)) / 2)
    const overlaps = multiplyTransposed(
      standardise(
        takeRows(
          responses,
          places.map((t) => trials[t]),
        ),
        centre,
        sds,
      ),
      readouts,
    )
    places.forEach((t, k) =>
      halves.forEach((half, j) => (table.data[t * band + j] = overlaps.data[k * band + j] - half)),
    )
  })
  return table
}

/** For each trial, the slope of that log-likelihood at its site, and the variance that the model gives the slope. */
export interface Scores {
  slopes: number[]
  variances: number[]
}

export function scoresOf(population: Population, design: Design, trials: Int32Array, control: Control): Scores {
  const { sites, siteOf } = design
  const { noise, space } = population
  const step = STEP * extentOf(space)
  const near = {
    nodes: sites.flatMap((site) => [site - step, site + step]),
    starts: sites.map((_, s) => 2 * s),
    band: 2,
  }
  const { data } = likelihoodsNearSites(population, design, trials, near, control)
  const fisher = fisherInformation(noise, tuningAt(population, sites, control))[
    noise.law === 'gaussian' ? 'linear' : 'total'
  ]
  return {
    slopes: range(trials.length).map((t) => (data[2 * t + 1] - data[2 * t]) / (2 * step)),
    variances: Array.from(trials, (trial) => fisher[siteOf[trial]]),
  }
}
