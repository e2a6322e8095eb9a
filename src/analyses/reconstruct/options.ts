import { z } from 'zod'
import { METHOD_NAMES } from '../../core/decoding/reconstruction/plan.ts'
import { field } from '../kit/fields.ts'
import { blockedField } from '../shared/decoders/options.ts'
import { METHODS } from './wording.ts'

export const options = z.strictObject({
  method: field
    .choices({
      label: 'Decoders',
      help: 'The ways to estimate the stimulus from one trial.',
      empty: 'All that suit the stimulus',
      choices: METHOD_NAMES.map((value) => ({ value, label: METHODS[value].label })),
    })
    .optional(),
  likelihood: field
    .choice({
      label: 'Likelihood',
      help: 'The noise model behind maximum likelihood, MAP and the posterior. Responses that are not counts get the Gaussian one.',
      empty: 'Poisson if counts',
      choices: [
        { value: 'poisson', label: 'Independent Poisson' },
        { value: 'gaussian', label: 'Correlated Gaussian' },
      ],
    })
    .optional(),
  prior: field
    .choice({
      label: 'Prior',
      help: 'What MAP, LDA and the posterior expect before they see the responses.',
      choices: [
        { value: 'occupancy', label: 'As often as it occurred' },
        { value: 'uniform', label: 'Uniform' },
      ],
    })
    .default('occupancy'),
  discrete: field
    .flag({
      label: 'Presented stimuli only',
      help: 'Evaluate the likelihood only at the stimuli that were shown, and not between them.',
    })
    .default(false),
  folds: field
    .number({ label: 'Folds', help: 'Each trial is held out in one of them.', integer: true, min: 2, max: 100 })
    .default(5),
  blocked: blockedField(),
  posteriors: field
    .numbers({
      label: 'Posteriors of trials',
      help: 'The trials whose posterior is kept for viewing, counted from 1 after any filters.',
      empty: 'The first few of each stimulus',
      integer: true,
      min: 1,
      advanced: true,
    })
    .optional(),
})
export type Options = z.output<typeof options>
