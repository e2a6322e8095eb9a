import { field } from '../../kit/fields.ts'

export const splitsField = () =>
  field
    .number({
      label: 'Splits',
      help: 'How many times a decoder is trained on two thirds of the trials and tested on the rest.',
      integer: true,
      min: 1,
      max: 10_000,
    })
    .default(20)

export const blockedField = () =>
  field
    .flag({
      label: 'Hold out blocks',
      help: 'Test on consecutive trials even if they look independent. With drift, blocks or consecutive moments, that is done unasked.',
    })
    .default(false)
