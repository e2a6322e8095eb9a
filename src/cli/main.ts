// The entry point of the command line.
import { CommanderError } from 'commander'
import { toFault } from '../service/reply.ts'
import { createProgram } from './program.ts'
import { printError } from './terminal.ts'

async function run(words: string[]): Promise<void> {
  if (words[0] === 'call') return (await import('./call/answer.ts')).answerCall(words.at(1))
  const program = await createProgram(words[0] === 'help' ? words[1] : words[0])
  await program.parseAsync(words, { from: 'user' })
}

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2
  const { type, message, stack } = toFault(error)
  printError(type === 'bug' ? `This is a fault in SpikeInfo, not in your data.\n${stack ?? message}` : message)
  return { input: 2, cancelled: 130, bug: 1 }[type]
}

// Whoever reads our output, such as `head`, may stop early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1))
process.exitCode = await run(process.argv.slice(2)).then(() => 0, exitCodeFor)
