import { type Command, InvalidArgumentError, Option } from 'commander'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { MEASURE_NAMES, MEASURES } from '../../analyses/shared/studies/measures.ts'
import { DECODER_NAMES } from '../../core/decoding/decoders.ts'
import { InputError } from '../../core/errors.ts'
import { findNamed } from '../../core/recording/columns.ts'
import { listNames } from '../../core/words.ts'
import { mergeHints } from '../../formats/hints.ts'
import { type BatchSource, listMembers, type Member } from '../../service/batch/members.ts'
import { batchIdOf, BatchRun } from '../../service/batch/run.ts'
import { extensionOf, SESSION_EXTENSION, stemOf } from '../../service/names.ts'
import type { Job } from '../../service/pool/job.ts'
import type { Session } from '../../service/session/session.ts'
import { ensureBatch, itemsOf, keyOf, listBatches, updateDesign, updateTable } from '../../service/store/batches.ts'
import { checkColumns, checkOutcome } from '../../service/study/checks.ts'
import { type Design, designSchema } from '../../service/study/design.ts'
import { measureStudy } from '../../service/study/run.ts'
import { type ListedRecording, readStudyTable } from '../../service/study/table-file.ts'
import { addSlurmOptions, addTableOptions, flagsFor, reporter, type TableFlags, writeScript } from '../batches.ts'
import { wholeNumber, withJob, withSession } from '../common.ts'
import { readingFlagsGiven } from '../options.ts'
import { addReadingOptions, requestFrom } from '../reading.ts'

type StudyFlags = TableFlags & Design & { name?: string }

const TEXT_TABLES = ['.csv', '.tsv', '.txt']

function pairFrom(text: string): Design['pair'] {
  const parts = text.split(text.includes(',') ? ',' : /\s+/).map((part) => part.trim())
  if (parts.length !== 2 || parts.includes('')) throw new InvalidArgumentError('Give two stimuli, as in 0,30.')
  const [a, b] = parts.map((part) => (Number.isFinite(Number(part)) ? Number(part) : part))
  return [a, b]
}

/** What the flags say, on top of what a session has. */
function designFrom(flags: StudyFlags, command: Command, stored: Design = {}): Design {
  const given = Object.keys(designSchema.shape).filter((name) => command.getOptionValueSource(name) === 'cli')
  const wanted = { measure: 'information', ...stored, ...Object.fromEntries(given.map((name) => [name, flags[name]])) }
  const parsed = designSchema.safeParse(wanted)
  if (flags.pair && parsed.data?.measure === 'mutual-information')
    throw new InputError(
      'bad-option',
      'Mutual information is of all the stimuli. Leave out --pair, or choose trials with --where.',
    )
  if (parsed.success) return parsed.data
  const [{ path, message }] = parsed.error.issues
  throw new InputError('bad-option', `--${String(path[0])}: ${message}.`)
}

/** A table lists the files. Any other file stands for all the recordings that it holds. */
async function sourcesIn(path: string, flags: StudyFlags) {
  if (/^\.(xlsx?|ods)$/.test(extensionOf(path)))
    throw new InputError('bad-study-table', `Save ${path} as CSV first: a study’s table is a text file.`)
  const isTable = TEXT_TABLES.includes(extensionOf(path))
  const rows: ListedRecording[] = isTable ? await readStudyTable(path) : [{ file: resolve(path), labels: {} }]
  // A table may have been written on Windows.
  const beside = (name: string) => resolve(dirname(path), name.replaceAll('\\', '/'))
  const requests = await Promise.all(
    rows.map(({ file, events }) =>
      requestFrom(beside(file), { ...flagsFor(beside(file), flags), ...(events && { events: [beside(events)] }) }),
    ),
  )
  const sources = requests.map(({ files }, i): BatchSource => ({
    files: files.map((file) => resolve(file)),
    member: rows[i].counts,
    labels: rows[i].labels,
  }))
  const [{ recipe, hints }] = requests
  const counts = hints?.counts ?? (recipe ? undefined : rows.find((row) => row.counts)?.counts)
  // A condition that is coded as numbers could pass for a neuron.
  const isTrialColumn =
    flags.by !== undefined &&
    !findNamed(
      Object.keys(rows[0].labels).map((name) => ({ name })),
      flags.by,
    )
  const labelled = isTrialColumn && { labelColumns: [...(mergeHints(recipe, hints).labelColumns ?? []), flags.by] }
  return {
    sources,
    plan: { reading: { recipe, hints: { ...hints, counts, ...labelled } }, steps: [], study: resolve(path) },
  }
}

/** Each by its key in the batch. A recording that counted twice would pass for a replicate. */
function distinctMembers(members: Member[]): Map<string, Member> {
  const keyed = new Map<string, Member>()
  for (const member of members) {
    const key = keyOf({ file: member.files[0], member: member.member })
    if (keyed.has(key))
      throw new InputError('bad-study-table', `The table lists ${member.name} twice. Give each recording one row.`)
    keyed.set(key, member)
  }
  return keyed
}

