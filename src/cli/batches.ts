// What the commands `batch`, `merge` and `study` share.
import type { Command } from 'commander'
import { spawnSync } from 'node:child_process'
import { dirname } from 'node:path'
import { count } from '../analyses/kit/wording.ts'
import { InputError, type Warning } from '../core/errors.ts'
import type { Member } from '../service/batch/members.ts'
import { stepsPage } from '../service/batch/page.ts'
import { batchResults, tidySheet } from '../service/batch/results.ts'
import { slurmScript, USUAL_ARRAY_SIZE } from '../service/batch/slurm.ts'
import { writeWhole } from '../service/export/file.ts'
import { SHEET_FORMATS } from '../service/export/settings.ts'
import { extensionOf, stemOf } from '../service/names.ts'
import type { Job } from '../service/pool/job.ts'
import type { Session } from '../service/session/session.ts'
import { findBatch, type Plan } from '../service/store/batches.ts'
import type { Design } from '../service/study/design.ts'
import { outcomeOf, studySheet } from '../service/study/outcome.ts'
import { comparisonOf } from '../service/study/page.ts'
import { tasks } from '../service/tasks/exports.ts'
import {
  addCommonOptions,
  addFigureOptions,
  type CommonFlags,
  figureOrder,
  printOutcome,
  saveFigure,
  wholeNumber,
} from './common.ts'
import { pageText } from './page-text.ts'

export type TableFlags = CommonFlags & { out?: string; slurm?: string; maxArraySize?: number }

export function addTableOptions(command: Command): Command {
  return addFigureOptions(
    addCommonOptions(command.option('--out <file>', 'write one tidy table, as .csv, .tsv, .json or .mat')),
  )
}

export function addSlurmOptions(command: Command): Command {
  return command
    .option('--slurm <file>', 'write a Slurm job-array script, and run nothing')
    .option(
      '--max-array-size <n>',
      `the most tasks in the array (default: this cluster’s MaxArraySize, or else ${USUAL_ARRAY_SIZE})`,
      wholeNumber(1),
    )
}

/** A companion's name, in which `{folder}` and `{name}` stand for those of the data file. */
export function besideFile(pattern: string, file: string): string {
  return pattern.replaceAll('{name}', () => stemOf(file)).replaceAll('{folder}', () => dirname(file))
}

const COMPANION_FLAGS = ['events', 'frameTimes', 'stimulusStream', 'track', 'trackTime']

/** The reading options for one file of many. */
export function flagsFor(file: string, flags: Record<string, unknown>): Record<string, unknown> {
  const own = COMPANION_FLAGS.flatMap((name) => {
    const patterns: unknown = flags[name]
    return Array.isArray(patterns) ? [[name, patterns.map((each) => besideFile(String(each), file))] as const] : []
  })
  return { ...flags, ...Object.fromEntries(own) }
}

/** What this cluster allows, if this is one. Its own limit on an array's tasks may be lower than that on their numbers. */
function clusterArraySize(): number | undefined {
  const { stdout, error } = spawnSync('scontrol', ['show', 'config'], { encoding: 'utf8', timeout: 10_000 })
  if (error) return undefined
  const limits = [...stdout.matchAll(/(?:^MaxArraySize\s*=\s*|max_array_tasks=)(\d+)/gm)].map(([, size]) =>
    Number(size),
  )
  return limits.length > 0 ? Math.max(1, Math.min(...limits)) : undefined
}

export async function writeScript(flags: TableFlags, plan: Plan, members: Member[], design?: Design): Promise<void> {
  const { slurm: script = '', maxArraySize = clusterArraySize() ?? USUAL_ARRAY_SIZE } = flags
  writeWhole(script, [slurmScript(plan, members, design, maxArraySize)])
  const warnings = members.flatMap((member) =>
    'error' in member ? [{ code: 'recording-failed', message: member.error }] : [],
  )
  const outcome = { script, tasks: Math.min(members.length, maxArraySize), warnings }
  const what = `${count(outcome.tasks, 'task')} for ${count(members.length, 'recording')}`
  await printOutcome(flags, outcome, () => `Wrote ${script}, with ${what}. Submit it with sbatch.`)
}

function ofComparison(session: Session, id: string) {
  const compared = comparisonOf(session, id)
  if (!compared) return undefined
  const { result, design, page } = compared
  const hasResults = result.recordings.some(({ reason }) => reason === null)
  return {
    page,
    sheet: studySheet(result),
    outcome: { ...outcomeOf(result, design), seed: design.seed ?? 0 },
    hasResults,
  }
}

async function ofSteps(session: Session, id: string) {
  const results = await batchResults(session, id)
  const recordings = results.recordings.map(({ name, file, steps }) => ({
    name,
    file,
    analyses: steps.map((step, i) => ({ analysis: results.stepNames[i], ...step })),
  }))
  const hasResults = results.recordings.some(({ steps }) => steps.some(({ status }) => status === 'done'))
  return { page: stepsPage(results, {}), sheet: tidySheet(results), outcome: { recordings }, hasResults }
}

/**
 * Checks the output options, and gives the function that writes and prints a finished batch and says whether it has any
 * result. What it prints is the repeated analyses if there are any, unless the comparison is asked for.
 */
export function reporter(flags: TableFlags, wanted?: 'comparison') {
  const figure = figureOrder(flags)
  const format = SHEET_FORMATS.find((each) => `.${each}` === extensionOf(flags.out ?? '_.csv'))
  if (!format)
    throw new InputError('bad-option', `--out ${flags.out ?? ''}: end the name with .csv, .tsv, .json or .mat.`)
  return async (job: Job, session: Session, id: string, earlier: Warning[] = []): Promise<boolean> => {
    const { plan, edits } = findBatch(session.store, id)
    const compared = wanted || plan.steps.length === 0 ? ofComparison(session, id) : undefined
    const { page, sheet, outcome, hasResults } = compared ?? (await ofSteps(session, id))
    if (flags.out !== undefined) writeWhole(flags.out, [await job.run(tasks.sheet, { sheet, format })])
    const warnings = [...earlier, ...page.warnings, ...(figure ? await saveFigure(job, figure, page, edits) : [])]
    await printOutcome(
      flags,
      { ...outcome, warnings },
      () => pageText(page),
      () => ({ page }),
    )
    return hasResults
  }
}
