import { z } from 'zod'
import type { Analysis, Context, Input, RecordingInput, Takes } from '../analyses/kit/analysis.ts'
import { fieldsOf } from '../analyses/kit/fields.ts'
import type { Outcome } from '../analyses/kit/page.ts'
import type { Runner } from '../analyses/kit/tasks.ts'
import { InputError } from '../core/errors.ts'
import { VERSION } from './version.ts'

export const seedSchema = z.number().int().min(0)

export type Options = Record<string, unknown>

/** What an analysis gives, as it is printed and stored. */
export interface Result extends Outcome {
  seed: number
  version: string
}

export interface Request {
  input: Input
  options: Options
  seed: number
  otherRecording(option: string): Promise<RecordingInput & { name: string }>
  preview?(build: () => Result): void
}

export function accepts(takes: Takes, input: Input['type']): boolean {
  return takes === input || (takes === 'either' && input !== 'nothing')
}

/** Checks options and fills in their defaults. `nameOf` says how a message should refer to one. */
export function parseOptions(
  analysis: Pick<Analysis, 'options'>,
  options: unknown,
  nameOf = (label: string, _name: string) => label,
): Options {
  const parsed = analysis.options.strict().safeParse(options)
  if (parsed.success) return parsed.data
  const [{ path, message }] = parsed.error.issues
  const field = fieldsOf(analysis.options).find(({ name }) => name === path[0])
  throw new InputError('bad-option', field ? `${nameOf(field.label, field.name)}: ${message}.` : `${message}.`)
}

export function contextFor(runner: Runner, analysis: Analysis, request: Request): Context<Takes, Outcome> {
  return {
    input: request.input,
    seed: request.seed,
    run: (task, input, stage) => runner.run(task, input, stage),
    map: (task, inputs, stage) => runner.map(task, inputs, stage),
    otherRecording: (option) => request.otherRecording(option),
    preview: (build) => request.preview?.(() => stamp(build(), analysis, request)),
  }
}

/** The one way that any host runs an analysis. */
export async function execute(runner: Runner, analysis: Analysis, request: Request): Promise<Result> {
  const { type } = request.input
  if (!accepts(analysis.takes, type)) {
    const wanted = { recording: 'a recording', model: 'a model', either: 'a recording or a model', nothing: 'no input' }
    throw new InputError('wrong-input', `This analysis takes ${wanted[analysis.takes]}, and was given ${wanted[type]}.`)
  }
  return stamp(await analysis.run(contextFor(runner, analysis, request), request.options), analysis, request)
}

function stamp(outcome: Outcome, analysis: Analysis, { input, seed }: Request): Result {
  const imported =
    input.type === 'recording' ? input.recording.warnings.filter(({ code }) => !analysis.judges?.includes(code)) : []
  return { ...outcome, warnings: [...outcome.warnings, ...imported], seed, version: VERSION }
}
