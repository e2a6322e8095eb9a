// Which analyses apply to a recording, and why the others do not.
import type { Column, Recording } from '../../core/recording/recording.ts'
import type { CatalogEntry, RecordingInput } from '../kit/analysis.ts'

/** What decides how a recording's questions can be answered. */
export interface Traits {
  hasTiming: boolean
  continuous: boolean
  categorical: boolean
  recordedApart: boolean
  /** Whether even the quick analyses take a while, and so should not all be started unasked. */
  isLarge: boolean
  /** The trial columns that look like experimental conditions, the likeliest first. */
  conditionColumns: string[]
}

type Entry = Pick<CatalogEntry, 'kind' | 'needsTiming'>

interface Need {
  of(entry: Entry): boolean
  isMet(traits: Traits): boolean
  reason: string
}

function among(...kinds: string[]): Need['of'] {
  return ({ kind }) => kinds.includes(kind)
}

const NEEDS: Need[] = [
  {
    of: ({ needsTiming }) => needsTiming === true,
    isMet: ({ hasTiming }) => hasTiming,
    reason: 'This needs spike times or time bins, and the file had one response a trial.',
  },
  {
    of: among('correlations'),
    isMet: ({ recordedApart }) => !recordedApart,
    reason: 'These neurons were not recorded together, so their correlations are unknown.',
  },
]

/** Why the analysis cannot be run on such a recording, or null if it can. */
export function obstacleTo(entry: Entry, traits: Traits): string | null {
  return NEEDS.find((need) => need.of(entry) && !need.isMet(traits))?.reason ?? null
}

const MANY_NEURONS = 1000
const MANY_RESPONSES = 5e6
const MOST_CONDITIONS = 4
const LEAST_SHARE = 0.1
const LIKE_A_CONDITION = /cond|att(ent|end|n)|state|context|task|laser|opto|drug|treat/i

/** A few values, none of them rare, that the stimulus does not settle. */
function isCondition({ values }: Column, { stimulus }: Recording): boolean {
  const counts = new Map<unknown, number>()
  for (const value of values) if (value !== null) counts.set(value, (counts.get(value) ?? 0) + 1)
  if (counts.size < 2 || counts.size > MOST_CONDITIONS) return false
  if (Math.min(...counts.values()) < LEAST_SHARE * values.length) return false
  const cells = new Set(values.map((value, trial) => `${stimulus.index[trial]} ${value ?? ''}`))
  return stimulus.continuous || cells.size > stimulus.levels.length
}

export function traitsOf({ recording, dataset }: Pick<RecordingInput, 'recording' | 'dataset'>): Traits {
  const names = recording.trialColumns.filter((column) => isCondition(column, recording)).map(({ name }) => name)
  return {
    hasTiming: dataset.activity.kind !== 'totals',
    continuous: recording.stimulus.continuous,
    categorical: recording.stimulus.kind === 'categorical',
    recordedApart: recording.recordedApart,
    isLarge: recording.responses.columns > MANY_NEURONS || recording.responses.data.length > MANY_RESPONSES,
    conditionColumns: names.sort((a, b) => Number(LIKE_A_CONDITION.test(b)) - Number(LIKE_A_CONDITION.test(a))),
  }
}
