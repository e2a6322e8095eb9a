import { type Control, InputError } from '../../core/errors.ts'
import { share, takeColumns } from '../../core/numeric/matrix.ts'
import { range } from '../../core/numeric/vector.ts'
import { findColumn } from '../../core/recording/columns.ts'
import type { Dataset } from '../../core/recording/dataset.ts'
import type { Preparation } from '../../core/recording/preparation.ts'
import { prepare } from '../../core/recording/prepare.ts'
import { listNames } from '../../core/words.ts'
import { defineTasks } from '../kit/tasks.ts'

/** No file gives a column this name. */
const ROW_COLUMN = '\0row'

/** Prepares the dataset with exactly these neurons, and says which of its rows each trial came from. */
function select(input: { dataset: Dataset; preparation: Preparation; neurons: string[] }, control: Control) {
  const { dataset, preparation, neurons } = input
  const numbers = { name: ROW_COLUMN, values: range(dataset.trialColumns[0].values.length) }
  const all = prepare({ ...dataset, trialColumns: [...dataset.trialColumns, numbers] }, preparation, control)
  const places = new Map(all.neuronNames.map((name, i) => [name, i]))
  const columns = neurons.map((name) => places.get(name) ?? -1)
  if (columns.includes(-1)) {
    const lacking = listNames(neurons.filter((name) => !places.has(name)))
    throw new InputError(
      'different-neurons',
      `The test trials have missing responses for ${lacking}. Leave those neurons out of the recording.`,
    )
  }
  const responses =
    columns.length === all.responses.columns ? all.responses : share(takeColumns(all.responses, columns))
  const trialColumns = all.trialColumns.filter(({ name }) => name !== ROW_COLUMN)
  const recording = { ...all, responses, neuronNames: neurons, trialColumns }
  return { recording, rows: findColumn(all.trialColumns, ROW_COLUMN).values }
}

export const tasks = defineTasks('crossed', { select })
