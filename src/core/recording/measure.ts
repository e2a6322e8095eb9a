// The responses of the chosen trials and neurons, from each kind of activity.
import { type Control, InputError } from '../errors.ts'
import { type Matrix, row, sharedZeros } from '../numeric/matrix.ts'
import { range } from '../numeric/vector.ts'
import { count, roughly } from '../words.ts'
import { countWindow } from './counting.ts'
import type { Bins, Dataset, Spikes, Totals, Traces } from './dataset.ts'
import { clockDoubts } from './doubts/index.ts'
import type { Preparation, Window } from './preparation.ts'
import { narrow, select, type Selection } from './selection.ts'
import { binWindow, checkPooled, onsetTimes } from './windows.ts'

export interface Measured {
  selection: Selection
  responses: Matrix
  window: Window | null
  baseline: Window | null
  duration: number | null
  /** For spike times and traces: the onset of every trial of the Dataset, in seconds. */
  onsets: number[] | null
}

/** The listed rows and columns, which ascend, in shared memory. The matrix itself if they are all of it. */
export function takeBlock(matrix: Matrix, rows: readonly number[], columns: readonly number[]): Matrix {
  if (rows.length === matrix.rows && columns.length === matrix.columns) return matrix
  const block = sharedZeros(rows.length, columns.length)
  rows.forEach((place, i) => {
    const [source, target] = [row(matrix, place), row(block, i)]
    for (let j = 0; j < columns.length; j++) target[j] = source[columns[j]]
  })
  return block
}

const lengthOf = ([from, to]: Window) => Number((to - from).toPrecision(12))

function measureTotals({ responses, measured }: Totals, selection: Selection, preparation: Preparation): Measured {
  const { window, baselineWindow: baseline, duration } = preparation
  if (measured && String([window ?? measured.window, baseline]) !== String([measured.window, measured.baseline])) {
    throw new InputError(
      'no-timing',
      `These responses were measured on import, from ${measured.window.map(roughly).join(' to ')} s. For another window or baseline, import the files again.`,
    )
  }
  if (!measured && (window ?? baseline)) {
    throw new InputError(
      'no-timing',
      'These responses have no spike times or bins, so a window cannot be chosen. To record how long they were counted for, give a duration (--duration).',
    )
  }
  const block = takeBlock(responses, selection.trials, selection.neurons)
  return {
    selection,
    responses: block,
    window,
    baseline,
    duration: duration ?? measured?.duration ?? null,
    onsets: null,
  }
}

function measureBins(activity: Bins, chosen: Selection, preparation: Preparation, control: Control): Measured {
  const { window, warnings } = binWindow(activity, chosen.trials, preparation.window)
  const before =
    preparation.baselineWindow && binWindow(activity, chosen.trials, preparation.baselineWindow, 'baseline')
  const selection = narrow(chosen, { warnings: [...warnings, ...(before?.warnings ?? [])] })
  const baseline = before?.window ?? null
  const responses = countWindow({ ...selection, activity, onsets: [], baseline }, window, control)
  const duration = activity.width === null ? null : lengthOf(window)
  return { selection, responses, window, baseline, duration, onsets: null }
}

function measureEvents(
  activity: Spikes | Traces,
  all: number[],
  chosen: Selection,
  preparation: Preparation,
  control: Control,
): Measured {
  const { window, baselineWindow: baseline } = preparation
  if (!window) throw new InputError('no-window', 'Choose the window in which to measure responses (--window).')
  const rows = range(chosen.trials.length).filter((i) => Number.isFinite(all[chosen.trials[i]]))
  const lacking = activity.frameTimes ? 'whose onset is none of the frames' : 'with no onset time'
  if (rows.length === 0) {
    const cause = activity.frameTimes ? 'is the number of a frame' : 'time'
    const whose = activity.frameTimes ? 'No onset' : 'No trial has an onset'
    throw new InputError('no-onset', `${whose} ${cause}. Choose another column (--onset), or its unit (--event-unit).`)
  }
  const message = `Left out ${count(chosen.trials.length - rows.length, 'trial')} ${lacking}.`
  const timely = narrow(chosen, {
    rows,
    warnings: rows.length < chosen.trials.length ? [{ code: 'no-onset', message }] : [],
  })
  const timed = { ...timely, activity, onsets: timely.trials.map((trial) => all[trial]), baseline }
  if (activity.kind === 'traces') checkPooled(activity, timed.onsets, [window, baseline])
  const selection = narrow(timely, { warnings: clockDoubts(timed, window, preparation) })
  // A mean of frames is no count, so it has no window by which to turn it into a rate.
  const duration = activity.kind === 'spikes' ? lengthOf(window) : null
  return { selection, responses: countWindow(timed, window, control), window, baseline, duration, onsets: all }
}

/** The responses that the preparation asks for. Some may be missing. */
export function measure(dataset: Dataset, preparation: Preparation, control: Control): Measured {
  const { activity, trialColumns } = dataset
  const selection = select(dataset, preparation)
  if (activity.kind === 'totals') return measureTotals(activity, selection, preparation)
  if (activity.kind === 'bins') return measureBins(activity, selection, preparation, control)
  return measureEvents(activity, onsetTimes(activity, trialColumns, preparation), selection, preparation, control)
}
