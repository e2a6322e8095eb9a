import type { Control } from '../../core/errors.ts'
import type { ModelFile } from '../../core/models/model-file.ts'
import { type Population, populationOf, subpopulation, tuningAt } from '../../core/models/population.ts'
import { row } from '../../core/numeric/matrix.ts'
import { range } from '../../core/numeric/vector.ts'
import { signedDifference } from '../../core/recording/pairs.ts'
import { chernoffDistance, jitteredDistance, midwayDistance } from '../../core/shannon/chernoff.ts'
import { defineTasks } from '../kit/tasks.ts'
import { survey } from '../shared/models/survey.ts'

interface Job {
  population: Population
  without: number | null
  pairs: number[][]
}

/** The distance between each pair of stimuli, in the population less the neuron `without`. */
function distances(job: Job, control: Control, distance = chernoffDistance): number[] {
  const { without, pairs } = job
  const others = range(job.population.curves.length).filter((neuron) => neuron !== without)
  const population = without === null ? job.population : subpopulation(job.population, others)
  const { noise, space } = population
  return pairs.map((pair, p) => {
    control.checkpoint(p / pairs.length)
    const { means } = tuningAt(population, pair)
    const gap = signedDifference(pair[0], pair[1], space.period)
    return jitteredDistance(distance(noise, row(means, 0), row(means, 1)), gap, noise.jitter)
  })
}

/** The same for a refit, quickly, and for each of `without`. */
function glance(
  job: { model: ModelFile; without: (number | null)[]; pairs: number[][] },
  control: Control,
): number[][] {
  const population = populationOf(job.model, control)
  return job.without.map((without) => distances({ population, without, pairs: job.pairs }, control, midwayDistance))
}

export const tasks = defineTasks('chernoff', { survey, populationOf, distances, glance })
