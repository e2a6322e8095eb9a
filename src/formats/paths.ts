// The files that a request names, through folders and patterns.
import { existsSync, readdirSync, statSync } from 'node:fs'
import { basename, dirname, extname, join, parse, sep } from 'node:path'
import { InputError } from '../core/errors.ts'
import { compareLevels } from '../core/recording/recording.ts'
import { listNames } from '../core/words.ts'
import { reaching } from './readers/files.ts'
import { isWholeFolder } from './readers/folders.ts'
import { fitsPattern } from './tree/wildcards.ts'

/** Each is held open while they are joined. */
const MOST_MEMBERS = 2000
const DATA_FILE = /\.(csv|tsv|txt|dat|xlsx|mat|np[yz]|h5|hdf5|nwb|rda|rds|rdata|fea|feather|arrow|parquet|nex)(\.gz)?$/i
/** What systems, editors and people leave beside data. */
const LITTER = /^([.~]|(readme|licen[cs]e|notes)\b)/i

export const isFolder = (path: string) => reaching(path, () => statSync(path)).isDirectory()
const isPattern = (path: string) => path.includes('*') && !existsSync(path)
const namesIn = (folder: string) => reaching(folder, () => readdirSync(folder))

/** The paths that a pattern with `*` matches. Shells on Windows leave that to the program. */
function matching(pattern: string): string[] {
  if (!pattern.includes('*')) return existsSync(pattern) ? [pattern] : []
  const name = basename(pattern)
  const fits = (each: string) => fitsPattern(name, each) && (name.startsWith('.') || !each.startsWith('.'))
  return matching(dirname(pattern))
    .filter(isFolder)
    .flatMap((folder) =>
      namesIn(folder)
        .filter(fits)
        .map((each) => join(folder, each)),
    )
}

function inFolder(folder: string, others: readonly string[]): string[] {
  const paths = namesIn(folder)
    .filter((name) => !LITTER.test(name))
    .map((name) => join(folder, name))
    .filter((path) => !others.some((other) => isSame(path, other)))
  const found = paths.filter((path) => (isFolder(path) ? isWholeFolder(path) : DATA_FILE.test(path)))
  const kinds = [...new Set(found.map((path) => (isFolder(path) ? 'folders' : extname(path).toLowerCase())))]
  if (kinds.length <= 1) return found
  throw new InputError(
    'mixed-folder',
    `${basename(folder)}: This folder holds several kinds of file (${listNames(kinds)}). Choose those to join, as with the pattern "${basename(folder)}/*${extname(found.find((path) => !isFolder(path)) ?? '')}".`,
  )
}

function isSame(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => statSync(path, { throwIfNoEntry: false, bigint: true }))
  return first !== undefined && first.ino === second?.ino && first.dev === second.dev && basename(a) === basename(b)
}

/** The files that a path stands for, in the natural order of their names: itself, a pattern's, or a plain folder's. */
export function expandPath(path: string, others: readonly string[] = []): string[] {
  if (!isPattern(path) && !(isFolder(path) && !isWholeFolder(path))) return [path]
  const found = isPattern(path)
    ? matching(path).filter((each) => !others.some((other) => isSame(each, other)))
    : inFolder(path, others)
  if (found.length > MOST_MEMBERS)
    throw new InputError(
      'too-large',
      `${basename(path)}: That is ${found.length} files, and the most that can be joined is ${MOST_MEMBERS}.`,
    )
  return found.sort(compareLevels)
}

/** The main files, and for each companion its files: one for all, or from a pattern, one for each main file. */
export function pathsOf({
  files,
  joined = [],
  paired = [],
}: {
  files: readonly string[]
  joined?: readonly string[]
  paired?: readonly string[]
}) {
  const named = files.slice(1).map((path) => (isPattern(path) ? expandPath(path) : [path]))
  const companions = paired.length > 0 ? [...named, paired.toSorted(compareLevels)] : named
  const mains = [files[0], ...joined].flatMap((path) => expandPath(path, companions.flat())).sort(compareLevels)
  return { mains, companions }
}

/** Every file or whole folder that an import reads. */
export function requestPaths(request: Parameters<typeof pathsOf>[0]): string[] {
  const { mains, companions } = pathsOf(request)
  return [...mains, ...companions.flat()]
}

/** The files' names without their endings, or where those are alike, as much of their paths as differs. */
export function memberNames(paths: readonly string[]): string[] {
  const parts = paths.map((path) => [...dirname(path).split(sep), parse(path.replace(/\.gz$/, '')).name])
  const stems = parts.map((each) => each[each.length - 1])
  if (new Set(stems).size === paths.length) return stems
  const differing = parts.map((each) => each.filter((part, k) => parts.some((other) => other[k] !== part)).join('/'))
  return new Set(differing).size === paths.length ? differing : paths.map((path) => basename(path))
}
