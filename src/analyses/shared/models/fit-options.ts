import { z } from 'zod'
import { NOISE_LABELS } from '../../../core/models/editable.ts'
import { FAMILY_LABELS } from '../../../core/models/tuning.ts'
import { type Choice, field } from '../../kit/fields.ts'

function withAuto<Value extends string>(labels: Record<Value, string>): Choice<Value | 'auto'>[] {
  const choices = (Object.keys(labels) as Value[]).map((value) => ({ value, label: labels[value] }))
  return [{ value: 'auto', label: 'Automatic' }, ...choices]
}

/** The options of every analysis that fits a model when it is given a recording. */
export const fitFields = {
  tuning: field
    .choice({
      label: 'Tuning curves',
      help: 'The family fitted to a recording. Automatic chooses for each neuron by held-out likelihood.',
      only: 'recording',
      choices: withAuto(FAMILY_LABELS),
    })
    .default('auto'),
  noise: field
    .choice({
      label: 'Noise',
      help: 'The noise fitted to a recording. Automatic chooses by held-out likelihood.',
      only: 'recording',
      choices: withAuto(NOISE_LABELS),
    })
    .default('auto'),
  correlation: field
    .choice({
      label: 'Correlations',
      help: 'For Gaussian noise. Automatic compares none with a few shared factors and, if trials allow, a shrunk matrix.',
      only: 'recording',
      choices: withAuto({
        none: 'None',
        uniform: 'Uniform',
        localized: 'Localized',
        factors: 'Shared factors',
        fitted: 'Fitted matrix',
      }),
      advanced: true,
    })
    .default('auto'),
  variance: field
    .choice({
      label: 'Variance',
      help: 'For Gaussian noise: how a neuron’s variance follows its mean.',
      only: 'recording',
      choices: withAuto({ 'power-law': 'A power of the mean', constant: 'Constant' }),
      advanced: true,
    })
    .default('auto'),
  jitter: field
    .choice({
      label: 'Stimulus jitter',
      help: 'Information-limiting noise: an error in the stimulus that all neurons see alike. Automatic tries it, unless the noise or its correlations are named.',
      only: 'recording',
      choices: withAuto({ none: 'None', fitted: 'Fitted' }),
      advanced: true,
    })
    .default('auto'),
  sharedGain: field
    .choice({
      label: 'Shared gain',
      help: 'For Poisson noise: a factor that multiplies every rate on a trial. Automatic tries it, unless the noise or its correlations are named.',
      only: 'recording',
      choices: withAuto({ none: 'None', fitted: 'Fitted' }),
      advanced: true,
    })
    .default('auto'),
  ensemble: field
    .choice({
      label: 'Ensemble',
      help: 'The stimuli of a fitted model. Continuous makes all values equally likely. As presented takes the prior from the trials: the occupancy, if the stimulus is continuous.',
      only: 'recording',
      choices: withAuto({ continuous: 'Continuous', presented: 'As presented' }),
      advanced: true,
    })
    .default('auto'),
  refits: field
    .number({
      label: 'Refits',
      help: 'How many experiments are simulated from the fit and fitted again, to correct its bias and give intervals. 0 makes none.',
      empty: '16, or 8 of a large recording',
      only: 'recording',
      integer: true,
      min: 0,
      max: 1000,
      advanced: true,
    })
    .optional(),
}

export const fitOptions = z.strictObject(fitFields)
export type FitOptions = z.output<typeof fitOptions>
