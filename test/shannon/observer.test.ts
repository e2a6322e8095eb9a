import { describe, expect, it } from 'vitest'
import { drawMirrored } from '../../src/core/models/draw.ts'
import { exactGrid, quadratureGrid } from '../../src/core/models/ensemble.ts'
import { populationOf, tuningAt } from '../../src/core/models/population.ts'
import { fromRows, row, toRows } from '../../src/core/numeric/matrix.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { dot, range } from '../../src/core/numeric/vector.ts'
import { fisherOverview } from '../../src/core/shannon/fisher-estimator.ts'
import { likelihoodOf } from '../../src/core/shannon/likelihood.ts'
import { observe, observerOf } from '../../src/core/shannon/observer.ts'
import { resolveObserver } from '../../src/core/shannon/quadrature.ts'
import { logLikelihoods } from '../../src/core/shannon/trial-likelihoods.ts'
import { bells, EVERY_NOISE, modelFrom, NOISES, uneven } from '../support/models.ts'
import { entropy, jointDensity, plainReading } from './plain.ts'

const SHOWN = [0, 37, 201.5]

function readEach(observer, neurons, responses, shown) {
  const found = []
  observe(observer, neurons, ({ read, takePosterior }) =>
    read(responses, shown, (reading) => found.push({ ...structuredClone(reading), posterior: takePosterior() })),
  )
  return found
}

/** Draws responses at each stimulus shown, and reads them with each observer. */
function readings(population, observers, neurons, repeats) {
  const rows = range(repeats * SHOWN.length).map((t) => t % SHOWN.length)
  const [responses] = drawMirrored(population.noise, tuningAt(population, SHOWN).means, rows, new Random(0))
  const read = (observer) =>
    readEach(
      observer,
      neurons,
      toRows(responses),
      rows.map((shown) => observer.grid.stimuli.length + shown),
    )
  return { rows, responses, found: observers.map(read) }
}

const worstGap = (a, b) =>
  Math.max(...a.flatMap((x, t) => Array.from(x.specific, (v, i) => Math.abs(v - b[t].specific[i]))))

describe.each(Object.entries(EVERY_NOISE))('the posterior kernel with %s noise', (_, noiseOf) => {
  // In the long window most stimuli are skipped.
  it.each([
    [5, 0.2],
    [8, 0.2],
    [8, 2],
  ])('equals removing each of %i neurons by brute force, in a window of %s s', (size, window) => {
    const stimulus = { period: 360, prior: { kind: 'peaked', centre: 90, width: 70 } }
    const model = modelFrom(uneven(size, noiseOf(size), { stimulus, window }))
    const population = populationOf(model)
    const grid = quadratureGrid(model.stimulus, 50)
    const { rows, responses, found } = readings(population, [observerOf(population, grid, SHOWN)], range(size), 4)
    const means = toRows(tuningAt(population, [...grid.stimuli, ...SHOWN]).means)
    const plain = (kept) => {
      const densities = means.map((each) => jointDensity(model, each, kept))
      return rows.map((shown, t) => {
        const logs = densities.map((density) => density(row(responses, t)))
        const reading = plainReading(grid, logs.slice(0, 50), logs[50 + shown])
        return { ...reading, specific: entropy(grid.masses, grid.widths) - entropy(reading.posterior, grid.widths) }
      })
    }
    const whole = plain(range(size))
    const without = range(size).map((i) => plain(range(size).filter((j) => j !== i)))
    found[0].forEach((reading, t) => {
      for (const measure of ['specific', 'surprise']) {
        expect(reading[measure][0]).toBeCloseTo(whole[t][measure], 6)
        without.forEach((rest, i) =>
          expect(reading[measure][i + 1]).toBeCloseTo(whole[t][measure] - rest[t][measure], 6),
        )
      }
      whole[t].posterior.forEach((mass, g) => expect(reading.posterior[g]).toBeCloseTo(mass, 8))
    })
  })

  it.each([3, 14])('gives the log-likelihoods of %i neurons on many trials, whichever of them are silent', (size) => {
    const model = modelFrom(uneven(size, noiseOf(size)))
    const population = populationOf(model)
    const { means } = tuningAt(population, [0, 50, 110, 200, 290])
    const random = new Random(0)
    const trials = range(40).map((t) => range(size).map(() => (40 * random.uniform() < t ? random.poisson(6) : 0)))
    const found = toRows(logLikelihoods(likelihoodOf(population.noise, means), fromRows(trials), range(40)))
    const densities = toRows(means).map((each) => jointDensity(model, each, range(size)))
    trials.forEach((r, t) =>
      densities.forEach((density, s) => expect(found[t][s] - found[t][0]).toBeCloseTo(density(r) - densities[0](r), 9)),
    )
  })

  it('loses under 1e-6 bit by scouting, and under 1e-3 to a grid four times as fine', () => {
    const model = modelFrom(uneven(60, noiseOf(60)))
    const population = populationOf(model)
    const greatestFisher = fisherOverview(population, model.stimulus).greatest
    const { observer } = resolveObserver(population, model.stimulus, { greatestFisher, shown: SHOWN })
    const fine = quadratureGrid(model.stimulus, 4 * observer.grid.stimuli.length)
    const observers = [observer, { ...observer, stride: 1, halvings: 0 }, observerOf(population, fine, SHOWN)]
    const [scouted, everywhere, finer] = readings(population, observers, range(60), 30).found
    expect(observer.stride).toBeGreaterThan(1)
    expect(worstGap(scouted, everywhere)).toBeLessThan(1e-6)
    expect(worstGap(scouted, finer)).toBeLessThan(1e-3)
  })
})

