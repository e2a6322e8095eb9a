// The one rule for whether a result still answers to its analysis: stored, unsaved and early results all go by it.
import type { Options } from '../execute.ts'
import type { Store } from './store.ts'

/** What an analysis is asked to compute. */
export interface Wanted {
  inputId: string | null
  options: Options
  seed: number
}

/** What a result was computed from. */
export interface Basis {
  options: Options
  seed: number
  /** As `definitionsOf` gave them. Null where they are not known to differ from the present ones. */
  model: string | null
}

/** The ids of the inputs that an analysis may read: its own, and any second recording that an option names. */
export function inputsNamedBy({ inputId, options }: Omit<Wanted, 'seed'>): string[] {
  return [inputId, ...Object.values(options)].filter((value) => typeof value === 'string')
}

/** The model file or recipe of each input that an analysis reads, a line each. */
export function definitionsOf(store: Store, wanted: Omit<Wanted, 'seed'>): string | null {
  const rows = inputsNamedBy(wanted).flatMap((id) =>
    store.all<{ definition: string }>('SELECT definition FROM inputs WHERE id = ?', id),
  )
  return rows.length === 0 ? null : rows.map(({ definition }) => definition).join('\n')
}

/** Whether a model, or a recording's stimulus, window or filters, has been edited since the result was computed. */
export function hasInputChanged(
  store: Store,
  inputId: string | null,
  { options, model }: Omit<Basis, 'seed'>,
): boolean {
  return model !== null && model !== definitionsOf(store, { inputId, options })
}

export function isStale(store: Store, wanted: Wanted, basis: Basis): boolean {
  return (
    basis.seed !== wanted.seed ||
    JSON.stringify(basis.options) !== JSON.stringify(wanted.options) ||
    hasInputChanged(store, wanted.inputId, basis)
  )
}
