// Fitting information-limiting noise. Mean responses are blurred by the jitter too, and their variance swollen, so the
// curves, the rest of the noise and the jitter are fitted together, by stochastic EM.
import type { Control } from '../../errors.ts'
import { type Matrix, row } from '../../numeric/matrix.ts'
import { minimise } from '../../numeric/minimise.ts'
import { Random } from '../../numeric/random.ts'
import { dot, mean, range, sum } from '../../numeric/vector.ts'
import { likelihoodResolution } from '../../shannon/observer.ts'
import { blurOf, leastJitter } from '../jitter.ts'
import { MODEL_LIMITS } from '../limits.ts'
import type { Population } from '../population.ts'
import { extentOf, type Space } from '../space.ts'
import type { Design } from './design.ts'
import { likelihoodsNearSites, type Scores, scoresOf } from './displacement.ts'
import { compile, type Draft, fitNoise, type NoiseCandidate } from './draft.ts'
import { refitCurves, type Trained } from './neuron.ts'
import { placeValues } from './placing.ts'

const ROUNDS = { fewest: 2, most: 6 }
/** The rounds end when one moves the jitter by less than this share. */
const SETTLED = 0.03
/** Where ε²J is below this, the jitter barely moves the curves or the noise, and one round is enough. */
const SLIGHT = 0.15
/** One round may multiply the jitter by a factor between these, for which its nodes are close enough and reach far enough. */
const LEAP = { least: 0.55, most: 1.45 }
const NODES_PER_SD = 1.4

function boundsOf(space: Space, neurons = 1): [number, number] {
  return [2 * leastJitter(space, neurons), extentOf(space) * MODEL_LIMITS.jitterShare]
}

/**
 * A first estimate of the jitter, and the nats that it would gain, taking each log-likelihood for a parabola. A slope then
 * has variance J + ε²J², and not J.
 */
export function guessJitter({ slopes, variances }: Scores, space: Space): { sd: number; gain: number } {
  const cost = (variance: number) =>
    sum(
      slopes.map(
        (slope, t) => Math.log1p(variance * variances[t]) - (slope * slope * variance) / (1 + variance * variances[t]),
      ),
    ) / 2
  const [least, most] = boundsOf(space).map(Math.log)
  const { x, y } = minimise((logSd) => cost(Math.exp(2 * logSd)), least, most, 0.01)
  return { sd: Math.exp(x), gain: Math.max(0, -y) }
}

/** The jitter near `sd` that makes these trials likeliest, and for each trial a draw of what the neurons saw. */
function impute(
  population: Population,
  design: Design,
  trials: Int32Array,
  sd: number,
  random: Random,
  control: Control,
) {
  const { sites, siteOf } = design
  const { space } = population
  const resolution = Math.min(likelihoodResolution(population, sites, control), sd / NODES_PER_SD)
  const blur = blurOf(space, sd, sites, resolution)
  const { spacing, band } = blur
  const table = relativeLikelihoods(likelihoodsNearSites(population, design, trials, blur, control))
  const offsets = sites.map((site) => {
    const first = Math.round((site - space.min) / spacing) - (band - 1) / 2
    return range(band).map((j) => space.min + (first + j) * spacing - site)
  })
  const priorsFor = (width: number) =>
    offsets.map((line) => {
      const bell = line.map((offset) => Math.exp(-((offset / width) ** 2) / 2))
      const total = sum(bell)
      return bell.map((value) => value / total)
    })
  const cost = (width: number) => {
    const priors = priorsFor(width)
    return trials.reduce((total, trial, t) => total - Math.log(dot(priors[siteOf[trial]], row(table, t))), 0)
  }
  const [least, most] = boundsOf(space, population.curves.length)
  const best = minimise(cost, Math.max(least, LEAP.least * sd), Math.min(most, LEAP.most * sd), 0.002 * sd).x
  const priors = priorsFor(best)
  const seen = Float64Array.from(siteOf, (site) => sites[site])
  trials.forEach((trial, t) => {
    const [prior, likelihoods] = [priors[siteOf[trial]], row(table, t)]
    let [j, left] = [0, random.uniform() * dot(prior, likelihoods)]
    while (j < band - 1 && (left -= prior[j] * likelihoods[j]) > 0) j++
    seen[trial] += offsets[siteOf[trial]][j]
  })
  return { sd: best, seen }
}

/** Replaces each row of log-likelihoods with the likelihoods over their greatest. */
function relativeLikelihoods(table: Matrix): Matrix {
  for (let t = 0; t < table.rows; t++) {
    const logs = row(table, t)
    const peak = logs.reduce((most, value) => Math.max(most, value), -Infinity)
    for (let j = 0; j < logs.length; j++) logs[j] = Math.exp(logs[j] - peak)
  }
  return table
}

/** Fits the noise to these trials, and with jitter the curves again too. `curves` were fitted to their mean responses. */
export function fitDraft(
  candidate: NoiseCandidate,
  design: Design,
  trials: Int32Array,
  curves: Trained[],
  control: Control,
): Draft {
  let draft = { curves, noise: fitNoise(candidate, design, trials, curves, control) }
  if (!candidate.jitter) return draft
  let population = compile(draft, design, control)
  const scores = scoresOf(population, design, trials, control)
  let sd = Math.max(guessJitter(scores, population.space).sd, boundsOf(population.space, curves.length)[0])
  for (let round = 1; ; round++) {
    const imputed = impute(population, design, trials, sd, new Random(0, 'jitter', round), control)
    const asSeen = { ...design, ...placeValues(imputed.seen, population.space, 720), continuous: true }
    const refitted = refitCurves(asSeen, trials, draft.curves, control)
    draft = { curves: refitted, noise: fitNoise(candidate, asSeen, trials, refitted, control) }
    const slight = imputed.sd ** 2 * mean(scores.variances) < SLIGHT
    const settled = slight || (round >= ROUNDS.fewest && Math.abs(imputed.sd / sd - 1) < SETTLED)
    sd = imputed.sd
    if (settled || round === ROUNDS.most) return { ...draft, noise: { ...draft.noise, jitter: sd } }
    population = compile(draft, design, control)
  }
}
