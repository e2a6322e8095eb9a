// A table with a row a spike, whose times start again in each trial or segment.
import { InputError } from '../../../core/errors.ts'
import { range } from '../../../core/numeric/vector.ts'
import { distinctValues, findColumn, findNamed, type Value } from '../../../core/recording/columns.ts'
import type { Column } from '../../../core/recording/recording.ts'
import { restarts } from '../../doubts/clocks.ts'
import { trialsSkipped } from '../../doubts/identity.ts'
import type { Guess } from '../../guess.ts'
import { entriesAround, type Entry } from '../../tree/entries.ts'
import { isTable, type Table, tablesOf, type Vector } from '../../tree/table.ts'
import { eventColumns, eventTablesOf } from '../events.ts'
import {
  columnsOf,
  isConstantWithin,
  joinedIds,
  type Keys,
  keysOf,
  occasionAmong,
  splitNames,
  trialKeys,
} from '../keys.ts'
import { withLabelsAround } from '../labels.ts'
import { namesNeuronId, namesOnset, namesSegment, namesSpikeTimes, namesStimulus, namesTrialId } from '../names.ts'
import { orNumbered } from '../plan.ts'
import { matchSweeps, type SweptSpikes } from './swept.ts'
import { spikeColumns } from './units.ts'

const twinIn = <Item extends { name: string }>(columns: readonly Item[], column: { name: string }) =>
  findNamed(columns, column.name) ?? (namesTrialId(column) ? columns.find(namesTrialId) : undefined)

function startsAgain(guess: Guess, table: Table, key: Vector): boolean {
  const time = findNamed(table.columns, guess.hints.spikeTime ?? '') ?? table.columns.find(namesSpikeTimes)
  if (!time || key.values().includes(null)) return false
  const { ids, index } = keysOf(key.name, key.values())
  return restarts(time.numbers().read(0, table.rows), index, ids.length)
}

/** The columns that this table shares with that of the trials, and within whose values the clock runs. */
function findSegments(guess: Guess, entry: Entry, table: Table): Vector[] {
  const { segment } = guess.hints
  if (segment) return splitNames(table.columns, segment).map((name) => findColumn(table.columns, name))
  for (const { columns } of eventTablesOf(guess, entry, table.rows)) {
    const varies = (own: Vector) => distinctValues(twinIn(columns, own)?.values() ?? []).length > 1
    const shared = table.columns.filter(
      (own) => [namesSegment, namesTrialId, namesNeuronId].some((test) => test(own)) && varies(own),
    )
    // Trials that are each listed once under their number are the plain case, which needs no segments.
    const isPlain = (own: Vector) =>
      namesTrialId(own) && new Set(twinIn(columns, own)?.values()).size === columns[0].length
    const stretches = shared.filter((own) => !namesTrialId(own))
    if (shared.length === 0 || shared.some(isPlain)) continue
    if (shared.length > stretches.length && stretches.length > 0 && !columns.some(namesOnset)) return shared
    if (startsAgain(guess, table, joinedIds(shared))) return shared
    if (stretches.length > 0 && startsAgain(guess, table, joinedIds(stretches))) return stretches
  }
  return []
}

function spikesOf(guess: Guess, table: Table, taken: readonly Vector[]) {
  const { time, neuron, parts } = spikeColumns(guess, table, taken)
  const keys = keysOf(neuron.name, neuron.values())
  const rows = { name: time.name, times: time.numbers().read(0, table.rows), neurons: keys.index }
  return { rows, keys, neuron, rest: table.columns.filter((column) => column !== time && !parts.includes(column)) }
}

/** A neuron that belongs to one session, or has trials of its own, was not being recorded in the sweeps of the others. */
function absenceBy(owner: Vector, neurons: Keys, ofSweep: readonly Value[]): SweptSpikes['isAbsent'] {
  const ofNeuron = neurons.firstRows.map((row) => owner.values()[row])
  return (neuron, sweep) => ofNeuron[neuron] !== ofSweep[sweep]
}

