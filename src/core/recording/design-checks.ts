import type { Warning } from '../errors.ts'
import { count, listNames, roughly } from '../words.ts'
import { distinctValues } from './columns.ts'
import { ELEMENT_COLUMN, REPEAT_COLUMN } from './dataset.ts'
import type { Preparation } from './preparation.ts'
import type { Column, Stimulus } from './recording.ts'
import { equalStepsBehind, isRadians } from './stimulus-values.ts'

const MOST_FACTOR_LEVELS = 20
const COUNTER = new RegExp(
  `^(${ELEMENT_COLUMN}|${REPEAT_COLUMN}|rep|repetition|trial|index)([ _.]?(id|no|number))?$`,
  'i',
)

/** Whether ascending levels are multiples of 2.5° or 11.25° written in radians, or fill a turn without repeating. */
export function looksLikeRadians(levels: readonly number[]): boolean {
  const [least, most] = [levels[0], levels[levels.length - 1]]
  if (levels.length < 2 || least < -Math.PI - 0.01 || most > 2 * Math.PI + 0.01) return false
  if (levels.length > 72) return Math.abs(most - least - 2 * Math.PI) < 0.2
  const onGrid = (step: number) =>
    levels.every((level) => Math.abs(level - step * Math.round(level / step)) < (levels.length > 3 ? 1e-3 : 1e-4))
  return most - least > 0.1 && (onGrid(Math.PI / 72) || onGrid(Math.PI / 16))
}

/** 360 or 180, if ascending levels in degrees go once round that circle in equal steps. */
export function periodFilledBy(levels: readonly number[]): number | null {
  const span = levels[levels.length - 1] - levels[0]
  const step = span / (levels.length - 1)
  if (levels.length < 4 || levels.some((level, i) => Math.abs(level - levels[0] - i * step) > 1)) return null
  if (Math.abs(span - 360) <= 1) return 360
  return [360, 180].find((period) => Math.abs(span + step - period) <= 1) ?? null
}

function unitWarnings({ name, levels }: Stimulus, raw: readonly number[], unit: string): Warning[] {
  const most = raw[raw.length - 1]
  if (isRadians(unit) && most > 4 * Math.PI) {
    const message = `${name} was read as radians, but reaches ${roughly(most)}. If it is in degrees, set its unit to deg.`
    return [{ code: 'looks-like-degrees', message }]
  }
  if (!['', 'deg'].includes(unit) || !looksLikeRadians(raw)) return []
  const shown = listNames(
    levels.map((level) => roughly(Number(level))),
    4,
  )
  const message = `The values of ${name} (${shown}) look like radians. If they are, set the unit to rad, or information per degree will be 3,283 times too large.`
  return [{ code: 'looks-like-radians', message }]
}

function periodWarnings({ name, period, unit, levels }: Stimulus): Warning[] {
  const angles = levels.map(Number)
  const filled = periodFilledBy(angles)
  const exact = period === null ? null : equalStepsBehind(angles, period)
  if (exact) {
    const i = exact.findIndex((angle, place) => angle !== angles[place])
    const message = `${name} looks rounded: ${angles[i]} may stand for ${roughly(exact[i])}, which changes the gaps between stimuli. If so, restore equal steps.`
    return [{ code: 'rounded-angles', message }]
  }
  if (period === 360 && filled === 180) {
    const message = `${name} covers only half of its period of 360. If it is an orientation, the period is 180.`
    return [{ code: 'looks-like-orientation', message }]
  }
  if (period !== null || !['', 'deg'].includes(unit)) return []
  const twin = angles.length <= 361 ? angles.find((angle) => angle <= 0 && angles.includes(angle + 360)) : undefined
  if (twin !== undefined) {
    const message = `${name} has both ${twin} and ${twin + 360}, which count as two stimuli. If they are one direction, set the period to 360.`
    return [{ code: 'same-angle-twice', message }]
  }
  if (filled === null) return []
  const message = `${name} goes round a circle in equal steps, but has no period. If it is an angle, set the period to ${filled}.`
  return [{ code: 'looks-circular', message }]
}

function repeatWarnings({ name, kind, levels, index, continuous }: Stimulus): Warning[] {
  if (continuous || levels.length <= index.length / 2) return []
  const remedy = kind === 'categorical' ? 'Choose another stimulus' : 'If it is continuous, say so (--continuous)'
  const message = `${name} takes ${count(levels.length, 'value')} in ${count(index.length, 'trial')}, so few are repeated. ${remedy}.`
  return [{ code: 'few-repeats', message }]
}

/** Whether a column has a few values, each repeated, which vary among the trials of one stimulus. */
function isPooledFactor({ name, values }: Column, { levels, index }: Stimulus): boolean {
  const distinct = new Set(values).size
  if (COUNTER.test(name) || distinct < 2 || distinct > MOST_FACTOR_LEVELS) return false
  const cells = new Set(values.map((value, trial) => `${index[trial]} ${value ?? ''}`)).size
  return cells > levels.length && cells <= values.length / 2
}

export function poolingWarnings(stimulus: Stimulus, columns: readonly Column[]): Warning[] {
  const factors = columns.filter((column) => isPooledFactor(column, stimulus))
  if (factors.length === 0) return []
  const named = factors.map(({ name, values }) => `${name} (${listNames(distinctValues(values), 4)})`)
  const message = `Trials of one stimulus differ in ${listNames(named, 5)}. If that changes the responses, pooling them inflates noise correlations: keep one value with a trial filter.`
  return [{ code: 'pooled-factor', message }]
}

/** What looks mistaken in the stimulus, given its column in the file and the other columns of the kept trials. */
export function designWarnings(
  stimulus: Stimulus,
  source: Column,
  others: readonly Column[],
  choices: Preparation['stimulus'],
): Warning[] {
  const raw = distinctValues(source.values).filter((value) => typeof value === 'number')
  const numeric = stimulus.kind !== 'categorical'
  return [
    ...(numeric ? [...unitWarnings(stimulus, raw, choices.unit), ...periodWarnings(stimulus)] : []),
    ...repeatWarnings(stimulus),
    ...poolingWarnings(stimulus, others),
  ]
}
