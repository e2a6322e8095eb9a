import { type Control, InputError } from '../../../core/errors.ts'
import { findNamed, type Value } from '../../../core/recording/columns.ts'
import type { Ragged } from '../../../core/recording/dataset.ts'
import { namesOccasion } from '../../../core/recording/doubts/neurons.ts'
import type { Column } from '../../../core/recording/recording.ts'
import { count, listNames } from '../../../core/words.ts'
import { emptyLastLines, labelsOfAnotherSorting } from '../../doubts/identity.ts'
import type { Guess } from '../../guess.ts'
import { LIMITS } from '../../limits.ts'
import { LINES_FORMAT } from '../../lines.ts'
import type { TimeUnit } from '../../recipe.ts'
import { describeNode } from '../../tree/contents.ts'
import type { Entry } from '../../tree/entries.ts'
import { type Group, type Node, type NumberArray, numbers } from '../../tree/node.ts'
import {
  fieldVectors,
  matrixVectors,
  numberVector,
  scalarOf,
  type Table,
  tablesOf,
  type Vector,
  vectorOf,
} from '../../tree/table.ts'
import { chooseNeuronId, columnsOf, keysOf } from '../keys.ts'
import { labelsAround, withUniqueNames } from '../labels.ts'
import { vectorsInList } from '../lists.ts'
import { namesNeuronFact, namesNeuronId, namesSpikeTimes, namesStimulus, namesTrialFact, unitIn } from '../names.ts'
import { nameNeurons } from '../neurons.ts'
import { electrodeLocations, observedIntervals } from '../nwb.ts'
import { toColumn } from '../plan.ts'
import { type Trains, trainsFromColumns, trainsFromList } from './trains.ts'

/** The neurons of a file of spike times, and what the file says about their clock. */
export interface Units {
  trains: Trains
  names: string[]
  columns: Column[]
  unit?: TimeUnit
  sampleRate?: number
  observed?: () => Ragged
  /** The table that the spikes came from, if they came from one. */
  table?: Table
  /** The columns of that table that are no units, where it has a column for each. */
  events?: Vector[]
}

/** The table with a row a spike: the longest, since there are more spikes than anything else. */
export function spikeTableOf(node: Node): Table | undefined {
  const isLying = node.kind === 'numbers' && node.shape[0] <= 4 && node.shape[1] > 20
  return tablesOf(node, { transposed: isLying })
    .filter(({ columns }) => columns.length >= 2)
    .toSorted((a, b) => b.rows - a.rows)
    .at(0)
}

function fieldOf<Found>(owner: Group, name: string, as: (node: Node) => Found | null): Found {
  const node = owner.fields.get(name)
  const found = node && as(node)
  if (found) return found
  const cause = node ? `${name} cannot be read as spikes (${describeNode(node)})` : `${name} is missing`
  throw new InputError('no-spikes', `${cause}. Sort the spikes, or save them again.`)
}

export function nwbUnits(guess: Guess, units: Group): Units {
  const vectors = fieldOf(units, 'spike_times', vectorsInList)
  const facts = fieldVectors(units).filter(({ name, length }) => length === vectors.length && name !== 'spike_times')
  const locations = electrodeLocations(guess.sources[0].root, units)
  const ids = facts.find(({ name }) => name === 'id')
  const areNames = new Set(ids?.values()).size === vectors.length
  return {
    trains: trainsFromList(vectors),
    names: nameNeurons(
      guess,
      facts.filter(({ name }) => name === 'id' || (name === 'unit_name' && !units.fields.has('id'))),
      vectors.length,
    ),
    columns: withUniqueNames([...facts.filter((each) => each !== ids || !areNames).map(toColumn), ...locations]),
    unit: 's',
    observed: observedIntervals(units, vectors.length),
  }
}

/** The columns of phy's `cluster_*.tsv` by cluster. Its own `cluster_group` comes first, since that is the newest. */
function clusterFacts(folder: Group): Map<string, Map<Value, Value>> {
  const facts = new Map<string, Map<Value, Value>>()
  const files = [...folder.fields].sort(([a], [b]) => Number(b === 'cluster_group') - Number(a === 'cluster_group'))
  for (const [, node] of files) {
    const columns = node.kind === 'sheet' ? tablesOf(node, { header: true })[0].columns : []
    const ids = findNamed(columns, 'cluster_id') ?? findNamed(columns, 'id')
    for (const column of columns) {
      if (!ids || column === ids || facts.has(column.name)) continue
      facts.set(column.name, new Map(ids.values().map((id, row) => [id, column.values()[row]])))
    }
  }
  return facts
}

function describeSorting(guess: Guess, columns: readonly Column[]): void {
  const isLabelled = (column?: Column) =>
    column?.values.some((value) => value !== null && value !== 'unsorted') ? column : undefined
  const curated = isLabelled(findNamed(columns, 'group'))
  const labels = curated ?? isLabelled(findNamed(columns, 'KSLabel'))
  if (!labels) {
    guess.warn('clusters-unlabelled', 'The clusters have no labels, so noise cannot be told from neurons.')
    return
  }
  const tally = [...new Set(labels.values)].map(
    (label) => `${labels.values.filter((value) => value === label).length} ${label ?? 'unlabelled'}`,
  )
  const origin = curated ? 'were curated in phy (group)' : 'are Kilosort’s automatic ones (KSLabel), not curated'
  const message = `The clusters’ labels ${origin}: ${listNames(tally)}. A neuron filter chooses among them (--where-neuron ${labels.name}=good).`
  guess.warn(curated ? 'labels-curated' : 'labels-automatic', message)
}

