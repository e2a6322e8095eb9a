import { type Control, InputError, UNWATCHED } from '../../errors.ts'
import { columnMeans, type Matrix, takeRows } from '../../numeric/matrix.ts'
import { Random } from '../../numeric/random.ts'
import { range } from '../../numeric/vector.ts'
import { medianGap } from '../../recording/pairs.ts'
import {
  coordinateOf,
  type Recording,
  type Stimulus,
  trialCoordinates,
  trialsByLevel,
} from '../../recording/recording.ts'
import { type Dependence, dependenceOf } from '../../time/dependence.ts'
import { type Timeline, timelineOf } from '../../time/resampling.ts'
import { MODEL_LIMITS } from '../limits.ts'
import type { StimulusSpec } from '../model-file.ts'
import { spaceOf } from '../space.ts'
import { designEffect, type Fold, FOLDS, foldsOf } from './folds.ts'
import { MOST_LEVELS, placeValues, type Placing } from './placing.ts'
import { quantaOf, recoverCounts } from './spike-step.ts'

const MOST_CATEGORIES = 1000
/** With fewer values than this, a curve's shape is not determined, and they are treated as categories. */
export const FEWEST_LEVELS = 4
const FEWEST_TRIALS_PER_LEVEL = 3

/** A recording as the fit sees it. Levels and sites are in the model's coordinates. */
export interface Design extends Placing {
  /** Trials × neurons. */
  responses: Matrix
  isCounts: boolean
  /** If the recording held rates, what they were divided by to give these counts. */
  step: number | null
  /** For each neuron, the least response above zero if responses come in steps; otherwise a number far below their spread. */
  quanta: Float64Array
  hasNegatives: boolean
  hasZeros: boolean
  /** Whether any neuron's mean is negative at any level, so that curves cannot be kept above zero. */
  signed: boolean
  /** In seconds; 1 if the recording does not say, so that rates are per trial. */
  window: number
  /** The stimulus of the model, before an ensemble is chosen. */
  stimulus: StimulusSpec
  /** Whether the stimulus is taken as it is, and not as repeats of a few values. */
  continuous: boolean
  /** The usual gap between levels, which limits how narrow a fitted curve may be. */
  spacing: number
  recordedApart: boolean
  dependence: Dependence
  /** `null` where trials are treated as exchangeable. */
  timeline: Timeline | null
  /** How many trials are worth one independent trial, in telling stimuli apart. */
  designEffect: number
}

export type Source = Pick<Recording, 'responses' | 'isCounts' | 'duration' | 'stimulus' | 'timing' | 'recordedApart'>

export function designOf(source: Source, control: Control = UNWATCHED): Design {
  const { responses, isCounts, duration, timing, recordedApart } = source
  const stimulus = { ...source.stimulus, continuous: isContinuous(source.stimulus) }
  const { continuous, name, unit } = stimulus
  const categorical = stimulus.kind === 'categorical' || stimulus.levels.length < FEWEST_LEVELS
  const spec = { name, unit, ...(categorical ? { categories: stimulus.levels } : rangeOf(stimulus)) }
  requireOneDimension(stimulus)
  const placing = continuous
    ? placeValues(trialCoordinates(stimulus), spaceOf(spec))
    : placeRepeats(stimulus, categorical)
  requireEnough(stimulus, placing.levels.length, responses.columns)
  const groups = trialsByLevel({ levels: placing.levels, index: placing.levelOf })
  const hasNegatives = !isCounts && responses.data.some((response) => response < 0)
  const recovered = recoverCounts(responses, groups)
  const counted = { responses: recovered?.counts ?? responses, isCounts: isCounts || recovered !== null }
  const dependence = dependenceOf({ responses, stimulus, timing }, undefined, control)
  const timeline = timelineOf(dependence, timing.times)
  return {
    ...counted,
    ...placing,
    step: recovered?.step ?? null,
    quanta: quantaOf(counted.responses, counted.isCounts),
    hasNegatives,
    signed:
      hasNegatives && groups.some((trials) => columnMeans(takeRows(responses, trials)).some((value) => value <= 0)),
    hasZeros: responses.data.includes(0),
    window: duration ?? 1,
    stimulus: spec,
    continuous,
    spacing: medianGap(placing.levels, spec.period ?? null),
    recordedApart,
    dependence,
    timeline,
    designEffect: designEffect({ ...placing, continuous, timeline }, !categorical),
  }
}

export function foldsFor(design: Design, seed: number): Fold[] {
  return foldsOf(design, design.responses.columns, new Random(seed, 'fit', 'folds'))
}

/** Values that are many, or seldom repeated, are taken as continuous whether or not the recording says so. */
function isContinuous({ kind, levels, index, continuous }: Stimulus): boolean {
  if (kind === 'categorical' || levels.length < FEWEST_LEVELS) return false
  return continuous || levels.length > MOST_LEVELS || index.length < FEWEST_TRIALS_PER_LEVEL * levels.length
}

function placeRepeats(stimulus: Stimulus, categorical: boolean): Placing {
  const levels = categorical
    ? range(stimulus.levels.length)
    : stimulus.levels.map((level) => coordinateOf(stimulus, level))
  return { levels, levelOf: stimulus.index, sites: levels, siteOf: stimulus.index }
}

function rangeOf(stimulus: Stimulus): StimulusSpec {
  const { period, levels, log } = stimulus
  if (period !== null) return { period }
  const [min, max] = [levels[0], levels[levels.length - 1]].map((level) => coordinateOf(stimulus, level))
  return { min, max, ...(log && { log }) }
}

function requireOneDimension({ name, second }: Stimulus): void {
  if (!second) return
  throw new InputError(
    'position-in-plane',
    `Encoding models have a stimulus of one dimension, and this is a position in a plane (${name} and ${second.name}). For the information at each position, use the Fisher information. To fit ${name} alone, leave out the second stimulus.`,
  )
}

function requireEnough({ name, index }: Stimulus, levels: number, neurons: number): void {
  const needed = Math.max(2 * FOLDS, FEWEST_TRIALS_PER_LEVEL * levels)
  if (levels < 2) {
    throw new InputError('one-stimulus', `Every trial has the same ${name}. Choose a stimulus with two or more values.`)
  }
  if (levels > MOST_CATEGORIES) {
    const remedy = 'Keep fewer with a filter, or make the stimulus numeric.'
    throw new InputError(
      'too-many-stimuli',
      `${name} has ${levels} categories; a fit takes ${MOST_CATEGORIES}. ${remedy}`,
    )
  }
  if (index.length < needed) {
    const need = `A cross-validated fit to ${levels} stimuli needs at least ${needed} trials`
    throw new InputError('too-few-trials', `${need}, and there are ${index.length}.`)
  }
  if (neurons > MODEL_LIMITS.neurons) {
    throw new InputError('too-many-neurons', `A model holds ${MODEL_LIMITS.neurons} neurons. Keep fewer with a filter.`)
  }
}
