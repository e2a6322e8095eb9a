// Correlations as a few shared factors, at a cost of trials × neurons × factors.
import { EigenvalueDecomposition } from 'ml-matrix'
import type { Control } from '../../errors.ts'
import { cholesky, solveLower } from '../../numeric/cholesky.ts'
import { fromRows, type Matrix, row, toRows, transpose, zeros } from '../../numeric/matrix.ts'
import { multiply, multiplyTransposed, rowGram } from '../../numeric/products.ts'
import { Random } from '../../numeric/random.ts'
import { dot, range } from '../../numeric/vector.ts'

const MOST_FACTORS = 16
/** Each round is one step of subspace iteration, and one update of the neurons' own variances. */
const ROUNDS = 5
/** Every neuron keeps this share of its variance to itself, so that none becomes a noiseless copy of the factors. */
const LEAST_UNIQUE = 0.05
/** The greatest eigenvalue of pure noise passes its limiting value by this many of its Tracy–Widom scales once in 100. */
const EDGE_MARGIN = 2

/** Each column of each row times its factor. */
function scaled(matrix: Matrix, factors: Float64Array): Matrix {
  return { ...matrix, data: matrix.data.map((value, at) => value * factors[at % matrix.columns]) }
}

/**
 * The variance that new trials have along a sample eigenvector with this eigenvalue, less the noise's own 1. `ratio` is
 * neurons over trials. It undoes the eigenvalue's bias, and allows for the eigenvector's error, as in the spiked model.
 */
function excessVariance(eigenvalue: number, ratio: number): number {
  const middle = eigenvalue - 1 - ratio
  const spike = (middle + Math.sqrt(middle * middle - 4 * ratio)) / 2
  return (spike * (1 - ratio / spike ** 2)) / (1 + ratio / spike)
}

/** The least eigenvalue that independent noise does not explain. */
function noiseEdge(trials: number, neurons: number): number {
  const reach = Math.sqrt(trials) + Math.sqrt(neurons)
  return (reach * (reach + EDGE_MARGIN * Math.cbrt(1 / Math.sqrt(trials) + 1 / Math.sqrt(neurons)))) / trials
}

/**
 * Factor analysis of trials × neurons with a mean square of 1: the leading components, after each neuron is scaled by its
 * own noise. Gives neurons × factors, or `null` if none stands out from noise.
 */
export function fitFactors(z: Matrix, control: Control): number[][] | null {
  const { rows: trials, columns: neurons } = z
  const tried = Math.max(1, Math.min(MOST_FACTORS, Math.floor(Math.min(trials, neurons) / 3)))
  const random = new Random(0, 'factors')
  let axes: Matrix = zeros(tried, neurons)
  axes.data.forEach((_, at) => (axes.data[at] = random.normal()))
  let [sds, loadings]: [Float64Array, Matrix | null] = [new Float64Array(neurons).fill(1), null]
  for (let round = 0; round < ROUNDS; round++) {
    control.checkpoint()
    const inverses = sds.map((sd) => 1 / sd)
    const courses = multiplyTransposed(scaled(axes, inverses), z)
    // With their Gram matrix LLᵀ, L⁻¹ times the courses is orthonormal.
    const factor = cholesky(rowGram(courses))
    const whitening = transpose(fromRows(range(tried).map((k) => solveLower(factor, range(tried).fill(0).with(k, 1)))))
    axes = scaled(multiply(whitening, multiply(courses, z)), inverses)
    // The first round has only begun to find the leading components.
    if (round === 0) continue
    loadings = leading(axes, sds, trials)
    const found = loadings
    if (found) sds = sds.map((_, i) => Math.sqrt(1 - dot(row(found, i), row(found, i))))
  }
  return loadings && toRows(loadings).map((line) => line.map((loading) => Math.round(1e5 * loading) / 1e5))
}

/** From the scaled data projected on a few orthonormal time courses, the loadings of the components that stand out. */
function leading(projected: Matrix, sds: Float64Array, trials: number): Matrix | null {
  const neurons = projected.columns
  const { realEigenvalues: squares, eigenvectorMatrix } = new EigenvalueDecomposition(toRows(rowGram(projected)), {
    assumeSymmetric: true,
  })
  const kept = range(squares.length)
    .filter((k) => squares[k] / trials > noiseEdge(trials, neurons))
    .reverse()
  if (kept.length === 0) return null
  const mixtures = kept.map((k) => {
    const length = Math.sqrt(excessVariance(squares[k] / trials, neurons / trials) / squares[k])
    return eigenvectorMatrix.getColumn(k).map((weight) => weight * length)
  })
  const loadings = transpose(scaled(multiply(fromRows(mixtures), projected), sds))
  for (let i = 0; i < neurons; i++) {
    const own = row(loadings, i)
    const excess = dot(own, own) / (1 - LEAST_UNIQUE)
    if (excess > 1) own.set(own.map((loading) => loading / Math.sqrt(excess)))
  }
  return loadings
}
