import { z } from 'zod'
import { filterSchema } from '../../core/recording/preparation.ts'

/** How an option is offered in the form and on the command line, where `testPair` becomes `--test-pair`. */
export type Field = Common & Input

interface Common {
  label: string
  /** One sentence, shown by the control and in `--help`. */
  help: string
  /** What happens when an optional field is left empty, such as "All neighbouring pairs". */
  empty?: string
  /** Kept under "More options" in the form. */
  advanced?: boolean
  /** For an analysis that takes either: the kind of input that this option applies to. */
  only?: 'recording' | 'model'
}

export interface Choice<Value extends string = string> {
  value: Value
  label: string
}

interface Bounds {
  min?: number
  max?: number
  integer?: boolean
  unit?: string
}

type Input =
  | ({ type: 'number' | 'numbers' } & Bounds)
  | { type: 'choice' | 'choices'; choices: readonly Choice[] }
  | { type: 'flag' | 'text' | 'pair' | 'level' | 'levels' | 'neurons' | 'filters' | 'recording' }
  | { type: 'column'; of: 'trials' | 'neurons'; several?: boolean }

const descriptions = new WeakMap<object, Field>()
const level = z.union([z.number(), z.string()])

function described<Schema extends z.ZodType>(schema: Schema, description: Field): Schema {
  descriptions.set(schema, description)
  return schema
}

function bounded({ min, max, integer }: Bounds): z.ZodNumber {
  let schema = integer ? z.number().int() : z.number()
  if (min !== undefined) schema = schema.min(min)
  return max === undefined ? schema : schema.max(max)
}

function oneOf<Value extends string>(choices: readonly Choice<Value>[]) {
  return z.enum(choices.map(({ value }) => value))
}

/**
 * The kinds of option. Each gives a zod schema, to be finished with `.default(…)` or `.optional()`: an analysis must be
 * able to start with no options given.
 */
export const field = {
  number: (about: Common & Bounds) => described(bounded(about), { ...about, type: 'number' }),
  numbers: (about: Common & Bounds) => described(z.array(bounded(about)).min(1), { ...about, type: 'numbers' }),
  flag: (about: Common) => described(z.boolean(), { ...about, type: 'flag' }),
  text: (about: Common) => described(z.string(), { ...about, type: 'text' }),
  choice: <const Value extends string>(about: Common & { choices: readonly Choice<Value>[] }) =>
    described(oneOf(about.choices), { ...about, type: 'choice' }),
  choices: <const Value extends string>(about: Common & { choices: readonly Choice<Value>[] }) =>
    described(z.array(oneOf(about.choices)).min(1), { ...about, type: 'choices' }),
  /** Two of the recording's stimuli. */
  pair: (about: Common) => described(z.tuple([level, level]), { ...about, type: 'pair' }),
  /** One of the recording's stimuli. */
  level: (about: Common) => described(level.clone(), { ...about, type: 'level' }),
  /** Stimulus values, which need not have been presented. */
  levels: (about: Common) => described(z.array(level).min(1), { ...about, type: 'levels' }),
  /** Neurons by name, or all of them. */
  neurons: (about: Common) =>
    described(z.union([z.literal('all'), z.array(z.string())]), { ...about, type: 'neurons' }),
  /** The name of a trial column or a neuron column. */
  column: (about: Common & { of: 'trials' | 'neurons' }) => described(z.string(), { ...about, type: 'column' }),
  /** Any number of such names: `a,b` on the command line. */
  columns: (about: Common & { of: 'trials' | 'neurons' }) =>
    described(z.array(z.string()), { ...about, type: 'column', several: true }),
  /** Trial filters: `NAME=VALUE` on the command line. */
  filters: (about: Common) => described(z.array(filterSchema), { ...about, type: 'filters' }),
  /** A second recording, for `Context.otherRecording`: its id in the session, or a file on the command line. */
  recording: (about: Common) => described(z.string(), { ...about, type: 'recording' }),
}

export type NamedField = Field & { name: string; optional: boolean; default: unknown }

export function appliesTo({ only }: Field, input: string | undefined): boolean {
  return only === undefined || only === input
}

/** The fields of an options schema, in the order declared. */
export function fieldsOf(options: z.ZodObject): NamedField[] {
  return Object.entries<z.ZodType>(options.shape).map(([name, schema]) => {
    const inner = schema instanceof z.ZodDefault || schema instanceof z.ZodOptional ? schema.unwrap() : schema
    const description = descriptions.get(inner)
    if (!description) throw new TypeError(`The option "${name}" was not made with field.*`)
    return {
      ...description,
      name,
      optional: schema instanceof z.ZodOptional,
      default: schema.safeParse(undefined).data,
    }
  })
}
