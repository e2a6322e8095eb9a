// Parts that are further trials of the same neurons.
import { InputError } from '../../../core/errors.ts'
import { range, sum } from '../../../core/numeric/vector.ts'
import { findNamed } from '../../../core/recording/columns.ts'
import { type Activity, listAt, type Spikes, type Track } from '../../../core/recording/dataset.ts'
import { type Column, compareLevels } from '../../../core/recording/recording.ts'
import { count, listNames } from '../../../core/words.ts'
import type { Guess } from '../../guess.ts'
import type { Plan } from '../plan.ts'
import {
  gather,
  isUnbroken,
  joinLists,
  measured,
  type Part,
  type Placing,
  readParts,
  timedPart,
  trialsOf,
} from './parts.ts'

/** The names of all the parts' neurons, and what it means that a part lacks one. */
function matchNeurons(guess: Guess, parts: readonly Part[]): { names: string[]; lacking: number } {
  const names = [...new Set(parts.flatMap(({ plan }) => plan.neuronNames))]
  const short = parts.find(({ plan }) => plan.neuronNames.length < names.length)
  if (!short) return { names, lacking: NaN }
  const absent = listNames(
    names.filter((name) => !short.plan.neuronNames.includes(name)),
    5,
  )
  // A table of spikes has no row for a neuron that never fired. Elsewhere, neurons that are merely numbered cannot be matched.
  const areIds =
    guess.settled.layout === 'long' || Boolean(guess.settled.neuronId) || guess.sources[0].root.role === 'phy'
  if (
    !areIds &&
    parts.every(({ plan }) => plan.neuronNames.every((name, j) => Number(name.replace(/^column /, '')) - j <= 1))
  ) {
    const other = parts.find(({ plan }) => plan.neuronNames.length !== short.plan.neuronNames.length) ?? parts[0]
    throw new InputError(
      'neurons-differ',
      `${short.name} has ${count(short.plan.neuronNames.length, 'neuron')} and ${other.name} has ${other.plan.neuronNames.length}, and nothing says which are the same. Save the same neurons in each file, or their ids with them.`,
    )
  }
  if (!areIds) return { names, lacking: NaN }
  const question = `${short.name} has nothing of ${absent}, which other files have. Were the responses there zero, or not recorded?`
  const meaning = guess.settle(
    'absent',
    guess.hints.absent ?? guess.ask('absent', question, ['zero', 'missing'] as const),
  )
  return { names: names.sort(compareLevels), lacking: meaning === 'zero' ? 0 : NaN }
}

/** Each part's clock becomes a sweep, or as many as it had. */
function asSweeps(
  activities: readonly Spikes[],
  placings: readonly Placing[],
  neurons: number,
  lacking: number,
): Spikes {
  const counts = activities.map(({ sweeps }) => sweeps?.count ?? 1)
  const lists = range(neurons).flatMap((neuron) =>
    activities.flatMap(({ times }, k) => {
      const own = placings[k].columns.indexOf(neuron)
      return range(counts[k]).map((sweep) => (own < 0 ? null : listAt(times, own * counts[k] + sweep)))
    }),
  )
  const ofTrial = activities.flatMap(({ sweeps }, k) =>
    placings[k].rows.map((_, trial) => sum(counts.slice(0, k)) + (sweeps?.ofTrial[trial] ?? 0)),
  )
  const absent =
    Number.isNaN(lacking) && lists.includes(null) ? Uint8Array.from(lists, (list) => Number(list === null)) : null
  const sweeps = { count: sum(counts), ofTrial: Int32Array.from(ofTrial), spans: null, absent }
  return { ...activities[0], times: joinLists(lists.map((list) => list ?? [])), sweeps }
}

/** A track that starts before the last has ended is put after it, a tenth of its length later. */
function joinTracks(tracks: readonly Track[]): Track {
  let [end, samples] = [-Infinity, 0]
  const pieces = tracks.map(({ starts, offsets }) => {
    const length = starts[starts.length - 1] - starts[0]
    const shift = starts[0] > end ? 0 : end + length / 10 - starts[0]
    const piece = {
      starts: Array.from(starts, (start) => start + shift),
      ends: Array.from(offsets.subarray(1), (offset) => offset + samples),
    }
    ;[end, samples] = [starts[0] + length + shift, samples + offsets[starts.length]]
    return piece
  })
  const columns = tracks[0].columns.map(({ name }) => {
    const own = tracks.map(
      (track) =>
        findNamed(track.columns, name)?.samples ?? new Float64Array(track.offsets[track.starts.length]).fill(NaN),
    )
    return { name, samples: joinLists(own).values }
  })
  return {
    bin: tracks[0].bin,
    columns,
    starts: Float64Array.from(pieces.flatMap(({ starts }) => starts)),
    offsets: Int32Array.from([0, ...pieces.flatMap(({ ends }) => ends)]),
  }
}

/** A column that some parts lack is missing on their trials. */
function stackColumns(parts: readonly Part[]): Column[] {
  const names = [...new Set(parts.flatMap(({ plan }) => plan.trialColumns.map(({ name }) => name)))]
  return names.map((name) => ({
    name,
    values: parts.flatMap(
      ({ plan }) =>
        plan.trialColumns.find((column) => column.name === name)?.values ?? range(trialsOf(plan)).map(() => null),
    ),
  }))
}

export function joinTrials(guess: Guess, parts: readonly Part[]): Plan {
  const [{ plan: first }] = parts
  const { names, lacking } = matchNeurons(guess, parts)
  const places = new Map(names.map((name, j) => [name, j]))
  let trials = 0
  const placings = parts.map(({ plan }) => ({
    rows: range(trialsOf(plan)).map(() => trials++),
    columns: plan.neuronNames.map((name) => places.get(name) ?? 0),
  }))
  const neuronColumns = first.neuronColumns.map(({ name }): Column => {
    const values = names.map((): Column['values'][number] => null)
    parts.forEach(({ plan }, k) =>
      findNamed(plan.neuronColumns, name)?.values.forEach((value, j) => (values[placings[k].columns[j]] ??= value)),
    )
    return { name, values }
  })
  return {
    ...{ ...first, sample: undefined, neuronNames: names, neuronColumns, trialColumns: stackColumns(parts) },
    track: first.track && joinTracks(parts.flatMap(({ plan }) => plan.track ?? [])),
    size: sum(parts.map(({ plan }) => plan.size)),
    read(control, warnings): Activity {
      const activities = readParts(parts, control, warnings, (activity, part, raised) => {
        if (activity.kind === 'spikes' && !activity.sweeps) timedPart(guess, activity, part.plan, raised)
        return activity.kind === 'traces' ? measured(guess, activity, part, raised, control) : activity
      })
      const scales = new Set(activities.map((each) => (each.kind === 'spikes' ? each.eventScale : NaN)))
      if (activities.every((each) => each.kind === 'spikes') && activities.every(isUnbroken) && scales.size === 1)
        return asSweeps(activities, placings, names.length, lacking)
      return gather(
        activities.map((activity, k) => measured(guess, activity, parts[k], [], control)),
        placings,
        { trials, neurons: names.length },
        lacking,
      )
    },
  }
}
