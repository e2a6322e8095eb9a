import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { FISHER } from '../../src/analyses/catalog/fisher.ts'
import { InputError } from '../../src/core/errors.ts'
import { takeColumns, toRows } from '../../src/core/numeric/matrix.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { range } from '../../src/core/numeric/vector.ts'
import { analyse, inputFrom } from '../support/analysis.ts'
import { codes, expectClose, inputOf, plainCorrected, plainUncorrelated, responses, twoStimuli } from './plain.ts'

async function fisher(blocks, edit) {
  const { result, page } = await analyse('fisher', inputOf(blocks, { edit }), { alternatives: 'never' })
  return { ...result.pairs[0], codes: codes(result), messages: result.warnings.map(({ message }) => message), page }
}

const blocks = twoStimuli(30, 24, 5)
const wanted = { biasCorrected: plainCorrected(...blocks, 10), ...plainUncorrelated(...blocks, 10) }

describe('neurons that cannot be used', () => {
  it('leaves out and names silent ones, and noiseless ones separately', async () => {
    const found = await fisher(blocks, (row, stimulus) => [0, ...row, 0.1, stimulus / 3])
    for (const name of Object.keys(wanted)) expectClose(found[name], wanted[name])
    expect(found.neurons).toBe(5)
    expect(found.leftOut).toEqual({ silent: ['0', '6'], separating: ['7'], dependent: [] })
    expect(found.codes.toSorted()).toEqual(
      ['silent-neurons', 'noiseless-neurons', ...(await fisher(blocks)).codes].sort(),
    )
    expect(found.messages[found.codes.indexOf('silent-neurons')]).toContain('0 and 6')
  })

  it('leaves copies and sums out of the inverse only', async () => {
    const found = await fisher(blocks, (row) => [...row, 1e6 * row[1] + 3, 0.1 * row[0] - row[4] / 3])
    expectClose(found.biasCorrected, wanted.biasCorrected)
    expect([found.neurons, found.leftOut.dependent]).toEqual([5, ['5', '6']])
    expect(found.shuffle).toBeGreaterThan(wanted.shuffle)
  })

  it('finds copies even when they take the neurons past the trials', async () => {
    const few = twoStimuli(20, 20, 25)
    const found = await fisher(few, (row) => [...row, ...row.map((value) => -2 * value)])
    expectClose(found.biasCorrected, plainCorrected(...few, 10))
    expect(found.leftOut.dependent).toEqual(range(25).map((i) => String(25 + i)))
  })

  it('gives no number when silent trials make too many neurons look dependent', async () => {
    const found = await fisher(twoStimuli(30, 30, 80), (row, _, trial) => (trial % 3 === 0 ? row.map(() => 0) : row))
    expect([found.biasCorrected, found.leftOut.dependent]).toEqual([null, []])
  })

  it('keeps a near copy, whose small difference is a neuron in its own right', async () => {
    const found = await fisher(blocks, (row) => [...row.slice(0, 4), row[0] + 1e-4 * row[4]])
    expect(found.neurons).toBe(5)
    expectClose(found.biasCorrected, wanted.biasCorrected, 1e-6)
  })
})

describe('the limit ν − N − 3 > 0', () => {
  it('is undefined at 0, says what is needed, and still gives I_shuffle and I_diag', async () => {
    const tight = twoStimuli(13, 12, 20)
    const found = await fisher(tight)
    expect(found).toMatchObject({
      naive: null,
      biasCorrected: null,
      sd: null,
      ci95: null,
      dPrime: null,
      threshold: null,
      trialsNeeded: 26,
    })
    expect(found.messages[0]).toContain('at least 26 trials in all (13 of each stimulus)')
    expectClose(found.shuffle, plainUncorrelated(...tight, 10).shuffle)
    expectClose(found.diag, plainUncorrelated(...tight, 10).diag)
  })

  it('is defined at 1, with a warning', async () => {
    const tight = twoStimuli(13, 13, 20)
    const found = await fisher(tight)
    expectClose(found.biasCorrected, plainCorrected(...tight, 10), 1e-8)
    expect(found.codes).toContain('barely-enough-trials')
  })

  it('needs seven trials for one neuron', async () => {
    const [enough, short] = [twoStimuli(4, 3, 1), twoStimuli(3, 3, 1)]
    const found = await fisher(enough)
    expectClose(found.biasCorrected, plainCorrected(...enough, 10))
    expectClose(found.shuffle, found.biasCorrected)
    expect((await fisher(short)).biasCorrected).toBeNull()
  })
})

describe('every analysis of a pair', () => {
  const warned = async (kind, input) =>
    codes((await analyse(kind, input, kind === 'decode' ? { splits: 2 } : {})).result)

  it.each(['fisher', 'correlations', 'scaling', 'decode', 'reconstruct'])(
    '%s says what spoils the direct estimate',
    async (kind) => {
      expect(await warned(kind, inputOf(twoStimuli(13, 13, 20)))).toContain('barely-enough-trials')
      expect(await warned(kind, inputOf(blocks, { edit: (row, stimulus) => [...row, stimulus] }))).toContain(
        'noiseless-neurons',
      )
      const edit = (row, stimulus) => row.map((value) => (stimulus === 0 ? value : 2 * value + 1))
      expect(await warned(kind, inputOf(twoStimuli(150, 40, 20), { edit }))).toContain('unequal-variances')
      expect(await warned(kind, inputOf(twoStimuli(150, 40, 20)))).not.toContain('unequal-variances')
    },
  )
})

