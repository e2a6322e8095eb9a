import { determinant, inverse, Matrix } from 'ml-matrix'
import { describe, expect, it } from 'vitest'
import { errorEllipse } from '../../src/core/fisher/derived.ts'
import { driftInflation } from '../../src/core/fisher/planning.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { mean, range } from '../../src/core/numeric/vector.ts'
import { filterFor } from '../../src/core/time/whitening.ts'
import {
  gaussianRows,
  inBlocks,
  interleaved,
  makeWorld,
  recorded,
  series,
  slopeOf,
  truthsOf,
  TUNINGS,
  wandering,
} from '../../validation/fisher/world.ts'
import { analyse } from '../support/analysis.ts'
import { codes, expectClose, holds } from './plain.ts'

const kernel = (times, { share, timescale }) =>
  new Matrix(times.map((a, i) => times.map((b, j) => (i === j ? 1 : share * Math.exp(-Math.abs(a - b) / timescale)))))

/** Generalised least squares with dense matrices. Entry (a, b) of the Fisher matrix is for those columns of X. */
function plainFisher(rows, design, covariance = Matrix.eye(rows.length)) {
  const [y, x, precision] = [new Matrix(rows), new Matrix(design), inverse(covariance)]
  const spread = inverse(x.transpose().mmul(precision).mmul(x))
  const slopes = spread.mmul(x.transpose()).mmul(precision).mmul(y)
  const residuals = y.clone().sub(x.mmul(slopes))
  const [dof, neurons] = [x.rows - x.columns, y.columns]
  const naive = slopes
    .mmul(inverse(residuals.transpose().mmul(precision).mmul(residuals).div(dof)))
    .mmul(slopes.transpose())
  return (a, b = a) => ((dof - neurons - 1) / dof) * naive.get(a, b) - neurons * spread.get(a, b)
}

const SLOW = { own: [[0.4, 15]], shared: [[0.4, 15]] }
const cubic = (offset) => [1, offset, offset ** 2, offset ** 3]

