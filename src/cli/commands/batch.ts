import type { Command } from 'commander'
import { resolve } from 'node:path'
import { count } from '../../analyses/kit/wording.ts'
import { InputError } from '../../core/errors.ts'
import { type BatchSource, listMembers } from '../../service/batch/members.ts'
import { batchIdOf, BatchRun } from '../../service/batch/run.ts'
import { parseJson } from '../../service/importing.ts'
import { ensureBatch, listBatches, type Plan, updateDesign } from '../../service/store/batches.ts'
import { mergeFrom } from '../../service/store/merge.ts'
import { type Design, labelsSchema } from '../../service/study/design.ts'
import {
  addSlurmOptions,
  addTableOptions,
  besideFile,
  flagsFor,
  reporter,
  type TableFlags,
  writeScript,
} from '../batches.ts'
import { printOutcome, repeatable, wholeNumber, withJob, withSession } from '../common.ts'
import { readingFlagsGiven } from '../options.ts'
import { readPlan, stepFrom } from '../plan.ts'
import { addReadingOptions, requestFrom } from '../reading.ts'

type BatchFlags = TableFlags & {
  analysis?: string[]
  plan?: string
  member?: number
  name?: string
  labels?: string
  companion?: string[]
}

function labelsFrom(json: string | undefined) {
  const parsed = labelsSchema.optional().safeParse(json && parseJson(json, '--labels'))
  if (parsed.success) return parsed.data
  throw new InputError('bad-option', '--labels takes a JSON object of texts, such as {"animal": "m1"}.')
}

async function planAndSources(
  files: string[],
  flags: BatchFlags,
): Promise<{ plan: Plan; design?: Design; sources: BatchSource[] }> {
  const requests = await Promise.all(files.map((file) => requestFrom(file, flagsFor(file, flags))))
  const sources = requests.map((request, i) => ({
    files: [...request.files, ...(flags.companion ?? []).map((pattern) => besideFile(pattern, files[i]))].map((file) =>
      resolve(file),
    ),
    member: flags.member,
    stem: flags.name,
    labels: labelsFrom(flags.labels),
  }))
  if (flags.plan === undefined) {
    const [{ recipe, hints }] = requests
    return {
      plan: {
        reading: { recipe, hints },
        steps: await Promise.all((flags.analysis ?? ['fisher']).map((line) => stepFrom(line, flags.seed))),
      },
      sources,
    }
  }
  if (flags.analysis || readingFlagsGiven(flags).length > 0)
    throw new InputError(
      'bad-option',
      '--plan already says how to read and what to run. Leave out the other options for those.',
    )
  const { design, ...plan } = await readPlan(flags.plan)
  return { plan, design, sources }
}

async function batch(files: string[], flags: BatchFlags): Promise<void> {
  const { session: path, slurm } = flags
  if ((path === undefined) === (slurm === undefined))
    throw new InputError(
      'bad-option',
      'Give either --session, to run the batch here, or --slurm, to write a script for a cluster.',
    )
  if (flags.name !== undefined && (files.length > 1 || flags.name.trim() === ''))
    throw new InputError('bad-option', '--name takes a name for one file. Leave it out, or give one name and one file.')
  const report = reporter(flags)
  const { plan, design, sources } = await planAndSources(files, flags)
  await withJob('Batch', flags, async (job) => {
    if (path === undefined) return writeScript(flags, plan, await listMembers(job, plan, sources), design)
    const hasResults = await withSession(path, { create: true }, async (session) => {
      const id = batchIdOf(plan)
      ensureBatch(session.store, id, design ? 'Study' : 'Batch', plan)
      if (design) updateDesign(session.store, id, design)
      await new BatchRun(session, job, id).run(await listMembers(job, plan, sources))
      return report(job, session, id)
    })
    if (!hasResults) throw new InputError('batch-failed', 'No recording could be analysed. The warnings above say why.')
  })
}

export function defineBatch(command: Command): void {
  command
    .argument('<files...>', 'data files; every recording in a file that holds many')
    .option(
      '--analysis <command>',
      'an analysis with its options, such as "decode --splits 50"; may be repeated (default: fisher)',
      repeatable,
    )
    .option('--session <file>', 'the session to write; run the same command again to resume')
    .option('--member <n>', 'only this recording of each file, counting from 0', wholeNumber(0))
    .option('--name <text>', 'with one file, what to call it')
    .option('--labels <json>', 'with one file, its row of a study’s table, as in a Slurm script')
    .option(
      '--companion <file>',
      'a file that the recipe needs beside each; here and in --events, {folder} and {name} stand for the data file’s',
      repeatable,
    )
    .option('--plan <file>', 'the recipe and the analyses as JSON, as in a Slurm script; - for standard input')
  addReadingOptions(addTableOptions(addSlurmOptions(command))).action(batch)
}

async function merge(parts: string[], flags: TableFlags & { session: string }): Promise<void> {
  const report = reporter(flags)
  await withJob('Merging', flags, (job) =>
    withSession(flags.session, { create: true }, async (session) => {
      const others = parts.filter((part) => resolve(part) !== session.store.path)
      const conflicts = others.flatMap((part) => mergeFrom(session.store, resolve(part)))
      const batches = listBatches(session.store)
      if (batches.length === 1) {
        await report(job, session, batches[0].id, conflicts)
        return
      }
      const message = `The session holds ${count(batches.length, 'batch', 'batches')}, and a table or figure needs exactly one. Export them from the window.`
      const unwritten =
        flags.out !== undefined || flags.figure !== undefined ? [{ code: 'no-single-batch', message }] : []
      const outcome = { recordings: [], warnings: [...conflicts, ...unwritten] }
      await printOutcome(flags, outcome, () => `Merged ${count(parts.length, 'session')} into ${flags.session}.`)
    }),
  )
}

export function defineMerge(command: Command): void {
  command
    .argument('<sessions...>', 'the .spikeinfo files to join')
    .requiredOption('--session <file>', 'the session to add them to, creating it if need be')
  addTableOptions(command).action(merge)
}
