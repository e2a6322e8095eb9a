import type { Control } from '../../errors.ts'
import { type Matrix, row, takeColumns } from '../../numeric/matrix.ts'
import type { Split } from '../../time/resampling.ts'
import { summariseTraining } from '../features.ts'
import { withoutLeak } from '../leak.ts'
import { fineGrid, type Grid, presentedGrid, spacingAt } from './grid.ts'
import {
  type Discriminants,
  discriminants,
  gaussianLikelihood,
  interpolatedRates,
  poissonLikelihood,
} from './likelihood.ts'
import { optimalLinear, populationVector } from './linear.ts'
import type { Learned, Plan } from './plan.ts'
import { peaks, posteriors } from './posterior.ts'

export function repeatedGrid({ layout, discrete }: Pick<Plan, 'layout' | 'discrete'>): Grid {
  return discrete ? presentedGrid(layout) : fineGrid(layout)
}

/** The responses, less any drift that the training trials share with those held out, which stay as they were. */
function sealed(responses: Matrix, split: Split, { timeline }: Plan): Matrix {
  if (!timeline?.drift) return responses
  const copy = { ...responses, data: new Float64Array(responses.data) }
  const training = withoutLeak(responses, split, timeline.times, timeline.drift.timescale)
  split.training.flat().forEach((trial, place) => row(copy, trial).set(row(training, place)))
  return copy
}

/** Learns from the mean response to each stimulus. The groups follow the layout. */
export function learnRepeated(responses: Matrix, split: Split, plan: Plan, control: Control): Learned {
  const groups = split.training
  const { layout, discrete, prior } = plan
  const training = summariseTraining(sealed(responses, split, plan), groups)
  const means = training.samples.map(({ mean }) => mean)
  let fitted: Discriminants | undefined
  const lda = () => (fitted ??= discriminants(training, means, training.mean, control))
  const [grid, coarse] = [repeatedGrid(plan), presentedGrid(layout)]
  // A stimulus's frequency is spread evenly over the points nearest to it.
  const logPriorOn = ({ cells }: Grid, isFine = false) =>
    cells.map((cell) =>
      prior === 'uniform' ? 0 : Math.log(groups[cell].length / (isFine ? spacingAt(layout, cell) : 1)),
    )
  return {
    grids: [grid],
    likelihood:
      plan.likelihood === 'poisson'
        ? poissonLikelihood(training, interpolatedRates(training, grid))
        : gaussianLikelihood(training, lda(), grid.interpolation),
    logPrior: logPriorOn(grid, !discrete),
    ruleOf(method) {
      if (method === 'population-vector')
        return [populationVector(training, means, layout.positions, layout.period ?? 360)]
      if (method === 'optimal-linear') {
        const shown = groups.flatMap((trials, k) => trials.map(() => layout.positions[k]))
        return [optimalLinear(training, shown, layout.shape === 'circle' ? layout.period : null, control)]
      }
      if (method !== 'lda') return null
      const likelihood = gaussianLikelihood(training, lda(), coarse.interpolation)
      return [(trials) => peaks(likelihood(trials), coarse, logPriorOn(coarse))]
    },
    choices: (logs) => posteriors(takeColumns(logs, grid.presented), logPriorOn(coarse), coarse),
  }
}
