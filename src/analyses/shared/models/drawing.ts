// What the pages of encoding models have in common.
import type { Interval } from '../../../core/models/fit/correction.ts'
import { type Space, wrap } from '../../../core/models/space.ts'
import { range } from '../../../core/numeric/vector.ts'
import { openings } from '../../../core/recording/pairs.ts'
import { type Level, valueAt } from '../../../core/recording/recording.ts'
import type { TidyRow } from '../../kit/analysis.ts'
import type { Axis, Estimate, Heatmap, Ink, Selector, Series, View } from '../../kit/page.ts'
import { formatLevel, formatNumber, informationUnit } from '../../kit/wording.ts'

export function stimulusAxis(space: Space): Axis {
  const { name, unit, min, max, categories, log } = space
  const label = /^[a-z ]+$/.test(name) ? name.charAt(0).toUpperCase() + name.slice(1) : name
  return categories
    ? { label, categories: categories.map(String) }
    : { label, unit, min: valueAt(space, min), max: valueAt(space, max), ...(log && { log }) }
}

export function fisherAxis(space: Space): Axis {
  return { label: 'Fisher information', unit: informationUnit(space), min: 0 }
}

export function mapAxis(space: Space, label: string, stimuli: readonly Level[]): Heatmap['x'] {
  const categories = stimuli.map((level) =>
    typeof level === 'number' && !space.categories ? formatNumber(level) : String(level),
  )
  return { label, unit: space.categories ? undefined : space.unit, categories }
}

/** A stimulus that was computed, not typed, to three digits. */
export function formatStimulus(level: Level, space: Space): string {
  return formatLevel(typeof level === 'number' && !space.categories ? Number(level.toPrecision(3)) : level, space)
}

type Values = readonly (number | null)[]
/** `intervals` take the place of `errors`, unless they are absent. `null` draws neither. */
export interface Bands {
  errors?: Values
  intervals?: readonly (Interval | null)[] | null
}
export type Draw = (name: string, ink: Ink, y: Values, more?: Partial<Series> & Bands) => Series

/** Fewer stimuli than this are drawn as points. */
const FEWEST_FOR_A_LINE = 16

/** Gives a function that draws curves over these stimuli, closed round a circle, with intervals or ±2 standard errors. */
export function drawOver(space: Space, stimuli: readonly Level[]): Draw {
  const { categories, period } = space
  const places = stimuli.map((level) => (categories ? categories.indexOf(level) : wrap(Number(level), space)))
  const sorted = range(places.length).sort((a, b) => places[a] - places[b])
  const order: (number | null)[] = sorted.slice()
  const draw = categories ? 'points' : order.length < FEWEST_FOR_A_LINE ? 'line-points' : 'line'
  const x = sorted.map((i) => places[i])
  // No line is drawn across an opening of the circle.
  const breaks = draw === 'line' ? openings(x, period).filter((i) => i < x.length - 1) : []
  if (period !== null && draw === 'line' && x[0] === 0 && period - x[x.length - 1] < 1.5 * x[1]) {
    order.push(order[0])
    x.push(period)
  }
  for (const i of breaks.toReversed()) {
    order.splice(i + 1, 0, null)
    x.splice(i + 1, 0, x[i])
  }
  return (name, ink, values, { errors, intervals, ...more } = {}) => {
    const shifted = (sides: number) =>
      order.map((i) => (i === null || values[i] === null ? null : values[i] + sides * (errors?.[i] ?? 0)))
    const end = (side: number) => order.map((i) => (i === null ? null : (intervals?.[i]?.[side] ?? null)))
    const band =
      intervals === undefined
        ? errors?.some((error) => error) && { low: shifted(-2), high: shifted(2) }
        : intervals && { low: end(0), high: end(1) }
    return { name, draw, ink, x, y: shifted(0), ...band, ...more }
  }
}

/** A curve over its greatest magnitude, to compare shapes. */
export function relative(values: readonly number[]): number[] {
  const peak = Math.max(...values.map(Math.abs))
  return values.map((value) => (peak > 0 ? value / peak : 0))
}

export const RELATIVE_AXIS: Axis = { label: 'Share of its maximum' }

/** A selector whose value is the view's, if that is among the choices, and else the fallback or the first. */
export function select(
  id: string,
  label: string,
  choices: [string, string][],
  view: View,
  fallback?: string,
): Selector {
  const value = choices.find(([each]) => each === view[id])?.[0] ?? fallback ?? choices[0][0]
  return { id, label, value, choices: choices.map(([each, text]) => ({ value: each, label: text })) }
}

export function selectNeuron(names: string[], view: View, fallback?: string): Selector {
  const choices = names.map((name): [string, string] => [name, name])
  return select('neuron', 'Neuron', choices, view, fallback)
}

/**
 * The intervals to show. Those of a model that was given are `undefined`, which stands for Monte Carlo errors. A fitted
 * model's are `null` if it has none, since its Monte Carlo error would pass for the error that comes from the trials.
 */
export function shownIntervals<T>({ fit }: { fit?: object }, intervals: T | null | undefined): T | null | undefined {
  return fit ? (intervals ?? null) : undefined
}

/** A value with its interval, or if that is `undefined`, with any Monte Carlo error worth showing. */
export function estimate(value: number, error: number | null, interval?: Interval | null): Estimate | number {
  if (interval !== undefined) return interval ? { value, interval } : value
  return error !== null && error > 1e-7 ? { value, error } : value
}

/** A measure with its 95% interval, or if that is `undefined`, with one from its standard error. */
export function tidyRow(
  item: string,
  measure: string,
  value: number | null,
  error: number | null,
  interval?: Interval | null,
  unit = 'bits',
): TidyRow {
  const ends =
    interval !== undefined || value === null || error === null ? interval : [value - 1.96 * error, value + 1.96 * error]
  return { item, measure, value, ...(ends && { low: ends[0], high: ends[1] }), unit }
}
