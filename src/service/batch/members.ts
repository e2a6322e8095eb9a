// Finds the recordings that a batch's files hold.
import { basename, dirname } from 'node:path'
import { InputError } from '../../core/errors.ts'
import { hintsSchema } from '../../formats/hints.ts'
import type { ImportRequest } from '../../formats/index.ts'
import { type Recipe, recipeSchema } from '../../formats/recipe.ts'
import type { Job } from '../pool/job.ts'
import { toReply } from '../reply.ts'
import type { Plan } from '../store/batches.ts'
import type { Labels } from '../study/design.ts'
import { tasks } from '../tasks/inputs.ts'
import { namesOf } from './paths.ts'

/** A file with its companions, such as an event table. */
export interface BatchSource {
  files: string[]
  /** Picks one of its recordings, by place or by address. The default is all. */
  member?: number | string
  /** What to call the file, in place of a name that tells it from the other sources. */
  stem?: string
  /** Its row of a study's table. Without one, its folder and what the file says of itself fill the row. */
  labels?: Labels
}

/** A recording to analyse, with the recipe that reads it or the reason that none does. */
export type Member = { files: string[]; member: number; stem: string; name: string; labels: Labels } & (
  { recipe: Recipe } | { error: string }
)

function readingOf({ reading }: Plan): Omit<ImportRequest, 'files'> {
  const recipe = recipeSchema.optional().safeParse(reading.recipe)
  const hints = hintsSchema.optional().safeParse(reading.hints)
  if (!recipe.success || !hints.success)
    throw new InputError('bad-plan', 'The batch plan has no valid recipe. Write the plan again with this version.')
  return { recipe: recipe.data, hints: hints.data }
}

export async function listMembers(job: Job, plan: Plan, sources: BatchSource[]): Promise<Member[]> {
  const reading = readingOf(plan)
  const members: Member[] = []
  const stems = namesOf(sources.map(({ files }) => files[0]))
  const folders = sources.map(({ files }) => basename(dirname(files[0])))
  const hasFolders = new Set(folders).size > 1
  for (const [i, { files, member: wanted, stem = stems[i], labels: given }] of sources.entries()) {
    const found = await toReply(() => job.run(tasks.expand, { files, ...reading }, { label: `Looking into ${stem}` }))
    job.throwIfCancelled()
    const labels = given ?? (hasFolders ? { folder: folders[i] } : {})
    const chosen = (found.ok ? found.value : []).flatMap(({ name, recipe, facts }, member) =>
      wanted === undefined || wanted === member || wanted === recipe.layout.counts
        ? [
            {
              files,
              member,
              stem,
              name: name === '' ? stem : `${stem} ${name}`,
              recipe,
              labels: { ...facts, ...labels },
            },
          ]
        : [],
    )
    const lacking = typeof wanted === 'string' ? `called ${wanted}` : `number ${wanted ?? 0}`
    const error = found.ok ? `${stem} has no recording ${lacking} that the recipe fits.` : found.fault.message
    // One that was asked for by an address that the file lacks has no place in it.
    const member = typeof wanted === 'string' ? -1 - i : (wanted ?? 0)
    members.push(...(chosen.length > 0 ? chosen : [{ files, member, stem, name: stem, labels, error }]))
  }
  return members
}