describe('against dense generalised least squares', () => {
  const random = new Random(1)
  const world = makeWorld(random, 6, { gain: 2 })

  it('whitens blocks on uneven times, in any order in the file', async () => {
    const stimulus = inBlocks(120, 15)
    const rows = gaussianRows(world, random, stimulus, SLOW)
    const clock = range(120).map((t) => t + 0.8 * random.uniform() + (t > 70 ? 25 : 0))
    const order = random.shuffled(range(120))
    const [shuffled, values, times] = [rows, stimulus, clock].map((each) => order.map((t) => each[t]))
    const { result } = await analyse('fisher', recorded(shuffled, { stimulus: values, times }, { trialTime: 'times' }))
    const [{ biasCorrected, time }] = result.pairs
    expect(time).toMatchObject({ arrangement: 'blocks', modelled: true, confounded: false })
    expectClose(
      biasCorrected,
      plainFisher(
        rows,
        stimulus.map((value) => [1, value]),
        kernel(clock, time.drift),
      )(1),
      1e-8,
    )
    expectClose(filterFor(clock, time.drift).logDeterminant, Math.log(determinant(kernel(clock, time.drift))), 1e-8)
  })

  it('holds numeric and text covariates fixed, beside the plain value', async () => {
    const stimulus = interleaved(random, [0, 30], 40)
    const [speed, choice] = [series(random, 80), range(80).map((t) => ['left', 'right', 'none'][t % 3])]
    const rows = gaussianRows(world, random, stimulus).map((each, t) => each.map((value, i) => value + i * speed[t]))
    const { result, page } = await analyse('fisher', recorded(rows, { stimulus, speed, choice }), {
      covariates: ['speed', 'choice'],
    })
    const design = stimulus.map((value, t) => [1, value, speed[t], Number(t % 3 === 1), Number(t % 3 === 2)])
    expectClose(result.pairs[0].biasCorrected, plainFisher(rows, design)(1), 1e-8)
    expectClose(
      result.pairs[0].plain.information.value,
      plainFisher(
        rows,
        design.map((each) => each.slice(0, 2)),
      )(1),
      1e-8,
    )
    expect(page.headline).toContain('at fixed speed and choice')
  })

  it('fits a cubic across the seam of a circle', async () => {
    const stimulus = range(500).map((k) => ((k * 137) % 500) * 0.72)
    const rows = gaussianRows(world, random, stimulus)
    const { result } = await analyse('fisher', recorded(rows, { stimulus }), { at: [350], span: 40 })
    const offsets = stimulus.map((value) => ((value - 350 + 540) % 360) - 180)
    const near = range(500).filter((t) => Math.abs(offsets[t]) <= 40)
    expect(result.points[0]).toMatchObject({ at: 350, span: 40, trials: near.length })
    expectClose(
      result.points[0].information,
      plainFisher(
        near.map((t) => rows[t]),
        near.map((t) => cubic(offsets[t])),
      )(1),
      1e-7,
    )
  })

  it('lets closely spaced stimuli borrow trials, in octaves', async () => {
    const stimulus = interleaved(
      random,
      range(9).map((k) => 1000 * 2 ** (k / 4)),
      12,
    )
    const rows = gaussianRows(
      world,
      random,
      stimulus.map((value) => 40 * Math.log2(value)),
    )
    const input = recorded(rows, { stimulus }, { stimulus: { unit: 'Hz', logStimulus: true } })
    const { result, page } = await analyse('fisher', input, { at: [2000], span: 0.6 })
    const offsets = stimulus.map((value) => Math.log2(value / 2000))
    const near = range(108).filter((t) => Math.abs(offsets[t]) <= 0.6)
    expect([result.points[0].at, result.points[0].trials, page.blocks[0].items[0].unit]).toEqual([
      2000,
      60,
      'octaves⁻²',
    ])
    expectClose(
      result.points[0].information,
      plainFisher(
        near.map((t) => rows[t]),
        near.map((t) => cubic(offsets[t])),
      )(1),
      1e-4,
    )
    expectClose((await analyse('fisher', input, { pair: [1000, 4000] })).result.pairs[0].gap, 2)
  })

  it('gives the Fisher matrix in a plane', async () => {
    const fields = makeWorld(random, 6, { gain: 4, tuning: TUNINGS.fields })
    const [stimulus, y] = [0, 1].map(() => range(300).map(() => Number((100 * random.uniform()).toFixed(1))))
    const rows = gaussianRows(fields, random, stimulus, {}, y)
    const { result, page } = await analyse(
      'fisher',
      recorded(rows, { stimulus, y }, { stimulus: { secondStimulus: 'y' } }),
      { at: [50, 40], span: 45 },
    )
    const near = range(300).filter((t) => Math.hypot(stimulus[t] - 50, y[t] - 40) <= 45)
    const terms = (a, b) => [1, a, b, a * a, a * b, b * b, a ** 3, a * a * b, a * b * b, b ** 3]
    const entry = plainFisher(
      near.map((t) => rows[t]),
      near.map((t) => terms(stimulus[t] - 50, y[t] - 40)),
    )
    const [{ matrix }] = result.map.points
    for (const [name, a, b] of [
      ['xx', 1, 1],
      ['yy', 2, 2],
      ['xy', 1, 2],
    ])
      expectClose(matrix[name].value, entry(a, b), 1e-6)
    expect(page.blocks[1]).toMatchObject({ id: 'ellipses', equalScales: true })
  })

  it('plans for drift', async () => {
    // In the long run, alternation meets only the noise at the highest frequency: 1 − a + a(1 − φ)/(1 + φ).
    const kept = Math.exp(-1 / 20)
    expectClose(driftInflation({ share: 0.3, timescale: 20 }, 1), 0.7 + (0.3 * (1 - kept)) / (1 + kept), 1e-3)
    const trials = async (options) => (await analyse('plan', { type: 'nothing' }, options)).result.trials
    const [plain, blocked, continuous] = [
      await trials({}),
      await trials({ slowShare: 0.2, block: 50 }),
      await trials({ continuous: true }),
    ]
    expect([blocked > plain, continuous > plain]).toEqual([true, true])
  })
})

