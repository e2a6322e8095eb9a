import type { Dataset, Group } from 'h5wasm'
import * as h5 from 'h5wasm'
import { type Control, InputError } from '../../../core/errors.ts'
import { type Bytes, damaged } from '../../bytes.ts'
import type { Attributes } from '../../tree/node.ts'
import { confined, library, rewind } from './sandbox.ts'

/** The little of Emscripten's in-memory file system that it takes to serve a file from elsewhere. */
interface MemoryFile {
  usedBytes: number
  stream_ops: object
}

/** The library's files so far, those now open, their bytes, and whether an error has left it in doubt. */
const state = { opened: 0, open: 0, bytes: 0, spoiled: false }

/** Errors that only pass through a call into the library, such as a cancellation. */
const passing = new WeakSet<Error>()

/** A checkpoint that may be made inside `guarded`. */
export function checkpoint(control: Control): void {
  try {
    control.checkpoint()
  } catch (error) {
    if (error instanceof Error) passing.add(error)
    throw error
  }
}

/**
 * Runs a call into the library, and turns its stack of errors into one message. Names and text are never compressed, so
 * the files' sizes bound the memory that they need. `valueBytes` is the size of any other values that the call reads.
 */
export function guarded<Result>(file: Pick<Bytes, 'name'>, call: () => Result, valueBytes = 0): Result {
  try {
    return confined(4 * (state.bytes + valueBytes), call)
  } catch (error) {
    state.spoiled = true
    if (error instanceof InputError || !(error instanceof Error) || passing.has(error)) throw error
    if (error.message.includes('truncated file')) {
      throw new InputError(
        'cut-off-file',
        `${file.name}: The file is cut off: it is shorter than its header says. Copy or save it again.`,
      )
    }
    if (error.message.includes('external raw data')) {
      throw new InputError(
        'external-data',
        `${file.name}: Its values are stored in another file, which is not followed. Save them in this one.`,
      )
    }
    const cause = [...error.message.matchAll(/\(\): (.*)/g)].at(-1)?.[1] ?? error.message
    throw damaged(file, `HDF5 reports "${cause.slice(0, 120)}"`)
  }
}

const GLOBAL_HEAP = 'GCOL\x01\0\0\0'
/** The size of a global heap's header, and of each of its objects' headers. */
const HEAP_HEADER = 16

/**
 * The library loops for ever, beyond the reach of Cancel, on a heap of strings in which an object takes up no room.
 * So each heap is walked here before the library sees it.
 */
function checkGlobalHeap(file: Bytes, position: number): void {
  const heap = file.read(position, file.read(position, HEAP_HEADER).readUInt32LE(8))
  for (let at = HEAP_HEADER; at + HEAP_HEADER <= heap.length;) {
    const [index, size] = [heap.readUInt16LE(at), heap.readUInt32LE(at + 8)]
    // Object 0 is the free space, whose size includes its header.
    const room = index === 0 ? size : HEAP_HEADER + 8 * Math.ceil(size / 8)
    if (room === 0 || at + room > heap.length) throw damaged(file, 'its store of text is not valid')
    at += room
  }
}

/**
 * Opens a file in the build of HDF5 that is made for browsers, whose file system holds this file and nothing of the
 * disk. So external links, external storage and virtual datasets cannot lead to other files.
 */
export function openHdf5(bytes: Bytes): { root: Group; close(): void } {
  if (state.open === 0) {
    if (state.spoiled) rewind()
    Object.assign(state, { bytes: 0, spoiled: false })
  }
  state.bytes += bytes.size
  const path = `/input-${state.opened++}`
  library.FS.writeFile(path, new Uint8Array(0))
  const file = library.FS.lookupPath(path, {}).node as unknown as MemoryFile
  const read = (_stream: unknown, heap: Uint8Array, offset: number, length: number, position: number) => {
    if (position >= bytes.size) return 0
    const part = bytes.read(position, Math.min(length, bytes.size - position))
    if (part.toString('latin1', 0, 8) === GLOBAL_HEAP) checkGlobalHeap(bytes, position)
    heap.set(part, offset)
    return part.length
  }
  Object.assign(file, { usedBytes: bytes.size, stream_ops: { ...file.stream_ops, read } })
  try {
    const root = guarded(bytes, () => new h5.File(path, 'r'))
    state.open++
    const close = () => {
      state.open--
      // A spoiled library will be rewound, and may not survive another call.
      if (!state.spoiled) guarded(bytes, () => root.close())
    }
    return { root, close }
  } finally {
    library.FS.unlink(path)
  }
}

/** An attribute that holds one text or one number. */
export function attributeOf(entity: Group | Dataset, name: string): string | number | null {
  if (!library.get_attribute_names(entity.file_id, entity.path).includes(name)) return null
  const value = entity.get_attribute(name, true)
  const single = Array.isArray(value) ? value.at(0) : value
  return typeof single === 'string' || typeof single === 'number' ? single : null
}

/** The attributes that NWB gives a meaning which an import needs. */
const MEANINGFUL = ['neurodata_type', 'rate', 'conversion', 'offset', 'unit', 'table']

/** The library searches the file for the target, and fails if it has been deleted. */
function pathOf(entity: Group | Dataset, { ref_data }: h5.Reference): string | undefined {
  try {
    return guarded({ name: entity.path }, () => library.get_referenced_name(entity.file_id, ref_data, true))
  } catch {
    return undefined
  }
}

export function attributesOf(entity: Group | Dataset): Attributes {
  const attributes = new Map<string, string | number>()
  for (const name of library.get_attribute_names(entity.file_id, entity.path)) {
    if (!MEANINGFUL.includes(name)) continue
    const stored = entity.get_attribute(name, true)
    const single: unknown = Array.isArray(stored) ? stored.at(0) : stored
    const value = single instanceof h5.Reference ? pathOf(entity, single) : single
    if (typeof value === 'string' || typeof value === 'number') attributes.set(name, value)
  }
  return attributes
}

/** What tells an object from all others in its file, whichever links lead to it. */
export const identityOf = ({ ref_data }: h5.Reference) => ref_data.join()
