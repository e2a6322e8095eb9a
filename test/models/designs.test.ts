// Fits to experiments that are not a few stimuli, interleaved, with independent trials.
import { describe, expect, it } from 'vitest'
import { fittedModel } from '../../src/analyses/fit/result.ts'
import { designOf, foldsFor } from '../../src/core/models/fit/design.ts'
import { designEffect } from '../../src/core/models/fit/folds.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { mean, range } from '../../src/core/numeric/vector.ts'
import { population, record, SCHEDULES } from '../../validation/encoding/experiments.ts'
import { analyse } from '../support/analysis.ts'
import { bells, modelInput, NOISES, relativeError } from '../support/models.ts'
import { simulated } from './simulated.ts'

const codes = ({ warnings }) => warnings.map(({ code }) => code)
const inputOf = (experiment) => ({ type: 'recording', recording: record(experiment, 0) })

describe('a continuous stimulus', () => {
  const sharp = bells(16, { family: 'gaussian', fano: 1, exponent: 0 }, { window: 1 })
  const random = new Random(0)
  // Three times as dense over the first half of the circle.
  const stimuli = range(800).map((t) => 180 * (random.uniform() + Number(t % 4 === 0)))

  it('is not binned, so its spread passes for neither noise nor jitter', async () => {
    const { result } = await analyse('fit', await simulated(sharp, { trials: 1, stimuli }), {
      tuning: 'circular-gaussian',
      variance: 'constant',
      refits: 2,
    })
    // Bins of 5° would raise the variance by about 0.8.
    expect(mean(result.model.noise.fano)).toBeCloseTo(1, 1)
    expect(result.model.noise.jitter ?? 0).toBeLessThan(0.35)
    expect(result.model.stimulus.prior).toBeUndefined()
    expect(result.fit.direct.points).toHaveLength(8)
  })

  it('shows its occupancy, which can be the prior', async () => {
    const input = await simulated(bells(3), { trials: 1, stimuli })
    const options = {
      tuning: 'circular-gaussian',
      noise: 'poisson',
      refits: 0,
      samples: 8,
      marginal: [],
      ensemble: 'presented',
    }
    const { result, page } = await analyse('ssi', input, options)
    const over = (from, to) => mean(result.prior.filter((_, s) => result.stimuli[s] > from && result.stimuli[s] < to))
    expect(relativeError(over(20, 160) / over(200, 340), 3)).toBeLessThan(0.15)
    expect(page.blocks.map(({ id }) => id)).toContain('occupancy')
    expect(page.blocks.find(({ actions }) => actions).actions[0].options.ensemble).toBe('continuous')
  })

  it('in a plane is refused, with what to use instead', async () => {
    const { recording } = await simulated(bells(2), { trials: 1, stimuli })
    const stimulus = { ...recording.stimulus, second: { name: 'y', values: Float64Array.from(stimuli) } }
    await expect(analyse('ssi', { type: 'recording', recording: { ...recording, stimulus } })).rejects.toThrow(
      /in a plane.*use the Fisher information/,
    )
  })
})

it('a log axis is fitted in octaves, and labelled in the stimulus’s own values', async () => {
  const curves = [{ family: 'gaussian', preferred: 11, width: 1, background: 2, amplitude: 30 }]
  const model = {
    stimulus: { min: 8, max: 14, log: true, unit: 'Hz' },
    window: 1,
    tuning: { family: 'individual', curves },
    noise: NOISES.poisson,
  }
  const input = await simulated(model, { trials: 100, stimuli: range(7).map((k) => 256 * 2 ** k) })
  const { result } = await analyse('fit', input, { refits: 0 })
  expect(result.neurons[0].curve).toMatchObject({ preferred: expect.closeTo(11, 1), width: expect.closeTo(1, 1) })
  expect(result.stimuli.at(-1)).toBe(16384)
  const found = await analyse('ssi', modelInput(fittedModel(result)), { at: [4096] })
  // One width from the peak, f = 2 + 30/√e and f′ = −30/√e.
  expect(relativeError(found.result.fisher[0], 900 / Math.E / (2 + 30 / Math.sqrt(Math.E)))).toBeLessThan(0.1)
  expect(found.result.stimuli).toEqual([4096])
  expect(found.page.blocks[1].x).toMatchObject({ log: true, min: 256, max: 16384 })
})

describe('slow noise', () => {
  const drifting = {
    model: population(10, NOISES.poisson, { tuned: 0, background: 4 }),
    drift: { share: 0.5, timescale: 40 },
  }
  const quick = { noise: 'poisson', refits: 0 }

  it('is not taken for tuning when stimuli come in blocks', async () => {
    const { result, page } = await analyse('fit', inputOf({ ...drifting, schedule: SCHEDULES.blocks(4, 4, 25) }), quick)
    expect(codes(result)).toContain('no-information')
    expect(page.methods).toMatch(/stimuli came in blocks/)
  })

  it('keeps training trials away from those that are held out', () => {
    const design = designOf(record({ ...drifting, schedule: SCHEDULES.wandering(1500, 15), sequential: true }, 0))
    for (const { training, heldOut } of foldsFor(design, 0)) {
      expect(heldOut.at(-1) - heldOut[0]).toBe(heldOut.length - 1)
      expect(training.filter((trial) => trial > heldOut[0] - 40 && trial < heldOut.at(-1) + 40)).toHaveLength(0)
    }
  })

  it('gives no verdict when each stimulus has one block', async () => {
    const { result, page } = await analyse(
      'fit',
      inputOf({ ...drifting, schedule: SCHEDULES.blocks(4, 1, 100) }),
      quick,
    )
    expect(codes(result)).toContain('drift-between-blocks')
    expect(page.headline).toMatch(/cannot be told from time/)
  })

  it('raises the variance of a contrast as its covariance says', () => {
    const labels = range(40).map((t) => Math.floor(t / 10) % 2)
    const timeline = { times: range(40), drift: { share: 0.5, timescale: 6 } }
    const covariance = (i, j) => (i === j ? 1 : 0.5 * Math.exp(-Math.abs(i - j) / 6))
    const plain = mean(labels.map((a, i) => 40 * mean(labels.map((b, j) => (a === b ? 1 : -1) * covariance(i, j)))))
    expect(designEffect({ levels: [0, 1], levelOf: labels, timeline }, false)).toBeCloseTo(plain, 10)
  })
})
