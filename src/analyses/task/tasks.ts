import type { Control } from '../../core/errors.ts'
import type { ModelFile } from '../../core/models/model-file.ts'
import { type Population, populationOf } from '../../core/models/population.ts'
import { type ForcedChoice, forcedChoiceSsi } from '../../core/shannon/forced-choice.ts'
import type { Stopping } from '../../core/shannon/monte-carlo.ts'
import { defineTasks } from '../kit/tasks.ts'
import { survey } from '../shared/models/survey.ts'

function choose(
  job: {
    population: Population
    neurons: number[]
    stimuli: number[]
    task: ForcedChoice
    stopping: Stopping
    seed: number
  },
  control: Control,
) {
  return job.stimuli.map((stimulus) => forcedChoiceSsi(job.population, job.neurons, { ...job, stimulus }, control))
}

/** The same for a refit, on the few random numbers that every refit gets. */
function glance(
  { model, ...job }: Omit<Parameters<typeof choose>[0], 'population'> & { model: ModelFile },
  control: Control,
) {
  return choose({ ...job, population: populationOf(model, control) }, control).map(
    (each) => each?.map(({ value }) => value) ?? null,
  )
}

export const tasks = defineTasks('task', { survey, choose, glance })
