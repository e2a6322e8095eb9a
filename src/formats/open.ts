import { basename } from 'node:path'
import { InputError } from '../core/errors.ts'
import { count } from '../core/words.ts'
import type { Member } from './guess.ts'
import type { ImportHints } from './hints.ts'
import { readLines } from './lines.ts'
import { isFolder, memberNames, pathsOf } from './paths.ts'
import { openFile } from './readers/files.ts'
import { readFolder } from './readers/folders.ts'
import { readFile, type Reading } from './readers/index.ts'
import type { Source } from './tree/entries.ts'
import { stage } from './tree/node.ts'

export { requestPaths } from './paths.ts'

async function openFolder(path: string, reading: Reading): Promise<Source> {
  const source = await readFolder(path, reading)
  if (source) return source
  throw new InputError(
    'unknown-format',
    `${basename(path)}: This folder has no spike_times.npy, no F.npy and no data files. Choose the folder that Kilosort or suite2p wrote, or a file.`,
  )
}

const openPath = (path: string, reading: Reading) =>
  isFolder(path) ? openFolder(path, reading) : readFile(openFile(path, reading), reading)

/** Text with a line of spike times for each neuron is no table, since its lines differ in length. */
async function openMain(path: string, reading: Reading): Promise<Source> {
  if (isFolder(path)) return openFolder(path, reading)
  const bytes = openFile(path, reading)
  return (await readLines(bytes, reading)) ?? readFile(bytes, reading)
}

/** Opens the main file or folder, or each of those to be joined, with its companions. */
export async function openMembers(
  request: Parameters<typeof pathsOf>[0],
  { join }: ImportHints,
  reading: Reading,
): Promise<Member[]> {
  const { mains, companions } = pathsOf(request)
  const given = request.files[0]
  if (mains.length === 0 && !given.includes('*')) await openFolder(given, reading)
  if (mains.length === 0)
    throw new InputError('unreadable-file', `${basename(given)}: No file matches this pattern. Check the path.`)
  const misfit = companions.findIndex(({ length }) => length !== 1 && length !== mains.length)
  if (misfit >= 0) {
    throw new InputError(
      'files-differ',
      `${basename(request.files.at(misfit + 1) ?? companions[misfit][0])}: That is ${count(companions[misfit].length, 'file')}, for ${count(mains.length, 'file')} of responses. Give one for each, or one for all.`,
    )
  }
  // A delimiter is chosen for the main file. Its companions may come from another program.
  const text = { encoding: reading.text.encoding, decimal: reading.text.decimal }
  const opened = new Map<string, Source>()
  const members: Member[] = []
  for (const [m, name] of memberNames(mains).entries()) {
    // Until it is known what the files are to each other, the first is enough to show.
    if (!join && m > 0) {
      members.push({ name, sources: [] })
      continue
    }
    const part = { ...reading, control: stage(reading.control, m / mains.length, (m + 1) / mains.length) }
    const sources = [await openMain(mains[m], part)]
    for (const path of companions.map((paths) => paths.at(m) ?? paths[0])) {
      const source = opened.get(path) ?? (await openPath(path, { ...part, text }))
      opened.set(path, source)
      sources.push(source)
    }
    members.push({ name, sources })
  }
  return members
}
