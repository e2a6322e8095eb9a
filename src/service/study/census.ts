// What each recording has to offer, from which a study chooses its size.
import { InputError } from '../../core/errors.ts'
import { usualSize } from '../../core/fisher/design.ts'
import { distinctValues } from '../../core/recording/columns.ts'
import type { Level, Recording } from '../../core/recording/recording.ts'
import { conditionsOf, MOST_CONDITIONS, trialsOf, varyingNeurons } from '../../core/study/matching.ts'
import type { Design } from './design.ts'

export interface CensusRequest extends Pick<Design, 'pair'> {
  /** The trial column that splits each recording, if the comparison is within recordings. */
  within?: string
}

export interface Census {
  /** The trial columns that could be compared. */
  columns: string[]
  /** The stimuli from which a pair can be chosen. */
  levels: Level[]
  /** The length of the count window in seconds, where it is known. */
  duration: number | null
  /** Neurons that vary; the stimuli that are used; and the fewest trials of any of them, in any condition. */
  offer: { neurons: number; stimuli: number; trials: number; continuous: boolean } | null
  /** Why it offers nothing. */
  problem: string | null
}

type Offer = NonNullable<Census['offer']>

const MOST_LEVELS = 200

export function takeCensus(recording: Recording, { within, pair }: CensusRequest): Census {
  const { trialColumns, stimulus, duration } = recording
  const splits = (count: number) => count >= 2 && count <= MOST_CONDITIONS
  const common = {
    columns: trialColumns.filter(({ values }) => splits(distinctValues(values).length)).map(({ name }) => name),
    levels: stimulus.continuous || stimulus.levels.length > MOST_LEVELS ? [] : stimulus.levels,
    duration,
  }
  try {
    const conditions = conditionsOf(recording, within, pair)
    const used = conditions.flatMap((condition) => trialsOf(condition))
    const offer = {
      neurons: varyingNeurons(recording, used).length,
      stimuli: conditions[0].trials.length,
      trials: Math.min(...conditions.flatMap(({ trials }) => trials.map(({ length }) => length))),
      continuous: stimulus.continuous,
    }
    return { ...common, offer, problem: null }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return { ...common, offer: null, problem: error.message }
  }
}

/** About one trial in this many lies near enough to a point of a continuous stimulus to count there. */
const SPANS = 6

/** The degrees of freedom of one pair, or of one place along a continuous stimulus. */
export const dofOf = ({ trials, continuous }: Offer) => (continuous ? Math.floor(trials / SPANS) : 2 * trials - 2)

/** The population that the direct estimate handles well. */
export const directCapacity = (offer: Offer) => Math.min(offer.neurons, usualSize(dofOf(offer)))
