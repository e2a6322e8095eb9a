// States a command's options as a JSON Schema: an analysis's own from their fields, and all others from their flags.
import type { Command, Option } from 'commander'
import { z } from 'zod'
import type { Analysis } from '../../src/analyses/kit/analysis.ts'
import { fieldsOf } from '../../src/analyses/kit/fields.ts'
import { isRepeatable, placeholderOf, takesFilter, takesList, takesPath, takesTwo } from '../../src/cli/shapes.ts'
import { ruleSchema } from '../../src/core/recording/preparation.ts'

type Schema = z.core.JSONSchema.JSONSchema

const level = z.union([z.number(), z.string()])
const filter = z.union([z.string(), z.record(z.string(), z.union([level, z.array(level)]))])
const filters = z.union([filter, z.array(z.union([filter, ruleSchema]))])

export const toSchema = (type: z.ZodType): Schema => z.toJSONSchema(type, { io: 'input', unrepresentable: 'any' })

function typeOf(option: Option): z.ZodType {
  const placeholder = placeholderOf(option)
  if (placeholder === '' || placeholder === 'yes|no') return z.boolean()
  if (takesFilter(option)) return filters
  if (takesList(option)) return takesTwo(option) ? z.tuple([level, level]) : z.array(level)
  if (/^(n|hz|seconds|mm|factor)$/.test(placeholder)) return z.number()
  if (option.argChoices) return z.enum(option.argChoices)
  // In `name|file`, the bar parts two kinds of text, and not two values.
  if (/^(?!.*\b(name|file)\b).*\|/.test(placeholder))
    return z.literal(placeholder.split('|').map((value) => (/^\d+$/.test(value) ? Number(value) : value)))
  const one = takesPath(option) || placeholder === 'text' ? z.string() : level
  return isRepeatable(option) ? z.union([one, z.array(one)]) : one
}

export function optionsSchema(command: Command, analysis: Analysis | undefined): Schema {
  const fields = analysis ? fieldsOf(analysis.options) : []
  const options = command.options.filter((option) => !option.negate && option.name() !== 'json')
  const properties = options.map((option) => {
    const name = option.attributeName()
    const field = fields.find((each) => each.name === name)
    const own = field && field.type !== 'filters' ? (analysis?.options.shape[name] as z.ZodType) : undefined
    const { $schema: _, ...schema } = toSchema(own ?? typeOf(option))
    const description = field ? field.help + (field.empty ? ` Default: ${field.empty}.` : '') : option.description
    const standard: unknown = field ? field.default : option.defaultValue
    return [name, { ...schema, title: field?.label, description, default: standard }] as const
  })
  return {
    type: 'object',
    properties: Object.fromEntries(properties),
    required: options.filter(({ mandatory }) => mandatory).map((option) => option.attributeName()),
    additionalProperties: false,
  }
}
