import { z } from 'zod'
import { type Preparation, preparationSchema } from '../core/recording/preparation.ts'
import { arraySchema, layoutSchema, longSchema, type Recipe, spikesSchema, tracesSchema, wideSchema } from './recipe.ts'

type WithoutDefault<Schema> = Schema extends z.ZodDefault<infer Inner> ? Inner : Schema

/** The same fields without their defaults, so that what is left out stays left out. */
function withoutDefaults<Shape extends z.ZodRawShape>(shape: Shape) {
  const entries = Object.entries(shape).map(([name, field]) => [
    name,
    field instanceof z.ZodDefault ? field.unwrap() : field,
  ])
  return Object.fromEntries(entries) as { [Name in keyof Shape]: WithoutDefault<Shape[Name]> }
}

const { stimulus, ...choices } = preparationSchema.shape
const { column, name, bins, ...space } = stimulus.shape
const { kind: _, ...places } = {
  ...wideSchema.shape,
  ...longSchema.shape,
  ...arraySchema.shape,
  ...spikesSchema.shape,
  ...tracesSchema.shape,
}

/**
 * Any part of a recipe, flat, under the names of the command line's flags. What is left out is guessed; `null` means that
 * there is none.
 */
export const hintsSchema = z
  .strictObject({
    layout: z.enum(['wide', 'long', 'array', 'spikes', 'traces']),
    stimulus: column,
    ...withoutDefaults({
      ...places,
      ...space,
      stimulusName: name,
      stimulusBins: bins,
      ...choices,
    }),
  })
  .partial()
export type ImportHints = z.output<typeof hintsSchema>

/** The hints that say all that a preparation says. */
export function flatten({ stimulus: { column, name, bins, ...space }, ...choices }: Preparation): ImportHints {
  return { stimulus: column, stimulusName: name, stimulusBins: bins, ...space, ...choices }
}

/** The hints that say all that a recipe says. */
export function hintsOf({ layout: { kind, ...layout }, preparation }: Recipe): ImportHints {
  return { layout: kind, ...layout, ...flatten(preparation) }
}

/** Whether hints change only what can be changed without the files. */
export const isPreparationHints = (hints: object) =>
  Object.keys(hints).every(
    (name) => name in space || name in choices || ['stimulus', 'stimulusName', 'stimulusBins'].includes(name),
  )

const pick = (hints: ImportHints, shape: object) =>
  Object.fromEntries(Object.entries(hints).filter(([name]) => name in shape))

/** From hints that name the stimulus. */
export function preparationFrom(hints: ImportHints): Preparation {
  const chosen = { ...pick(hints, space), column: hints.stimulus, name: hints.stimulusName, bins: hints.stimulusBins }
  return preparationSchema.parse({ ...pick(hints, choices), stimulus: chosen })
}

/** From hints that leave nothing open. */
export function recipeFrom(hints: ImportHints): Recipe {
  const schema = layoutSchema.options.find(({ shape }) => shape.kind.value === hints.layout)
  const layout = layoutSchema.parse({ ...pick(hints, schema?.shape ?? {}), kind: hints.layout })
  return { version: 1, layout, preparation: preparationFrom(hints) }
}

/** The hints over the recipe. Filters on the same column replace the recipe's, and others are added to them. */
export function mergeHints(recipe: Recipe | undefined, hints: ImportHints = {}): ImportHints {
  const given = Object.fromEntries(Object.entries<unknown>(hints).filter(([, value]) => value !== undefined))
  if (!recipe) return given
  const base = hintsOf(recipe)
  const rules = (name: 'where' | 'whereNeuron') => [
    ...(base[name] ?? []).filter(({ column }) => !hints[name]?.some((rule) => rule.column === column)),
    ...(hints[name] ?? []),
  ]
  return { ...base, ...given, where: rules('where'), whereNeuron: rules('whereNeuron') }
}

/** `--time-unit` for `timeUnit`. */
export const flagOf = (name: string) => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`

/** Some hints as they would be typed. Those that only undo a choice have no flag. */
export function flagsOf(hints: ImportHints): string {
  const quoted = (text: string) => (/^[\w.,/=+-]+$/.test(text) ? text : `"${text}"`)
  const typed = ([name, value]: [string, unknown]) => {
    if (value === null || value === false) return name === 'timeColumns' ? [`${flagOf(name)} none`] : []
    return [value === true ? flagOf(name) : `${flagOf(name)} ${quoted([value].flat().map(String).join(','))}`]
  }
  return Object.entries(hints).flatMap(typed).join(' ')
}
