import { InputError } from '../errors.ts'
import { argmax, linspace, range, sum } from '../numeric/vector.ts'
import { gapsOf, signedDifference } from '../recording/pairs.ts'
import type { StimulusSpec } from './model-file.ts'
import {
  type Arc,
  countStimuli,
  discreteStimuli,
  evenlySpaced,
  extentOf,
  isInArc,
  isOnArcs,
  type Space,
  spaceOf,
  wrap,
} from './space.ts'
import { bump } from './tuning.ts'

/** A stimulus ensemble as a weighted sum: the members of a discrete one, or the nodes of a quadrature. */
export interface Grid {
  stimuli: number[]
  /** The probability of each. They sum to 1, and none is zero. */
  masses: number[]
  /** The length of stimulus that each node stands for; 1 for a member of a discrete ensemble. */
  widths: number[]
  discrete: boolean
}

/** The prior at any stimulus, up to a constant. A table is interpolated linearly between evenly spaced values. */
function priorWeight(stimulus: StimulusSpec, value: number): number {
  const { prior } = stimulus
  if (!isOnArcs(stimulus, value)) return 0
  if (prior?.kind === 'peaked') return bump(value - prior.centre, prior.width, stimulus.period ?? null).value
  if (prior?.kind !== 'tabulated') return 1
  const space = spaceOf(stimulus)
  const { weights } = prior
  const intervals = space.period === null ? weights.length - 1 : weights.length
  const place = (intervals * (wrap(value, space) - space.min)) / extentOf(space)
  const below = Math.min(Math.floor(place), intervals - 1)
  return weights[below] + (place - below) * (weights[(below + 1) % weights.length] - weights[below])
}

function weighted(stimuli: number[], weights: number[], widths: number[], discrete: boolean): Grid {
  const kept = range(stimuli.length).filter((i) => weights[i] > 1e-300)
  if (kept.length === 0) {
    throw new InputError(
      'empty-prior',
      'The prior gives no weight to any stimulus. Widen it, or move it into the range.',
    )
  }
  const total = sum(kept.map((i) => weights[i] * widths[i]))
  return {
    stimuli: kept.map((i) => stimuli[i]),
    masses: kept.map((i) => (weights[i] * widths[i]) / total),
    widths: kept.map((i) => widths[i]),
    discrete,
  }
}

/** These stimuli and no others, equally likely unless weights are given. */
export function discreteGrid(stimuli: number[], weights = stimuli.map(() => 1)): Grid {
  const widths = stimuli.map(() => 1)
  return weighted(stimuli, weights, widths, true)
}

/** Every member of a discrete ensemble; `null` for a continuous one. */
export function exactGrid(stimulus: StimulusSpec): Grid | null {
  const stimuli = discreteStimuli(stimulus)
  if (!stimuli) return null
  const { prior } = stimulus
  return discreteGrid(
    stimuli,
    prior?.kind === 'tabulated' ? prior.weights : stimuli.map((s) => priorWeight(stimulus, s)),
  )
}

/**
 * A midpoint rule over the whole range, with no gap between nodes wider than the range over `count`.
 * On a circle the nodes are even, and the error falls exponentially for smooth curves. On a line or an arc they are even
 * in arccos(s), which crowds them at the ends, where a posterior is cut off. `cuts` divide the range into more arcs.
 */
export function quadratureGrid(stimulus: StimulusSpec, count: number, cuts: number[] = []): Grid {
  const space = spaceOf(stimulus)
  const closed = space.period !== null && !stimulus.arcs && cuts.length === 0
  const stretches = stimulus.arcs ?? [{ start: space.min, length: extentOf(space) }]
  const cells = stretches
    .flatMap((arc) => divide(arc, cuts, space))
    .flatMap(({ start, length }) => {
      const nodes = closed ? count : 2 * Math.ceil((count * Math.PI * length) / (4 * extentOf(space)))
      const place = (step: number) =>
        start + length * (closed ? step / nodes : Math.sin((Math.PI * step) / (2 * nodes)) ** 2)
      return range(nodes).map((i) => ({ node: wrap(place(i + 0.5), space), width: place(i + 1) - place(i) }))
    })
  const stimuli = cells.map(({ node }) => node)
  const widths = cells.map(({ width }) => width)
  const weights = stimuli.map((value) => priorWeight(stimulus, value))
  return weighted(stimuli, weights, widths, false)
}

