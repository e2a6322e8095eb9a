import type { Remedy } from '../../core/errors.ts'
import { withoutFlags } from '../../core/words.ts'
import type { FullPage } from '../../service/session/pages.ts'

export interface Caveat {
  text: string
  remedies: Remedy[]
}

/** All that must be read with a page's numbers: its warnings, and the checks that it failed. Each is given once. */
export function caveatsOf({ warnings, checks = [] }: FullPage): Caveat[] {
  const warned = warnings.map(({ message, remedies = [] }) => ({ text: withoutFlags(message), remedies }))
  const failed = checks
    .filter(
      ({ status, detail }) => status === 'caution' && !warned.some(({ text }) => text.includes(withoutFlags(detail))),
    )
    .map(({ label, detail }) => ({ text: `${label}: ${withoutFlags(detail)}`, remedies: [] }))
  return [...warned, ...failed].filter(({ text }, i, all) => all.findIndex((each) => each.text === text) === i)
}
