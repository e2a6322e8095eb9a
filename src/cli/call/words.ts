// A script's options, as the words of a command.
import type { Command, Option } from 'commander'
import { homedir } from 'node:os'
import { z } from 'zod'
import type { NamedField } from '../../analyses/kit/fields.ts'
import { InputError } from '../../core/errors.ts'
import { ruleSchema } from '../../core/recording/preparation.ts'
import { joinItems, joinList } from '../../service/flags.ts'
import { isRepeatable, placeholderOf, takesFilter, takesList, takesPath } from '../shapes.ts'

/** `test_pair`, `testPair` and `--test-pair` are one name. */
export const foldName = (name: string) => name.replace(/[-_]/g, '').toLowerCase()

/** No shell stands between a script and us to do this. */
export const expandHome = (path: string) => path.replace(/^~(?=$|[/\\])/, () => homedir())

const SIGNS = { is: '=', 'is-not': '!=', 'at-least': '>=', 'at-most': '<=' }

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

function textOf(option: Option, value: unknown): string {
  if (typeof value === 'string') return takesPath(option) ? expandHome(value) : value
  if (typeof value === 'number') return String(value)
  throw new InputError(
    'bad-option',
    `${option.flags} cannot take ${JSON.stringify(value).slice(0, 60)}. Give numbers or text.`,
  )
}

/** From `"state=early"`, `{state: ["early", "late"]}`, `{"contrast>=": 0.5}`, or a rule as a session stores it. */
function filtersOf(option: Option, value: unknown, listsValues: boolean): string[] {
  if (!isRecord(value)) return [textOf(option, value)]
  const rule = z.safeParse(ruleSchema, value).data
  const entries = rule ? [[rule.column + SIGNS[rule.test ?? 'is'], rule.values] as const] : Object.entries(value)
  return entries.flatMap(([column, wanted]) => {
    const values = [wanted].flat().map((each) => textOf(option, typeof each === 'boolean' ? Number(each) : each))
    if (values.length === 0)
      throw new InputError('bad-option', `--${option.name()} has no value for ${column}. Give one.`)
    return (listsValues ? [joinList(values)] : values).map((text) => `${column.replace(/=$/, '')}=${text}`)
  })
}

function textsOf(option: Option, value: unknown, field: NamedField | undefined): string[] {
  const items = [value].flat()
  if (takesFilter(option)) return items.flatMap((item) => filtersOf(option, item, field !== undefined))
  if (typeof value === 'boolean' && placeholderOf(option) === 'yes|no') return [value ? 'yes' : 'no']
  const texts = items.map((item) => textOf(option, item))
  if (takesList(option) && Array.isArray(value)) return [field ? joinItems(field, texts) : texts.join(',')]
  if (texts.length === 1 || isRepeatable(option)) return texts
  throw new InputError('bad-option', `${option.flags} takes one value, and was given ${texts.length}.`)
}

function switchOf({ options }: Command, option: Option, value: unknown): string[] {
  if (value === true || value === 1) return [`--${option.name()}`]
  if (value !== false && value !== 0) throw new InputError('bad-option', `${option.flags} is either true or false.`)
  const negation = `--no-${option.name()}`
  return options.some(({ long }) => long === negation) ? [negation] : []
}

/** `fields` are the command's own options, if it is an analysis. An option that is `null` is left out. */
export function wordsFor(command: Command, fields: NamedField[], given: Record<string, unknown>): string[] {
  const offered = command.options.filter(({ negate }) => !negate)
  return Object.entries(given).flatMap(([name, value]) => {
    const option = offered.find((each) => foldName(each.name()) === foldName(name))
    if (!option) {
      const names = offered.map((each) => each.name()).join(', ')
      throw new InputError('bad-option', `${command.name()} has no option "${name}". It takes ${names}.`)
    }
    if (value === null) return []
    if (placeholderOf(option) === '') return switchOf(command, option, value)
    const field = fields.find((each) => each.name === option.attributeName())
    return textsOf(option, value, field).map((text) => `--${option.name()}=${text}`)
  })
}
