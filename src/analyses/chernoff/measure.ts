import { agreedBest, correctSquare } from '../../core/models/fit/correction.ts'
import type { ModelFile } from '../../core/models/model-file.ts'
import type { Population } from '../../core/models/population.ts'
import { argmax, mean, range } from '../../core/numeric/vector.ts'
import { batches, type Runner } from '../kit/tasks.ts'
import type { QuickReadings } from '../shared/models/spacings-refits.ts'
import { levelAt } from '../shared/models/summary.ts'
import type { ChernoffResult } from './result.ts'
import { tasks } from './tasks.ts'

const PAIRS_PER_TASK = 72
/** Of a fit's categories, only this many of the closest pairs are measured on the refits. */
const CONTENDERS = 40

type Span = [number, number]

/** For each population in `without` (the whole, for `null`), the distance of each pair. */
export async function measure(
  runner: Runner,
  { population, without, pairs }: { population: Population; without: (number | null)[]; pairs: number[][] },
  span: Span,
): Promise<number[][]> {
  const cuts = batches(pairs.length, PAIRS_PER_TASK)
  const jobs = without.flatMap((each) =>
    cuts.map(({ from, to }) => ({ population, without: each, pairs: pairs.slice(from, to) })),
  )
  const outputs = await runner.map(tasks.distances, jobs, { label: 'Measuring distances', span })
  return without.map((_, k) => outputs.slice(k * cuts.length, (k + 1) * cuts.length).flat())
}

/** The same, quickly, for each of these models. */
export function glanceAt(
  runner: Runner,
  models: ModelFile[],
  job: { without: (number | null)[]; pairs: number[][] },
  span: Span,
) {
  return runner.map(
    tasks.glance,
    models.map((model) => ({ ...job, model })),
    { label: 'Measuring the refits', span },
  )
}

export async function distanceMap(runner: Runner, population: Population, stimuli: number[], span: Span) {
  const pairs = stimuli.flatMap((a, i) => stimuli.slice(0, i).map((b) => [a, b]))
  const [below] = await measure(runner, { population, without: [null], pairs }, span)
  const at = (i: number, j: number): number => (i === j ? 0 : i < j ? at(j, i) : below[(i * (i - 1)) / 2 + j])
  return {
    stimuli: stimuli.map((each) => levelAt(population.space, each)),
    distances: stimuli.map((_, i) => stimuli.map((_, j) => at(i, j))),
  }
}

/**
 * At each stimulus, the mean distance to its neighbours on either side (Yarrow and Seriès 2015, Fig. 2), and what that loses
 * without each neuron. `sets` has each stimulus's pairs, whose distances follow one another.
 */
export function readings(sets: number[][][], [whole, ...rest]: number[][]): QuickReadings {
  let next = 0
  return sets.map(({ length }) => {
    const places = range(length).map(() => next++)
    const losses = rest.map((without) => mean(places.map((p) => whole[p] - without[p])))
    return length === 0 ? null : [mean(places.map((p) => whole[p])), ...losses]
  })
}

/** Every two places in the map, from the closest on. */
export function closestFirst({ distances }: ChernoffResult['map']): number[][] {
  return distances
    .flatMap((_, i) => range(i).map((j) => [j, i]))
    .sort(([a, b], [c, d]) => distances[a][b] - distances[c][d])
}

/** The closest categories of a fit. `models` are the fitted one and then its refits. */
export async function agreedClosest(
  runner: Runner,
  models: ModelFile[],
  { map, stimuli }: { map: ChernoffResult['map']; stimuli: number[] },
  span: Span,
): Promise<ChernoffResult['closest']> {
  const places = closestFirst(map).slice(0, CONTENDERS)
  const pairs = places.map((pair) => pair.map((place) => stimuli[place]))
  const [fitted, ...refitted] = (await glanceAt(runner, models, { without: [null], pairs }, span)).map(
    ([whole]) => whole,
  )
  const estimates = places.map(([a, b], p) =>
    correctSquare(
      map.distances[a][b],
      refitted.map((each) => each[p]),
      fitted[p],
    ),
  )
  const nearness = {
    values: places.map(([a, b]) => -Math.sqrt(map.distances[a][b])),
    errors: places.map(() => 0),
    deviations: refitted.map((each) => each.map((distance, p) => Math.sqrt(fitted[p]) - Math.sqrt(distance))),
  }
  const agreed = places.length === 1 ? 0 : agreedBest(nearness, () => false)
  const least = agreed ?? argmax(estimates.map(({ value }) => -value))
  return { stimuli: places[least].map((place) => map.stimuli[place]), agreed: agreed !== null, ...estimates[least] }
}
