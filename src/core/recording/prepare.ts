import { type Control, InputError, UNWATCHED } from '../errors.ts'
import { columnMeans, type Matrix, row, sharedZeros } from '../numeric/matrix.ts'
import { range } from '../numeric/vector.ts'
import { count, roughly } from '../words.ts'
import { countWindow, type Timed } from './counting.ts'
import type { Bins, Dataset, Spikes, Totals } from './dataset.ts'
import { classifyValues, dropMissing, type Kept } from './missing.ts'
import type { Preparation, Window } from './preparation.ts'
import { createRecording, type Recording } from './recording.ts'
import { responseWarnings } from './response-checks.ts'
import { narrow, outline, select, type Selection } from './selection.ts'
import { timeWarnings, timingOf } from './timing.ts'
import { binWindow, clockWarnings, onsetTimes, overlapWarnings } from './windows.ts'

/** The responses of a selection. */
interface Measured {
  selection: Selection
  responses: Matrix
  window: Window | null
  duration: number | null
}

/** The listed rows and columns, which ascend, in shared memory. The matrix itself if they are all of it. */
function takeBlock(matrix: Matrix, rows: readonly number[], columns: readonly number[]): Matrix {
  if (rows.length === matrix.rows && columns.length === matrix.columns) return matrix
  const block = sharedZeros(rows.length, columns.length)
  rows.forEach((place, i) => {
    const [source, target] = [row(matrix, place), row(block, i)]
    for (let j = 0; j < columns.length; j++) target[j] = source[columns[j]]
  })
  return block
}

const lengthOf = ([from, to]: Window) => Number((to - from).toPrecision(12))

function measureTotals({ responses }: Totals, selection: Selection, { window, duration }: Preparation): Measured {
  if (window) {
    throw new InputError(
      'no-timing',
      'These responses have no spike times or bins, so a window cannot be chosen. To record how long they were counted for, give a duration (--duration).',
    )
  }
  return { selection, responses: takeBlock(responses, selection.trials, selection.neurons), window, duration }
}

function measureBins(activity: Bins, chosen: Selection, preparation: Preparation, control: Control): Measured {
  const { window, warnings } = binWindow(activity, chosen.trials, preparation.window)
  const selection = narrow(chosen, { warnings })
  const responses = countWindow({ ...selection, activity, onsets: [] }, window, control)
  return { selection, responses, window, duration: activity.width === null ? null : lengthOf(window) }
}

function measureSpikes(activity: Spikes, all: number[], chosen: Selection, window: Window, control: Control): Measured {
  const rows = range(chosen.trials.length).filter((i) => Number.isFinite(all[chosen.trials[i]]))
  if (rows.length === 0)
    throw new InputError('no-onset', 'No trial has an onset time. Choose another column (--onset).')
  const onsets = rows.map((i) => all[chosen.trials[i]])
  const warnings = [...clockWarnings(activity, onsets, window), ...overlapWarnings(onsets, window)]
  if (rows.length < chosen.trials.length) {
    const message = `Left out ${count(chosen.trials.length - rows.length, 'trial')} with no onset time.`
    warnings.push({ code: 'no-onset', message })
  }
  const selection = narrow(chosen, { rows, warnings })
  const responses = countWindow({ ...selection, activity, onsets }, window, control)
  return { selection, responses, window, duration: lengthOf(window) }
}

function measure(dataset: Dataset, preparation: Preparation, control: Control): Measured {
  const { activity, trialColumns } = dataset
  const selection = select(dataset, preparation)
  if (activity.kind === 'totals') return measureTotals(activity, selection, preparation)
  if (activity.kind === 'bins') return measureBins(activity, selection, preparation, control)
  if (!preparation.window) throw new InputError('no-window', 'Choose the window in which to count spikes (--window).')
  return measureSpikes(
    activity,
    onsetTimes(activity, trialColumns, preparation),
    selection,
    preparation.window,
    control,
  )
}

function keep(measured: Measured, kept: Kept): Measured {
  const responses = takeBlock(measured.responses, kept.rows, kept.columns)
  return { ...measured, responses, selection: narrow(measured.selection, kept) }
}

function dropQuiet(responses: Matrix, least: number): Kept {
  const means = columnMeans(responses)
  const columns = range(responses.columns).filter((j) => means[j] >= least)
  if (columns.length === 0) {
    const most = roughly(means.reduce((a, b) => Math.max(a, b)))
    throw new InputError('nothing-kept', `No neuron has a mean response of ${least} or more. The largest is ${most}.`)
  }
  return { rows: range(responses.rows), columns, warnings: [] }
}

/** The responses that the preparation asks for, with none missing. */
function measureComplete(dataset: Dataset, preparation: Preparation, control: Control) {
  let measured = measure(dataset, preparation, control)
  const { activity } = dataset
  const found = activity.kind === 'totals' && activity.areCounts ? 'counts' : classifyValues(measured.responses.data)
  if (found === 'incomplete') {
    const { trials, neurons } = measured.selection
    const names = neurons.map((neuron) => dataset.neuronNames[neuron])
    measured = keep(measured, dropMissing(measured.responses, preparation.missing, trials, names))
  }
  if (preparation.minimumMean !== null)
    measured = keep(measured, dropQuiet(measured.responses, preparation.minimumMean))
  return { ...measured, isCounts: found === 'counts' || classifyValues(measured.responses.data) === 'counts' }
}

/** Applies the user's choices to what was read from a file. With nothing to count or drop, it shares the Dataset's memory. */
export function prepare(dataset: Dataset, preparation: Preparation, control = UNWATCHED): Recording {
  const { selection, responses, duration, isCounts } = measureComplete(dataset, preparation, control)
  const { stimulus, ...rest } = outline(dataset, preparation, selection)
  const { activity, trialColumns, simulation } = dataset
  const onsets = activity.kind === 'spikes' ? onsetTimes(activity, trialColumns, preparation) : null
  const timing = timingOf(dataset, preparation, selection.trials, onsets)
  const { recordedApart } = preparation
  const recording = createRecording(responses, stimulus, {
    ...rest,
    timing,
    recordedApart,
    duration,
    isCounts,
    simulation,
  })
  const doubts = [
    ...responseWarnings(responses, isCounts),
    ...timeWarnings(dataset, preparation, selection.trials, recording),
  ]
  return { ...recording, warnings: [...rest.warnings, ...doubts] }
}

/** The same trials and neurons as `prepare` keeps, ready to be counted in other windows, with its window and responses. */
export function prepareTimed(dataset: Dataset, preparation: Preparation, control = UNWATCHED) {
  const { activity, trialColumns } = dataset
  const { selection, window, responses } = measureComplete(dataset, preparation, control)
  if (activity.kind === 'totals' || window === null) {
    throw new InputError('no-timing', 'This recording has no spike times or bins. Import one that has.')
  }
  const { trials, neurons } = selection
  const all = activity.kind === 'spikes' ? onsetTimes(activity, trialColumns, preparation) : null
  const timed: Timed = { activity, trials, neurons, onsets: all ? trials.map((trial) => all[trial]) : [] }
  return { timed, window, responses }
}
