import { InputError } from '../../core/errors.ts'
import { findNamed } from '../../core/recording/columns.ts'
import type { Column } from '../../core/recording/recording.ts'
import { listNames } from '../../core/words.ts'
import { rowsAsStimulus } from '../doubts/identity.ts'
import { type Guess, preferring } from '../guess.ts'
import { checkLimit } from '../limits.ts'
import { entriesAround, entriesNamed, type Entry, lineage } from '../tree/entries.ts'
import { type Table, tablesOf } from '../tree/table.ts'
import { labelsAround, withUniqueNames } from './labels.ts'
import { namesFrames, namesFrameTimes, namesOnset, namesTrialId } from './names.ts'
import { columnsAtRows, tableReferredTo } from './nwb-series.ts'
import { toColumn } from './plan.ts'
import { looksLikeClock } from './series.ts'

interface Events {
  path: string
  name: string
  entry: Entry
  table: Table
}

/** The address of the variables at the top of the main file. */
export const TOP = '/'

/** A table in another file that is longer than this, and has a row for each frame, is no table of trials. */
const MOST_TRIALS_BY_CHANCE = 20

/** Every table that could have a row a trial. In NWB those are its interval tables, and others only in other files. */
function eventTables(guess: Guess, spikes: Entry, spikeRows: number | undefined): Events[] {
  const isNwb = guess.sources[0].root.role === 'nwb'
  const { frameTimes, stimulusStream } = guess.hints
  const taken = [frameTimes, stimulusStream, guess.settled.frameTimes]
  const inside = guess.entries.filter(({ parent }) => parent === spikes)
  const around = [spikes, ...inside, ...entriesAround(guess.entries, spikes)]
  return around.flatMap((entry) => {
    const { node, file, path, name } = entry
    if (file === 0 && isNwb && (node.kind !== 'group' || node.role !== 'intervals' || name === 'invalid_times'))
      return []
    if (file === 0 && ['phy', 'suite2p'].includes(guess.sources[0].root.role ?? '')) return []
    if (file > 0 && taken.some((address) => address === `@${file + 1}` || address === path)) return []
    const isForTrials = file > 0 || (entry !== spikes && /event|trial/i.test(name))
    if (node.kind === 'numbers' && (!isForTrials || Math.min(...node.shape) === 1 || node.shape[1] > 20)) return []
    const tables = tablesOf(node).filter(
      ({ rows }) =>
        rows > 0 &&
        !(rows === spikeRows && (file === 0 || (guess.settled.layout !== 'spikes' && rows > MOST_TRIALS_BY_CHANCE))),
    )
    const hasOnset = ({ columns }: Table) =>
      guess.hints.onset ? findNamed(columns, guess.hints.onset) : columns.find(namesOnset)
    const table =
      tables.find(hasOnset) ??
      (isForTrials ? tables.toSorted((a, b) => b.columns.length - a.columns.length).at(0) : undefined)
    return table ? [{ path: path || TOP, name, entry, table }] : []
  })
}

function pickTable(guess: Guess, all: Events[]): Events {
  const given = guess.hints.events ?? undefined
  const named = given === undefined ? all : entriesNamed(all, given)
  if (named.length === 0) {
    const paths = listNames(all.map(({ path }) => path))
    throw new InputError(
      'unknown-events',
      `There is no file or table of trials called "${given ?? ''}". Choose from ${paths}.`,
    )
  }
  const preferences = [
    ({ entry }: Events) => entry.file > 0,
    ({ name }: Events) => name === 'trials',
    ({ table }: Events) => table.columns.some(namesOnset),
    ({ entry }: Events) => entry.file <= 1,
  ]
  const best = preferring(named, preferences)
  const path =
    best.length === 1
      ? best[0].path
      : guess.ask(
          'events',
          'Which table lists the trials?',
          best.map((each) => each.path),
        )
  return best.find((each) => each.path === path) ?? best[0]
}

export const eventTablesOf = (guess: Guess, responses: Entry, rows?: number): Table[] =>
  eventTables(guess, responses, rows).map(({ table }) => table)

