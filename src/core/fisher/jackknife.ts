// Trials are left out, and never drawn with replacement: repeated trials would lower the real degrees of freedom, and
// bring back the bias that the estimators remove.
import { Random } from '../numeric/random.ts'
import { dot, mean, range, sum } from '../numeric/vector.ts'
import { keepRows, type Model, plainPair } from './linear-model.ts'
import type { PairTrials } from './moments.ts'

/** The groups into which trials are cut. They are the same for every estimate, so that errors can be set side by side. */
export const GROUPS = 30
/** With fewer trials of a stimulus than this, leaving one out cannot show the noise of its mean. */
export const FEWEST_OF_EACH = 3

const GOLDEN = (Math.sqrt(5) - 1) / 2

/** The group of the trial at this place in time among `total`. Stimuli with few trials are staggered by a `key`. */
export function groupInTime(place: number, total: number, key = 0): number {
  return Math.floor(((place + ((key * GOLDEN) % 1)) * GROUPS) / total)
}

/** A statistic, with what leaving out each group of trials shows of it. */
export interface Jackknifed {
  value: number
  /** The value less the bias that the jackknife finds in it. */
  centre: number
  /** For each group. Summed products of two statistics' influences give their covariance. */
  influence: number[]
  /** Variance that is not the trials', such as that of sampling subsets. */
  extra: number
  /** Of the variance, for Student's t. */
  dof: number
}

/** The share of the trials in each group. */
export function groupShares(groups: Int32Array): number[] {
  const shares = range(GROUPS).map(() => 0)
  for (const group of groups) shares[group] += 1 / groups.length
  return shares
}

/**
 * From how far the value falls when each group is left out, weighted by the share of the trials that remain. This is the
 * jackknife for groups of unequal size (Busing et al. 1999).
 */
export function jackknifed(value: number, falls: readonly number[], shares: readonly number[]): Jackknifed {
  const correction = sum(falls)
  const influence = falls.map((fall, g) => (fall - shares[g] * correction) / Math.sqrt(1 - shares[g]))
  return { value, centre: value + correction, influence, extra: 0, dof: Math.max(1, 1 / dot(shares, shares) - 1) }
}

export const varianceOf = ({ influence, extra }: Jackknifed) => dot(influence, influence) + extra

/** Σ weight × statistic, over statistics of the same recording. */
export function weightedSum(terms: readonly (readonly [number, Jackknifed])[]): Jackknifed {
  const total = (part: (each: Jackknifed) => number) => sum(terms.map(([weight, each]) => weight * part(each)))
  return {
    value: total(({ value }) => value),
    centre: total(({ centre }) => centre),
    influence: range(GROUPS).map((g) => total(({ influence }) => influence[g])),
    extra: sum(terms.map(([weight, { extra }]) => weight ** 2 * extra)),
    dof: Math.max(...terms.map(([, { dof }]) => dof)),
  }
}

/** One replicate of a jackknife that fits the model afresh, for statistics that have no shortcut. */
export interface Omission {
  group: number
  groups: number
  /** Deals a plain pair's trials at random. `null` keeps neighbours in time together, as dependent trials need. */
  seed: number | null
}

/**
 * The replicates for designs that are to lose trials together, given the trials at each of their stimuli: 30, or as few as
 * 10 when each costs many floating-point operations. None if a stimulus has too few.
 */
export function omissions(designs: readonly (readonly number[])[], flops: number, seed: number | null): Omission[] {
  if (designs.flat().some((trials) => trials < FEWEST_OF_EACH)) return []
  const groups = Math.min(...designs.map(sum), Math.max(10, Math.min(GROUPS, Math.floor(1e10 / flops))))
  return range(groups).map((group) => ({ group, groups, seed }))
}

function dealtAtRandom({ trials }: PairTrials, { group, groups }: Omission, seed: number): number[] {
  return trials.flatMap((side, k) => {
    const places = new Random(seed, 'jackknife', k).permutation(side.length)
    return side.filter((_, i) => (k * trials[0].length + places[i]) % groups === group)
  })
}

/** The model without one group of its trials. A pair's stimuli lose theirs evenly. */
export function omit(model: Model, omission: Omission): Model {
  const { design } = model
  const pair = plainPair(model)
  const byGroup = range(design.trials.length).sort((a, b) => design.groups[a] - design.groups[b])
  const inStretch = (_: number, rank: number) =>
    Math.floor((rank * omission.groups) / byGroup.length) === omission.group
  const lost = new Set(
    pair && omission.seed !== null
      ? dealtAtRandom(pair, omission, omission.seed)
      : byGroup.filter(inStretch).map((place) => design.trials[place]),
  )
  return {
    ...model,
    design: keepRows(
      design,
      range(byGroup.length).filter((place) => !lost.has(design.trials[place])),
    ),
  }
}

/** The jackknife's estimate of the covariance of two statistics, from their values on the same replicates. */
export function jackknifeCovariance(a: readonly number[], b: readonly number[] = a): number {
  const [centreA, centreB] = [mean(a), mean(b)]
  return ((a.length - 1) / a.length) * sum(a.map((value, g) => (value - centreA) * (b[g] - centreB)))
}
