import { describe, expect, it } from 'vitest'
import { Random } from '../../src/core/numeric/random.ts'
import { range } from '../../src/core/numeric/vector.ts'
import { COUNTS, fixture, read } from '../formats/support.ts'
import { analyse, inputFrom, inputFromDataset } from '../support/analysis.ts'
import { loadReference } from '../support/recordings.ts'
import { expected, hasReference } from '../support/reference.ts'

async function imported(name, hints) {
  const { dataset, recipe } = await read(fixture(name), hints)
  return inputFromDataset(dataset, recipe.preparation)
}

describe('rasters and PSTHs', () => {
  it.each([
    ['spike times', 'plain.nwb', {}],
    ['bins', 'trial-structs.mat', { axes: ['trial', 'neuron', 'time'], binWidth: 0.1 }],
  ])('show the known spikes of %s', async (_, name, hints) => {
    const { result, present } = await analyse('raster', await imported(name, hints), { from: 0, to: 1, step: 0.1 })
    // At 90° the second neuron fires 1, 6 and 4 spikes, one in each bin of 0.1 s from the onset.
    const { byStimulus, raster, name: neuron } = result.neurons[1]
    expect([1, 5, 9].map((trial) => COUNTS[trial][1])).toEqual([1, 6, 4])
    expect(byStimulus[1].mean).toEqual([10, 6.6667, 6.6667, 6.6667, 3.3333, 3.3333, 0, 0, 0, 0])
    expect(byStimulus[1].se.slice(0, 2)).toEqual([0, 3.3333])
    expect(raster[1]).toEqual([[0.05], [0.05, 0.15, 0.25, 0.35, 0.45, 0.55], [0.05, 0.15, 0.25, 0.35]])
    expect(present({ neuron, stimulus: '1' }).blocks[0].series.at(-1).x).toHaveLength(11)
  })

  it('are refused without timing, or for a neuron that is not there', async () => {
    await expect(analyse('raster', inputFrom([[1], [2]], [0, 1]))).rejects.toThrow(/no spike times/)
    await expect(analyse('raster', await imported('plain.nwb'), { neurons: ['9'] })).rejects.toThrow(/no neuron 9/)
  })
})

describe('information over time', () => {
  it('is zero before a signal, and grows in proportion to the window after it', async () => {
    // Each of 4 neurons has unit variance in each bin, and from bin 5 on a slope of 0.5: I = 4 × 0.25 a bin.
    const random = new Random(1, 'timecourse')
    const [trials, neurons, bins] = [2000, 4, 10]
    const values = Float64Array.from(range(trials * neurons * bins), (i) => {
      const stimulus = Math.floor(i / (neurons * bins)) % 2
      return random.normal() + (i % bins >= 5 ? 0.5 * stimulus : 0)
    })
    const activity = { kind: 'bins', values, bins, lengths: new Int32Array(trials).fill(bins), width: 0.1, start: -0.5 }
    const { dataset } = inputFrom(
      range(trials).map(() => range(neurons)),
      range(trials).map((trial) => trial % 2),
    )
    const input = inputFromDataset({ ...dataset, activity }, { stimulus: { column: 'stimulus' }, window: [0, 0.5] })
    const { result } = await analyse('timecourse', input, { width: 0.1, step: 0.1 })
    const errors = (estimates, truth) =>
      estimates.map(({ biasCorrected, sd }, i) => Math.abs(biasCorrected - truth(i)) / sd)
    expect([result.sliding.length, result.growing.length]).toEqual([10, 5])
    expect(
      Math.max(...errors(result.sliding, (i) => (i < 5 ? 0 : 1)), ...errors(result.growing, (i) => i + 1)),
    ).toBeLessThan(3.5)
  })

  it('says why where trials are too few, or were not recorded', async () => {
    const input = await imported('gaps.nwb', { missing: 'drop-neurons' })
    const { result } = await analyse('timecourse', input, { pair: [0, 90] })
    expect(result.sliding[0]).toMatchObject({ window: [-0.25, -0.05], neurons: 0, biasCorrected: null, shuffle: null })
    expect(result.warnings.map(({ code }) => code)).toContain('too-few-trials')
  })

  it.skipIf(!hasReference)('gives the reference estimate when its window grows to the count window', async () => {
    const answer = expected('fisher').pairs.find(({ recording }) => recording === 'ecker-v1')
    const { result } = await analyse('timecourse', await loadReference('ecker-v1'), { pair: answer.stimuli })
    const whole = result.growing.find(({ window }) => window[1] === 0.5)
    for (const measure of ['biasCorrected', 'sd', 'shuffle', 'diag'])
      expect(whole[measure] / answer[measure]).toBeCloseTo(1, 8)
  })
})
