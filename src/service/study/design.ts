// What a study asks, and of which recordings.
import { z } from 'zod'
import { MEASURE_NAMES } from '../../analyses/shared/studies/measures.ts'
import { DECODER_NAMES } from '../../core/decoding/decoders.ts'

export const columnName = z.string().trim().min(1).max(100)
const level = z.union([z.number(), z.string().max(200)])

export const designSchema = z
  .object({
    /** Without one, the study only repeats its analyses. */
    measure: z.enum(MEASURE_NAMES),
    /** A column of the study's table, or else a trial column. */
    by: columnName,
    /** The value of `by` that the others are compared with. The default is the first. */
    baseline: z.string().max(200),
    /** The column that names the animal. The default is one that is called so, and null means none. */
    cluster: columnName.nullable(),
    size: z.number().int().min(1),
    /** Of each stimulus, for the measures that depend on it. */
    trials: z.number().int().min(2),
    pair: z.tuple([level, level]),
    decoder: z.enum(DECODER_NAMES),
    seed: z.number().int().min(0),
    /** How many recordings a job array was written for, so that a part that never came is missed. */
    expected: z.number().int(),
    /** Columns that the user added to the table, which may still be empty. */
    columns: z.array(columnName).max(100),
  })
  .partial()
export type Design = z.output<typeof designSchema>

/** What a recording is: its animal, area, group, day. */
export const labelsSchema = z.record(z.string().max(100), z.string().max(200))
export type Labels = z.output<typeof labelsSchema>

export const labelIn = (labels: Labels, column: string) => (Object.hasOwn(labels, column) ? labels[column].trim() : '')
