// Options that the analyses of encoding models share, and how their values become a model's own coordinates.
import { InputError, type Warning } from '../../../core/errors.ts'
import { exactGrid, findMember } from '../../../core/models/ensemble.ts'
import type { ModelFile, StimulusSpec } from '../../../core/models/model-file.ts'
import { isOnArcs, neuronNames, type Space, spaceOf } from '../../../core/models/space.ts'
import { rateBounds } from '../../../core/models/tuning.ts'
import { evenSample } from '../../../core/numeric/sampling.ts'
import { argmax, range } from '../../../core/numeric/vector.ts'
import { coordinateOf, type Level } from '../../../core/recording/recording.ts'
import { field } from '../../kit/fields.ts'
import { listNames } from '../../kit/wording.ts'
import { levelAt } from './summary.ts'

/** With no neurons named, a larger population gives marginals for an even sample of this many. */
const MOST_MARGINALS = 256

export const samplingFields = (error: number) => ({
  error: field
    .number({
      label: 'Target error',
      help: 'Sampling goes on until every SSI has this standard error or less.',
      unit: 'bits',
      min: 1e-4,
      max: 1,
    })
    .default(error),
  samples: field
    .number({
      label: 'Samples per stimulus',
      help: 'Draws this many responses, whatever the error.',
      empty: 'Until the target error',
      integer: true,
      min: 8,
      max: 1e7,
      advanced: true,
    })
    .optional(),
})

export const marginalField = (empty: string) =>
  field.neurons({ label: 'Neurons', help: 'The neurons whose marginal contribution is computed.', empty }).optional()

export function findNeurons(model: ModelFile, wanted: 'all' | string[]): number[] {
  const names = neuronNames(model)
  if (wanted === 'all') return range(names.length)
  const places = new Map(names.map((name, i) => [name, i]))
  return [...new Set(wanted)].map((name) => {
    const place = places.get(name)
    if (place !== undefined) return place
    throw new InputError('unknown-neuron', `There is no neuron "${name}". The neurons are ${listNames(names)}.`)
  })
}

export function everyNeuron(model: ModelFile): { neurons: number[]; warnings: Warning[] } {
  const size = neuronNames(model).length
  const message = `Marginals are given for an even sample of ${MOST_MARGINALS} of the ${size} neurons. Name the neurons, or ask for all, to get others.`
  return {
    neurons: evenSample(size, MOST_MARGINALS),
    warnings: size > MOST_MARGINALS ? [{ code: 'some-marginals', message }] : [],
  }
}

/** The middle neuron of a regular population, or else the most deeply tuned. */
export function typicalNeuron(model: ModelFile): number {
  const { tuning } = model
  if (tuning.family !== 'individual') return Math.floor(tuning.neurons / 2)
  const depths = tuning.curves.slice(0, tuning.neurons).map((curve) => {
    const [low, high] = rateBounds(curve)
    return (high - low) / Math.sqrt(Math.abs(high) + Math.abs(low) || 1)
  })
  return argmax(depths)
}

export function findStimuli(space: Space, wanted: readonly Level[]): number[] {
  const { categories, period, min, max } = space
  // A logarithm of the very end of the range may miss it by rounding.
  const slack = space.log ? 1e-9 : 0
  return wanted.map((level) => {
    const value = categories
      ? categories.map(String).indexOf(String(level))
      : level === ''
        ? NaN
        : coordinateOf(space, level)
    if (period === null ? value >= min - slack && value <= max + slack : Number.isFinite(value)) return value
    const allowed = categories
      ? `one of ${listNames(categories.map(String), 24)}`
      : `a number from ${levelAt(space, min)} to ${levelAt(space, max)}`
    throw new InputError('unknown-stimulus', `The model has no stimulus "${level}". Choose ${allowed}.`)
  })
}

/** Stimuli at which to compute the SSI. A list of values allows only its own; between `points` there is a warning. */
export function chooseStimuli(stimulus: StimulusSpec, wanted: readonly Level[]): { at: number[]; warnings: Warning[] } {
  const space = spaceOf(stimulus)
  const at = findStimuli(space, wanted)
  const members = exactGrid(stimulus)?.stimuli
  const unseen = at.find((value) => !isOnArcs(stimulus, value))
  if (unseen !== undefined) {
    throw new InputError('unknown-stimulus', `${unseen} is on no arc of the ensemble. Choose a stimulus that is.`)
  }
  if (!members) return { at, warnings: [] }
  const found = at.map((value) => findMember(members, value, space))
  const strays = wanted.filter((_, s) => found[s] === undefined).map(String)
  if (strays.length === 0)
    return { at: stimulus.values ? found.filter((each) => each !== undefined) : at, warnings: [] }
  if (stimulus.values) {
    const remedy = `Choose from ${listNames(
      members.map((member) => String(levelAt(space, member))),
      24,
    )}, or use a continuous ensemble.`
    throw new InputError('unknown-stimulus', `The ensemble has no stimulus ${strays[0]}. ${remedy}`)
  }
  const message = `The ensemble’s ${members.length} stimuli do not include ${listNames(strays)}. The prior there is zero, and the SSI and surprise are those of an observer who expects only those.`
  return { at, warnings: [{ code: 'outside-ensemble', message }] }
}
