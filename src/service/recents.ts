import { randomUUID } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { basename, dirname, join, resolve } from 'node:path'
import { z } from 'zod'
import { SESSION_EXTENSION } from './names.ts'

const MOST_RECENTS = 10

export type FolderUse = 'sessions' | 'data' | 'exports'

export interface RecentSession {
  path: string
  name: string
  /** A session that has not been given a name and a place yet. */
  isDraft: boolean
  modified: string
}

/** Where the window and `serve` both keep unnamed sessions and the list of recent ones. */
export function defaultHome(): string {
  const { SPIKEINFO_HOME, APPDATA, XDG_DATA_HOME } = process.env
  if (SPIKEINFO_HOME) return resolve(SPIKEINFO_HOME)
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'SpikeInfo')
  if (process.platform === 'win32') return join(APPDATA ?? homedir(), 'SpikeInfo')
  return join(XDG_DATA_HOME ?? join(homedir(), '.local', 'share'), 'spikeinfo')
}

/** The sessions offered on the start screen, and the folders last used. Drafts are found by looking, so none can drop off a list and be lost. */
export class Recents {
  private readonly drafts: string
  private readonly listFile: string
  private readonly foldersFile: string

  constructor(home: string) {
    this.drafts = resolve(home, 'drafts')
    this.listFile = resolve(home, 'recent.json')
    this.foldersFile = resolve(home, 'folders.json')
  }

  newDraftPath(): string {
    mkdirSync(this.drafts, { recursive: true, mode: 0o700 })
    return join(this.drafts, `untitled-${randomUUID().slice(0, 8)}${SESSION_EXTENSION}`)
  }

  isDraft(path: string): boolean {
    return dirname(path) === this.drafts
  }

  list(): RecentSession[] {
    const drafts = existsSync(this.drafts) ? readdirSync(this.drafts).map((name) => join(this.drafts, name)) : []
    const paths = [
      ...drafts.filter((path) => path.endsWith(SESSION_EXTENSION)),
      ...this.named().filter((path) => existsSync(path)),
    ]
    return paths
      .map((path) => ({
        path,
        name: this.nameOf(path),
        isDraft: this.isDraft(path),
        modified: statSync(path).mtime.toISOString(),
      }))
      .sort((a, b) => b.modified.localeCompare(a.modified))
  }

  nameOf(path: string): string {
    return this.isDraft(path) ? 'Untitled session' : basename(path, SESSION_EXTENSION)
  }

  add(path: string): void {
    if (!this.isDraft(path)) remember(this.listFile, [...new Set([path, ...this.named()])].slice(0, MOST_RECENTS))
  }

  /** Where a file dialog should start: where this kind of file was last chosen, or else any. A folder that has gone is passed over. */
  folderFor(use: FolderUse): string | undefined {
    const folders = this.folders().filter(({ path }) => existsSync(path))
    return (folders.find((folder) => folder.use === use) ?? folders.at(0))?.path
  }

  noteFolder(use: FolderUse, path: string): void {
    remember(this.foldersFile, [{ use, path }, ...this.folders().filter((folder) => folder.use !== use)])
  }

  private named(): string[] {
    return recall(this.listFile, z.string())
  }

  private folders() {
    return recall(this.foldersFile, z.object({ use: z.string(), path: z.string() }))
  }
}

function remember(file: string, list: unknown[]): void {
  const scratch = `${file}.${process.pid}`
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 })
    writeFileSync(scratch, JSON.stringify(list))
    renameSync(scratch, file)
  } catch {
    // The lists are a convenience. A full home folder must not stop a session from opening elsewhere.
  }
}

function recall<Item>(file: string, item: z.ZodType<Item>): Item[] {
  try {
    return z.array(item).parse(JSON.parse(readFileSync(file, 'utf8')))
  } catch {
    return []
  }
}
