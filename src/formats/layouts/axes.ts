import { InputError } from '../../core/errors.ts'
import { range } from '../../core/numeric/vector.ts'
import { findNamed } from '../../core/recording/columns.ts'
import { type Guess, preferring } from '../guess.ts'
import type { Axis } from '../recipe.ts'
import type { Entry } from '../tree/entries.ts'
import type { Vector } from '../tree/table.ts'
import { listsNeurons } from './keys.ts'
import { describeVectorsAround, labelsAround } from './labels.ts'
import {
  isCalledStimulus,
  namesBinTimes,
  namesNeuronFact,
  namesStimulus,
  namesTime,
  surelyNamesStimulus,
} from './names.ts'
import { allows, type Stack } from './stack.ts'

/** The kinds of axes that an array of each rank can have. */
const AXES_BY_RANK: Axis[][][] = [
  [],
  [['trial']],
  [['trial', 'neuron']],
  [
    ['trial', 'neuron', 'time'],
    ['condition', 'neuron', 'trial'],
  ],
  [['condition', 'trial', 'neuron', 'time']],
]

/** More distinct stimuli than this are more likely the trials of a continuous one than conditions. */
const MOST_CONDITIONS = 200

function orderings<Item>(items: readonly Item[]): Item[][] {
  if (items.length <= 1) return [[...items]]
  return items.flatMap((item, i) => orderings(items.toSpliced(i, 1)).map((rest) => [item, ...rest]))
}

export const isStimulusLike = (vector: Vector) => !namesNeuronFact(vector) && !namesBinTimes(vector)

/** Whether each place along an axis has its own combination of labels, not counting labels that merely number them. */
function areConditions(labels: readonly Vector[]): boolean {
  const { length } = labels[0]
  if (length > MOST_CONDITIONS) return false
  const repeating = labels.filter((label) => new Set(label.values()).size < length)
  const varying = repeating.filter((label) => new Set(label.values()).size > 1)
  const telling =
    varying.length > 0 && !labels.some((each) => namesStimulus(each) && !repeating.includes(each)) ? varying : labels
  const combinations = new Set(range(length).map((i) => JSON.stringify(telling.map((label) => label.values()[i]))))
  return combinations.size === length
}

/** For each axis, the vectors of its length that could hold the stimulus: only the surest kind that any axis has. */
function stimulusLabels(guess: Guess, labels: Vector[][]): Vector[][] {
  const { stimulus } = guess.hints
  // What lies beside the neurons' ids describes neurons, unless another axis is as long.
  const isOfNeurons = (vectors: Vector[]) =>
    listsNeurons(vectors) && labels.filter((others) => others.at(0)?.length === vectors[0].length).length === 1
  const kinds: ((vectors: Vector[]) => boolean)[] = [
    (vectors) => stimulus !== undefined && findNamed(vectors, stimulus) !== undefined,
    (vectors) => vectors.some(isCalledStimulus),
    (vectors) => vectors.some(surelyNamesStimulus) && !isOfNeurons(vectors),
    (vectors) => vectors.some((each) => isStimulusLike(each) && !namesTime(each)) && !isOfNeurons(vectors),
    (vectors) => vectors.some((each) => !namesNeuronFact(each)),
  ]
  const kind = kinds.find((test) => labels.some(test))
  return labels.map((vectors) => (kind?.(vectors) ? vectors : []))
}

/** The assignments of axes that the labels around an array leave possible, the most usual first. */
function possibleAxes(guess: Guess, entry: Entry, stack: Stack, without?: Axis): Axis[][] {
  const { shape, ragged } = stack
  const labels = shape.map((length, i) => (ragged[i] ? [] : labelsAround(guess, entry, length)))
  const stimuli = stimulusLabels(guess, labels)
  const labelled = (axes: Axis[]) => stimuli[axes.indexOf(axes.includes('condition') ? 'condition' : 'trial')]
  const all = AXES_BY_RANK[shape.length]
    .flatMap(orderings)
    .filter((axes) => allows(stack, axes) && !axes.some((axis) => axis === without))
  const evidence = [
    (axes: Axis[]) => labelled(axes).length > 0,
    (axes: Axis[]) => axes.includes('time') && labels[axes.indexOf('time')].some(namesBinTimes),
    (axes: Axis[]) => axes.includes('neuron') && labels[axes.indexOf('neuron')].some(namesNeuronFact),
    (axes: Axis[]) => labelled(axes).length > 0 && areConditions(labelled(axes)) === axes.includes('condition'),
  ]
  if (entry.matches)
    return preferring(
      all.filter(([first]) => first === 'neuron'),
      evidence,
    )
  if (shape.length <= 2 && !all.some(evidence[0]) && guess.hints.join !== 'trials') return []
  const possible = preferring(all, evidence)
  const neuronsFirst = (axes: Axis[]) => Number(axes.includes('time') && axes.indexOf('time') < axes.indexOf('neuron'))
  return possible.sort((a, b) => neuronsFirst(a) - neuronsFirst(b))
}

/** Settles the axes. `given` stands for the user's where those include one that the stack lacks, and it has none `without`. */
export function chooseAxes(
  guess: Guess,
  entry: Entry,
  stack: Stack,
  only: { given?: Axis[]; without?: Axis } = {},
): Axis[] {
  const size = stack.shape.map((length, i) => (stack.ragged[i] ? `up to ${length}` : String(length)))
  const described = `${entry.path} is ${size.join(' × ')}`
  guess.options.axes = size
  const typed = only.given ?? guess.hints.axes
  // The matches of an address with `*` are neurons, which the user need not say.
  const given: Axis[] | null | undefined =
    typed && entry.matches && !typed.includes('neuron') && entry.matches.length > 1 ? ['neuron', ...typed] : typed
  if (given) {
    guess.settle('axes', given)
    if (allows(stack, given) && !given.some((axis) => axis === only.without)) return given
    throw new InputError(
      'wrong-axes',
      `${described}, which cannot be ${given.join(' × ')}. Name each of its axes once, with trial among them. Only trials and time may vary in length.`,
    )
  }
  const possible = possibleAxes(guess, entry, stack, only.without)
  if (possible.length === 0) {
    const others = describeVectorsAround(guess, entry)
    throw new InputError(
      'no-stimulus',
      `${described}, but no vector of stimulus values is as long as one of its axes${others ? `: ${others}` : ''}. Save one with it, or add a file that holds one (--events). If it has a value for each frame, say so (--layout traces).`,
    )
  }
  const label = (axes: Axis[]) => `${axes.join(',')} (${size[axes.indexOf('neuron')]} neurons)`
  const question = `${described}. What does each axis run over?`
  return guess.settle('axes', possible.length === 1 ? possible[0] : guess.ask('axes', question, possible, label))
}
