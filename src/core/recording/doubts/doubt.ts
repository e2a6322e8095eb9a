import type { Remedy, Warning } from '../../errors.ts'

/**
 * One way in which a file may have been misread. Reading guesses nothing and doubting changes nothing: a doubt looks at
 * what was read, and says what it saw and what would mend it.
 */
export interface Doubt<Facts, Evidence> {
  /** The code of its warning. */
  code: string
  /** What in the facts raises the doubt, or `null` if nothing does. */
  evidence(facts: Facts): Evidence | null
  /** Names the cause and the remedy. Flags go in brackets, which the window leaves out. */
  message(evidence: Evidence, facts: Facts): string
  /** Changes to the recipe, the likeliest first. There are none where only the file can be mended. */
  remedies?(evidence: Evidence, facts: Facts): Remedy[]
}

export type Check<Facts> = (facts: Facts) => Warning | null

export function defineDoubt<Facts, Evidence>(doubt: Doubt<Facts, Evidence>): Check<Facts> {
  return (facts) => {
    const evidence = doubt.evidence(facts)
    if (evidence === null) return null
    const remedies = doubt.remedies?.(evidence, facts) ?? []
    return { code: doubt.code, message: doubt.message(evidence, facts), ...(remedies.length > 0 && { remedies }) }
  }
}

/** The warning of each check that has one. */
export function raise<Facts>(checks: readonly Check<Facts>[], facts: Facts): Warning[] {
  return checks.flatMap((check) => check(facts) ?? [])
}

/** The first warning only, for checks that explain one symptom and are listed from the surest cause down. */
export function firstOf<Facts>(...checks: Check<Facts>[]): Check<Facts> {
  return (facts) => checks.reduce((found: Warning | null, check) => found ?? check(facts), null)
}
