import type { Control, Warning } from '../../core/errors.ts'
import { range } from '../../core/numeric/vector.ts'
import { type Activity, type Description, REPEAT_COLUMN } from '../../core/recording/dataset.ts'
import type { Column } from '../../core/recording/recording.ts'
import type { Guess } from '../guess.ts'
import { parseCell } from '../readers/text/numbers.ts'
import type { Entry } from '../tree/entries.ts'
import { toValue, type Vector } from '../tree/table.ts'

/** A recording that has been understood, but whose responses have not been read. */
export interface Plan extends Omit<Description, 'warnings'> {
  timing: { kind: Activity['kind']; width?: number | null }
  /** How many values `read` has to go through. */
  size: number
  /** The trial columns that are likelier to be the stimulus than the rest, where the layout knows. */
  stimuli?: string[]
  /** Adds to `warnings` the doubts that only the responses can raise. */
  read(control: Control, warnings: Warning[]): Activity
  /** The activity of the first `neurons` only, for a picture of a recording that is too large to preview. */
  sample?(neurons: number, control: Control): Activity
}

/** How well an entry suits a layout: not at all, only if the user says so, perhaps, with all that it needs at hand, or by its format. */
export const FIT = { none: 0, ifChosen: 1, perhaps: 2, good: 3, sure: 4 } as const
export type Fit = (typeof FIT)[keyof typeof FIT]

/** One way in which a file may hold a recording. */
export interface LayoutReader {
  fit(guess: Guess, entry: Entry): Fit
  /** Settles the layout's settings in `guess`. */
  plan(guess: Guess, entry: Entry, control: Control): Plan
}

/** Numbers that were saved as text, as MATLAB's categories and some NWB columns are, are read as a CSV file's would be. */
export function toColumn(vector: Pick<Vector, 'name' | 'values'>): Column {
  const { name } = vector
  const values = vector.values()
  const words = values.filter((value) => typeof value === 'string')
  // `007` and `0101` are codes, and a comma may be either of two marks.
  if (!words.some((word) => /^-?\d+(\.\d*)?$/.test(word)) || words.some((word) => /^0\d|,/.test(word)))
    return { name, values }
  return { name, values: values.map((value) => (typeof value === 'string' ? toValue(parseCell(value)) : value)) }
}

/** The trials of a file that is joined to others may have no labels but its name. They are numbered, so as to have a column. */
export function orNumbered({ hints }: Guess, columns: Column[], trials: number): Column[] {
  if (columns.length > 0 || hints.join !== 'trials') return columns
  return [{ name: REPEAT_COLUMN, values: range(trials).map((trial) => trial + 1) }]
}
