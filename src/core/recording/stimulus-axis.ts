// How stimulus values lie on an axis: repeated or continuous, linear or logarithmic, on a line or in a plane.
import { InputError } from '../errors.ts'
import { count } from '../words.ts'
import { findColumn } from './columns.ts'
import type { Preparation } from './preparation.ts'
import type { Column, Stimulus } from './recording.ts'
import type { StimulusValues } from './stimulus-values.ts'

type Choices = Preparation['stimulus']

/** Fewer values than this are a list of stimuli, even if each is shown once. */
const FEWEST_CONTINUOUS = 20

export function isContinuous({ space, values }: StimulusValues, choices: Choices): boolean {
  if (space.kind === 'categorical' && choices.continuous) {
    throw new InputError('not-numeric', 'Categories cannot be continuous. Choose a stimulus that holds numbers.')
  }
  if (space.kind === 'categorical' || choices.bins !== null) return false
  if (choices.secondStimulus !== null || choices.continuous !== null) return choices.continuous ?? true
  const repeats = new Map<unknown, number>()
  for (const value of values) repeats.set(value, (repeats.get(value) ?? 0) + 1)
  const single = [...repeats.values()].filter((times) => times === 1).length
  // A few stray values among well-repeated stimuli do not make those continuous.
  const mostlySingle = single > repeats.size / 2 && single > values.length / 10
  return repeats.size >= FEWEST_CONTINUOUS && (mostlySingle || repeats.size > values.length / 2)
}

/** The same values, on a logarithmic axis if that was chosen. */
export function withLogAxis(name: string, found: StimulusValues, { logStimulus }: Choices): StimulusValues {
  if (!logStimulus) return found
  if (found.space.kind !== 'linear') {
    const cause = found.space.kind === 'circular' ? 'has a period' : 'holds categories'
    throw new InputError(
      'no-log-axis',
      `${name} ${cause}, so it has no logarithmic axis. Leave that off (--log-stimulus).`,
    )
  }
  const unfit = found.values.filter((value) => Number(value) <= 0)
  if (unfit.length > 0) {
    throw new InputError(
      'no-log-axis',
      `${name} is zero or less on ${count(unfit.length, 'trial')}, which has no logarithm. Leave those trials out (--where "${name}!=${unfit[0]}"), or keep a linear axis.`,
    )
  }
  return { ...found, space: { ...found.space, log: true } }
}

/** The other coordinate of a position in a plane, on the chosen trials. */
export function secondCoordinate(
  columns: readonly Column[],
  { space, trials }: StimulusValues,
  { secondStimulus, bins, continuous }: Choices,
): Stimulus['second'] {
  if (secondStimulus === null) return null
  if (space.kind !== 'linear' || space.log || bins !== null || continuous === false) {
    throw new InputError(
      'not-a-plane',
      'A position in a plane needs two plain coordinates. Leave out the period, the bins, the categories and the logarithmic axis, or the second coordinate (--second-stimulus).',
    )
  }
  const { name, values } = findColumn(columns, secondStimulus)
  return { name, values: Float64Array.from(trials, (trial) => Number(values[trial])) }
}