it('turns a Fisher matrix into the ellipse of its inverse', () => {
  // Eigenvalues 1 along (1, −1) and 9 along (1, 1).
  expect(errorEllipse(5, 4, 5)).toEqual({ major: 1, minor: 1 / 3, angle: -45 })
  expect([errorEllipse(1, 0, 4).angle + 0, errorEllipse(1, 2, 1)]).toEqual([0, null])
})

describe('a continuous stimulus', () => {
  const random = new Random(2)
  const stimulus = range(2500).map(() => 360 * random.uniform())
  const worldOf = (tuning) => makeWorld(random, 15, { gain: 4, tuning })
  const inputOf = (world) => recorded(gaussianRows(world, random, stimulus), { stimulus })

  it('takes a narrower span for narrower tuning, and reads the truth with both', async () => {
    const spans = []
    for (const world of [worldOf(TUNINGS.broad), worldOf(TUNINGS.narrow)]) {
      const { result, page } = await analyse('fisher', inputOf(world))
      const truth = mean(result.points.map(({ at }) => truthsOf(world, slopeOf(world, at)).information))
      expectClose(result.summary.information.value, truth, 0.1)
      expect([result.points.length, codes(result).includes('span-too-wide'), page.blocks[1].id]).toEqual([
        24,
        false,
        'information',
      ])
      spans.push(mean(result.points.map(({ span }) => span)))
    }
    expect(spans[1]).toBeLessThan(0.7 * spans[0])
  })

  it('warns of a span that is too wide, and gives nothing where there are no trials', async () => {
    const { result } = await analyse('fisher', inputOf(worldOf(TUNINGS.narrow)), { at: [100], span: 80 })
    expect(codes(result)).toContain('span-too-wide')
    const half = stimulus.map((value) => value / 2)
    const input = recorded(gaussianRows(worldOf(TUNINGS.broad), random, half), { stimulus: half })
    const unseen = (await analyse('fisher', input, { at: [90, 270] })).result
    expect([
      unseen.points[0].information > 0,
      unseen.points[1].information,
      codes(unseen).includes('too-few-nearby'),
    ]).toEqual([true, null, true])
  })

  it.each(['correlations', 'scaling', 'conditions', 'advice'])(
    'is taken by %s, at the place that is named',
    async (kind) => {
      const { page } = await analyse(kind, inputOf(worldOf(TUNINGS.broad)), {
        at: [90],
        ...(kind === 'scaling' ? { orderings: 20 } : {}),
      })
      expect(page.headline).toContain('90°')
    },
  )

  it.each([
    ['crossed', {}, 'continuous-stimulus'],
    ['discriminability', {}, 'continuous-stimulus'],
    ['scaling', { at: [1, 2] }, 'several-places'],
    ['fisher', { covariates: ['pupil'] }, 'unknown-column'],
  ])('is refused by %s with %o', async (kind, options, code) => {
    await expect(analyse(kind, inputOf(worldOf(TUNINGS.broad)), options)).rejects.toMatchObject({ code })
  })
})

