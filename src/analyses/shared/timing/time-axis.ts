import type { Window } from '../../../core/recording/preparation.ts'
import { field } from '../../kit/fields.ts'
import type { Plot } from '../../kit/page.ts'
import { formatNumber } from '../../kit/wording.ts'

// What the analyses of timing have in common.

export const IN_TIME = 'in seconds, or in bins if their width is not known'

export const spanFields = {
  from: field
    .number({ label: 'From', help: `The start of the time shown, ${IN_TIME}.`, empty: 'Before the count window' })
    .optional(),
  to: field
    .number({ label: 'To', help: `The end of the time shown, ${IN_TIME}.`, empty: 'After the count window' })
    .optional(),
}

export interface TimeAxis {
  timeUnit: 's' | 'bins'
  /** The recording's own count window. */
  window: Window
}

export const formatTime = (time: number, { timeUnit }: TimeAxis) => `${formatNumber(time, 4)} ${timeUnit}`

export const formatWindow = ([from, to]: Window, axis: TimeAxis) =>
  `${formatNumber(from, 4)} to ${formatTime(to, axis)}`

/** The edges of the count window that lie strictly inside the span. Labels would hide the data, so captions explain them. */
export function windowGuides({ window }: TimeAxis, [from, to]: Window): NonNullable<Plot['guides']> {
  return window
    .map((value) => ({ axis: 'x' as const, value, label: '' }))
    .filter(({ value }) => value > from && value < to)
}

export const guideNote = (axis: TimeAxis, span: Window) =>
  windowGuides(axis, span).length > 0 ? ' Dashed lines bound the count window.' : ''
