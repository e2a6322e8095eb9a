import { type Score, summarise } from '../../../core/decoding/cross-validation.ts'
import { readoutInterval } from '../../../core/decoding/interval.ts'
import { areaInterval, fractionInterval } from '../../../core/decoding/roc.ts'
import { mean, quantile } from '../../../core/numeric/vector.ts'
import { batches } from '../../kit/tasks.ts'
import type { DecoderResult, Permuted } from './result.ts'

export type SplitScore = Score & { shuffle?: number | null; diag?: number | null }

const accuracyOf = (scores: SplitScore[]) => mean(scores.map(({ accuracy }) => accuracy))

function chanceLevel(scores: SplitScore[], splits: number, observed: number, confounded: boolean): Permuted {
  const accuracies = batches(scores.length, splits).map(({ from, to }) => accuracyOf(scores.slice(from, to)))
  const asGood = accuracies.filter((accuracy) => accuracy >= observed - 1e-12).length
  return {
    information: summarise(scores.map(({ information }) => information)).mean,
    accuracy: mean(accuracies),
    accuracyRange: [quantile(accuracies, 0.025), quantile(accuracies, 0.975)],
    p: confounded ? null : (1 + asGood) / (1 + accuracies.length),
  }
}

/** One decoder's result for one pair, from its scores in the order that the `fit` task numbers them. */
export function summariseScores(input: { splits: number; scores: SplitScore[]; confounded: boolean }): DecoderResult {
  const { splits, scores, confounded } = input
  const real = scores.slice(0, splits)
  const average = (read: (score: SplitScore) => number) => mean(real.map(read))
  const design = { dof: average((each) => each.design.dof), slopeNoise: average((each) => each.design.slopeNoise) }
  const [first, second] = [0, 1].map((side) => 1 / average(({ effectiveTrials }) => 1 / effectiveTrials[side]))
  const over = (key: 'information' | 'training' | 'shuffle' | 'diag') =>
    summarise(real.map((score) => score[key] ?? null))
  const intervalOf = (value: number | null) => (value === null ? null : readoutInterval(value, design))
  const [information, shuffle, diag] = [over('information'), over('shuffle').mean, over('diag').mean]
  const [accuracy, area] = [accuracyOf(real), average(({ roc }) => roc.area)]
  return {
    information: information.mean,
    ci95: intervalOf(information.mean),
    splitSd: information.sd,
    training: over('training').mean,
    accuracy,
    accuracyCi95: fractionInterval(accuracy, 4 / (1 / first + 1 / second)),
    area,
    areaCi95: areaInterval(area, [first, second]),
    hits: real[0].roc.hits.map((_, k) => Number(average(({ roc }) => roc.hits[k]).toFixed(4))),
    undefinedSplits: splits - information.defined,
    ...('shuffle' in real[0] && { shuffle, shuffleCi95: intervalOf(shuffle), diag, diagCi95: intervalOf(diag) }),
    ...(scores.length > splits && { permuted: chanceLevel(scores.slice(splits), splits, accuracy, confounded) }),
  }
}
