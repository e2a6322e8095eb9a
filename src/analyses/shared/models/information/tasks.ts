import type { Control } from '../../../../core/errors.ts'
import { type Batch, sampleBatches } from '../../../../core/shannon/monte-carlo.ts'
import type { Observer } from '../../../../core/shannon/observer.ts'
import { defineTasks } from '../../../kit/tasks.ts'
import { glance } from './glance.ts'
import { describeNeurons, setUp } from './setup.ts'

function sample(job: { observer: Observer; neurons: number[]; batches: Batch[]; seed: number }, control: Control) {
  return sampleBatches(job.observer, job.neurons, job.batches, job.seed, control)
}

export const tasks = defineTasks('ssi', { setUp, describeNeurons, sample, glance })
