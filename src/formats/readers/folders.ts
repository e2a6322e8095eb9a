import { existsSync, readdirSync } from 'node:fs'
import { basename, join, parse } from 'node:path'
import { InputError } from '../../core/errors.ts'
import type { Source } from '../tree/entries.ts'
import { group, type Group, type Node, unreadable } from '../tree/node.ts'
import { openFile, reaching } from './files.ts'
import { adviceOnFolder } from './foreign.ts'
import { readFile, type Reading } from './index.ts'
import { isPhyFile, readParams } from './phy.ts'

/** A folder that a program writes as one recording, and the files in it that an import uses. */
interface WholeFolder {
  format: string
  role: Group['role']
  path: string
  names: string[]
}

const SUITE2P_FILE = /^(F|Fneu|spks|iscell|F_chan2|Fneu_chan2|redcell|stat|ops)\.npy$/
const SUITE2P_PICKLE = /^(stat|ops)\.npy$/

const namesIn = (path: string) => reaching(path, () => readdirSync(path)).sort()
const isPlane = (path: string) => ['F.npy', 'spks.npy'].some((name) => existsSync(join(path, name)))

/** suite2p writes `suite2p/plane0`, `plane1` and so on, and `combined` for them all. Any level of that may be chosen. */
function planeIn(path: string, names: string[]): string | undefined {
  if (isPlane(path)) return path
  const inside = (pattern: RegExp) => names.filter((name) => pattern.test(name)).map((name) => join(path, name))
  const planes = inside(/^plane\d+$/).filter(isPlane)
  if (planes.length > 0) return planes.length === 1 ? planes[0] : inside(/^combined$/).find(isPlane)
  const output = inside(/^suite2p$/).find((folder) => isPlane(join(folder, 'plane0')))
  return output === undefined ? undefined : planeIn(output, namesIn(output))
}

function wholeFolder(path: string): WholeFolder | null {
  const names = namesIn(path)
  if (names.includes('spike_times.npy'))
    return { format: 'Kilosort/phy', role: 'phy', path, names: names.filter(isPhyFile) }
  const plane = planeIn(path, names)
  if (plane === undefined) return null
  return {
    format: 'suite2p',
    role: 'suite2p',
    path: plane,
    names: namesIn(plane).filter((name) => SUITE2P_FILE.test(name)),
  }
}

/** Whether a folder is one recording, and not just a place that holds files. */
export const isWholeFolder = (path: string) => wholeFolder(path) !== null

/** The files that `readFolder` would read. */
export function filesOfFolder(path: string): string[] {
  const folder = wholeFolder(path)
  return folder?.names.filter((name) => !SUITE2P_PICKLE.test(name)).map((name) => join(folder.path, name)) ?? []
}

async function readMember(path: string, reading: Reading): Promise<Node | undefined> {
  if (SUITE2P_PICKLE.test(basename(path))) return unreadable('Python objects, which are never unpickled')
  const bytes = openFile(path, reading)
  if (bytes.name === 'params.py') return readParams(bytes)
  if (bytes.size === 0 && !path.endsWith('.npy')) return undefined
  const [content] = (await readFile(bytes, { ...reading, text: {} })).root.fields.values()
  return content
}

/** A folder of phy or suite2p, with a field for each file. `null` for a plain folder. Throws for that of a program that is not read. */
export async function readFolder(path: string, reading: Reading): Promise<Source | null> {
  const folder = wholeFolder(path)
  if (!folder) {
    const advice = adviceOnFolder(namesIn(path))
    if (advice) throw new InputError('unknown-format', `${basename(path)}: ${advice}`)
    return null
  }
  const fields: [string, Node][] = []
  for (const name of folder.names) {
    const content = await readMember(join(folder.path, name), reading)
    if (content) fields.push([parse(name).name, content])
  }
  return { name: basename(path), format: folder.format, root: group(fields, folder.role), separator: '/' }
}
