import { writeFileSync } from 'node:fs'
import { basename } from 'node:path'
import { z } from 'zod'
import { InputError } from '../../core/errors.ts'
import { preparationSchema } from '../../core/recording/preparation.ts'
import { hintsOf, hintsSchema } from '../../formats/hints.ts'
import { parseRecipe, recipeSchema } from '../../formats/recipe.ts'
import { readForSession, readJson } from '../importing.ts'
import { tasks } from '../tasks/inputs.ts'
import type { Workspace } from '../workspace.ts'
import { adding, handler, id, name } from './handler.ts'

const many = z.array(id).max(2000).optional()
const request = {
  files: z.array(id).min(1).max(16),
  joined: many,
  paired: many,
  recipe: recipeSchema.optional(),
  hints: hintsSchema.optional(),
}

function withPaths(
  { grants }: Workspace,
  { files, joined, paired, recipe, hints }: z.output<z.ZodObject<typeof request>>,
) {
  const paths = (ids: string[] = []) => ids.map((file) => grants.pathOf(file))
  return { files: paths(files), joined: paths(joined), paired: paths(paired), recipe, hints }
}

export const importHandlers = {
  /** With `separately`, it looks into the first of several files, as `import.commitEach` would read it. */
  'import.inspect': handler({ ...request, separately: z.boolean().optional() }, (workspace, input) =>
    workspace.jobs.run('Looking into the file', async (job) => {
      const whole = withPaths(workspace, input)
      if (!input.separately) return job.run(tasks.inspect, { ...whole, suggesting: true })
      const parts = await job.run(tasks.separate, whole)
      const found = await job.run(tasks.inspect, { ...parts[0].request, suggesting: true })
      return { ...found, members: parts.map((part) => part.name) }
    }),
  ),

  /** Makes a recording of each file. One that cannot be read does not stop the rest. */
  'import.commitEach': handler(request, (workspace, input) =>
    workspace.jobs.run('Importing', async (job) => {
      const [ids, failures]: string[][] = [[], []]
      try {
        for (const part of await job.run(tasks.separate, withPaths(workspace, input))) {
          const read = await readForSession(job, part.request, part.name).catch((error: unknown) => {
            if (!(error instanceof InputError)) throw error
            failures.push(error.message)
          })
          if (read) ids.push(await workspace.sessionForAdding().library.addRecording(job, read))
        }
      } finally {
        if (ids.length > 0) workspace.session.noteAdded(ids)
      }
      return { ids, failures }
    }),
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
  'recording.preview': handler(
    { id, hints: hintsSchema, pictured: z.boolean().optional() },
    ({ jobs, session }, { id, hints, pictured }) =>
      jobs.run('Previewing', async (job) => {
        const { dataset, preparation } = await session.library.recording(job, id)
        return job.run(tasks.previewAdjustment, { dataset, preparation, hints, pictured })
      }),
  ),

  /** Adds a recording made from a stored one by other choices, and gives its id. */
  'recording.adjust': adding(
    handler({ id, name, preparation: preparationSchema }, ({ jobs, session }, input) =>
      jobs.run('Adjusting', (job) => session.library.adjust(job, input.id, input.name, input.preparation)),
    ),
  ),
}
