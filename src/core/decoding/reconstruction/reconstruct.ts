import type { Control } from '../../errors.ts'
import { type Matrix, row } from '../../numeric/matrix.ts'
import { argmax } from '../../numeric/vector.ts'
import type { Split } from '../../time/resampling.ts'
import { continuousGrids, learnContinuous } from './continuous.ts'
import type { Points } from './grid.ts'
import type { MethodName, Plan } from './plan.ts'
import { peaks, posteriorMeans, posteriorMedians, posteriors } from './posterior.ts'
import { learnRepeated, repeatedGrid } from './repeated.ts'

export { METHOD_NAMES } from './plan.ts'

/** How many held-out trials are decoded at a time. */
const BATCH = 256

export interface Reconstruction {
  /** The held-out trials, stimulus after stimulus. The lists below follow this one. */
  trials: number[]
  /** A list for each coordinate of the stimulus. */
  estimates: Partial<Record<MethodName, number[][]>>
  /** Among the layout's stimuli alone, the one that the posterior favours, and its probability. */
  favourites: { place: number; confidence: number }[]
  /** The probability of each grid point, for the `shown` trials. */
  posteriors: { trial: number; masses: Float64Array }[]
}

/** The candidate stimuli, by each coordinate. */
export function gridsOf(plan: Plan): Points[] {
  return plan.extents ? continuousGrids(plan.extents) : [repeatedGrid(plan)]
}

function favouriteOf(probabilities: Float64Array) {
  const place = argmax(probabilities)
  return { place, confidence: probabilities[place] }
}

/** Learns every decoder from a split's training trials, and decodes the rest. Repeated stimuli's groups follow the layout. */
export function reconstruct(responses: Matrix, split: Split, plan: Plan, control: Control): Reconstruction {
  const { layout, extents, methods } = plan
  const learned = extents
    ? learnContinuous(responses, split.training.flat(), extents, plan, control)
    : learnRepeated(responses, split, plan, control)
  const { grids, logPrior } = learned
  const rules = methods.map((method) => learned.ruleOf(method))
  const shown = new Set(plan.shown)

  const found: Reconstruction = { trials: split.heldOut.flat(), estimates: {}, favourites: [], posteriors: [] }
  for (let from = 0; from < found.trials.length; from += BATCH) {
    control.checkpoint(from / found.trials.length)
    const trials = found.trials.slice(from, from + BATCH)
    const logs = learned.likelihood(trials)
    const masses = posteriors(logs, logPrior, grids[0])
    const choices = learned.choices(logs, masses)
    const fromPosterior = (method: MethodName, grid: Points) => {
      if (method === 'posterior-mean') return posteriorMeans(masses, grid, layout)
      if (method === 'posterior-median') return posteriorMedians(masses, grid, layout)
      return peaks(logs, grid, method === 'map' ? logPrior : undefined)
    }
    methods.forEach((method, m) => {
      const lists = (found.estimates[method] ??= grids.map(() => []))
      grids.forEach((grid, axis) => lists[axis].push(...(rules[m]?.[axis](trials) ?? fromPosterior(method, grid))))
    })
    trials.forEach((trial, t) => {
      found.favourites.push(favouriteOf(row(choices, t)))
      if (shown.has(trial)) found.posteriors.push({ trial, masses: row(masses, t).slice() })
    })
  }
  return found
}