export function phyUnits(guess: Guess, folder: Group, control: Control): Units {
  const vector = (name: string): Vector => fieldOf(folder, name, (node) => vectorOf(name, node))
  // Until phy saves, Kilosort's templates are the clusters.
  const uncurated = !folder.fields.has('spike_clusters') && folder.fields.has('spike_templates')
  const [times, clusters] = [vector('spike_times'), vector(uncurated ? 'spike_templates' : 'spike_clusters')]
  if (times.length !== clusters.length) {
    throw new InputError(
      'spikes-differ',
      `spike_times.npy has ${count(times.length, 'spike')}, but ${clusters.name}.npy has ${clusters.length}. Take both from the same sorting.`,
    )
  }
  const facts = clusterFacts(folder)
  const listed = [...(facts.get('group')?.keys() ?? [])].filter((id) => typeof id === 'number')
  const { trains, ids } = trainsFromColumns(times, clusters, listed, control)
  const columns = [...facts].map(([name, values]) => ({ name, values: ids.map((id) => values.get(id) ?? null) }))
  describeSorting(guess, columns)
  const labels = ['group', 'KSLabel'].find((name) => facts.get(name)?.size)
  const firing = ids.filter((_, j) => trains.counts[j] > 0)
  if (labels)
    guess.doubt(labelsOfAnotherSorting, {
      file: `cluster_${labels}.tsv`,
      listed: [...(facts.get(labels)?.keys() ?? [])],
      firing,
    })
  const params = folder.fields.get('params')
  const rate = params?.kind === 'group' ? params.fields.get('sample_rate') : undefined
  const sampleRate = Number(rate && scalarOf(rate))
  return {
    trains,
    names: ids.map(String),
    columns,
    unit: 'samples',
    sampleRate: sampleRate > 0 ? sampleRate : undefined,
  }
}

/** Settles which columns of a table of spikes hold the time and the neuron. Those that are `taken` hold neither. */
export function spikeColumns(guess: Guess, { columns, named, rows }: Table, taken: readonly Vector[] = []) {
  const hasFractions = (column: Vector) =>
    !column.isText && !column.numbers().read(0, Math.min(column.length, 100)).every(Number.isInteger)
  const time = guess.column(
    'spikeTime',
    columns,
    columns.filter(named ? namesSpikeTimes : hasFractions),
    'Which column holds the spike times?',
  )
  const rest = columns.filter((column) => column !== time && !taken.includes(column))
  const describesTrials = (column: Vector) =>
    namesStimulus(column) || namesTrialFact(column) || column.name === guess.hints.stimulus
  const isOneNeuron = named && !guess.hints.neuronId && !rest.some(namesNeuronId) && rest.every(describesTrials)
  if (!isOneNeuron) return { time, ...chooseNeuronId(guess, rest) }
  return { time, neuron: numberVector('neuron', numbers(new Uint8Array(rows).fill(1))), parts: [] }
}

export function tableUnits(guess: Guess, table: Table, control: Control): Units {
  const { time, neuron, parts } = spikeColumns(guess, table)
  const { trains, ids } = trainsFromColumns(time, neuron, [], control)
  // A session is the one fact about a neuron that changes what can be said, so it is worth a pass through the rows.
  const occasions = table.columns.filter(
    (column) => namesOccasion(column) && !parts.includes(column) && table.rows <= LIMITS.trials.most,
  )
  const columns = occasions.length > 0 ? columnsOf(keysOf(neuron.name, neuron.values()), occasions) : []
  return { trains, names: ids.map(String), columns, unit: unitIn(time), table }
}

/** MountainSort's firings. A unit keeps to one channel, which it may share. */
export function firingUnits(firings: NumberArray, control: Control): Units {
  const [, time, unit] = matrixVectors(firings, 1, (row) => `row ${row + 1}`)
  const { trains, ids } = trainsFromColumns(time, unit, [], control)
  return {
    trains,
    names: ids.map(String),
    columns: [],
    unit: time.numbers().read(0, Math.min(time.length, 100)).every(Number.isInteger) ? 'samples' : undefined,
  }
}

/** A vector of times for each neuron. */
export function listUnits(guess: Guess, entry: Entry, vectors: readonly NumberArray[]): Units {
  const around = entry.matches || vectors.length === 1 ? [] : labelsAround(guess, entry, vectors.length)
  const facts = around.filter((each) => entry.gathered || namesNeuronFact(each))
  const names = entry.matches ?? nameNeurons(guess, facts, vectors.length)
  const trains = trainsFromList(vectors)
  if (guess.sources[0].format === LINES_FORMAT && facts.length === 0)
    guess.doubt(emptyLastLines, { names, spikes: trains.counts })
  return { trains, names, columns: withUniqueNames(facts.map(toColumn)), unit: unitIn(entry) }
}
