// Which analyses apply to a recording, and why the others do not.
import type { Remedy } from '../../core/errors.ts'
import type { Column, Recording } from '../../core/recording/recording.ts'
import type { CatalogEntry, RecordingInput } from '../kit/analysis.ts'

/** What decides how a recording's questions can be answered. */
export interface Traits {
  hasTiming: boolean
  continuous: boolean
  inPlane: boolean
  categorical: boolean
  recordedApart: boolean
  neurons: number
  /** Whether even the quick analyses take a while, and so should not all be started unasked. */
  isLarge: boolean
  /** The trial columns that look like experimental conditions, the likeliest first. */
  conditionColumns: string[]
}

type Entry = Pick<CatalogEntry, 'kind' | 'needsTiming'>

/** Why an analysis cannot be run on a recording, and what can be done instead. */
export interface Obstacle {
  reason: string
  remedy?: Remedy
}

interface Need extends Obstacle {
  of(entry: Entry): boolean
  isMet(traits: Traits): boolean
}

function among(...kinds: string[]): Need['of'] {
  return ({ kind }) => kinds.includes(kind)
}

const BINS = 12

/** The first that is not met is the one given. */
const NEEDS: Need[] = [
  {
    of: ({ needsTiming }) => needsTiming === true,
    isMet: ({ hasTiming }) => hasTiming,
    reason: 'This needs spike times or time bins, and the file had one response a trial. Import those to use it.',
  },
  {
    of: among('correlations', 'scaling', 'crossed'),
    isMet: ({ recordedApart }) => !recordedApart,
    reason: 'These neurons were not recorded together, so their correlations are unknown.',
    remedy: { label: 'See what they would carry if independent', kind: 'fisher' },
  },
  {
    of: among('correlations', 'scaling'),
    isMet: ({ neurons }) => neurons > 1,
    reason: 'This is about neurons taken together, and the recording has only one.',
  },
  {
    of: ({ kind }) => !['overview', 'fisher', 'reconstruct', 'raster'].includes(kind),
    isMet: ({ inPlane }) => !inPlane,
    reason: 'This takes a stimulus of one dimension, and here it is a position in a plane.',
    remedy: { label: 'Use the first coordinate alone', hints: { secondStimulus: null } },
  },
  {
    of: among('crossed', 'discriminability', 'decode', 'compare', 'timecourse'),
    isMet: ({ continuous }) => !continuous,
    reason: 'This compares repeats of two stimuli, and here the stimulus is continuous.',
    remedy: { label: `Group the stimulus into ${BINS} bins`, hints: { stimulusBins: BINS, continuous: false } },
  },
  {
    of: among('task'),
    isMet: ({ categorical }) => !categorical,
    reason: 'This spaces alternatives along the stimulus, and categories have no spacing.',
    remedy: { label: 'See which are confused', kind: 'reconstruct' },
  },
]

export function obstacleTo(entry: Entry, traits: Traits): Obstacle | null {
  return NEEDS.find((need) => need.of(entry) && !need.isMet(traits)) ?? null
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
    inPlane: recording.stimulus.second !== null,
    categorical: recording.stimulus.kind === 'categorical',
    neurons: recording.responses.columns,
    recordedApart: recording.recordedApart,
    isLarge: recording.responses.columns > MANY_NEURONS || recording.responses.data.length > MANY_RESPONSES,
    conditionColumns: names.sort((a, b) => Number(LIKE_A_CONDITION.test(b)) - Number(LIKE_A_CONDITION.test(a))),
  }
}
