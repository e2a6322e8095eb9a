// As much of better-sqlite3 as sessions use. Node's own SQLite is made to offer the same.

export type Bound = string | number | Uint8Array | null

export interface Statement {
  all(...values: Bound[]): unknown[]
  run(...values: Bound[]): unknown
}

/** Its errors have SQLite's name for them as their `code`, such as `SQLITE_BUSY`. */
export interface Connection {
  readonly open: boolean
  exec(sql: string): unknown
  prepare(sql: string): Statement
  /** `immediate` runs the work under a write lock, or as a savepoint within another transaction. */
  transaction<Value>(work: () => Value): { immediate(): Value }
  backup(path: string): Promise<unknown>
  serialize(): Uint8Array
  close(): unknown
}

export interface ConnectionSettings {
  fileMustExist?: boolean
  /** How long to wait for another's lock, in milliseconds. */
  timeout?: number
}

/** The first column of each row of a query. */
export function firstColumn(connection: Connection, sql: string): unknown[] {
  return connection
    .prepare(sql)
    .all()
    .map((row) => Object.values(row as Record<string, unknown>)[0])
}
