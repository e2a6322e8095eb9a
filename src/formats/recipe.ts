import { z } from 'zod'
import { InputError } from '../core/errors.ts'
import { preparationSchema } from '../core/recording/preparation.ts'

export const axisSchema = z.enum(['trial', 'neuron', 'condition', 'time'])
export type Axis = z.output<typeof axisSchema>

export const timeUnitSchema = z.enum(['s', 'ms', 'us', 'samples'])
export type TimeUnit = z.output<typeof timeUnitSchema>

/** How text files are decoded. Whatever is left out is detected in each file. */
export const textOptionsSchema = z.strictObject({
  encoding: z.string().optional(),
  delimiter: z.enum(['comma', 'semicolon', 'tab', 'space', 'bar']).optional(),
  decimal: z.enum(['point', 'comma']).optional(),
})
export type TextOptions = z.output<typeof textOptionsSchema>

const common = {
  ...textOptionsSchema.shape,
  /** The address of the responses within the file, such as `data{7}.spikes`. With `*`, each match is a neuron. */
  counts: z.string(),
  /** What the files are to each other, where there are several. Each is laid out as the rest of the recipe says. */
  join: z.enum(['neurons', 'trials']).nullable().default(null),
}

/** Columns of a table that are not neurons, and columns that are, whatever their names suggest. */
const columnChoices = {
  labelColumns: z.array(z.string()).default([]),
  neuronColumns: z.array(z.string()).default([]),
}

/** In seconds. `null` takes them from the file's times, which are in `timeUnit`, if it has any. */
const binClock = {
  binWidth: z.number().positive().nullable().default(null),
  binStart: z.number().nullable().default(null),
  timeUnit: timeUnitSchema.nullable().default(null),
}

/** What it means that a neuron has no row for a trial, or no spike in one of several files. `null` where none is lacking. */
const absent = z.enum(['zero', 'missing']).nullable().default(null)

/** The value with which an array was filled up to one length. NaN always is padding. */
const padding = z.number().nullable().default(null)

/** What cuts a continuous recording into trials: a table of events, or consecutive bins along a track. */
const trialSource = {
  /** The address of the table of trials. `@2` is the second file. */
  events: z.string().nullable().default(null),
  /** The number of the first sample or frame, for onsets that count those. */
  firstSample: z.union([z.literal(0), z.literal(1)]).default(0),
  /** The addresses of a tracked variable and of its times, which are in `eventUnit`. */
  track: z.string().nullable().default(null),
  trackTime: z.string().nullable().default(null),
  /** In seconds. */
  bin: z.number().positive().nullable().default(null),
}

/** A row a trial and a column a neuron, or the other way round. */
export const wideSchema = z.strictObject({
  kind: z.literal('wide'),
  ...common,
  header: z.boolean(),
  transposed: z.boolean(),
  ...columnChoices,
  /** The first and last of the columns that are time bins. Each row is then one neuron on one trial. */
  timeColumns: z.tuple([z.string(), z.string()]).nullable().default(null),
  neuronId: z.string().nullable().default(null),
  ...binClock,
})

/** A row for each neuron on each trial. */
export const longSchema = z.strictObject({
  kind: z.literal('long'),
  ...common,
  trialId: z.string(),
  neuronId: z.string(),
  response: z.string(),
  absent,
})

export const arraySchema = z.strictObject({
  kind: z.literal('array'),
  ...common,
  /** What each axis is. Where `counts` names a list of arrays, the list is the first axis. */
  axes: z.array(axisSchema).min(1).max(4),
  ...binClock,
  padding,
})

export const spikesSchema = z.strictObject({
  kind: z.literal('spikes'),
  ...common,
  /** The columns of a table with a row a spike. `null` where the file has a list of times for each neuron. */
  spikeTime: z.string().nullable().default(null),
  neuronId: z.string().nullable().default(null),
  /** Set where each spike is timed from the start of the trial that this column names. */
  trialId: z.string().nullable().default(null),
  /** A column of both tables, such as a block, in each of whose values the clock starts again. */
  segment: z.string().nullable().default(null),
  padding,
  absent,
  ...columnChoices,
  /** For a cell array with the spike times of each neuron on each trial: which axis is which. */
  axes: z.array(axisSchema).min(1).max(4).nullable().default(null),
  ...trialSource,
  timeUnit: timeUnitSchema,
  eventUnit: timeUnitSchema,
  /** In hertz. `null` takes it from the folder's params.py. */
  sampleRate: z.number().positive().nullable().default(null),
})

/** A value for each frame and neuron. */
export const tracesSchema = z.strictObject({
  kind: z.literal('traces'),
  ...common,
  /** `time` and `neuron`, in the order of the matrix's axes. */
  axes: z.array(axisSchema).min(1).max(4).nullable().default(null),
  ...columnChoices,
  /** The address of each frame's time, in `timeUnit`. Without it, frames come at `sampleRate`, or as the file says. */
  frameTimes: z.string().nullable().default(null),
  timeUnit: timeUnitSchema.nullable().default(null),
  sampleRate: z.number().positive().nullable().default(null),
  /** For suite2p: this multiple of `Fneu` is subtracted from `F`. */
  neuropil: z.number().min(0).max(2).nullable().default(null),
  ...trialSource,
  eventUnit: timeUnitSchema.nullable().default(null),
  /** The address of what was shown at each frame, from which the trials are cut. */
  stimulusStream: z.string().nullable().default(null),
})

export const layoutSchema = z.discriminatedUnion('kind', [
  wideSchema,
  longSchema,
  arraySchema,
  spikesSchema,
  tracesSchema,
])
export type Layout = z.output<typeof layoutSchema>

/** How to import a file. It names no file, so it applies to the next one that is laid out alike. */
export const recipeSchema = z.strictObject({
  version: z.literal(1),
  layout: layoutSchema,
  preparation: preparationSchema,
})
export type Recipe = z.output<typeof recipeSchema>

/** The recipe in the JSON of the file `name`. */
export function parseRecipe(name: string, json: unknown): Recipe {
  const refuse = (cause: string) => new InputError('bad-recipe', `${name}: ${cause}`)
  const parsed = recipeSchema.safeParse(json)
  if (parsed.success) return parsed.data
  if (z.object({ version: z.number().gt(1) }).safeParse(json).success) {
    throw refuse('This recipe is from a newer SpikeInfo. Update to use it.')
  }
  const [{ path, message }] = parsed.error.issues
  throw refuse(`This is not a valid recipe, at "${path.join('.')}": ${message}. Save one from the import screen.`)
}
