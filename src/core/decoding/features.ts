import { type Matrix, zeros } from '../numeric/matrix.ts'
import { type Sample, sampleOf } from '../numeric/sample.ts'
import type { Groups } from '../time/resampling.ts'

export type { Groups }

/**
 * X, the centred and scaled responses that a decoder learns from: a row for each trial, group after group, and a column
 * for each used neuron. It is a recipe, and copies no responses.
 */
export interface Features {
  responses: Matrix
  groups: Groups
  /** For each group, what is subtracted from each neuron. */
  centres: Float64Array[]
  used: number[]
  /** What each used neuron is then multiplied by. */
  scale: Float64Array
}

/** What a training set says about each neuron. */
export interface Training {
  responses: Matrix
  groups: Groups
  samples: Sample[]
  /** Over all the trials. */
  mean: Float64Array
  /** The neurons that vary at some fixed stimulus. The others get no weight. */
  used: number[]
  /** Each used neuron's root mean square about the mean at its stimulus. */
  noise: Float64Array
}

/** Variation below this share of a mean is rounding error. */
export const ROUNDING = 1e-13

export function trialCount(groups: Groups): number {
  return groups.reduce((total, trials) => total + trials.length, 0)
}

/** The groups' rows in a copy that holds them one group after another. */
export function stacked(groups: Groups): number[][] {
  let next = 0
  return groups.map((trials) => trials.map(() => next++))
}

export function summariseTraining(responses: Matrix, groups: Groups): Training {
  const samples = groups.map((trials) => sampleOf(responses, trials))
  const count = trialCount(groups)
  const mean = new Float64Array(responses.columns)
  const used: number[] = []
  const noise: number[] = []
  for (let i = 0; i < responses.columns; i++) {
    let squares = 0
    for (const sample of samples) {
      mean[i] += (sample.mean[i] * sample.trials.length) / count
      squares += sample.squares[i]
    }
    const spread = Math.sqrt(squares / count)
    if (spread > ROUNDING * Math.abs(mean[i])) {
      used.push(i)
      noise.push(spread)
    }
  }
  return { responses, groups, samples, mean, used, noise: new Float64Array(noise) }
}

/** Responses about one centre for all stimuli. */
export function centred({ responses, groups, mean, used }: Training, scale: Float64Array, centre = mean): Features {
  return { responses, groups, centres: groups.map(() => centre), used, scale }
}

/** Responses about their own stimulus's mean. */
export function residuals({ responses, groups, samples, used }: Training, scale: Float64Array): Features {
  return { responses, groups, centres: samples.map(({ mean }) => mean), used, scale }
}

/** One scale for all neurons. It leaves their proportions alone, and keeps products far from overflow. */
export function commonScale({ noise }: Training): Float64Array {
  return new Float64Array(noise.length).fill(1 / noise.reduce((most, each) => Math.max(most, each), 0))
}

/** The scale that gives each neuron unit variance over all the trials. It does not depend on their labels. */
export function unitScale({ groups, samples, mean, used, noise }: Training): Float64Array {
  const count = trialCount(groups)
  return noise.map((spread, k) => {
    const i = used[k]
    const between = samples.reduce((total, each) => total + each.trials.length * (each.mean[i] - mean[i]) ** 2, 0)
    return 1 / Math.sqrt(spread ** 2 + between / count)
  })
}

/** `to` − `from`, as the features see it. */
export function difference({ used, scale }: Features, from: Float64Array, to: Float64Array): Float64Array {
  return scale.map((factor, k) => factor * (to[used[k]] - from[used[k]]))
}

/** Weights on the features, as weights on the responses of all the neurons. */
export function neuronWeights({ responses, used, scale }: Features, weights: ArrayLike<number>): Float64Array {
  const all = new Float64Array(responses.columns)
  for (let k = 0; k < used.length; k++) all[used[k]] = scale[k] * weights[k]
  return all
}

export function toMatrix({ responses: { columns, data }, groups, centres, used, scale }: Features): Matrix {
  const matrix = zeros(trialCount(groups), used.length)
  let at = 0
  groups.forEach((trials, group) => {
    const centre = centres[group]
    for (const trial of trials) {
      for (let k = 0; k < used.length; k++) {
        matrix.data[at++] = scale[k] * (data[trial * columns + used[k]] - centre[used[k]])
      }
    }
  })
  return matrix
}

/** Whether X can be copied and its smaller Gram matrix factored in about 50 ms for each of `systems` to be solved. */
export function isSmall(trials: number, neurons: number, systems = 1): boolean {
  const cells = trials * neurons
  return cells <= 1e7 && cells * Math.min(trials, neurons) <= 5e8 * Math.min(systems, 20)
}
