// Neurons that were recorded apart share no trials. Within each stimulus their k-th trials are set side by side.
import { InputError, type Warning } from '../errors.ts'
import { count, listNames } from '../words.ts'
import { compareLevels, type Level } from './recording.ts'

export interface Pairing {
  /** For each row, the trial that each member gives to it. Rows are in the order of the first member's trials. */
  rows: number[][]
  warnings: Warning[]
}

/**
 * Pairs the trials of several members, each a neuron or a set recorded together, up to the fewest that any has of each
 * stimulus. `members` lists each one's trials in their order.
 */
export function pairTrials(members: readonly (readonly number[])[], stimulusOf: (trial: number) => Level): Pairing {
  const grouped = members.map((trials) => {
    const groups = new Map<Level, number[]>()
    for (const trial of trials) {
      const level = stimulusOf(trial)
      if (!groups.get(level)?.push(trial)) groups.set(level, [trial])
    }
    return groups
  })
  const taken = new Map<Level, number>()
  const rows = members[0].flatMap((trial) => {
    const level = stimulusOf(trial)
    const k = taken.get(level) ?? 0
    taken.set(level, k + 1)
    const row = grouped.flatMap((groups) => groups.get(level)?.at(k) ?? [])
    return row.length === members.length ? [row] : []
  })
  if (rows.length === 0) {
    throw new InputError(
      'nothing-paired',
      'No stimulus was shown to every neuron, so their trials cannot be set side by side. Spell the stimuli alike, group them into bins (--stimulus-bins), or leave out the neurons that differ.',
    )
  }
  const kept = new Set(rows.map(([trial]) => stimulusOf(trial)))
  const lost = [...new Set(grouped.flatMap((groups) => [...groups.keys()]))].filter((level) => !kept.has(level))
  const total = members.reduce((all, { length }) => all + length, 0)
  const spare = total - rows.length * members.length
  const lacking = lost.length > 0 ? ` Some neuron has no trial of ${listNames(lost.sort(compareLevels))}.` : ''
  const message = `Each stimulus keeps as many trials as the neuron with the fewest has, which leaves out ${spare} of the neurons’ ${count(total, 'trial')}.${lacking}`
  return { rows, warnings: spare > 0 ? [{ code: 'trials-unpaired', message }] : [] }
}
