import { type Matrix, zeros } from '../../numeric/matrix.ts'
import { range } from '../../numeric/vector.ts'
import { type Layout, stimulusAt } from './layout.ts'

/** About how many points a fine grid has. */
const POINTS = 360

/** The candidate stimuli at which a likelihood is evaluated. */
export interface Points {
  positions: number[]
  /** The length of path, or the area, that each point stands for. */
  widths: number[]
}

/** Those points, among repeated stimuli. */
export interface Grid extends Points {
  /** The presented stimulus that each point is nearest to. */
  cells: number[]
  /** The point at each presented stimulus. */
  presented: number[]
  /** Points × presented stimuli: the weights that interpolate a tuning curve. Each row sums to 1. */
  interpolation: Matrix
}

/** Only the presented stimuli, each of unit width. */
export function presentedGrid({ positions }: Layout): Grid {
  const cells = range(positions.length)
  const interpolation = zeros(cells.length, cells.length)
  for (const k of cells) interpolation.data[k * cells.length + k] = 1
  return { positions, widths: cells.map(() => 1), cells, presented: cells, interpolation }
}

/** The mean of the gaps on either side of the k-th stimulus, or the one gap at the end of a line. */
export function spacingAt(layout: Layout, k: number): number {
  const [before, after] = [stimulusAt(layout, k - 1), stimulusAt(layout, k + 1)]
  return (after.position - before.position) / (before.place === k || after.place === k ? 1 : 2)
}

/**
 * An odd number of even steps from each presented stimulus to the next, so that no point is equally near to two.
 * Between them, tuning follows the cubic whose slope at each stimulus is that of the chord through its neighbours.
 */
export function fineGrid(layout: Layout): Grid {
  const count = layout.positions.length
  const intervals = layout.shape === 'circle' ? count : count - 1
  const steps = 2 * Math.floor(POINTS / intervals / 2) + 1
  const size = intervals * steps + (layout.shape === 'circle' ? 0 : 1)
  const presented = range(count).map((k) => k * steps)
  const grid: Grid = { positions: [], widths: [], cells: [], presented, interpolation: zeros(size, count) }
  for (let point = 0; point < size; point++) {
    const k = Math.min(Math.floor(point / steps), intervals - 1)
    const t = point / steps - k
    const [before, from, to, after] = [-1, 0, 1, 2].map((offset) => stimulusAt(layout, k + offset))
    const gap = to.position - from.position
    const leaving = (gap * t * (1 - t) ** 2) / (to.position - before.position)
    const arriving = (gap * t * t * (t - 1)) / (after.position - from.position)
    const blend = t * t * (3 - 2 * t)
    const weights = [-leaving, 1 - blend - arriving, blend + leaving, arriving]
    ;[before, from, to, after].forEach(({ place }, i) => (grid.interpolation.data[point * count + place] += weights[i]))
    grid.positions.push(from.position + t * gap)
    grid.widths.push((point % steps === 0 ? spacingAt(layout, point / steps) : gap) / steps)
    grid.cells.push(t < 0.5 ? from.place : to.place)
  }
  return grid
}
