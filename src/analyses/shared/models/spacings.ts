// What the forced-choice SSI and the Chernoff distance share: curves over the stimulus, one set for each spacing.
import { InputError, type Warning } from '../../../core/errors.ts'
import type { Interval } from '../../../core/models/fit/correction.ts'
import type { ModelFile } from '../../../core/models/model-file.ts'
import { extentOf, neuronNames, type Space, spaceOf } from '../../../core/models/space.ts'
import { range } from '../../../core/numeric/vector.ts'
import { signedDifference } from '../../../core/recording/pairs.ts'
import { placements } from '../../../core/shannon/forced-choice.ts'
import { bestEncoded, shapeSimilarity } from '../../../core/shannon/regime.ts'
import type { Sampled } from '../../../core/shannon/tally.ts'
import { field } from '../../kit/fields.ts'
import type { Outcome } from '../../kit/page.ts'
import type { FitEvidence, ModelSource } from './model-of.ts'
import { findNeurons, marginalField, typicalNeuron } from './options.ts'
import { formatGap, levelAt, type ModelSummary, summarise } from './summary.ts'
import type { Profile, Survey } from './survey.ts'

const MOST_SPACINGS = 24
/** The usual spacings, in flank widths: from fine discrimination to coarse. */
const USUAL_SPACINGS = [0.25, 0.5, 1, 2]

export const spacingFields = {
  spacing: field
    .numbers({
      label: 'Spacing',
      help: 'The gap between neighbouring alternatives. Give several to compare them.',
      empty: 'From fine to coarse',
      min: 1e-12,
    })
    .optional(),
  marginal: marginalField('One typical neuron'),
}

/** At each stimulus; `null` where the alternatives would lie where the curves are not known. */
export interface TaskCurve {
  values: (number | null)[]
  errors: (number | null)[]
  /** Of a fitted model, from its refits. Its values are then corrected for bias. */
  ci95?: (Interval | null)[]
}

export interface TaskMarginal extends TaskCurve {
  neuron: string
  /** δs: the spacing in widths of this neuron's flank. */
  normalisedSpacing: number | null
  bestStimulus: number | null
  /** To the neuron's own Fisher information. */
  similarity: number | null
}

export interface Spaced extends TaskCurve {
  spacing: number
  /** Of the mean of `values`. */
  meanCi95?: Interval
  marginal: TaskMarginal[]
}

export interface SpacingResult extends Outcome, FitEvidence {
  model: ModelSummary
  stimuli: number[]
  neurons: (Profile & { neuron: string })[]
  spacings: Spaced[]
}

export function chooseNeurons(model: ModelFile, wanted?: 'all' | string[]): { neurons: number[]; names: string[] } {
  const neurons = wanted ? findNeurons(model, wanted) : [typicalNeuron(model)]
  const names = neuronNames(model)
  return { neurons, names: neurons.map((i) => names[i]) }
}

/** The widest spacing at which one of the stimuli has all its alternatives in one stretch of known curves. */
function widestSpacing(space: Space, { stimuli, limits }: Survey, alternatives: number): number {
  const { confined, unseen } = limits
  const ends = confined ? [space.min, space.max] : unseen.flatMap(({ start, length }) => [start, start + length])
  const room = (value: number) => Math.min(...ends.map((end) => Math.abs(signedDifference(value, end, space.period))))
  const inRange = extentOf(space) / (space.period === null ? alternatives - 1 : alternatives)
  return Math.min(inRange, Math.max(...stimuli.map(room)) / (alternatives - 1))
}

export function chooseSpacings(model: ModelFile, surveyed: Survey, alternatives: number, asked?: number[]): number[] {
  const space = spaceOf(model.stimulus)
  const { stimuli, profiles, limits } = surveyed
  const wanted = asked ?? (model.task && [model.task.spacing])
  const widest = widestSpacing(space, surveyed, alternatives)
  const flank = profiles.at(0)?.flankWidth ?? widest / 4
  const usual = USUAL_SPACINGS.map((share) => Math.min(widest, Number((share * flank).toPrecision(2))))
  const spacings = [...new Set(wanted ?? usual)].sort((a, b) => a - b)
  if (spacings.length > MOST_SPACINGS)
    throw new InputError('too-many-values', `Give at most ${MOST_SPACINGS} spacings.`)
  // Between clusters of stimuli, alternatives can step over the unseen arcs.
  const clearsArcs = (spacing: number) =>
    spacing <= extentOf(space) / alternatives &&
    stimuli.some((value) => placements(space, value, { alternatives, spacing, ...limits }).length > 0)
  if (spacings.every((spacing) => spacing > 0 && (spacing <= widest || clearsArcs(spacing)))) return spacings
  const where = limits.unseen.length > 0 ? 'part of the circle that was shown' : 'range'
  const remedy = widest > 0 ? `Keep the spacing to ${formatGap(widest, space)} or less.` : 'Use a continuous ensemble.'
  throw new InputError(
    'wide-spacing',
    `${alternatives} alternatives that far apart do not fit in the ${where}. ${remedy}`,
  )
}

/** A result with no spacings yet. */
export function surveyedResult(
  { model, evidence, warnings }: ModelSource,
  { population, stimuli, profiles }: Survey,
  names: string[],
): SpacingResult {
  return {
    model: summarise(model),
    ...evidence,
    stimuli: stimuli.map((stimulus) => Number(levelAt(population.space, stimulus))),
    neurons: profiles.map((profile, k) => ({ neuron: names[k], ...profile })),
    spacings: [],
    warnings,
  }
}

/** `readings[s]` has the population's value at stimulus s, then each neuron's marginal. A fit's best stimuli await its refits. */
export function spaced(
  { stimuli, neurons, fit }: SpacingResult,
  spacing: number,
  readings: (Sampled[] | null)[],
): Spaced {
  const curve = (index: number): TaskCurve => ({
    values: readings.map((reading) => reading?.[index].value ?? null),
    errors: readings.map((reading) => reading?.[index].error ?? null),
  })
  const defined = range(stimuli.length).filter((s) => readings[s])
  const keep = (list: (number | null)[]) => defined.map((s) => list[s] ?? 0)
  const marginal = neurons.map(({ neuron, fisher, flankWidth }, k): TaskMarginal => {
    const { values, errors } = curve(k + 1)
    return {
      neuron,
      values,
      errors,
      normalisedSpacing: flankWidth && spacing / flankWidth,
      bestStimulus: fit ? null : bestEncoded({ stimuli: keep(stimuli), values: keep(values), errors: keep(errors) }),
      similarity: shapeSimilarity(keep(values), keep(fisher)),
    }
  })
  return { spacing, ...curve(0), marginal }
}

export function rangeWarnings(spacings: Spaced[]): Warning[] {
  if (spacings.every(({ values }) => !values.includes(null))) return []
  const message =
    'Stimuli near the ends have no value, because some of their alternatives lie where the curves are not known.'
  return [{ code: 'outside-range', message }]
}
