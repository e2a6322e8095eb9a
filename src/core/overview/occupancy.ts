import { InputError } from '../errors.ts'
import { argmax, mean, range } from '../numeric/vector.ts'
import { gapsOf } from '../recording/pairs.ts'
import { type Level, type Stimulus, trialCoordinates, trialsByLevel, valueAt } from '../recording/recording.ts'

/** One coordinate of a continuous stimulus. A circle of which only an arc was visited is a line, which may pass the period. */
export interface Extent {
  min: number
  max: number
  /** Set if the values go all the way round. */
  period: number | null
  /** On each trial. */
  values: Float64Array
}

/** A circle is open where it has a gap of this share of it, if that is also well beyond the widest that chance leaves. */
const OPENING = 1 / 8

function line(name: string, values: Float64Array): Extent {
  const [min, max] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))]
  if (min === max) {
    throw new InputError('one-stimulus', `Every trial has the same ${name}. Choose a stimulus that varies.`)
  }
  return { min, max, period: null, values }
}

/** The one or two coordinates of a continuous stimulus. */
export function extentsOf(stimulus: Stimulus): Extent[] {
  const { name, period, second, levels } = stimulus
  const values = trialCoordinates(stimulus)
  if (period === null) return [line(name, values), ...(second ? [line(second.name, second.values)] : [])]
  const gaps = gapsOf(levels.map(Number), period)
  const widest = argmax(gaps)
  const isOpen = gaps[widest] / period > Math.max(OPENING, Math.min(0.5, (Math.log(gaps.length) + 5) / gaps.length))
  if (!isOpen) return [{ min: 0, max: period, period, values }]
  const start = Number(levels[(widest + 1) % levels.length])
  return [
    line(
      name,
      values.map((value) => (value < start ? value + period : value)),
    ),
  ]
}

/** The centres of `count` even bins. */
export function centresOf({ min, max }: Extent, count: number): number[] {
  return range(count).map((k) => min + ((k + 0.5) * (max - min)) / count)
}

export function binOf({ min, max }: Extent, count: number, value: number): number {
  return Math.max(0, Math.min(count - 1, Math.floor((count * (value - min)) / (max - min))))
}

/** Where the stimulus was, in even bins. They serve to draw it: no estimate is made from them. */
export interface Occupancy {
  /** Along each coordinate. */
  centres: number[][]
  /** The bins that were visited, each with its place along each coordinate. The first coordinate runs fastest. */
  cells: { places: number[]; trials: number[] }[]
}

export function occupancyOf(extents: Extent[], most = extents.length === 1 ? 24 : 16): Occupancy {
  const trials = extents[0].values.length
  const side = Math.max(2, Math.min(most, Math.floor((trials / 8) ** (1 / extents.length))))
  const cells = range(side ** extents.length).map((cell) => ({
    places: extents.map((_, axis) => Math.floor(cell / side ** axis) % side),
    trials: Array<number>(),
  }))
  for (let trial = 0; trial < trials; trial++) {
    const cell = extents.reduce((at, each, axis) => at + side ** axis * binOf(each, side, each.values[trial]), 0)
    cells[cell].trials.push(trial)
  }
  return {
    centres: extents.map((each) => centresOf(each, side)),
    cells: cells.filter((cell) => cell.trials.length > 0),
  }
}

/** The value at a place along a stimulus's first coordinate, to the few digits that a bin deserves. */
export function binLabel(stimulus: Stimulus, { min, max }: Extent, position: number): number {
  const value = valueAt(stimulus, stimulus.period === null ? position : position % stimulus.period)
  if (stimulus.log) return Number(value.toPrecision(3))
  const step = 10 ** (Math.floor(Math.log10(max - min)) - 3)
  return Number((step * Math.round(value / step)).toPrecision(15))
}

/** The sets of trials whose means are drawn. */
export interface Grouping {
  stimuli: Level[]
  trials: number[][]
  /** Set if the sets are bins. */
  extents: Extent[] | null
  plane: { name: string; centres: number[][]; cells: { places: number[] }[] } | null
}

/** A numeric stimulus with more values than this is drawn like a continuous one. */
const MOST_VALUES = 200

/** Each stimulus's trials, or those in each visited bin of a continuous stimulus, under their mean value. */
export function groupsToDraw(stimulus: Stimulus, mostBins?: number): Grouping {
  const { kind, levels, continuous, second } = stimulus
  if (kind === 'categorical' || (!second && levels.length <= (continuous ? 1 : MOST_VALUES))) {
    return { stimuli: levels, trials: trialsByLevel(stimulus), extents: null, plane: null }
  }
  const extents = extentsOf(stimulus)
  const { centres, cells } = occupancyOf(extents, mostBins)
  return {
    stimuli: cells.map(({ trials }) =>
      binLabel(stimulus, extents[0], mean(trials.map((trial) => extents[0].values[trial]))),
    ),
    trials: cells.map(({ trials }) => trials),
    extents,
    plane: second && { name: second.name, centres, cells: cells.map(({ places }) => ({ places })) },
  }
}
