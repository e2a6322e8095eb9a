import type { Experiment } from '../../core/decoding/estimators.ts'
import { subsample } from '../../core/decoding/splits.ts'
import type { Control } from '../../core/errors.ts'
import { defineTasks } from '../kit/tasks.ts'
import { type Batch, measure } from './measure.ts'

function subsampled({ whole, ...batch }: Batch & { whole: Experiment }, control: Control) {
  return measure(
    batch,
    (random) => ({ ...whole, trials: subsample(whole.trials, batch.trials, random, whole.timeline) }),
    control,
  )
}

export const tasks = defineTasks('compare', { subsampled })
