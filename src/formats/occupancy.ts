import type { Stimulus } from '../core/recording/recording.ts'

export interface OccupancyAxis {
  name: string
  from: number
  to: number
  cells: number
}

/** How long each value of a continuous stimulus was visited. Plain JSON. */
export interface Occupancy {
  x: OccupancyAxis
  /** For a position in a plane. */
  y: OccupancyAxis | null
  /** For each cell, along `x` first. */
  amounts: number[]
  unit: 'seconds' | 'trials'
}

const CELLS = { line: 36, plane: 24 }

function axisOf(name: string, values: ArrayLike<number>, cells: number, period: number | null): OccupancyAxis {
  if (period !== null) return { name, from: 0, to: period, cells }
  const sorted = Float64Array.from(values).sort()
  return { name, from: sorted[0], to: sorted[sorted.length - 1], cells }
}

const cellOf = ({ from, to, cells }: OccupancyAxis, value: number) =>
  to > from ? Math.min(cells - 1, Math.floor(((value - from) / (to - from)) * cells)) : 0

/** `bin` is the length of a row in seconds, where rows are bins along a track. `null` for a stimulus with a few values. */
export function occupancyOf(
  { name, levels, index, continuous, second, period }: Stimulus,
  bin?: number,
): Occupancy | null {
  if (!continuous) return null
  const values = Float64Array.from(index, (level) => Number(levels[level]))
  const x = axisOf(name, values, second ? CELLS.plane : CELLS.line, period)
  const y = second && axisOf(second.name, second.values, CELLS.plane, null)
  const visits = new Array<number>(x.cells * (y?.cells ?? 1)).fill(0)
  values.forEach((value, i) => visits[cellOf(x, value) + (y ? x.cells * cellOf(y, second.values[i]) : 0)]++)
  return { x, y, amounts: visits.map((rows) => rows * (bin ?? 1)), unit: bin === undefined ? 'trials' : 'seconds' }
}
