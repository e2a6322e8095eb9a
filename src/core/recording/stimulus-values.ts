import { InputError, type Warning } from '../errors.ts'
import { count, listNames } from '../words.ts'
import { distinctValues, findNamed, matches, type Value } from './columns.ts'
import type { Preparation } from './preparation.ts'
import type { Column, Level, StimulusSpace } from './recording.ts'

type Choices = Preparation['stimulus']

export interface StimulusValues {
  space: StimulusSpace
  /** The trials that have a stimulus, and its value on each of them. */
  trials: number[]
  values: Level[]
  warnings: Warning[]
}

/** Values this close, as a fraction of their size, differ only by rounding. */
const ROUNDING = 5e-6
/** Radians saved to four decimals are within this many degrees of the angle meant. */
const RADIAN_ROUNDING = 0.003

export const isRadians = (unit: string) => /^rad(ians?)?$/i.test(unit.trim())
const isDegrees = (unit: string) => /^(deg(rees?)?|°)$/i.test(unit.trim())

/** A stimulus with more values than this is measured and not chosen, so values that lie close together are still two. */
const MOST_TIDIED = 1000

const ascending = (values: readonly number[]) => [...Float64Array.from(new Set(values)).sort()]

function toDegrees(radians: number): number {
  const degrees = (radians * 180) / Math.PI
  const quarter = Math.round(4 * degrees) / 4
  return Math.abs(degrees - quarter) <= RADIAN_ROUNDING ? quarter : degrees
}

/** The trial columns as rules see them. Once a stimulus is converted to degrees, so are the values that filter it. */
export function trialRuleColumns(
  columns: readonly Column[],
  { column, unit, categorical }: Choices,
): readonly Column[] {
  const source = findNamed(columns, column)
  if (!source || categorical || !isRadians(unit)) return columns
  const values = source.values.map((value) => (typeof value === 'number' ? toDegrees(value) : value))
  return columns.map((each) => (each === source ? { name: each.name, values } : each))
}

/** Whether a value in the file is one that the user listed: as the file has it, or in degrees if it is in radians. */
export function isListed(value: Value, wanted: Level, { unit }: Pick<Choices, 'unit'>): boolean {
  if (typeof value !== 'number') return value !== null && matches(value, wanted)
  return matches(value, wanted) || (isRadians(unit) && matches(toDegrees(value), wanted))
}

/** The column with its new values, which like every choice are in degrees where the file is in radians. */
function renamed({ name, values }: Column, choices: Choices, categorical: boolean): Column {
  if (choices.rename.length === 0) return { name, values }
  const scale = isRadians(choices.unit) && !categorical ? Math.PI / 180 : 1
  const change = (value: Value) => {
    const to = choices.rename.find(({ from }) => isListed(value, from, choices))?.to
    return typeof to === 'number' ? to * scale : (to ?? value)
  }
  return { name, values: values.map(change) }
}

function isMeasured(values: readonly number[]): boolean {
  const step = ROUNDING * values.reduce((most, value) => Math.max(most, Math.min(Math.abs(value), 360)), 0)
  return new Set(values.map((value) => Math.round(value / step))).size > MOST_TIDIED
}

/** Makes 29.999999 into 30, and gives one value to those that differ only by rounding. Whole numbers never change. */
function removeRounding(values: readonly number[]): number[] {
  const levels = ascending(values)
  const scale = Math.max(-levels[0], levels[levels.length - 1])
  const tidied = new Map<number, number>()
  let previous = NaN
  for (const level of levels) {
    const isNear = (other: number) => Math.abs(level - other) <= ROUNDING * Math.min(Math.abs(level), 360)
    const short = Math.abs(level) < 1e-14 * scale ? 0 : [Number(level.toPrecision(4)), previous].find(isNear)
    previous = Number.isInteger(level) ? level + 0 : (short ?? Number(level.toPrecision(12)))
    tidied.set(level, previous)
  }
  return values.map((value) => tidied.get(value) ?? value)
}

function wrap(value: number, period: number): number {
  const wrapped = value - period * Math.floor(value / period)
  return Math.min(wrapped, period - wrapped) <= 1e-7 * period ? 0 : wrapped
}

/** The equal steps round the circle of which these levels are the rounded values, or `null` if they are not. */
export function equalStepsBehind(levels: readonly number[], period: number): number[] | null {
  const step = period / levels.length
  const exact = levels.map((_, i) => Number((levels[0] + i * step).toPrecision(12)))
  const rounded = levels.every((level, i) => Number.isInteger(level) && Math.abs(level - exact[i]) < 1)
  return rounded && step > 4 && !Number.isInteger(step) ? exact : null
}

function restoreSteps(values: readonly number[], period: number): number[] {
  const levels = ascending(values)
  const exact = equalStepsBehind(levels, period) ?? levels
  return values.map((value) => exact[levels.indexOf(value)])
}

