import { EigenvalueDecomposition, inverse, Matrix, solve } from 'ml-matrix'
import { describe, expect, it } from 'vitest'
import { DECODER_NAMES, fitReadout } from '../../../src/core/decoding/decoders.ts'
import {
  centred,
  difference,
  neuronWeights,
  residuals,
  summariseTraining,
  toMatrix,
  unitScale,
} from '../../../src/core/decoding/features.ts'
import { smallerGram, solvePenalised } from '../../../src/core/decoding/gram.ts'
import { Lanczos } from '../../../src/core/decoding/lanczos.ts'
import { ledoitWolf } from '../../../src/core/decoding/lda.ts'
import { withOperators } from '../../../src/core/decoding/operator.ts'
import { leaveOneOut } from '../../../src/core/decoding/ridge.ts'
import { blockedSplit, foldSplit, randomSplit } from '../../../src/core/decoding/splits.ts'
import { fitVariationalLogistic } from '../../../src/core/decoding/variational-logistic.ts'
import { UNWATCHED } from '../../../src/core/errors.ts'
import { fromRows, row } from '../../../src/core/numeric/matrix.ts'
import { columnGram, multiplyVector } from '../../../src/core/numeric/products.ts'
import { Random } from '../../../src/core/numeric/random.ts'
import { logGamma } from '../../../src/core/numeric/special.ts'
import { dot, mean, range, sum } from '../../../src/core/numeric/vector.ts'
import { drawExperiment } from '../../../src/core/simulation/experiment.ts'
import { defineSimulation, populationOf } from '../../../src/core/simulation/simulators.ts'
import { readoutTruth, truePair } from '../../../src/core/simulation/truth.ts'

// Each decoder is held against a plain twin, written from its definition with ml-matrix.

function experiment(neurons, [first, second], simulator = 'limited-range') {
  const population = populationOf(defineSimulation(simulator, { neurons }))
  const { responses, trials } = drawExperiment(population, [0, 20], Math.max(first, second), new Random(neurons))
  const groups = [trials[0].slice(0, first), trials[1].slice(0, second)]
  const rowsOf = (each) => new Matrix(each.map((trial) => [...row(responses, trial)]))
  return { responses, groups, rowsOf, truth: () => truePair(population, [0, 20]) }
}

const SHAPES = [
  ['more trials', 15, [60, 60]],
  ['more neurons', 61, [14, 14]],
  ['unequal trials', 8, [21, 50]],
  ['one neuron', 1, [20, 20]],
]

const column = (values) => Matrix.columnVector([...values])
const labelsOf = ([a, b]) => [...a.map(() => -1), ...b.map(() => 1)]
const stacked = (parts) => new Matrix(parts.flatMap((part) => part.to2DArray()))
const scatterOf = (x) => x.transpose().mmul(x)
const largestEigen = (symmetric) => {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(symmetric, { assumeSymmetric: true })
  return { value: realEigenvalues.at(-1), vector: eigenvectorMatrix.getColumnVector(symmetric.rows - 1) }
}

/** The distance between two vectors' directions. */
function apart(a, b) {
  const [u, v] = [a, b].map((each) => column(each.to1DArray?.() ?? each)).map((each) => each.div(each.norm()))
  return u.sub(v).norm()
}

function plainMoments({ groups, rowsOf }) {
  const [a, b] = groups.map(rowsOf)
  const signal = column(b.mean('column')).sub(column(a.mean('column')))
  return { signal, noise: stacked([a.center('column'), b.center('column')]) }
}

function plainShrinkage(z) {
  const s = scatterOf(z).div(z.rows)
  const distance = Matrix.sub(s, Matrix.eye(z.columns)).norm() ** 2
  const errors = range(z.rows).map((t) => scatterOf(z.getRowVector(t)).sub(s).norm() ** 2)
  return Math.min(1, mean(errors) / z.rows / distance)
}

function plainVariationalLogistic(x, labels) {
  const pull = x.transpose().mmul(column(labels)).div(2)
  const posterior = (precision, lambda) => {
    const curvature = x.transpose().mmul(x.clone().mulColumnVector(lambda))
    const inverted = Matrix.diag(precision).add(curvature.mul(2))
    const logs = new EigenvalueDecomposition(inverted, { assumeSymmetric: true }).realEigenvalues.map(Math.log)
    const v = inverse(inverted)
    return { v, w: v.mmul(pull), logDeterminant: -sum(logs) }
  }
  let { v, w } = posterior(Array(x.columns).fill(100), Array(x.rows).fill(1 / 8))
  for (let step = 0, previous = -Infinity; step < 1000; step++) {
    const second = w.mmul(w.transpose()).add(v)
    const xi = x.mmul(second).mul(x).sum('row').map(Math.sqrt)
    const lambda = xi.map((value) => Math.tanh(value / 2) / (4 * value))
    const rates = second.diag().map((value) => 1e-4 + value / 2)
    const next = posterior(
      rates.map((rate) => 0.51 / rate),
      lambda,
    )
    ;({ v, w } = next)
    const bound =
      (w.dot(pull) + next.logDeterminant) / 2 +
      sum(xi.map((value, t) => -Math.log(1 + Math.exp(-value)) - value / 2 + lambda[t] * value ** 2)) +
      sum(rates.map((rate) => (-1e-4 * 0.51) / rate - 0.51 * Math.log(rate) + logGamma(0.51) + 0.51))
    if (bound - previous < 1e-5 * Math.abs(bound)) break
    previous = bound
  }
  return w
}