describe.each(['poisson', 'shared gain', 'one covariance', 'factors'])('jitter with %s noise', (name) => {
  it.each([{ period: 360 }, { min: 0, max: 360 }])('is the likelihood convolved by brute force, on %j', (stimulus) => {
    const json = uneven(4, { ...EVERY_NOISE[name](4), jitter: 9 }, { stimulus })
    const curves = json.tuning.curves.map((curve) => ({
      ...Object.fromEntries(Object.entries(curve).filter(([name]) => name !== 'opposite')),
      family: stimulus.period ? 'circular-gaussian' : 'gaussian',
    }))
    const model = modelFrom({ ...json, tuning: { family: 'individual', curves } })
    const population = populationOf(model)
    const grid = quadratureGrid(model.stimulus, 40)
    const nodes = grid.stimuli.length
    const observer = observerOf(population, grid, SHOWN, 1, undefined, 2)
    const { rows, responses, found } = readings(population, [observer], [2], 2)
    const seen = range(481).map((degree) => degree - 60)
    const means = toRows(tuningAt(population, seen).means)
    const plain = (kept, t) => {
      const densities = means.map((each) => Math.exp(jointDensity(model, each, kept)(row(responses, t))))
      const logs = [...grid.stimuli, ...SHOWN].map((s) =>
        Math.log(
          dot(
            densities,
            seen.map((u) => Math.exp(-(((u - s) / 9) ** 2) / 2)),
          ),
        ),
      )
      const { posterior, surprise } = plainReading(grid, logs.slice(0, nodes), logs[nodes + rows[t]])
      return { surprise, specific: entropy(grid.masses, grid.widths) - entropy(posterior, grid.widths) }
    }
    found[0].forEach((reading, t) => {
      const [whole, rest] = [plain([0, 1, 2, 3], t), plain([0, 1, 3], t)]
      for (const measure of ['specific', 'surprise']) {
        expect(reading[measure][0]).toBeCloseTo(whole[measure], 3)
        expect(reading[measure][1]).toBeCloseTo(whole[measure] - rest[measure], 3)
      }
    })
  })
})

describe('the grid', () => {
  it('sums a dense discrete circle on fewer nodes, to 1e-4 bit', () => {
    const model = modelFrom(bells(64, NOISES.poisson, { stimulus: { period: 360, points: 360 } }))
    const population = populationOf(model)
    const greatestFisher = fisherOverview(population, model.stimulus).greatest
    const { observer } = resolveObserver(population, model.stimulus, { greatestFisher, shown: SHOWN })
    const exact = observerOf(population, exactGrid(model.stimulus), SHOWN)
    expect(observer.grid.stimuli.length).toBeLessThan(120)
    expect(worstGap(...readings(population, [observer, exact], range(64), 50).found)).toBeLessThan(1e-4)
  })

  it.each([0, 3])('loses under 1e-6 bit by scouting from coarse to fine, with a jitter of %d', (jitter) => {
    const model = modelFrom(uneven(200, { family: 'poisson', jitter }, { window: 2 }))
    const population = populationOf(model)
    const greatestFisher = fisherOverview(population, model.stimulus).greatest
    const { observer } = resolveObserver(population, model.stimulus, { greatestFisher, shown: SHOWN })
    expect(observer.halvings).toBeGreaterThan(1)
    const observers = [observer, { ...observer, stride: 1, halvings: 0 }]
    expect(worstGap(...readings(population, observers, [0, 77], 10).found)).toBeLessThan(1e-6)
  })

  it('keeps a stimulus that only one neuron rules out', () => {
    const curve = (rates) => ({ family: 'per-category', rates })
    const tuning = { family: 'individual', curves: [curve([1000, 1]), curve([5, 5])] }
    const model = modelFrom({ stimulus: { categories: ['a', 'b'] }, window: 1, tuning, noise: NOISES.poisson })
    const observer = observerOf(populationOf(model), exactGrid(model.stimulus), [])
    const [{ specific }] = readEach(observer, [0, 1], [[1000, 5]], [0])
    ;[1, 1, 0].forEach((bits, i) => expect(specific[i]).toBeCloseTo(bits, 9))
  })

  it('keeps such a stimulus under one covariance, where stimuli are screened first', () => {
    const curve = (rates) => ({ family: 'per-category', rates })
    const tuning = { family: 'individual', curves: [curve([100, 1, 1]), curve([5, 5, 100])] }
    const noise = { family: 'gaussian', exponent: 0, correlation: { kind: 'uniform', strength: 0.5 } }
    const model = modelFrom({ stimulus: { categories: ['a', 'b', 'c'] }, window: 1, tuning, noise })
    const [{ specific }] = readEach(
      observerOf(populationOf(model), exactGrid(model.stimulus), []),
      [0, 1],
      [[100, 5]],
      [0],
    )
    ;[Math.log2(3), 1, 0].forEach((bits, i) => expect(specific[i]).toBeCloseTo(bits, 9))
  })

  it('is refined when Fisher information understates how narrow the posteriors are', () => {
    const model = modelFrom(bells(64, NOISES.poisson, { window: 5 }))
    const population = populationOf(model)
    const { observer, resolved } = resolveObserver(population, model.stimulus, { greatestFisher: 0, shown: [] })
    const sd = 1 / Math.sqrt(fisherOverview(population, model.stimulus).greatest)
    expect(360 / observer.grid.stimuli.length).toBeLessThan(1.5 * sd)
    expect(resolved).toBe(true)
  })
})
