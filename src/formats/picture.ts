import { type Control, InputError } from '../core/errors.ts'
import { quantile, range } from '../core/numeric/vector.ts'
import { distinctValues } from '../core/recording/columns.ts'
import { binEdge, countWindow, extentOf, type Timed } from '../core/recording/counting.ts'
import { type Dataset, trainOf } from '../core/recording/dataset.ts'
import type { Preparation, Window } from '../core/recording/preparation.ts'
import type { Level } from '../core/recording/recording.ts'
import { select } from '../core/recording/selection.ts'
import { countableLength, finestStep, roundLength, timeUnitOf } from '../core/recording/time-grid.ts'
import { onsetTimes, sharedSpan } from '../core/recording/windows.ts'

/** The mean response round the onset, on which a window is chosen. Plain JSON. */
export interface ResponsePicture {
  /** The edges of consecutive steps of time, from the onset. */
  edges: number[]
  /** For each step. `null` where nothing was recorded. */
  mean: (number | null)[]
  /** The same for each stimulus, where they are few. */
  byStimulus: { level: Level; mean: (number | null)[] }[]
  timeUnit: 's' | 'bins'
  /** What the means are, such as "Spikes a second". */
  quantity: string
  /** A window's edges are best put at `origin` and whole `step`s from it. */
  grid: { origin: number; step: number }
  /** The window that is in effect. */
  window: Window | null
  /** How many trials and neurons the means are of, and how many there are. */
  trials: [number, number]
  neurons: [number, number]
}

/** Enough for a smooth mean, and few enough to follow each edit. */
const MOST = { steps: 100, cells: 20_000, neurons: 100, stimuli: 16 }
/** In seconds. Longer pauses between trials would leave the response a sliver. */
const LONGEST_SHOWN = 10

const tidy = (time: number) => Number(time.toFixed(9))

/** Places spread over a list by the golden ratio, so that they fall in step with no cycle of stimuli. */
function spread(length: number, most: number): number[] {
  if (length <= most) return range(length)
  return [...new Set(range(most).map((i) => Math.floor(((i * 0.618_033_988_75) % 1) * length)))].sort((a, b) => a - b)
}

/** Where spikes are timed within trials, the time that they cover. */
function spanOfSweeps({ activity, trials, neurons, onsets }: Timed): Window | null {
  if (
    activity.kind !== 'spikes' ||
    !activity.sweeps ||
    new Set(activity.sweeps.ofTrial).size < activity.sweeps.ofTrial.length
  )
    return null
  const trains = trials.flatMap((trial, i) =>
    neurons.map((neuron) => ({ train: trainOf(activity, neuron, trial), onset: onsets[i] })),
  )
  const ends = trains.flatMap(({ train, onset }) =>
    train.length > 0 ? [train[0] - onset, train[train.length - 1] - onset] : [],
  )
  return ends.length > 0 ? [quantile(ends, 0), quantile(ends, 1)] : null
}

/** From a little before the onset to about the next, and wider where a window needs that. */
function spanOf(timed: Timed, onsets: number[], windows: Window[]): Window {
  const sorted = Float64Array.from(onsets).sort()
  const gaps = sorted
    .subarray(1)
    .map((onset, i) => onset - sorted[i])
    .filter((gap) => gap > 0)
  const gap = Math.min(LONGEST_SHOWN, gaps.length > 0 ? quantile(gaps, 0.5) : 1)
  const [from, to] = spanOfSweeps(timed) ?? [-gap / 2, gap]
  const reach = windows.flatMap(([start, end]) => [start - (end - start) / 10, end + (end - start) / 10])
  return [Math.min(from, ...reach), Math.max(to, ...reach)]
}

