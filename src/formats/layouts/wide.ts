import { type Control, InputError } from '../../core/errors.ts'
import { sharedZeros } from '../../core/numeric/matrix.ts'
import { evenSample } from '../../core/numeric/sampling.ts'
import { findNamed } from '../../core/recording/columns.ts'
import type { Totals } from '../../core/recording/dataset.ts'
import { listNames } from '../../core/words.ts'
import { binsAsNeurons, timeColumnsAsNeurons } from '../doubts/axes.ts'
import { columnsSetAside, risingNeuron, strangeNeurons } from '../doubts/columns.ts'
import type { Guess } from '../guess.ts'
import { checkLimit } from '../limits.ts'
import type { Entry } from '../tree/entries.ts'
import type { Grid } from '../tree/grid.ts'
import { isTable, type Table, tablesOf, uniqueNames, type Vector } from '../tree/table.ts'
import { countsRows, findLabels } from './column-roles.ts'
import { listsNeurons } from './keys.ts'
import { describeVectorsAround, labelsAround, withLabelsAround } from './labels.ts'
import {
  isCalledStimulus,
  isNumbered,
  namesCounter,
  namesNeuronFact,
  namesNeuronId,
  namesStimulus,
  namesTrialFact,
  namesTrialId,
} from './names.ts'
import { FIT, type LayoutReader, orNumbered, toColumn } from './plan.ts'
import { clockInNames, planTimeColumns } from './time-columns.ts'

/** Rows are copied in bands that stay in the processor's cache. */
const BAND = 64

const largest = (tables: Table[]) => tables.toSorted((a, b) => b.columns.length - a.columns.length).at(0)

/** Whether the first column holds what would be the header: a stimulus's name and the neurons', each once. */
function firstColumnNamesRows({ rows, columns, first }: Grid): boolean {
  const names = columns[0].words.filter((word) => word !== undefined)
  if (rows < 2 || columns.length < 3 || names.length < rows - 1 || new Set(names).size < names.length) return false
  const below = names.slice(1).map((name) => ({ name }))
  if (below.every(({ name }) => /^(trial|t)[ _]?\d+$/i.test(name))) return false
  const hasStimulusRow =
    new Set(first).size < first.length || below.some((row) => namesStimulus(row) && !isNumbered(row))
  return hasStimulusRow || (below.every(isNumbered) && !namesStimulus({ name: first[0] }))
}

/** A table has a row a neuron if its first column names them, or if labels elsewhere are as many as its columns. */
function isTransposed(guess: Guess, entry: Entry): boolean {
  const upright = largest(tablesOf(entry.node))
  if (entry.node.kind !== 'sheet' || !upright) return false
  const { columns } = entry.node.grid
  if (upright.columns.slice(1).some(namesStimulus) && upright.named) return false
  if (firstColumnNamesRows(entry.node.grid)) return true
  if (upright.columns.some(namesStimulus)) return false
  if (listsNeurons(upright.columns.slice(0, 1))) return true
  const [down, across] = [upright.rows, columns.length - (upright.columns[0].isText ? 1 : 0)]
  if (labelsAround(guess, entry, across).length === 0) return false
  if (labelsAround(guess, entry, down).length === 0) return true
  const question = 'The labels are as many as the rows, and as the columns. Is each row a trial or a neuron?'
  return guess.ask('transposed', question, [false, true], (each) =>
    each ? 'yes, a row is a neuron' : 'no, a row is a trial',
  )
}

/** pandas heads columns with their numbers, or with clusters' ids, and a lone column of stimuli with 0. */
function findHeader(guess: Guess, entry: Entry, transposed: boolean): boolean | undefined {
  const table = largest(tablesOf(entry.node, { transposed }))
  if (entry.node.kind !== 'sheet' || !table || table.named) return undefined
  if (transposed && namesNeuronId({ name: entry.node.grid.first[0] })) return true
  const top = table.columns.slice(0, 50).map((column) => column.values()[0])
  const ids = top[0] === null ? top.slice(1) : top
  const areIds = ids.every((id, j) => Number.isInteger(id) && (j === 0 || Number(id) > Number(ids[j - 1])))
  const headsLabels = () => labelsAround(guess, entry, table.rows).some((labels) => labels.values()[0] === 0)
  if (ids.length < 3 || !areIds || !(ids !== top || headsLabels())) return undefined
  const question = `The table starts with ${listNames(ids.map(String), 5)}. Are those the neurons’ names?`
  return guess.ask('header', question, [true, false], (each) =>
    each ? 'yes, they are names' : 'no, they are responses',
  )
}

/** Time bins or neurons that were taken for trials would make the estimates look far more certain than they are. */
function askIfRowsAreTrials(guess: Guess, labels: readonly Vector[]): void {
  const trial = labels.find(namesTrialId)
  if (!trial || guess.hints.layout !== undefined) return
  const chosen = [guess.hints.stimulus, ...(guess.hints.where ?? []).map(({ column }) => column)]
  const design = labels.filter(
    (label) =>
      [namesStimulus, namesTrialFact, namesCounter].some((test) => test(label)) ||
      chosen.some((name) => name !== undefined && findNamed([label], name)),
  )
  const telling = design.filter((label) => label === trial || !countsRows(label))
  const trials = new Set(trial.values().map((_, row) => telling.map((label) => label.values()[row]).join())).size
  if (trials > trial.length / 2) return
  const question = `There are ${trial.length} rows for ${trials} trials. If they are time bins, save their sums. Otherwise, what is a row?`
  guess.ask('layout', question, ['wide', 'long'] as const, (each) =>
    each === 'wide' ? 'wide, a trial of its own' : 'long, one neuron on one trial',
  )
}

/** A first row of numbers is a header if the user names a column by one of them. */
const hasHeading = ({ node }: Entry, name: string) =>
  (node.kind === 'sheet' && node.grid.first.includes(name)) || undefined

function askIfColumnsAreBins(guess: Guess, entry: Entry, { columns, rows }: Table, labels: readonly Vector[]): void {
  if (guess.hints.timeColumns !== undefined) return
  const family = ({ name }: Vector) => name.replace(/[-\d.]+/g, '#')
  const commonest = family(columns[columns.length >> 1])
  const alike = columns.filter((column) => family(column) === commonest && commonest.includes('#'))
  const neurons = columns.filter((column) => !labels.includes(column))
  const answers = (bins: readonly Vector[]) => {
    const timeColumns: [string, string] = [bins[0].name, bins[bins.length - 1].name]
    return {
      asTime: {
        timeColumns,
        ...clockInNames(
          guess,
          bins.map(({ name }) => name),
        ),
      },
      asNeurons: { timeColumns: null },
    }
  }
  if (alike.length > 0)
    guess.stopFor('timeColumns', timeColumnsAsNeurons, { names: alike.map(({ name }) => name), ...answers(alike) })
  if (neurons.length === 0 || neurons.some(({ name }) => namesNeuronFact({ name: name.replace(/\d+/g, '') }))) return
  const sample = () => {
    const all = neurons.map((neuron) => neuron.numbers().read(0, rows))
    return evenSample(rows, 60).map((row) => all.map((values) => values[row]))
  }
  guess.stopFor('timeColumns', binsAsNeurons, {
    name: entry.name,
    trials: rows,
    neurons: neurons.length,
    sample,
    ...answers(neurons),
  })
}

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
