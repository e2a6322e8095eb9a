import { z } from 'zod'
import { DECODER_NAMES } from '../../core/decoding/decoders.ts'
import { field } from '../kit/fields.ts'
import { blockedField, splitsField } from '../shared/decoders/options.ts'
import { DECODERS } from '../shared/decoders/wording.ts'

export const options = z.strictObject({
  pair: field
    .pair({
      label: 'Pair',
      help: 'The two stimuli to tell apart.',
      empty: 'All pairs, summarised',
    })
    .optional(),
  method: field
    .choices({
      label: 'Decoders',
      help: 'The linear decoders to train. Variational logistic regression is by far the slowest.',
      choices: DECODER_NAMES.map((value) => ({ value, label: DECODERS[value].label })),
    })
    .default(['early-stopping', 'ridge', 'lda']),
  splits: splitsField(),
  blocked: blockedField(),
  correlations: field
    .flag({
      label: 'I_shuffle and I_diag',
      help: 'Also train on shuffled trials, and set the results beside the direct estimates of I_shuffle and I_diag.',
    })
    .default(false),
  permutations: field
    .number({
      label: 'Label permutations',
      help: 'Repeat everything this many times with permuted labels, to measure chance and give a p-value.',
      integer: true,
      min: 0,
      max: 10_000,
    })
    .default(0),
})
export type Options = z.output<typeof options>
