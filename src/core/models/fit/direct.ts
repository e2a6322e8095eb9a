// The direct estimates of Fisher information against which a fitted model is checked. They assume no tuning curve and no noise law.
import type { Control } from '../../errors.ts'
import { invert } from '../../fisher/direct.ts'
import { exactInterval } from '../../fisher/interval.ts'
import { momentsAt, type PairTrials as Site } from '../../fisher/moments.ts'
import { share, takeColumns } from '../../numeric/matrix.ts'
import { evenSample } from '../../numeric/sampling.ts'
import { quantile, sum } from '../../numeric/vector.ts'
import { gapsOf, openings } from '../../recording/pairs.ts'
import { trialsByLevel } from '../../recording/recording.ts'
import { correct, type Corrected, type Interval } from './correction.ts'
import type { Design } from './design.ts'

const MOST_NEURONS = 128
const MOST_PAIRS = 24
/** The two disagree when their ratio's interval leaves out 1, and the ratio itself is beyond this factor. */
const TOLERATED_RATIO = 1.25

export interface DirectPoint extends Corrected {
  /** The two stimuli between which the model is to be read. On a circle the second may pass the period. */
  between: [number, number]
  sd: number
  /** The neurons that the estimate could use. */
  neurons: number[]
}

interface Place {
  site: Site
  between: [number, number]
}

function neighbouringPlaces({ levels, levelOf, stimulus }: Design): Place[] {
  const period = stimulus.period ?? null
  const [groups, open] = [trialsByLevel({ levels, index: levelOf }), openings(levels, period)]
  const places = gapsOf(levels, period).flatMap((gap, l): Place[] => {
    const site: Site = { trials: [groups[l], groups[(l + 1) % levels.length]], gap }
    return open.includes(l) ? [] : [{ site, between: [levels[l], levels[l] + gap] }]
  })
  return evenSample(places.length, MOST_PAIRS).map((place) => places[place])
}

/** For all neurons, or an even sample of as many as the trials support. None for categories, or neurons recorded apart. */
export function directEstimates(design: Design, control: Control): DirectPoint[] {
  const { responses, stimulus, continuous } = design
  if (stimulus.categories || design.recordedApart || continuous) return []
  const places = neighbouringPlaces(design)
  const dof = quantile(
    places.map(({ site }) => site.trials.flat().length - 2),
    0.25,
  )
  const sample = evenSample(responses.columns, Math.max(2, Math.min(MOST_NEURONS, Math.floor(dof / 2))))
  const sampled = share(takeColumns(responses, sample))
  return places.flatMap(({ between, site }) => {
    const { estimate, distinct } = invert(momentsAt(sampled, site), undefined, control)
    if (!estimate) return []
    const ci95 = exactInterval(estimate.naive, estimate.design)
    return [{ between, value: estimate.biasCorrected, sd: estimate.sd, ci95, neurons: distinct.map((k) => sample[k]) }]
  })
}

export interface Comparison {
  /** The model's total over the direct estimates' total. `null` if the second cannot be told from zero. */
  ratio: number | null
  ratioCi95: Interval | null
  disagrees: boolean
}

/**
 * `fitted` and each of `refitted` have the model's information at each point. Neighbouring points share trials, which at
 * most doubles the variance of their total.
 */
export function compareWithDirect(points: DirectPoint[], fitted: number[], refitted: number[][]): Comparison {
  const direct = sum(points.map(({ value }) => value))
  const directReach = 2 * Math.sqrt(2 * sum(points.map(({ sd }) => sd * sd)))
  const model = correct(
    { value: sum(fitted), error: 0 },
    refitted.map((each) => sum(each) - sum(fitted)),
  )
  const modelReach = model.ci95[1] - model.value
  const apart = Math.abs(model.value - direct) > Math.hypot(directReach, modelReach)
  const disagrees = apart && (model.value > TOLERATED_RATIO * direct || direct > TOLERATED_RATIO * model.value)
  if (direct <= directReach || model.value <= 0) return { ratio: null, ratioCi95: null, disagrees }
  const [ratio, reach] = [model.value / direct, Math.hypot(directReach / direct, modelReach / model.value)]
  return { ratio, ratioCi95: [ratio * Math.exp(-reach), ratio * Math.exp(reach)], disagrees }
}
