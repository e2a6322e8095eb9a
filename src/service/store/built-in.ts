// Node's own SQLite, for systems on which better-sqlite3's addon cannot be loaded. The files are the same.
import { statSync } from 'node:fs'
import { InputError } from '../../core/errors.ts'
import type { Connection, ConnectionSettings } from './connection.ts'

/** SQLite's result codes that `explainStorage` tells apart. An extended code has its primary one in the low byte. */
const CODES: Partial<Record<number, string>> = {
  3: 'PERM',
  5: 'BUSY',
  6: 'LOCKED',
  8: 'READONLY',
  10: 'IOERR',
  11: 'CORRUPT',
  13: 'FULL',
  14: 'CANTOPEN',
  19: 'CONSTRAINT',
  26: 'NOTADB',
  1032: 'READONLY_DBMOVED',
}

function rethrow(error: unknown): never {
  if (error instanceof Error && 'errcode' in error && typeof error.errcode === 'number')
    Object.assign(error, { code: `SQLITE_${CODES[error.errcode] ?? CODES[error.errcode & 0xff] ?? 'ERROR'}` })
  throw error
}

function named<Value>(work: () => Value): Value {
  try {
    return work()
  } catch (error) {
    rethrow(error)
  }
}

export function connectBuiltIn(path: string, { fileMustExist, timeout }: ConnectionSettings = {}): Connection {
  const sqlite = process.getBuiltinModule('node:sqlite') as typeof import('node:sqlite') | undefined
  if (!sqlite || !('serialize' in sqlite.DatabaseSync.prototype))
    throw new InputError(
      'no-sqlite',
      'Sessions cannot be used on this system with this Node. Run the spikeinfo command on the newest Node 24.',
    )
  if (fileMustExist) statSync(path)
  const database = named(() => new sqlite.DatabaseSync(path, { timeout }))
  const exec = (sql: string) => named(() => database.exec(sql))

  function transact<Value>(work: () => Value): Value {
    const [begin, commit, undo] = database.isTransaction
      ? ['SAVEPOINT inner_work', 'RELEASE inner_work', 'ROLLBACK TO inner_work; RELEASE inner_work']
      : ['BEGIN IMMEDIATE', 'COMMIT', 'ROLLBACK']
    exec(begin)
    try {
      const value = work()
      exec(commit)
      return value
    } catch (error) {
      // After some faults, such as a full disk, SQLite has rolled back by itself.
      if (database.isTransaction) exec(undo)
      throw error
    }
  }

  return {
    get open() {
      return database.isOpen
    },
    exec,
    prepare(sql) {
      const statement = named(() => database.prepare(sql))
      return {
        // Its rows have no prototype, and so would not equal ordinary objects.
        all: (...values) => named(() => statement.all(...values)).map((row) => ({ ...row })),
        run: (...values) => named(() => statement.run(...values)),
      }
    },
    transaction: (work) => ({ immediate: () => transact(work) }),
    backup: (target) => sqlite.backup(database, target).catch(rethrow),
    serialize: () => database.serialize(),
    close: () => database.isOpen && database.close(),
  }
}
