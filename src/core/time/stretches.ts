// How trials are cut into stretches of time.
import { quantile, range } from '../numeric/vector.ts'

/** The rows of the responses at each stimulus. A continuous stimulus has one list, of all its trials. */
export type Groups = readonly (readonly number[])[]

/** Each stimulus keeps this share of its trials for training, or the stretches are cut for it alone. */
export const LEAST_TRAINING = 0.25

/** A trial, and the place of its stimulus. */
export interface Placed {
  trial: number
  group: number
}

export function inOrder(groups: Groups, { times }: { times: ArrayLike<number> }): Placed[] {
  return groups
    .flatMap((trials, group) => trials.map((trial) => ({ trial, group })))
    .sort((a, b) => times[a.trial] - times[b.trial] || a.trial - b.trial)
}

export function regroup(placed: readonly Placed[], count: number): number[][] {
  const groups = range(count).map((): number[] => [])
  for (const { trial, group } of placed) groups[group].push(trial)
  return groups
}

/** The unbroken runs of one stimulus. */
export function runsOf(placed: readonly Placed[]): Placed[][] {
  const runs: Placed[][] = []
  placed.forEach((each, i) =>
    each.group === placed[i - 1]?.group ? runs[runs.length - 1].push(each) : runs.push([each]),
  )
  return runs
}

/** Which of `count` even parts of `total` places holds the middle of the `length` that start at `first`. */
const partOf = (first: number, total: number, count: number, length = 1) =>
  Math.floor(((first + length / 2) * count) / total)

/** For each of `total` trials, which of `count` even stretches holds the middle of its run. */
function cut(total: number, count: number, runs: readonly Placed[][]): Map<number, number> {
  const stretchOf = new Map<number, number>()
  for (const run of runs) {
    const stretch = partOf(stretchOf.size, total, count, run.length)
    for (const { trial } of run) stretchOf.set(trial, stretch)
  }
  return stretchOf
}

function gather(placed: Placed[], stretchOf: Map<number, number>, count: number): Placed[][] {
  const stretches = range(count).map((): Placed[] => [])
  for (const each of placed) stretches[stretchOf.get(each.trial) ?? 0].push(each)
  return stretches.filter(({ length }) => length > 0)
}

/** Consecutive stretches of time, none empty. A stimulus that lies mostly within one is spread over them by itself. */
export function stretchesOf(placed: Placed[], groups: Groups, count: number): Placed[][] {
  const stretchOf = cut(
    placed.length,
    count,
    placed.map((each) => [each]),
  )
  regroup(placed, groups.length).forEach((trials) => {
    const sizes = new Int32Array(count)
    const isCrowded = trials.some((trial) => ++sizes[stretchOf.get(trial) ?? 0] > (1 - LEAST_TRAINING) * trials.length)
    if (isCrowded) trials.forEach((trial, k) => stretchOf.set(trial, partOf(k, trials.length, count)))
  })
  return gather(placed, stretchOf, count)
}

/**
 * Stretches that each take their share of every stimulus's blocks, whole. A fold that held out some stimuli alone would
 * leave their means noisier than the others', and a decoder would then shun them, or favour them.
 */
export function roundsOf(placed: Placed[], groups: Groups, most: number): Placed[][] {
  const runs = runsOf(placed)
  const blocks = groups.map((trials, group) => {
    const own = runs.filter(([first]) => first.group === group)
    const isSpread = own.every(({ length }) => length <= (1 - LEAST_TRAINING) * trials.length)
    return isSpread ? own : own.flat().map((each) => [each])
  })
  const count = Math.max(
    2,
    Math.min(
      most,
      Math.floor(
        quantile(
          blocks.map(({ length }) => length),
          0.25,
        ),
      ),
    ),
  )
  const stretchOf = new Map(blocks.flatMap((own, group) => [...cut(groups[group].length, count, own)]))
  return gather(placed, stretchOf, count)
}