/** Whether a table has hundreds of rows a tenth of a second apart or less, which are samples of a track and not trials. */
function isSampled({ columns, rows }: Table): boolean {
  const time =
    rows >= 500 ? columns.find((column) => namesFrameTimes(column) && looksLikeClock({ vector: column })) : undefined
  const start = time?.numbers().read(0, 500)
  return start !== undefined && start[499] - start[0] < 500 * 0.11 && !columns.some(namesTrialId)
}

/** The numbers of rows of the tables that have onsets, but for those that look like tracks. */
export const eventRows = (guess: Guess, responses: Entry, rows?: number): number[] =>
  eventTablesOf(guess, responses, rows)
    .filter((table) => table.columns.some((column) => namesOnset(column) || namesFrames(column)) && !isSampled(table))
    .map((table) => table.rows)

/** Whether there is a table of trials, or the user has spoken as if there were. */
export function hasEvents(guess: Guess, responses: Entry, rows?: number): boolean {
  const { window, onset } = guess.hints
  const tables = eventTablesOf(guess, responses, rows)
  return tables.some(
    (table) => window ?? onset ?? (!isSampled(table) && (table.rows < 500 || table.columns.some(namesOnset))),
  )
}

/** In NWB a column may list rows of another table. That table's columns then stand in its place. */
function followReferences(guess: Guess, { entry }: Events, columns: Column[]): Column[] {
  const { stimulus, categorical, where = [] } = guess.hints
  return columns.flatMap((column) => {
    const found =
      entry.node.kind === 'group'
        ? tableReferredTo(guess.sources[entry.file].root, entry.node.fields.get(column.name))
        : null
    if (!found) return [column]
    const referred = columnsAtRows(found.table, column)
      .filter(({ name }) => name !== 'id')
      .map(({ name, values }) => ({ name: findNamed(columns, name) ? `${column.name}.${name}` : name, values }))
    const isChosen = Boolean(findNamed([column], stimulus ?? ''))
    const names = referred.map(({ name }) => name)
    guess.doubt(rowsAsStimulus, {
      name: column.name,
      table: found.path,
      columns: names,
      isQuantity: isChosen && !categorical && names.length > 0,
    })
    const isKept = isChosen || referred.length === 0 || where.some((rule) => findNamed([column], rule.column))
    return isKept ? [column, ...referred] : referred
  })
}

/** Whether any table of onsets has other than this many rows. */
export const hasOtherTrials = (guess: Guess, spikes: Entry, trials: number) =>
  eventTables(guess, spikes, undefined).some(({ table }) => table.rows !== trials && table.columns.some(namesOnset))

/** The columns of the table of trials, with any vectors of the same length in other files. */
export function eventColumns(guess: Guess, spikes: Entry, spikeRows?: number): Column[] {
  const all = eventTables(guess, spikes, spikeRows)
  guess.options.events = all.map(({ path }) => path)
  if (all.length === 0) {
    const isTraces = guess.settled.layout === 'traces'
    const holds =
      guess.sources[0].root.role === 'nwb'
        ? `This NWB file has ${isTraces ? 'traces' : 'units'}, but no trials or other table of intervals`
        : `There are ${isTraces ? 'traces' : 'spike times'}, but no trials`
    const others = isTraces
      ? 'what was shown at each frame (--stimulus-stream), or a tracked variable (--track)'
      : 'a tracked variable (--track)'
    guess.stopToAsk(
      'events',
      `${holds}. Add a file with a row a trial, giving its onset and its stimulus, or with ${others}.`,
    )
  }
  const picked = pickTable(guess, all)
  const { path, entry, table } = picked
  guess.settle('events', path)
  checkLimit('trials', table.rows)
  const elsewhere = labelsAround(guess, spikes, table.rows, (other) => other.file > 0 && other.file !== entry.file)
  const nested =
    entry.node.kind === 'group' && guess.sources[0].root.role !== 'nwb'
      ? labelsAround(guess, spikes, table.rows, (other) => lineage(other).indexOf(entry) > 1)
      : []
  return withUniqueNames([
    ...followReferences(guess, picked, table.columns.map(toColumn)),
    ...[...nested, ...elsewhere].map(toColumn),
  ])
}