describe('time', () => {
  const random = new Random(3)
  const DRIFT = { own: [[0.3, 60]], shared: [[0.3, 60]] }
  const [untuned, tuned] = [0, 1].map((gain) => makeWorld(random, 30, { gain }))
  const fisher = async (world, stimulus, options, choices, slowness = DRIFT) =>
    (await analyse('fisher', recorded(gaussianRows(world, random, stimulus, slowness), { stimulus }, choices), options))
      .result

  it('recovers the share and timescale of drift', async () => {
    const [{ time }] = (await fisher(untuned, inBlocks(1500, 50))).pairs
    expectClose(time.drift.share, 0.3, 0.2)
    expectClose(time.drift.timescale, 60, 0.3)
  })

  it('finds nothing in blocks that only drift, unless told to ignore it', async () => {
    const [allowed, ignored] = [
      await fisher(untuned, inBlocks(400, 50)),
      await fisher(untuned, inBlocks(400, 50), { drift: 'ignore' }),
    ]
    expect([allowed.pairs[0].p > 0.01, ignored.pairs[0].p < 1e-4, codes(ignored)[0]]).toEqual([
      true,
      true,
      'drift-ignored',
    ])
  })

  it('gives one block a stimulus a verdict only if it is steady', async () => {
    const drifting = await fisher(tuned, inBlocks(300, 150))
    expect([drifting.pairs[0].p, drifting.summary.p, drifting.pairs[0].time.looks === 'sorted']).toEqual([
      null,
      null,
      false,
    ])
    const steady = await fisher(tuned, inBlocks(300, 150), {}, {}, {})
    expect([steady.pairs[0].p < 1e-6, codes(steady)]).toEqual([true, []])
  })

  it('sees that a file was sorted afterwards, and its remedy restores the verdict', async () => {
    const shown = interleaved(random, [0, 30], 150)
    const rows = gaussianRows(tuned, random, shown, DRIFT)
    const order = range(300).sort((a, b) => shown[a] - shown[b])
    const run = async (choices) =>
      (
        await analyse(
          'fisher',
          recorded(
            order.map((t) => rows[t]),
            { stimulus: order.map((t) => shown[t]) },
            choices,
          ),
        )
      ).result
    const sorted = await run()
    expect([sorted.pairs[0].p, sorted.pairs[0].time.looks]).toEqual([null, 'sorted'])
    const [restored] = (await run(sorted.warnings[0].remedies[0].hints)).pairs
    expectClose(restored.biasCorrected, sorted.pairs[0].biasCorrected)
    expect([restored.p < 1e-6, restored.time.arrangement]).toEqual([true, 'interleaved'])
  })

  it('keeps the papers’ estimate for interleaved trials, and sets the other beside it', async () => {
    const stimulus = interleaved(random, [0, 30], 200)
    const input = recorded(gaussianRows(tuned, random, stimulus, { own: [[0.6, 300]] }), { stimulus })
    const [auto, ignored, modelled] = await Promise.all(
      ['auto', 'ignore', 'model'].map(async (drift) => (await analyse('fisher', input, { drift })).result),
    )
    expect(auto.pairs[0].biasCorrected).toBe(ignored.pairs[0].biasCorrected)
    expect(auto.pairs[0].withDrift.information.value).toBe(modelled.pairs[0].biasCorrected)
  })

  it('allows for consecutive moments that the user has not declared, and raises them', async () => {
    const heading = wandering(random, 3000)
    const input = recorded(gaussianRows(untuned, random, heading, DRIFT), { stimulus: heading })
    const { result } = await analyse('fisher', input, { at: [0, 120, 240] })
    expect([codes(input.recording), result.points.every(({ time }) => time.modelled), result.summary.p > 0.01]).toEqual(
      [['looks-sequential'], true, true],
    )
    expect(
      codes(recorded(gaussianRows(untuned, random, heading), { stimulus: random.shuffled(heading) }).recording),
    ).toEqual([])
  })

  it('widens the error where one timescale cannot describe the noise, and only there', async () => {
    const heading = wandering(random, 3000)
    const inflationWith = async (rows) =>
      (await analyse('fisher', recorded(rows, { stimulus: heading }, { sequential: true }), { at: [90], span: 120 }))
        .result.points[0].time.inflation
    const plain = gaussianRows(untuned, random, heading, DRIFT)
    // Each neuron's tuning comes and goes, so its slope differs between stretches, and is nothing on average.
    const gains = untuned.own.map(() => series(random, 3000, [[1, 150]]))
    const fickle = plain.map((each, t) =>
      each.map((value, i) => value + gains[i][t] * Math.cos((heading[t] * Math.PI) / 180)),
    )
    expect([(await inflationWith(fickle)) > 1.5, await inflationWith(plain)]).toEqual([true, 1])
  })

  it.each([
    [200, DRIFT, true],
    [200, {}, false],
    [50, DRIFT, false],
  ])(
    'withholds the verdict on conditions in blocks of %i only if they cannot be told from time',
    async (block, slowness, isWithheld) => {
      const stimulus = interleaved(random, [0, 30], 200)
      const input = recorded(gaussianRows(tuned, random, stimulus, slowness), {
        stimulus,
        state: inBlocks(400, block, [0, 1]),
      })
      const { result } = await analyse('conditions', input, { by: 'state' })
      const [{ biasCorrected, matched }] = result.comparisons
      expect([biasCorrected.p === null, matched.p === null, codes(result).includes('condition-is-time')]).toEqual(
        Array(3).fill(isWithheld),
      )
    },
  )
})

