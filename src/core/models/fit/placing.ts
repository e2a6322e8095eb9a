// Where each trial lies along the stimulus, as a fit needs to know it.
import { range } from '../../numeric/vector.ts'
import { extentOf, type Space, wrap } from '../space.ts'

export const MOST_LEVELS = 72
const FEWEST_POOLS = 4
const TRIALS_PER_POOL = 4
/** Rounding to this many sites moves a value by 1/1247 of the range, as an SD. */
const SITES = 360

export interface Placing {
  /** Curves are fitted to the mean response at each level. For each trial, `levelOf` has its place among them. */
  levels: number[]
  levelOf: Int32Array
  /** Noise is fitted, and trials are read, at each trial's site. Repeated stimuli are both levels and sites. */
  sites: number[]
  siteOf: Int32Array
}

/** Equal stretches that hold any values, each standing at their mean. */
function pool(values: Float64Array, space: Space, count: number): { places: number[]; index: Int32Array } {
  const stretches = Int32Array.from(values, (value) => Math.floor((count * (value - space.min)) / extentOf(space)))
  const filled = [...new Set(stretches)].sort((a, b) => a - b)
  const order = new Map(filled.map((stretch, place) => [stretch, place]))
  const index = stretches.map((stretch) => order.get(stretch) ?? 0)
  // Sums are of offsets from each stretch's first value, so that equal values keep their own.
  const [firsts, totals, sizes] = [0, 0, 0].map(() => new Float64Array(filled.length))
  index.forEach((place, t) => {
    if (sizes[place]++ === 0) firsts[place] = values[t]
    totals[place] += values[t] - firsts[place]
  })
  return { places: range(filled.length).map((place) => firsts[place] + totals[place] / sizes[place]), index }
}

/**
 * For a stimulus that is not repeated. The spread within a level would pass for information-limiting noise, so levels
 * serve only to fit the curves, which it widens by a twelfth of a level's squared width.
 */
export function placeValues(values: Float64Array, space: Space, sites = SITES): Placing {
  const wrapped = values.map((value) => wrap(value, space) % (space.period ?? Infinity))
  const count = Math.min(MOST_LEVELS, Math.max(FEWEST_POOLS, Math.floor(values.length / TRIALS_PER_POOL)))
  const [coarse, fine] = [count, sites].map((each) => pool(wrapped, space, each))
  return { levels: coarse.places, levelOf: coarse.index, sites: fine.places, siteOf: fine.index }
}

/** How many trials lie at each site. */
export function trialsAtSites({ sites, siteOf }: Pick<Placing, 'sites' | 'siteOf'>): number[] {
  const counts = sites.map(() => 0)
  for (const site of siteOf) counts[site]++
  return counts
}
