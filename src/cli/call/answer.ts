// `spikeinfo call FOLDER` answers FOLDER/request.json in FOLDER/reply.json. All that the clients would have in common is done
// here, so that they have little to do but write an array.
import { CommanderError } from 'commander'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { CATALOG, loadAnalysis } from '../../analyses/catalog/index.ts'
import { fieldsOf } from '../../analyses/kit/fields.ts'
import { InputError, type Warning } from '../../core/errors.ts'
import { numbersOf } from '../../figures/numbers.ts'
import { writeWhole } from '../../service/export/file.ts'
import { readJson } from '../../service/importing.ts'
import type { JobStatus } from '../../service/pool/job.ts'
import { toFault } from '../../service/reply.ts'
import { type Caller, figureOrder, type Presentation } from '../common.ts'
import { loadCommand } from '../program.ts'
import { print, printJson, progressText } from '../terminal.ts'
import { toMatlabJson } from './matlab.ts'
import { type Progress, type Reply, type Request, requestSchema } from './request.ts'
import { expandHome, wordsFor } from './words.ts'

/** MATLAB shows our output as it is, so there progress is a line of text, this seldom. */
const LINE_MILLISECONDS = 3000
const TIDY_COLUMNS = ['item', 'measure', 'value', 'low', 'high', 'unit'] as const

function progressFor({ language }: Request): (jobs: JobStatus[]) => void {
  let printed = performance.now()
  return (jobs) => {
    const job = jobs.at(0)
    if (!job) return
    const progress: Progress = { stage: job.stage || job.title, fraction: job.fraction, secondsLeft: job.secondsLeft }
    if (language !== 'matlab') printJson(progress)
    else if (performance.now() - printed > LINE_MILLISECONDS) {
      printed = performance.now()
      print(progressText(job))
    }
  }
}

function pageFor({ page: { headline, methods, blocks }, tidy = [] }: Presentation): Reply['page'] {
  return {
    headline,
    methods,
    tidy: { columns: [...TIDY_COLUMNS], rows: tidy.map((row) => TIDY_COLUMNS.map((name) => row[name] ?? null)) },
    tables: blocks.flatMap((block) =>
      block.type === 'table' ? [{ id: block.id, title: block.title, ...numbersOf(block) }] : [],
    ),
    figures: blocks.filter((block) => block.type === 'plot' || block.type === 'heatmap' || block.type === 'gallery'),
  }
}

async function inputOf(folder: string, request: Request): Promise<{ files: string[]; options: Request['options'] }> {
  if (request.array) {
    const { file, options } = (await import('./arrays.ts')).saveArrays(folder, request.array, request)
    return { files: [file], options }
  }
  if (request.model === undefined) return { files: request.files.map(expandHome), options: request.options }
  const file = join(folder, 'model.json')
  writeFileSync(file, JSON.stringify(request.model))
  return { files: [file], options: request.options }
}

async function runCommand(folder: string, request: Request, caller: Caller): Promise<void> {
  if (request.command === 'serve')
    throw new InputError('unknown-command', 'serve never ends. Start it from a terminal.')
  const command = (await loadCommand(request.command)).configureOutput({ writeErr: () => undefined })
  const isAnalysis = CATALOG.some(({ kind }) => kind === request.command)
  const fields = isAnalysis ? fieldsOf((await loadAnalysis(request.command)).options) : []
  const { files, options } = await inputOf(folder, request)
  command.setOptionValue('caller', caller)
  await command.parent?.parseAsync([request.command, ...wordsFor(command, fields, options), '--', ...files], {
    from: 'user',
  })
}

/** Saves a figure that a client has kept, with no need to compute its result again. */
async function draw({ figure, files: [path], options: { size, dpi } }: Request): Promise<void> {
  const figureSize = Array.isArray(size) ? size.join(',') : undefined
  const order = figureOrder({
    seed: 0,
    figure: expandHome(path),
    figureSize,
    dpi: typeof dpi === 'number' ? dpi : undefined,
  })
  const { renderFigure } = await import('../../service/export/figure.ts')
  if (figure && order) writeWhole(order.path, [await renderFigure(figure, {}, order.settings)])
}

function errorOf(error: unknown): Reply['error'] {
  if (error instanceof CommanderError) return { code: 'bad-option', message: error.message.replace(/^error: /, '') }
  const { type, code, message, stack } = toFault(error)
  return {
    code,
    message: type === 'bug' ? `This is a fault in SpikeInfo, not in your data.\n${stack ?? message}` : message,
  }
}

export async function answerCall(folder = '.'): Promise<void> {
  const parsed = requestSchema.safeParse(await readJson(join(folder, 'request.json')))
  if (!parsed.success)
    throw new InputError('bad-call', 'This call cannot be understood. Use the client that came with this SpikeInfo.')
  const request = parsed.data
  const reply: Reply = {}
  // Some come after the result, as when there is no figure to save.
  const warnings: Warning[] = []
  const caller: Caller = {
    progress: progressFor(request),
    warn: (more) => warnings.push(...more),
    deliver(outcome, present) {
      reply.result = { ...outcome, warnings }
      if (present && request.language === 'python') reply.page = pageFor(present())
    },
  }
  try {
    await (request.command === 'draw' ? draw(request) : runCommand(folder, request, caller))
  } catch (error) {
    reply.error = errorOf(error)
  }
  const json = JSON.stringify(reply)
  writeFileSync(join(folder, 'reply.json'), request.language === 'matlab' ? toMatlabJson(JSON.parse(json)) : json)
}
