// The work is done in a process of its own: the caller's Node may be too old for it, and is left with no threads to close.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { text } from 'node:stream/consumers'
import { fileURLToPath } from 'node:url'
import type { Progress, Reply } from '../cli/call/request.ts'

/** Two folders up, both in the source and in the build. */
const PROGRAM = fileURLToPath(new URL('../../bin/spikeinfo.js', import.meta.url))

interface Watch {
  signal?: AbortSignal
  onProgress?: (progress: Progress) => void
}

function asJson(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return Number(value)
  return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value
}

/** Gives what the program wrote to standard error, once it has ended. */
async function run(folder: string, { signal, onProgress }: Watch): Promise<string> {
  signal?.throwIfAborted()
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' }
  const child = spawn(process.execPath, [PROGRAM, 'call', folder], {
    env,
    stdio: ['ignore', 'pipe', 'pipe'],
    windowsHide: true,
  })
  const ended = Promise.all([text(child.stderr), once(child, 'close')])
  const stop = () => child.kill()
  signal?.addEventListener('abort', stop)
  try {
    for await (const line of createInterface(child.stdout)) {
      if (line.startsWith('{"stage"')) onProgress?.(JSON.parse(line) as Progress)
    }
    const [complaint] = await ended
    signal?.throwIfAborted()
    return complaint
  } finally {
    signal?.removeEventListener('abort', stop)
    stop()
  }
}

export async function send(request: object, responses: Float64Array | undefined, watch: Watch): Promise<Reply> {
  const folder = await mkdtemp(join(tmpdir(), 'spikeinfo-'))
  try {
    await writeFile(join(folder, 'request.json'), JSON.stringify({ ...request, language: 'javascript' }, asJson))
    if (responses) await writeFile(join(folder, 'responses'), responses)
    const complaint = await run(folder, watch)
    const reply = join(folder, 'reply.json')
    if (existsSync(reply)) return JSON.parse(await readFile(reply, 'utf8')) as Reply
    return { error: { code: 'no-reply', message: `SpikeInfo stopped before it answered. ${complaint}`.trim() } }
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 5 })
  }
}
