import { InputError } from '../errors.ts'
import { range } from '../numeric/vector.ts'
import { listNames } from '../words.ts'
import type { Description } from './dataset.ts'
import type { Rule } from './preparation.ts'
import { type Column, compareLevels, type Level } from './recording.ts'

export type Value = Column['values'][number]

const fold = (text: string) => text.trim().normalize().toLowerCase()

/** The item of this name. Letter case matters only where two names differ in nothing else. */
export function findNamed<Item extends { name: string }>(items: readonly Item[], name: string): Item | undefined {
  const exact = items.find((item) => item.name === name)
  const alike = exact ? [exact] : items.filter((item) => fold(item.name) === fold(name))
  return alike.length === 1 ? alike[0] : undefined
}

export function findColumn<Item extends { name: string }>(columns: readonly Item[], name: string): Item {
  const column = findNamed(columns, name)
  if (column) return column
  const names = columns.map((each) => each.name)
  throw new InputError('unknown-column', `There is no column "${name}". Choose from ${listNames(names, 20)}.`)
}

/** The values that occur, ascending, without the missing one. */
export function distinctValues(values: readonly Value[]): Level[] {
  return [...new Set(values)].filter((value) => value !== null).sort(compareLevels)
}

export function takeValues(columns: readonly Column[], places: readonly number[]): Column[] {
  return columns.map(({ name, values }) => ({ name, values: places.map((place) => values[place]) }))
}

/** The columns that neuron rules may name: the file's, and the names themselves. */
export function neuronRuleColumns({ neuronNames, neuronColumns }: Description): Column[] {
  return findNamed(neuronColumns, 'neuron')
    ? neuronColumns
    : [...neuronColumns, { name: 'neuron', values: neuronNames }]
}

/** Numbers match to seven digits, since files often hold them in single precision. */
export function matches(value: Level, wanted: Level): boolean {
  if (typeof value === 'string' || wanted === '') return value === String(wanted)
  const target = Number(wanted)
  return Number.isInteger(value) ? value === target : Math.abs(value - target) <= 1e-6 * Math.abs(target)
}

function passes(value: Value, { test = 'is', values }: Rule): boolean {
  const listed = value !== null && values.some((wanted) => matches(value, wanted))
  if (test === 'is') return listed
  if (test === 'is-not') return !listed
  if (typeof value !== 'number') return false
  return listed || (test === 'at-least' ? value > Number(values[0]) : value < Number(values[0]))
}

/** The rule in the column's own spelling, so that `group != noise` does not pass over `Noise` without a word. */
function respelt(rule: Rule, values: readonly Value[]): Rule {
  const labels = [...new Set(values)].filter((value) => typeof value === 'string')
  const spellings = (wanted: Level) =>
    typeof wanted !== 'string' || labels.includes(wanted) ? [] : labels.filter((label) => fold(label) === fold(wanted))
  return { ...rule, values: [...rule.values, ...rule.values.flatMap(spellings)] }
}

const SIGNS = { is: '=', 'is-not': '≠', 'at-least': '≥', 'at-most': '≤' }

/** `contrast = 50 or 100`. */
export function describeRule({ column, test = 'is', values }: Rule): string {
  return `${column} ${SIGNS[test]} ${values.join(test === 'is' ? ' or ' : ', ')}`
}

/** The places, among `total` trials or neurons, that pass every rule. There is always at least one. */
export function applyRules(columns: readonly Column[], rules: readonly Rule[], total: number, noun: string): number[] {
  let kept = range(total)
  // A rule with no values is one that the user has not finished.
  for (const rule of rules.filter(({ values }) => values.length > 0)) {
    const { name, values } = findColumn(columns, rule.column)
    const present = listNames(distinctValues(kept.map((place) => values[place])), 12)
    const applied = respelt(rule, values)
    kept = kept.filter((place) => passes(values[place], applied))
    if (kept.length === 0) {
      throw new InputError(
        'nothing-kept',
        `No ${noun} is left with ${describeRule(rule)}. The values of ${name} are ${present || 'all missing'}.`,
      )
    }
  }
  return kept
}