describe.each(SHAPES)('with %s', (_, neurons, sizes) => {
  const data = experiment(neurons, sizes)
  const { responses, groups, rowsOf } = data
  const weightsOf = (name) => fitReadout(name, responses, groups, UNWATCHED).weights

  it('early stopping follows plain gradient descent', () => {
    const fitted = groups.map((trials) => trials.slice(0, Math.ceil(trials.length / 2)))
    const stopping = groups.map((trials, g) => trials.slice(fitted[g].length))
    const centre = rowsOf(fitted.flat()).mean('column')
    const [train, stop] = [fitted, stopping].map((part) => {
      const x = rowsOf(part.flat()).subRowVector(centre)
      const pull = x.transpose().mmul(column(labelsOf(part)).sub(mean(labelsOf(fitted))))
      const curvature = scatterOf(x)
      return { curvature, gradient: (w) => curvature.mmul(w).sub(pull) }
    })
    const step = 0.1 / largestEigen(train.curvature).value
    const w = Matrix.zeros(neurons, 1)
    for (let k = 0; k < 10_000; k++) {
      w.sub(train.gradient(w).mul(step))
      if (train.gradient(w).dot(stop.gradient(w)) <= 0) break
    }
    expect(apart(weightsOf('early-stopping'), w)).toBeLessThan(1e-6)
  })

  it('leave-one-out in closed form equals refitting without each trial', () => {
    const x = rowsOf(groups.flat()).center('column')
    const y = column(labelsOf(groups)).center('column').to1DArray()
    const [found] = leaveOneOut(smallerGram(fromRows(x.to2DArray()), UNWATCHED), 7, [Float64Array.from(y)])
    for (const t of [0, 5, x.rows - 1]) {
      const others = x.clone().removeRow(t)
      const pull = others
        .center('column')
        .transpose()
        .mmul(column(y.toSpliced(t, 1)))
      const w = solve(scatterOf(others).add(Matrix.eye(neurons).mul(7)), pull)
      expect(found[t]).toBeCloseTo(x.getRowVector(t).dot(w), 9)
    }
  })

  it('ridge solves the penalised problem for one of its penalties', () => {
    const x = rowsOf(groups.flat()).center('column')
    const sd = x.standardDeviation('column', { unbiased: false })
    const [scatter, pull] = [scatterOf(x.divRowVector(sd)), x.transpose().mmul(column(labelsOf(groups)))]
    const distances = range(16).map((k) => {
      const penalty = (10 * neurons * x.rows) / 10 ** (k / 2)
      return apart(weightsOf('ridge'), solve(Matrix.eye(neurons).mul(penalty).add(scatter), pull).divColumnVector(sd))
    })
    expect(Math.min(...distances)).toBeLessThan(1e-9)
  })

  it('shrinkage LDA follows Ledoit and Wolf', () => {
    const { signal, noise } = plainMoments(data)
    const sd = noise.standardDeviation('column', { unbiased: false })
    const z = noise.divRowVector(sd)
    const rho = neurons > 1 ? plainShrinkage(z) : 1
    const shrunk = Matrix.eye(neurons)
      .mul(rho)
      .add(scatterOf(z).mul((1 - rho) / z.rows))
    expect(apart(weightsOf('lda'), solve(shrunk, signal.divColumnVector(sd)).divColumnVector(sd))).toBeLessThan(1e-9)
  })

  it('the diagonal decoder divides by each variance', () => {
    const { signal, noise } = plainMoments(data)
    expect(apart(weightsOf('diagonal'), signal.divColumnVector(noise.variance('column')))).toBeLessThan(1e-12)
  })

  it('dDR is the optimal readout in the plane of the signal and the first noise axis', () => {
    const { signal, noise } = plainMoments(data)
    const axes = neurons > 1 ? [signal, largestEigen(scatterOf(noise)).vector] : [signal]
    const plane = stacked(axes.map((axis) => axis.transpose()))
    const w = plane.transpose().mmul(solve(scatterOf(noise.mmul(plane.transpose())), plane.mmul(signal)))
    expect(apart(weightsOf('ddr'), w)).toBeLessThan(1e-6)
  })

  it.each(DECODER_NAMES)('%s learns nothing from held-out trials', (name) => {
    const { training, heldOut } = randomSplit(groups, new Random(1))
    const spoiled = { ...responses, data: responses.data.slice() }
    for (const trial of heldOut.flat()) row(spoiled, trial).fill(1e6)
    // `source` is the responses themselves, and not something learned.
    const learned = (from) => ({ ...fitReadout(name, from, training, UNWATCHED), source: null })
    expect(learned(spoiled)).toEqual(learned(responses))
  })
})

