import type { MethodName } from '../../core/decoding/reconstruction/plan.ts'
import type { Ink } from '../kit/page.ts'

/** `method` is a phrase for a manuscript. */
export const METHODS: Record<MethodName, { label: string; ink: Ink; method: string }> = {
  'population-vector': { label: 'Population vector', ink: 0, method: 'the population vector' },
  'optimal-linear': { label: 'Optimal linear', ink: 1, method: 'a ridge-regularised optimal linear estimator' },
  'maximum-likelihood': { label: 'Maximum likelihood', ink: 2, method: 'maximum likelihood' },
  map: { label: 'MAP', ink: 3, method: 'the posterior mode' },
  'posterior-mean': { label: 'Posterior mean', ink: 4, method: 'the posterior mean' },
  'posterior-median': { label: 'Posterior median', ink: 6, method: 'the posterior median' },
  lda: {
    label: 'Multi-class LDA',
    ink: 'lda',
    method: 'linear discriminant analysis with Ledoit–Wolf shrinkage',
  },
}