function fromSegments(guess: Guess, entry: Entry, table: Table, shared: Vector[]): SweptSpikes {
  const {
    rows,
    keys: neurons,
    rest,
  } = spikesOf(
    guess,
    table,
    shared.filter((column) => !namesNeuronId(column)),
  )
  const key = joinedIds(shared)
  guess.settle('segment', key.name)
  const sweeps = keysOf(key.name, key.values())
  const trialColumns = eventColumns(guess, entry, table.rows)
  const twins = shared.map((own) => twinIn(trialColumns, own) ?? findColumn(trialColumns, own.name))
  const ids = joinedIds(twins.map(({ name, values }) => ({ name, length: values.length, values: () => values })))
  const { ofTrial, sweepCount } = matchSweeps(key.name, sweeps.ids, ids.values())
  const owner = shared.findIndex((column) => isConstantWithin(neurons, column))
  const owners = range(sweepCount).map((): Value => null)
  if (owner >= 0) ofTrial.forEach((sweep, trial) => (owners[sweep] = twins[owner].values[trial]))
  // A trial may pass without a spike. A whole segment without one was not recorded.
  const isEmpty = shared.some(namesTrialId) ? undefined : (_: number, sweep: number) => sweep >= sweeps.ids.length
  return {
    ...{ ...rows, sweeps: sweeps.index, sweepCount, ofTrial, trialColumns },
    isAbsent: owner >= 0 ? absenceBy(shared[owner], neurons, owners) : isEmpty,
    neuronNames: neurons.ids.map(String),
    neuronColumns: columnsOf(neurons, rest),
  }
}

/** Trials that another table lists, though they have no spike, and so no row here. */
function silentTrials(guess: Guess, entry: Entry, key: Column): Column['values'] {
  const seen = new Set(key.values)
  const tables = entriesAround(guess.entries, entry).flatMap(({ node }) => (isTable(node) ? tablesOf(node) : []))
  const listed = tables.flatMap(({ columns }) => columns.find(namesTrialId) ?? []).at(0)
  return listed?.values().filter((id) => id !== null && !seen.has(id)) ?? []
}

function fromTrialNumbers(guess: Guess, entry: Entry, table: Table): SweptSpikes {
  const chosen = findNamed(table.columns, guess.hints.trialId ?? '')
  const {
    rows,
    keys: neurons,
    neuron,
    rest,
  } = spikesOf(guess, table, chosen ? [chosen] : table.columns.filter(namesTrialId))
  if (rest.length === 0) throw new InputError('unknown-column', 'The table has no column of trials. Add one.')
  const trial = guess.column('trialId', rest, rest.filter(namesTrialId), 'Which column numbers the trials?')
  const facts = rest.filter((column) => column !== trial)
  const stimulus = findNamed(facts, guess.hints.stimulus ?? '')
  const design = facts.filter((each) => each === stimulus || namesStimulus(each))
  const occasion = occasionAmong(neurons, facts)
  const numbered = keysOf(trial.name, trial.values())
  const hasOwnTrials = guess.hints.recordedApart && design.some((each) => !isConstantWithin(numbered, each))
  const owner = occasion ?? (hasOwnTrials ? neuron : undefined)
  const trials = trialKeys(owner ? joinedIds([owner, trial]) : trial, [...design, ...facts.filter(namesSegment)])
  const found = columnsOf(trials, [trial, ...facts])
  const silent = found.length === 1 ? silentTrials(guess, entry, found[0]) : []
  const own = found.map(({ name, values }) => ({ name, values: [...values, ...silent] }))
  const sweepCount = own[0].values.length
  guess.doubt(trialsSkipped, own[0])
  if (owner === neuron) {
    const message =
      'Each neuron has trials of its own, and a trial on which it did not fire has no row, so it was left out and the neuron’s mean is too high. List every neuron’s trials in a second table (--events).'
    guess.warn('trials-skipped', message)
  }
  return {
    ...{ ...rows, sweeps: trials.index, sweepCount },
    isAbsent:
      owner &&
      absenceBy(
        owner,
        neurons,
        trials.firstRows.map((row) => owner.values()[row]),
      ),
    neuronNames: neurons.ids.map(String),
    trialColumns: orNumbered(guess, withLabelsAround(guess, entry, own, sweepCount, own[0]), sweepCount),
    neuronColumns: columnsOf(
      neurons,
      facts.filter((each) => each === occasion || !findNamed(own, each.name)),
    ),
  }
}

/** The spikes of a table by their sweeps, or `null` if they are all on one clock. */
export function sweptTable(guess: Guess, entry: Entry, table: Table): SweptSpikes | null {
  guess.options.segment = table.columns.map(({ name }) => name)
  const shared = guess.hints.trialId && !guess.hints.segment ? [] : findSegments(guess, entry, table)
  if (shared.length > 0) return fromSegments(guess, entry, table, shared)
  const trial = table.columns.find(namesTrialId)
  const isByTrial = guess.hints.trialId === undefined ? trial && startsAgain(guess, table, trial) : guess.hints.trialId
  return isByTrial ? fromTrialNumbers(guess, entry, table) : null
}