/** A study with no session of its own is kept in one that lasts for the command. */
async function inSession(path: string | undefined, work: (session: Session) => Promise<void>): Promise<void> {
  if (path !== undefined) return withSession(path, { create: true }, work)
  const folder = mkdtempSync(join(tmpdir(), 'spikeinfo-'))
  try {
    await withSession(join(folder, `study${SESSION_EXTENSION}`), { create: true }, (session) => {
      session.store.run('PRAGMA synchronous = OFF')
      return work(session)
    })
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

type Finish = (job: Job, session: Session, id: string) => Promise<void>

async function studyOfFiles(path: string, flags: StudyFlags, design: Design, finish: Finish): Promise<void> {
  const needsTrials = MEASURES[design.measure ?? 'information'].kind !== 'fisher'
  if (flags.slurm !== undefined && (design.size === undefined || (needsTrials && design.trials === undefined)))
    throw new InputError(
      'bad-option',
      `Each task of a job array sees one recording, so it cannot choose what they all share. Give --size${needsTrials ? ' and --trials' : ''}.`,
    )
  const { plan, sources } = await sourcesIn(path, flags)
  await withJob('Study', flags, async (job) => {
    const members = await listMembers(job, plan, sources)
    const keyed = distinctMembers(members)
    checkColumns(
      design,
      members.flatMap(({ labels }) => Object.keys(labels)),
    )
    if (flags.slurm !== undefined) return writeScript(flags, plan, members, design)
    await inSession(flags.session, async (session) => {
      const [{ store }, id] = [session, batchIdOf(plan)]
      ensureBatch(store, id, flags.name ?? stemOf(path), plan)
      updateDesign(store, id, design)
      // The table may have changed since the study was last run into this session.
      const rows = itemsOf(store, id).map((item) => {
        const listed = keyed.get(keyOf(item))
        return { ...item, labels: listed?.labels ?? item.labels, included: listed !== undefined }
      })
      updateTable(store, id, rows)
      await new BatchRun(session, job, id).run(members)
      await finish(job, session, id)
    })
  })
}

async function studyOfSession(path: string, flags: StudyFlags, command: Command, finish: Finish): Promise<void> {
  if (readingFlagsGiven(flags).length > 0 || flags.slurm !== undefined || flags.session !== undefined)
    throw new InputError(
      'bad-option',
      `${path} already holds its recordings. Leave out --session, --slurm and the reading options.`,
    )
  await withJob('Study', flags, (job) =>
    withSession(path, {}, async (session) => {
      const all = listBatches(session.store)
      const named = all.filter(({ id, name }) => flags.name === undefined || flags.name === name || flags.name === id)
      if (named.length !== 1) {
        const remedy =
          all.length > 0
            ? `Choose with --name from ${listNames(all.map(({ name }) => name))}.`
            : 'Start one from a table.'
        throw new InputError('no-single-study', `${path} has no single study of that kind. ${remedy}`)
      }
      const [{ id, design: stored }] = named
      const design = designFrom(flags, command, stored)
      checkColumns(
        design,
        itemsOf(session.store, id).flatMap(({ labels }) => Object.keys(labels)),
      )
      if (JSON.stringify(design) !== JSON.stringify(stored)) updateDesign(session.store, id, design)
      await measureStudy(session, job, id)
      await finish(job, session, id)
    }),
  )
}

function study(path: string, flags: StudyFlags, command: Command): Promise<void> {
  const report = reporter(flags, 'comparison')
  const finish: Finish = async (job, session, id) => {
    checkOutcome(session.store, id)
    await report(job, session, id)
  }
  return extensionOf(path) === SESSION_EXTENSION
    ? studyOfSession(path, flags, command, finish)
    : studyOfFiles(path, flags, designFrom(flags, command), finish)
}

export function defineStudy(command: Command): void {
  const oneOf = (flag: string, help: string, choices: readonly string[]) => new Option(flag, help).choices(choices)
  command
    .argument('<table>', 'a CSV table with a row a recording: file, and any other columns; or a session with a study')
    .option(
      '--by <name>',
      'the column of the table that gives the groups, or a trial column to compare within recordings',
    )
    .option('--cluster <name>', 'the column of the table that names the animal (default: one called animal or subject)')
    .option('--baseline <value>', 'what the others are compared with (default: the first in order)')
    .option(
      '--size <n>',
      'the number of neurons at which to compare (default: what nearly all recordings allow)',
      wholeNumber(1),
    )
    .option('--pair <a,b>', 'two stimuli (default: the mean over neighbouring pairs)', pairFrom)
    .addOption(oneOf('--measure <name>', 'what to compare (default: information)', MEASURE_NAMES))
    .addOption(oneOf('--decoder <name>', 'for decoding and accuracy (default: lda)', DECODER_NAMES))
    .option('--trials <n>', 'for decoding and mutual information: the trials of each stimulus to use', wholeNumber(2))
    .option('--session <file>', 'keep the study in this session; run the same command again to resume')
    .option('--name <text>', 'the name of the study in its session')
  addReadingOptions(addTableOptions(addSlurmOptions(command))).action(study)
}
