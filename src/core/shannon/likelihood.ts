import { type Correlation, decorrelate, precisionDiagonal } from '../models/correlation.ts'
import { correlationOf, countTerms, deviation, logSilence, type Noise, sharedGainOf } from '../models/noise.ts'
import { type Matrix, row, share, sharedArray, sharedZeros, takeColumns } from '../numeric/matrix.ts'
import { dot, range, sum } from '../numeric/vector.ts'
import { padded } from '../numeric/wasm/dense.ts'
import type { Heap } from '../numeric/wasm/kernel.ts'
import type { PosteriorExports } from './wasm/posterior.ts'

/** Responses are put in the kernel this many at a time. It is the kernel's BATCH. */
const BLOCK = 32

/** How the kernel knows each form, and how many tables have a row for each stimulus to begin with. */
const FORMS = {
  count: { code: 0, tables: 2 },
  gaussian: { code: 1, tables: 3 },
  rectified: { code: 2, tables: 4 },
  correlated: { code: 3, tables: 3 },
  shared: { code: 4, tables: 3 },
  gain: { code: 5, tables: 2 },
}

/**
 * ln p(r|s) at a list of stimuli, less terms that do not depend on s, in tables A, B, C and D.
 * - `count`: a neuron's term is r·A + B.
 * - `gaussian`: it is C − z²/2, where z = r·A + B and C = −ln σ.
 * - `rectified`: the same, but D where r = 0.
 * - `correlated`: the sum of C, less half of z's quadratic form in the inverse correlation matrix.
 * - `shared`: the same, with one covariance for all stimuli, so that A and C have one row. D is B times that inverse,
 *   and E has −B·D/2 for each stimulus.
 * - `gain`: Poisson counts under a gamma gain of shape k. With R and F the sums of r and μ, the whole is
 *   Σ r·ln μ − (k + R)·ln(1 + F/k), or Σ r·(A + B) + C, and it loses r·A + (k + R)·B without a neuron.
 *
 * Any jitter is left out: this is the likelihood of the stimulus that the neurons see.
 */
export interface Likelihood {
  form: keyof typeof FORMS
  noise: Noise
  /** Stimuli × neurons. */
  means: Matrix
  /** The length of a table's row: the neurons, then at least one zero. */
  lanes: number
  tables: Float64Array[]
  inverse: Inverse | null
}

/** C⁻¹ over the lanes: `matrix` itself, or with a `diagonal`, that less matrix·matrixᵀ. */
interface Inverse {
  matrix: Matrix
  diagonal: Float64Array | null
  /** 1/2C⁻¹ᵢᵢ. */
  halfVariances: Float64Array
}

function formOf(noise: Noise): Likelihood['form'] {
  if (sharedGainOf(noise) > 0) return 'gain'
  if (noise.law !== 'gaussian' || !noise.correlation) return noise.law
  return noise.exponent === 0 ? 'shared' : 'correlated'
}

export function likelihoodOf(noise: Noise, means: Matrix): Likelihood {
  const lanes = padded(means.columns + 1)
  const form = formOf(noise)
  const tables = range(FORMS[form].tables).map(() => sharedArray(means.rows * lanes))
  const [a, b, c, d] = tables
  for (let s = 0; s < means.rows; s++) {
    for (let i = 0, at = s * lanes; i < means.columns; i++, at++) {
      const mean = means.data[s * means.columns + i]
      if (noise.law === 'count') {
        const { factor, offset } = countTerms(mean, noise.dispersion[i])
        a[at] = factor
        b[at] = offset
      } else {
        const sd = deviation(noise, i, mean)
        a[at] = 1 / sd
        b[at] = -mean / sd
        c[at] = -Math.log(sd)
        if (noise.law === 'rectified') d[at] = logSilence(mean, sd)
      }
    }
  }
  const correlation = correlationOf(noise)
  const likelihood = {
    form,
    noise,
    means: share(means),
    lanes,
    tables,
    inverse: correlation && inverseOf(correlation, lanes),
  }
  if (form === 'gain') return { ...likelihood, tables: gainTables(tables, means, sharedGainOf(noise) ** -2) }
  return correlation && form === 'shared'
    ? { ...likelihood, tables: sharedTables(tables, means, correlation) }
    : likelihood
}

