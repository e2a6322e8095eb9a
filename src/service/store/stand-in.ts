// An old session in an archive cannot be migrated where it lies, and must open all the same.
import { chmodSync, copyFileSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { InputError } from '../../core/errors.ts'
import { explainStorage } from './faults.ts'
import type { Connection } from './connection.ts'
import { openDatabase } from './open.ts'

export interface Opened {
  database: Connection
  /** The path of a migrated copy that is read in the session's place. It has a folder to itself. */
  standIn?: string
}

const UNWRITABLE = ['read-only', 'cannot-write', 'disk-full']

/** Opens a session or, if migrating it fails for want of a place to write, a copy that refuses all changes. */
export function openOrStandIn(path: string): Opened {
  try {
    return { database: openDatabase(path) }
  } catch (error) {
    const fault = explainStorage(error, path)
    if (!(fault instanceof InputError && UNWRITABLE.includes(fault.code))) throw error
  }
  const folder = mkdtempSync(join(tmpdir(), 'spikeinfo-'))
  const standIn = join(folder, basename(path))
  try {
    copyFileSync(path, standIn)
    chmodSync(standIn, 0o600)
    const database = openDatabase(standIn)
    database.exec('PRAGMA query_only = ON')
    return { database, standIn }
  } catch (error) {
    rmSync(folder, { recursive: true, force: true })
    throw error
  }
}
