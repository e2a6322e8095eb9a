import type { ImportRequest } from './load.ts'
import { memberNames, pathsOf } from './paths.ts'

/** An import of several files as an import of each, with its companions and a name. */
export function separate(whole: ImportRequest): { name: string; request: ImportRequest }[] {
  const { mains, companions } = pathsOf(whole)
  const hints = { ...whole.hints, join: null }
  if (mains.length === 0) return [{ name: '', request: whole }]
  return memberNames(mains).map((name, m) => {
    const files = [mains[m], ...companions.map((paths) => paths.at(m) ?? paths[0])]
    return { name: name.slice(0, 200), request: { files, recipe: whole.recipe, hints } }
  })
}
