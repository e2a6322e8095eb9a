import type { Control } from '../../errors.ts'
import { addScaled } from '../../numeric/least-squares.ts'
import { columnMeans, type Matrix, row, takeColumns, takeRows, zeros } from '../../numeric/matrix.ts'
import { multiply, multiplyVector } from '../../numeric/products.ts'
import { linspace, mean, range } from '../../numeric/vector.ts'
import { centresOf, type Extent } from '../../overview/occupancy.ts'
import { designAt, pointOf, type Surface, surfaceOver } from '../../overview/surface.ts'
import { summariseTraining } from '../features.ts'
import type { Points } from './grid.ts'
import { type Layout, nearest } from './layout.ts'
import { discriminants, gaussianLikelihood, type LogLikelihood, poissonLikelihood } from './likelihood.ts'
import { optimalLinear, populationVector } from './linear.ts'
import type { Learned, Plan } from './plan.ts'
import { smoothTuning } from './smoothing.ts'

/** Along each coordinate, on a line or circle and in a plane: the candidate points, and the most spline functions. */
const RESOLUTION = [
  { points: 360, functions: 40 },
  { points: 36, functions: 18 },
]
const TRIALS_A_FUNCTION = 8
/** Where the training trials were rarer than this share of their mean density, the tuning is not known. */
const LEAST_OCCUPANCY = 0.01
/** A log likelihood that no point wins with, and that arithmetic still leaves finite. */
const RULED_OUT = -1e300

/** Evenly spaced candidate points, with the first coordinate running fastest. */
export function continuousGrids(extents: Extent[]): Points[] {
  const side = RESOLUTION[extents.length - 1].points
  const area = extents.reduce((product, { min, max }) => (product * (max - min)) / side, 1)
  const widths = range(side ** extents.length).map(() => area)
  return extents.map((extent, axis) => {
    const along = centresOf(extent, side)
    return { positions: widths.map((_, point) => along[Math.floor(point / side ** axis) % side]), widths }
  })
}

/** The density of the trials at each point of the design, smoothed by the splines, and relative to its mean. */
function densityOf(trials: readonly number[], surface: Surface, design: Matrix): Float64Array {
  const visits = new Float64Array(surface.size)
  for (const trial of trials) {
    const { indices, values } = surface.at(pointOf(surface, trial))
    indices.forEach((index, k) => (visits[index] += values[k]))
  }
  const reach = columnMeans(design)
  const density = multiplyVector(
    design,
    visits.map((visited, k) => (reach[k] > 0 ? visited / reach[k] : 0)),
  )
  const level = mean(density)
  return density.map((value) => value / level)
}

function residualsOf(responses: Matrix, trials: readonly number[], surface: Surface, tuning: Matrix): Matrix {
  const residuals = takeRows(responses, trials)
  trials.forEach((trial, t) => {
    const { indices, values } = surface.at(pointOf(surface, trial))
    indices.forEach((index, k) => addScaled(row(residuals, t), -values[k], row(tuning, index)))
  })
  return residuals
}

/** Points × bins. A point stands for a cell, which may straddle two bins. */
function sharesOfBins({ positions }: Points, { min, max }: Extent, layout: Layout): Matrix {
  const shares = zeros(positions.length, layout.positions.length)
  const width = (max - min) / new Set(positions).size
  const offsets = linspace(-5 / 12, 5 / 12, 6)
  positions.forEach((position, point) => {
    for (const offset of offsets) row(shares, point)[nearest(layout, position + offset * width)] += 1 / offsets.length
  })
  return shares
}

const rowsOf = (matrix: Matrix) => range(matrix.rows).map((k) => row(matrix, k))

/** Learns from each trial's own stimulus, through smooth tuning curves. Dependent trials are in the order of time. */
export function learnContinuous(
  responses: Matrix,
  trials: readonly number[],
  extents: Extent[],
  plan: Plan,
  control: Control,
): Learned {
  const training = summariseTraining(responses, [trials])
  const surface = surfaceOver(extents, trials.length, RESOLUTION[extents.length - 1].functions, TRIALS_A_FUNCTION)
  const tuning = smoothTuning(responses, trials, training.mean, surface, control)
  const grids = continuousGrids(extents)
  const design = designAt(
    surface,
    grids[0].positions.map((_, point) => grids.map(({ positions }) => positions[point])),
  )
  const density = densityOf(trials, surface, design)
  const unseen = range(density.length).filter((point) => density[point] < LEAST_OCCUPANCY)

  const poisson = (): LogLikelihood => {
    const rates = multiply(design, takeColumns(tuning, training.used))
    const floor = (0.5 * surface.size) / trials.length
    return poissonLikelihood(training, { ...rates, data: rates.data.map((rate) => Math.max(rate, floor)) })
  }
  const gaussian = (): LogLikelihood => {
    const noise = summariseTraining(residualsOf(responses, trials, surface, tuning), [range(trials.length)])
    const used = new Set(training.used)
    const kept = range(noise.used.length).filter((k) => used.has(noise.used[k]))
    const varying = {
      ...noise,
      used: kept.map((k) => noise.used[k]),
      noise: Float64Array.from(kept, (k) => noise.noise[k]),
    }
    return gaussianLikelihood(training, discriminants(varying, rowsOf(tuning), training.mean, control), design)
  }
  const everywhere = plan.likelihood === 'poisson' ? poisson() : gaussian()
  const bins = sharesOfBins(grids[0], extents[0], plan.layout)
  return {
    grids,
    likelihood(held) {
      const logs = everywhere(held)
      for (let t = 0; t < logs.rows; t++) for (const point of unseen) logs.data[t * logs.columns + point] = RULED_OUT
      return logs
    },
    logPrior: Array.from(density, (each) => (plan.prior === 'uniform' ? 0 : Math.log(Math.max(each, LEAST_OCCUPANCY)))),
    ruleOf(method) {
      if (method === 'optimal-linear') {
        return extents.map(({ values, period }) =>
          optimalLinear(
            training,
            trials.map((trial) => values[trial]),
            period,
            control,
          ),
        )
      }
      if (method !== 'population-vector') return null
      const angles = linspace(0, extents[0].max, 73).slice(1)
      const curves = multiply(
        designAt(
          surface,
          angles.map((angle) => [angle]),
        ),
        tuning,
      )
      return [populationVector(training, rowsOf(curves), angles, extents[0].max)]
    },
    choices: (_, masses) => multiply(masses, bins),
  }
}
