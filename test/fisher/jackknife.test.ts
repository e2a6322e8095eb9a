import { describe, expect, it } from 'vitest'
import { readoutInterval } from '../../src/core/fisher/crossed.ts'
import { invert } from '../../src/core/fisher/direct.ts'
import { GROUPS, groupShares, jackknifed, omissions, omit, varianceOf } from '../../src/core/fisher/jackknife.ts'
import { jackknifeDiagonal } from '../../src/core/fisher/leave-out.ts'
import { fitModel } from '../../src/core/fisher/linear-model.ts'
import { difference, meanOf, rangeOf } from '../../src/core/fisher/measured.ts'
import { designAt } from '../../src/core/fisher/sites.ts'
import { informationAtSize } from '../../src/core/fisher/subsets.ts'
import { diagonalReadout, squaredCorrelations } from '../../src/core/fisher/uncorrelated.ts'
import { fromRows, takeRows, toRows } from '../../src/core/numeric/matrix.ts'
import { mean, range, sum } from '../../src/core/numeric/vector.ts'
import { expectClose, only, plainCorrected, plainUncorrelated, twoStimuli } from './plain.ts'

function pairModel(blocks) {
  const responses = fromRows(blocks.flatMap(toRows))
  const trials = [range(blocks[0].rows), range(blocks[1].rows).map((k) => blocks[0].rows + k)]
  const timing = { times: Float64Array.from(range(responses.rows)) }
  const design = designAt({ responses, timing, covariates: null, trials: null }, { trials, gap: 10 })
  const without = (lost) =>
    trials.map((side) =>
      takeRows(
        responses,
        side.filter((trial) => !lost(trial)),
      ),
    )
  return { responses, trials, model: { design, drift: null }, without }
}

describe('replicates that are fitted afresh', () => {
  const { trials, model } = pairModel(twoStimuli(61, 34, 1))
  const lostBy = (seed) =>
    omissions([[61, 34]], 0, seed).map((omission) =>
      omit(model, omission).design.pair.trials.map((kept, side) =>
        trials[side].filter((trial) => !kept.includes(trial)),
      ),
    )

  it.each([5, null])('leave out every trial exactly once, evenly from both stimuli (seed %s)', (seed) => {
    const lost = lostBy(seed)
    expect(lost.flat(2).sort((a, b) => a - b)).toEqual(trials.flat())
    expect(new Set(lost.map((both) => both.flat().length))).toEqual(new Set([3, 4]))
    expect(Math.max(...lost.map(([first]) => first.length))).toBe(3)
  })

  it('keep neighbours in time together if they have no seed', () => {
    for (const side of lostBy(null).flat()) expect(side).toEqual(side.map((_, k) => side[0] + k))
  })

  it('give a readout the t interval of its slope, and no upper end if its variance may be zero', () => {
    // Five values with mean 10 and standard error √0.5; t with 4 degrees of freedom is 2.7764451.
    const replicates = [8, 9, 10, 11, 12].map((left) => ({ slope: -(50 - left) / 4, variance: 1 }))
    readoutInterval({ slope: -10, variance: 1 }, replicates).forEach((end, side) =>
      expectClose(end, (10 + (2 * side - 1) * 2.7764451 * Math.SQRT1_2) ** 2, 1e-7),
    )
    const unsure = [-1, 3, 0, 2].map((variance) => ({ slope: 5, variance }))
    expect(readoutInterval({ slope: 5, variance: 1 }, unsure)[1]).toBeNull()
  })
})

