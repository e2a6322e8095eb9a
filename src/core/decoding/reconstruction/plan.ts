import type { Matrix } from '../../numeric/matrix.ts'
import type { Extent } from '../../overview/occupancy.ts'
import type { Timeline } from '../../time/resampling.ts'
import type { Points } from './grid.ts'
import type { Layout } from './layout.ts'
import type { LogLikelihood } from './likelihood.ts'
import type { Estimates } from './linear.ts'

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

export interface Plan {
  /** For a continuous stimulus, of the bins in which its first coordinate is drawn. */
  layout: Layout
  /** The coordinates of a continuous stimulus. `null` for repeated stimuli. */
  extents: Extent[] | null
  /** `null` if trials can be taken as they come. */
  timeline: Timeline | null
  /** Each must suit the stimulus. */
  methods: MethodName[]
  likelihood: 'poisson' | 'gaussian'
  /** How frequent each stimulus was in training, or all that were seen there alike. */
  prior: 'occupancy' | 'uniform'
  /** Whether likelihoods are evaluated only at the presented stimuli, as they must be for categories. */
  discrete: boolean
  /** The trials whose posterior is kept. */
  shown: number[]
}

/** What a decoder needs of the stimulus and does not have, if anything. */
export function lacking(method: MethodName, { layout, extents }: Pick<Plan, 'layout' | 'extents'>): string | null {
  if (method === 'lda') return extents && 'repeated stimuli'
  if (method === 'maximum-likelihood' || method === 'map') return null
  if (layout.shape === 'categories') return 'a numeric stimulus'
  if (method === 'population-vector' && layout.shape !== 'circle') return 'stimuli all the way round a circle'
  return method === 'posterior-median' && extents?.length === 2 ? 'a stimulus with one coordinate' : null
}

/** Whether the decoder reads the chosen likelihood, or has a rule of its own. */
export function usesLikelihood(method: MethodName): boolean {
  return method !== 'population-vector' && method !== 'optimal-linear' && method !== 'lda'
}

/** What a training set teaches. */
export interface Learned {
  /** The same candidate points, by each coordinate. */
  grids: Points[]
  likelihood: LogLikelihood
  logPrior: number[]
  /** For a decoder with a rule of its own, its estimate of each coordinate. */
  ruleOf(method: MethodName): Estimates[] | null
  /** Trials × the layout's stimuli: their probabilities, from the log likelihoods or the posterior masses. */
  choices(logs: Matrix, masses: Matrix): Matrix
}
