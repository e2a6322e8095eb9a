// Where on the stimulus information is measured, and the design that measures it there.
import { type Matrix, row, zeros } from '../numeric/matrix.ts'
import { range } from '../numeric/vector.ts'
import { signedDifference } from '../recording/pairs.ts'
import type { Timing } from '../recording/recording.ts'
import { inTimeOrder } from '../time/arrangement.ts'
import { groupInTime } from './jackknife.ts'
import type { Design } from './linear-model.ts'
import type { PairTrials } from './moments.ts'

/** What designs are built from. */
export interface Experiment {
  /** Trials × neurons. */
  responses: Matrix
  timing: Timing
  /** Each trial's place on the stimulus's axis, or on each of the two in a plane. None for categories. */
  coordinates: Float64Array[]
  period: number | null
  /** Trials × further columns of X, which are held fixed. */
  covariates: Matrix | null
  /** The trials that take part, ascending. `null` for all. */
  trials: readonly number[] | null
}

/** The trials within `span` of a place on the stimulus, through which a polynomial is fitted. */
export interface Neighbourhood {
  at: number[]
  span: number
  /** In a plane, the angle from the first axis along which the slope is taken, in radians. */
  heading?: number
}

export type Site = PairTrials | Neighbourhood

/** Slopes from a quadratic are biased by the third derivative, as a straight line's are. A cubic's are not. */
export const DEGREE = 3

export const isPair = (site: object): site is PairTrials => 'gap' in site

/** X from a constant, the covariates, and the `stimulus` columns, which a function fills in for each row. */
function assemble(
  experiment: Experiment,
  trials: number[],
  stimulus: number,
  fill: (trial: number, into: Float64Array) => void,
) {
  const { covariates, timing } = experiment
  const others = 1 + (covariates?.columns ?? 0)
  const x = zeros(trials.length, others + stimulus)
  trials.forEach((trial, i) => {
    const values = row(x, i)
    values[0] = 1
    if (covariates) values.set(row(covariates, trial), 1)
    fill(trial, values.subarray(others))
  })
  return { trials, x, times: Float64Array.from(trials, (trial) => timing.times[trial]) }
}

/** The pair's trials that take part in the experiment. */
export function pairWithin({ trials: kept }: Pick<Experiment, 'trials'>, { trials, gap }: PairTrials): PairTrials {
  if (!kept) return { trials, gap }
  const takesPart = new Set(kept)
  const [first, second] = trials.map((side) => side.filter((trial) => takesPart.has(trial)))
  return { trials: [first, second], gap }
}

function designOfPair(experiment: Experiment, site: PairTrials): Design {
  const pair = pairWithin(experiment, site)
  const { times } = experiment.timing
  const second = new Set(pair.trials[1])
  const rows = assemble(experiment, inTimeOrder(times, pair.trials.flat()), 1, (trial, into) => {
    into[0] = second.has(trial) ? pair.gap : 0
  })
  const groupOf = new Map(
    pair.trials.flatMap((side) =>
      inTimeOrder(times, side).map((trial, k) => [trial, groupInTime(k, side.length, side[0])] as const),
    ),
  )
  const groups = Int32Array.from(rows.trials, (trial) => groupOf.get(trial) ?? 0)
  return { ...rows, groups, pair: experiment.covariates ? null : pair }
}

/** The trials that take part, in the order of time, with how far each lies from a place along each axis. */
export interface Surroundings {
  order: number[]
  offsets: Float64Array[]
  distances: Float64Array
}

export function surroundingsOf(
  { timing, trials, coordinates, period }: Experiment,
  at: readonly number[],
): Surroundings {
  const order = inTimeOrder(timing.times, trials ?? undefined)
  const offsets = coordinates.map((values, axis) => values.map((value) => signedDifference(at[axis], value, period)))
  const distances =
    offsets.length > 1
      ? offsets[0].map((along, trial) => Math.hypot(along, offsets[1][trial]))
      : offsets[0].map(Math.abs)
  return { order, offsets, distances }
}

/** The places in `order` of the trials within the span. One that is on its edge, but for rounding, is within it. */
export function placesWithin({ order, distances }: Surroundings, span: number): number[] {
  const places: number[] = []
  for (let place = 0; place < order.length; place++)
    if (distances[order[place]] <= span * (1 + 1e-9)) places.push(place)
  return places
}

/** How many values the stimulus takes on these trials along its first axis, counting no further than `enough`. */
export function valuesAmong({ offsets }: Surroundings, trials: readonly number[], enough: number): number {
  const seen = new Set<number>()
  for (let k = 0; k < trials.length && seen.size < enough; k++) seen.add(offsets[0][trials[k]])
  return seen.size
}

/** The powers of each axis in the terms of a polynomial, from degree `from` to `to`. */
export function termsOf(axes: number, from: number, to: number): [number, number][] {
  return range(to - from + 1).flatMap((k) =>
    range(axes > 1 ? from + k + 1 : 1).map((across): [number, number] => [from + k - across, across]),
  )
}

function wholePower(base: number, exponent: number): number {
  let product = 1
  for (let k = 0; k < exponent; k++) product *= base
  return product
}

/** A design with these terms of a polynomial about the place, on the listed places in `order`. The slope's is in stimulus units. */
export function polynomialDesign(
  experiment: Experiment,
  around: Surroundings,
  { span, heading = 0 }: Neighbourhood,
  places: number[],
  terms: [number, number][],
): Design {
  const { order, offsets } = around
  const [cos, sin] = [Math.cos(heading) / span, Math.sin(heading) / span]
  const trials = places.map((place) => order[place])
  const rows = assemble(experiment, trials, terms.length, (trial, into) => {
    const [first, second] = [offsets[0][trial], offsets.length > 1 ? offsets[1][trial] : 0]
    const [along, across] = [cos * first + sin * second, cos * second - sin * first]
    terms.forEach(
      ([i, j], k) => (into[k] = i === 1 && j === 0 ? span * along : wholePower(along, i) * wholePower(across, j)),
    )
  })
  return { ...rows, groups: Int32Array.from(places, (place) => groupInTime(place, order.length)), pair: null }
}

/** A cubic, or the highest degree that the values within the span support. Its last term is the slope. */
export function localDesign(
  experiment: Experiment,
  site: Neighbourhood,
  around = surroundingsOf(experiment, site.at),
): Design {
  const places = placesWithin(around, site.span)
  const values = valuesAmong(
    around,
    places.map((place) => around.order[place]),
    DEGREE + 1,
  )
  const [slope, ...others] = termsOf(experiment.coordinates.length, 1, Math.max(1, values - 1))
  return polynomialDesign(experiment, around, site, places, [...others, slope])
}

export function designAt(experiment: Experiment, site: Site): Design {
  return isPair(site) ? designOfPair(experiment, site) : localDesign(experiment, site)
}
