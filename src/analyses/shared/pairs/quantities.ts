import type { Measure } from '../../../core/fisher/measures.ts'
import { axisUnit, type StimulusSpace } from '../../../core/recording/recording.ts'
import type { Ink, Quantity } from '../../kit/page.ts'
import { count, informationUnit } from '../../kit/wording.ts'

type Name = Measure | 'naive' | 'extrapolated'

const INFORMATION: Record<Name, Quantity & { ink: Ink }> = {
  biasCorrected: {
    label: 'Bias-corrected I',
    ink: 'bias-corrected',
    help: {
      text: 'Linear Fisher information: the inverse variance of the best linear estimate of the stimulus from one trial. The correction removes the bias that finite trials cause, and can leave a negative value when there is little information.',
      formula: 'I = (ν − N − 1)/ν · dᵀS⁻¹d − Nγ',
    },
  },
  naive: {
    label: 'Naive I',
    ink: 'naive',
    help: {
      text: 'The measured slopes and covariance put straight into the definition. It is too high, the more so as neurons approach trials in number, and is shown only for comparison.',
      formula: 'dᵀS⁻¹d',
    },
  },
  shuffle: {
    label: 'I_shuffle',
    ink: 'shuffle',
    help: {
      text: 'The information that these neurons would carry if their noise were independent. It is computed without shuffling, and needs no more trials than a single neuron does.',
      formula: 'I_shuffle = (ν − 2)/ν · Σ d²ᵢ/s²ᵢ − Nγ',
    },
  },
  diag: {
    label: 'I_diag',
    ink: 'diag',
    help: {
      text: 'What a decoder that ignores correlations reads from the real, correlated responses. Its true value cannot exceed I. The estimator is SpikeInfo’s own.',
      formula: 'I_diag = I²_shuffle / (I_shuffle + Σ_{i≠j} [tᵢtⱼrᵢⱼ − γ(νr²ᵢⱼ − 1)/(ν − 1)])',
    },
  },
  extrapolated: {
    label: 'Extrapolated I',
    ink: 'extrapolated',
    help: {
      text: 'Information is measured in subsets of neurons small enough for the trials, and a saturating curve is read at the full population. It is given only if the same extrapolation from smaller subsets comes true. The upper end of its interval allows for a curve that flattens no further.',
      formula: 'Iₙ = 1/(1/(cn) + 1/I∞)',
    },
  },
}

/** A measure of information as a column or a statistic, with its unit and its colour. */
export function informationQuantity(name: Name, space: StimulusSpace): Quantity & { ink: Ink } {
  return { ...INFORMATION[name], unit: informationUnit(space) }
}

/** The same for random subsets of `size` neurons, if that is not `null`. */
export function quantityAtSize(name: Measure, space: StimulusSpace, size: number | null): Quantity & { ink: Ink } {
  const quantity = informationQuantity(name, space)
  if (size === null) return quantity
  const text = `The mean over random subsets of ${count(size, 'neuron')}, which is unbiased for a population of that size. It is blind to whatever shows only in a larger one. ${quantity.help?.text ?? ''}`
  const label = `${name === 'biasCorrected' ? 'I' : quantity.label} of ${count(size, 'neuron')}`
  return { ...quantity, label, help: { ...quantity.help, text } }
}

/** The axis of a plot of information. */
export function informationAxis(space: StimulusSpace): { label: string; unit: string } {
  return {
    label: space.kind === 'categorical' ? 'Discriminability' : 'Linear Fisher information',
    unit: informationUnit(space),
  }
}

export const D_PRIME: Quantity = {
  label: 'd′',
  help: {
    text: 'How many standard deviations apart the two stimuli are, for the best linear readout.',
    formula: 'd′ = Δ√I',
  },
}

export const FRACTION_CORRECT: Quantity = {
  label: 'Correct',
  percent: true,
  help: { text: 'How often an ideal linear observer would name the stimulus from one trial.', formula: 'Φ(d′/2)' },
}

export function thresholdQuantity(space: StimulusSpace): Quantity {
  return {
    label: 'Threshold',
    unit: axisUnit(space),
    help: {
      text: 'The change of stimulus at which d′ = 1, if the information measured here held for any change.',
      formula: '1/√I',
    },
  }
}
