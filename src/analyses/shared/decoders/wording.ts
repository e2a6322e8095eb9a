import type { DecoderName, Obstacle } from '../../../core/decoding/decoders.ts'
import { FEWEST_TRIALS } from '../../../core/decoding/splits.ts'
import type { Reference } from '../../kit/page.ts'

export const LEDOIT_WOLF_2004: Reference = {
  key: 'ledoit2004',
  authors: ['Ledoit, O.', 'Wolf, M.'],
  year: 2004,
  title: 'A well-conditioned estimator for large-dimensional covariance matrices',
  journal: 'Journal of Multivariate Analysis',
  volume: '88',
  pages: '365–411',
}

const DRUGOWITSCH_2014: Reference = {
  key: 'drugowitsch2014',
  authors: ['Drugowitsch, J.'],
  year: 2014,
  title: 'Variational Bayesian inference for linear and logistic regression',
  journal: 'arXiv',
  pages: '1310.5438',
}

const HELLER_DAVID_2022: Reference = {
  key: 'heller2022',
  authors: ['Heller, C. R.', 'David, S. V.'],
  year: 2022,
  title:
    'Targeted dimensionality reduction enables reliable estimation of neural population coding accuracy from trial-limited data',
  journal: 'PLoS ONE',
  volume: '17',
  pages: 'e0271136',
  doi: '10.1371/journal.pone.0271136',
}

/** The information in a decoder's output y, whose pooled variance is s². */
export const READOUT_FORMULA = 'I = (ν − 2)/ν · ((ȳ₂ − ȳ₁)/Δ)²/s² − γ'

/** `method` is a sentence for a manuscript. */
export const DECODERS: Record<DecoderName, { label: string; method: string; reference?: Reference }> = {
  'early-stopping': {
    label: 'Early stopping',
    method:
      'The early-stopping decoder minimised squared error by gradient descent on half of the training trials, from zero with step 0.1/λmax, until the error on the other half no longer fell.',
  },
  ridge: {
    label: 'Ridge',
    method:
      'Ridge regression used standardised responses, with a penalty chosen among the training trials by leave-one-out cross-validation (by a held-out fifth, for large data).',
  },
  'variational-logistic': {
    label: 'Variational logistic',
    method:
      'Logistic regression on standardised responses was fitted by variational Bayes with automatic relevance determination (Drugowitsch 2014).',
    reference: DRUGOWITSCH_2014,
  },
  lda: {
    label: 'Shrinkage LDA',
    method: 'Linear discriminant analysis shrank the pooled noise correlations towards zero (Ledoit and Wolf 2004).',
    reference: LEDOIT_WOLF_2004,
  },
  diagonal: {
    label: 'Diagonal',
    method: 'The diagonal decoder weighted each neuron by its difference in means over its variance.',
  },
  ddr: {
    label: 'dDR',
    method:
      'dDR found the best readout in the plane of the difference in means and the leading noise axis (Heller and David 2022).',
    reference: HELLER_DAVID_2022,
  },
}

/** `reason` stands in place of a number; `advice` completes a warning. */
export const OBSTACLES: Record<Obstacle, { reason: string; advice: string }> = {
  'too-few-trials': {
    reason: `Needs ${FEWEST_TRIALS} trials a stimulus`,
    advice: `Cross-validation needs at least ${FEWEST_TRIALS} trials at each stimulus.`,
  },
  'no-varying-neurons': {
    reason: 'No neuron varies',
    advice: 'No neuron varies from trial to trial. Check the count window and the filters.',
  },
  'too-large': {
    reason: 'Too large for this decoder',
    advice: 'Variational logistic regression would take hours with this many neurons and trials. Use ridge.',
  },
}

export function referencesOf(decoders: readonly DecoderName[]): Reference[] {
  return decoders.flatMap((name) => DECODERS[name].reference ?? [])
}

export function crossValidationMethod(splits: number, consecutive: boolean): string {
  const held = consecutive ? 'a consecutive third of the trials' : "a random third of each stimulus's trials"
  return `In each of ${splits} splits, ${held} was held out, and all weights, scales and penalties were learned from the rest. A decoder's information is the bias-corrected linear Fisher information of its output on the held-out trials (Kanitscheider et al. 2015, Eqs 8 and 2), averaged over splits.`
}
