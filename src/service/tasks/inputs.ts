// Tasks that turn files and stored data into recordings. Each loads its code when it first runs.
import { defineTasks } from '../../analyses/kit/tasks.ts'
import { type Control, InputError } from '../../core/errors.ts'
import type { Dataset } from '../../core/recording/dataset.ts'
import type { Preparation } from '../../core/recording/preparation.ts'
import type { Recording } from '../../core/recording/recording.ts'
import type { Adjustment } from '../../formats/adjust.ts'
import type { ImportRequest } from '../../formats/index.ts'
import type { Packed } from '../store/packing.ts'

const formats = () => import('../../formats/index.ts')
const packing = () => import('../store/packing.ts')

async function prepare({ dataset, preparation }: { dataset: Dataset; preparation: Preparation }, control: Control) {
  return (await import('../../core/recording/prepare.ts')).prepare(dataset, preparation, control)
}

async function unpack(packed: Packed): Promise<Dataset> {
  const { checkDataset } = await import('../../core/recording/check-dataset.ts')
  try {
    return checkDataset((await packing()).unpack(packed))
  } catch (error) {
    if (!(error instanceof Error) || error instanceof InputError) throw error
    throw new InputError(
      'damaged-session',
      `The data of this recording are damaged (${error.message}). Restore the session from a copy.`,
    )
  }
}

export const tasks = defineTasks('service/inputs', {
  inspect: async (request: ImportRequest & { suggesting?: boolean }, control: Control) =>
    (await formats()).inspect(request, control),
  previewAdjustment: async (adjustment: Adjustment, control: Control) =>
    (await import('../../formats/adjust.ts')).previewAdjustment(adjustment, control),
  load: async (request: ImportRequest, control: Control) => (await formats()).load(request, control),
  expand: async (request: ImportRequest, control: Control) => (await formats()).expand(request, control),
  separate: async (request: ImportRequest) => (await import('../../formats/separate.ts')).separate(request),
  prepare,
  summarise: async (recording: Recording) => (await import('../../core/recording/summary.ts')).summarise(recording),
  pack: async (dataset: Dataset) => (await packing()).pack(dataset),
  unpack,
  checksums: async (request: Pick<ImportRequest, 'files' | 'joined' | 'paired'>, control: Control) =>
    (await import('./checksums.ts')).checksums((await import('../../formats/paths.ts')).requestPaths(request), control),
  example: async (id: string) => {
    const example = (await import('../../analyses/examples.ts')).EXAMPLES.find((each) => each.id === id)
    if (!example) throw new InputError('unknown-example', `There is no example called "${id}".`)
    return example.make(0)
  },
})
