import { InputError, type Warning } from '../../../core/errors.ts'
import { without } from '../../../core/fisher/direct.ts'
import type { Experiment } from '../../../core/fisher/sites.ts'
import type { DriftChoice } from '../../../core/fisher/time.ts'
import { fromRows, share, transpose } from '../../../core/numeric/matrix.ts'
import { mean, range } from '../../../core/numeric/vector.ts'
import { distinctValues, findColumn, findNamed } from '../../../core/recording/columns.ts'
import { type Column, type Recording, type Stimulus, trialCoordinates } from '../../../core/recording/recording.ts'
import { count, listNames } from '../../kit/wording.ts'
import type { ModelOptions } from './options.ts'

/** Some neurons on some trials of a recording, and how they are to be modelled. */
export interface Source {
  experiment: Experiment
  /** Columns of the responses. */
  neurons: number[]
  isCounts: boolean
  recordedApart: boolean
  drift: DriftChoice
}

export type Recorded = Pick<
  Recording,
  'responses' | 'stimulus' | 'timing' | 'isCounts' | 'recordedApart' | 'trialColumns' | 'neuronNames'
>

/** Each value of a text column takes a degree of freedom. */
const MOST_LABELS = 50

function coordinatesOf(stimulus: Stimulus): Float64Array[] {
  if (stimulus.kind === 'categorical') return []
  return [trialCoordinates(stimulus), ...(stimulus.second ? [stimulus.second.values] : [])]
}

/** A number is one column of X. Text has one for each of its values but the first. */
function regressorsOf({ name, values }: Column, trials: readonly number[]): number[][] {
  const present = trials.map((trial) => values[trial])
  const levels = distinctValues(present)
  if (levels.length < 2) {
    throw new InputError(
      'constant-covariate',
      `${name} is the same on every trial, so it is held fixed already. Leave it out of the covariates.`,
    )
  }
  if (present.every((value) => typeof value === 'number')) {
    const centre = mean(present)
    return [values.map((value) => (typeof value === 'number' ? value - centre : 0))]
  }
  if (levels.length > MOST_LABELS) {
    const text = levels.find((level) => typeof level === 'string') ?? ''
    throw new InputError(
      'covariate-text',
      `${name} holds text, such as "${text}", and has ${count(levels.length, 'value')}, which is too many to hold fixed as categories. If it is a quantity, leave out the trials where it is not a number.`,
    )
  }
  return levels.slice(1).map((level) => values.map((value) => Number(value === level)))
}

/** A covariate is a trial column, or a column that was read as a neuron. */
function findCovariate(
  { trialColumns, neuronNames, responses, stimulus }: Recorded,
  name: string,
): Column & { neuron?: number } {
  const asNeuron = findNamed(
    neuronNames.map((each, neuron) => ({ name: each, neuron })),
    name,
  )
  if (findNamed(trialColumns, name)) return findColumn(trialColumns, name)
  if (asNeuron)
    return {
      ...asNeuron,
      values: range(responses.rows).map((trial) => responses.data[trial * responses.columns + asNeuron.neuron]),
    }
  const choices =
    trialColumns.length > 0
      ? `Choose from ${listNames(
          trialColumns.map((column) => column.name),
          20,
        )}.`
      : 'This recording has no other trial columns.'
  const cause = findNamed([stimulus], name)
    ? `${name} is the stimulus, so it cannot be held fixed.`
    : `There is no column "${name}" to hold fixed.`
  throw new InputError('unknown-column', `${cause} ${choices}`)
}

/** A recording as the linear model takes it, with the names of the covariates and what choosing them left out. */
export function sourceOf(recording: Recorded, { covariates = [], drift }: ModelOptions) {
  const { responses, timing, stimulus, isCounts, recordedApart } = recording
  if (recordedApart && covariates.length > 0) {
    throw new InputError(
      'covariates-apart',
      'The neurons were recorded apart, so a row holds several trials, and has no one value of a covariate. Clear the covariates.',
    )
  }
  const columns = covariates.map((name) => findCovariate(recording, name))
  const names = columns.map(({ name }) => name)
  const complete = range(responses.rows).filter((trial) => columns.every(({ values }) => values[trial] !== null))
  const taken = columns.flatMap(({ neuron }) => neuron ?? [])
  const warnings: Warning[] = []
  if (complete.length < responses.rows) {
    const message = `Left out ${count(responses.rows - complete.length, 'trial')} with no value of ${names.join(' or ')}.`
    warnings.push({ code: 'covariate-missing', message })
  }
  if (taken.length > 0) {
    const labelColumns = taken.map((neuron) => recording.neuronNames[neuron])
    const message = `The file’s ${listNames(labelColumns)} had been read among the neurons, and here counts only as a covariate. To keep it out of every analysis, import it as a trial column (--label-columns).`
    warnings.push({ code: 'covariate-was-neuron', message })
  }
  const regressors = columns.flatMap((column) => regressorsOf(column, complete))
  const experiment: Experiment = {
    responses,
    timing,
    coordinates: coordinatesOf(stimulus),
    period: stimulus.period,
    covariates: regressors.length > 0 ? share(transpose(fromRows(regressors))) : null,
    trials: complete.length < responses.rows ? complete : null,
  }
  // Rows that were put together from different days have no order in time.
  const source: Source = {
    experiment,
    neurons: without(range(responses.columns), taken),
    isCounts,
    recordedApart,
    drift: recordedApart ? 'ignore' : drift,
  }
  return { source, covariates: names, warnings }
}

/** The source on only those of its trials that are listed. */
export function onTrials(source: Source, trials: readonly number[]): Source {
  const own = source.experiment.trials && new Set(source.experiment.trials)
  const kept = trials.filter((trial) => own?.has(trial) ?? true).sort((a, b) => a - b)
  return { ...source, experiment: { ...source.experiment, trials: kept } }
}
