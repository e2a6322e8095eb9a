import { analysis as fisher } from '../../src/analyses/fisher/analysis.ts'
import type { FisherResult } from '../../src/analyses/fisher/result.ts'
import type { Random } from '../../src/core/numeric/random.ts'
import { mean, range, sum } from '../../src/core/numeric/vector.ts'
import { runOn } from './experiments.ts'
import { calibrations, covers, type Design, type Outcomes, rejects, warns } from './rates.ts'
import {
  gaussianRows,
  interleaved,
  makeWorld,
  poissonRows,
  poissonTruth,
  precisionForm,
  recorded,
  series,
  slopeOf,
  type Slowness,
  truthsOf,
  TUNINGS,
  wandering,
  type World,
} from './world.ts'

const AT = [0, 90, 180, 270]
const I = '`fisher`: I at a place'
const TEST = '`fisher`: any information at a place'

const uniform = (random: Random, trials: number, extent = 360) => range(trials).map(() => extent * random.uniform())

function coverageOf(world: World, { points = [], summary }: FisherResult): Outcomes['coverage'] {
  const truths = points.map(({ at }) => truthsOf(world, slopeOf(world, at)))
  return {
    [I]: points.map(({ ci95 }, k) => covers(ci95, truths[k].information)),
    '`fisher`: I_shuffle': points.map(({ shuffleCi95 }, k) => covers(shuffleCi95, truths[k].shuffle)),
    '`fisher`: I_diag': points.map(({ diagCi95 }, k) => covers(diagCi95, truths[k].diag)),
    '`fisher`: mean I': covers(summary?.information?.ci95, mean(truths.map(({ information }) => information))),
  }
}

function scattered(name: string, tuning: typeof TUNINGS.broad, trials: number, runs: number): Design {
  return {
    name,
    runs,
    async run(random, seed) {
      const [world, stimulus] = [makeWorld(random, 30, { gain: 2, tuning }), uniform(random, trials)]
      const result = await runOn(
        fisher,
        recorded(gaussianRows(world, random, stimulus), { stimulus }),
        { at: AT },
        seed,
      )
      return {
        coverage: coverageOf(world, result),
        'false alarms': { 'Warning: `span-too-wide`': warns(result, 'span-too-wide') },
      }
    },
  }
}

function moments(name: string, gain: number, slowness: Slowness, breaks = false): Design {
  return {
    name,
    runs: 30,
    breaks,
    async run(random, seed) {
      const [world, stimulus] = [makeWorld(random, 20, { gain }), wandering(random, 4000)]
      const input = recorded(gaussianRows(world, random, stimulus, slowness), { stimulus }, { sequential: true })
      const result = await runOn(fisher, input, { at: AT }, seed)
      return gain > 0
        ? { coverage: coverageOf(world, result) }
        : { 'false alarms': { [TEST]: result.points?.map(({ p }) => rejects(p)) ?? null } }
    },
  }
}

const PLANE: Design = {
  name: 'Position in a plane, oblique fields, N = 30, 5,000 trials',
  runs: 40,
  async run(random, seed) {
    const world = makeWorld(random, 30, { gain: 2, tuning: TUNINGS.fields })
    const [stimulus, y] = [uniform(random, 5000, 100), uniform(random, 5000, 100)]
    const input = recorded(
      gaussianRows(world, random, stimulus, {}, y),
      { stimulus, y },
      { stimulus: { secondStimulus: 'y' } },
    )
    const { map } = await runOn(fisher, input, { at: [30, 30, 70, 30, 50, 70] }, seed)
    const covered = (map?.points ?? []).map(({ at: [a, b], matrix }) => {
      const along = world.curves.map((curve) => (curve(a + 1e-3, b) - curve(a - 1e-3, b)) / 2e-3)
      const across = world.curves.map((curve) => (curve(a, b + 1e-3) - curve(a, b - 1e-3)) / 2e-3)
      const [xx, yy, xy] = [
        precisionForm(world, along),
        precisionForm(world, across),
        precisionForm(world, along, across),
      ]
      return { diagonal: [covers(matrix?.xx.ci95, xx), covers(matrix?.yy.ci95, yy)], off: covers(matrix?.xy.ci95, xy) }
    })
    return {
      coverage: {
        '`fisher`: J_xx and J_yy': covered.flatMap(({ diagonal }) => diagonal),
        '`fisher`: J_xy': covered.map(({ off }) => off),
      },
    }
  },
}

