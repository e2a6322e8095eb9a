import type { Control } from '../../errors.ts'
import { type Matrix, row, takeColumns } from '../../numeric/matrix.ts'
import { argmax } from '../../numeric/vector.ts'
import type { Split } from '../../time/resampling.ts'
import { summariseTraining, type Training } from '../features.ts'
import { fineGrid, type Grid, presentedGrid, spacingAt } from './grid.ts'
import type { Layout } from './layout.ts'
import { type Discriminants, discriminants, gaussianLikelihood, poissonLikelihood } from './likelihood.ts'
import { type Estimates, optimalLinear, populationVector } from './linear.ts'
import { peaks, posteriorMeans, posteriorMedians, posteriors } from './posterior.ts'

export const METHOD_NAMES = [
  'population-vector',
  'optimal-linear',
  'maximum-likelihood',
  'map',
  'posterior-mean',
  'posterior-median',
  'lda',
] as const
export type MethodName = (typeof METHOD_NAMES)[number]

/** How many held-out trials are decoded at a time. */
const BATCH = 128

export function suits(method: MethodName, { shape }: Layout): boolean {
  if (method === 'population-vector') return shape === 'circle'
  return shape !== 'categories' || method === 'maximum-likelihood' || method === 'map' || method === 'lda'
}

/** Whether the decoder reads the chosen likelihood, or has a rule of its own. */
export function usesLikelihood(method: MethodName): boolean {
  return method !== 'population-vector' && method !== 'optimal-linear' && method !== 'lda'
}

export interface Plan {
  layout: Layout
  /** Each must suit the layout. */
  methods: MethodName[]
  likelihood: 'poisson' | 'gaussian'
  /** Whether likelihoods are evaluated only at the presented stimuli, as they must be for categories. */
  discrete: boolean
  /** The trials whose posterior is kept. */
  shown: number[]
}

export interface Reconstruction {
  /** The held-out trials, stimulus after stimulus. The lists below follow this one. */
  trials: number[]
  estimates: Partial<Record<MethodName, number[]>>
  /** Among the presented stimuli alone, the one that the posterior favours, and its probability. */
  favourites: { place: number; confidence: number }[]
  /** The probability of each grid point, for the `shown` trials. */
  posteriors: { trial: number; masses: Float64Array }[]
}

export function gridOf({ layout, discrete }: Pick<Plan, 'layout' | 'discrete'>): Grid {
  return discrete ? presentedGrid(layout) : fineGrid(layout)
}

/** Each stimulus is as likely as it was frequent in training, spread evenly over the points nearest to it. */
function logPriorOf({ groups }: Training, { cells }: Grid, spread: (cell: number) => number = () => 1): number[] {
  return cells.map((cell) => Math.log(groups[cell].length / spread(cell)))
}

function favouriteOf(probabilities: Float64Array) {
  const place = argmax(probabilities)
  return { place, confidence: probabilities[place] }
}

/** The decoders that do not use the chosen likelihood. */
function ownRule(method: MethodName, training: Training, layout: Layout, lda: () => Discriminants, control: Control) {
  if (method === 'population-vector') return populationVector(training, layout.positions, layout.period ?? 360)
  if (method === 'optimal-linear') return optimalLinear(training, layout, control)
  if (method !== 'lda') return undefined
  const grid = presentedGrid(layout)
  const likelihood = gaussianLikelihood(training, lda(), grid)
  const classify: Estimates = (trials) => peaks(likelihood(trials), grid, logPriorOf(training, grid))
  return classify
}

/** Learns every decoder from a split's training trials, whose groups follow the layout, and decodes the rest. */
export function reconstruct(responses: Matrix, split: Split, plan: Plan, control: Control): Reconstruction {
  const { layout, methods, discrete } = plan
  const training = summariseTraining(responses, split.training)
  let fitted: Discriminants | undefined
  const lda = () => (fitted ??= discriminants(training, control))
  const grid = gridOf(plan)
  const coarse = presentedGrid(layout)
  const likelihood =
    plan.likelihood === 'poisson' ? poissonLikelihood(training, grid) : gaussianLikelihood(training, lda(), grid)
  const logPrior = logPriorOf(training, grid, discrete ? undefined : (cell) => spacingAt(layout, cell))
  const rules = methods.map((method) => ownRule(method, training, layout, lda, control))

  const found: Reconstruction = { trials: split.heldOut.flat(), estimates: {}, favourites: [], posteriors: [] }
  for (let from = 0; from < found.trials.length; from += BATCH) {
    control.checkpoint(from / found.trials.length)
    const trials = found.trials.slice(from, from + BATCH)
    const logs = likelihood(trials)
    const masses = posteriors(logs, logPrior, grid)
    const choices = posteriors(takeColumns(logs, grid.presented), logPriorOf(training, coarse), coarse)
    const fromPosterior = (method: MethodName) => {
      if (method === 'posterior-mean') return posteriorMeans(masses, grid, layout)
      if (method === 'posterior-median') return posteriorMedians(masses, grid, layout)
      return peaks(logs, grid, method === 'map' ? logPrior : undefined)
    }
    methods.forEach((method, m) =>
      (found.estimates[method] ??= []).push(...(rules[m]?.(trials) ?? fromPosterior(method))),
    )
    trials.forEach((trial, t) => {
      found.favourites.push(favouriteOf(row(choices, t)))
      if (plan.shown.includes(trial)) found.posteriors.push({ trial, masses: row(masses, t).slice() })
    })
  }
  return found
}
