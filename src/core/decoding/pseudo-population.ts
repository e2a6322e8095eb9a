import type { Control } from '../errors.ts'
import { shuffleTrials } from '../fisher/crossed.ts'
import { type Matrix, row, sharedZeros } from '../numeric/matrix.ts'
import type { Random } from '../numeric/random.ts'
import type { Groups } from './features.ts'

/**
 * The responses with each neuron's trials permuted within each stimulus. Neurons that were recorded apart have no trials in
 * common, yet set side by side in order they share adaptation and fatigue, which a decoder would learn to cancel.
 */
export function pseudoPopulation(responses: Matrix, groups: Groups, random: Random, control: Control): Matrix {
  const dealt = sharedZeros(responses.rows, responses.columns)
  for (const trials of groups) {
    const shuffled = shuffleTrials({ responses, trials }, random, control)
    trials.forEach((trial, k) => row(dealt, trial).set(row(shuffled, k)))
  }
  return dealt
}
