import { existsSync, statSync } from 'node:fs'
import { basename } from 'node:path'
import { type Command, Option } from 'commander'
import { InputError } from '../core/errors.ts'
import { flagOf, flagsOf, hintsSchema, type ImportHints } from '../formats/hints.ts'
import type { ImportRequest, Inspection } from '../formats/index.ts'
import { parseRecipe } from '../formats/recipe.ts'
import { readJson } from '../service/importing.ts'
import { type Flag, FLAGS, last } from './reading-flags.ts'

const collect = (text: string, earlier: string[] = []) => [...earlier, text]

export function addReadingOptions(command: Command): Command {
  const all: Record<string, Flag> = {
    recipe: { value: 'file.json', help: 'an import saved from the window; other flags override it' },
    events: { value: 'file', help: 'the trial table, or its name within an NWB file; may be repeated' },
    ...FLAGS,
  }
  for (const [name, { value, help }] of Object.entries(all)) {
    const option = new Option(value ? `${flagOf(name)} <${value}>` : flagOf(name), help).helpGroup(
      'Reading a recording:',
    )
    command.addOption(value ? option.argParser(collect) : option)
  }
  return command
}

function textsOf(flag: unknown): string[] {
  return [flag].flat().flatMap((each) => (typeof each === 'string' || typeof each === 'number' ? [String(each)] : []))
}

function hintsFrom(flags: Record<string, unknown>): ImportHints {
  const given = Object.entries(FLAGS).filter(([name]) => flags[name] !== undefined)
  const typed = given.map(([name, { value, parse = last }]) => [name, value ? parse(textsOf(flags[name])) : true])
  const parsed = hintsSchema.safeParse(Object.fromEntries(typed))
  if (parsed.success) return parsed.data
  const [{ path, message }] = parsed.error.issues
  const name = String(path[0]) as keyof typeof FLAGS
  const usage = `${flagOf(name)} <${FLAGS[name].value ?? ''}>`
  throw new InputError('bad-option', `"${last(textsOf(flags[name]))}" is not valid for ${usage}. ${message}.`)
}

const isPath = (text: string) =>
  existsSync(text) || /\.(csv|tsv|txt|xlsx|mat|np[yz]|h5|nwb|parquet|feather|rds|rda)$/i.test(text)

/** The import that a file and the reading flags ask for. */
export async function requestFrom(file: string, flags: Record<string, unknown>): Promise<ImportRequest> {
  const hints = hintsFrom(flags)
  const files = [file]
  for (const events of textsOf(flags.events)) {
    if (isPath(events)) files.push(events)
    else hints.events = events
  }
  // A recipe names no file, so it knows these by their places among the files.
  for (const name of ['frameTimes', 'stimulusStream', 'track', 'trackTime'] as const) {
    const given = hints[name]
    if (!given || !isPath(given) || statSync(given, { throwIfNoEntry: false })?.isDirectory()) continue
    if (!files.includes(given)) files.push(given)
    hints[name] = `@${files.indexOf(given) + 1}`
  }
  const path = textsOf(flags.recipe).at(-1)
  if (path === undefined) return { files, hints }
  return { files, hints, recipe: parseRecipe(basename(path), await readJson(path)) }
}

function describeSettings({ settings }: Inspection): string[] {
  const show = (value: unknown) => (typeof value === 'boolean' ? (value ? 'yes' : 'no') : textsOf(value).join(','))
  return Object.entries(settings)
    .filter(([name, value]) => show(value) !== '' && !(name === 'firstSample' && value === 0))
    .map(([name, value]) => `  ${flagOf(name)} ${show(value)}`)
}

/** An inspection for people: what the files hold, how they would be read, and what is left to choose. */
export function describeInspection(inspection: Inspection): string {
  const { files, preview, questions, problem, suggested, complete } = inspection
  const sections = files.map(({ name, format, items, unlisted }) => {
    const width = Math.max(0, ...items.map((item) => 2 * item.depth + item.name.length))
    const lines = items.map(
      (item) => `  ${(' '.repeat(2 * item.depth) + item.name).padEnd(width)}  ${item.description}`,
    )
    return [`${name} (${format})`, ...lines, ...(unlisted > 0 ? [`  and ${unlisted} more`] : [])]
  })
  if (preview) {
    const proviso = questions.length > 0 ? ', with the first choices below' : complete ? '' : ', at a first look'
    sections.push([`It would be read as ${preview.text}${proviso}:`, ...describeSettings(inspection)])
  }
  const { whereNeuron: _, ...space } = suggested
  const typed = Object.entries(space).map(([name, value]) => [flagOf(name), ...textsOf(value)].join(' '))
  if (typed.length > 0) sections.push([`The stimulus looks as if it needs ${typed.join(' ')}.`])
  for (const { setting, message, candidates, inWords } of questions) {
    const answers = candidates.map(({ label, hints }) =>
      inWords ? `${label}: ${flagsOf(hints)}` : `${flagOf(setting)} ${label}`,
    )
    sections.push([message, ...answers.map((answer) => `  ${answer}`)])
  }
  if (problem) sections.push([problem.message])
  return sections.map((lines) => lines.join('\n')).join('\n\n')
}