function sharedTables([a, b, c]: Float64Array[], { rows, columns }: Matrix, correlation: Correlation): Float64Array[] {
  const lanes = b.length / rows
  const centres = takeColumns({ rows, columns: lanes, data: b }, range(columns))
  const shifts = decorrelate(correlation, centres)
  const constants = Float64Array.from(range(rows), (s) => -dot(row(centres, s), row(shifts, s)) / 2)
  return [a.subarray(0, lanes), b, c.subarray(0, lanes), widened(shifts, rows, lanes).data, constants]
}

/** From the tables of independent Poisson counts, in place. */
function gainTables([a, b]: Float64Array[], means: Matrix, shape: number): Float64Array[] {
  const lanes = a.length / means.rows
  const constants = Float64Array.from(range(means.rows), (s) => {
    const total = sum(row(means, s))
    const whole = Math.log1p(total / shape)
    for (let i = 0, at = s * lanes; i < means.columns; i++, at++) {
      b[at] = Math.log1p(b[at] / (shape + total))
      a[at] -= whole + b[at]
    }
    return -shape * whole
  })
  return [a, b, constants]
}

/** The matrix in shared memory, with zeros to fill this size. */
function widened(matrix: Matrix, rows: number, columns: number): Matrix {
  const wide = sharedZeros(rows, columns)
  for (let i = 0; i < matrix.rows; i++) row(wide, i).set(row(matrix, i))
  return wide
}

function inverseOf(correlation: Correlation, lanes: number): Inverse {
  const overLanes = (values: ArrayLike<number>) => {
    const wide = sharedArray(lanes)
    wide.set(values)
    return wide
  }
  const halfVariances = overLanes(precisionDiagonal(correlation).map((precision) => 0.5 / precision))
  if (correlation.form === 'dense')
    return { matrix: widened(correlation.precision, lanes, lanes), diagonal: null, halfVariances }
  const { basis, unique } = correlation
  return {
    matrix: widened(basis, lanes, padded(basis.columns)),
    diagonal: overLanes(unique.map((each) => 1 / each)),
    halfVariances,
  }
}

/** Copies whole numbers into a kernel's memory. */
export function putWhole(heap: Heap, values: ArrayLike<number>): number {
  const address = heap.reserve(4 * values.length)
  new Int32Array(heap.buffer, address, values.length).set(values)
  return address
}

/** Puts responses in the kernel, and calls `visit` with the address of each and its place in the list. */
export type Feed = (responses: readonly Float64Array[], visit: (address: number, place: number) => void) => void

/**
 * Puts a likelihood in the kernel, with room to evaluate one response at `rows` stimuli. `picks` has an even number of
 * lanes, for each of which the kernel keeps what the likelihood loses without it.
 */
export function loadLikelihood(
  kernel: PosteriorExports,
  heap: Heap,
  { form, noise, means, lanes, tables, inverse }: Likelihood,
  { picks = [], rows = means.rows }: { picks?: number[]; rows?: number } = {},
): Feed {
  // One slot more for the stimulus that was shown.
  const slots = rows + 1
  const [a, b, c = 0, d = 0, e = 0] = tables.map((table) => heap.put(table))
  kernel.setTables(FORMS[form].code, lanes, sharedGainOf(noise) ** -2, a, b, c, d, e)
  kernel.setWorkspace(
    slots,
    picks.length,
    putWhole(heap, picks),
    heap.reserve(8 * (lanes + slots * (picks.length + 2))),
  )
  if (inverse) {
    const { matrix, diagonal, halfVariances } = inverse
    kernel.setCorrelation(heap.put(halfVariances), heap.allocate(8 * lanes * (1 + 3 * BLOCK)))
    const space = heap.reserve(8 * matrix.columns * (diagonal ? 2 * (lanes + BLOCK) : lanes))
    if (diagonal) kernel.setFactors(heap.put(diagonal), heap.put(matrix.data), matrix.columns, space)
    else kernel.setPrecision(heap.put(matrix.data), space)
  }
  const block = heap.allocate(2 * 8 * BLOCK * lanes)
  return (responses, visit) => {
    for (let from = 0; from < responses.length; from += BLOCK) {
      const some = responses.slice(from, from + BLOCK)
      const room = heap.doubles(block, BLOCK * lanes)
      some.forEach((response, t) => room.set(response, t * lanes))
      kernel.prepare(block, some.length)
      some.forEach((_, t) => visit(block + 8 * t * lanes, from + t))
    }
  }
}
