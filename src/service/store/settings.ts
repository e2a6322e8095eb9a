// Choices that belong to the session as a whole.
import type { z } from 'zod'
import type { Store } from './store.ts'

export function readSetting<Value>(store: Store, name: string, shape: z.ZodType<Value>): Value | undefined {
  const row = store.all<{ value: string }>('SELECT value FROM settings WHERE name = ?', name).at(0)
  return row && store.parse(row.value, shape, `the setting "${name}"`)
}

export function writeSetting(store: Store, name: string, value: unknown): void {
  store.run('INSERT OR REPLACE INTO settings VALUES (?, ?)', name, JSON.stringify(value))
}
