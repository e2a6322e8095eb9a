// Labs often give every recording's file the same name, in a folder of its own.
import { stemOf } from '../names.ts'
import { type BatchItem, hasPath } from '../store/batches.ts'
import { sourcesOf } from '../store/datasets.ts'
import { findInput } from '../store/inputs.ts'
import type { Store } from '../store/store.ts'

/** Each path from the deepest folder that holds them all. A session may come from another system, so either slash counts. */
export function shortPaths(paths: string[]): string[] {
  const routes = paths.map((path) => path.split(/[\\/]/))
  const isShared = (name: string, depth: number) =>
    routes.every((route) => route[depth] === name && depth < route.length - 1)
  const shared = routes.at(0)?.findIndex((name, depth) => !isShared(name, depth))
  return routes.map((route) => route.slice(shared).join('/'))
}

/** What to call each file: its stem, or its short path where another file has the same stem. */
export function namesOf(paths: string[]): string[] {
  const filesByStem = new Map<string, Set<string>>()
  for (const path of paths)
    filesByStem.set(stemOf(path), (filesByStem.get(stemOf(path)) ?? new Set<string>()).add(path))
  const short = shortPaths(paths)
  return paths.map((path, i) => (filesByStem.get(stemOf(path))?.size === 1 ? stemOf(path) : short[i]))
}

/** Each item's short path. Of a recording that was borrowed from the session, only its file's name is known. */
export function filesOf(store: Store, items: BatchItem[]): string[] {
  const paths = items.filter(hasPath).map(({ file }) => file)
  const short = new Map(shortPaths(paths).map((path, i) => [paths[i], path]))
  const sourceOf = (inputId: string) => sourcesOf(store, findInput(store, inputId).datasetId ?? '').at(0)?.name
  return items.map(({ file, inputId }) => short.get(file) ?? (inputId && sourceOf(inputId)) ?? '')
}
