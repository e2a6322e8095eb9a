import { z } from 'zod'

/** Keeps the trials, or neurons, whose column has one of these values. */
export const filterSchema = z.strictObject({
  column: z.string(),
  values: z.array(z.union([z.number(), z.string()])),
})
export type Filter = z.output<typeof filterSchema>

/** A filter that may instead leave its values out, or keep what is at least or at most its one value. */
export const ruleSchema = filterSchema.extend({ test: z.enum(['is', 'is-not', 'at-least', 'at-most']).optional() })
export type Rule = z.output<typeof ruleSchema>

/** From and to, relative to the onset: in seconds, or in bins where their width is not known. */
export const windowSchema = z
  .tuple([z.number(), z.number()])
  .refine(([from, to]) => from < to, 'A window must end after it starts')
export type Window = z.output<typeof windowSchema>

const level = z.union([z.number(), z.string()])

export const missingSchema = z.enum(['ask', 'drop-trials', 'drop-neurons'])
export const stimulusBinsSchema = z.number().int().min(2).max(1000)

/** The choices that turn a Dataset into a Recording. */
export const preparationSchema = z.strictObject({
  stimulus: z.strictObject({
    column: z.string(),
    /** What results call it, in place of its column's name. */
    name: z.string().trim().min(1).max(100).nullable().default(null),
    /** The unit in the file. `rad` is converted to `deg`. */
    unit: z.string().default(''),
    /** In the unit after conversion. */
    period: z.number().positive().nullable().default(null),
    categorical: z.boolean().default(false),
    /** Groups a continuous stimulus into this many bins of equal width, each named by its centre. */
    bins: stimulusBinsSchema.nullable().default(null),
    /** Restores angles that were saved as whole numbers, such as 22 for 22.5, to equal steps round the circle. */
    equalSteps: z.boolean().default(false),
    /** Values that mean that nothing was shown. Their trials are left out. */
    blank: z.array(level).default([]),
    /** New values for old. Stimuli that get the same value are merged. */
    rename: z.array(z.strictObject({ from: level, to: level })).default([]),
    /** Keeps the values unbinned. `null` does so when most of them occur once. */
    continuous: z.boolean().nullable().default(null),
    /** Measures distances in octaves. */
    logStimulus: z.boolean().default(false),
    /** The column of the other coordinate, for a position in a plane. */
    secondStimulus: z.string().nullable().default(null),
  }),
  where: z.array(ruleSchema).default([]),
  /** Runs of trials to leave out, each as its first and last place in the file, counted from 1. */
  skipTrials: z
    .array(
      z
        .tuple([z.number().int().min(1), z.number().int().min(1)])
        .refine(([first, last]) => first <= last, 'A run of trials cannot end before it starts'),
    )
    .default([]),
  /** Rules on the neuron columns. The column `neuron` holds the names. */
  whereNeuron: z.array(ruleSchema).default([]),
  /** Leaves out neurons whose mean response over the kept trials is below this. */
  minimumMean: z.number().nullable().default(null),
  /** For spike times and traces: the trial column of the event from which the window is measured. */
  onset: z.string().nullable().default(null),
  /** A trial column to add to `onset`, where that is measured from the start of each trial. */
  onsetFrom: z.string().nullable().default(null),
  /** Seconds to add to every onset, where the events' clock and the recording's start at different moments. */
  eventOffset: z.number().default(0),
  /** For bins, `null` is the time that all trials share. */
  window: windowSchema.nullable().default(null),
  /** What each trial would have given in `window` at its level in this one is subtracted. */
  baselineWindow: windowSchema.nullable().default(null),
  /** For responses that were already counted: the length of their window in seconds, if it is known. */
  duration: z.number().positive().nullable().default(null),
  missing: missingSchema.default('ask'),
  /** Rows are consecutive moments, and so not independent. */
  sequential: z.boolean().default(false),
  /** The trial column that says when each trial happened. Without one, onsets or the order of the file do. */
  trialTime: z.string().nullable().default(null),
  /** The stimuli were interleaved, and the file was sorted by stimulus afterwards. */
  sortedByStimulus: z.boolean().default(false),
  /** The neurons were not recorded together. */
  recordedApart: z.boolean().default(false),
})
export type Preparation = z.output<typeof preparationSchema>
export type PreparationInput = z.input<typeof preparationSchema>
