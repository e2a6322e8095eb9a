// The options that every command has, and what they do.
import { type Command, InvalidArgumentError } from 'commander'
import type { TidyRow } from '../analyses/kit/analysis.ts'
import type { Page } from '../analyses/kit/page.ts'
import { InputError, type Warning } from '../core/errors.ts'
import type { Edits } from '../figures/edits.ts'
import { writeWhole } from '../service/export/file.ts'
import { type FigureSettings, figureSettingsSchema } from '../service/export/settings.ts'
import { extensionOf } from '../service/names.ts'
import type { Job, JobStatus } from '../service/pool/job.ts'
import { Jobs } from '../service/pool/jobs.ts'
import { Pool } from '../service/pool/pool.ts'
import type { Session } from '../service/session/session.ts'
import { tasks } from '../service/tasks/exports.ts'
import { VERSION } from '../service/version.ts'
import { print, printJson, printWarnings, progressPrinter } from './terminal.ts'

/** What a script can show of an outcome, beyond its JSON. */
export interface Presentation {
  page: Page
  tidy?: TidyRow[]
}

/** A script that runs a command through a client, and takes all that the terminal would be shown. */
export interface Caller {
  progress: (jobs: JobStatus[]) => void
  deliver: (outcome: { warnings: Warning[] }, present?: () => Presentation) => void
  warn: (warnings: Warning[]) => void
}

export interface CommonFlags extends Record<string, unknown> {
  caller?: Caller
  json?: boolean
  seed: number
  threads?: number
  session?: string
  figure?: string
  figureSize?: string
  dpi?: number
}

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text)
    throw new InvalidArgumentError(
      most < Number.MAX_SAFE_INTEGER
        ? `Give a whole number from ${least} to ${most}.`
        : `Give a whole number, ${least} or more.`,
    )
  }
}

export { repeatable } from './shapes.ts'

export function addCommonOptions(command: Command): Command {
  return command
    .optionsGroup('General:')
    .option('--json', 'print one JSON object, and nothing else, on standard output')
    .option(
      '--seed <n>',
      'the random seed; the same seed gives the same numbers with any thread count',
      wholeNumber(0),
      0,
    )
    .option('--threads <n>', 'worker threads (default: the cores available)', wholeNumber(1, 256))
}

export function addSessionOption(command: Command): Command {
  return command.option(
    '--session <file>',
    'add the input and any result to this .spikeinfo session, creating it if need be',
  )
}

export function addFigureOptions(command: Command): Command {
  return command
    .option('--figure <file>', 'save the main figure, as .svg, .png or .pdf')
    .option('--figure-size <w,h>', 'its size in millimetres (default: 170,100)')
    .option('--dpi <n>', 'the resolution of a PNG (default: 300)', wholeNumber(50, 1200))
}

/** Runs a command's work as a job on a pool of its own. */
export async function withJob(
  title: string,
  { threads, caller }: CommonFlags,
  work: (job: Job) => Promise<void>,
): Promise<void> {
  const pool = new Pool({ threads })
  try {
    await new Jobs(pool, caller?.progress ?? progressPrinter()).run(title, work)
  } finally {
    await pool.close()
  }
}

/** SQLite is loaded only by commands that need it. */
export async function openSession(path: string, { create = false } = {}): Promise<Session> {
  const { Session } = await import('../service/session/session.ts')
  return new Session(path, { create })
}

export async function withSession<Value>(
  path: string,
  settings: { create?: boolean },
  work: (session: Session) => Value | Promise<Value>,
): Promise<Value> {
  const session = await openSession(path, settings)
  try {
    return await work(session)
  } finally {
    session.close()
  }
}

/** Prints a command's outcome as JSON or for people, and its warnings on standard error. */
export async function printOutcome(
  flags: CommonFlags,
  outcome: { warnings: Warning[] },
  text: () => string | Promise<string>,
  present?: () => Presentation,
): Promise<void> {
  const stamped = { seed: flags.seed, version: VERSION, ...outcome }
  if (flags.caller) flags.caller.deliver(stamped, present)
  else if (flags.json) printJson(stamped)
  else print(await text())
  warn(flags, outcome.warnings)
}

export function warn({ caller }: CommonFlags, warnings: Warning[]): void {
  if (caller) caller.warn(warnings)
  else printWarnings(warnings)
}

export interface FigureOrder {
  path: string
  settings: FigureSettings
}

/** Reads the figure options. Call it before any long work, so that a slip costs no time. */
export function figureOrder({ figure, figureSize, dpi }: CommonFlags): FigureOrder | undefined {
  if (figure === undefined) return undefined
  const [width, height = NaN] = figureSize?.split(/[,x]/).map(Number) ?? [170, 100]
  const parsed = figureSettingsSchema.safeParse({ format: extensionOf(figure).slice(1), width, height, dpi })
  if (parsed.success) return { path: figure, settings: parsed.data }
  const isFormat = parsed.error.issues[0].path[0] === 'format'
  throw new InputError(
    'bad-option',
    isFormat
      ? `--figure ${figure}: end the name with .svg, .png or .pdf.`
      : '--figure-size takes a width from 40 to 600 mm and a height from 30 to 600, as in 170,100.',
  )
}

/** Gives a warning, and no file, when the page has nothing to draw. */
export async function saveFigure(
  job: Job,
  { path, settings }: FigureOrder,
  { blocks }: Page,
  edits: Edits = {},
): Promise<Warning[]> {
  const figure = blocks.find((block) => block.type === 'plot' || block.type === 'heatmap' || block.type === 'gallery')
  if (!figure) return [{ code: 'no-figure', message: `This result has no figure, so ${path} was not written.` }]
  writeWhole(path, [
    await job.run(tasks.figure, { figure, edit: edits[figure.id] ?? {}, settings }, { label: 'Drawing' }),
  ])
  return []
}
