import { type Control, InputError, UNWATCHED } from '../errors.ts'
import { columnMeans, type Matrix, sharedZeros } from '../numeric/matrix.ts'
import { range } from '../numeric/vector.ts'
import { roughly } from '../words.ts'
import { findColumn } from './columns.ts'
import type { Timed } from './counting.ts'
import type { Dataset } from './dataset.ts'
import { raise } from './doubts/doubt.ts'
import { RESPONSE_DOUBTS } from './doubts/index.ts'
import { measure, type Measured, takeBlock } from './measure.ts'
import { classifyValues, dropEmptyNeurons, dropMissing, type Kept } from './missing.ts'
import { pairTrials } from './pairing.ts'
import type { Preparation } from './preparation.ts'
import { createRecording, type Recording } from './recording.ts'
import { narrow, outline } from './selection.ts'
import { sessionTimes, timingOf } from './timing.ts'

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

/** Closes the gaps between the trials of neurons that were recorded apart, each of which is missing on the others' trials. */
function setSideBySide(measured: Measured): Measured {
  const { selection, responses: sparse } = measured
  const at = (i: number, j: number) => sparse.data[i * sparse.columns + j]
  const members = range(sparse.columns).map((j) => range(sparse.rows).filter((i) => Number.isFinite(at(i, j))))
  const { rows, warnings } = pairTrials(members, (i) => selection.values[i])
  const responses = sharedZeros(rows.length, sparse.columns)
  rows.forEach((sources, k) => responses.data.set(sources.map(at), k * sparse.columns))
  const partners = rows.map((sources) => [...new Set(sources)].map((i) => selection.trials[i]))
  const paired = narrow(selection, { rows: rows.map(([first]) => first), warnings })
  return {
    ...measured,
    responses,
    selection: partners.some(({ length }) => length > 1) ? { ...paired, partners } : paired,
  }
}

/** The responses that the preparation asks for, with none missing. */
function measureComplete(dataset: Dataset, preparation: Preparation, control: Control) {
  let measured = measure(dataset, preparation, control)
  const { activity } = dataset
  const found = activity.kind === 'totals' && activity.areCounts ? 'counts' : classifyValues(measured.responses.data)
  if (found === 'incomplete') {
    const { responses, selection } = measured
    const names = selection.neurons.map((neuron) => dataset.neuronNames[neuron])
    measured =
      preparation.recordedApart && preparation.missing === 'ask'
        ? setSideBySide(keep(measured, dropEmptyNeurons(responses, names)))
        : keep(measured, dropMissing(responses, preparation.missing, selection.trials, names))
  }
  if (preparation.minimumMean !== null)
    measured = keep(measured, dropQuiet(measured.responses, preparation.minimumMean))
  const areWhole = found === 'counts' || classifyValues(measured.responses.data) === 'counts'
  return { ...measured, isCounts: areWhole && activity.kind !== 'traces' && measured.baseline === null }
}

/** When each trial of the Dataset happened, in seconds, if that is known. */
function trialTimes({ activity, track }: Dataset, { onsets, duration }: Measured): ArrayLike<number> | null {
  if (activity.kind === 'spikes' && activity.sweeps && onsets)
    return sessionTimes(onsets, activity.sweeps, duration ?? 0)
  return onsets ?? track?.starts ?? null
}

/** Applies the user's choices to what was read from a file. With nothing to count or drop, it shares the Dataset's memory. */
export function prepare(dataset: Dataset, preparation: Preparation, control = UNWATCHED): Recording {
  const measured = measureComplete(dataset, preparation, control)
  const { selection, responses, duration, isCounts } = measured
  const { stimulus, ...rest } = outline(dataset, preparation, selection)
  const recording = createRecording(responses, stimulus, {
    ...rest,
    timing: timingOf(dataset, preparation, selection.trials, trialTimes(dataset, measured)),
    recordedApart: preparation.recordedApart,
    duration,
    isCounts,
    simulation: dataset.simulation,
  })
  const source = findColumn(dataset.trialColumns, preparation.stimulus.column)
  const facts = { recording, preparation, source, trials: selection.trials, kind: dataset.activity.kind }
  return { ...recording, warnings: [...rest.warnings, ...raise(RESPONSE_DOUBTS, facts)] }
}

/** The same trials and neurons as `prepare` keeps, ready to be counted in other windows, with its window and responses. */
export function prepareTimed(dataset: Dataset, preparation: Preparation, control = UNWATCHED) {
  const { activity } = dataset
  const { selection, window, baseline, responses, onsets } = measureComplete(dataset, preparation, control)
  if (activity.kind === 'totals' || window === null) {
    throw new InputError('no-timing', 'This recording has no spike times, bins or frames. Import one that has.')
  }
  if (selection.partners) {
    throw new InputError(
      'no-timing',
      'Each neuron has trials of its own here, so they have no common time course. Keep the neurons of one session (--where-neuron), or save a file for each and join those (--join neurons).',
    )
  }
  const { trials, neurons } = selection
  const timed: Timed = {
    activity,
    trials,
    neurons,
    onsets: onsets ? trials.map((trial) => onsets[trial]) : [],
    baseline,
  }
  return { timed, window, responses }
}
