// Which pairs of stimuli, or places on a continuous one, an analysis looks at.
import { InputError } from '../../../core/errors.ts'
import { isPair } from '../../../core/fisher/sites.ts'
import { argmax, linspace, range } from '../../../core/numeric/vector.ts'
import { choosePair, choosePairs, type Pair, signedDifference, summaryPairs } from '../../../core/recording/pairs.ts'
import { coordinateOf, type Stimulus, trialCoordinates } from '../../../core/recording/recording.ts'
import type { SiteOptions } from './options.ts'

/** A place in coordinates. A `null` span is to be chosen. */
export interface Place {
  at: number[]
  span: number | null
}

export type Wanted = Pair | Place

/** The sites over which a summary is taken. `population` is how many there are, if these are a sample of them. */
export interface Scope {
  over: 'pair' | 'neighbours' | 'all' | 'places'
  sites: Wanted[]
  population: number
}

const PLACES = { circle: 24, line: 20, side: 7 }
const MOST_PLACES = 500
/** The share of the trials at either end of a line that the automatic places leave outside. */
const MARGIN = 0.04

export const isPairWanted = (site: Wanted): site is Pair => isPair(site)

/** Round values, about `count` of them, over the middle of the range. */
function stepsOver(values: Float64Array, count: number): number[] {
  const sorted = values.toSorted()
  const [low, high] = [MARGIN, 1 - MARGIN].map((share) => sorted[Math.round(share * (sorted.length - 1))])
  if (!(high > low)) return [low]
  const decade = 10 ** Math.floor(Math.log10((high - low) / count))
  const step = decade * ([1, 1.5, 2, 2.5, 3, 4, 5, 6, 8].find((each) => each * decade >= (high - low) / count) ?? 10)
  const first = Math.ceil(low / step)
  return range(Math.floor(high / step) - first + 1).map((k) => Number(((first + k) * step).toPrecision(12)))
}

function automaticPlaces(stimulus: Stimulus): number[][] {
  const { continuous, levels, period, second } = stimulus
  if (!continuous && levels.length <= MOST_PLACES) return levels.map((level) => [coordinateOf(stimulus, level)])
  if (period !== null)
    return linspace(0, period, PLACES.circle + 1)
      .slice(0, -1)
      .map((at) => [at])
  const along = trialCoordinates(stimulus)
  if (!second) return stepsOver(along, PLACES.line).map((at) => [at])
  return stepsOver(second.values, PLACES.side).flatMap((y) => stepsOver(along, PLACES.side).map((x) => [x, y]))
}

function namedPlaces(stimulus: Stimulus, at: number[]): number[][] {
  if (at.length > MOST_PLACES)
    throw new InputError('too-many-places', `That is ${at.length} places. Name ${MOST_PLACES} or fewer (--at).`)
  if (stimulus.log && at.some((value) => value <= 0)) {
    throw new InputError(
      'no-log-axis',
      `${stimulus.name} is on a logarithmic axis, so a place must be above zero. Give it in the original unit (--at).`,
    )
  }
  if (!stimulus.second) return at.map((value) => [coordinateOf(stimulus, value)])
  if (at.length % 2 === 1)
    throw new InputError(
      'half-a-place',
      'A place in a plane has two coordinates. Give them in turn, as in 10,20,10,40 (--at).',
    )
  return range(at.length / 2).map((k) => at.slice(2 * k, 2 * k + 2))
}

/** The places asked for, or `null` if the options and the stimulus call for pairs. */
export function choosePlaces(stimulus: Stimulus, { pair, at, span }: SiteOptions): Place[] | null {
  const isAsked = at !== undefined || span !== undefined
  if (isAsked && stimulus.kind === 'categorical') {
    throw new InputError(
      'not-numeric',
      `${stimulus.name} holds categories, which have no neighbours. Choose a pair, and clear the place and the span (--at, --span).`,
    )
  }
  if (pair && at) throw new InputError('pair-and-place', 'Choose either a pair or a place (--pair, --at).')
  if (pair && span !== undefined) {
    const [first, second] = choosePair(stimulus, pair).stimuli.map((level) => coordinateOf(stimulus, level))
    return [{ at: [first + signedDifference(first, second, stimulus.period) / 2], span }]
  }
  if (pair || !(isAsked || stimulus.continuous)) return null
  return (at ? namedPlaces(stimulus, at) : automaticPlaces(stimulus)).map((place) => ({
    at: place,
    span: span ?? null,
  }))
}

/** Every site that is reported, and those that are summarised. For categories, the two differ. */
export function chooseSites(stimulus: Stimulus, options: SiteOptions, seed: number): { sites: Wanted[]; scope: Scope } {
  const places = choosePlaces(stimulus, options)
  if (places) return { sites: places, scope: { over: 'places', sites: places, population: places.length } }
  const sites = choosePairs(stimulus, options.pair)
  if (sites.length === 1) return { sites, scope: { over: 'pair', sites, population: 1 } }
  const { pairs, population } = summaryPairs(stimulus, seed)
  const listed = (pair: Pair) =>
    sites.find(({ stimuli }) => stimuli.every((level, k) => level === pair.stimuli[k])) ?? pair
  return {
    sites,
    scope: { over: stimulus.kind === 'categorical' ? 'all' : 'neighbours', sites: pairs.map(listed), population },
  }
}

/** For analyses of one site: the pair or the place that was named, else the first pair or the place with most trials. */
export function chooseSite(stimulus: Stimulus, options: SiteOptions): Wanted {
  const places = choosePlaces(stimulus, options)
  if (!places) return choosePair(stimulus, options.pair)
  if (stimulus.second) {
    throw new InputError(
      'plane',
      'This analysis takes one coordinate, and the stimulus has two. Use Fisher information for the plane, or adjust the recording to leave out the second (--second-stimulus).',
    )
  }
  if (options.at && places.length > 1)
    throw new InputError('several-places', 'This analysis looks at one place. Name only one (--at).')
  const occupancy = places.map(() => 0)
  for (const value of trialCoordinates(stimulus)) {
    occupancy[argmax(places.map(({ at }) => -Math.abs(signedDifference(at[0], value, stimulus.period))))]++
  }
  // The outermost places of a line collect the trials beyond them.
  if (stimulus.period === null && places.length > 2) occupancy[0] = occupancy[places.length - 1] = 0
  return places[argmax(occupancy)]
}
