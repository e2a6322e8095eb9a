import { InputError, type Warning } from '../core/errors.ts'
import { findColumn } from '../core/recording/columns.ts'
import type { Check } from '../core/recording/doubts/doubt.ts'
import { flagOf, flagsOf, type ImportHints } from './hints.ts'
import type { Entry, Source } from './tree/entries.ts'

export type Setting = keyof ImportHints

/** One answer to a question, as the hints that give it. */
export interface Candidate {
  label: string
  hints: ImportHints
}

/** Something that the files leave open. Until it is answered, its first candidate stands in. */
export interface Question {
  setting: Setting
  message: string
  candidates: Candidate[]
  /** Whether the labels are sentences, and not values of `setting`, so that each needs its flags beside it. */
  inWords?: boolean
}

/** One of several files that are joined, then its companions. */
export interface Member {
  name: string
  sources: Source[]
}

const MOST_LISTED = 30

export function questionError({ setting, message, candidates, inWords }: Question): InputError {
  if (inWords) {
    const answers = candidates.slice(0, MOST_LISTED).filter(({ hints }) => flagsOf(hints) !== '')
    return new InputError(
      'ambiguous',
      [message, ...answers.map(({ label, hints }) => `${label}: ${flagsOf(hints)}.`)].join(' '),
    )
  }
  const labels = candidates.map(({ label }) => label)
  const more = labels.length > MOST_LISTED ? `; and ${labels.length - MOST_LISTED} more` : ''
  const listed = labels.length > 0 ? `: ${labels.slice(0, MOST_LISTED).join('; ')}${more}` : ''
  return new InputError('ambiguous', `${message} Choose with ${flagOf(setting)}${listed}.`)
}

/** The work of completing a user's hints into a recipe: what is settled so far, what else could be chosen, and what is open. */
export class Guess {
  readonly sources: readonly Source[]
  readonly entries: readonly Entry[]
  readonly hints: ImportHints
  /** Where several files are joined: the sources of each, with its name. The first has `sources`. */
  readonly members: readonly Member[]
  readonly settled: ImportHints = {}
  readonly options: Partial<Record<Setting, string[]>> = {}
  readonly questions: Question[] = []
  readonly warnings: Warning[] = []

  constructor(
    sources: readonly Source[],
    entries: readonly Entry[],
    hints: ImportHints,
    members: readonly Member[] = [],
  ) {
    this.members = members
    this.sources = sources
    this.entries = entries
    this.hints = hints
  }

  settle<Name extends Setting, Chosen extends ImportHints[Name]>(setting: Name, value: Chosen): Chosen {
    this.settled[setting] = value
    return value
  }

  warn(code: string, message: string): void {
    this.warnings.push({ code, message })
  }

  /** Lets the import go on, with the warning of a doubt if the facts raise it. */
  doubt<Facts>(check: Check<Facts>, facts: Facts): void {
    const warning = check(facts)
    if (warning) this.warnings.push(warning)
  }

  /** If the facts raise a doubt, asks which of its remedies applies, and gives the first to go on with. */
  query<Facts>(setting: Setting, check: Check<Facts>, facts: Facts): ImportHints | null {
    const warning = check(facts)
    if (!warning) return null
    const candidates = (warning.remedies ?? []).map(({ label, hints = {} }) => ({ label, hints }))
    const inWords = candidates.some(({ label, hints }) => label !== hints[setting])
    this.questions.push({ setting, message: warning.message, candidates, inWords })
    return candidates.at(0)?.hints ?? {}
  }

  /** The same, for a doubt whose answer changes how everything else is read. */
  stopFor<Facts>(setting: Setting, check: Check<Facts>, facts: Facts): void {
    if (this.query(setting, check, facts)) throw new Unanswered()
  }

  /** Asks something whose answers are sentences, and goes no further. */
  stopToAsk(setting: Setting, message: string, candidates: Candidate[] = []): never {
    this.questions.push({ setting, message, candidates, inWords: candidates.length > 0 })
    throw new Unanswered()
  }

  /** Asks for one of these values, and gives the first. */
  ask<Name extends Setting, Chosen extends ImportHints[Name]>(
    setting: Name,
    message: string,
    values: readonly Chosen[],
    label: (value: Chosen) => string = String,
  ): Chosen {
    const candidates = values.map((value) => ({ label: label(value), hints: { [setting]: value } }))
    this.questions.push({ setting, message, candidates })
    return values[0]
  }

  /** The column that the hint names, or the only likely one. Otherwise it asks. There must be at least one column. */
  column<Item extends { name: string }>(
    setting: 'trialId' | 'neuronId' | 'response' | 'spikeTime' | 'onset' | 'stimulus',
    columns: readonly Item[],
    likely: readonly Item[],
    question: string,
  ): Item {
    const names = (items: readonly Item[]) => items.map(({ name }) => name)
    this.options[setting] = names(columns)
    const only = likely.length === 1 ? likely[0].name : undefined
    const name = this.hints[setting] ?? only ?? this.ask(setting, question, names(likely.length > 0 ? likely : columns))
    const column = findColumn(columns, name)
    this.settle(setting, column.name)
    return column
  }
}

/** Thrown where the work cannot go on until the question that was last asked is answered. */
export class Unanswered extends Error {}

/** Applies each test in turn, passing over any that would leave nothing. */
export function preferring<Item>(items: readonly Item[], tests: readonly ((item: Item) => boolean)[]): Item[] {
  return tests.reduce((left: Item[], test) => (left.some(test) ? left.filter(test) : left), [...items])
}
