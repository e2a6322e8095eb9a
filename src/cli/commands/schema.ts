import type { Command } from 'commander'
import { existsSync, readFileSync } from 'node:fs'
import { InputError } from '../../core/errors.ts'
import { addCommonOptions, type CommonFlags, printOutcome } from '../common.ts'

type JsonSchema = Record<string, unknown>

export interface CommandSchemas {
  summary: string
  /** What the command is run on. Null if it takes nothing. */
  input: { description: string; many: boolean; required: boolean } | null
  options: JsonSchema
  result: JsonSchema
}

export interface Schemas {
  commands: Record<string, CommandSchemas>
  recipe: JsonSchema
  modelFile: JsonSchema
}

/** Written by the build, which alone can see the types of results. */
const SCHEMAS = new URL('../api/schemas.json', import.meta.url)

function schemasOf(name: string | undefined): Schemas | CommandSchemas {
  if (!existsSync(SCHEMAS)) throw new InputError('not-built', 'The schemas have not been built. Run npm run build.')
  const schemas = JSON.parse(readFileSync(SCHEMAS, 'utf8')) as Schemas
  if (name === undefined) return schemas
  if (Object.hasOwn(schemas.commands, name)) return schemas.commands[name]
  const names = Object.keys(schemas.commands).join(', ')
  throw new InputError('unknown-command', `There is no command called "${name}". Choose from ${names}.`)
}

export function defineSchema(command: Command): void {
  addCommonOptions(command.argument('[command]', 'only this command’s')).action(
    (name: string | undefined, flags: CommonFlags) => {
      const schemas = schemasOf(name)
      return printOutcome(flags, { ...schemas, warnings: [] }, () => JSON.stringify(schemas, null, 2))
    },
  )
}
