import type { z } from 'zod'
import { field } from '../../kit/fields.ts'

const PAIR = { label: 'Pair', help: 'The two stimuli to tell apart.' }

export const ONE_PAIR = field.pair({ ...PAIR, empty: 'The first two stimuli' }).optional()
export const EVERY_PAIR = field.pair({ ...PAIR, empty: 'All neighbouring pairs' }).optional()

/** The options that shape the linear model. Every analysis that rests on it takes them. */
export const MODEL_OPTIONS = {
  covariates: field
    .columns({
      of: 'trials',
      label: 'Hold fixed',
      help: 'Trial columns, such as running speed, pupil size or choice, whose effect on the responses is taken out.',
      empty: 'Nothing',
    })
    .optional(),
  drift: field
    .choice({
      label: 'Drift',
      help: 'Whether to allow for noise that lingers from trial to trial. Automatic does so for blocks and consecutive moments, where it would pass for information.',
      choices: [
        { value: 'auto', label: 'Automatic' },
        { value: 'model', label: 'Always allow for it' },
        { value: 'ignore', label: 'Take trials as independent' },
      ],
      advanced: true,
    })
    .default('auto'),
}

/** The options that measure information at a place on the stimulus, and not between two of its values. */
export const PLACE_OPTIONS = {
  at: field
    .numbers({
      label: 'At',
      help: 'Where on the stimulus to measure the slope of the tuning, from the trials nearby. In a plane, give both coordinates of each place.',
      empty: 'Automatic, if the stimulus is continuous',
      advanced: true,
    })
    .optional(),
  span: field
    .number({
      label: 'Span',
      help: 'Trials within this distance of a place are used, in the unit of the stimulus or in octaves. With closely spaced stimuli, it lets each borrow its neighbours’ trials.',
      empty: 'The widest that fits',
      min: 1e-12,
      advanced: true,
    })
    .optional(),
}

export const SIZE = field
  .number({
    label: 'Population size',
    help: 'Gives the mean over random subsets of this many neurons, so that populations can be compared.',
    empty: 'All neurons, if the trials allow',
    integer: true,
    min: 1,
    max: 10_000,
    advanced: true,
  })
  .optional()

export type ModelOptions = z.output<z.ZodObject<typeof MODEL_OPTIONS>>
export type SiteOptions = z.output<z.ZodObject<typeof PLACE_OPTIONS & { pair: typeof ONE_PAIR }>>
