// A table whose columns are time bins. A row is a trial of the one neuron, or the next trial of the neuron that it names.
import { InputError } from '../../core/errors.ts'
import { range } from '../../core/numeric/vector.ts'
import { findColumn, takeValues } from '../../core/recording/columns.ts'
import type { Bins } from '../../core/recording/dataset.ts'
import { areMeasured, timesInNames } from '../doubts/axes.ts'
import { PLAUSIBLE } from '../doubts/clocks.ts'
import type { Guess } from '../guess.ts'
import { checkLimit } from '../limits.ts'
import type { Entry } from '../tree/entries.ts'
import type { Table, Vector } from '../tree/table.ts'
import { joinNeurons } from './joins/neurons.ts'
import { chooseNeuronId, keysOf } from './keys.ts'
import { withLabelsAround } from './labels.ts'
import { namesNeuronId, namesTrialId } from './names.ts'
import { nameNeurons } from './neurons.ts'
import { orNumbered, type Plan, toColumn } from './plan.ts'
import { allocate, sharedLengths, widenFor } from './stack.ts'
import { PER_SECOND } from './time-units.ts'

/** The bins' width and first edge in seconds, where their names give times. Those are seconds if a trial could last so long. */
export function clockInNames(
  { hints }: Guess,
  names: readonly string[],
): { binWidth: number; binStart: number } | null {
  const times = timesInNames(names)
  if (!times || !(areMeasured(times) || /\d ?ms$/i.test(names[0]))) return null
  const isSeconds = times.step < 0.9 && times.step * names.length < PLAUSIBLE.trial && !/ms/i.test(names[0])
  const unit = hints.timeUnit && hints.timeUnit !== 'samples' ? hints.timeUnit : isSeconds ? 's' : 'ms'
  if (!hints.timeUnit && /^(bin|frame|sample)/i.test(names[0]) && times.step === 1) return null
  const inSeconds = (time: number) => Number((time / PER_SECOND[unit]).toPrecision(7))
  // As in an array's vector of times, those that are not multiples of the width are centres.
  const isEdge = Math.abs(times.first / times.step - Math.round(times.first / times.step)) < 0.01
  return { binWidth: inSeconds(times.step), binStart: inSeconds(isEdge ? times.first : times.first - times.step / 2) }
}

function readRows(columns: readonly Vector[], rows: readonly number[]): Bins['values'] {
  let values = allocate(Uint8Array, rows.length * columns.length)
  columns.forEach((column, bin) => {
    const all = column.numbers().read(0, column.length)
    const own = Float64Array.from(rows, (row) => all[row])
    values = widenFor(values, own)
    own.forEach((value, trial) => (values[trial * columns.length + bin] = value))
  })
  return values
}

export function planTimeColumns(guess: Guess, entry: Entry, table: Table, ends: [string, string]): Plan {
  const [first, last] = ends.map((name) => table.columns.indexOf(findColumn(table.columns, name)))
  if (first > last)
    throw new InputError(
      'bad-option',
      `${ends[0]} comes after ${ends[1]}. Give the first time bin, and then the last (--time-columns).`,
    )
  const bins = table.columns.slice(first, last + 1)
  const rest = table.columns.toSpliced(first, bins.length)
  checkLimit('values', table.rows * bins.length)
  guess.settle('timeColumns', [bins[0].name, bins[bins.length - 1].name])
  const named = clockInNames(
    guess,
    bins.map(({ name }) => name),
  )
  const width = guess.settle('binWidth', guess.hints.binWidth ?? named?.binWidth ?? null)
  const start = guess.settle('binStart', guess.hints.binStart ?? (width === named?.binWidth ? named.binStart : null))
  const planOf = (rows: number[], trialColumns: Plan['trialColumns']): Plan => ({
    ...{ neuronNames: nameNeurons(guess, [], 1), neuronColumns: [], timing: { kind: 'bins', width } },
    trialColumns: orNumbered(guess, trialColumns, rows.length),
    size: rows.length * bins.length,
    read() {
      const binned = {
        values: readRows(bins, rows),
        bins: bins.length,
        lengths: new Int32Array(rows.length).fill(bins.length),
      }
      return {
        kind: 'bins',
        ...binned,
        lengths: sharedLengths(binned, NaN),
        width,
        start: width === null ? 0 : (start ?? 0),
      }
    },
  })
  const isMixed =
    guess.hints.neuronId ?? rest.some((column) => namesNeuronId(column) && new Set(column.values()).size > 1)
  if (!isMixed) {
    const own = rest.map(toColumn)
    return planOf(range(table.rows), withLabelsAround(guess, entry, own, table.rows, own.find(namesTrialId)))
  }
  const { neuron, parts } = chooseNeuronId(guess, rest)
  const { ids, index } = keysOf(neuron.name, neuron.values())
  const rowsOf = ids.map((): number[] => [])
  index.forEach((place, row) => rowsOf[place].push(row))
  const labels = rest.filter((column) => !parts.includes(column)).map(toColumn)
  const members = rowsOf.map((rows, place) => {
    const own = takeValues(labels, rows)
    return {
      name: String(ids[place]),
      plan: planOf(rows, withLabelsAround(guess, entry, own, rows.length, own.find(namesTrialId))),
    }
  })
  return joinNeurons(guess, members)
}
