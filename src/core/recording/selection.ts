import type { Warning } from '../errors.ts'
import { count } from '../words.ts'
import { applyRules, findColumn, neuronRuleColumns, takeValues } from './columns.ts'
import type { Description } from './dataset.ts'
import { designWarnings } from './design-checks.ts'
import type { Preparation } from './preparation.ts'
import { createStimulus, type Level, type Recording, type StimulusSpace } from './recording.ts'
import { isContinuous, secondCoordinate, withLogAxis } from './stimulus-axis.ts'
import { stimulusValues, trialRuleColumns } from './stimulus-values.ts'

/** Some trials and neurons of a Dataset, by their places in it. */
export interface Selection {
  trials: number[]
  neurons: number[]
  space: StimulusSpace
  /** The stimulus on each of `trials`. */
  values: Level[]
  warnings: Warning[]
}

/** The trials and neurons that pass the filters and have a stimulus. */
export function select(description: Description, { stimulus, where, whereNeuron }: Preparation): Selection {
  const source = findColumn(description.trialColumns, stimulus.column)
  const passing = applyRules(trialRuleColumns(description.trialColumns, stimulus), where, source.values.length, 'trial')
  const neurons = applyRules(neuronRuleColumns(description), whereNeuron, description.neuronNames.length, 'neuron')
  const other = stimulus.secondStimulus === null ? null : findColumn(description.trialColumns, stimulus.secondStimulus)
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
    neurons: take(selection.neurons, kept.columns),
    warnings: [...selection.warnings, ...kept.warnings],
  }
}

/** The part of a Recording that does not depend on the responses. */
export type Outline = Pick<Recording, 'stimulus' | 'neuronNames' | 'trialColumns' | 'neuronColumns' | 'warnings'>

export function outline(description: Description, preparation: Preparation, selection: Selection): Outline {
  const source = findColumn(description.trialColumns, preparation.stimulus.column)
  const stimulus = createStimulus(preparation.stimulus.name ?? source.name, selection.space, selection.values, {
    continuous: isContinuous(selection, preparation.stimulus),
    second: secondCoordinate(description.trialColumns, selection, preparation.stimulus),
  })
  const others = description.trialColumns.filter((column) => column !== source)
  const trialColumns = takeValues(others, selection.trials)
  return {
    stimulus,
    trialColumns,
    neuronNames: selection.neurons.map((neuron) => description.neuronNames[neuron]),
    neuronColumns: takeValues(description.neuronColumns, selection.neurons),
    warnings: [
      ...description.warnings,
      ...selection.warnings,
      ...designWarnings(stimulus, source, trialColumns, preparation.stimulus),
    ],
  }
}
