import { describe, expect, it } from 'vitest'
import { DECODER_NAMES } from '../../src/core/decoding/decoders.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { normalCdf } from '../../src/core/numeric/special.ts'
import { range } from '../../src/core/numeric/vector.ts'
import { analyse, inputFrom } from '../support/analysis.ts'
import { simulatedInput } from '../support/simulated.ts'

const codes = ({ warnings }) => warnings.map(({ code }) => code)

/** Two stimuli in turn, with `respond(stimulus, trial, random)` giving each trial's row. */
function alternating(trials, respond) {
  const random = new Random(5)
  const stimuli = range(2 * trials).map((trial) => trial % 2)
  return inputFrom(
    stimuli.map((stimulus, trial) => respond(stimulus, trial, random)),
    stimuli,
  )
}

describe('decode', () => {
  it('nears the truth with every decoder when trials are plentiful', async () => {
    const input = simulatedInput('independent', { neurons: 8, trials: 3000, stimuli: [0, 30] })
    const { result } = await analyse('decode', input, { method: [...DECODER_NAMES], splits: 6 })
    const [{ decoders, truth, direct }] = result.pairs
    expect(Object.keys(decoders)).toEqual([...DECODER_NAMES])
    for (const [name, { information, training, accuracy, ci95 }] of Object.entries(decoders)) {
      // dDR has only two dimensions in which to undo the neurons' unequal variances.
      expect(information / truth.information).toBeGreaterThan(name === 'ddr' ? 0.75 : 0.88)
      expect(information / truth.information).toBeLessThan(1.1)
      expect(training / information).toBeCloseTo(1, 0)
      expect(accuracy).toBeCloseTo(normalCdf((30 * Math.sqrt(information)) / 2), 1)
      expect(ci95[0]).toBeLessThan(information)
      expect(ci95[1]).toBeGreaterThan(information)
    }
    expect(direct.biasCorrected / truth.information).toBeCloseTo(1, 1)
    expect(result.warnings).toEqual([])
  })

  it('takes every neighbouring pair, and gives a pair the same numbers alone', async () => {
    const input = simulatedInput('cortex', { neurons: 10, trials: 30, stimuli: [0, 120, 240] })
    const all = await analyse('decode', input, { splits: 3 })
    const one = await analyse('decode', input, { splits: 3, pair: [240, 0], method: ['lda'] })
    expect(all.result.pairs.map(({ stimuli }) => stimuli.join())).toEqual(['0,120', '120,240', '240,0'])
    expect(one.result.pairs[0].decoders.lda).toEqual(all.result.pairs[2].decoders.lda)
    expect(all.present({ pair: '1' }).headline).toContain('120° vs 240°')
    expect(all.tidy).toHaveLength((1 + 3) * 3 * 3)
  })

  it('estimates I_shuffle and I_diag by decoding, beside the direct estimates', async () => {
    const input = simulatedInput('limited-range', { neurons: 20, trials: 4000, stimuli: [0, 20], correlation: 0.7 })
    const { result } = await analyse('decode', input, { method: ['lda'], splits: 6, correlations: true })
    const [{ decoders, direct, truth }] = result.pairs
    expect(truth.shuffle / truth.diag).toBeGreaterThan(2)
    for (const shuffle of [decoders.lda.shuffle, direct.shuffle]) {
      expect(Math.abs(shuffle / truth.shuffle - 1)).toBeLessThan(0.1)
    }
    for (const diag of [decoders.lda.diag, direct.diag, direct.diagEq29]) {
      expect(Math.abs(diag / truth.diag - 1)).toBeLessThan(0.1)
    }
  })

  it('is at chance with permuted labels, with 200 neurons and 40 trials', async () => {
    const input = simulatedInput('information-limiting', { neurons: 200, trials: 20, stimuli: [0, 40] })
    const method = DECODER_NAMES.filter((name) => name !== 'variational-logistic')
    const { result, page } = await analyse('decode', input, { method, splits: 2, permutations: 99 })
    for (const { permuted, information } of Object.values(result.pairs[0].decoders)) {
      // One permutation's accuracy has an SD of about 0.11.
      expect(Math.abs(permuted.accuracy - 0.5)).toBeLessThan(0.04)
      expect(Math.abs(permuted.information)).toBeLessThan(0.01 * information)
      expect(permuted.p).toBe(0.01)
    }
    expect(codes(result)).toEqual(['direct-undefined'])
    expect(page.blocks.at(-1).actions[0].kind).toBe('scaling')
  })

  it('is not flattered by drift when blocks are held out', async () => {
    // Each stimulus has its own block of time, and the neurons wander without caring for the stimulus.
    const random = new Random(2)
    let state = range(40).map(() => 0)
    const rows = range(240).map(() => (state = state.map((value) => 0.9 * value + random.normal())))
    const input = inputFrom(
      rows,
      range(240).map((trial) => (trial < 120 ? 0 : 1)),
    )
    const accuracy = async (blocked) =>
      (await analyse('decode', input, { method: ['lda'], blocked })).result.pairs[0].decoders.lda.accuracy
    expect(await accuracy(false)).toBeGreaterThan(0.9)
    expect(await accuracy(true)).toBeLessThan(0.7)
  })

  it('keeps chance at a half when trials are unequal', async () => {
    const random = new Random(3)
    const stimuli = range(2000).map((trial) => Number(trial % 10 === 0))
    const input = inputFrom(
      stimuli.map(() => [random.normal(), random.normal()]),
      stimuli,
    )
    const { result } = await analyse('decode', input, { method: [...DECODER_NAMES], splits: 5 })
    for (const { accuracy } of Object.values(result.pairs[0].decoders)) expect(accuracy).toBeCloseTo(0.5, 1)
  })

  it.each([
    ['too-few-trials', alternating(9, (stimulus, _, random) => [stimulus + random.normal()])],
    ['no-varying-neurons', alternating(20, (stimulus) => [0, stimulus])],
  ])('gives reasons and no numbers for %s', async (code, input) => {
    const { result, page } = await analyse('decode', input, { correlations: true, permutations: 2 })
    expect(result.pairs[0].decoders.ridge).toMatchObject({ information: null, training: null, accuracy: null })
    expect(codes(result)).toContain(code)
    expect(page.headline).toMatch(/could not be decoded/)
  })

  it('gives no weight to a column that merely repeats the stimulus, and names it', async () => {
    const input = alternating(300, (stimulus, _, random) => [stimulus, random.normal()])
    const { result } = await analyse('decode', input, { method: [...DECODER_NAMES], splits: 3 })
    for (const { accuracy } of Object.values(result.pairs[0].decoders)) expect(accuracy).toBeLessThan(0.6)
    expect(result.warnings).toEqual([{ code: 'noiseless-neurons', message: expect.stringMatching(/: 0\.$/) }])
  })

  it('leaves out, and reports, splits whose held-out output is perfect', async () => {
    const input = alternating(12, (stimulus, trial) => [5 * stimulus + Number(trial < 2)])
    const { result } = await analyse('decode', input, { method: ['diagonal'] })
    expect(result.pairs[0].decoders.diagonal.undefinedSplits).toBeGreaterThan(0)
    expect(codes(result)).toContain('constant-output')
  })

  it.each([1e-3, 1e-6, 1e-11])('holds its interval when the noise is only %d of the signal', async (noise) => {
    const input = alternating(300, (stimulus, _, random) => [stimulus + noise * random.normal()])
    const { result } = await analyse('decode', input, { method: [...DECODER_NAMES], splits: 3 })
    for (const { ci95, accuracy } of Object.values(result.pairs[0].decoders)) {
      expect(ci95[0]).toBeLessThan(noise ** -2)
      expect(ci95[1]).toBeGreaterThan(noise ** -2)
      expect(ci95[1] / ci95[0]).toBeLessThan(1.6)
      expect(accuracy).toBe(1)
    }
  })

  it('refuses variational logistic regression on a large problem, and runs the rest', async () => {
    const input = simulatedInput('independent', { neurons: 1200, trials: 600 })
    const { result } = await analyse('decode', input, { method: ['variational-logistic', 'diagonal'], splits: 1 })
    expect(result.pairs[0].decoders['variational-logistic'].obstacle).toBe('too-large')
    expect(result.pairs[0].decoders.diagonal.accuracy).toBeGreaterThan(0.95)
  })

  it('refuses more fits than could be kept', async () => {
    const options = { splits: 10_000, permutations: 10_000 }
    await expect(analyse('decode', simulatedInput('independent'), options)).rejects.toThrow(/fewer splits/)
  })
})
