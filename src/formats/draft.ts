import type { Control } from '../core/errors.ts'
import { distinctValues, findNamed } from '../core/recording/columns.ts'
import type { Description } from '../core/recording/dataset.ts'
import { looksLikeRadians, periodFilledBy, spaceOfTurn, wrapsAround } from '../core/recording/doubts/angles.ts'
import { cellVerdict } from '../core/recording/doubts/neurons.ts'
import type { Guess } from './guess.ts'
import { type ImportHints, recipeFrom } from './hints.ts'
import { planFiles } from './layouts/joins/index.ts'
import type { Plan } from './layouts/plan.ts'
import { chooseStimulus } from './layouts/stimulus.ts'
import type { Recipe } from './recipe.ts'

/** The user's hints, completed. */
export interface Draft {
  recipe: Recipe
  plan: Plan
  description: Description
}

/** Completes the hints in `guess`. What it had to assume is left there as questions. */
export function draft(guess: Guess, control: Control): Draft {
  const plan = planFiles(guess, control)
  chooseStimulus(guess, plan)
  const { neuronNames, trialColumns, neuronColumns, track } = plan
  return {
    recipe: recipeFrom({ ...guess.hints, ...guess.settled }),
    plan,
    description: { neuronNames, trialColumns, neuronColumns, ...(track && { track }), warnings: [...guess.warnings] },
  }
}

/** The unit and period that the stimulus's values suggest. */
function suggestSpace({ recipe, description }: Draft): ImportHints {
  const column = findNamed(description.trialColumns, recipe.preparation.stimulus.column)
  const samples = findNamed(description.track?.columns ?? [], column?.name ?? '')?.samples
  const turn = samples && wrapsAround(samples)
  if (turn) return spaceOfTurn(turn)
  const levels = distinctValues(column?.values ?? []).filter((value) => typeof value === 'number')
  if (looksLikeRadians(levels)) {
    const degrees = levels.map((level) => (level * 180) / Math.PI)
    return { unit: 'rad', period: periodFilledBy(degrees) ?? (levels.length > 72 ? 360 : null) }
  }
  const period = periodFilledBy(levels)
  if (period !== null) return { unit: 'deg', period }
  const areIds = levels.length > 12 && levels.every((level, i) => level === levels[0] + i)
  return areIds ? { categorical: true } : {}
}

/** A sorter's good units, or the regions that were accepted as cells, where some have been labelled. */
function suggestNeurons({ description }: Draft): ImportHints {
  const labels = ['group', 'KSLabel'].map((name) => findNamed(description.neuronColumns, name))
  const column = labels.find((each) => each?.values.includes('good'))
  const verdict = column ? { column: column.name, values: ['good'] } : cellVerdict(description.neuronColumns)
  return verdict ? { whereNeuron: [{ column: verdict.column, values: verdict.values }] } : {}
}

/** Likely values of the settings that the user has left alone. They are for a person to confirm, and are never assumed. */
export function suggest(drafted: Draft, { hints }: Guess): ImportHints {
  const likely = { ...(hints.categorical ? {} : suggestSpace(drafted)), ...suggestNeurons(drafted) }
  return Object.fromEntries(Object.entries(likely).filter(([name, value]) => value !== null && !(name in hints)))
}