it.each([
  [6, 20],
  [16, 6],
])('variational logistic regression follows its update equations, with %i neurons', (neurons, trials) => {
  const { groups, rowsOf } = experiment(neurons, [trials, trials])
  const x = rowsOf(groups.flat()).center('column').scale('column')
  const found = fitVariationalLogistic(fromRows(x.to2DArray()), Float64Array.from(labelsOf(groups)), UNWATCHED)
  expect(
    column(found)
      .sub(plainVariationalLogistic(x, labelsOf(groups)))
      .norm(),
  ).toBeLessThan(1e-7)
})

describe('a problem too large to copy', () => {
  const { responses, groups, truth } = experiment(1401, [1500, 1403], 'cortex')
  for (let trial = 0; trial < responses.rows; trial++) row(responses, trial)[3] = 2
  const training = summariseTraining(responses, groups)
  const features = residuals(
    training,
    training.noise.map((spread) => 1 / spread),
  )
  const z = toMatrix(features)
  const scatter = columnGram(z)
  const v = training.noise.map((_, i) => Math.sin(i))

  it('streams through the kernels and gives the same products', () => {
    const outputs = multiplyVector(z, v)
    const moment = multiplyVector(scatter, v).map((value) => value / z.rows)
    withOperators([features], UNWATCHED, (x) => {
      expect(column(x.times(v)).sub(column(outputs)).abs().max()).toBeLessThan(1e-10)
      expect(column(x.secondMoment(v)).sub(column(moment)).abs().max()).toBeLessThan(1e-10)
      expect(column(x.meanProduct(outputs)).sub(column(moment)).abs().max()).toBeLessThan(1e-10)
    })
  })

  it('is solved to the stated residual', () => {
    const solution = withOperators([features], UNWATCHED, (x) => new Lanczos(x, v).solve(0.5))
    const residual = multiplyVector(scatter, solution).map((value, i) => value / z.rows + 0.5 * solution[i] - v[i])
    expect(Math.sqrt(dot(residual, residual) / dot(v, v))).toBeLessThan(1.01e-8)
  })

  it('gets from LDA nearly what the exact shrinkage and a direct solution give', () => {
    const gram = { x: z, overTrials: false, products: scatter }
    const rho = ledoitWolf(gram, z.rows)
    const signal = difference(features, training.samples[0].mean, training.samples[1].mean)
    const [exact] = solvePenalised(gram, (z.rows * rho) / (1 - rho), [signal])
    const found = fitReadout('lda', responses, groups, UNWATCHED).weights
    expect(readoutTruth(truth(), found) / readoutTruth(truth(), neuronWeights(features, exact))).toBeCloseTo(1, 1)
  })

  it('gets from ridge a readout that is as good as the best fixed penalty gives', () => {
    const standard = centred(training, unitScale(training))
    const pair = truth()
    const labels = labelsOf(groups)
    const best = withOperators([standard], UNWATCHED, (x) => {
      const lanczos = new Lanczos(x, x.meanProduct(labels))
      return Math.max(...[100, 10, 1].map((shift) => readoutTruth(pair, neuronWeights(standard, lanczos.solve(shift)))))
    })
    expect(readoutTruth(pair, fitReadout('ridge', responses, groups, UNWATCHED).weights) / best).toBeGreaterThan(0.98)
  })

  it.each(['early-stopping', 'ridge', 'lda', 'ddr'])('lets %s be cancelled', (name) => {
    let calls = 0
    const control = {
      checkpoint() {
        if (++calls > 3) throw new Error('cancelled')
      },
    }
    expect(() => fitReadout(name, responses, groups, control)).toThrow('cancelled')
  })
})

describe('splits', () => {
  const groups = [range(10), range(23).map((trial) => 100 + trial)]

  it('divide every trial between training and testing', () => {
    for (const { training, heldOut } of [randomSplit(groups, new Random(0)), blockedSplit(groups, 0.9)]) {
      expect(heldOut.map((trials) => trials.length)).toEqual([4, 8])
      expect(groups.map((_, g) => [...training[g], ...heldOut[g]].sort((a, b) => a - b))).toEqual(groups)
    }
    expect(blockedSplit(groups, 0.5).heldOut[0]).toEqual([5, 6, 7, 8])
  })

  it('hold out each trial in exactly one fold', () => {
    const folds = range(5).map((fold) => foldSplit(groups, fold, 5))
    expect(groups.map((_, g) => folds.flatMap(({ heldOut }) => heldOut[g]))).toEqual(groups)
    expect(folds[1].training[0]).toEqual([0, 1, 4, 5, 6, 7, 8, 9])
  })
})
