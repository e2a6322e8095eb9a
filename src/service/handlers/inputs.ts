import { z } from 'zod'
import { type Traits, traitsOf } from '../../analyses/catalog/needs.ts'
import { EXAMPLES } from '../../analyses/examples.ts'
import { PRESETS } from '../../analyses/presets.ts'
import { InputError } from '../../core/errors.ts'
import { editableParameters } from '../../core/models/parameters.ts'
import { neuronNames } from '../../core/models/space.ts'
import { distinctValues } from '../../core/recording/columns.ts'
import { type Column, type Level, spaceOf, type StimulusSpace } from '../../core/recording/recording.ts'
import { editModel } from '../editing.ts'
import { readModel } from '../importing.ts'
import { stemOf } from '../names.ts'
import { tasks } from '../tasks/inputs.ts'
import { adding, handler, id } from './handler.ts'

const MOST_CHOICES = 200

/** What an options form can offer to choose from. */
export interface Vocabulary {
  space: StimulusSpace | null
  levels: Level[]
  neuronNames: string[]
  /** `values` is empty for a column with too many to list. */
  columns: Record<'trials' | 'neurons', { name: string; values: Level[] }[]>
  hasTiming: boolean
  /** Null for a model. */
  traits: Traits | null
}

function choicesOf({ name, values }: Column) {
  const distinct = distinctValues(values)
  return { name, values: distinct.length > MOST_CHOICES ? [] : distinct }
}

const describe = ({ id, title, description }: { id: string; title: string; description: string }) => ({
  id,
  title,
  description,
})

export const inputHandlers = {
  'input.samples': handler({}, () => ({ examples: EXAMPLES.map(describe), presets: PRESETS.map(describe) })),

  'input.vocabulary': handler({ id }, async ({ jobs, session }, { id }): Promise<Vocabulary> => {
    const input = await jobs.run('Opening', (job) => session.library.input(job, id))
    if (input.type !== 'recording') {
      return {
        space: null,
        levels: [],
        neuronNames: input.type === 'model' ? neuronNames(input.model) : [],
        columns: { trials: [], neurons: [] },
        hasTiming: false,
        traits: null,
      }
    }
    const traits = traitsOf(input)
    const { stimulus, trialColumns, neuronColumns } = input.recording
    return {
      space: spaceOf(stimulus),
      levels: stimulus.levels,
      neuronNames: input.recording.neuronNames,
      columns: { trials: trialColumns.map(choicesOf), neurons: neuronColumns.map(choicesOf) },
      hasTiming: traits.hasTiming,
      traits,
    }
  }),

  'recording.provenance': handler({ id }, async ({ jobs, session: { library } }, { id }) => {
    const { recording } = await jobs.run('Opening', (job) => library.recording(job, id))
    return { ...library.provenanceOf(id), warnings: recording.warnings, isSimulated: recording.simulation !== null }
  }),

  'recording.addExample': adding(
    handler({ example: id }, (workspace, { example }) =>
      workspace.jobs.run('Simulating', async (job) => {
        const product = await job.run(tasks.example, example)
        return workspace.sessionForAdding().library.addProduct(job, product)
      }),
    ),
  ),

  'model.addPreset': adding(
    handler({ preset: id }, (workspace, { preset }) => {
      const found = PRESETS.find((each) => each.id === preset)
      if (!found) throw new InputError('unknown-preset', `There is no preset called "${preset}".`)
      return workspace.sessionForAdding().library.addModel(found.title, found.model)
    }),
  ),

  'model.import': adding(
    handler({ file: id }, async (workspace, { file }) => {
      const path = workspace.grants.pathOf(file)
      const model = await readModel(path)
      return workspace.sessionForAdding().library.addModel(stemOf(path), model)
    }),
  ),

  'model.parameters': handler({ id }, ({ session }, { id }) => editableParameters(session.library.model(id))),

  /** The model's live analyses follow at once. Its slow ones keep their results, marked stale. */
  'model.edit': handler(
    { id, path: z.string().max(200), value: z.union([z.number(), z.string().max(200)]) },
    async (workspace, { id, path, value }) => {
      return editableParameters(await editModel(workspace, id, path, value))
    },
  ),
}
