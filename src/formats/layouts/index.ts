import { InputError } from '../../core/errors.ts'
import { listNames } from '../../core/words.ts'
import { type Guess, preferring } from '../guess.ts'
import type { Layout } from '../recipe.ts'
import { describeNode, describeTop } from '../tree/contents.ts'
import { entriesNamed, type Entry, lineage } from '../tree/entries.ts'
import type { Node } from '../tree/node.ts'
import { array } from './array.ts'
import { TOP } from './events.ts'
import { long } from './long.ts'
import { holdsRegions } from './nwb-series.ts'
import { FIT, type Fit, type LayoutReader } from './plan.ts'
import { spikes } from './spikes/index.ts'
import { traces } from './traces/index.ts'
import { wide } from './wide.ts'

/** Where an entry fits several equally well, the first is taken. */
export const LAYOUTS: Record<Layout['kind'], LayoutReader> = { spikes, long, traces, array, wide }

/** A place in the main file that could hold the responses. */
export interface Place {
  path: string
  name: string
  entry: Entry
  /** The layouts that it can have, the best first. */
  kinds: Layout['kind'][]
  fit: Fit
}

const isInside = (entry: Entry, role: string) =>
  lineage(entry).some(({ node }) => node.kind === 'group' && node.role === role)

const isFrame = (node: Node) => node.kind === 'group' && node.role === 'table'

const isWhole = ({ entry }: Place) => !lineage(entry).some(({ isElement }) => isElement)

/** An array that the user chose, and that fits nothing well, is read as an array. */
const isPlainest = ({ kind, fit }: { kind: Layout['kind']; fit: Fit }) => kind === 'array' && fit === FIT.ifChosen

function placeAt(guess: Guess, entry: Entry): Place[] {
  const fits = (Object.keys(LAYOUTS) as Layout['kind'][])
    .map((kind) => ({ kind, fit: LAYOUTS[kind].fit(guess, entry) }))
    .filter(({ fit }) => fit > FIT.none)
    .sort((a, b) => b.fit - a.fit || Number(isPlainest(b)) - Number(isPlainest(a)))
  const best = fits.find(({ kind }) => kind === guess.hints.layout) ?? fits.at(0)
  return best
    ? [{ path: entry.path || TOP, name: entry.name, entry, kinds: fits.map(({ kind }) => kind), fit: best.fit }]
    : []
}

/** In NWB and phy the format says where the responses are, so nothing else is looked at unless the user names it. */
export function findPlaces(guess: Guess): Place[] {
  const { role } = guess.sources[0].root
  const main = guess.entries.filter(({ file, parent }) => file === 0 && (parent !== null || !role || role === 'phy'))
  const named = guess.hints.counts === undefined ? [] : entriesNamed(main, guess.hints.counts)
  if (named.some(({ matches }) => matches)) return named.flatMap((entry) => placeAt(guess, entry))
  const isOffered = (entry: Entry) => {
    if (role === 'phy') return entry.parent === null
    // A data frame's columns are parts of it, as a sheet's are.
    if (entry.parent && isFrame(entry.parent.node) && !named.includes(entry)) return false
    const { node } = entry
    return (
      role !== 'nwb' || named.includes(entry) || holdsRegions(node) || (node.kind === 'group' && node.role === 'units')
    )
  }
  return main
    .filter((entry) => isOffered(entry) && !isInside(entry, 'intervals'))
    .flatMap((entry) => placeAt(guess, entry))
}

function nothingUsable({ sources, entries }: Guess): InputError {
  const [{ root, name }] = sources
  if (root.role === 'nwb' || root.fields.has('nwb_version')) {
    const old = root.fields.has('nwb_version') ? ', and is of NWB 1, which is not read' : ''
    return new InputError(
      'no-units',
      `This NWB file has no units table, so it holds no sorted spikes, and no RoiResponseSeries of traces${old}. Choose a file that has either.`,
    )
  }
  const remedy = /^spike_(times|clusters)\.npy$/.test(name)
    ? 'To import a Kilosort sorting, choose its folder.'
    : 'Save a matrix of trials by neurons with a vector of stimulus values, or spike times with a table of trials.'
  return new InputError(
    'no-responses',
    `There are no responses of neurons in it. It holds ${describeTop(entries)}. ${remedy}`,
  )
}

function unknownPlace(guess: Guess, name: string, offered: readonly Place[]): InputError {
  const entry = entriesNamed(guess.entries, name).at(0)
  const cause = entry
    ? `${entry.path} cannot hold responses (${describeNode(entry.node)})`
    : `There is nothing called "${name}" in it`
  const others =
    offered.length > 0
      ? `Choose from ${listNames(
          offered.map(({ path }) => path),
          12,
        )}`
      : `It holds ${describeTop(guess.entries)}`
  return new InputError('unknown-variable', `${cause}. ${others}.`)
}

/** The places that fit best. A list's elements give way to the list that gathers them. */
export function bestPlaces(places: readonly Place[]): Place[] {
  const fit = places.reduce((most: number, place) => Math.max(most, place.fit), FIT.none)
  const best = places.filter((place) => place.fit === fit)
  const hasSpikes = best.some(({ kinds }) => kinds[0] === 'spikes') && fit === FIT.good
  const isPartOfTable = ({ entry }: Place) =>
    best.some((other) => other.entry === entry.parent && other.kinds[0] === 'long')
  return best.filter(
    (place) =>
      !isPartOfTable(place) &&
      (isWhole(place) || fit >= FIT.good || !best.some(isWhole)) &&
      (!hasSpikes || place.kinds[0] === 'spikes' || place.entry.node.kind !== 'sheet'),
  )
}

/** Settles where the responses are, and how they are laid out. */
export function choosePlace(guess: Guess): { entry: Entry; kind: Layout['kind'] } {
  const { counts, layout } = guess.hints
  const all = findPlaces(guess)
  const likely = all.filter(({ fit, kinds }) => fit >= FIT.perhaps || (layout !== undefined && kinds.includes(layout)))
  const offered = counts === undefined ? likely : entriesNamed(all, counts)
  const usable = bestPlaces(preferring(offered, [({ kinds }) => layout !== undefined && kinds.includes(layout)]))
  const listed = [...new Set([...bestPlaces(likely), ...usable, ...likely.filter(isWhole)])]
  guess.options.counts = listed.map(({ path }) => path)
  if (usable.length === 0) throw counts === undefined ? nothingUsable(guess) : unknownPlace(guess, counts, listed)
  const paths = usable.map(({ path }) => path)
  const unlabelled = usable.every(({ fit, kinds }) => fit < FIT.good && kinds[0] === 'array')
  const question = `Several things in it could be the responses${unlabelled ? ', though none has a vector of stimulus values to match' : ''}.`
  const path = guess.settle('counts', paths.length === 1 ? paths[0] : guess.ask('counts', question, paths))
  const { entry, kinds } = usable[paths.indexOf(path)]
  guess.options.layout = kinds
  if (layout !== undefined && !kinds.includes(layout)) {
    throw new InputError(
      'wrong-layout',
      `${path} (${describeNode(entry.node)}) cannot have the layout "${layout}". It can be ${kinds.join(' or ')}.`,
    )
  }
  return { entry, kind: guess.settle('layout', layout ?? kinds[0]) }
}
