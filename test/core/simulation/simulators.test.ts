import { inverse, Matrix } from 'ml-matrix'
import { describe, expect, it } from 'vitest'
import { EXAMPLES } from '../../../src/analyses/examples.ts'
import { columnMeans, toRows } from '../../../src/core/numeric/matrix.ts'
import { Random } from '../../../src/core/numeric/random.ts'
import { mean } from '../../../src/core/numeric/vector.ts'
import { choosePair } from '../../../src/core/recording/pairs.ts'
import { drawTrials } from '../../../src/core/simulation/population.ts'
import { recordingTruths } from '../../../src/core/simulation/recording-truth.ts'
import { defineSimulation, populationOf, recognise, SIMULATOR_NAMES } from '../../../src/core/simulation/simulators.ts'
import { synthesize } from '../../../src/core/simulation/synthesize.ts'
import { trueInformation, truePair } from '../../../src/core/simulation/truth.ts'
import { inputFromDataset } from '../../support/analysis.ts'

function covarianceOf({ own, loadings }) {
  const factor = new Matrix(toRows(loadings))
  return factor.mmul(factor.transpose()).add(Matrix.diag([...own]))
}

/** Eqs 1, 5 and 4 of Kanitscheider et al. 2015, written plainly. */
function plainTruth(slope, covariance) {
  const d = Matrix.columnVector([...slope])
  const w = Matrix.columnVector([...slope].map((value, i) => value / covariance.get(i, i)))
  return {
    information: d.dot(inverse(covariance).mmul(d)),
    shuffle: d.dot(w),
    diag: d.dot(w) ** 2 / w.dot(covariance.mmul(w)),
  }
}

function recordingOf(simulation, where = []) {
  const { dataset, preparation } = synthesize(simulation)
  return inputFromDataset(dataset, { ...preparation, where }).recording
}

/** The moments of a pair, measured from its trials. */
function measured({ responses }, { trials, gap }) {
  const rows = toRows(responses)
  const [a, b] = trials.map((each) => new Matrix(each.map((trial) => rows[trial])))
  const before = a.mean('column')
  const slope = b.mean('column').map((value, i) => (value - before[i]) / gap)
  const [first, second] = [a, b].map((x) => x.center('column')).map((x) => x.transpose().mmul(x))
  return plainTruth(slope, first.add(second).div(a.rows + b.rows - 2))
}

describe.each(SIMULATOR_NAMES)('the simulator %s', (name) => {
  it.each([5, 80])('gives the truth that a dense inverse gives, with %i neurons', (neurons) => {
    const pair = truePair(populationOf(defineSimulation(name, { neurons })), [0, 20])
    const truth = trueInformation(pair)
    for (const [measure, value] of Object.entries(plainTruth(pair.slope, covarianceOf(pair)))) {
      expect(truth[measure] / value).toBeCloseTo(1, 9)
    }
  })

  it('draws trials that hold the true information', () => {
    const recording = recordingOf(
      defineSimulation(name, {
        neurons: 7,
        trials: 12_000,
        stimuli: [0, 40],
        spikes: 20,
        schedule: 'interleaved',
        drift: 0,
      }),
    )
    const pair = choosePair(recording.stimulus)
    const [truth] = recordingTruths(recording, [pair])
    // The estimates' relative SD is under 1.5% at this size.
    for (const [measure, value] of Object.entries(measured(recording, pair))) {
      expect(Math.abs(value / truth[measure] - 1)).toBeLessThan(0.045)
    }
  })
})

