// A table with a column of timestamps for each unit, each as long as it needs to be, as NeuroExplorer exports it.
import { findNamed } from '../../../core/recording/columns.ts'
import type { Column } from '../../../core/recording/recording.ts'
import type { Guess } from '../../guess.ts'
import { LIMITS } from '../../limits.ts'
import { type NumberArray, numbers } from '../../tree/node.ts'
import type { Table, Vector } from '../../tree/table.ts'
import {
  mentionsEvents,
  namesCounter,
  namesNeuronId,
  namesOnset,
  namesSpikeTimes,
  namesStimulus,
  namesTime,
  namesTrialFact,
} from '../names.ts'
import { toColumn } from '../plan.ts'
import { startOf } from '../series.ts'
import { areTimes } from './shapes.ts'

export interface UnitColumns {
  units: { name: string; times: NumberArray }[]
  /** The columns that are no units. */
  others: Vector[]
  isRagged: boolean
}

/** How many rows it fills, from the top. */
const filledIn = (column: Vector) =>
  column.isText
    ? column.values().findLastIndex((value) => value !== null) + 1
    : column
        .numbers()
        .read(0, column.length)
        .findLastIndex((value) => !Number.isNaN(value)) + 1

/** The units of a table with a column for each, or `null` if it is not such a table. */
export function unitColumnsOf({ hints }: Guess, { columns, rows }: Table): UnitColumns | null {
  if (
    hints.spikeTime ||
    hints.neuronId ||
    rows > LIMITS.spikes.most ||
    (columns.length > 1 && columns.some(namesNeuronId))
  )
    return null
  const isAmong = (names: readonly (string | null | undefined)[]) => (column: Vector) =>
    names.some((name) => name && findNamed([column], name))
  const [isLabel, isNeuron] = [
    isAmong([hints.onset, hints.stimulus, ...(hints.labelColumns ?? [])]),
    isAmong(hints.neuronColumns ?? []),
  ]
  const isEvent = (column: Vector) =>
    [mentionsEvents, namesStimulus, namesTrialFact, namesCounter].some((test) => test(column)) ||
    (namesTime(column) && !namesSpikeTimes(column))
  const holdsTimes = (column: Vector) => {
    const start = startOf(column)
    return start !== null && areTimes(start, hints.padding ?? 0)
  }
  const isUnit = (column: Vector) => isNeuron(column) || (!isLabel(column) && !isEvent(column) && holdsTimes(column))
  const isSpare = (column: Vector) =>
    namesCounter(column) ||
    (column.isText && hints.layout === 'spikes' && !namesStimulus(column) && columns.length > 3) ||
    column.values().at(-1) === null
  // Any other table is turned away at its first full column that is not times.
  if (rows > LIMITS.trials.most || !columns.every((column) => isUnit(column) || isSpare(column))) return null
  const units = columns.filter(isUnit)
  const others = columns.filter((column) => !units.includes(column))
  if (units.length === 0) return null
  const lengths = units.map(filledIn)
  return {
    units: units.map((column, j) => ({ name: column.name, times: numbers(column.numbers().read(0, lengths[j])) })),
    others,
    isRagged: new Set(lengths).size > 1,
  }
}

/** The trials that the other columns of such a table give: those that are as long as a column of onsets. */
export function trialsAmong(guess: Guess, others: readonly Vector[]): Column[] {
  const timed = others.filter(
    (column) => !column.isText && !namesCounter(column) && areTimes(column.numbers().read(0, column.length), null),
  )
  if (timed.length === 0) return []
  const named = timed.filter(namesOnset)
  const onset = guess.column('onset', others, named.length > 0 ? named : timed, 'Which column holds the onset times?')
  const trials = filledIn(onset)
  return others
    .filter((column) => filledIn(column) === trials)
    .map((column) => toColumn({ name: column.name, values: () => column.values().slice(0, trials) }))
}
