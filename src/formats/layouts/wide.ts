import { type Control, InputError } from '../../core/errors.ts'
import { sharedZeros } from '../../core/numeric/matrix.ts'
import { findNamed } from '../../core/recording/columns.ts'
import type { Totals } from '../../core/recording/dataset.ts'
import { listNames } from '../../core/words.ts'
import { columnsSetAside, risingNeuron, strangeNeurons } from '../doubts/columns.ts'
import type { Guess } from '../guess.ts'
import { checkLimit } from '../limits.ts'
import type { Entry } from '../tree/entries.ts'
import { isTable, type Table, tablesOf, uniqueNames, type Vector } from '../tree/table.ts'
import { countsRows, findLabels } from './column-roles.ts'
import { listsNeurons } from './keys.ts'
import { describeVectorsAround, withLabelsAround } from './labels.ts'
import { isCalledStimulus, isNumbered, namesCounter, namesStimulus, namesTrialId } from './names.ts'
import { FIT, type LayoutReader, orNumbered, toColumn } from './plan.ts'
import { planTimeColumns } from './time-columns.ts'
import { askIfColumnsAreBins, askIfRowsAreTrials, findHeader, hasHeading, isTransposed, largest } from './wide-axes.ts'

/** Rows are copied in bands that stay in the processor's cache. */
const BAND = 64

function readColumns(neurons: readonly Vector[], trials: number, control: Control): Totals {
  const columns = neurons.map((neuron) => neuron.numbers().read(0, trials))
  const responses = sharedZeros(trials, neurons.length)
  for (let top = 0; top < trials; top += BAND) {
    control.checkpoint(top / trials)
    const bottom = Math.min(trials, top + BAND)
    columns.forEach((values, j) => {
      for (let i = top; i < bottom; i++) responses.data[i * columns.length + j] = values[i]
    })
  }
  return { kind: 'totals', responses }
}

/** With no label in sight, the stimulus must be one of the columns that look like neurons. */
function askForStimulus(guess: Guess, entry: Entry, { columns, rows }: Table): Vector {
  const others = describeVectorsAround(guess, entry)
  if (guess.sources.length > 1 && others) {
    throw new InputError(
      'trials-differ',
      `The table has ${rows} rows, but ${others}. Give one stimulus value for each trial.`,
    )
  }
  const question =
    'No column is named like a stimulus. If it is in another file, add that (--events). Otherwise, which column is it?'
  const offered = [...new Set([...columns.slice(0, 5), ...columns.slice(-1)])].filter((each) => !countsRows(each))
  const name = guess.ask(
    'stimulus',
    question,
    (offered.length > 0 ? offered : columns).map((each) => each.name),
  )
  return findNamed(columns, name) ?? columns[0]
}

export const wide: LayoutReader = {
  fit(guess, { node }) {
    const table = largest(tablesOf(node))
    if (!table || table.columns.length === 0) return FIT.none
    // The columns of a struct are looked into only if it has a stimulus, since they may be millions of spikes.
    const { columns } = table
    const isLabelled =
      columns.some(isCalledStimulus) || (columns.some(namesStimulus) && columns.filter(isNumbered).length > 2)
    if (guess.hints.timeColumns?.every((name) => findNamed(columns, name))) return FIT.sure
    if (!isTable(node) && (!isLabelled || listsNeurons(columns))) return FIT.ifChosen
    const { labels } = findLabels(guess, table)
    const hasNeurons = labels.length < table.columns.length
    if (isTable(node)) return hasNeurons && table.rows > 1 ? FIT.good : FIT.perhaps
    return hasNeurons && table.columns.length > 2 ? FIT.perhaps : FIT.ifChosen
  },

  plan(guess, entry) {
    const { timeColumns } = guess.hints
    const transposed = guess.settle(
      'transposed',
      guess.hints.transposed ?? (!timeColumns && isTransposed(guess, entry)),
    )
    const header =
      guess.hints.header ?? (timeColumns ? hasHeading(entry, timeColumns[0]) : findHeader(guess, entry, transposed))
    const table = largest(tablesOf(entry.node, { transposed, header }))
    if (!table || table.rows === 0)
      throw new InputError('no-trials', 'The table has a header, but no rows. Add a row for each trial.')
    guess.settle('header', table.named)
    checkLimit('trials', table.rows)
    if (timeColumns) return planTimeColumns(guess, entry, table, timeColumns)
    const { labels, doubtful } = findLabels(guess, table)
    askIfColumnsAreBins(guess, entry, table, labels)
    askIfRowsAreTrials(guess, labels)
    const withOthers = (own: Vector[]) => {
      const columns = own.map(toColumn)
      const others = withLabelsAround(guess, entry, columns, table.rows, columns.find(namesTrialId)).slice(own.length)
      // A recipe finds the stimulus by name, so a column from elsewhere must not be called as a neuron is.
      const names = uniqueNames([...table.columns, ...others].map(({ name }) => name)).slice(table.columns.length)
      return [...columns, ...others.map(({ values }, i) => ({ name: names[i], values }))]
    }
    let trialColumns = withOthers(labels)
    const isIndex = (column: { name: string }) =>
      namesCounter(column) || labels.some((each) => each.name === column.name && countsRows(each))
    if (guess.hints.stimulus === undefined && guess.hints.join !== 'trials' && trialColumns.every(isIndex)) {
      labels.push(askForStimulus(guess, entry, table))
      trialColumns = withOthers([...new Set(labels)])
    }
    const neurons = table.columns.filter((column) => !labels.includes(column))
    guess.options.labelColumns = table.columns.map(({ name }) => name)
    guess.settle(
      'labelColumns',
      labels.map(({ name }) => name),
    )
    guess.settle('neuronColumns', guess.hints.neuronColumns ?? [])
    if (neurons.length === 0) {
      const names = listNames(labels.map(({ name }) => name))
      throw new InputError(
        'no-neurons',
        `No column holds a neuron’s responses: ${names} are text, or describe trials. If some are neurons, say so (--neuron-columns).`,
      )
    }
    guess.doubt(columnsSetAside, {
      doubtful: trialColumns.filter((column) => !isIndex(column)).length > 1 ? doubtful : [],
    })
    guess.doubt(strangeNeurons, { neurons, chosen: guess.hints.neuronColumns ?? [] })
    guess.doubt(risingNeuron, { neurons })
    return {
      neuronNames: neurons.map(({ name }) => name),
      trialColumns: orNumbered(guess, trialColumns, table.rows),
      neuronColumns: [],
      timing: { kind: 'totals' },
      size: table.rows * neurons.length,
      read: (control) => readColumns(neurons, table.rows, control),
    }
  },
}
