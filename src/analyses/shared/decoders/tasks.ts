import { scoreShuffled, scoreSplit, summarise } from '../../../core/decoding/cross-validation.ts'
import { type DecoderName, obstacleTo } from '../../../core/decoding/decoders.ts'
import type { Groups } from '../../../core/decoding/features.ts'
import { pseudoPopulation } from '../../../core/decoding/pseudo-population.ts'
import { type Holding, thirds } from '../../../core/decoding/splits.ts'
import type { Control } from '../../../core/errors.ts'
import { diagByShuffling } from '../../../core/fisher/crossed.ts'
import { momentsAt } from '../../../core/fisher/moments.ts'
import type { Matrix } from '../../../core/numeric/matrix.ts'
import { Random } from '../../../core/numeric/random.ts'
import { range } from '../../../core/numeric/vector.ts'
import type { Pair } from '../../../core/recording/pairs.ts'
import type { Recording } from '../../../core/recording/recording.ts'
import { arrangementOf } from '../../../core/time/arrangement.ts'
import { type Dependence, dependenceOf } from '../../../core/time/dependence.ts'
import { relabel } from '../../../core/time/resampling.ts'
import { defineTasks } from '../../kit/tasks.ts'
import { type SplitScore, summariseScores } from './summary.ts'

interface Data {
  responses: Matrix
  pair: Pair
}

export interface Scheme {
  seed: number
  splits: number
  correlations: boolean
}

function dependence(
  { recording, sets }: { recording: Pick<Recording, 'responses' | 'stimulus' | 'timing'>; sets: number[][] },
  control: Control,
): Dependence[] {
  const { drift } = dependenceOf(recording, undefined, control)
  return sets.map((trials) => ({ arrangement: arrangementOf(recording, trials), drift }))
}

/** What would stop each decoder. */
function obstacles({ responses, pair, methods }: Data & { methods: readonly DecoderName[] }) {
  const moments = momentsAt(responses, pair)
  return methods.map((method) => obstacleTo(method, moments))
}

/**
 * Fits `from` to `to` − 1, where the first `splits` fits have the real labels and each further `splits` have one
 * permutation of them. Every decoder meets the same splits and permutations.
 */
function fit(
  input: Data & Scheme & Holding & { method: DecoderName; from: number; to: number },
  control: Control,
): SplitScore[] {
  const { responses, pair, method, seed, splits, timeline, correlations, from, to } = input
  const splitsOf = (permutation: number) => {
    const random = new Random(seed, 'labels', ...pair.stimuli, permutation)
    return thirds(permutation === 0 ? pair.trials : relabel(pair.trials, timeline, random), splits, input)
  }
  let splitAt = splitsOf(Math.floor(from / splits))
  return range(to - from).map((done) => {
    control.checkpoint(done / (to - from))
    const place = from + done
    if (done > 0 && place % splits === 0) splitAt = splitsOf(place / splits)
    const random = new Random(seed, 'split', ...pair.stimuli, place)
    const split = splitAt(place % splits, random)
    const score = scoreSplit(method, responses, split, pair.gap, control, timeline)
    if (place >= splits) return { ...score, roc: { ...score.roc, hits: [] } }
    return {
      ...score,
      ...(correlations && scoreShuffled(method, responses, split, pair.gap, random, control, timeline)),
    }
  })
}

/** I_diag by the paper's Eq. 29, averaged over as many shuffles as there are splits. */
function diagEq29({ responses, pair, seed, splits }: Data & Pick<Scheme, 'seed' | 'splits'>, control: Control) {
  const moments = momentsAt(responses, pair)
  const random = new Random(seed, 'shuffles', ...pair.stimuli)
  return summarise(range(splits).map(() => diagByShuffling(moments, random, control))).mean
}

export const tasks = defineTasks('decode', {
  dependence,
  pseudoPopulation: ({ responses, groups, seed }: { responses: Matrix; groups: Groups; seed: number }, control) =>
    pseudoPopulation(responses, groups, new Random(seed, 'pseudo-population'), control),
  obstacles,
  fit,
  summarise: summariseScores,
  diagEq29,
})
