import { findNamed } from '../../core/recording/columns.ts'
import type { Guess } from '../guess.ts'
import { LIMITS } from '../limits.ts'
import { columnName, type Table, type Vector } from '../tree/table.ts'
import { isNumbered, namesCounter, namesStimulus, namesTime, namesTrialFact } from './names.ts'

// Which columns of a wide table are neurons, and which describe trials.

const namesLabel = (named: { name: string }) =>
  named.name.length > 1 && [namesStimulus, namesTrialFact, namesCounter, namesTime].some((test) => test(named))

/** Text such as `5 Hz` under a neuron's name is a fault to report, not a label. */
const holdsMisreadNumbers = (column: Vector) =>
  isNumbered(column) && !namesLabel(column) && column.values().every((value) => /^[-+]?\d/.test(String(value ?? 0)))

/** Whether a column only rises, one step at a time from 0 or 1, as an index does. */
export function countsRows(column: Vector): boolean {
  if (column.length > LIMITS.trials.most) return false
  const values = column.values()
  return (
    values.length > 4 &&
    (values[0] === 0 || values[0] === 1) &&
    values.every((value, i) => value === Number(values[0]) + i)
  )
}

/** The columns that describe trials, and those among them that only an unusual name sets apart from the neurons. `known` are no neurons. */
export function findLabels(
  guess: Guess,
  { columns, named }: Table,
  known: readonly Vector[] = [],
): { labels: Vector[]; doubtful: Vector[] } {
  const { stimulus, secondStimulus, trialTime, labelColumns = [], neuronColumns = [], where = [] } = guess.hints
  const chosen = (names: string[]) => new Set(names.map((name) => findNamed(columns, name)))
  const forced = chosen([
    ...labelColumns,
    ...where.map(({ column }) => column),
    ...[stimulus, secondStimulus, trialTime].flatMap((name) => name ?? []),
  ])
  const neurons = chosen(neuronColumns)
  const family = ({ name }: Vector) => name.replace(/-?\d+(\.\d+)?/g, '#')
  const families = new Map<string, number>()
  for (const column of columns.filter(isNumbered)) families.set(family(column), (families.get(family(column)) ?? 0) + 1)
  const kin = (column: Vector) => (named ? (families.get(family(column)) ?? 0) : 0)
  const hasKin = (column: Vector) => kin(column) > 1

  const isLabel = (column: Vector, j: number) => {
    if (forced.has(column) || neurons.has(column)) return forced.has(column)
    if (known.includes(column) || (named && j === 0 && column.name === columnName(0))) return true
    if (column.isText && !hasKin(column) && !holdsMisreadNumbers(column)) return true
    // One of many like `monkey1_unit3` is a neuron, whatever words its name has.
    return (named && namesLabel(column) && kin(column) < 3) || (j === 0 && !hasKin(column) && countsRows(column))
  }
  const labels = new Set(columns.filter(isLabel))
  const rest = columns.filter((column) => !labels.has(column))
  const odd = rest.filter((column) => !isNumbered(column) && !neurons.has(column))
  const numbered = rest.filter(isNumbered)
  const doubtful = numbered.length > odd.length || (numbered.length > 0 && numbered.every(hasKin)) ? odd : []
  return { labels: columns.filter((column) => labels.has(column) || doubtful.includes(column)), doubtful }
}
