import { closeSync, fstatSync, openSync, readSync } from 'node:fs'
import { basename } from 'node:path'
import { InputError } from '../core/errors.ts'

/** A file, or part of one, that is read piece by piece. */
export interface Bytes {
  /** The file's name, for messages. */
  readonly name: string
  readonly size: number
  /** Throws if the range runs past the end. */
  read(offset: number, length: number): Buffer
}

export function damaged({ name }: Pick<Bytes, 'name'>, cause: string): InputError {
  return new InputError('damaged-file', `${name}: The file is damaged: ${cause}. Copy or save it again.`)
}

export function checkRange({ name, size }: Bytes, offset: number, length: number): void {
  if (offset < 0 || length < 0 || !Number.isInteger(offset + length))
    throw damaged({ name }, 'a size in it is not valid')
  if (offset + length <= size) return
  throw new InputError(
    'cut-off-file',
    `${name}: The file is cut off: its contents need ${offset + length - size} more bytes than it has. Copy or save it again.`,
  )
}

export function bytesInMemory(name: string, data: Buffer): Bytes {
  const bytes: Bytes = {
    name,
    size: data.length,
    read(offset, length) {
      checkRange(bytes, offset, length)
      return data.subarray(offset, offset + length)
    },
  }
  return bytes
}

export function partOf(whole: Bytes, start: number, size: number): Bytes {
  checkRange(whole, start, size)
  return {
    name: whole.name,
    size,
    read(offset, length) {
      if (offset + length > size) throw damaged(whole, 'a part of it is shorter than it claims')
      return whole.read(start + offset, length)
    },
  }
}

/** The first bytes, or all of them if there are fewer. */
export function headOf(bytes: Bytes, length: number): Buffer {
  return bytes.read(0, Math.min(length, bytes.size))
}

export const has = (head: Buffer, signature: string, at = 0) =>
  head.toString('latin1', at, at + signature.length) === signature

export function openBytes(path: string): Bytes & { close(): void } {
  const descriptor = openSync(path, 'r')
  const bytes = {
    name: basename(path),
    size: fstatSync(descriptor).size,
    read(offset: number, length: number) {
      checkRange(bytes, offset, length)
      const buffer = Buffer.allocUnsafeSlow(length)
      for (let done = 0; done < length;) {
        const got = readSync(descriptor, buffer, done, Math.min(length - done, 2 ** 30), offset + done)
        if (got === 0) throw damaged(bytes, 'it became shorter while it was being read')
        done += got
      }
      return buffer
    },
    close: () => closeSync(descriptor),
  }
  return bytes
}
