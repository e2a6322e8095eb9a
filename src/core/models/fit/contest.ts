// Which noise law wins on held-out trials, and which come close.
import { argmax, mean, range, sum } from '../../numeric/vector.ts'
import { spaceOf } from '../space.ts'
import type { Design } from './design.ts'
import { errorOfMean } from './folds.ts'
import type { FoldScore } from './held-out.ts'
import { guessJitter } from './jitter-fit.ts'

/** Jitter is fitted to a law if a first guess at it gains this many nats in all, which chance does in under 1%. */
const JITTER_EVIDENCE = 4
/** The full fit may gain this many times what the guess does, since it also sharpens the curves and the noise. */
const JITTER_PROMISE = 2
const MOST_JITTERED = 3
const MOST_RIVALS = 2
/** Jitter may cost this many held-out bits, beyond two standard errors, before it is refuted. */
const TOLERATED_LOSS = 0.02

/** How one noise model did on held-out trials. */
export interface HeldOut {
  bits: number
  bitsSe: number
  /** The bound from the likelihood as it is, which is negative for an overconfident model. */
  untemperedBits: number
  /** The mean over folds of the power to which the likelihood was raised. 1 means that it needed no tempering. */
  power: number
  accuracy: number
  /** Mean log₂ P(r|s) of a trial. */
  logLikelihood: number
  /** The standard error of the amount by which that falls short of the best law's. */
  shortfallSe?: number
  /** Whether it was barred from winning, because its jitter made it read the stimulus worse. */
  refuted?: boolean
}

export interface Contest {
  standings: HeldOut[]
  chosen: number
  /** The law with the highest bound. Any law's bound holds, however ill it fits. */
  bounding: number
  /** The nearest of the laws that are within two standard errors of the chosen one. */
  rivals: number[]
}

const logProbabilities = (scores: FoldScore[]) => scores.flatMap((score) => score.logProbabilities)

/**
 * The held-out likelihood of the responses decides. Held-out bits cannot: they saturate once every law decodes well.
 *
 * They can refute, though. Jitter raises the likelihood by standing in for any shared noise that a law lacks, and then caps
 * the information far too low. Real jitter would not make a law read the stimulus worse. `plainOf` has, for each law with
 * jitter, the place of the same law without.
 */
export function judge(laws: FoldScore[][], plainOf: (number | null)[], { timeline }: Design): Contest {
  const trials = laws[0].flatMap((score) => score.trials)
  const logs = laws.map(logProbabilities)
  const allBits = laws.map((scores) => scores.flatMap((score) => score.bits))
  const refuted = plainOf.map((plain, c) => {
    const losses = plain === null ? null : allBits[plain].map((bits, t) => bits - allBits[c][t])
    return losses !== null && mean(losses) > TOLERATED_LOSS + 2 * errorOfMean(losses, trials, timeline)
  })
  const chosen = argmax(logs.map((each, c) => (refuted[c] ? -Infinity : mean(each))))
  const standings = laws.map((scores, c) => {
    const bits = allBits[c]
    const shortfalls = logs[chosen].map((best, t) => best - logs[c][t])
    return {
      bits: mean(bits),
      bitsSe: errorOfMean(bits, trials, timeline),
      untemperedBits: mean(scores.flatMap((score) => score.untemperedBits)),
      power: mean(scores.map((score) => score.power)),
      accuracy: sum(scores.map((score) => score.correct)) / bits.length,
      logLikelihood: mean(logs[c]) * Math.LOG2E,
      shortfallSe: errorOfMean(shortfalls, trials, timeline) * Math.LOG2E,
      ...(refuted[c] && { refuted: true }),
    }
  })
  const shortfall = (c: number) => standings[chosen].logLikelihood - standings[c].logLikelihood
  // A law that a few wild trials put far behind has a large error too, and is no rival.
  const loses = (c: number) => logs[chosen].filter((best, t) => best > logs[c][t]).length / trials.length
  const isRival = (c: number) =>
    !refuted[c] && shortfall(c) > 0 && shortfall(c) < 2 * standings[c].shortfallSe && loses(c) < 0.6
  const rivals = range(laws.length)
    .filter(isRival)
    .sort((a, b) => shortfall(a) - shortfall(b))
  return { standings, chosen, bounding: argmax(allBits.map(mean)), rivals: rivals.slice(0, MOST_RIVALS) }
}

/** The laws that might win if jitter were added to them. Fitting it to all would take most of the time. */
export function worthJitter(laws: FoldScore[][], { stimulus, designEffect }: Design): number[] {
  const totals = laws.map((scores) => sum(logProbabilities(scores)))
  const gains = laws.map((scores) => {
    const slopes = scores.flatMap((score) => score.scores?.slopes ?? [])
    const variances = scores.flatMap((score) => score.scores?.variances ?? [])
    return guessJitter({ slopes, variances }, spaceOf(stimulus)).gain
  })
  return range(laws.length)
    .filter(
      (c) => gains[c] > JITTER_EVIDENCE * designEffect && totals[c] + JITTER_PROMISE * gains[c] > Math.max(...totals),
    )
    .sort((a, b) => totals[b] + gains[b] - totals[a] - gains[a])
    .slice(0, MOST_JITTERED)
}
