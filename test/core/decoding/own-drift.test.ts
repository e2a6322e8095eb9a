import { inverse, Matrix } from 'ml-matrix'
import { expect, it } from 'vitest'
import { withoutLeak } from '../../../src/core/decoding/leak.ts'
import { fitOwnDrift, varianceInflation } from '../../../src/core/decoding/own-drift.ts'
import { fromRows, toRows } from '../../../src/core/numeric/matrix.ts'
import { Random } from '../../../src/core/numeric/random.ts'
import { mean, range } from '../../../src/core/numeric/vector.ts'

const covariance = (times, { share, timescale }) =>
  new Matrix(
    times.map((a, i) =>
      times.map((b, j) => (1 - share) * Number(i === j) + share * Math.exp(-Math.abs(a - b) / timescale)),
    ),
  )

it('regresses each series as dense generalised least squares does, at that series’ own share', () => {
  const random = new Random(1)
  const times = range(120).map((t) => t + (t > 50 ? 7 : 0))
  const design = times.map((_, t) => [1, Math.floor(t / 20) % 2])
  const rows = times.map((time) => [random.normal(), 0.2 * random.normal() + Math.sin(time / 15)])
  const fits = fitOwnDrift(fromRows(rows), fromRows(design), times, { share: 0.3, timescale: 20 }).map(([best]) => best)
  expect(fits[0].drift.share).toBeLessThan(0.15)
  expect(fits[1].drift.share).toBeGreaterThan(0.8)
  fits.forEach(({ drift, explained, residual, lastVariance }, j) => {
    const [x, y, precision] = [
      new Matrix(design),
      Matrix.columnVector(rows.map((each) => each[j])),
      inverse(covariance(times, drift)),
    ]
    const variances = inverse(x.transpose().mmul(precision).mmul(x))
    const slopes = variances.mmul(x.transpose()).mmul(precision).mmul(y)
    const rest = y.sub(x.mmul(slopes))
    expect(lastVariance).toBeCloseTo(variances.get(1, 1), 9)
    expect(explained).toBeCloseTo(slopes.get(1, 0) ** 2 / variances.get(1, 1), 7)
    expect(residual).toBeCloseTo(rest.transpose().mmul(precision).mmul(rest).get(0, 0), 7)
  })
})

it('inflates a variance by cᵀKc/cᵀc', () => {
  const [times, weights, drift] = [[0, 1, 1, 4, 9], [1, 1, -2, 0.5, 3], { share: 0.4, timescale: 3 }]
  const c = Matrix.columnVector(weights)
  expect(varianceInflation(weights, times, drift)).toBeCloseTo(
    c.transpose().mmul(covariance(times, drift)).mmul(c).get(0, 0) / 15.25,
    12,
  )
})

it('leaves the difference between training means uncorrelated with every held-out trial', () => {
  const times = range(80)
  const heldOut = [times.slice(20, 30), times.slice(30, 40)]
  const training = [0, 1].map((side) => times.filter((t) => Math.floor(t / 10) % 2 === side && (t < 20 || t >= 40)))
  // The operation is linear, so applying it to the columns of K gives its covariance with each trial.
  const k = fromRows(covariance(times, { share: 0.5, timescale: 30 }).to2DArray())
  const sealed = toRows(withoutLeak(k, { training, heldOut }, times, 30))
  const difference = (rows, trial) =>
    mean(rows.slice(30).map((each) => each[trial])) - mean(rows.slice(0, 30).map((each) => each[trial]))
  expect(
    Math.abs(
      difference(
        training.flat().map((t) => toRows(k)[t]),
        39,
      ),
    ),
  ).toBeGreaterThan(0.01)
  for (const trial of heldOut.flat()) expect(difference(sealed, trial)).toBeCloseTo(0, 12)
})
