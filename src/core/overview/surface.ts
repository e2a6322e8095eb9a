// Smooth functions of a continuous stimulus: cubic B-splines along a line or a circle, and their products in a plane.
import { spaceOf } from '../models/space.ts'
import { splineBasis } from '../models/spline.ts'
import { type Matrix, row, zeros } from '../numeric/matrix.ts'
import { range } from '../numeric/vector.ts'
import type { Extent } from './occupancy.ts'

export interface Surface {
  /** The functions along each coordinate, and in all. They sum to one everywhere. */
  side: number
  size: number
  extents: Extent[]
  /** Those that are not zero at a point. */
  at(point: readonly number[]): { indices: number[]; values: number[] }
}

/** With at most `most` functions along each coordinate, and about `trialsEach` trials for every one. */
export function surfaceOver(extents: Extent[], trials: number, most: number, trialsEach: number): Surface {
  const side = Math.max(4, Math.min(most, Math.floor((trials / trialsEach) ** (1 / extents.length))))
  const spaces = extents.map(({ min, max, period }) => spaceOf(period === null ? { min, max } : { period }))
  return {
    side,
    size: side ** extents.length,
    extents,
    at(point) {
      const along = splineBasis(spaces[0], side, point[0])
      if (spaces.length === 1) return along
      const across = splineBasis(spaces[1], side, point[1])
      return {
        indices: across.indices.flatMap((j) => along.indices.map((i) => j * side + i)),
        values: across.values.flatMap((b) => along.values.map((a) => a * b)),
      }
    },
  }
}

export const pointOf = ({ extents }: Pick<Surface, 'extents'>, trial: number) =>
  extents.map(({ values }) => values[trial])

/** Points × functions. */
export function designAt(surface: Surface, points: readonly (readonly number[])[]): Matrix {
  const design = zeros(points.length, surface.size)
  points.forEach((point, p) => {
    const { indices, values } = surface.at(point)
    indices.forEach((index, k) => (row(design, p)[index] += values[k]))
  })
  return design
}

/** The share of the penalty that is on slope, so that the smoothest function is flat, and unvisited places are filled. */
const SLOPE_WEIGHT = 0.01

/** P, where cᵀPc sums the squared second differences of the coefficients along each coordinate, and a little of the first. */
export function roughness({ side, size, extents }: Surface): Matrix {
  const penalty = zeros(size, size)
  const stencils = [
    { weights: [1, -2, 1], scale: 1 },
    { weights: [1, -1], scale: SLOPE_WEIGHT },
  ]
  extents.forEach(({ period }, axis) => {
    const stride = side ** axis
    for (const first of range(size)) {
      const place = Math.floor(first / stride) % side
      for (const { weights, scale } of stencils) {
        if (period === null && place + weights.length > side) continue
        const cells = weights.map((_, k) => first + stride * (((place + k) % side) - place))
        cells.forEach((a, i) =>
          cells.forEach((b, j) => (penalty.data[a * size + b] += scale * weights[i] * weights[j])),
        )
      }
    }
  })
  return penalty
}
