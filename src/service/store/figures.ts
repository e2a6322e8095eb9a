// Manuscript figures. They hold only where their panels come from, and so follow their analyses.
import { randomUUID } from 'node:crypto'
import { InputError } from '../../core/errors.ts'
import { type Composition, compositionSchema } from '../../figures/composition.ts'
import type { Store } from './store.ts'

export interface FigureRow {
  id: string
  name: string
  composition: Composition
  /** Whether the analysis behind some panel has changed since it was run, or is gone. */
  stale: boolean
}

/** `analyses` are those of the session, and are needed only for `stale` to be right. */
export function listFigures(store: Store, analyses?: { id: string; stale: boolean }[]): FigureRow[] {
  const query = 'SELECT id, name, composition FROM figures WHERE deletion IS NULL ORDER BY rowid'
  const isStale = (id: string) => analyses !== undefined && (analyses.find((each) => each.id === id)?.stale ?? true)
  return store.all<Record<'id' | 'name' | 'composition', string>>(query).map((row) => {
    const composition = store.parse(row.composition, compositionSchema, 'a manuscript figure')
    return {
      ...row,
      composition,
      stale: composition.panels.some(({ place }) => place.owner === 'analysis' && isStale(place.id)),
    }
  })
}

export function findFigure(store: Store, id: string): FigureRow {
  const row = listFigures(store).find((figure) => figure.id === id)
  if (!row) throw new InputError('no-such-figure', 'That figure is no longer in this session.')
  return row
}

/** With no name, it is the first of Figure 1, Figure 2… that is free. */
export function insertFigure(store: Store, composition: Composition, name?: string): string {
  const [id, taken] = [randomUUID(), new Set(listFigures(store).map((figure) => figure.name))]
  let number = 1
  while (taken.has(`Figure ${number}`)) number++
  const values = [id, name ?? `Figure ${number}`, JSON.stringify(composition), new Date().toISOString()]
  store.run('INSERT INTO figures (id, name, composition, created) VALUES (?, ?, ?, ?)', ...values)
  return id
}

export function updateComposition(store: Store, id: string, composition: Composition): void {
  store.run('UPDATE figures SET composition = ? WHERE id = ?', JSON.stringify(composition), id)
}
