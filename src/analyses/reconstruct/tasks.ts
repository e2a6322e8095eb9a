import { type Groups, summariseTraining } from '../../core/decoding/features.ts'
import type { Plan } from '../../core/decoding/reconstruction/plan.ts'
import { shareInterval } from '../../core/decoding/reconstruction/precision.ts'
import { gridsOf, reconstruct, type Reconstruction } from '../../core/decoding/reconstruction/reconstruct.ts'
import { folds, type Holding } from '../../core/decoding/splits.ts'
import type { Control } from '../../core/errors.ts'
import { without } from '../../core/fisher/direct.ts'
import type { Matrix } from '../../core/numeric/matrix.ts'
import { Random } from '../../core/numeric/random.ts'
import { mean, range } from '../../core/numeric/vector.ts'
import { inTimeOrder } from '../../core/time/arrangement.ts'
import type { Dependence } from '../../core/time/dependence.ts'
import { contiguousGroups, isConfounded, type Split, timelineOf } from '../../core/time/resampling.ts'
import { defineTasks } from '../kit/tasks.ts'
import { setUp } from './planning.ts'
import type { ByMethod, Trace, TrialPosterior } from './result.ts'
import { chanceError, type Presented, score } from './scoring.ts'

/** The most stretches that an interval is made from, and the moments whose estimates are kept. */
const MOST_STRETCHES = 30
const TRACED = 400

interface Data {
  responses: Matrix
  groups: Groups
}

/** Whether any neuron varies at a fixed stimulus, and those that do not but differ between stimuli. */
function survey({ responses, groups }: Data) {
  const { used, samples } = summariseTraining(responses, groups)
  const differs = (i: number) => samples.some((sample) => sample.mean[i] !== samples[0].mean[i])
  return { varies: used.length > 0, noiseless: without(range(responses.columns), used).filter(differs) }
}

const hasNegative = ({ responses }: Data) => responses.data.some((value) => value < 0)

const split = (input: Holding & { groups: Groups; count: number; seed: number }) =>
  folds(input.groups, input.count, input, new Random(input.seed, 'folds'))

const fold = (input: { responses: Matrix; split: Split; plan: Plan }, control: Control) =>
  reconstruct(input.responses, input.split, input.plan, control)

interface Parts {
  groups: Groups
  plan: Plan
  parts: Reconstruction[]
  fisher: (number | null)[]
  dependence: Dependence
  times: Float64Array
  seed: number
}

function presentedOn({ groups, plan, dependence, times }: Parts): Presented {
  const trials = groups.flat()
  const places = groups.flatMap((each, k) => each.map(() => k))
  const numbers = new Map(trials.map((trial, t) => [trial, t]))
  const timeline = timelineOf(dependence, times)
  const stretches = timeline && contiguousGroups([trials], MOST_STRETCHES, timeline)
  return {
    plan,
    trials,
    places,
    coordinates: plan.extents?.map(({ values }) => trials.map((trial) => values[trial])) ?? [
      places.map((place) => plan.layout.positions[place]),
    ],
    stretches: stretches && stretches.map((stretch) => stretch.map((trial) => numbers.get(trial) ?? 0)),
    confounded: isConfounded(dependence),
  }
}

const rounded = (value: number) => Number(value.toPrecision(5))

function traceOf({ trials, coordinates }: Presented, estimates: ByMethod<number[][]>, times: Float64Array): Trace {
  const first = inTimeOrder(trials.map((trial) => times[trial])).slice(0, TRACED)
  const take = (lists: number[][]) => lists.map((values) => first.map((t) => rounded(values[t])))
  return {
    times: first.map((t) => times[trials[t]]),
    presented: take(coordinates),
    estimates: Object.fromEntries(Object.entries(estimates).map(([method, lists]) => [method, take(lists)])),
  }
}

function merge(input: Parts, control: Control) {
  const { plan, parts, fisher, dependence, times, seed } = input
  const presented = presentedOn(input)
  const { trials, places, coordinates, stretches } = presented
  const rows = new Map(parts.flatMap((part) => part.trials).map((trial, row) => [trial, row]))
  const byTrial = <T>(read: (part: Reconstruction) => T[]) => {
    const values = parts.flatMap(read)
    return trials.map((trial) => values[rows.get(trial) ?? -1])
  }
  const grids = gridsOf(plan)
  const estimates = plan.methods.map(
    (method) => [method, grids.map((_, axis) => byTrial((part) => part.estimates[method]?.[axis] ?? []))] as const,
  )
  const decoders = estimates.map(([method, found]) => {
    control.checkpoint()
    return [method, score(method, found, presented, fisher, new Random(seed, 'partners'))] as const
  })

  const favourites = byTrial((part) => part.favourites)
  const right = favourites.map(({ place }, t) => Number(place === places[t]))
  const posteriors = parts
    .flatMap((part) => part.posteriors)
    .map(({ trial, masses }): TrialPosterior => {
      const t = trials.indexOf(trial)
      return {
        trial: trial + 1,
        presented: places[t],
        ...(plan.extents && { at: coordinates.map((values) => values[t]) }),
        posterior: Array.from(masses, (mass, point) =>
          mass < 1e-9 ? 0 : Number((mass / grids[0].widths[point]).toPrecision(4)),
        ),
        estimates: Object.fromEntries(estimates.map(([method, [values]]) => [method, values[t]])),
      }
    })
    .sort((a, b) => a.presented - b.presented || a.trial - b.trial)
  const isTraced = dependence.arrangement === 'sequential' && plan.layout.shape !== 'categories'
  return {
    decoders: Object.fromEntries(decoders),
    chanceError: chanceError(presented),
    calibration: {
      confidence: mean(favourites.map(({ confidence }) => confidence)),
      accuracy: mean(right),
      accuracyCi95: shareInterval(right, stretches),
    },
    grid: grids[0].positions,
    posteriors,
    trace: isTraced ? traceOf(presented, Object.fromEntries(estimates), times) : null,
  }
}

export const tasks = defineTasks('reconstruct', { setUp, survey, hasNegative, split, fold, merge })
