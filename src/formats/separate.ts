import { mergeHints } from './hints.ts'
import type { ImportRequest } from './load.ts'
import { memberNames, pathsOf } from './paths.ts'

/**
 * An import of several files as an import of each, with its companions and a name. Unless the hints say where the
 * responses are, they are looked for in each file, since R and MATLAB users often name the variable after the day.
 */
export function separate(whole: ImportRequest): { name: string; request: ImportRequest }[] {
  const { mains, companions } = pathsOf(whole)
  const hints = { ...mergeHints(whole.recipe, whole.hints), counts: whole.hints?.counts, join: null }
  if (mains.length === 0) return [{ name: '', request: whole }]
  return memberNames(mains).map((name, m) => {
    const files = [mains[m], ...companions.map((paths) => paths.at(m) ?? paths[0])]
    return { name: name.slice(0, 200), request: { files, hints } }
  })
}
