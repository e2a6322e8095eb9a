import { writeFileSync } from 'node:fs'
import { basename } from 'node:path'
import { z } from 'zod'

import { preparationSchema } from '../../core/recording/preparation.ts'
import { hintsOf, hintsSchema } from '../../formats/hints.ts'
import { parseRecipe, recipeSchema } from '../../formats/recipe.ts'
import { readForSession, readJson } from '../importing.ts'
import { tasks } from '../tasks/inputs.ts'
import type { Workspace } from '../workspace.ts'
import { adding, handler, id, name } from './handler.ts'

const request = { files: z.array(id).min(1).max(16), recipe: recipeSchema.optional(), hints: hintsSchema.optional() }

function withPaths({ grants }: Workspace, { files, recipe, hints }: z.output<z.ZodObject<typeof request>>) {
  return { files: files.map((file) => grants.pathOf(file)), recipe, hints }
}

export const importHandlers = {
  'import.inspect': handler(request, (workspace, input) =>
    workspace.jobs.run('Looking into the file', (job) =>
      job.run(tasks.inspect, { ...withPaths(workspace, input), suggesting: true }),
    ),
  ),

  /** Gives the new recording's id. */
  'import.commit': adding(
    handler({ ...request, name: name.optional() }, (workspace, input) =>
      workspace.jobs.run('Importing', async (job) => {
        const read = await readForSession(job, withPaths(workspace, input), input.name)
        return workspace.sessionForAdding().library.addRecording(job, read)
      }),
    ),
  ),

  /** Makes a file of text from the clipboard. */
  'import.paste': handler({ text: z.string() }, ({ grants }, { text }) => {
    const path = grants.scratchPath('Pasted table.txt')
    writeFileSync(path, text)
    return grants.grant(path)
  }),

  /** Gives a saved recipe as hints, which the user can go on editing. */
  'import.readRecipe': handler({ file: id }, async ({ grants }, { file }) => {
    const path = grants.pathOf(file)
    return hintsOf(parseRecipe(basename(path), await readJson(path)))
  }),

  /** What a stored recording would be with these changes to its preparation. */
  'recording.preview': handler({ id, hints: hintsSchema }, ({ jobs, session }, { id, hints }) =>
    jobs.run('Previewing', async (job) => {
      const { dataset, preparation } = await session.library.recording(job, id)
      return job.run(tasks.previewAdjustment, { dataset, preparation, hints })
    }),
  ),

  /** Adds a recording made from a stored one by other choices, and gives its id. */
  'recording.adjust': adding(
    handler({ id, name, preparation: preparationSchema }, ({ jobs, session }, input) =>
      jobs.run('Adjusting', (job) => session.library.adjust(job, input.id, input.name, input.preparation)),
    ),
  ),
}
