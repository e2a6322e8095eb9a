// The held-out bound: H(S) + mean log₂ q(s|r) over trials that the model q never saw. Whatever q is, its expectation
// is at most the mutual information, since it falls short by a Kullback–Leibler divergence.
import type { Control } from '../../errors.ts'
import { row } from '../../numeric/matrix.ts'
import { findRoot } from '../../numeric/roots.ts'
import { evenSample } from '../../numeric/sampling.ts'
import { argmax, sum } from '../../numeric/vector.ts'
import type { Design } from './design.ts'
import { type Scores, scoresOf } from './displacement.ts'
import { compile, type NoiseCandidate } from './draft.ts'
import type { Fold, Split } from './folds.ts'
import { fitDraft } from './jitter-fit.ts'
import type { Trained } from './neuron.ts'
import { trialsAtSites } from './placing.ts'
import { omittedTerms, siteLikelihoods } from './probability.ts'

/** Of a larger fold, an even sample of this many trials is tested. */
const MOST_TESTED = 2000
/** The temperature is learned from at most this many trials × sites. */
const TEMPERATURE_CELLS = 100_000

/** One fold's trials, scored by a model that was fitted to the others. */
export interface FoldScore {
  trials: number[]
  /** log₂ q(s|r)/p(s) on each trial, with the likelihood tempered and as it is. */
  bits: number[]
  untemperedBits: number[]
  correct: number
  /** The likelihood was raised to the power 1/temperature; this is that power. */
  power: number
  /** ln P(r|s) on each trial. */
  logProbabilities: number[]
  /** What the trials say of a jitter that the model lacks, if that was asked. */
  scores: Scores | null
}

export interface FoldJob {
  design: Design
  fold: Fold
  candidate: NoiseCandidate
  /** Each neuron's curve: fitted to the fold's training trials, and then to those of each inner split. */
  curves: Trained[][]
  looksForJitter: boolean
}

/** The noise and the temperature are both learned without the fold: the temperature on the inner splits. */
export function scoreFold({ design, fold, candidate, curves, looksForJitter }: FoldJob, control: Control): FoldScore {
  const test = ({ training, heldOut }: Split, trained: Trained[], most: number) => {
    const population = compile(fitDraft(candidate, design, training, trained, control), design, control)
    const trials = Int32Array.from(evenSample(heldOut.length, most), (place) => heldOut[place])
    return { population, trials, table: siteLikelihoods(population, design, trials, control) }
  }
  const { siteOf, levelOf } = design
  const prior = trialsAtSites(design).map((count) => count / siteOf.length)
  const inner = fold.inner.map((split, j) =>
    test(split, curves[j + 1], Math.ceil(TEMPERATURE_CELLS / prior.length / fold.inner.length)),
  )
  const outer = test(fold, curves[0], MOST_TESTED)
  const readAll = ({ trials, table }: typeof outer, power: number) =>
    Array.from(trials, (trial, t) => readTrial(row(table, t), siteOf[trial], prior, power))
  const slope = (power: number) => sum(inner.flatMap((each) => readAll(each, power).map((trial) => trial.slope)))
  // The bound is concave in the power, which may flatten the posterior but never sharpen it.
  const power = slope(1) >= 0 ? 1 : slope(0) <= 0 ? 0 : findRoot(slope, 0, 1, 1e-3)
  const { population, trials, table } = outer
  const [levelOfSite, logPrior] = [new Int32Array(prior.length), prior.map(Math.log)]
  siteOf.forEach((site, trial) => (levelOfSite[site] = levelOf[trial]))
  const guess = (t: number) => levelOfSite[argmax(row(table, t).map((log, site) => log + logPrior[site]))]
  return {
    trials: Array.from(trials),
    bits: readAll(outer, power).map((trial) => trial.bits),
    untemperedBits: readAll(outer, 1).map((trial) => trial.bits),
    correct: trials.filter((trial, t) => guess(t) === levelOf[trial]).length,
    power,
    logProbabilities: omittedTerms(population, design, trials, control).map(
      (rest, t) => rest + row(table, t)[siteOf[trials[t]]],
    ),
    scores: looksForJitter ? scoresOf(population, design, trials, control) : null,
  }
}

/** log₂ q(s|r)/p(s) for q ∝ p(s)·p(r|s)^power, and a positive multiple of its derivative in the power. */
function readTrial(logLikelihood: Float64Array, shown: number, prior: number[], power: number) {
  const peak = logLikelihood[argmax(logLikelihood)]
  let [total, moment] = [0, 0]
  for (let l = 0; l < prior.length; l++) {
    const weight = prior[l] * Math.exp(power * (logLikelihood[l] - peak))
    total += weight
    moment += weight * (logLikelihood[l] - peak)
  }
  const own = logLikelihood[shown] - peak
  return { bits: power === 0 ? 0 : (power * own - Math.log(total)) * Math.LOG2E, slope: own - moment / total }
}
