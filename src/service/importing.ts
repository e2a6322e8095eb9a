import { statSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { basename } from 'node:path'
import { InputError } from '../core/errors.ts'
import type { ModelFile } from '../core/models/model-file.ts'
import type { ImportRequest } from '../formats/index.ts'
import { stemOf } from './names.ts'
import type { Job } from './pool/job.ts'
import type { NewRecording } from './session/library.ts'
import { tasks } from './tasks/inputs.ts'

const MOST_JSON_BYTES = 2 ** 28

export function takeChecksums(job: Job, files: string[], { joined, paired }: Partial<ImportRequest> = {}) {
  return job.run(tasks.checksums, { files, joined, paired }, { label: 'Taking checksums' })
}

export function readRecording(job: Job, request: ImportRequest) {
  return job.run(tasks.load, request, { label: `Reading ${basename(request.files[0])}` })
}

/** Reads a recording, with the provenance that a session keeps. */
export async function readForSession(
  job: Job,
  request: ImportRequest,
  name = stemOf(request.files[0]),
): Promise<NewRecording> {
  return { ...(await readRecording(job, request)), name, sources: await takeChecksums(job, request.files, request) }
}

export async function readJson(path: string): Promise<unknown> {
  const found = statSync(path, { throwIfNoEntry: false })
  if (!found?.isFile()) throw new InputError('no-such-file', `There is no file ${path}. Check its name.`)
  if (found.size > MOST_JSON_BYTES)
    throw new InputError('too-large', `${basename(path)} is over 256 MB, more than any model or recipe needs.`)
  const bytes = await readFile(path)
  // Windows PowerShell saves text as UTF-16. Either decoder drops the byte-order mark.
  const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8'
  return parseJson(new TextDecoder(encoding).decode(bytes), basename(path))
}

export function parseJson(text: string, origin: string): unknown {
  try {
    return JSON.parse(text)
  } catch (error) {
    const cause = text.trim() === '' ? 'it is empty' : (error as SyntaxError).message.replace(/\s+/g, ' ')
    throw new InputError('bad-json', `${origin} is not valid JSON: ${cause}. Mend it, or save it again.`)
  }
}

export async function readModel(path: string): Promise<ModelFile> {
  const { parseModelFile } = await import('../core/models/model-file.ts')
  return parseModelFile(await readJson(path), basename(path))
}
