// The information of n neurons, where the whole population has too few trials or is to be compared with a smaller one.
import { UNWATCHED } from '../errors.ts'
import { whitenRowsOf } from '../numeric/cholesky.ts'
import { fromRows, row } from '../numeric/matrix.ts'
import { Random } from '../numeric/random.ts'
import { dot, mean, range, variance } from '../numeric/vector.ts'
import { correctBias, largestSize } from './design.ts'
import { GROUPS, groupShares, type Jackknifed, jackknifed } from './jackknife.ts'
import { directFalls } from './leave-out.ts'
import type { Modelled } from './linear-model.ts'
import { noiseCorrelation, restrict, rowCount, standardResiduals } from './moments.ts'

export interface Subsets {
  size: number
  /** Groups that are compared have the same seed and key, and so the same subsets if they have the same neurons. */
  seed: number
  key: string
  /** About how many floating-point operations may be spent on subsets. With none, I is not measured. */
  budget: number
}

const SUBSETS = { least: 6, most: 200 }
/** What one subset costs besides its algebra. */
const OVERHEAD = 2e6

/** `count` random subsets of the neurons, dealt from whole permutations so that each neuron is used about equally. */
export function drawSubsets(neurons: readonly number[], { size, seed, key }: Subsets, count: number): number[][] {
  if (size >= neurons.length) return [[...neurons]]
  const each = Math.floor(neurons.length / size)
  const deals = range(Math.ceil(count / each)).map((deal) => new Random(seed, 'subsets', key, deal).shuffled(neurons))
  return range(count).map((k) => deals[Math.floor(k / each)].slice((k % each) * size, ((k % each) + 1) * size))
}

function measureSubset(moments: Modelled, subset: number[]): { value: number; falls: number[] } {
  const some = restrict(moments, subset)
  if (some.neurons === 0) return { value: 0, falls: range(GROUPS).map(() => 0) }
  const { whitened, dependent } = whitenRowsOf(noiseCorrelation(some), [
    fromRows([some.signal]),
    standardResiduals(some),
  ])
  const [signal, residuals] = [whitened[0].data, whitened[1]]
  const design = { ...some, neurons: some.neurons - dependent.length }
  const [naive, rows] = [dot(signal, signal), range(residuals.rows).map((i) => row(residuals, i))]
  const outputs = rows.map((values) => dot(values, signal) / some.dof)
  const leverages = rows.map((values) => dot(values, values) / some.dof)
  return {
    value: correctBias(naive, design),
    falls: directFalls(some, design.neurons, naive / some.dof, { outputs, leverages }),
  }
}

/**
 * The mean corrected estimate over random subsets of the listed neurons, which is unbiased for the information of that
 * many, however large the whole. A silent neuron takes its place in a subset and adds nothing. `null` if the trials are
 * too few for the size.
 */
export function informationAtSize(
  moments: Modelled,
  neurons: readonly number[],
  subsets: Subsets,
  control = UNWATCHED,
): Jackknifed | null {
  const { size, budget } = subsets
  if (budget === 0 || !(size <= largestSize(moments.dof))) return null
  const affordable = Math.floor(budget / (2 * rowCount(moments) * size ** 2 + size ** 3 / 3 + OVERHEAD))
  const drawn = drawSubsets(neurons, subsets, Math.max(SUBSETS.least, Math.min(SUBSETS.most, affordable)))
  const found = drawn.map((subset, k) => {
    control.checkpoint(k / drawn.length)
    return measureSubset(moments, subset)
  })
  const values = found.map(({ value }) => value)
  const falls = range(GROUPS).map((g) => mean(found.map((each) => each.falls[g])))
  const extra = values.length > 1 ? variance(values) / values.length : 0
  return { ...jackknifed(mean(values), falls, groupShares(moments.geometry.groups)), centre: mean(values), extra }
}
