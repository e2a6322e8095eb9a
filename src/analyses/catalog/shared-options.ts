import { z } from 'zod'
import { fieldsOf, type NamedField } from '../kit/fields.ts'
import { EVERY_PAIR, MODEL_OPTIONS, PLACE_OPTIONS, SIZE } from '../shared/pairs/options.ts'

/** The options that are chosen once for all of a recording's analyses. */
export const SHARED_OPTIONS = z.object({ pair: EVERY_PAIR, ...MODEL_OPTIONS, ...PLACE_OPTIONS, size: SIZE })

export const SHARED_FIELDS = fieldsOf(SHARED_OPTIONS)

/** A namesake of another type means something else, as the stimuli `at` which SSI is computed do. */
export function isShared({ name, type }: NamedField): boolean {
  return SHARED_FIELDS.some((field) => field.name === name && field.type === type)
}

/** Whether two values of an option come to the same, where leaving it out or clearing it means its default. */
export function agree(field: Pick<NamedField, 'default'> | undefined, a: unknown, b: unknown): boolean {
  return JSON.stringify(a ?? field?.default) === JSON.stringify(b ?? field?.default)
}
