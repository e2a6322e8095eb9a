import { InputError } from '../errors.ts'
import { Random } from '../numeric/random.ts'
import { quantile, range } from '../numeric/vector.ts'
import { coordinateOf, type Level, type Stimulus, type StimulusSpace, trialsByLevel } from './recording.ts'

/** Two stimuli to tell apart. */
export interface Pair {
  stimuli: [Level, Level]
  /** Δ: the full gap, the short way round a circle. 1 for categories. */
  gap: number
  /** The rows of the responses at each stimulus. */
  trials: [number[], number[]]
}

/** b − a, the short way round if there is a period. */
export function signedDifference(a: number, b: number, period: number | null): number {
  return period === null ? b - a : b - a - period * Math.round((b - a) / period)
}

export function gapBetween(space: StimulusSpace, a: Level, b: Level): number {
  if (space.kind === 'categorical') return 1
  return Math.abs(signedDifference(coordinateOf(space, a), coordinateOf(space, b), space.period))
}

/** A gap this many times the median opens a circle into an arc: nothing is known of the tuning across it. */
export const OPENING_GAP = 2.5

/** From each of some ascending values to the next, and from the last to the first if there is a period. */
export function gapsOf(values: readonly number[], period: number | null): number[] {
  const closed = period === null ? values : [...values, values[0] + period]
  return closed.slice(1).map((value, i) => value - closed[i])
}

export function medianGap(values: readonly number[], period: number | null): number {
  return quantile(gapsOf(values, period), 0.5)
}

/** The places of the values after which a circle opens. A line has none. */
export function openings(values: readonly number[], period: number | null): number[] {
  if (period === null) return []
  const least = OPENING_GAP * medianGap(values, period)
  return gapsOf(values, period).flatMap((gap, i) => (gap >= least ? [i] : []))
}

/** The place in `levels` of a value that the user typed: 360 finds 0 on a circle, and 33.3333 finds 100/3. */
export function findLevel(stimulus: Stimulus, wanted: Level): number {
  const { levels, kind, period, name } = stimulus
  const exact = levels.findIndex((level) => String(level) === String(wanted))
  if (exact >= 0) return exact
  const near = levels.flatMap((level, i) => {
    const distance = Math.abs(signedDifference(Number(level), Number(wanted), period))
    return kind !== 'categorical' && wanted !== '' && distance <= 1e-5 * Math.abs(Number(wanted)) ? [i] : []
  })
  if (near.length === 1) return near[0]
  const listed = levels.slice(0, 24).join(', ') + (levels.length > 24 ? ', …' : '')
  throw new InputError('unknown-stimulus', `No trial has ${name} = ${wanted}. Choose from ${listed}.`)
}

function pairAt(stimulus: Stimulus, trials: number[][], a: number, b: number): Pair {
  const stimuli: [Level, Level] = [stimulus.levels[a], stimulus.levels[b]]
  return { stimuli, gap: gapBetween(stimulus, ...stimuli), trials: [trials[a], trials[b]] }
}

/** Each level with the next, and round the circle if there is one. */
export function neighbouringPairs(stimulus: Stimulus): Pair[] {
  const count = stimulus.levels.length
  if (stimulus.continuous) {
    throw new InputError(
      'continuous-stimulus',
      `${stimulus.name} is continuous, and this analysis needs stimuli that are repeated. Fisher information and Reconstruct take it as it is. Otherwise group it into bins (--stimulus-bins), which loses information.`,
    )
  }
  if (count < 2) {
    throw new InputError(
      'one-stimulus',
      `Every trial has the same ${stimulus.name}. Choose a stimulus with two or more values.`,
    )
  }
  const trials = trialsByLevel(stimulus)
  const length = stimulus.kind === 'circular' && count > 2 ? count : count - 1
  return Array.from({ length }, (_, i) => pairAt(stimulus, trials, i, (i + 1) % count))
}

/** Whether a pair of `neighbouringPairs` are neighbours only across an opening of the circle. */
export function spansOpening({ kind, levels, period }: Stimulus): (pair: Pair) => boolean {
  const before = new Set(kind === 'circular' ? openings(levels.map(Number), period).map((i) => levels[i]) : [])
  return ({ stimuli }) => before.has(stimuli[0])
}

/** The pair that the user named, or else the first neighbouring one. */
export function choosePair(stimulus: Stimulus, wanted?: readonly [Level, Level]): Pair {
  if (!wanted) return neighbouringPairs(stimulus)[0]
  const [a, b] = wanted.map((level) => findLevel(stimulus, level))
  if (a === b)
    throw new InputError('same-stimulus', `${wanted.join(' and ')} are the same stimulus. Choose two different ones.`)
  return pairAt(stimulus, trialsByLevel(stimulus), a, b)
}

/** The pair that the user named, or else all neighbouring ones. */
export function choosePairs(stimulus: Stimulus, wanted?: readonly [Level, Level]): Pair[] {
  return wanted ? [choosePair(stimulus, wanted)] : neighbouringPairs(stimulus)
}

/** Beyond this many pairs of categories, a summary takes a sample of at least as many. */
const MOST_SUMMARISED = 66

/**
 * The pairs that stand for a whole recording, and the `population` of pairs that they are drawn from. Ordered stimuli give
 * their neighbours. Categories have none, so they give every two, or a sample that holds each category equally often.
 */
export function summaryPairs(stimulus: Stimulus, seed: number): { pairs: Pair[]; population: number } {
  const neighbours = neighbouringPairs(stimulus)
  if (stimulus.kind !== 'categorical') {
    const isWide = spansOpening(stimulus)
    const pairs = neighbours.filter((pair) => !isWide(pair))
    return { pairs, population: pairs.length }
  }
  const [count, trials] = [stimulus.levels.length, trialsByLevel(stimulus)]
  const population = (count * (count - 1)) / 2
  const order = new Random(seed, 'pairs').permutation(count)
  const places =
    population <= MOST_SUMMARISED
      ? range(count).flatMap((b) => range(b).map((a) => [a, b]))
      : range(Math.ceil(MOST_SUMMARISED / count)).flatMap((step) =>
          range(count).map((k) => [order[k], order[(k + step + 1) % count]]),
        )
  return { pairs: places.map((two) => pairAt(stimulus, trials, Math.min(...two), Math.max(...two))), population }
}
