// The measures of encoding models, each explained once, and the papers that they come from.
import type { Regime } from '../../../core/shannon/regime.ts'
import type { Quantity, Reference } from '../../kit/page.ts'

const measure = (label: string, unit: string | undefined, text: string, formula: string): Quantity => ({
  label,
  unit,
  help: { text, formula },
})

export const MUTUAL_INFORMATION = measure(
  'Mutual information',
  'bits',
  'How much one trial’s responses reduce uncertainty about the stimulus, on average, if the model is right.',
  'I = H(S) − ⟨H(S|r)⟩',
)
export const FITTED_INFORMATION = measure(
  'Model’s information',
  'bits',
  'The mutual information of the fitted model, corrected for the bias of fitting. The interval comes from refitting simulated experiments, and holds if the model has the right form; the checks below test that.',
  'I = H(S) − ⟨H(S|r)⟩',
)
export const I_FISHER = measure(
  'I_Fisher',
  'bits',
  'The mutual information that Fisher information predicts. The two meet as a population grows.',
  'I_Fisher = h(S) − ⟨½ log₂(2πe / J(s))⟩',
)
export const FISHER_GAP = measure(
  'Gap',
  'bits',
  'When this is small beside the mutual information, Fisher information describes this population well.',
  'I_Fisher − I',
)
export const HELD_OUT_BOUND = measure(
  'Held-out bound',
  'bits',
  'What the model shows on trials that it never saw. To within its standard error, the recording carries at least this much about the stimuli presented, however wrong the model is.',
  'H(S) + ⟨log₂ q(s|r)⟩',
)
export const JITTER = measure(
  'Stimulus jitter',
  undefined,
  'The SD of an error in the stimulus that all neurons see alike. No number of such neurons gives a finer threshold.',
  'r ~ p(r | s + ε)',
)
export const SHARED_GAIN = measure(
  'Shared gain',
  undefined,
  'The SD of a factor of mean 1 that multiplies every neuron’s rate on a trial.',
  'r ~ Poisson(g·f(s))',
)
export const MARGINAL_INFORMATION = measure(
  'Marginal information',
  'bits',
  'The mutual information that the population would lose without this neuron.',
  'I(all) − I(all but one)',
)
export const BEST_ENCODED = measure(
  'Best-encoded stimulus',
  undefined,
  'Where the neuron’s marginal SSI is greatest, among the stimuli computed. In a fit it is stated only if the refits put it above every stimulus a twelfth of the range away or more, so two equal humps leave it undecided.',
  'argmax mSSI(s)',
)
export const PEAK_TO_FLANK = measure(
  'Peak-to-flank ratio',
  undefined,
  'The marginal SSI where the tuning curve is highest, over that where the neuron’s Fisher information is, averaged over flanks that are equally informative. Above 1 is peak coding.',
  'mSSI(s_peak) / mSSI(s_flank)',
)
export const SHAPE_SIMILARITY = measure(
  'Similarity to Fisher',
  undefined,
  '1 when the curve is proportional to the neuron’s own Fisher information. Sampling noise lowers it.',
  'Σ I·J / √(ΣI²·ΣJ²)',
)

export const REGIME_WORDS: Record<Regime, string> = {
  peak: 'Peak coding',
  flank: 'Flank coding',
  transition: 'In transition',
  unresolved: 'Unresolved',
  undecided: 'Undecided',
  untuned: 'No clear tuning',
}

export const YARROW_2012: Reference = {
  key: 'yarrow2012',
  authors: ['Yarrow, S.', 'Challis, E.', 'Seriès, P.'],
  year: 2012,
  title: 'Fisher and Shannon information in finite neural populations',
  journal: 'Neural Computation',
  volume: '24',
  pages: '1740–1780',
  doi: '10.1162/NECO_a_00292',
}

export const YARROW_2015: Reference = {
  key: 'yarrow2015',
  authors: ['Yarrow, S.', 'Seriès, P.'],
  year: 2015,
  title:
    'The influence of population size, noise strength and behavioral task on best-encoded stimulus for neurons with unimodal or monotonic tuning curves',
  journal: 'Frontiers in Computational Neuroscience',
}
