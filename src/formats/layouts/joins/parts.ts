// What both kinds of join do: lay the parts' responses into one array, or measure them where their clocks cannot be merged.
import { type Control, InputError, type Warning } from '../../../core/errors.ts'
import { sharedZeros } from '../../../core/numeric/matrix.ts'
import { range } from '../../../core/numeric/vector.ts'
import { binsOf, countWindow } from '../../../core/recording/counting.ts'
import type { Activity, Bins, Totals } from '../../../core/recording/dataset.ts'
import { clockDoubts } from '../../../core/recording/doubts/index.ts'
import { onsetTimes } from '../../../core/recording/windows.ts'
import { count, roughly, withoutFlags } from '../../../core/words.ts'
import type { Guess } from '../../guess.ts'
import { preparationFrom } from '../../hints.ts'
import { checkLimit } from '../../limits.ts'
import { stage, withoutProgress } from '../../tree/node.ts'
import type { Plan } from '../plan.ts'
import { allocate, widenFor } from '../stack.ts'

/** One file of a join, or one neuron's rows of a table. */
export interface Part {
  name: string
  plan: Plan
  warnings?: Warning[]
}

/** Where a part goes: for each of its trials and neurons a place in the whole, or −1 for a trial that is left out. */
export interface Placing {
  rows: number[]
  columns: number[]
}

export interface Shape {
  trials: number
  neurons: number
}

export const trialsOf = ({ trialColumns }: Plan) => trialColumns.at(0)?.values.length ?? 0

/** Each kind of warning once, with the first part that has it. Their remedies are meant for that part alone, so they go. */
export function warningsOf(parts: readonly Pick<Part, 'name' | 'warnings'>[]): Warning[] {
  const all = parts.flatMap(({ name, warnings = [] }) => warnings.map((warning) => ({ name, warning })))
  return all.flatMap(({ name, warning }, k) => {
    const alike = all.filter((other) => other.warning.code === warning.code)
    if (all.indexOf(alike[0]) < k) return []
    if (
      alike.length === parts.length &&
      alike.every((other) => other.warning.message === warning.message) &&
      !warning.message.includes('--skip')
    )
      return [warning]
    const where = alike.length > 1 ? `${name} and ${count(alike.length - 1, 'other file')}` : name
    return [{ code: warning.code, message: `In ${where}: ${withoutFlags(warning.message)}` }]
  })
}

/** Reads the parts one after another, and lets `reduce` make of each something small enough to hold. */
export function readParts(
  parts: readonly Part[],
  control: Control,
  warnings: Warning[],
  reduce: (activity: Activity, part: Part, raised: Warning[]) => Activity,
): Activity[] {
  const raised = parts.map(({ name }) => ({ name, warnings: [] as Warning[] }))
  const activities = parts.map((part, k) => {
    try {
      return reduce(
        part.plan.read(stage(control, k / parts.length, (k + 1) / parts.length), raised[k].warnings),
        part,
        raised[k].warnings,
      )
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.code, `In ${part.name}: ${error.message}`) : error
    }
  })
  warnings.push(...warningsOf(raised))
  return activities
}

export const onsetsOf = (
  { hints, settled }: Guess,
  activity: Parameters<typeof onsetTimes>[0],
  { trialColumns }: Plan,
) =>
  onsetTimes(activity, trialColumns, {
    onset: settled.onset ?? null,
    onsetFrom: settled.onsetFrom ?? null,
    eventOffset: hints.eventOffset,
  })

/** The doubts about one part's clock, which cannot be raised once it is merged with the others. */
export function timedPart(
  guess: Guess,
  activity: Extract<Activity, { eventScale: number }>,
  plan: Plan,
  raised: Warning[],
) {
  const { window, baselineWindow: baseline } = preparationFrom({ ...guess.hints, ...guess.settled })
  if (!window) throw new InputError('no-window', 'Choose the window in which to measure responses (--window).')
  const [onsets, neurons] = [onsetsOf(guess, activity, plan), range(plan.neuronNames.length)]
  const trials = range(onsets.length).filter((trial) => Number.isFinite(onsets[trial]))
  const timed = { activity, trials, neurons, baseline, onsets: trials.map((trial) => onsets[trial]) }
  if (trials.length > 0) raised.push(...clockDoubts(timed, window, { skipTrials: [] }))
  return { timed, window, baseline }
}

