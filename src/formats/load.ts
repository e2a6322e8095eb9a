import { type Control, InputError } from '../core/errors.ts'
import type { Dataset } from '../core/recording/dataset.ts'
import { prepare } from '../core/recording/prepare.ts'
import type { Recording } from '../core/recording/recording.ts'
import { type Draft, draft } from './draft.ts'
import { type Guess, questionError, Unanswered } from './guess.ts'
import { type ImportHints, mergeHints } from './hints.ts'
import { guessAbout } from './layouts/joins/members.ts'
import { openMembers } from './open.ts'
import type { Recipe } from './recipe.ts'
import { stage } from './tree/node.ts'

export interface ImportRequest {
  /** The main file or folder, then its companions, such as a table of trials. */
  files: string[]
  /** Further files to join to the first, where no folder or pattern names them all. */
  joined?: string[]
  /** One more companion for each of the joined files. Both are taken in the natural order of their names. */
  paired?: string[]
  recipe?: Recipe
  /** These override the recipe. */
  hints?: ImportHints
}

export interface Imported {
  dataset: Dataset
  recording: Recording
  recipe: Recipe
}

/** The share of the progress bar that opening takes. Text is parsed then, and other formats later. */
const OPENING = 0.3

/** Opens the files for the length of `work`, and puts the main file's name before each message that names no file. */
export async function withFiles<Result>(
  request: ImportRequest,
  quick: boolean,
  control: Control,
  work: (guess: Guess) => Result,
) {
  const hints = mergeHints(request.recipe, request.hints)
  const closers: (() => void)[] = []
  const reading = {
    text: hints,
    quick,
    control: stage(control, 0, OPENING),
    defer: (close: () => void) => closers.push(close),
  }
  try {
    const members = await openMembers(request, hints, reading)
    return work(guessAbout(members[0], hints, members))
  } catch (error) {
    throw error instanceof InputError ? withFileName(error, request) : error
  } finally {
    for (const close of closers.reverse()) close()
  }
}

function withFileName({ code, message }: InputError, { files }: ImportRequest): InputError {
  const names = files.map((path) => path.split(/[\\/]/).findLast((part) => part !== '') ?? path)
  const named = names.some((name) => message.startsWith(name.replace(/\.gz$/, '')))
  return new InputError(code, named ? message : `${names[0]}: ${message}`)
}

/** A draft that assumes nothing. A fault that follows from an assumption is reported as the question behind it. */
export function settle(guess: Guess, control: Control): Draft {
  try {
    const drafted = draft(guess, control)
    if (guess.questions.length === 0) return drafted
  } catch (error) {
    if (guess.questions.length === 0 || !(error instanceof InputError || error instanceof Unanswered)) throw error
  }
  const { code, message } = questionError(guess.questions[0])
  const others = guess.questions[0].setting === 'counts' ? [] : guess.questions.slice(1)
  throw new InputError(code, [message, ...others.map((question) => questionError(question).message)].join(' '))
}

export function read({ plan, description, recipe }: Draft, control: Control): Imported {
  const warnings = [...description.warnings]
  const activity = plan.read(stage(control, OPENING, 0.9), warnings)
  const dataset = { ...description, activity, warnings, simulation: null }
  return { dataset, recording: prepare(dataset, recipe.preparation, stage(control, 0.9, 1)), recipe }
}

/** Throws an InputError that names the file, the place and the remedy, and lists the candidates where there are several. */
export function load(request: ImportRequest, control: Control): Promise<Imported> {
  return withFiles(request, false, control, (guess) => read(settle(guess, stage(control, OPENING, OPENING)), control))
}
