// Which column of the trials holds the onsets, and the window from them.
import { InputError } from '../../core/errors.ts'
import { quantile } from '../../core/numeric/vector.ts'
import { findNamed } from '../../core/recording/columns.ts'
import type { Window } from '../../core/recording/preparation.ts'
import type { Column } from '../../core/recording/recording.ts'
import { originOf } from '../../core/recording/windows.ts'
import { roughly } from '../../core/words.ts'
import type { Guess } from '../guess.ts'
import { namesCounter, namesEnd, namesOnset, namesStimulus, namesStimulusOnset } from './names.ts'

export const timesIn = ({ values }: Column) => values.filter((value) => typeof value === 'number')

export const rises = (column: Column) => timesIn(column).every((time, i, times) => i === 0 || time > times[i - 1])

/** Settles the onset, and the column that it is measured from. */
export function chooseOnset(guess: Guess, columns: readonly Column[]): { onset: Column; origin: Column | null } {
  const numeric = columns.filter((column) => timesIn(column).length > 0)
  if (numeric.length === 0)
    throw new InputError('no-onset', 'The table of trials has no column of numbers. Add each trial’s onset time.')
  const start = numeric.find(({ name }) => name === 'start_time')
  const marksStimulus = (column: Column) =>
    namesStimulusOnset(column) && column.values.some((time, trial) => time !== start?.values[trial])
  const kinds = [
    (column: Column) => start !== undefined && (column === start || marksStimulus(column)),
    namesOnset,
    (column: Column) => rises(column) && !namesCounter(column) && !namesStimulus(column) && !namesEnd(column),
  ]
  const likely = kinds.map((test) => numeric.filter(test)).find(({ length }) => length > 0) ?? []
  const onset = guess.column('onset', numeric, likely, 'Which column holds the onset times?')
  const from = guess.settle('onsetFrom', guess.hints.onsetFrom ?? originOf(columns, onset.name))
  if (from !== null && from !== guess.hints.onsetFrom) {
    guess.warn('relative-onset', `${onset.name} hardly changes from trial to trial, so it was measured from ${from}.`)
  }
  return { onset, origin: from === null ? null : (findNamed(columns, from) ?? null) }
}

export function askForWindow(guess: Guess, onset: string, length = 0): Window {
  const usual: Window[] = [
    ...(length > 0 && ![0.5, 1, 2].includes(length) ? [[0, length] as Window] : []),
    [0, 0.5],
    [0, 1],
    [0, 2],
  ]
  return guess.ask(
    'window',
    `In which window after ${onset}, in seconds, should ${guess.settled.layout === 'traces' ? 'frames be averaged' : 'spikes be counted'}?`,
    usual,
  )
}

/** Settles the window. Where the table says when trials end, it is as long as the shortest of them. */
export function chooseWindow(guess: Guess, columns: readonly Column[], onset: Column, unitsPerSecond: number): Window {
  const ends = columns.filter(namesEnd)
  const end = findNamed(ends, 'stop_time') ?? (ends.length === 1 ? ends[0] : undefined)
  const lengths = (end?.values ?? []).map(
    (value, i) => (Number(value ?? NaN) - Number(onset.values[i] ?? NaN)) / unitsPerSecond,
  )
  const shortest = Number(quantile(lengths.filter(Number.isFinite), 0).toFixed(6))
  let window = guess.hints.window
  if (!window && end && shortest > 0 && !guess.settled.onsetFrom) {
    window = [0, shortest]
    guess.warn(
      'window-guessed',
      `${guess.settled.layout === 'traces' ? 'Frames were averaged' : 'Spikes were counted'} from ${onset.name} for ${roughly(shortest)} s, the shortest time to ${end.name}.`,
    )
  }
  return guess.settle('window', window ?? askForWindow(guess, onset.name))
}
