// Parts that are further neurons. They share their trials, or were recorded apart and have them set side by side.
import { InputError } from '../../../core/errors.ts'
import { range, sum } from '../../../core/numeric/vector.ts'
import { findColumn, findNamed } from '../../../core/recording/columns.ts'
import { spikesBetween } from '../../../core/recording/counting.ts'
import { type Activity, listAt, type Spikes, type Traces, trainOf } from '../../../core/recording/dataset.ts'
import { pairTrials } from '../../../core/recording/pairing.ts'
import type { Column } from '../../../core/recording/recording.ts'
import { isShared, select } from '../../../core/recording/selection.ts'
import { labelsDiffer, trialsDiffer } from '../../doubts/identity.ts'
import type { Guess } from '../../guess.ts'
import { preparationFrom } from '../../hints.ts'
import { uniqueNames } from '../../tree/table.ts'
import { withUniqueNames } from '../labels.ts'
import type { Plan } from '../plan.ts'
import { chooseStimulus } from '../stimulus.ts'
import { MOST_TRACE_BYTES } from '../traces/reading.ts'
import {
  gather,
  isUnbroken,
  joinLists,
  measured,
  onsetsOf,
  type Part,
  readParts,
  timedPart,
  trialsOf,
} from './parts.ts'

/** The columns that every part has, with the trials of one part after those of another. */
function stacked(parts: readonly Part[]): Column[] {
  return parts[0].plan.trialColumns.flatMap(({ name }) => {
    const own = parts.flatMap(({ plan }) => findNamed(plan.trialColumns, name) ?? [])
    return own.length === parts.length ? [{ name, values: own.flatMap(({ values }) => values) }] : []
  })
}

/** For each row of the whole, the trial that each part gives to it, as a place among the stacked trials. */
function matchTrials(guess: Guess, parts: readonly Part[], columns: Column[], firsts: number[]): number[][] {
  const { stimulus = '', onset } = guess.settled
  const valuesOf = ({ name, plan }: Part, column: string) => {
    const found = findNamed(plan.trialColumns, column)
    if (found) return found.values
    throw new InputError('unknown-column', `${name} has no column "${column}". Give every file the same columns.`)
  }
  const described = parts.map((part) => ({
    name: part.name,
    stimuli: valuesOf(part, stimulus),
    onsets: onset ? valuesOf(part, onset) : undefined,
  }))
  if (!guess.hints.recordedApart) guess.stopFor('recordedApart', trialsDiffer, described)
  if (!trialsDiffer(described))
    return range(trialsOf(parts[0].plan)).map((trial) => firsts.map((first) => first + trial))
  const preparation = { ...preparationFrom({ ...guess.hints, ...guess.settled }), whereNeuron: [], skipTrials: [] }
  const { trials, values } = select(
    { trialColumns: columns, neuronNames: [''], neuronColumns: [], warnings: [] },
    preparation,
  )
  const levels = new Map(trials.map((trial, i) => [trial, values[i]]))
  const members = parts.map(({ plan }, k) =>
    range(trialsOf(plan))
      .map((trial) => firsts[k] + trial)
      .filter((trial) => levels.has(trial)),
  )
  const { rows, warnings } = pairTrials(members, (trial) => levels.get(trial) ?? '')
  guess.warnings.push(...warnings)
  return rows
}

/** Each row becomes a sweep, on the first part's clock, that holds each neuron's spikes around its own trial's onset. */
function aroundOnsets(
  guess: Guess,
  parts: readonly Part[],
  activities: readonly Spikes[],
  sources: number[][],
): Spikes {
  const edges = [...(guess.settled.window ?? []), ...(guess.hints.baselineWindow ?? [])]
  const margin = Math.max(1, 2 * (edges[1] - edges[0]))
  const [from, to] = [Math.min(...edges) - margin, Math.max(...edges) + margin]
  const onsets = activities.map((activity, k) => onsetsOf(guess, activity, parts[k].plan))
  const zeros = sources[0].map((trial) => onsets[0][trial])
  const trains = activities.flatMap((activity, k) =>
    parts[k].plan.neuronNames.flatMap((_, neuron) =>
      sources[k].map((trial, row) => {
        const own = onsets[k][trial]
        const times = Number.isNaN(own + zeros[row])
          ? new Float64Array(0)
          : spikesBetween(trainOf(activity, neuron, trial), own + from, own + to)
        return { times: times.map((time) => time + (zeros[row] - own)), isAbsent: Number.isNaN(own) }
      }),
    ),
  )
  const absent = trains.some(({ isAbsent }) => isAbsent)
    ? Uint8Array.from(trains, ({ isAbsent }) => Number(isAbsent))
    : null
  const spans = Float64Array.from(zeros.flatMap((zero) => [zero + from, zero + to]))
  return {
    ...activities[0],
    times: joinLists(trains.map(({ times }) => times)),
    sweeps: { count: zeros.length, ofTrial: Int32Array.from(zeros.keys()), spans, absent },
  }
}

