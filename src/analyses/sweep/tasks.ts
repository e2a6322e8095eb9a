import type { Control } from '../../core/errors.ts'
import type { ModelFile } from '../../core/models/model-file.ts'
import { editableParameters, withParameter } from '../../core/models/parameters.ts'
import type { Dataset } from '../../core/recording/dataset.ts'
import type { Preparation } from '../../core/recording/preparation.ts'
import { prepare } from '../../core/recording/prepare.ts'
import { defineTasks } from '../kit/tasks.ts'

export const tasks = defineTasks('sweep', {
  // A refit that found no factors has no correlations to vary.
  vary: ({ model, path, value }: { model: ModelFile; path: string; value: number }) =>
    editableParameters(model).some((parameter) => parameter.path === path) ? withParameter(model, path, value) : model,
  recount: (job: { dataset: Dataset; preparation: Preparation }, control: Control) =>
    prepare(job.dataset, job.preparation, control),
})
