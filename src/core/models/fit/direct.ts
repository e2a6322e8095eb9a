// The direct estimates of Fisher information against which a fitted model is checked. They assume no tuning curve and no noise law.
import type { Control } from '../../errors.ts'
import { invert } from '../../fisher/direct.ts'
import { exactInterval } from '../../fisher/interval.ts'
import { fitModel } from '../../fisher/linear-model.ts'
import { designAt, type Experiment, type Site, surroundingsOf } from '../../fisher/sites.ts'
import { chooseSpan } from '../../fisher/span.ts'
import { share, takeColumns } from '../../numeric/matrix.ts'
import { evenSample } from '../../numeric/sampling.ts'
import { quantile, range, sum } from '../../numeric/vector.ts'
import { gapsOf, openings } from '../../recording/pairs.ts'
import { type Timing, trialsByLevel } from '../../recording/recording.ts'
import { needsStretches } from '../../time/resampling.ts'
import { extentOf, spaceOf } from '../space.ts'
import { correct, type Corrected, type Interval } from './correction.ts'
import type { Design } from './design.ts'

const MOST_NEURONS = 128
const MOST_PAIRS = 24
const CONTINUOUS_PLACES = 8
/** The slope at a place is the model's between stimuli this share of the range to either side. */
const STEP = 1e-4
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

/** Even steps through the trials, so that each place has some. */
function continuousPlaces({ stimulus, timeline }: Design, experiment: Experiment, control: Control): Place[] {
  const step = STEP * extentOf(spaceOf(stimulus))
  return range(CONTINUOUS_PLACES).map((k) => {
    const at = quantile(experiment.coordinates[0], (k + 0.5) / CONTINUOUS_PLACES)
    const { span } = chooseSpan(
      { experiment, around: surroundingsOf(experiment, [at]), drift: timeline?.drift ?? null },
      control,
    )
    return { site: { at: [at], span }, between: [at - step, at + step] }
  })
}

/** For all neurons, or an even sample of as many as the trials support. None for categories, or neurons recorded apart. */
export function directEstimates(
  design: Design,
  coordinates: Float64Array,
  timing: Timing,
  control: Control,
): DirectPoint[] {
  const { responses, stimulus, continuous, dependence } = design
  if (stimulus.categories || design.recordedApart) return []
  const experiment = {
    responses,
    timing,
    coordinates: [coordinates],
    period: stimulus.period ?? null,
    covariates: null,
    trials: null,
  }
  const places = continuous ? continuousPlaces(design, experiment, control) : neighbouringPlaces(design)
  const designs = places.map(({ site }) => designAt(experiment, site))
  const dof = quantile(
    designs.map(({ x }) => x.rows - x.columns),
    0.25,
  )
  const sample = evenSample(responses.columns, Math.max(2, Math.min(MOST_NEURONS, Math.floor(dof / 2))))
  const sampled = share(takeColumns(responses, sample))
  const drift = needsStretches(dependence) ? dependence.drift : null
  return places.flatMap(({ between }, p) => {
    const { estimate, distinct } = invert(fitModel(sampled, { design: designs[p], drift }), undefined, control)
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
