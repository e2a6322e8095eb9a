import { rmSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { moveFile } from '../export/file.ts'
import type { Bound, Connection, Statement } from './connection.ts'
import { damaged, explainStorage } from './faults.ts'
import { createIfAbsent, openDatabase, scratchName } from './open.ts'
import { type Opened, openOrStandIn } from './stand-in.ts'

/** The part of a zod schema that reading a stored column needs. */
interface Shape<Value> {
  safeParse(value: unknown): { success: true; data: Value } | { success: false }
}

function guarded<Value>(path: string, work: () => Value): Value {
  try {
    return work()
  } catch (error) {
    throw explainStorage(error, path)
  }
}

/** One open session file. All SQL goes through here, with values bound and faults explained. */
export class Store {
  private file: string
  private opened: Opened
  private readonly statements = new Map<string, Statement>()

  constructor(path: string, { create = false } = {}) {
    this.file = resolve(path)
    this.opened = guarded(this.file, () => {
      if (create) createIfAbsent(this.file)
      return openOrStandIn(this.file)
    })
  }

  get path(): string {
    return this.file
  }

  /** Where SQLite is reading: `path`, unless that is of an older format and could not be brought up to date in place. */
  get readablePath(): string {
    return this.opened.standIn ?? this.file
  }

  private get database(): Connection {
    return this.opened.database
  }

  get isOpen(): boolean {
    return this.database.open
  }

  /** `Row` is what the schema guarantees, since it was checked on opening and its tables are STRICT. */
  all<Row>(sql: string, ...values: Bound[]): Row[] {
    return guarded(this.file, () => this.prepared(sql).all(...values) as Row[])
  }

  run(sql: string, ...values: Bound[]): void {
    guarded(this.file, () => this.prepared(sql).run(...values))
  }

  /** Everything that `work` writes is saved, or nothing is. */
  transaction<Value>(work: () => Value): Value {
    return guarded(this.file, () => this.database.transaction(work).immediate())
  }

  /** Differs after any write, whether by this process or another. */
  changeMark(): string {
    return this.all<{ mark: string }>(
      "SELECT total_changes() || '|' || data_version AS mark FROM pragma_data_version",
    )[0].mark
  }

  /** Reads a JSON column, which SQLite cannot vouch for. */
  parse<Value>(text: string, shape: Shape<Value>, what: string): Value {
    const parsed = shape.safeParse(guarded(this.file, (): unknown => JSON.parse(text)))
    if (!parsed.success) throw damaged(this.file, `${what} cannot be read`)
    return parsed.data
  }

  /** Copies the session to `path`, and goes on working there. Works even when the present file has been deleted. */
  async moveTo(path: string): Promise<void> {
    const scratch = scratchName(path)
    try {
      rmSync(scratch, { force: true })
      await this.database.backup(scratch)
      // A journal left by the file that is being replaced would be played back into the new one.
      rmSync(`${path}-journal`, { force: true })
      moveFile(scratch, path)
      const moved = openDatabase(path)
      this.close()
      this.opened = { database: moved }
      this.file = resolve(path)
    } catch (error) {
      rmSync(scratch, { force: true })
      throw explainStorage(error, path)
    }
  }

  close(): void {
    this.statements.clear()
    this.database.close()
    if (this.opened.standIn) rmSync(dirname(this.opened.standIn), { recursive: true, force: true })
  }

  private prepared(sql: string): Statement {
    const statement = this.statements.get(sql) ?? this.database.prepare(sql)
    this.statements.set(sql, statement)
    return statement
  }
}
