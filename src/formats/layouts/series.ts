// Long vectors anywhere in the files, such as frame times, a stream of stimuli or a track, and how an address finds one.
import { InputError } from '../../core/errors.ts'
import { listNames } from '../../core/words.ts'
import type { Guess, Setting } from '../guess.ts'
import { flagOf } from '../hints.ts'
import { entriesNamed, type Entry, lineage } from '../tree/entries.ts'
import { isVector, type Numbers, sizeOf } from '../tree/node.ts'
import { matrixVectors, tablesOf, type Vector, vectorOf } from '../tree/table.ts'

/** A vector with its address: a variable, a column of a table, or a column of a narrow matrix, as in `angRun(1)`. */
export interface Series {
  path: string
  name: string
  entry: Entry
  vector: Vector
}

/** A matrix with more columns than this is no table of a few variables. */
export const MOST_VARIABLES = 12

/** The vectors that one entry is, or that it holds as columns. */
export function seriesIn(entry: Entry): Series[] {
  const { node, path, name, file } = entry
  if (node.kind === 'sheet') {
    const prefix =
      file === 0 && entry.parent?.node.kind === 'group' && entry.parent.node.fields.size === 1 ? '' : `${path}/`
    return tablesOf(node)[0].columns.map((vector) => ({ path: prefix + vector.name, name: vector.name, entry, vector }))
  }
  if (node.kind === 'numbers' && node.shape.length === 2 && !isVector(node)) {
    const along = node.shape[0] >= node.shape[1] ? 0 : 1
    const parts = node.shape[1 - along] <= MOST_VARIABLES ? matrixVectors(node, along, (k) => `${name}(${k + 1})`) : []
    return parts.map((vector, k) => ({ path: `${path}(${k + 1})`, name: vector.name, entry, vector }))
  }
  const isLong =
    node.kind === 'labels' ? node.length > 1 : (node.kind === 'numbers' || node.kind === 'list') && sizeOf(node) > 1
  const vector = isLong ? vectorOf(name, node) : null
  return vector ? [{ path, name, entry, vector }] : []
}

const known = new WeakMap<Guess, Series[]>()

/** Every series in the files, but for those inside the elements of lists. */
export function allSeries(guess: Guess): Series[] {
  const isPlain = (entry: Entry) => !lineage(entry).some(({ isElement }) => isElement)
  const all = known.get(guess) ?? guess.entries.filter(isPlain).flatMap(seriesIn)
  known.set(guess, all)
  return all
}

/** The series at an address, or within it if it is that of a file, a group or a table. */
export function seriesAt(guess: Guess, address: string): Series[] {
  const all = allSeries(guess)
  const named = entriesNamed(all, address)
  const owners = entriesNamed(guess.entries, address)
  return named.length > 0 ? named : all.filter(({ entry }) => lineage(entry).some((each) => owners.includes(each)))
}

/** Of several series that the user's address leaves open, the one that `isLikely` picks out. Otherwise it asks. */
export function chooseSeries(
  guess: Guess,
  setting: Extract<Setting, 'frameTimes' | 'trackTime' | 'stimulusStream'>,
  address: string,
  length: number,
  isLikely: (series: Series) => boolean,
): Series {
  const named = seriesAt(guess, address)
  const fitting = named.filter(({ vector }) => vector.length === length)
  const what = address.startsWith('@') ? guess.sources.at(Number.parseInt(address.slice(1)) - 1)?.name : undefined
  if (fitting.length === 0) {
    const others = allSeries(guess)
      .filter(({ vector }) => vector.length === length)
      .map(({ path }) => path)
    const cause =
      named.length > 0
        ? `${what ?? address} has ${named[0].vector.length} values`
        : `There is no vector or file "${address}"`
    const remedy =
      others.length > 0
        ? `Choose from ${listNames(others, 12)}`
        : 'Check that the files are of one session, and are not cut off'
    throw new InputError('series-differs', `${cause}, and ${length} are needed (${flagOf(setting)}). ${remedy}.`)
  }
  const likely = fitting.length > 1 && fitting.some(isLikely) ? fitting.filter(isLikely) : fitting
  const paths = likely.map(({ path }) => path)
  const path = paths.length === 1 ? paths[0] : guess.ask(setting, `Which part of ${what ?? address} is meant?`, paths)
  guess.settle(setting, path)
  return likely[paths.indexOf(path)]
}

export const numbersOf = ({ vector }: Pick<Series, 'vector'>) =>
  Float64Array.from(vector.numbers().read(0, vector.length))

const PROBE = 2000

/** The first numbers of a vector, or `null` if it holds any text. */
export function startOf(vector: Vector): Numbers | null {
  try {
    return vector.isText ? null : vector.numbers().read(0, Math.min(vector.length, PROBE))
  } catch (error) {
    if (error instanceof InputError) return null
    throw error
  }
}

/** Whether a vector starts as times do: it never falls, and seldom stands still for long. */
export function looksLikeClock({ vector }: Pick<Series, 'vector'>): boolean {
  const start = startOf(vector)?.filter((time) => !Number.isNaN(time))
  return (
    start !== undefined &&
    start.length >= 8 &&
    start.every((time, k) => k === 0 || time >= start[k - 1]) &&
    new Set(start).size > start.length / 5
  )
}

/** Refuses times that are missing or that fall, which no window could be cut from. */
export function checkClock(name: string, times: Float64Array, noun: string): Float64Array {
  const at = times.findIndex((time, k) => !Number.isFinite(time) || time < times[k - 1])
  if (at < 0) return times
  const cause = Number.isFinite(times[at])
    ? `goes back from ${times[at - 1]} to ${times[at]} at ${noun} ${at + 1}, as if the clock restarted. Put the times on one clock, or save a file for each segment and join them (--join trials)`
    : `is missing at ${noun} ${at + 1}. Fill it in, or remove that ${noun}`
  throw new InputError('bad-clock', `${name} ${cause}.`)
}
