import { inverse } from 'ml-matrix'
import { describe, expect, it } from 'vitest'
import { informationAlone, informationLost } from '../../src/core/fisher/contributions.ts'
import { crossedReadout, diagByShuffling, informationOf, shuffleTrials } from '../../src/core/fisher/crossed.ts'
import { correctedVariance, pairDesign } from '../../src/core/fisher/design.ts'
import { invert } from '../../src/core/fisher/direct.ts'
import { exactInterval, zeroInformationP } from '../../src/core/fisher/interval.ts'
import { noiseCorrelation, pairMoments } from '../../src/core/fisher/moments.ts'
import { fitLimited, fitSaturation, lastingScore } from '../../src/core/fisher/saturation.ts'
import { meanCurve, poolOf } from '../../src/core/fisher/scaling.ts'
import { diagInformation, shuffleInformation, squaredCorrelations } from '../../src/core/fisher/uncorrelated.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { range } from '../../src/core/numeric/vector.ts'
import { expectClose, form, only, plainCorrected, plainMoments, plainUncorrelated, twoStimuli } from './plain.ts'

describe.each([true, false])('against plain twins, with counts: %s', (counts) => {
  it('gives the corrected estimate', () => {
    const blocks = twoStimuli(50, 31, 37, { counts })
    expectClose(invert(pairMoments(...blocks, 7)).estimate.biasCorrected, plainCorrected(...blocks, 7))
  })

  it.each([
    ['the correlation matrix', 20, true],
    ['blocks of neurons', 60, false],
    ['the trials’ Gram matrix', 150, false],
  ])('gives I_shuffle and I_diag through %s', (_, neurons, known) => {
    const blocks = twoStimuli(20, 16, neurons, { counts })
    const [moments, plain] = [pairMoments(...blocks, 3), plainUncorrelated(...blocks, 3)]
    expectClose(shuffleInformation(moments), plain.shuffle)
    expectClose(diagInformation(moments, known ? noiseCorrelation(moments) : undefined), plain.diag)
  })

  it.each([
    ['from both ends', (moments) => poolOf(moments, 23, 100), 23],
    ['from one factor', (moments) => poolOf(moments, 23, 1), 23],
    ['from each ordering’s own correlations', (moments) => ({ moments }), 9],
  ])('gives every size of a scaling curve %s', (way, makePool, largest) => {
    const blocks = twoStimuli(30, 25, 23, { counts })
    const [pool, order] = [
      makePool(pairMoments(...blocks, 2)),
      new Random(1, 'ordering', 0).permutation(23).subarray(0, largest),
    ]
    expect('inverse' in pool).toBe(way === 'from both ends')
    meanCurve(pool, { neurons: range(23), largest, from: 0, to: 1, seed: 1 }).forEach((value, n) =>
      expectClose(value, plainCorrected(...only(blocks, order.subarray(0, n + 1)), 2), 1e-9),
    )
  })

  it('gives each neuron’s contribution', () => {
    const blocks = twoStimuli(30, 25, 6, { counts })
    const moments = pairMoments(...blocks, 2)
    for (const i of range(6)) {
      const rest = range(6).filter((j) => j !== i)
      expectClose(informationAlone(moments)[i], plainCorrected(...only(blocks, [i]), 2))
      expectClose(
        informationLost(moments)[i],
        plainCorrected(...blocks, 2) - plainCorrected(...only(blocks, rest), 2),
        1e-9,
      )
    }
  })
})

it('sums squared correlations across more than one block of neurons', () => {
  const moments = pairMoments(...twoStimuli(360, 360, 2100), 1)
  expectClose(squaredCorrelations(moments), squaredCorrelations(moments, noiseCorrelation(moments)), 1e-9)
})