describe('replicates that are downdated', () => {
  const blocks = twoStimuli(47, 21, 6)
  const { responses, model, without } = pairModel(blocks)
  const moments = fitModel(responses, model)
  const { groups } = model.design
  const shares = groupShares(groups)

  it('give I_shuffle as a fit without each group does', () => {
    const squares = squaredCorrelations(moments)
    const { slope } = jackknifeDiagonal(moments, diagonalReadout(moments, squares), squares)
    const whole = plainUncorrelated(...blocks, 10).shuffle
    const falls = range(GROUPS).map(
      (g) => (1 - shares[g]) * (whole - plainUncorrelated(...without((trial) => groups[trial] === g), 10).shuffle),
    )
    expectClose(slope.centre, whole + sum(falls), 1e-7)
    expectClose(varianceOf(slope), varianceOf(jackknifed(whole, falls, shares)), 1e-6)
  })

  it('give the variance of the diagonal readout as a fit without each group does', () => {
    const readoutOf = (each) => diagonalReadout(each, 2)
    const { variance } = jackknifeDiagonal(moments, readoutOf(moments), 2)
    const refit = (g) => {
      const rest = pairModel(without((trial) => groups[trial] === g))
      return readoutOf(fitModel(rest.responses, rest.model)).variance
    }
    expectClose(
      variance.centre,
      variance.value + sum(range(GROUPS).map((g) => (1 - shares[g]) * (variance.value - refit(g)))),
      1e-7,
    )
  })

  it('give the direct estimate as a fit without each trial does', () => {
    const found = informationAtSize(moments, range(6), { size: 6, seed: 0, key: '', budget: 1 })
    const whole = plainCorrected(...blocks, 10)
    const falls = range(GROUPS).map(() => 0)
    for (const lost of range(68))
      falls[groups[lost]] += (67 / 68) * (whole - plainCorrected(...without((trial) => trial === lost), 10))
    expectClose(found.value, invert(moments).estimate.biasCorrected)
    expectClose(varianceOf(found), varianceOf(jackknifed(whole, falls, shares)), 1e-7)
  })

  it('average subsets that hold each neuron equally often', () => {
    const found = informationAtSize(moments, range(6), { size: 1, seed: 0, key: '', budget: 1 })
    expectClose(found.value, mean(range(6).map((i) => plainCorrected(...only(blocks, [i]), 10))))
  })
})

describe('intervals from influences', () => {
  /** With so large an offset, the variance does not grow with the value. */
  const normal = (value, influence) => ({
    law: 'squares',
    value,
    centre: value,
    influence: range(GROUPS).map((g) => influence[g] ?? 0),
    extra: 0,
    dof: 1e9,
    offset: 1e12,
  })

  it('give the mean of five values its standard error', () => {
    const values = [8, 9, 10, 11, 12]
    const found = jackknifed(
      10,
      values.map((left) => 0.8 * (10 - (50 - left) / 4)),
      Array(5).fill(0.2),
    )
    expectClose(varianceOf(found), 0.5)
    expectClose(found.dof, 4)
  })

  it.each([
    ['separate', 5, 0.04550026389635842],
    ['shared', 1, 1e-6],
  ])('give the z test for normal estimates on %s trials', (trials, error, p) => {
    const found = difference(normal(50, [3]), normal(60, [4]), trials)
    found.ci95.forEach((end, side) => expectClose(end, 10 + (2 * side - 1) * 1.959963985 * error, 1e-4))
    expectClose(found.p, p, 1e-3)
  })

  it.each([
    ['the same trials', [2], 2],
    ['other trials', [0, 2], Math.SQRT2],
  ])('give a mean of two estimates from %s its error', (_, second, error) => {
    const [low] = rangeOf(meanOf([normal(40, [2]), normal(60, second)])).ci95
    expectClose(low, 50 - 1.959963985 * error, 1e-5)
  })

  it('bound a ratio by its slope alone if its variance is known, and not above if that may be zero', () => {
    const { ci95 } = rangeOf({ law: 'ratio', slope: normal(10, [1]), variance: normal(4, []) })
    ci95.forEach((end, side) => expectClose(end, (10 + (2 * side - 1) * 1.959963985) ** 2 / 4, 1e-5))
    const open = rangeOf({ law: 'ratio', slope: normal(10, []), variance: normal(-1, [2]) })
    expect([open.value, open.ci95[1]]).toEqual([null, null])
    expectClose(open.ci95[0], 100 / (2 * 1.959963985), 1e-5)
  })
})
