import { Command } from 'commander'
import { CATALOG } from '../analyses/catalog/index.ts'
import { InputError } from '../core/errors.ts'
import { VERSION } from '../service/version.ts'
import { checkOutputs } from './outputs.ts'
import { acceptSpacedLists, expandWildcards } from './windows.ts'

interface CommandEntry {
  name: string
  summary: string
  /** Adds the arguments, the options and the action. Called only for the command that is run, so start-up stays quick. */
  define(command: Command): Promise<void> | void
}

const files = () => import('./commands/files.ts')
const sessions = () => import('./commands/sessions.ts')

const COMMANDS: Record<string, CommandEntry[]> = {
  'Files:': [
    {
      name: 'inspect',
      summary: 'What a file holds, and how it would be read',
      define: async (command) => (await files()).defineInspect(command),
    },
    {
      name: 'convert',
      summary: 'Write a recording as a plain CSV table',
      define: async (command) => (await files()).defineConvert(command),
    },
  ],
  'Analyses:': CATALOG.map(({ kind, summary }) => ({
    name: kind,
    summary,
    define: async (command) => (await import('./commands/analysis.ts')).defineAnalysisCommand(command, kind),
  })),
  'Sessions and batches:': [
    {
      name: 'show',
      summary: 'List the recordings and results in a session',
      define: async (command) => (await sessions()).defineShow(command),
    },
    {
      name: 'report',
      summary: 'Write a session as one HTML file',
      define: async (command) => (await sessions()).defineReport(command),
    },
    {
      name: 'figure',
      summary: 'Compose figures of a session into lettered panels',
      define: async (command) => (await import('./commands/figure.ts')).defineFigure(command),
    },
    {
      name: 'batch',
      summary: 'Run the same analyses on many recordings',
      define: async (command) => (await import('./commands/batch.ts')).defineBatch(command),
    },
    {
      name: 'study',
      summary: 'Compare conditions or groups across recordings and animals',
      define: async (command) => (await import('./commands/study.ts')).defineStudy(command),
    },
    {
      name: 'merge',
      summary: 'Join sessions, such as the parts of a job array',
      define: async (command) => (await import('./commands/batch.ts')).defineMerge(command),
    },
    {
      name: 'serve',
      summary: 'Show the interface in a browser',
      define: async (command) => (await import('./commands/serve.ts')).defineServe(command),
    },
  ],
  'For scripts:': [
    {
      name: 'schema',
      summary: 'JSON Schemas of options, results, recipes and model files',
      define: async (command) => (await import('./commands/schema.ts')).defineSchema(command),
    },
  ],
}

export const COMMAND_NAMES = Object.values(COMMANDS).flatMap((entries) => entries.map(({ name }) => name))

/** Every command is listed, and the one that is `wanted` can be run. */
export async function createProgram(wanted: string | undefined): Promise<Command> {
  const program = new Command('spikeinfo')
    .description('Measure how much a population of neurons says about a stimulus. With no command, opens the app.')
    .version(VERSION)
    .exitOverride()
    .showHelpAfterError('(add --help for usage)')
    .hook('preAction', (_program, command) => {
      expandWildcards(command)
      checkOutputs(command)
    })
  for (const [group, entries] of Object.entries(COMMANDS)) {
    for (const entry of entries) {
      const command = program.command(entry.name).description(entry.summary).helpGroup(group)
      if (entry.name !== wanted) continue
      await entry.define(command)
      acceptSpacedLists(command)
    }
  }
  return program
}

/** One command by itself, with its arguments and options. */
export async function loadCommand(name: string): Promise<Command> {
  const command = (await createProgram(name)).commands.find((each) => each.name() === name)
  if (command) return command
  throw new InputError(
    'unknown-command',
    `There is no command called "${name}". Choose from ${COMMAND_NAMES.join(', ')}.`,
  )
}
