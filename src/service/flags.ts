// Options as command-line flags, in both directions, so that a printed command is read back exactly.
import type { NamedField } from '../analyses/kit/fields.ts'
import { InputError } from '../core/errors.ts'
import type { Filter } from '../core/recording/preparation.ts'
import type { Level } from '../core/recording/recording.ts'
import { flagOf } from '../formats/hints.ts'
import type { Options } from './execute.ts'

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i

/** Commas separate items. A backslash keeps a comma, or a backslash, inside one. */
function splitList(text: string): string[] {
  return (text.match(/(?:\\.|[^,])+/gs) ?? []).map((item) => item.replace(/\\([,\\])/g, '$1'))
}

export function joinList(items: readonly Level[]): string {
  return items.map((item) => String(item).replace(/[,\\]/g, '\\$&')).join(',')
}

/** Text that a number would not print as, such as the label `007` or `1.0`, stays text. It finds its stimulus either way. */
function toLevel(text: string): Level {
  return NUMBER.test(text) && String(Number(text)) === text ? Number(text) : text
}

/** Reads the text given for a flag. `earlier` is its value so far, for a flag that may be repeated. */
export function parseFlag(field: NamedField, text: string, earlier: unknown): unknown {
  const refuse = (wanted: string): never => {
    throw new InputError('bad-option', `${flagOf(field.name)} takes ${wanted}, not "${text}".`)
  }
  const toNumber = (item: string, wanted: string) => (NUMBER.test(item.trim()) ? Number(item) : refuse(wanted))
  switch (field.type) {
    case 'number':
      return toNumber(text, 'a number')
    case 'numbers':
      return splitList(text).map((item) => toNumber(item, 'numbers separated by commas'))
    case 'choices':
      return text === 'all' ? field.choices.map(({ value }) => value) : splitList(text.trim().replace(/\s+/g, ','))
    case 'pair':
      return splitList(text).length === 2 ? splitList(text).map(toLevel) : refuse('two stimuli, as in 0,30')
    case 'level':
      return toLevel(text)
    case 'levels':
      return splitList(text).map(toLevel)
    case 'column':
      return field.several ? (text === 'none' ? [] : splitList(text)) : text
    case 'neurons':
      return text === 'all' ? 'all' : text === 'none' ? [] : splitList(text)
    case 'filters': {
      const equals = text.indexOf('=')
      if (equals < 1) refuse('NAME=VALUE')
      const filter: Filter = { column: text.slice(0, equals), values: splitList(text.slice(equals + 1)).map(toLevel) }
      return [...((earlier ?? []) as Filter[]), filter]
    }
    default:
      return text
  }
}

/** A list, as its flag takes it. */
export function joinItems({ type }: NamedField, items: readonly Level[]): string {
  const list = joinList(items)
  // A trailing comma tells a neuron that is called "all" from all neurons, and one called "1 2" from PowerShell's two.
  const isMistakable = type !== 'choices' && items.length === 1 && /^(all|none|[\d\s.+-]*\s[\d\s.+-]*)$/.test(list)
  return list === '' ? 'none' : isMistakable ? `${list},` : list
}

export function flagValues(field: NamedField, value: unknown): string[] {
  if (field.type === 'filters') return (value as Filter[]).map(({ column, values }) => `${column}=${joinList(values)}`)
  return [Array.isArray(value) ? joinItems(field, value as Level[]) : String(value)]
}

/** Every option that has a value, defaults too, so that the command outlives a change of default. */
export function toFlags(fields: NamedField[], options: Options): string[] {
  return fields.flatMap((field) => {
    const value = options[field.name]
    const flag = flagOf(field.name)
    if (value === undefined) return []
    if (field.type === 'flag')
      return value === true ? [flag] : field.default === true ? [flag.replace('--', '--no-')] : []
    return flagValues(field, value).flatMap((text) => (text.startsWith('-') ? [`${flag}=${text}`] : [flag, text]))
  })
}