describe('neurons recorded apart', () => {
  const random = new Random(4)
  const [world, stimulus] = [makeWorld(random, 10), interleaved(random, [0, 30, 60, 90], 30)]
  const input = recorded(gaussianRows(world, random, stimulus), { stimulus }, { recordedApart: true })

  it('have I_shuffle and nothing that needs correlations', async () => {
    const { result, page } = await analyse('fisher', input, { pair: [0, 30] })
    expect(result.pairs[0]).toMatchObject({
      naive: null,
      biasCorrected: null,
      p: null,
      diag: null,
      diagCi95: null,
      dPrime: null,
    })
    expect([
      holds(result.pairs[0].shuffleCi95, truthsOf(world, slopeOf(world, 0, 30)).shuffle),
      page.blocks[0].items[0].label,
    ]).toEqual([true, 'I_shuffle'])
  })

  it.each([
    ['correlations', (result) => result.encoding],
    ['scaling', (result) => result.fullPopulation],
    ['crossed', (result) => result.crossed],
    ['conditions', (result) => result.comparisons[0].biasCorrected],
  ])('leave %s undefined, with the reason', async (kind, valueOf) => {
    const { result } = await analyse(kind, input)
    expect([valueOf(result), codes(result).includes('recorded-apart')]).toEqual([null, true])
  })
})

describe('more neurons than trials', () => {
  const random = new Random(5)
  const world = makeWorld(random, 150)
  const stimulus = interleaved(random, [0, 30, 180, 210], 20)
  const input = recorded(gaussianRows(world, random, stimulus), { stimulus })

  it('leads with a stated size and a decoder’s bound', async () => {
    const { result, page } = await analyse('fisher', input, { pair: [0, 30] })
    const [{ biasCorrected, matched, alternatives }] = result.pairs
    expect([biasCorrected, matched.size, alternatives.extrapolated]).toEqual([null, 19, null])
    expect(alternatives.decoders.ridge.ci95[0]).toBeLessThan(truthsOf(world, slopeOf(world, 0, 30)).information)
    expect(page.headline).toMatch(/^19 of the 150 neurons carry [\d.]+ \[/)
  })

  it('gives a pair the same numbers alone as among the others', async () => {
    const [alone, among] = await Promise.all(
      [{ pair: [0, 30] }, {}].map((options) => analyse('fisher', input, { ...options, alternatives: 'never' })),
    )
    expect(among.result.pairs[0]).toEqual(alone.result.pairs[0])
  })

  it('crosses decoders at one size, and refuses or explains a size that is too large', async () => {
    const { result } = await analyse('crossed', input)
    expect([result.crossed, result.matched.size, result.matched.forward.ci95.length]).toEqual([null, 19, 2])
    await expect(analyse('fisher', input, { size: 151 })).rejects.toMatchObject({ code: 'size-too-large' })
    expect(codes((await analyse('fisher', input, { size: 100, alternatives: 'never' })).result)).toContain(
      'size-too-large',
    )
  })

  it('averages categories over every two, and names no best pair in noise', async () => {
    const noise = recorded(
      gaussianRows(makeWorld(random, 5, { gain: 0 }), random, stimulus),
      { stimulus },
      { stimulus: { categorical: true } },
    )
    const { summary } = (await analyse('fisher', noise)).result
    const { result, page } = await analyse('discriminability', noise)
    expect(summary).toMatchObject({ over: 'all', count: 6 })
    expectClose(summary.information.value, mean(result.dPrimeSquared.flat().filter((value) => value !== null)), 1e-8)
    expect(page.headline).toMatch(/none stands out/)
  })
})
