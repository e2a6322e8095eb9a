import { describe, expect, it } from 'vitest'
import { fromRows, share } from '../../src/core/numeric/matrix.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { normalCdf } from '../../src/core/numeric/special.ts'
import { mean, range } from '../../src/core/numeric/vector.ts'
import {
  directions,
  inBlocks,
  interleaved,
  neurons,
  repeated,
  sessionOf,
  wandering,
} from '../../validation/decoding/sessions.ts'
import { analyse } from '../support/analysis.ts'

const codes = ({ warnings }) => warnings.map(({ code }) => code)

function session(stimuli, { gain = 0, lingering = 'own', count = 40, random = new Random(1), ...choices } = {}) {
  return sessionOf(neurons(count, gain, random).draw(stimuli, lingering, 100, random), stimuli, choices)
}

describe('with drift and no information', () => {
  it('decoders read chance in blocks, where random splits read 72%', async () => {
    const runs = await repeated('blocks', 8, async (random) => {
      const input = session(inBlocks([0, 30], 200, 100), { random })
      const decoded = await analyse('decode', input, { method: ['lda'], splits: 4 })
      const reconstructed = await analyse('reconstruct', input, { method: ['lda'] })
      expect(decoded.page.methods).toMatch(/stimuli came in blocks.*stretches of time/)
      return [decoded.result.pairs[0].decoders.lda.accuracy, reconstructed.result.decoders.lda.accuracy]
    })
    for (const k of [0, 1]) expect(Math.abs(mean(runs.map((run) => run[k])) - 0.5)).toBeLessThan(0.06)
  })

  it('a wandering heading is not reconstructed, and no neuron is tuned to it', async () => {
    const input = session(wandering(1000, 10, new Random(2)))
    const { result, page } = await analyse('reconstruct', input, { method: ['posterior-mean'] })
    expect(result.decoders['posterior-mean'].aboveChance).toBe(false)
    expect(page.headline).toContain('not clearly better than chance')
    expect((await analyse('overview', input)).result.tuned).toBeLessThanOrEqual(2)
  })

  it('subsamples of blocks show none', async () => {
    const options = { estimators: ['bias-corrected', 'diag-eq29'], trials: [150], repeats: 2 }
    const { result } = await analyse('compare', session(inBlocks([0, 30], 200, 100)), options)
    expect(Math.abs(900 * result.estimators['bias-corrected'].mean[0])).toBeLessThan(1)
    expect(result.estimators['diag-eq29'].mean).toEqual([null])
  })

  it('one block a stimulus gets no verdict, with the reason and a remedy', async () => {
    const input = session(inBlocks([0, 30], 200, 200))
    const decoded = await analyse('decode', input, { method: ['lda'], splits: 2, permutations: 3 })
    const reconstructed = await analyse('reconstruct', input, { method: ['lda'] })
    const overview = await analyse('overview', input)
    expect(decoded.result.pairs[0].decoders.lda.permuted.p).toBeNull()
    expect(reconstructed.result.decoders.lda.aboveChance).toBeNull()
    expect(overview.result.neurons.map(({ p }) => p)).toEqual(Array(40).fill(null))
    for (const { result, page } of [decoded, reconstructed, overview]) {
      expect(page.headline).toContain('cannot be told from time')
      expect(result.warnings[0]).toMatchObject({
        code: 'drift-between-blocks',
        remedies: [{ hints: { sortedByStimulus: true } }],
      })
    }
  })
})

