// The options, such as the pair, that a recording's analyses have in common.
import { z } from 'zod'
import type { Options } from '../execute.ts'
import type { Store } from './store.ts'

const sharedSchema = z.record(z.string(), z.unknown())

export function sharedOptionsOf(store: Store, inputId: string): Options {
  const text = store.all<{ shared: string }>('SELECT shared FROM inputs WHERE id = ?', inputId).at(0)?.shared
  return store.parse(text ?? '{}', sharedSchema, 'the shared options of a recording')
}

export function updateSharedOptions(store: Store, inputId: string, shared: Options): void {
  store.run('UPDATE inputs SET shared = ? WHERE id = ?', JSON.stringify(shared), inputId)
}