/** A part's responses in the window, without their timing. */
export function measured(
  guess: Guess,
  activity: Activity,
  { plan }: Part,
  raised: Warning[],
  control: Control,
): Activity {
  if (activity.kind === 'totals' || activity.kind === 'bins') return activity
  const { timed, window, baseline } = timedPart(guess, activity, plan, raised)
  const { data, columns } = countWindow(timed, window, withoutProgress(control))
  const responses = sharedZeros(trialsOf(plan), columns)
  responses.data.fill(NaN)
  timed.trials.forEach((trial, i) => responses.data.set(data.subarray(i * columns, (i + 1) * columns), trial * columns))
  const duration = activity.kind === 'spikes' ? Number((window[1] - window[0]).toPrecision(12)) : null
  return { kind: 'totals', responses, measured: { window, baseline, duration } }
}

function gatherTotals(
  parts: readonly Totals[],
  placings: readonly Placing[],
  { trials, neurons }: Shape,
  lacking: number,
): Totals {
  checkLimit('values', trials * neurons)
  const responses = sharedZeros(trials, neurons)
  responses.data.fill(lacking)
  parts.forEach(({ responses: { data } }, k) => {
    const { rows, columns } = placings[k]
    rows.forEach((row, i) => {
      if (row >= 0)
        columns.forEach((column, j) => (responses.data[row * neurons + column] = data[i * columns.length + j]))
    })
  })
  return { kind: 'totals', responses, measured: parts[0].measured }
}

function gatherBins(
  parts: readonly Bins[],
  placings: readonly Placing[],
  { trials, neurons }: Shape,
  lacking: number,
): Bins {
  const [{ width, start }] = parts
  const odd = parts.find((part) => part.width !== width || part.start !== start)
  if (odd) {
    const show = (part: Bins) => `${roughly(part.width ?? 1)} from ${roughly(part.start)}`
    throw new InputError(
      'bins-differ',
      `The files have different bins: of ${show(parts[0])}, and of ${show(odd)}. Bin them alike, or say what they are (--bin-width, --bin-start).`,
    )
  }
  const bins = parts.reduce((most, part) => Math.max(most, part.bins), 0)
  checkLimit('values', trials * neurons * bins)
  const filled = placings.reduce(
    (total, { rows, columns }) => total + rows.filter((row) => row >= 0).length * columns.length,
    0,
  )
  const hasGaps = filled < trials * neurons && Number.isNaN(lacking)
  let values = hasGaps
    ? allocate(Float32Array, trials * neurons * bins).fill(NaN)
    : allocate(Uint8Array, trials * neurons * bins)
  const lengths = new Int32Array(trials).fill(bins)
  parts.forEach((part, k) => {
    values = widenFor(values, part.values)
    placings[k].rows.forEach((row, i) => {
      if (row < 0) return
      lengths[row] = Math.min(lengths[row], part.lengths[i])
      placings[k].columns.forEach((column, j) => values.set(binsOf(part, i, j), (row * neurons + column) * bins))
    })
  })
  return { kind: 'bins', values, bins, lengths, width, start }
}

/** Totals or bins, laid into one array. `lacking` stands where no part has a response. */
export function gather(
  activities: readonly Activity[],
  placings: readonly Placing[],
  shape: Shape,
  lacking = NaN,
): Activity {
  if (activities.every((each) => each.kind === 'totals')) return gatherTotals(activities, placings, shape, lacking)
  if (activities.every((each) => each.kind === 'bins')) return gatherBins(activities, placings, shape, lacking)
  throw new InputError('files-differ', 'Some of the files have time bins, and some do not. Save them all alike.')
}

/** Lists of times, as one. */
export function joinLists(lists: readonly ArrayLike<number>[]) {
  const offsets = new Int32Array(lists.length + 1)
  lists.forEach(({ length }, k) => (offsets[k + 1] = offsets[k] + length))
  checkLimit(
    'spikes',
    lists.reduce((total, { length }) => total + length, 0),
  )
  const values = new Float64Array(new SharedArrayBuffer(8 * offsets[lists.length]))
  lists.forEach((list, k) => values.set(list, offsets[k]))
  return { values, offsets }
}

/** Whether spikes can be moved to other sweeps without losing what is known of when they were recorded. */
export const isUnbroken = (activity: Activity) =>
  activity.kind === 'spikes' &&
  !activity.observed &&
  activity.invalid.length === 0 &&
  !activity.sweeps?.spans &&
  !activity.sweeps?.absent
