// Which trial column is the stimulus.
import { InputError } from '../../core/errors.ts'
import { distinctValues, findNamed } from '../../core/recording/columns.ts'
import { ELEMENT_COLUMN } from '../../core/recording/dataset.ts'
import type { Column } from '../../core/recording/recording.ts'
import { behaviourAsStimulus } from '../doubts/columns.ts'
import type { Guess } from '../guess.ts'
import { columnName } from '../tree/table.ts'
import { FILE_COLUMN } from './joins/members.ts'
import { isCalledStimulus, namesCounter, namesFrames, namesStimulus, namesTime } from './names.ts'
import type { Plan } from './plan.ts'

const isUnique = ({ values }: Column) => new Set(values).size === values.length

/** The columns that could be the stimulus, the likeliest first. */
function likelyStimuli(guess: Guess, columns: readonly Column[]): Column[] {
  const called = columns.filter(isCalledStimulus)
  if (called.length === 1) return called
  const isIndex = (column: Column) =>
    namesCounter(column) || (([columnName(0), 'X'].includes(column.name) || namesFrames(column)) && isUnique(column))
  const filtered = (column: Column) =>
    guess.hints.where?.some(
      (rule) => (rule.test ?? 'is') === 'is' && rule.values.length === 1 && findNamed([column], rule.column),
    )
  const varying = columns.filter(
    (column) =>
      !isIndex(column) &&
      ![guess.settled.onset, ELEMENT_COLUMN].includes(column.name) &&
      !filtered(column) &&
      distinctValues(column.values).length > 1,
  )
  const untimed = varying.filter((column) => !namesTime(column))
  const named = untimed.filter(namesStimulus)
  if (named.length > 0)
    return [
      ...named,
      ...untimed.filter((column) => !named.includes(column) && !(guess.hints.join && column.name === FILE_COLUMN)),
    ]
  // A bar's offset or a delay sounds like a time, but unlike the times of events it has a few values that recur.
  const recurs = ({ values }: Column) => distinctValues(values).length <= values.length / 3
  return varying.filter((column) => !namesTime(column) || recurs(column))
}

/** The two coordinates of a place, among the columns of a track. */
function planeAmong(columns: readonly Column[]): [string, string] | null {
  const names = columns.map(({ name }) => name)
  const pairs = names.flatMap((x): [string, string][] => {
    const y = x.replace(
      /(?<![a-z])x(?![a-z])|x$|^x(?=pos)|X(?![a-z])|\(1\)$/,
      (axis) => ({ x: 'y', X: 'Y' })[axis] ?? '(2)',
    )
    return y !== x && names.includes(y) ? [[x, y]] : []
  })
  return pairs.at(0) ?? null
}

/** Settles the stimulus, unless that has been done. */
export function chooseStimulus(guess: Guess, { trialColumns: columns, stimuli = [], track }: Plan): void {
  if (guess.settled.stimulus !== undefined) return
  if (columns.length === 0) {
    throw new InputError(
      'no-stimulus',
      `There is no column "${guess.hints.stimulus ?? 'stimulus'}". Name one of the table’s, or add a file that holds it (--events).`,
    )
  }
  const asked = guess.questions.find(({ setting }) => setting === 'stimulus')?.candidates[0].hints.stimulus
  const preferred = columns.filter(({ name }) => stimuli.includes(name))
  const likely =
    asked === undefined
      ? preferred.length === 1
        ? preferred
        : likelyStimuli(guess, preferred.length > 0 ? preferred : columns)
      : columns.filter(({ name }) => name === asked)
  const question =
    likely.length > 0
      ? 'Several columns could be the stimulus.'
      : 'Nothing that describes the trials looks like a stimulus.'
  const taken = guess.column('stimulus', columns, likely, question)
  const open = guess.questions.find(({ setting }) => setting === 'stimulus')
  const plane = track && open ? planeAmong(likely) : null
  if (plane)
    open?.candidates.push({
      label: `${plane[0]} and ${plane[1]}, as a plane (--second-stimulus "${plane[1]}")`,
      hints: { stimulus: plane[0], secondStimulus: plane[1] },
    })
  if (guess.hints.stimulus === undefined && !open && !track) guess.doubt(behaviourAsStimulus, { taken })
}
