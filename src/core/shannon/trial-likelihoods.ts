import { type Control, UNWATCHED } from '../errors.ts'
import { type Matrix, row, takeRows, transpose, zeros } from '../numeric/matrix.ts'
import { multiply } from '../numeric/products.ts'
import { dot, range, sum } from '../numeric/vector.ts'
import { padded } from '../numeric/wasm/dense.ts'
import { type Likelihood, loadLikelihood } from './likelihood.ts'
import { posteriorKernel } from './wasm/posterior.ts'
import { quadraticKernel } from './wasm/quadratic.ts'

/** The log-likelihood of the listed trials of a trials × neurons matrix, as listed trials × stimuli. */
export function logLikelihoods(
  likelihood: Likelihood,
  responses: Matrix,
  trials: ArrayLike<number>,
  control: Control = UNWATCHED,
): Matrix {
  const { form, inverse, means } = likelihood
  if (inverse && !inverse.diagonal && form === 'correlated') {
    return correlatedLikelihoods(
      likelihood,
      inverse.matrix,
      Array.from(trials, (trial) => row(responses, trial)),
      control,
    )
  }
  return logLikelihoodsNear(likelihood, responses, trials, { first: () => 0, count: means.rows }, control)
}

/** The same at only `count` consecutive stimuli for each trial, from its `first` on, wrapping at the last. */
export function logLikelihoodsNear(
  likelihood: Likelihood,
  responses: Matrix,
  trials: ArrayLike<number>,
  { first, count }: { first: (trial: number) => number; count: number },
  control: Control = UNWATCHED,
): Matrix {
  const result = zeros(trials.length, count)
  posteriorKernel.use((kernel, heap) => {
    const feed = loadLikelihood(kernel, heap, likelihood, { rows: count })
    const out = heap.allocate(8 * count)
    feed(
      Array.from(trials, (trial) => row(responses, trial)),
      (response, t) => {
        control.checkpoint()
        kernel.logLikelihoods(response, first(trials[t]), count, likelihood.means.rows, out)
        row(result, t).set(heap.doubles(out, count))
      },
    )
  })
  return result
}

/**
 * With u = r·A and P = C⁻¹, zᵀPz/2 is uᵀPu/2 + u·PB + B·PB/2, and only neurons that responded enter the first two terms.
 * It is exact but for rounding, which is about 10⁻¹⁶ of uᵀPu.
 */
function correlatedLikelihoods(
  { means, lanes, tables }: Likelihood,
  precision: Matrix,
  responses: Float64Array[],
  control: Control,
): Matrix {
  const [a, b, c] = tables.map((data) => ({ rows: means.rows, columns: lanes, data }))
  const shifts = multiply(b, precision)
  const constants = range(means.rows).map((s) => sum(row(c, s)) - dot(row(b, s), row(shifts, s)) / 2)
  const width = padded(means.rows)
  const filled = range(width).map((s) => s % means.rows)
  const result = zeros(responses.length, means.rows)
  quadraticKernel.use((kernel, heap) => {
    const [scales, linear] = [a, shifts].map((table) => heap.put(transpose(takeRows(table, filled)).data))
    kernel.setTables(
      lanes,
      width,
      heap.put(precision.data),
      scales,
      linear,
      heap.allocate(8 * (lanes + 4) * (width + 5)),
    )
    const [input, out] = [heap.allocate(8 * lanes), heap.allocate(8 * width)]
    const [response, forms] = [heap.doubles(input, lanes), heap.doubles(out, width)]
    responses.forEach((each, t) => {
      control.checkpoint()
      response.set(each)
      kernel.halfForms(input, out)
      constants.forEach((constant, s) => (result.data[t * means.rows + s] = constant - forms[s]))
    })
  })
  return result
}
