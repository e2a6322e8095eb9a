// Checks the files that a command will write, before it does any work.
import type { Command } from 'commander'
import { accessSync, closeSync, constants, existsSync, openSync, realpathSync, statSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { InputError } from '../core/errors.ts'
import { explainWriting } from '../service/export/file.ts'
import { extensionOf, SESSION_EXTENSION } from '../service/names.ts'

const OUTPUTS = ['out', 'figure', 'slurm']

/** The same for every name that a file has. */
const placeOf = (path: string) => (existsSync(path) ? realpathSync.native(path) : resolve(path))

function checkOutput(flag: string, path: string, others: string[]): void {
  const found = existsSync(path) ? statSync(path) : undefined
  // A device or a pipe, such as /dev/stdout, replaces nothing.
  if (found && !found.isFile() && !found.isDirectory()) return
  const refuse = (cause: string) => new InputError('bad-option', `--${flag} ${path} ${cause}. Choose another name.`)
  if (found?.isDirectory()) throw refuse('is a folder')
  if (extensionOf(path) === SESSION_EXTENSION) throw refuse('names a session, which only --session may write')
  if (others.some((other) => placeOf(other) === placeOf(path)))
    throw refuse('would replace a file that this command uses')
  try {
    accessSync(dirname(path), constants.W_OK)
    // Only this shows that Excel is holding it.
    if (found && process.platform === 'win32') closeSync(openSync(path, 'r+'))
  } catch (error) {
    throw explainWriting(error, path)
  }
}

/** Refuses an output that would destroy an input or a session, or that could not be written once the work was done. */
export function checkOutputs(command: Command): void {
  const flags = command.opts<Record<string, unknown>>()
  for (const flag of OUTPUTS) {
    const { [flag]: path, ...rest } = flags
    const others = [...command.args, ...Object.values(rest).flat()].filter((value) => typeof value === 'string')
    if (typeof path === 'string') checkOutput(flag, path, others)
  }
}