describe('as Kanitscheider et al. print them, with T trials of each stimulus', () => {
  const [T, N, gap] = [40, 8, 5]
  const product = (2 * T - N - 2) * (2 * T - N - 5)
  const slopeNoise = 2 / (T * gap ** 2)

  function printed(train, test, numeratorBias) {
    const [a, b] = [plainMoments(...train, gap), plainMoments(...test, gap)]
    const precision = inverse(a.covariance).mul((2 * T - N - 3) / (2 * T - 2))
    const trace = precision.mmul(b.covariance).trace()
    const lambda = slopeNoise * (1 + (2 * T - N - 1 + N * (2 * T - N - 3)) / product) * trace
    const rho = ((2 * T - N - 3) / product) * trace * (form(a.slope, precision) - N * slopeNoise)
    const denominator = form(precision.mmul(a.slope), b.covariance) - lambda - rho
    return ((form(b.slope, precision, a.slope) - numeratorBias) ** 2 / denominator) * (1 + (2 * T - N - 1) / product)
  }

  it('Eq. 19', () => {
    const I = 0.3
    const wanted =
      ((2 * I ** 2) / (2 * T - N - 5)) *
      (1 + (4 * (2 * T - 3)) / (T * I * gap ** 2) + (4 * N * (2 * T - 3)) / (T ** 2 * I ** 2 * gap ** 4))
    expectClose(correctedVariance(I, pairDesign([T, T], gap, N)), wanted)
  })

  it('Eq. 28', () => {
    const [train, test] = [0, 1].map((key) => twoStimuli(T, T, N, { key }))
    expectClose(
      informationOf(crossedReadout(pairMoments(...train, gap), pairMoments(...test, gap))),
      printed(train, test, 0),
    )
  })

  it('Eq. 29', () => {
    const blocks = twoStimuli(T, T, N)
    const moments = pairMoments(...blocks, gap)
    const random = new Random(3)
    const shuffled = moments.samples.map((sample) => shuffleTrials(sample, random))
    expectClose(diagByShuffling(moments, new Random(3)), printed(shuffled, blocks, N * slopeNoise))
  })
})

describe('the exact interval', () => {
  it.each([
    [0.08, 112, 398, 1 / 90_000, [0.046933974659221445, 0.06680460219051586]],
    [5, 1, 6, 0.5, [0.0691685764521106, 16.35552776494765]],
    [3000, 10, 14, 0.25, [175.07952071532196, 2749.77852962134]],
    [2e4, 20, 198, 0.02, [14528.713877067474, 22014.63740682099]],
  ])('matches SciPy 1.17 at a naive estimate of %f', (naive, neurons, dof, slopeNoise, wanted) => {
    exactInterval(naive, { neurons, dof, slopeNoise }).forEach((end, side) => expectClose(end, wanted[side], 1e-7))
  })

  it.each([1e9, 1e15, 1e40, 1e200])('tends to naive·χ²/ν at a naive estimate of %f', (naive) => {
    // The 2.5% and 97.5% points of χ² with ν − N + 1 = 10 degrees of freedom.
    const [low, high] = exactInterval(naive, { neurons: 11, dof: 20, slopeNoise: 0.2 })
    expectClose(low, (naive * 3.24697278) / 20, 1e-6)
    expectClose(high, (naive * 20.48317735) / 20, 1e-6)
  })

  it('is zero, with p = 1, when the means are equal', () => {
    const design = { neurons: 3, dof: 20, slopeNoise: 0.2 }
    expect([exactInterval(0, design), zeroInformationP(0, design)]).toEqual([[0, 0], 1])
  })
})

describe('the saturating fit', () => {
  const curve = (perNeuron, bend) => range(60).map((k) => (perNeuron * (k + 1)) / (1 + bend * (k + 1)))

  it.each([0.0005, 0.03, 2])('recovers a bend of %f', (bend) => {
    const fit = fitLimited(curve(0.2, bend), 100)
    expectClose(fit.bend, bend, 1e-7)
    expectClose(fit.perNeuron, 0.2, 1e-7)
  })

  it('scores a lasting share by whether it is below or above that of a one-factor population', () => {
    // With Σ = 1 + llᵀ, every l²ᵢ = 0.1 and Σf′² = n, of which 0.9n lies along l, Woodbury's identity gives this curve.
    const information = range(60).map((k) => k + 1 - (0.9 * 0.1 * (k + 1) ** 2) / (1 + 0.1 * (k + 1)))
    const [none, right, more] = [0, 0.1, 0.15].map((share) => fitSaturation(information, 100, share))
    expectClose(right.bend, 0.1, 1e-7)
    expectClose(right.perNeuron, 1, 1e-7)
    expect(lastingScore(information, 100, right)).toBeCloseTo(0, 6)
    expect([none, more].map((fit) => Math.sign(lastingScore(information, 100, fit)))).toEqual([1, -1])
  })

  it('gives no ceiling to a curve that turns upwards', () => {
    expectClose(fitSaturation(curve(0.2, -0.004), 100).bend, -0.004, 1e-7)
    expect(fitLimited(curve(0.2, -0.004), 100).bend).toBe(0)
  })
})