/** On a circle the first bin is centred on 0. On a line the bins run from the least value to the greatest. */
function binCentres(values: readonly number[], bins: number, period: number | null): number[] {
  if (period !== null) return values.map((value) => ((Math.round((value * bins) / period) % bins) * period) / bins)
  const levels = ascending(values)
  const width = (levels[levels.length - 1] - levels[0]) / bins
  const place = (value: number) => (width > 0 ? Math.min(bins - 1, Math.floor((value - levels[0]) / width)) : 0)
  return values.map((value) => levels[0] + (place(value) + 0.5) * width)
}

function mergeWarning(name: string, before: readonly number[], after: readonly number[], cause: string): Warning[] {
  const sources = new Map<number, Set<number>>()
  after.forEach((value, i) => sources.set(value, (sources.get(value) ?? new Set<number>()).add(before[i])))
  const merged = [...sources.values()].filter((set) => set.size > 1).map((set) => ascending([...set]))
  if (merged.length === 0) return []
  const more = merged.length > 1 ? `, as were ${count(merged.length - 1, 'other set')} of values` : ''
  const message = `The values ${listNames(merged[0], 4)} of ${name} were taken as one stimulus${more}: ${cause}.`
  return [{ code: 'stimuli-merged', message }]
}

function tidyNumbers(name: string, raw: number[], { unit, period, bins, equalSteps, continuous }: Choices) {
  if (isRadians(unit) && period !== null && period < 7) {
    throw new InputError(
      'period-in-radians',
      `The period is ${period}, but radians are converted to degrees. Give the period in degrees: 360 or 180.`,
    )
  }
  const converted = isRadians(unit) ? raw.map(toDegrees) : raw
  if (bins === null && (continuous || isMeasured(converted)))
    return { values: period === null ? converted : converted.map((value) => wrap(value, period)), warnings: [] }
  const rounded = removeRounding(converted)
  const wrapped = period === null ? rounded : removeRounding(rounded.map((value) => wrap(value, period)))
  if (bins !== null) return { values: removeRounding(binCentres(wrapped, bins, period)), warnings: [] }
  const opposite = period === 180 ? ', so opposite directions are pooled. For directions, the period is 360' : ''
  return {
    values: equalSteps && period !== null ? restoreSteps(wrapped, period) : wrapped,
    warnings: [
      ...mergeWarning(name, raw, rounded, 'they differ only by rounding'),
      ...mergeWarning(name, rounded, wrapped, `the period is ${period ?? 0}${opposite}`),
    ],
  }
}

function leftOutWarnings({ name, values }: Column, trials: readonly number[], categorical: boolean): Warning[] {
  const warnings: Warning[] = []
  const blank = trials.filter((trial) => values[trial] === null).length
  if (blank > 0) {
    const message = `Left out ${count(blank, 'trial')} with no value of ${name}, such as blank trials marked NaN.`
    warnings.push({ code: 'blank-trials', message })
  }
  const words = categorical ? [] : trials.map((trial) => values[trial]).filter((value) => typeof value === 'string')
  if (words.length > 0) {
    const listed = listNames(distinctValues(words).map((word) => `"${word}"`))
    const message = `Left out ${count(words.length, 'trial')} whose ${name} is not a number: ${listed}. To keep them, treat the stimulus as categories.`
    warnings.push({ code: 'stimulus-words', message })
  }
  return warnings
}

/** The stimulus on each of the given trials, renamed, converted, wrapped and binned as chosen. */
export function stimulusValues(source: Column, given: readonly number[], chosen: Choices): StimulusValues {
  const choices = {
    ...chosen,
    categorical: chosen.categorical || chosen.rename.some(({ to }) => typeof to === 'string'),
  }
  const candidates = given.filter(
    (trial) => !choices.blank.some((blank) => isListed(source.values[trial], blank, choices)),
  )
  const column = renamed(source, choices, choices.categorical)
  const present = candidates.filter((trial) => column.values[trial] !== null)
  if (present.length === 0) {
    throw new InputError('no-stimulus', `${column.name} has no value on any trial. Choose another stimulus.`)
  }
  const numeric = present.filter((trial) => typeof column.values[trial] === 'number')
  const categorical = choices.categorical || numeric.length <= present.length / 2
  const trials = categorical ? present : numeric
  const raw = trials.map((trial) => column.values[trial] as Level)
  const warnings = leftOutWarnings(column, candidates, categorical)
  if (categorical) {
    if (!choices.categorical && (choices.period !== null || choices.bins !== null)) {
      const message = `${column.name} holds text, such as "${raw.find((value) => typeof value === 'string') ?? ''}", so its values were taken as categories, with no period or bins.`
      warnings.push({ code: 'stimulus-text', message })
    }
    return { space: { kind: 'categorical', unit: '', period: null }, trials, values: raw, warnings }
  }
  const { period } = choices
  const unit = isRadians(choices.unit) || isDegrees(choices.unit) ? 'deg' : choices.unit
  const tidied = tidyNumbers(column.name, raw as number[], choices)
  return {
    space: { kind: period === null ? 'linear' : 'circular', unit, period },
    trials,
    values: tidied.values,
    warnings: [...warnings, ...tidied.warnings],
  }
}
