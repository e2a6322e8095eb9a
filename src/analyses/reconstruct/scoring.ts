import { nearest } from '../../core/decoding/reconstruction/layout.ts'
import { performanceOf, varianceBound } from '../../core/decoding/reconstruction/performance.ts'
import { type MethodName, type Plan, usesLikelihood } from '../../core/decoding/reconstruction/plan.ts'
import {
  medianInterval,
  reachOfMean,
  rmsInterval,
  shareInterval,
  type Stretches,
} from '../../core/decoding/reconstruction/precision.ts'
import type { Random } from '../../core/numeric/random.ts'
import { linspace, mean, quantile, range } from '../../core/numeric/vector.ts'
import { occupancyOf } from '../../core/overview/occupancy.ts'
import { signedDifference } from '../../core/recording/pairs.ts'
import { mapOf } from '../shared/decoders/plane.ts'
import type { Reconstructed } from './result.ts'

/** What was presented on the decoded trials, which are numbered stimulus after stimulus. */
export interface Presented {
  plan: Plan
  /** The rows of the responses. */
  trials: number[]
  /** Each trial's place in the layout, and its stimulus by each coordinate. */
  places: number[]
  coordinates: number[][]
  stretches: Stretches
  confounded: boolean
}

/** How many other trials' stimuli each estimate is tried against, to find what chance would score. */
const PARTNERS = 16

function distanceFrom({ plan, coordinates: [x, y] }: Presented, [along, across]: number[][]) {
  return (estimate: number, trial: number) => {
    const first = signedDifference(x[trial], along[estimate], plan.layout.period)
    return plan.extents?.length === 2 ? Math.hypot(first, across[estimate] - y[trial]) : Math.abs(first)
  }
}

/** Whether estimates score clearly better against their own trials' stimuli than against those of others. */
function beatsChance(
  score: (estimate: number, trial: number) => number,
  { places, stretches }: Presented,
  random: Random,
) {
  const gains = places.map(
    (_, t) => score(t, t) - mean(range(PARTNERS).map(() => score(t, random.integer(places.length)))),
  )
  return mean(gains) > reachOfMean(gains, stretches)
}

/** The RMS error of the best constant guess. */
export function chanceError(presented: Presented): number | null {
  const { layout } = presented.plan
  if (layout.shape === 'categories') return null
  const { coordinates, places } = presented
  const guesses =
    layout.shape === 'circle' ? [linspace(0, layout.period ?? 0, 73)] : coordinates.map((each) => [mean(each)])
  const distance = distanceFrom(presented, guesses)
  return Math.min(...guesses[0].map((_, guess) => Math.sqrt(mean(places.map((_, t) => distance(guess, t) ** 2)))))
}

function alongOneAxis(method: MethodName, estimates: number[], presented: Presented, fisher: (number | null)[]) {
  const { layout, discrete } = presented.plan
  const byPlace = (values: number[]) => {
    const lists = layout.positions.map((): number[] => [])
    values.forEach((value, t) => lists[presented.places[t]].push(value))
    return lists
  }
  const { byStimulus, ...overall } = performanceOf(layout, byPlace(estimates), byPlace(presented.coordinates[0]))
  const classifies = method === 'lda' || (discrete && usesLikelihood(method))
  return {
    ...overall,
    byStimulus: byStimulus && {
      ...byStimulus,
      bound: classifies ? null : varianceBound(layout, byStimulus.bias, fisher),
    },
  }
}

function errorMap(errors: number[], { plan, trials }: Presented) {
  const byRow = new Map(trials.map((trial, t) => [trial, errors[t]]))
  const medianOf = (rows: number[]) =>
    quantile(
      rows.map((trial) => byRow.get(trial) ?? 0),
      0.5,
    )
  const occupancy = occupancyOf(plan.extents ?? [])
  return mapOf(
    occupancy,
    occupancy.cells.map((cell) => Number(medianOf(cell.trials).toPrecision(4))),
  )
}

/** How one decoder did, from its estimates of each coordinate. */
export function score(
  method: MethodName,
  estimates: number[][],
  presented: Presented,
  fisher: (number | null)[],
  random: Random,
): Reconstructed {
  const { plan, places, stretches, confounded } = presented
  const [isPlane, isNumeric] = [estimates.length === 2, plan.layout.shape !== 'categories']
  const distance = distanceFrom(presented, estimates)
  const errors = places.map((_, t) => distance(t, t))
  const decoded = isPlane ? [] : estimates[0].map((estimate) => nearest(plan.layout, estimate))
  const hit = (estimate: number, trial: number) => Number(decoded[estimate] === places[trial])
  // Either test alone misses something: hits, a rough estimate; distance, one that confuses opposite directions.
  const aboveChance =
    (!isPlane && beatsChance(hit, presented, random)) ||
    (isNumeric && beatsChance((estimate, trial) => -distance(estimate, trial), presented, random))
  const shared = {
    rmsErrorCi95: isNumeric ? rmsInterval(errors, stretches) : null,
    ...(plan.extents && { medianError: quantile(errors, 0.5), medianErrorCi95: medianInterval(errors, stretches) }),
    aboveChance: confounded ? null : aboveChance,
  }
  if (!isPlane) {
    const accuracyCi95 = shareInterval(
      places.map((_, t) => hit(t, t)),
      stretches,
    )
    return { ...alongOneAxis(method, estimates[0], presented, fisher), accuracyCi95, ...shared }
  }
  const rmsError = Math.sqrt(mean(errors.map((error) => error ** 2)))
  return {
    accuracy: null,
    rmsError,
    ...shared,
    confusion: null,
    byStimulus: null,
    errorMap: errorMap(errors, presented),
  }
}