/** Each row sums the last seven steps, and the neurons follow laps that are not the ones in the file. */
const OVERLAPPING: Design = {
  name: 'Overlapping windows on a track, position from other laps',
  runs: 20,
  breaks: true,
  async run(random, seed) {
    const laps = () => {
      let phase = 7 * random.uniform()
      return series(random, 3006, [[1, 30]]).map((pace) => 50 + 50 * Math.sin((phase += 0.08 * Math.exp(0.5 * pace))))
    }
    const steps = poissonRows(
      makeWorld(random, 30, { tuning: TUNINGS.narrow }),
      random,
      laps().map((at) => 3.6 * at),
    )
    const rows = steps.slice(6).map((each, t) => each.map((_, i) => sum(range(7).map((lag) => steps[t + lag][i]))))
    const input = recorded(rows, { stimulus: laps().slice(6) }, { stimulus: {}, sequential: true })
    const { points = [] } = await runOn(fisher, input, { at: [15, 40, 60, 85] }, seed)
    return { 'false alarms': { [TEST]: points.map(({ p }) => rejects(p)) } }
  },
}

const HALF_SLOW: Slowness = { own: [[0.5, 20]], shared: [[0.5, 20]] }
const TWO_SCALES: Slowness = {
  own: [
    [0.4, 3],
    [0.2, 200],
  ],
}

export const CONTINUOUS = calibrations('continuous', [
  scattered('Continuous, broad tuning, N = 30, 3,000 trials', TUNINGS.broad, 3000, 60),
  scattered('Continuous, tuning 35° wide, N = 30, 3,000 trials', TUNINGS.narrow, 3000, 60),
  scattered('Continuous, broad tuning, N = 30, 600 trials', TUNINGS.broad, 600, 60),
  {
    name: 'Continuous on a line, sigmoid tuning, uneven occupancy',
    runs: 60,
    async run(random, seed) {
      const world = makeWorld(random, 20, { gain: 2, tuning: TUNINGS.sigmoid })
      const stimulus = range(2000).map(() => 100 * random.uniform() ** 1.7)
      const input = recorded(gaussianRows(world, random, stimulus), { stimulus }, { stimulus: {} })
      return { coverage: coverageOf(world, await runOn(fisher, input, { at: [8, 35, 60, 88] }, seed)) }
    },
  },
  {
    name: 'Continuous, Poisson counts, N = 30, 3,000 trials',
    runs: 60,
    breaks: true,
    async run(random, seed) {
      const [world, stimulus] = [makeWorld(random, 30, { gain: 2 }), uniform(random, 3000)]
      const { points = [] } = await runOn(
        fisher,
        recorded(poissonRows(world, random, stimulus), { stimulus }),
        { at: AT },
        seed,
      )
      return { coverage: { [I]: points.map(({ at, ci95 }) => covers(ci95, poissonTruth(world, at))) } }
    },
  },
  {
    name: 'Stimuli 7.5° apart that borrow over ±25°, T = 20',
    runs: 60,
    async run(random, seed) {
      const [world, stimulus] = [
        makeWorld(random, 30, { gain: 2 }),
        interleaved(
          random,
          range(48).map((k) => 7.5 * k),
          20,
        ),
      ]
      const input = recorded(gaussianRows(world, random, stimulus), { stimulus })
      return {
        coverage: { [I]: coverageOf(world, await runOn(fisher, input, { at: AT, span: 25 }, seed))?.[I] ?? null },
      }
    },
  },
  {
    name: 'Continuous, untuned, N = 30, 1,000 trials',
    runs: 80,
    async run(random, seed) {
      const [world, stimulus] = [makeWorld(random, 30, { gain: 0 }), uniform(random, 1000)]
      const result = await runOn(
        fisher,
        recorded(gaussianRows(world, random, stimulus), { stimulus }),
        { at: AT },
        seed,
      )
      return {
        'false alarms': {
          [TEST]: result.points?.map(({ p }) => rejects(p)) ?? null,
          '`fisher`: any information on average': rejects(result.summary?.p),
        },
      }
    },
  },
  moments('Moments of a heading, half the noise slow', 2, HALF_SLOW),
  moments('Moments of a heading, half the noise slow, untuned', 0, HALF_SLOW),
  moments('Moments of a heading, two timescales, untuned', 0, TWO_SCALES, true),
  OVERLAPPING,
  PLANE,
])
