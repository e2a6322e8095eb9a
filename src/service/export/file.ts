import { closeSync, existsSync, fsyncSync, openSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { InputError } from '../../core/errors.ts'
import { errorCode } from '../reply.ts'

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EISDIR: 'it is a folder',
  EACCES: 'you may not write there',
  EPERM: 'you may not write there',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'your quota is used up',
  ENAMETOOLONG: 'its name is too long',
}

/** Waits between tries of a rename, in milliseconds: about a second in all. */
const PAUSES = [10, 20, 40, 80, 150, 300, 500]

/** Windows refuses to replace a file that any program has open, and reports that in several ways. */
function isHeld(error: unknown): boolean {
  const isRename = error instanceof Error && 'syscall' in error && error.syscall === 'rename'
  const code = errorCode(error)
  return code === 'EBUSY' || (process.platform === 'win32' && isRename && ['EPERM', 'EACCES'].includes(code))
}

/** Renames a file. Virus scanners, indexers and cloud drives hold a new one for a moment, so it tries again. */
export function moveFile(from: string, to: string): void {
  for (const pause of [...PAUSES, null]) {
    try {
      renameSync(from, to)
      return
    } catch (error) {
      if (!isHeld(error)) throw error
      if (pause === null) throw explainWriting(error, to)
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause)
    }
  }
}

/** Turns an error of the file system into one that says why `path` cannot be written. */
export function explainWriting(error: unknown, path: string): unknown {
  if (isHeld(error)) {
    const message = `${path} is open in another program, such as Excel, or is read-only. Close it there, or choose another name.`
    return new InputError('file-in-use', message)
  }
  const cause = CAUSES[errorCode(error)]
  return cause ? new InputError('cannot-write', `${path} cannot be written: ${cause}. Choose another place.`) : error
}

/** Writes a file whole or not at all, so that a failure leaves any earlier file of that name as it was. */
export function writeWhole(path: string, pieces: Iterable<string | Uint8Array>): void {
  // A device or a pipe, such as /dev/stdout, is written to and not replaced.
  const direct = existsSync(path) && !statSync(path).isFile()
  const target = direct ? path : `${path}.${process.pid}.partial`
  let file: number | undefined
  try {
    file = openSync(target, 'w')
    try {
      for (const piece of pieces) writeFileSync(file, piece)
      if (!direct) fsyncSync(file)
    } finally {
      closeSync(file)
    }
    if (!direct) moveFile(target, path)
  } catch (error) {
    if (!direct && file !== undefined) rmSync(target, { force: true })
    throw explainWriting(error, path)
  }
}
