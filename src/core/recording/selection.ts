import { InputError, type Warning } from '../errors.ts'
import { count } from '../words.ts'
import { applyRules, findColumn, neuronRuleColumns, takeValues } from './columns.ts'
import type { Description } from './dataset.ts'
import { raise } from './doubts/doubt.ts'
import { DESIGN_DOUBTS } from './doubts/index.ts'
import type { Preparation } from './preparation.ts'
import { type Column, createStimulus, type Level, type Recording, type StimulusSpace } from './recording.ts'
import { isContinuous, secondCoordinate, withLogAxis } from './stimulus-axis.ts'
import { stimulusValues, trialRuleColumns } from './stimulus-values.ts'
import { trialColumnsOf } from './track.ts'

/** Some trials and neurons of a Dataset, by their places in it. */
export interface Selection {
  trials: number[]
  neurons: number[]
  space: StimulusSpace
  /** The stimulus on each of `trials`. */
  values: Level[]
  /** Set where a row joins trials of neurons that were recorded apart: the trials in each row, its own among them. */
  partners?: number[][]
  warnings: Warning[]
}

/** The trials and neurons that pass the filters and have a stimulus. */
export function select(description: Description, { stimulus, where, whereNeuron, skipTrials }: Preparation): Selection {
  const columns = trialColumnsOf(description, stimulus)
  const source = findColumn(columns, stimulus.column)
  const passing = applyRules(trialRuleColumns(columns, stimulus), where, source.values.length, 'trial').filter(
    (trial) => !skipTrials.some(([first, last]) => trial + 1 >= first && trial + 1 <= last),
  )
  if (passing.length === 0) throw new InputError('nothing-kept', 'Every trial is skipped. Skip fewer (--skip-trials).')
  const neurons = applyRules(neuronRuleColumns(description), whereNeuron, description.neuronNames.length, 'neuron')
  const other = stimulus.secondStimulus === null ? null : findColumn(columns, stimulus.secondStimulus)
  const located = other ? passing.filter((trial) => typeof other.values[trial] === 'number') : passing
  const found = withLogAxis(source.name, stimulusValues(source, located, stimulus), stimulus)
  if (other && located.length < passing.length) {
    const message = `Left out ${count(passing.length - located.length, 'trial')} whose ${other.name} is not a number.`
    found.warnings.push({ code: 'blank-trials', message })
  }
  return { ...found, neurons }
}

/** Keeps the listed places among the selection's own trials and neurons, and adds the reason. */
export function narrow(
  selection: Selection,
  kept: { rows?: number[]; columns?: number[]; warnings: Warning[] },
): Selection {
  const take = <Item>(items: Item[], places?: number[]) => places?.map((place) => items[place]) ?? items
  return {
    space: selection.space,
    trials: take(selection.trials, kept.rows),
    values: take(selection.values, kept.rows),
    partners: selection.partners && take(selection.partners, kept.rows),
    neurons: take(selection.neurons, kept.columns),
    warnings: [...selection.warnings, ...kept.warnings],
  }
}

/** The part of a Recording that does not depend on the responses. */
export type Outline = Pick<Recording, 'stimulus' | 'neuronNames' | 'trialColumns' | 'neuronColumns' | 'warnings'>

/** Whether a column has one value in each row, which it may lack where a row joins several trials. */
export function isShared({ values }: Column, partners: readonly (readonly number[])[]): boolean {
  return partners.every((trials) => trials.every((trial) => values[trial] === values[trials[0]]))
}

export function outline(description: Description, preparation: Preparation, selection: Selection): Outline {
  const columns = trialColumnsOf(description, preparation.stimulus)
  const source = findColumn(columns, preparation.stimulus.column)
  const stimulus = createStimulus(preparation.stimulus.name ?? source.name, selection.space, selection.values, {
    continuous: isContinuous(selection, preparation.stimulus),
    second: secondCoordinate(columns, selection, preparation.stimulus),
  })
  const others = columns.filter((column) => column !== source && isShared(column, selection.partners ?? []))
  const described = {
    stimulus,
    trialColumns: takeValues(others, selection.trials),
    neuronNames: selection.neurons.map((neuron) => description.neuronNames[neuron]),
    neuronColumns: takeValues(description.neuronColumns, selection.neurons),
  }
  const written = Float64Array.from(selection.trials, (trial) => Number(source.values[trial]))
  const doubts = raise(DESIGN_DOUBTS, { ...described, source, written, track: description.track, preparation })
  const reasons = selection.warnings.filter(({ code }) => !(stimulus.continuous && code === 'stimuli-merged'))
  return { ...described, warnings: [...description.warnings, ...reasons, ...doubts] }
}
