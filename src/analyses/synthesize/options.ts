import { z } from 'zod'
import {
  DESIGN_DEFAULTS,
  MOST_NEURONS,
  MOST_RUNNING,
  SIMULATOR_NAMES,
  SIMULATORS,
} from '../../core/simulation/simulators.ts'
import { field } from '../kit/fields.ts'

const empty = 'The simulator’s default'

export const options = z.strictObject({
  simulator: field
    .choice({
      label: 'Simulator',
      help: 'The model population to record from.',
      choices: SIMULATOR_NAMES.map((value) => ({ value, label: SIMULATORS[value].title })),
    })
    .default('cortex'),
  neurons: field
    .number({ label: 'Neurons', help: 'The size of the population.', empty, integer: true, min: 1, max: MOST_NEURONS })
    .optional(),
  trials: field
    .number({
      label: 'Trials',
      help: 'At each stimulus. A continuous stimulus gets as many in all.',
      empty,
      integer: true,
      min: 1,
    })
    .optional(),
  stimuli: field
    .numbers({
      label: 'Stimuli',
      help: 'Two or more angles to present. With a continuous stimulus, the angles at which the truth is listed.',
      empty,
      unit: 'deg',
    })
    .optional(),
  spikes: field
    .number({
      label: 'Mean count',
      help: 'Spikes from one neuron in one trial, on average.',
      empty,
      min: 0.001,
      max: 1e6,
    })
    .optional(),
  correlation: field
    .number({
      label: 'Peak correlation',
      help: 'Between neurons with the same preference. Only for limited-range correlations.',
      empty,
      min: 0,
      max: 0.95,
    })
    .optional(),
  jitter: field
    .number({
      label: 'Stimulus jitter',
      help: 'The SD of shared noise that mimics a change of stimulus, and caps information near 1/jitter². Only for the V1-like and information-limiting simulators.',
      empty,
      min: 0,
      unit: 'deg',
    })
    .optional(),
  schedule: field
    .choice({
      label: 'Schedule',
      help: 'How stimuli follow one another.',
      empty,
      choices: [
        { value: 'interleaved', label: 'Interleaved at random' },
        { value: 'blocks', label: 'In blocks' },
        { value: 'continuous', label: 'A new value on every trial' },
        { value: 'wandering', label: 'Wandering, in consecutive moments' },
      ],
    })
    .optional(),
  block: field
    .number({
      label: 'Block length',
      help: 'The trials in a block.',
      empty: String(DESIGN_DEFAULTS.block),
      integer: true,
      min: 1,
    })
    .optional(),
  drift: field
    .number({ label: 'Drift', help: 'The SD of a slow gain of each neuron’s own, such as 0.2.', empty, min: 0, max: 1 })
    .optional(),
  timescale: field
    .number({
      label: 'Timescale of drift',
      help: 'The lag at which that gain’s correlation falls to 1/e.',
      empty: String(DESIGN_DEFAULTS.timescale),
      min: 0.1,
      unit: 'trials',
    })
    .optional(),
  running: field
    .number({
      label: 'Running',
      help: 'Adds the covariate speed, which scales the average neuron’s rate with this SD.',
      empty: 'None',
      min: 0,
      max: MOST_RUNNING,
    })
    .optional(),
})
