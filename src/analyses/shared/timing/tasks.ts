import type { Control } from '../../../core/errors.ts'
import { columnMeans } from '../../../core/numeric/matrix.ts'
import type { Dataset } from '../../../core/recording/dataset.ts'
import type { Preparation } from '../../../core/recording/preparation.ts'
import { prepareTimed } from '../../../core/recording/prepare.ts'
import { defineTasks } from '../../kit/tasks.ts'

export const timingTasks = defineTasks('raster', {
  /** The recording's trials and neurons with their timing, and each neuron's mean response in its count window. */
  timing({ dataset, preparation }: { dataset: Dataset; preparation: Preparation }, control: Control) {
    const { timed, window, responses } = prepareTimed(dataset, preparation, control)
    return { timed, window, means: columnMeans(responses) }
  },
})
