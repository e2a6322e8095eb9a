import * as zlib from 'node:zlib'
import { Decompress } from 'fzstd'

/** With `info`, zlib also says how much of its input it took. */
type Native = (input: Uint8Array, options: object) => { buffer: Buffer; engine: { bytesWritten: number } }

const native = Reflect.get(zlib, 'zstdDecompressSync') as unknown as Native | undefined

/**
 * Gives the content of each frame to `emit`, and throws at one of more than `most` bytes. Node's own decoder is used where
 * there is one, since the library checks no checksums and can loop for ever on damaged data.
 */
export function unpackZstd(input: Uint8Array, most: number, emit: (part: Uint8Array) => void): void {
  if (!native) {
    new Decompress((part) => emit(part.slice())).push(input, true)
    return
  }
  for (let at = 0; at < input.length;) {
    const { buffer, engine } = native(input.subarray(at), { info: true, maxOutputLength: Math.max(1, most) })
    if (engine.bytesWritten === 0) throw new Error('its compressed data is not valid')
    at += engine.bytesWritten
    emit(buffer)
  }
}
