// States JSON Schemas as TypeScript, for the package's entry point.
import type { z } from 'zod'
import type { CommandSchemas } from '../../src/cli/commands/schema.ts'

type Schema = z.core.JSONSchema._JSONSchema

const comment = (text: string | undefined) => (text ? `/** ${text.replaceAll('*/', '* /')} */\n` : '')

/** Options may be given as constant lists, so theirs are `readonly`. */
function typeOf(schema: Schema, readonly: string): string {
  if (typeof schema === 'boolean') return schema ? 'unknown' : 'never'
  const inner = (each: Schema) => typeOf(each, readonly)
  const { type, properties = {}, required = [], additionalProperties, prefixItems, items = true } = schema
  const choices =
    schema.anyOf ?? schema.oneOf ?? (Array.isArray(type) ? type.map((each) => ({ type: each })) : undefined)
  if (choices) return choices.map(inner).join(' | ')
  if (schema.not) return 'never'
  const values = schema.enum ?? (schema.const === undefined ? undefined : [schema.const])
  if (values) return values.map((value) => JSON.stringify(value)).join(' | ')
  if (prefixItems) return `${readonly}[${prefixItems.map(inner).join(', ')}]`
  if (type === 'array') return `${readonly}(${[items].flat().map(inner).join(' | ')})[]`
  if (type !== 'object') return type === 'integer' ? 'number' : String(type ?? 'unknown')
  const members = Object.entries(properties).map(([name, member]) => {
    const about = typeof member === 'object' ? comment(member.description) : ''
    return `${about}${JSON.stringify(name)}${required.includes(name) ? '' : '?'}: ${inner(member)}\n`
  })
  const others = additionalProperties ? ` & Record<string, ${inner(additionalProperties)}>` : ''
  return `{\n${members.join('')}}${others}`
}

export function declarationsOf(commands: Record<string, CommandSchemas>): string {
  const members = Object.entries(commands).map(
    ([name, { summary, options, result }]) =>
      `${comment(summary)}${JSON.stringify(name)}: {\noptions: ${typeOf(options, 'readonly ')}\nresult: ${typeOf(result, '')}\n}\n`,
  )
  return `export interface Commands {\n${members.join('')}}\n`
}
