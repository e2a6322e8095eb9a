// Information-limiting noise: on each trial every neuron sees s + ε, with one Gaussian ε for all. Its likelihood is the
// plain one convolved over the stimulus, which is a sum over a lattice of the stimuli that may be seen.
import { InputError } from '../errors.ts'
import { range, sum } from '../numeric/vector.ts'
import { MODEL_LIMITS } from './limits.ts'
import { extentOf, type Space } from './space.ts'

/** The Gaussian is cut off this many SDs out, which leaves out 6e-7 of it. */
const REACH = 5
/** Nodes are at most this many SDs of the jitter times the likelihood apart, which sums their product to a part in 10⁴. */
const WIDEST_SPACING = 1.4

/** For each of some stimuli, the probability that each node near it is what the neurons see. */
export interface Blur {
  /** Evenly spaced, but for any stretches that no stimulus reaches. On a line they go on beyond its ends. */
  nodes: number[]
  /** The distance between neighbouring nodes. */
  spacing: number
  /** How many nodes lie in the resolution that was asked for. */
  density: number
  /** Whether no stretch is left out. */
  unbroken: boolean
  /** Each stimulus reaches `band` consecutive nodes from its start, wrapping at the last. */
  band: number
  starts: Int32Array
  /** Stimuli × band. Each row sums to 1. */
  weights: Float64Array
}

/** The least jitter whose lattice the tables of this many neurons have room for. */
export function leastJitter(space: Space, neurons: number): number {
  return extentOf(space) * Math.max(1 / MODEL_LIMITS.widthsInRange, neurons / MODEL_LIMITS.cells / WIDEST_SPACING)
}

/** `resolution` is the widest spacing that resolves the likelihood without jitter. */
export function blurOf(space: Space, sd: number, stimuli: readonly number[], resolution: number): Blur {
  const steps = Math.ceil(extentOf(space) / Math.min(resolution, WIDEST_SPACING / Math.hypot(1 / resolution, 1 / sd)))
  const spacing = extentOf(space) / steps
  const half = Math.ceil((REACH * sd) / spacing)
  const band = 2 * half + 1
  if (stimuli.length * band > MODEL_LIMITS.cells) {
    throw new InputError(
      'too-large',
      `Jitter this wide cannot be summed for ${stimuli.length} stimuli. Use fewer, or a continuous ensemble.`,
    )
  }
  const wrapped = (step: number) => (space.period === null ? step : ((step % steps) + steps) % steps)
  const firsts = stimuli.map((stimulus) => Math.round((stimulus - space.min) / spacing) - half)
  const reached = new Set<number>()
  for (const first of new Set(firsts)) for (let j = 0; j < band; j++) reached.add(wrapped(first + j))
  const used = [...reached].sort((a, b) => a - b)
  const places = new Map(used.map((step, place) => [step, place]))
  const weights = new Float64Array(stimuli.length * band)
  stimuli.forEach((stimulus, s) => {
    const bell = range(band).map((j) => Math.exp(-(((space.min + (firsts[s] + j) * spacing - stimulus) / sd) ** 2) / 2))
    const total = sum(bell)
    bell.forEach((value, j) => (weights[s * band + j] = value / total))
  })
  return {
    nodes: used.map((step) => space.min + step * spacing),
    spacing,
    density: resolution / spacing,
    unbroken: used[used.length - 1] - used[0] === used.length - 1,
    band,
    starts: Int32Array.from(firsts, (first) => places.get(wrapped(first)) ?? 0),
    weights,
  }
}

/** The node that is seen from stimulus s, given a uniform random number. */
export function nodeSeen({ nodes, band, starts, weights }: Blur, s: number, uniform: number): number {
  let j = 0
  for (let left = uniform - weights[s * band]; left > 0 && j < band - 1; left -= weights[s * band + j]) j++
  return (starts[s] + j) % nodes.length
}

/**
 * At every stimulus, the log of the mean over the jitter of a function whose logs at the nodes are given, which are
 * overwritten. It is never more than 690 below their greatest.
 */
export function logBlurred(
  { band, starts, weights }: Blur,
  logs: Float64Array,
  into = new Float64Array(starts.length),
): Float64Array {
  let peak = -Infinity
  for (let u = 0; u < logs.length; u++) peak = Math.max(peak, logs[u])
  for (let u = 0; u < logs.length; u++) logs[u] = Math.exp(logs[u] - peak)
  for (let s = 0, at = 0; s < starts.length; s++) {
    let total = 1e-300
    for (let j = 0, node = starts[s]; j < band; j++, node = node + 1 === logs.length ? 0 : node + 1)
      total += weights[at++] * logs[node]
    into[s] = peak + Math.log(total)
  }
  return into
}

/** The same weights by node: those of node u, and the stimuli that they belong to, lie from `starts[u]` to the next. */
export function byNode({ nodes, band, starts: firsts, weights }: Blur) {
  const nodeOf = (entry: number) => (firsts[Math.floor(entry / band)] + (entry % band)) % nodes.length
  const starts = new Int32Array(nodes.length + 1)
  for (let entry = 0; entry < weights.length; entry++) starts[nodeOf(entry) + 1]++
  for (let u = 0; u < nodes.length; u++) starts[u + 1] += starts[u]
  const next = starts.slice()
  const [stimuli, chances] = [new Int32Array(weights.length), new Float64Array(weights.length)]
  for (let entry = 0; entry < weights.length; entry++) {
    const place = next[nodeOf(entry)]++
    stimuli[place] = Math.floor(entry / band)
    chances[place] = weights[entry]
  }
  return { starts, stimuli, chances }
}

/** Offsets in SDs and their weights: the five-point Gauss–Hermite rule, for means over the jitter of smooth functions. */
export const JITTER_RULE = [
  { offset: -2.8569700138728, weight: 0.0112574113277 },
  { offset: -1.3556261799743, weight: 0.2220759220056 },
  { offset: 0, weight: 0.5333333333334 },
  { offset: 1.3556261799743, weight: 0.2220759220056 },
  { offset: 2.8569700138728, weight: 0.0112574113277 },
]

/**
 * What jitter leaves of Fisher information J: J/(1 + ε²J), which never passes 1/ε². It is exact for Gaussian noise and
 * straight tuning curves, and near while the jitter is small beside their width.
 */
export function limited(information: number, jitter: number): number {
  return information / (1 + jitter * jitter * information)
}