describe('the Gabor model', () => {
  it.each([11.3, 0.8])('fires %f spikes a trial when asked to', (spikes) => {
    const counts = drawTrials(populationOf(defineSimulation('gabor-a', { spikes })), 0, 4000, new Random(1))
    expect(mean(columnMeans(counts)) / spikes).toBeCloseTo(1, 1)
  })

  it('approaches the information in the image, |J′|²/σ₀², from below', () => {
    const image = (degrees) =>
      Array.from({ length: 1024 }, (_, pixel) => {
        const [x, y, angle] = [(pixel % 32) - 15.5, (pixel >> 5) - 15.5, (degrees * Math.PI) / 180]
        const carrier = Math.cos(((2 * Math.PI) / (32 / 1.5)) * (x * Math.cos(angle) + y * Math.sin(angle)))
        return 0.75 * Math.exp(-(x * x + y * y) / (2 * 6.4 ** 2)) * carrier
      })
    const [before, after] = [image(-7), image(0)]
    const limit = after.reduce((total, value, i) => total + ((value - before[i]) / 7) ** 2, 0) / 0.2 ** 2
    const population = populationOf(defineSimulation('gabor-a', { spikes: 1e6 }))
    const share = trueInformation(truePair(population, [-7, 0])).information / limit
    expect(share).toBeGreaterThan(0.999)
    expect(share).toBeLessThan(1)
  })
})

it('limits information to I₀/(1 + εI₀)', () => {
  const informationWith = (jitter) =>
    trueInformation(truePair(populationOf(defineSimulation('information-limiting', { jitter })), [0, 0.01])).information
  const free = informationWith(0)
  expect(informationWith(4)).toBeCloseTo(free / (1 + 16 * free), 7)
})

describe('the truth of a recording', () => {
  const simulation = defineSimulation('cortex', { neurons: 7, trials: 24_000, stimuli: [330, 0], spikes: 20 })

  it('follows a filter on the condition, and goes the short way round', () => {
    const recording = recordingOf(simulation, [{ column: 'attention', values: ['toward'] }])
    const pair = choosePair(recording.stimulus)
    const [{ information }] = recordingTruths(recording, [pair])
    expect(Math.abs(measured(recording, pair).information / information - 1)).toBeLessThan(0.045)
  })

  it('follows a choice of neurons, and is unknown for another stimulus', () => {
    const recording = recordingOf(defineSimulation('independent', { neurons: 4, trials: 2 }))
    const pairs = [choosePair(recording.stimulus)]
    const of = (neuronNames) => recordingTruths({ ...recording, neuronNames }, pairs)[0].information
    expect(of(['n0', 'n3']) + of(['n1', 'n2'])).toBeCloseTo(of(recording.neuronNames), 12)
    expect(recordingTruths({ ...recording, stimulus: { name: 'attention', period: null } }, pairs)).toBeNull()
    expect(recordingTruths({ ...recording, stimulus: { name: 'direction', period: 180 } }, pairs)).toBeNull()
  })

  it('is unknown for a record that is not ours', () => {
    expect(recognise(simulation)).toEqual(simulation)
    expect(recognise({ ...simulation, simulator: 'constructor' })).toBeNull()
    expect(recognise({ ...simulation, parameters: { ...simulation.parameters, neurons: 1e9 } })).toBeNull()
  })
})

it.each([
  ['gabor-a', { jitter: 2 }, /has no jitter/],
  ['limited-range', { neurons: 5000 }, /at most 2000 neurons/],
  ['cortex', { stimuli: [0, 0] }, /one stimulus twice/],
  ['cortex', { stimuli: [-7, 0] }, /from 0 up to/],
  ['cortex', { spikes: 0 }, /value of spikes/],
  ['cortex', { trials: 1e7 }, /million responses/],
  ['cortex', { jitter: 40 }, /below zero/],
])('refuses %s with %o', (name, parameters, message) => {
  expect(() => synthesize(defineSimulation(name, parameters))).toThrow(message)
})

it.each(EXAMPLES)('the example $id says that it is simulated, and follows its seed', (example) => {
  const { name, dataset, preparation } = example.make(3)
  const { recording } = inputFromDataset(dataset, preparation)
  expect(`${name} ${example.description}`).toMatch(/\(simulated\) Simulated/)
  const all = Array.from(recording.stimulus.index.keys())
  const pair = recording.stimulus.continuous
    ? { stimuli: [0, 1], gap: 1, trials: [all, all] }
    : choosePair(recording.stimulus)
  expect(recordingTruths(recording, [pair])[0].information).toBeGreaterThan(0)
  const start = (seed) => example.make(seed).dataset.activity.responses.data.slice(0, 200)
  expect(start(3)).toEqual(dataset.activity.responses.data.slice(0, 200))
  expect(start(4)).not.toEqual(start(3))
})