it('warns of drift that passes for information, but not when the stimuli are interleaved', async () => {
  const rows = toRows(responses(200, 100, 0)).map((row, trial) =>
    row.map((value, i) => value + (Math.sin(i) * trial) / 15),
  )
  const run = async (stimulusOf) => (await analyse('fisher', inputFrom(rows, range(200).map(stimulusOf)))).result
  const [blocked, interleaved] = [await run((trial) => Number(trial >= 100)), await run((trial) => trial % 2)]
  expect([blocked.pairs[0].ci95[0] > 0, blocked.pairs[0].p]).toEqual([true, null])
  expect(codes(blocked)).toContain('drift-between-blocks')
  expect(codes(interleaved)).not.toContain('drift-between-blocks')
})

it('shows an unstable I_diag with an interval that has no upper end', async () => {
  const { result, page, tidy } = await analyse('fisher', inputOf(twoStimuli(6, 6, 60)), { alternatives: 'never' })
  const [{ diag, diagStable, diagCi95 }] = result.pairs
  expect([diag > 0, diagStable, diagCi95[1]]).toEqual([true, false, null])
  expect(codes(result)).toContain('diag-imprecise')
  expect(page.blocks[0].items.at(-1).value.interval[1]).toBeNull()
  expect(tidy.find(({ measure }) => measure === 'diag')).toMatchObject({ value: diag, high: null })
})

describe('huge and tiny responses', () => {
  it.each([
    ['× 1e140', (value) => value * 1e140, 1e-10],
    ['× 1e−140', (value) => value * 1e-140, 1e-10],
    ['× 5000, beyond the integer kernel', (value) => value * 5000, 1e-10],
    ['+ 1e9, within it', (value) => value + 1e9, 1e-6],
  ])('change nothing: %s', async (_, change, tolerance) => {
    const found = await fisher(blocks, (row) => row.map(change))
    for (const name of Object.keys(wanted)) expectClose(found[name], wanted[name], tolerance)
  })

  it.each([1e170, 1e-170])('are refused at %f, where their squares cannot be held', async (scale) => {
    await expect(fisher(blocks, (row) => row.map((value) => value * scale))).rejects.toThrow(/Rescale/)
  })

  it('keep an interval around an enormous d′', async () => {
    const { biasCorrected, ci95, fractionCorrect, p } = await fisher(blocks, (row, stimulus) =>
      row.map((value) => value + 1e8 * stimulus),
    )
    expect(biasCorrected).toBeGreaterThan(1e14)
    expect(ci95[0] < biasCorrected && biasCorrected < ci95[1] && ci95[1] < 3 * ci95[0]).toBe(true)
    expect([fractionCorrect, p < 1e-100]).toEqual([1, true])
  })
})

it('reports a negative estimate as it is', async () => {
  const same = takeColumns(blocks[0], range(5))
  const found = await fisher([same, same])
  expectClose(found.biasCorrected, (-5 * (2 / 30)) / 100)
  expect(found).toMatchObject({ ci95: [0, 0], diag: null, dPrime: 0, fractionCorrect: 0.5, threshold: null })
  expect(found.codes).toEqual(['diag-undefined', 'no-information'])
})

it.each(FISHER.map(({ kind }) => kind).filter((kind) => kind !== 'plan'))(
  '%s meets any small recording with finite numbers or a clear refusal',
  async (kind) => {
    const recordings = fc.record({
      trials: fc.array(fc.integer({ min: 1, max: 14 }), { minLength: 1, maxLength: 4 }),
      neurons: fc.integer({ min: 1, max: 9 }),
      rate: fc.constantFrom(0, 0.05, 0.5, 20),
      categorical: fc.boolean(),
      seed: fc.nat(),
    })
    const property = fc.asyncProperty(recordings, async ({ trials, neurons, rate, categorical, seed }) => {
      const random = new Random(seed)
      const stimuli = trials.flatMap((each, level) => Array(each).fill(30 * level))
      const rows = stimuli.map((stimulus) =>
        range(neurons).map((i) => random.poisson(rate * (1 + Math.sin(i + stimulus)))),
      )
      const found = await analyse(
        kind,
        inputFrom(rows, stimuli, { categorical }),
        kind === 'scaling' ? { orderings: 7 } : {},
      ).catch((error) => error)
      if (found instanceof InputError) expect(Math.min(trials.length, ...trials.slice(0, 2))).toBe(1)
      else if (found instanceof Error) throw found
      else expect(found.page.headline).not.toMatch(/undefined|null|∞/)
    })
    await fc.assert(property, { seed: 1, numRuns: Number(process.env.SPIKEINFO_FUZZ_RUNS ?? 40) })
  },
)
