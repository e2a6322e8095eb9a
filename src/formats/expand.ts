import { type Control, InputError } from '../core/errors.ts'
import { factsAround } from './facts.ts'
import { Guess } from './guess.ts'
import { bestPlaces, findPlaces } from './layouts/index.ts'
import { type ImportRequest, settle, withFiles } from './load.ts'
import type { Recipe } from './recipe.ts'
import { entriesNamed, type Entry, listEntries, parallelPaths } from './tree/entries.ts'

export interface Held {
  name: string
  recipe: Recipe
  facts: Record<string, string>
}

/** One of the file's recordings. A recipe made from the seventh of one file also fits a file that has only three. */
function anyRecording(guess: Guess): Entry | undefined {
  const { counts } = guess.hints
  if (counts === undefined) return bestPlaces(findPlaces(guess)).at(0)?.entry
  return [counts, counts.replace(/(?<=[({])\d+(?=[)}])/, '1')]
    .flatMap((path) => entriesNamed(guess.entries, path))
    .at(0)
}

function recipeAt({ sources, hints }: Guess, counts: string, control: Control): Recipe | null {
  try {
    return settle(new Guess(sources, listEntries(sources, [counts]), { ...hints, counts }), control).recipe
  } catch (error) {
    if (error instanceof InputError) return null
    throw error
  }
}

/**
 * The recordings that a file holds side by side: in the elements of a list, in groups, or on sheets. Each comes with the
 * request's recipe moved to it, and is named by its address. A file with one recording gives one, with no name.
 */
export function expand(request: ImportRequest, control: Control): Promise<Held[]> {
  return withFiles(request, false, control, (guess) => {
    const entry = guess.hints.join || guess.members.length > 1 ? undefined : anyRecording(guess)
    const fitting = (entry?.parent ? parallelPaths(guess.entries, entry) : []).flatMap((name) => {
      const recipe = recipeAt(guess, name, control)
      return recipe ? [{ name, recipe, facts: factsAround(entriesNamed(guess.entries, name).at(0)) }] : []
    })
    if (fitting.length > 1) return fitting
    return [{ name: '', recipe: fitting.at(0)?.recipe ?? settle(guess, control).recipe, facts: factsAround(entry) }]
  })
}
