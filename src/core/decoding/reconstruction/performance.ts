import { mean, range, sum } from '../../numeric/vector.ts'
import { signedDifference } from '../../recording/pairs.ts'
import { type Layout, nearest, stimulusAt } from './layout.ts'

/** At each presented stimulus (Dayan and Abbott, Eqs 3.38 to 3.40): rmsError² = variance + bias². */
export interface ErrorsByStimulus {
  bias: number[]
  variance: number[]
  rmsError: number[]
}

export interface Performance {
  /** The fraction of trials whose estimate is nearest to the stimulus that was presented. */
  accuracy: number
  /** Counts of trials: a row for each presented stimulus, and a column for each decoded one. */
  confusion: number[][]
  /** Errors go the short way round a circle. Categories have none. */
  rmsError: number | null
  byStimulus: ErrorsByStimulus | null
}

const meanSquare = (values: number[], about = 0) => mean(values.map((value) => (value - about) ** 2))

/** `estimates` and `truths` hold the trials of each stimulus, or of each bin of a continuous one, in the layout's order. */
export function performanceOf(layout: Layout, estimates: number[][], truths: number[][]): Performance {
  const confusion = estimates.map((each) => {
    const counts = layout.positions.map(() => 0)
    for (const estimate of each) counts[nearest(layout, estimate)]++
    return counts
  })
  const accuracy = sum(confusion.map((counts, k) => counts[k])) / sum(confusion.map(sum))
  if (layout.shape === 'categories') return { accuracy, confusion, rmsError: null, byStimulus: null }
  const errors = estimates.map((each, k) => each.map((at, t) => signedDifference(truths[k][t], at, layout.period)))
  const bias = errors.map(mean)
  const byStimulus = {
    bias,
    variance: errors.map((each, k) => meanSquare(each, bias[k])),
    rmsError: errors.map((each) => Math.sqrt(meanSquare(each))),
  }
  return { accuracy, confusion, rmsError: Math.sqrt(meanSquare(errors.flat())), byStimulus }
}

/** Each stimulus with the next along the path, as places in the layout. */
export function adjacentPlaces({ shape, positions: { length } }: Layout): [number, number][] {
  return range(shape === 'circle' ? length : length - 1).map((k) => [k, (k + 1) % length])
}

/** The Fisher information at each stimulus: the mean over the adjacent pairs that it is in, if that is positive. */
export function informationByStimulus(layout: Layout, byPair: (number | null)[]): (number | null)[] {
  const pairs = adjacentPlaces(layout)
  return layout.positions.map((_, k) => {
    const sides = byPair.filter((_, pair) => pairs[pair].includes(k)).filter((value) => value !== null)
    return sum(sides) > 0 ? mean(sides) : null
  })
}

/**
 * The Cramér–Rao bound on a decoder's variance, (1 + b′)²/I (Dayan and Abbott, Eq. 3.41). The slope b′ of its bias is
 * taken between a stimulus's two neighbours.
 */
export function varianceBound(layout: Layout, bias: number[], information: (number | null)[]): (number | null)[] {
  return information.map((value, k) => {
    const [before, after] = [stimulusAt(layout, k - 1), stimulusAt(layout, k + 1)]
    const slope = (bias[after.place] - bias[before.place]) / (after.position - before.position)
    return value === null ? null : (1 + slope) ** 2 / value
  })
}
