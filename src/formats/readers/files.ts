import { statSync } from 'node:fs'
import { basename } from 'node:path'
import { InputError } from '../../core/errors.ts'
import { type Bytes, openBytes } from '../bytes.ts'
import type { Reading } from './index.ts'

const SYSTEM_FAULTS: Partial<Record<string, string>> = {
  ENOENT: 'There is no such file or folder. Check the path.',
  EACCES: 'You have no permission to read it.',
  EPERM: 'You have no permission to read it.',
  EBUSY: 'Another program has locked it. Close it there.',
}

/** Turns the system's refusal to reach a path into a message. */
export function reaching<Result>(path: string, reach: () => Result): Result {
  try {
    return reach()
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException
    throw new InputError(
      'unreadable-file',
      `${basename(path)}: ${SYSTEM_FAULTS[code] ?? `It cannot be read (${code}).`}`,
    )
  }
}

export function openFile(path: string, { defer }: Reading): Bytes {
  if (!reaching(path, () => statSync(path)).isFile()) {
    throw new InputError('unreadable-file', `${basename(path)}: This is not an ordinary file. Save the data to one.`)
  }
  const bytes = reaching(path, () => openBytes(path))
  defer(() => bytes.close())
  return bytes
}