function stepsOf(timed: Timed, onsets: number[], windows: Window[]): Pick<ResponsePicture, 'edges' | 'grid'> {
  const { activity } = timed
  if (activity.kind === 'traces' && activity.pools)
    return { edges: activity.pools.cuts, grid: { origin: activity.pools.cuts[0], step: finestStep(timed) } }
  if (activity.kind === 'bins') {
    const each = Math.ceil(activity.bins / MOST.steps)
    const edges = [...range(Math.ceil(activity.bins / each)).map((k) => k * each), activity.bins]
    const step = countableLength(timed, roundLength((activity.bins * finestStep(timed)) / MOST.steps))
    return { edges: edges.map((bin) => binEdge(activity, bin)), grid: { origin: activity.start, step } }
  }
  const [from, to] = spanOf(timed, onsets, windows)
  const round = roundLength((2 * (to - from)) / MOST.steps)
  const [step, grid] = [countableLength(timed, round), { origin: 0, step: roundLength((to - from) / MOST.steps) }]
  const first = Math.floor(from / step)
  return { edges: range(Math.max(1, Math.ceil(to / step) - first) + 1).map((k) => tidy((first + k) * step)), grid }
}

function quantityOf({ activity }: Timed): string {
  if (activity.kind === 'bins') return activity.width === null ? 'Response a bin' : 'Response a second'
  return activity.kind === 'spikes' ? 'Spikes a second' : 'Trace'
}

/** `held` is the number of neurons that the activity has, where it is only the first of them. */
function draw(dataset: Dataset, preparation: Preparation, control: Control, held: number): ResponsePicture | null {
  const { activity } = dataset
  if (activity.kind === 'totals') return null
  const selection = select(dataset, preparation)
  const all = activity.kind === 'bins' ? null : onsetTimes(activity, dataset.trialColumns, preparation)
  const timely = range(selection.trials.length).filter((i) => !all || Number.isFinite(all[selection.trials[i]]))
  const present = selection.neurons.filter((neuron) => neuron < held)
  if (timely.length === 0 || present.length === 0) return null
  const neurons = spread(present.length, MOST.neurons).map((j) => present[j])
  const rows = spread(timely.length, Math.floor(MOST.cells / neurons.length)).map((i) => timely[i])
  const trials = rows.map((i) => selection.trials[i])
  const timed: Timed = { activity, trials, neurons, onsets: all ? trials.map((trial) => all[trial]) : [] }
  const window = preparation.window ?? (activity.kind === 'bins' ? sharedSpan(activity, selection.trials) : null)
  const windows = [window, preparation.baselineWindow].filter((each) => each !== null)
  const { edges, grid } = stepsOf(timed, all?.filter(Number.isFinite) ?? [], windows)

  const levels = distinctValues(selection.values)
  const shown = levels.length > 1 && levels.length <= MOST.stimuli ? levels : []
  const groups = [
    range(rows.length),
    ...shown.map((level) => range(rows.length).filter((i) => selection.values[rows[i]] === level)),
  ]
  const means = groups.map((): (number | null)[] => [])
  for (let k = 0; k + 1 < edges.length; k++) {
    const step: Window = [edges[k], edges[k + 1]]
    const { data } = countWindow(timed, step, control)
    const extent = extentOf(timed, step) * (activity.kind === 'bins' ? (activity.width ?? 1) : 1)
    groups.forEach((members, g) => {
      let [total, seen] = [0, 0]
      for (const i of members) {
        for (const value of data.subarray(i * neurons.length, (i + 1) * neurons.length)) {
          if (Number.isFinite(value)) [total, seen] = [total + value, seen + 1]
        }
      }
      means[g].push(seen > 0 ? total / seen / extent : null)
    })
  }
  if (means[0].every((value) => value === null)) return null
  return {
    edges,
    mean: means[0],
    byStimulus: shown.map((level, g) => ({ level, mean: means[g + 1] })),
    timeUnit: timeUnitOf(timed),
    quantity: quantityOf(timed),
    grid,
    window,
    trials: [rows.length, selection.trials.length],
    neurons: [neurons.length, selection.neurons.length],
  }
}

/** It needs no valid window, since it is the means of choosing one. `null` where there is no time, or no onset, to draw. */
export function pictureResponse(
  dataset: Dataset,
  preparation: Preparation,
  control: Control,
  held = Infinity,
): ResponsePicture | null {
  try {
    return draw(dataset, preparation, { checkpoint: () => control.checkpoint() }, held)
  } catch (error) {
    if (error instanceof InputError) return null
    throw error
  }
}
