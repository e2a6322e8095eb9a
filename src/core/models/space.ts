import { linspace, range } from '../numeric/vector.ts'
import { gapsOf, openings } from '../recording/pairs.ts'
import type { Level, StimulusSpace } from '../recording/recording.ts'
import type { ModelFile, StimulusSpec } from './model-file.ts'

/** Where a model's stimulus lives. A circle runs from 0 to its period; a category is its place in the list.
 * With `log`, `min`, `max` and every other place are logarithms to base 2. */
export interface Space extends StimulusSpace {
  name: string
  min: number
  max: number
  categories: Level[] | null
}

export function spaceOf({ name = 'stimulus', unit, period, min = 0, max = 0, categories, log }: StimulusSpec): Space {
  const line: Space = { kind: 'linear', name, unit: unit ?? '', period: null, min, max, categories: null }
  if (categories) return { ...line, kind: 'categorical', max: categories.length - 1, categories }
  if (period === undefined) return log ? { ...line, log } : line
  const usualUnit = period === 360 || period === 180 ? 'deg' : ''
  return { ...line, kind: 'circular', unit: unit ?? usualUnit, period, max: period }
}

export function extentOf({ min, max }: Space): number {
  return max - min
}

/** The same stimulus within [0, period), if there is a period. */
export function wrap(value: number, { period }: Space): number {
  return period === null ? value : value - period * Math.floor(value / period)
}

/** From 0 on a circle, and from end to end on a line, where a lone value sits in the middle. */
export function evenlySpaced({ period, min, max }: Space, count: number): number[] {
  if (period !== null) return range(count).map((i) => (period * i) / count)
  return count === 1 ? [(min + max) / 2] : linspace(min, max, count)
}

/** The part of a circle that runs upwards from `start`, without its ends. */
export interface Arc {
  start: number
  length: number
}

/** The gaps between the stimuli shown in which a curve would be a guess: openings, and any over a third of the circle. */
export function unseenArcs(shown: readonly number[], { period }: Space): Arc[] {
  if (period === null) return []
  const open = openings(shown, period)
  return gapsOf(shown, period).flatMap((length, i) =>
    open.includes(i) || length > period / 3 ? [{ start: shown[i], length }] : [],
  )
}

/** Whether a stimulus is inside an arc by more than rounding. */
export function isInArc(value: number, { start, length }: Arc, space: Space): boolean {
  const share = wrap(value - start, space) / length
  return share > 1e-9 && share < 1 - 1e-9
}

/** What is left of a circle without these ascending arcs, less any single points. */
export function otherArcs(arcs: readonly Arc[], space: Space): Arc[] {
  const starts = arcs.map(({ start }) => start)
  return gapsOf(starts, space.period)
    .map((gap, i) => ({ start: wrap(starts[i] + arcs[i].length, space), length: gap - arcs[i].length }))
    .filter(({ length }) => length > 1e-9 * extentOf(space))
    .sort((a, b) => a.start - b.start)
}

/** Whether a stimulus is on one of the ensemble's arcs, ends included, or there are none to keep to. */
export function isOnArcs(stimulus: StimulusSpec, value: number): boolean {
  if (!stimulus.arcs) return true
  const space = spaceOf(stimulus)
  return !otherArcs(stimulus.arcs, space).some((arc) => isInArc(value, arc, space))
}

/** The size of a discrete ensemble; `null` for a continuous one. */
export function countStimuli({ categories, values, points }: StimulusSpec): number | null {
  return categories?.length ?? values?.length ?? points ?? null
}

/** The members of a discrete ensemble; `null` for a continuous one. */
export function discreteStimuli(stimulus: StimulusSpec): number[] | null {
  if (stimulus.categories) return range(stimulus.categories.length)
  if (stimulus.points !== undefined) return evenlySpaced(spaceOf(stimulus), stimulus.points)
  return stimulus.values ?? null
}

export function countNeurons({ tuning }: ModelFile): number {
  return tuning.family === 'individual' ? (tuning.neurons ?? tuning.curves.length) : tuning.neurons
}

export function neuronNames(model: ModelFile): string[] {
  const curves = model.tuning.family === 'individual' ? model.tuning.curves : []
  return range(countNeurons(model)).map((i) => curves.at(i)?.name ?? String(i))
}