function divide(arc: Arc, cuts: number[], space: Space): Arc[] {
  const inside = cuts.filter((cut) => isInArc(cut, arc, space)).map((cut) => wrap(cut - arc.start, space))
  const edges = [0, ...inside.sort((a, b) => a - b), arc.length]
  return gapsOf(edges, null).map((length, i) => ({ start: arc.start + edges[i], length }))
}

export function nearestMember(members: readonly number[], value: number, { period }: Space): number {
  return members[argmax(members.map((member) => -Math.abs(signedDifference(member, value, period))))]
}

/** The member that a typed value stands for, if any: 360 finds 0 on a circle, and 33.3333 finds 100/3. */
export function findMember(members: readonly number[], value: number, space: Space): number | undefined {
  const nearest = nearestMember(members, value, space)
  return Math.abs(signedDifference(nearest, value, space.period)) <= 1e-5 * extentOf(space) ? nearest : undefined
}

/** The prior at these stimuli: a probability in a discrete ensemble, zero between its members, and else a density. */
export function priorAt(stimulus: StimulusSpec, values: readonly number[]): number[] {
  const exact = exactGrid(stimulus)
  if (exact) {
    const space = spaceOf(stimulus)
    const masses = new Map<number | undefined, number>(exact.stimuli.map((member, g) => [member, exact.masses[g]]))
    return values.map((value) => masses.get(value) ?? masses.get(findMember(exact.stimuli, value, space)) ?? 0)
  }
  const { stimuli, widths } = quadratureGrid(stimulus, 2048)
  const total = sum(stimuli.map((node, g) => priorWeight(stimulus, node) * widths[g]))
  return values.map((value) => priorWeight(stimulus, value) / total)
}

/** H(S) in nats, or the differential entropy h(S) if the grid is a quadrature. */
export function entropyOf({ masses, widths }: Grid): number {
  return -sum(masses.map((mass, i) => mass * Math.log(mass / widths[i])))
}

/** The distance over which the prior changes shape. */
export function priorWidth({ prior }: StimulusSpec, space: Space): number {
  if (prior?.kind === 'peaked') return prior.width
  return extentOf(space) / (prior?.kind === 'tabulated' ? 2 * prior.weights.length : 1)
}

/** About `count` stimuli that span the ensemble, at which to draw curves. A small discrete ensemble gives all of its own. */
export function spanningStimuli(stimulus: StimulusSpec, count: number): number[] {
  const space = spaceOf(stimulus)
  const size = space.period === null ? count + 1 : count
  const members = discreteStimuli(stimulus)
  if (stimulus.arcs) return alongArcs(stimulus.arcs, space, count)
  if (!members) return evenlySpaced(space, size)
  if (space.categories || members.length <= 1.5 * size) return members
  const step = (space.period === null ? members.length - 1 : members.length) / count
  return range(size).map((i) => members[Math.round(i * step)])
}

function alongArcs(arcs: Arc[], space: Space, count: number): number[] {
  const step = sum(arcs.map(({ length }) => length)) / count
  return arcs
    .flatMap(({ start, length }) => linspace(start, start + length, Math.max(1, Math.round(length / step)) + 1))
    .map((value) => wrap(value, space))
    .sort((a, b) => a - b)
}

/** Those of these stimuli that can occur. */
export function withPrior(stimulus: StimulusSpec, values: number[]): number[] {
  const prior =
    countStimuli(stimulus) === null ? values.map((value) => priorWeight(stimulus, value)) : priorAt(stimulus, values)
  return values.filter((_, s) => prior[s] > 0)
}
