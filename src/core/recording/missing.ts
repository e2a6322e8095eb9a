import { InputError, type Warning } from '../errors.ts'
import { type Matrix, row } from '../numeric/matrix.ts'
import { range } from '../numeric/vector.ts'
import { count, listNames } from '../words.ts'
import type { Preparation } from './preparation.ts'

/** The rows and columns of a matrix that are kept. */
export interface Kept {
  rows: number[]
  columns: number[]
  warnings: Warning[]
}

/** Whether the values are all counts, all finite, or neither. One pass, since it runs on every import. */
export function classifyValues(values: Float64Array): 'counts' | 'finite' | 'incomplete' {
  let i = 0
  while (i < values.length && values[i] >>> 0 === values[i]) i++
  if (i === values.length) return 'counts'
  while (i < values.length && Number.isFinite(values[i])) i++
  return i === values.length ? 'finite' : 'incomplete'
}

function countGaps(matrix: Matrix) {
  const [inRow, inColumn] = [new Int32Array(matrix.rows), new Int32Array(matrix.columns)]
  for (let i = 0; i < matrix.rows; i++) {
    const values = row(matrix, i)
    for (let j = 0; j < values.length; j++) {
      if (Number.isFinite(values[j])) continue
      inRow[i]++
      inColumn[j]++
    }
  }
  return { inRow, inColumn }
}

const allMissing = () =>
  new InputError('all-missing', 'Every response is missing. Check the choice of responses and of the window.')

function neuronsDropped(columns: readonly number[], names: readonly string[]): Warning[] {
  const kept = new Set(columns)
  const lost = names.filter((_, j) => !kept.has(j))
  const message = `Left out ${count(lost.length, 'neuron')} with missing responses (${listNames(lost)}); ${columns.length} remain.`
  return lost.length > 0 ? [{ code: 'neurons-dropped', message }] : []
}

/** Keeps every row, and the columns that have any value. */
export function dropEmptyNeurons(matrix: Matrix, names: readonly string[]): Kept {
  const { inColumn } = countGaps(matrix)
  const columns = range(matrix.columns).filter((j) => inColumn[j] < matrix.rows)
  if (columns.length === 0) throw allMissing()
  return { rows: range(matrix.rows), columns, warnings: neuronsDropped(columns, names) }
}

/**
 * Chooses rows and columns that leave no value missing. Trials and neurons with no value at all always go; what else
 * goes is the user's choice. `trials` and `names` identify the rows and columns in messages.
 */
export function dropMissing(matrix: Matrix, policy: Preparation['missing'], trials: number[], names: string[]): Kept {
  const { inRow, inColumn } = countGaps(matrix)
  let rows = range(matrix.rows).filter((i) => inRow[i] < matrix.columns)
  let columns = range(matrix.columns).filter((j) => inColumn[j] < matrix.rows)
  if (rows.length === 0) throw allMissing()
  const wholeRows = rows.filter((i) => inRow[i] === matrix.columns - columns.length)
  const wholeColumns = columns.filter((j) => inColumn[j] === matrix.rows - rows.length)
  const remains = { ask: 0, 'drop-trials': wholeRows.length, 'drop-neurons': wholeColumns.length }[policy]
  if (wholeRows.length < rows.length && remains === 0) {
    const i = rows.find((place, k) => place !== wholeRows[k]) ?? 0
    const j = columns.find((place) => !Number.isFinite(row(matrix, i)[place])) ?? 0
    throw new InputError(
      'missing-values',
      `Some responses are missing, the first for neuron ${names[j]} on trial ${trials[i] + 1}. ` +
        `Dropping trials (--missing drop-trials) leaves ${wholeRows.length} of ${count(rows.length, 'trial')}; ` +
        `dropping neurons (--missing drop-neurons) leaves ${wholeColumns.length} of ${count(columns.length, 'neuron')}. ` +
        'If each neuron had trials of its own, say that they were not recorded together (--recorded-apart).',
    )
  }
  if (policy === 'drop-trials') rows = wholeRows
  if (policy === 'drop-neurons') columns = wholeColumns

  const warnings: Warning[] = []
  if (rows.length < matrix.rows) {
    const message = `Left out ${count(matrix.rows - rows.length, 'trial')} with missing responses; ${rows.length} remain.`
    warnings.push({ code: 'trials-dropped', message })
  }
  return { rows, columns, warnings: [...warnings, ...neuronsDropped(columns, names)] }
}
