// What the rows and the columns of a wide table run over.
import { evenSample } from '../../core/numeric/sampling.ts'
import { findNamed } from '../../core/recording/columns.ts'
import { listNames } from '../../core/words.ts'
import { binsAsNeurons, timeColumnsAsNeurons } from '../doubts/axes.ts'
import type { Guess } from '../guess.ts'
import type { Entry } from '../tree/entries.ts'
import type { Grid } from '../tree/grid.ts'
import { type Table, tablesOf, type Vector } from '../tree/table.ts'
import { countsRows } from './column-roles.ts'
import { listsNeurons } from './keys.ts'
import { labelsAround } from './labels.ts'
import {
  isNumbered,
  namesCounter,
  namesNeuronFact,
  namesNeuronId,
  namesStimulus,
  namesTrialFact,
  namesTrialId,
} from './names.ts'
import { clockInNames } from './time-columns.ts'

export const largest = (tables: Table[]) => tables.toSorted((a, b) => b.columns.length - a.columns.length).at(0)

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
export function isTransposed(guess: Guess, entry: Entry): boolean {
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
export function findHeader(guess: Guess, entry: Entry, transposed: boolean): boolean | undefined {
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
export function askIfRowsAreTrials(guess: Guess, labels: readonly Vector[]): void {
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
export const hasHeading = ({ node }: Entry, name: string) =>
  (node.kind === 'sheet' && node.grid.first.includes(name)) || undefined

export function askIfColumnsAreBins(
  guess: Guess,
  entry: Entry,
  { columns, rows }: Table,
  labels: readonly Vector[],
): void {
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