function sideBySide(traces: readonly Traces[]): Traces | null {
  const [{ times }] = traces
  if (
    traces.some(
      (each) =>
        each.pools !== undefined ||
        each.times.length !== times.length ||
        each.times.some((time, k) => time !== times[k]),
    )
  )
    return null
  const widths = traces.map(({ values }) => values.length / times.length)
  const width = sum(widths)
  const values = new Float64Array(new SharedArrayBuffer(8 * times.length * width))
  traces.forEach((each, k) => {
    const first = sum(widths.slice(0, k))
    for (const frame of times.keys())
      values.set(each.values.subarray(frame * widths[k], (frame + 1) * widths[k]), frame * width + first)
  })
  return { ...traces[0], values }
}

/** Columns that hold one value in each part, and not the same in all, say something of its neurons. */
function factsOfParts(parts: readonly Part[], columns: readonly Column[]): Column[] {
  const names = [...new Set(parts.flatMap(({ plan }) => plan.neuronColumns.map(({ name }) => name)))]
  const own = names.map((name) => ({
    name,
    values: parts.flatMap(
      ({ plan }) => findNamed(plan.neuronColumns, name)?.values ?? plan.neuronNames.map(() => null),
    ),
  }))
  const constant = columns.filter(({ name }) =>
    parts.every(({ plan }) => new Set(findColumn(plan.trialColumns, name).values).size === 1),
  )
  const spread = constant.map(({ name }) => ({
    name,
    values: parts.flatMap(({ plan }) => plan.neuronNames.map(() => findColumn(plan.trialColumns, name).values[0])),
  }))
  return withUniqueNames([...own, ...spread])
}

export function joinNeurons(guess: Guess, parts: readonly Part[]): Plan {
  const [{ plan: first }] = parts
  chooseStimulus(guess, first)
  const columns = stacked(parts)
  const firsts = parts.map((_, k) => sum(parts.slice(0, k).map(({ plan }) => trialsOf(plan))))
  const rows = matchTrials(guess, parts, columns, firsts)
  const sources = parts.map((_, k) => rows.map((row) => row[k] - firsts[k]))
  const isWhole = sources.every(
    (own, k) => own.length === trialsOf(parts[k].plan) && own.every((trial, row) => trial === row),
  )
  if (first.track && !isWhole)
    throw new InputError(
      'bad-option',
      'Neurons that follow different tracks share no moments, and cannot be joined. Import each file alone.',
    )
  const { stimulus, secondStimulus, onset, onsetFrom, where = [] } = { ...guess.hints, ...guess.settled }
  const needed = [stimulus, secondStimulus, onset, onsetFrom, ...where.map(({ column }) => column)].map((name) =>
    findNamed(columns, name ?? ''),
  )
  const kept = columns.filter((column) => needed.includes(column) || isShared(column, rows))
  const neuronColumns = factsOfParts(
    parts,
    columns.filter((column) => !kept.includes(column)),
  )
  const differing = columns
    .filter((column) => !isShared(column, rows) && !findNamed(neuronColumns, column.name))
    .map(({ name }) => name)
  if (!guess.hints.recordedApart) guess.doubt(labelsDiffer, { differing })
  const names = parts.flatMap(({ name, plan }) =>
    plan.neuronNames.length === 1 ? [name] : plan.neuronNames.map((own) => `${name}:${own}`),
  )
  const size = sum(parts.map(({ plan }) => plan.size))
  const placings = parts.map(({ plan }, k) => {
    const places = new Array<number>(trialsOf(plan)).fill(-1)
    sources[k].forEach((trial, row) => (places[trial] = row))
    const before = sum(parts.slice(0, k).map((part) => part.plan.neuronNames.length))
    return { rows: places, columns: plan.neuronNames.map((_, j) => before + j) }
  })
  return {
    ...{ ...first, sample: undefined, size, neuronColumns, neuronNames: uniqueNames(names) },
    trialColumns: kept.map(({ name, values }) => ({ name, values: rows.map(([trial]) => values[trial]) })),
    read(control, warnings): Activity {
      const isLarge = 8 * size > MOST_TRACE_BYTES
      const activities = readParts(parts, control, warnings, (activity, part, raised) => {
        if (activity.kind === 'traces' && (isLarge || !isWhole)) return measured(guess, activity, part, raised, control)
        if (activity.kind === 'spikes' && !isWhole) timedPart(guess, activity, part.plan, raised)
        return activity
      })
      if (activities.every((each) => each.kind === 'spikes') && activities.every(isUnbroken)) {
        if (!isWhole || activities.some(({ sweeps }) => sweeps)) return aroundOnsets(guess, parts, activities, sources)
        return {
          ...activities[0],
          times: joinLists(
            activities.flatMap(({ times }) => range(times.offsets.length - 1).map((j) => listAt(times, j))),
          ),
        }
      }
      const traces = activities.every((each) => each.kind === 'traces') ? sideBySide(activities) : null
      return (
        traces ??
        gather(
          activities.map((activity, k) => measured(guess, activity, parts[k], [], control)),
          placings,
          { trials: rows.length, neurons: names.length },
        )
      )
    },
  }
}
