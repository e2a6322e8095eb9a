import Database from 'better-sqlite3'
import { errorCode } from '../reply.ts'
import { connectBuiltIn } from './built-in.ts'
import type { Connection, ConnectionSettings } from './connection.ts'

type Factory = (...input: unknown[]) => unknown

const kept: unknown[] = []

/**
 * Before Node-API 10 (Electron 33, for one), the SQLite addon loads only if it is built as experimental. Its finalizers
 * then run inside the garbage collector, and abort the process. So there none of its objects may ever be collected.
 */
function keepForever(database: Database.Database): void {
  const [handle] = Object.getOwnPropertySymbols(database)
  const native = Reflect.get(database, handle) as Record<string, Factory>
  kept.push(database)
  for (const name of ['prepare', 'backup']) {
    const make = native[name].bind(native)
    const makeAndKeep: Factory = (...input) => kept[kept.push(make(...input)) - 1]
    Object.defineProperty(native, name, { value: makeAndKeep })
  }
}

/** Through better-sqlite3, unless its addon cannot be loaded: that needs glibc 2.34, which many clusters lack. */
export function connect(path: string, settings?: ConnectionSettings): Connection {
  try {
    const database = new Database(path, settings)
    if (Number(process.versions.napi) < 10) keepForever(database)
    return database
  } catch (error) {
    if (!['ERR_DLOPEN_FAILED', 'MODULE_NOT_FOUND'].includes(errorCode(error))) throw error
    return connectBuiltIn(path, settings)
  }
}
