// Writes what `spikeinfo schema` prints, and the types of the package's entry point. Nothing in either is kept by hand.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import ts from 'typescript'
import { CATALOG, loadAnalysis } from '../../src/analyses/catalog/index.ts'
import type { CommandSchemas, Schemas } from '../../src/cli/commands/schema.ts'
import { COMMAND_NAMES, loadCommand } from '../../src/cli/program.ts'
import { modelFileSchema } from '../../src/core/models/model-file.ts'
import { recipeSchema } from '../../src/formats/recipe.ts'
import { declarationsOf } from './declarations.ts'
import { optionsSchema, toSchema } from './options.ts'
import { Results } from './results.ts'

const $schema = 'https://json-schema.org/draft/2020-12/schema'
const results = new Results()

async function schemasOf(name: string): Promise<CommandSchemas> {
  const command = await loadCommand(name)
  const analysis = CATALOG.some(({ kind }) => kind === name) ? await loadAnalysis(name) : undefined
  const argument = command.registeredArguments.at(0)
  return {
    summary: command.description(),
    input: argument
      ? { description: argument.description, many: argument.variadic, required: argument.required }
      : null,
    options: { $schema, ...optionsSchema(command, analysis) },
    result: { $schema, ...(analysis ? results.ofAnalysis(name) : results.ofCommand(name)) },
  }
}

const schemas: Schemas = { commands: {}, recipe: toSchema(recipeSchema), modelFile: toSchema(modelFileSchema) }
for (const name of COMMAND_NAMES) schemas.commands[name] = await schemasOf(name)
const { serve: _, ...callable } = schemas.commands

mkdirSync('out/api', { recursive: true })
writeFileSync('out/api/index.d.ts', ts.transpileDeclaration(readFileSync('src/api/index.ts', 'utf8'), {}).outputText)
writeFileSync('out/api/commands.d.ts', declarationsOf(callable))
writeFileSync('out/api/schemas.json', JSON.stringify(schemas))
