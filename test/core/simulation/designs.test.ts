import { Matrix, solve } from 'ml-matrix'
import { describe, expect, it } from 'vitest'
import { toRows } from '../../../src/core/numeric/matrix.ts'
import { dot, mean, range } from '../../../src/core/numeric/vector.ts'
import { signedDifference } from '../../../src/core/recording/pairs.ts'
import { trialCoordinates } from '../../../src/core/recording/recording.ts'
import { analyse } from '../../support/analysis.ts'
import { simulatedInput } from '../../support/simulated.ts'

const truthOf = async (options) => (await analyse('synthesize', { type: 'nothing' }, options)).result

/** dᵀS⁻¹d by ordinary least squares, with the stimulus in the design's second column. */
function regressed(design, rows) {
  const [x, y] = [new Matrix(design), new Matrix(rows)]
  const slopes = solve(x.transpose().mmul(x), x.transpose().mmul(y))
  const residuals = y.sub(x.mmul(slopes))
  const covariance = residuals.transpose().mmul(residuals).div(x.rows)
  return dot(slopes.getRow(1), solve(covariance, Matrix.columnVector(slopes.getRow(1))).to1DArray())
}

describe('simulated designs', () => {
  it('know the information with drift and running, plain and at fixed speed', async () => {
    const parameters = {
      neurons: 2,
      trials: 20_000,
      stimuli: [0, 180],
      spikes: 40,
      drift: 0.1,
      timescale: 2,
      running: 0.25,
    }
    const [truth] = (await truthOf({ simulator: 'cortex', ...parameters })).pairs
    const { responses, stimulus, trialColumns } = simulatedInput('cortex', parameters).recording
    const speeds = trialColumns.find(({ name }) => name === 'speed').values
    const design = Array.from(trialCoordinates(stimulus), (value, trial) => [1, value, speeds[trial]])
    const plain = design.map((columns) => columns.slice(0, 2))
    expect(truth.atFixedSpeed / truth.information).toBeGreaterThan(1.2)
    expect(Math.abs(regressed(plain, toRows(responses)) / truth.information - 1)).toBeLessThan(0.035)
    expect(Math.abs(regressed(design, toRows(responses)) / truth.atFixedSpeed - 1)).toBeLessThan(0.035)
  })

  it('give drift the timescale that was asked for', () => {
    const parameters = { neurons: 1, trials: 20_000, stimuli: [0, 0.01], spikes: 1e4, drift: 0.1, timescale: 10 }
    const { data } = simulatedInput('independent', parameters).recording.responses
    const level = mean(data)
    const gains = data.map((count) => count / level - 1)
    const covariance = (lag) => dot(gains.subarray(lag), gains) / gains.length
    expect(Math.sqrt(covariance(0))).toBeCloseTo(0.1, 2)
    expect(covariance(10) / covariance(0)).toBeCloseTo(Math.exp(-1), 1)
  })

  it('show stimuli in blocks, with a shorter last one', () => {
    const { stimulus } = simulatedInput('independent', { trials: 5, schedule: 'blocks', block: 3 }).recording
    expect([...stimulus.index]).toEqual([0, 0, 0, 1, 1, 1, 0, 0, 1, 1])
  })

  it('give the local information along a continuous stimulus', async () => {
    const options = { simulator: 'independent', neurons: 1, schedule: 'continuous', stimuli: [0, 60] }
    const { points, pairs, tuning } = await truthOf(options)
    // One Poisson neuron has f′²/f, with f ∝ 1 + 19·exp(2(cos θ − 1)), which peaks at 20.
    const [bump, scale] = [19 * Math.exp(-1), tuning.curves[0][0] / 20]
    const slope = scale * bump * Math.sqrt(3) * (Math.PI / 180)
    expect(pairs).toEqual([])
    expect(points[0].information).toBeCloseTo(0, 12)
    expect(points[1].information / (slope ** 2 / (scale * (1 + bump)))).toBeCloseTo(1, 6)
  })

  it('let a heading wander all round the circle, in consecutive moments', () => {
    const { stimulus, timing } = simulatedInput('head-direction', { neurons: 2 }).recording
    const headings = trialCoordinates(stimulus)
    const turns = range(headings.length - 1).map((k) => signedDifference(headings[k], headings[k + 1], 360))
    expect([stimulus.continuous, timing.sequential]).toEqual([true, true])
    expect(Math.sqrt(dot(turns, turns) / turns.length)).toBeCloseTo(12, 0)
    expect(new Set(headings.map((heading) => Math.floor(heading / 10))).size).toBe(36)
  })

  it('refuse a block length without blocks, and a timescale without drift', async () => {
    await expect(truthOf({ block: 5 })).rejects.toThrow('but no blocks')
    await expect(truthOf({ timescale: 5 })).rejects.toThrow('but no drift')
  })
})
