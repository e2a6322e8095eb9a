import { closeSync, existsSync, linkSync, openSync, readSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { basename, dirname } from 'node:path'
import { InputError } from '../../core/errors.ts'
import { moveFile, writeWhole } from '../export/file.ts'
import { errorCode } from '../reply.ts'
import { connect } from './connect.ts'
import { type Connection, firstColumn } from './connection.ts'
import { damaged } from './faults.ts'
import { APPLICATION_ID, MIGRATIONS } from './schema.ts'

const MAGIC = 'SQLite format 3\0'
const HEADER_BYTES = 100
const APPLICATION_ID_OFFSET = 68

/** A session from a later release, which this one must not touch. */
export class SessionTooNew extends InputError {
  constructor(path: string, format: number, known: number) {
    super(
      'session-too-new',
      `${basename(path)} is in session format ${format}, and this SpikeInfo reads up to ${known}. Update SpikeInfo to open it.`,
    )
  }
}

/** Looks at the header without SQLite, which might write to a database just by opening it. */
function checkHeader(path: string): void {
  if (!existsSync(path))
    throw new InputError('no-such-file', `${path} does not exist. Check the name, or whether it was moved.`)
  const header = Buffer.alloc(HEADER_BYTES)
  if (statSync(path).isFile()) {
    const file = openSync(path, 'r')
    readSync(file, header)
    closeSync(file)
  }
  if (
    header.toString('latin1', 0, MAGIC.length) !== MAGIC ||
    header.readInt32BE(APPLICATION_ID_OFFSET) !== APPLICATION_ID
  ) {
    throw new InputError(
      'not-a-session',
      `${basename(path)} is not a SpikeInfo session. If it holds a recording, import it instead.`,
    )
  }
}

function emptySession(migrations: readonly string[]): Connection {
  const database = connect(':memory:')
  database.exec(
    `PRAGMA auto_vacuum = FULL; PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${migrations.length}`,
  )
  for (const step of migrations) database.exec(step)
  return database
}

/** Every table, index, view and trigger. SQLite's own statistics tables, which database browsers add, are harmless. */
function definitions(database: Connection): string {
  const query = "SELECT sql FROM sqlite_schema WHERE sql NOT NULL AND name NOT GLOB 'sqlite_stat[0-9]' ORDER BY name"
  return firstColumn(database, query).join(';').replace(/\s+/g, ' ')
}

/** A file with any other schema could run its own triggers and views under our queries. */
function checkContents(database: Connection, path: string, applied: readonly string[]): void {
  const model = emptySession(applied)
  const expected = definitions(model)
  model.close()
  if (definitions(database) !== expected) throw damaged(path, 'its tables are not those of a session')
  const verdict = String(firstColumn(database, 'PRAGMA quick_check(1)')[0])
  if (verdict !== 'ok') throw damaged(path, verdict.replace(/\s+/g, ' '))
}

function formatOf(database: Connection): number {
  return Number(firstColumn(database, 'PRAGMA user_version')[0])
}

function* piecesOf(file: number): Generator<Uint8Array> {
  const buffer = Buffer.alloc(2 ** 22)
  for (let size; (size = readSync(file, buffer)) > 0;) yield buffer.subarray(0, size)
}

function migrate(database: Connection, path: string, migrations: readonly string[]): void {
  // POSIX drops all a process's locks on a file when it closes any descriptor of it, so this one outlives the transaction.
  const file = openSync(path, 'r')
  const upgrade = database.transaction(() => {
    // Read again under the lock: another process may have got here first.
    const format = formatOf(database)
    if (format >= migrations.length) return
    const stamp = new Date().toISOString().replace(/\D/g, '')
    writeWhole(`${path}.format-${format}.${stamp}.backup`, piecesOf(file))
    for (const step of migrations.slice(format)) database.exec(step)
    database.exec(`PRAGMA user_version = ${migrations.length}`)
  })
  try {
    upgrade.immediate()
  } finally {
    closeSync(file)
  }
}

/** Opens a session, after a backup and a migration if it is old. A damaged, foreign or newer file is refused untouched. */
export function openDatabase(path: string, migrations = MIGRATIONS): Connection {
  checkHeader(path)
  const database = connect(path, { fileMustExist: true, timeout: 10_000 })
  try {
    // The journal stays in SQLite's default rollback mode: a session at rest is one file, safe to copy or keep on a network drive.
    // In that mode only EXTRA keeps a commit through a power cut that follows it closely.
    database.exec(
      'PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON; PRAGMA foreign_keys = ON; PRAGMA synchronous = EXTRA',
    )
    const format = formatOf(database)
    if (format > migrations.length) throw new SessionTooNew(path, format, migrations.length)
    checkContents(database, path, migrations.slice(0, Math.max(format, 1)))
    if (format < migrations.length) migrate(database, path, migrations)
    return database
  } catch (error) {
    database.close()
    throw error
  }
}

/** A name beside `path` under which a file can be finished before it takes its place. */
export function scratchName(path: string): string {
  if (!existsSync(dirname(path)))
    throw new InputError('no-such-folder', `The folder ${dirname(path)} does not exist. Create it, or choose another.`)
  return `${path}.${process.pid}.partial`
}

/** Makes an empty session unless the file exists. It appears whole or not at all, even if two processes race to make it. */
export function createIfAbsent(path: string): void {
  if (existsSync(path)) return
  const scratch = scratchName(path)
  const empty = emptySession(MIGRATIONS)
  try {
    writeFileSync(scratch, empty.serialize(), { flush: true })
    linkSync(scratch, path)
  } catch (error) {
    // FAT and some network drives have no hard links.
    const unlinkable = error instanceof Error && 'syscall' in error && error.syscall === 'link'
    if (!unlinkable) throw error
    if (errorCode(error) !== 'EEXIST' && !existsSync(path)) moveFile(scratch, path)
  } finally {
    empty.close()
    rmSync(scratch, { force: true })
  }
}