describe('with information', () => {
  it('it is found in blocks through the drift, by shifted labels too', async () => {
    const input = session(inBlocks([0, 30], 200, 25), { gain: 2, count: 20 })
    const { result, page } = await analyse('decode', input, { method: ['diagonal'], splits: 3, permutations: 19 })
    expect(result.pairs[0].decoders.diagonal.permuted.p).toBe(0.05)
    expect(page.methods).toContain('19 random shifts of the stimulus labels in time')
    expect((await analyse('reconstruct', input, { method: ['lda'] })).result.decoders.lda.aboveChance).toBe(true)
  })

  it('sorted independent trials keep their verdict, with no warning', async () => {
    const input = session(inBlocks([0, 30], 100, 100), { gain: 3, lingering: 'none', count: 10 })
    const { result, page } = await analyse('decode', input, { method: ['lda'], splits: 2 })
    expect([codes(result), page.headline]).toEqual([[], expect.stringContaining('and recovers')])
  })

  it('the headline is the mean over pairs, and the ROC area is Φ(d′/√2)', async () => {
    const input = session(interleaved(directions(4), 600, new Random(3)), { gain: 1, lingering: 'none', count: 6 })
    const { result, page } = await analyse('decode', input, { method: ['lda'], splits: 4 })
    const each = result.pairs.map(({ decoders }) => decoders.lda)
    expect(result.summary).toMatchObject({ pairs: 4, of: 4 })
    expect(result.summary.decoders.lda.accuracy).toBeCloseTo(mean(each.map(({ accuracy }) => accuracy)), 12)
    expect(page.headline).toMatch(/^Over 4 neighbouring pairs, Shrinkage LDA is right on [\d.]+ \[[\d.]+, [\d.]+\]%/)
    for (const { area, information } of each) expect(area).toBeCloseTo(normalCdf(90 * Math.sqrt(information / 2)), 1)
  })
})

describe('categories', () => {
  it.each([
    [4, 6, 6],
    [14, 70, 91],
  ])('%i of them are summarised over %i of %i pairs', async (levels, pairs, of) => {
    const stimuli = interleaved(directions(levels), 10, new Random(5))
    const input = session(stimuli, {
      gain: 2,
      lingering: 'none',
      count: 3,
      stimulus: { categorical: true, period: null },
    })
    const { result } = await analyse('decode', input, { method: ['diagonal'], splits: 1 })
    expect(result.summary).toMatchObject({ pairs, of })
    expect(result.pairs[1].stimuli.map(Number)).toEqual(
      directions(levels)
        .slice(1, 3)
        .map((each) => expect.closeTo(each, 3)),
    )
  })
})

describe('neurons recorded apart', () => {
  // Both neurons adapt alike over their own repeats. Side by side, that looks like shared noise which could be cancelled.
  const random = new Random(4)
  const stimuli = range(1200).map((trial) => trial % 2)
  const rows = stimuli.map((stimulus, trial) =>
    [stimulus, 0].map((signal) => signal + 0.2 * random.normal() + 3.4 * (trial / 1200)),
  )
  const input = (recordedApart) =>
    sessionOf(share(fromRows(rows)), stimuli, { recordedApart, stimulus: { period: null } })

  it('are decoded as a pseudo-population, which holds I_shuffle and no more', async () => {
    const options = { method: ['lda'], splits: 4, correlations: true }
    expect((await analyse('decode', input(false), options)).result.pairs[0].decoders.lda.information).toBeGreaterThan(
      10,
    )
    const { result, page } = await analyse('decode', input(true), options)
    const [{ decoders, direct }] = result.pairs
    expect(Math.abs(decoders.lda.information * (0.04 + 3.4 ** 2 / 12) - 1)).toBeLessThan(0.3)
    expect([direct.biasCorrected, direct.diag, decoders.lda.diag]).toEqual([null, null, null])
    expect([codes(result), page.headline]).toEqual([
      ['pseudo-population'],
      expect.stringContaining('pseudo-population'),
    ])
  })

  it('have no noise correlations, and no Cramér–Rao bound', async () => {
    expect((await analyse('overview', input(true))).result.noiseCorrelations).toBeNull()
    const { estimators } = (
      await analyse('compare', input(true), { estimators: ['naive', 'shuffle'], trials: [600], repeats: 1 })
    ).result
    expect([estimators.naive.mean, estimators.shuffle.mean]).toEqual([[null], [expect.closeTo(1, 0)]])
    const { result } = await analyse('reconstruct', input(true), { method: ['lda'] })
    expect(result.fisher).toEqual([null, null])
    expect(result.decoders.lda.accuracy).toBeCloseTo(normalCdf(0.5), 1)
  })
})
