// A batch's plan, from the command line.
import { Command, CommanderError } from 'commander'
import { text } from 'node:stream/consumers'
import { loadAnalysis } from '../analyses/catalog/index.ts'
import type { Analysis } from '../analyses/kit/analysis.ts'
import { fieldsOf } from '../analyses/kit/fields.ts'
import { InputError } from '../core/errors.ts'
import { accepts, type Options, parseOptions } from '../service/execute.ts'
import { parseJson, readJson } from '../service/importing.ts'
import { type Plan, planSchema } from '../service/store/batches.ts'
import { type Design, designSchema } from '../service/study/design.ts'
import { addAnalysisOptions, optionsFrom } from './options.ts'

/** Words are separated by spaces, and quotes keep spaces within one. */
function wordsOf(line: string): string[] {
  return (line.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'))
}

function checkStep(kind: string, analysis: Analysis, options: Options): void {
  const comparesTwo = fieldsOf(analysis.options).some(
    ({ type, name }) => type === 'recording' && options[name] !== undefined,
  )
  if (comparesTwo || !accepts(analysis.takes, 'recording')) {
    throw new InputError(
      'bad-plan',
      `A batch gives each analysis one recording, which is not what this ${kind} takes. Leave it out.`,
    )
  }
}

/** Reads a step such as `fisher --pair 0,30`. */
export async function stepFrom(line: string, seed: number): Promise<Plan['steps'][number]> {
  const [kind = '', ...words] = wordsOf(line)
  const analysis = await loadAnalysis(kind)
  const command = addAnalysisOptions(new Command(kind), analysis)
    .exitOverride()
    .configureOutput({ outputError: () => undefined })
  try {
    command.parse(words, { from: 'user' })
  } catch (error) {
    if (!(error instanceof CommanderError) || error.exitCode === 0) throw error
    throw new InputError(
      'bad-option',
      `--analysis "${line}": ${error.message.replace(/^error: /, '')}. See spikeinfo ${kind} --help.`,
    )
  }
  const options = optionsFrom(analysis, command.opts())
  checkStep(kind, analysis, options)
  return { kind, options, seed }
}

/** Reads a whole plan, with the design if it is a study's, from a JSON file, or from standard input if the name is `-`. */
export async function readPlan(file: string): Promise<Plan & { design?: Design }> {
  const parsed = planSchema
    .extend({ design: designSchema.optional() })
    .safeParse(file === '-' ? parseJson(await text(process.stdin), 'The plan') : await readJson(file))
  if (!parsed.success)
    throw new InputError('bad-plan', `${file} is not a batch plan. Take one from a script that --slurm wrote.`)
  for (const step of parsed.data.steps) {
    const analysis = await loadAnalysis(step.kind)
    step.options = parseOptions(analysis, step.options)
    checkStep(step.kind, analysis, step.options)
  }
  return parsed.data
}
