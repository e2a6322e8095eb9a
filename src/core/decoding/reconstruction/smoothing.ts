import type { Control } from '../../errors.ts'
import { cholesky, inverse } from '../../numeric/cholesky.ts'
import { addScaled } from '../../numeric/least-squares.ts'
import { type Matrix, row, zeros } from '../../numeric/matrix.ts'
import { multiply } from '../../numeric/products.ts'
import { argmax, linspace, range } from '../../numeric/vector.ts'
import { pointOf, roughness, type Surface } from '../../overview/surface.ts'

/** The penalties that are tried, for each trial that a function of the surface has. The last leaves a flat curve. */
const PENALTIES = linspace(-3, 5, 11).map((exponent) => 10 ** exponent)
/** The trials are cut into stretches, which are dealt in turn to the folds that choose the penalty. */
const [STRETCHES, FOLDS] = [12, 4]

/** XᵀX and XᵀY. */
interface Moments {
  gram: Matrix
  products: Matrix
}

function combine(a: Matrix, scale: number, b: Matrix): Matrix {
  const data = a.data.slice()
  addScaled(data, scale, b.data)
  return { ...a, data }
}

const add = (a: Moments, sign: number, b: Moments): Moments => ({
  gram: combine(a.gram, sign, b.gram),
  products: combine(a.products, sign, b.products),
})

function momentsByFold(
  responses: Matrix,
  trials: readonly number[],
  centre: Float64Array,
  surface: Surface,
): Moments[] {
  const { size } = surface
  const folds = range(FOLDS).map(() => ({ gram: zeros(size, size), products: zeros(size, responses.columns) }))
  const centred = new Float64Array(responses.columns)
  trials.forEach((trial, t) => {
    const { gram, products } = folds[Math.floor((t * STRETCHES) / trials.length) % FOLDS]
    const { indices, values } = surface.at(pointOf(surface, trial))
    centred.set(row(responses, trial))
    addScaled(centred, -1, centre)
    for (let a = 0; a < indices.length; a++) {
      addScaled(row(products, indices[a]), values[a], centred)
      for (let b = 0; b < indices.length; b++) gram.data[indices[a] * size + indices[b]] += values[a] * values[b]
    }
  })
  return folds
}

/**
 * Functions × neurons: each neuron's tuning as a penalised spline, c = (XᵀX + λP)⁻¹Xᵀy, with the λ of least
 * cross-validated squared error. Trials that are neighbours in the list stay in one fold. `centre` is their mean.
 */
export function smoothTuning(
  responses: Matrix,
  trials: readonly number[],
  centre: Float64Array,
  surface: Surface,
  control: Control,
): Matrix {
  const folds = momentsByFold(responses, trials, centre, surface)
  const whole = folds.reduce((a, b) => add(a, 1, b))
  const penalty = roughness(surface)
  const fit = ({ gram, products }: Moments, weight: number) => {
    control.checkpoint()
    return multiply(inverse(cholesky(combine(gram, (weight * trials.length) / surface.size, penalty))), products)
  }
  const gains = PENALTIES.map((weight) => {
    const gain = new Float64Array(responses.columns)
    for (const held of folds) {
      const { data } = fit(add(whole, -1, held), weight)
      const fitted = multiply(held.gram, { ...held.products, data }).data
      for (let at = 0; at < data.length; at++)
        gain[at % gain.length] += data[at] * (2 * held.products.data[at] - fitted[at])
    }
    return gain
  })
  const chosen = range(responses.columns).map((i) => argmax(gains.map((gain) => gain[i])))
  const tuning = zeros(surface.size, responses.columns)
  for (const choice of new Set(chosen)) {
    fit(whole, PENALTIES[choice]).data.forEach((value, at) => {
      const i = at % tuning.columns
      if (chosen[i] === choice) tuning.data[at] = centre[i] + value
    })
  }
  return tuning
}
