// More neurons than trials, responses that are not Gaussian, and summaries over many pairs.
import { analysis as conditions } from '../../src/analyses/conditions/analysis.ts'
import { analysis as correlations } from '../../src/analyses/correlations/analysis.ts'
import { analysis as discriminability } from '../../src/analyses/discriminability/analysis.ts'
import { analysis as fisher } from '../../src/analyses/fisher/analysis.ts'
import type { Random } from '../../src/core/numeric/random.ts'
import { mean, range, sum } from '../../src/core/numeric/vector.ts'
import { runOn } from './experiments.ts'
import { calibrations, covers, type Design, rejects, warns } from './rates.ts'
import {
  gaussianRows,
  interleaved,
  makeWorld,
  only,
  poissonRows,
  poissonTruth,
  recorded,
  scaled,
  slopeOf,
  truthsOf,
  type World,
} from './world.ts'

const QUICK = { alternatives: 'never' } as const
const MATCHED = '`fisher`: I at one size'
const DIRECTIONS = range(8).map((k) => 45 * k)

/** The mean information of random subsets. */
function truthAtSize(world: World, random: Random, size: number, from = 0, to = 30): number {
  const subsets = range(150).map(() => only(world, random.shuffled(range(world.own.length)).slice(0, size)))
  return mean(subsets.map((some) => truthsOf(some, slopeOf(some, from, to)).information))
}

function crowded(neurons: number, trials: number, shared: number, runs: number): Design {
  return {
    name: `N = ${neurons.toLocaleString('en')}, T = ${trials}, ${100 * shared}% of the noise shared`,
    runs,
    async run(random, seed) {
      const [world, stimulus] = [makeWorld(random, neurons, { shared }), interleaved(random, [0, 30], trials)]
      const result = await runOn(correlations, recorded(gaussianRows(world, random, stimulus), { stimulus }), {}, seed)
      const { shuffle, diagCi95, matched } = result
      const truth = truthsOf(world, slopeOf(world, 0, 30))
      const atSize = truthAtSize(world, random, matched?.size ?? 1)
      const coverage = {
        '`fisher`: I_shuffle': covers(shuffle?.ci95, truth.shuffle),
        '`fisher`: I_diag': covers(diagCi95, truth.diag),
        [MATCHED]: covers(matched?.biasCorrected?.ci95, atSize),
        '`correlations`: I − I_shuffle at one size': covers(
          matched?.encoding?.ci95,
          atSize - (truth.shuffle * (matched?.size ?? 1)) / neurons,
        ),
      }
      return { coverage, 'false alarms': { 'Warning: `skewed-responses`': warns(result, 'skewed-responses') } }
    },
  }
}

/** Deconvolved calcium: mostly nothing, and now and then a large event. The neurons are independent, so I = I_shuffle = I_diag. */
function sparse(neurons: number, trials: number, runs: number): Design {
  return {
    name: `Sparse calcium events, N = ${neurons}, T = ${trials}`,
    runs,
    async run(random, seed) {
      const [world, stimulus] = [makeWorld(random, neurons), interleaved(random, [0, 45], trials)]
      const chance = (i: number, at: number) => Math.min(0.08 * (world.curves[i](at, 0) - 1), 0.9)
      const event = (i: number, at: number) => (random.uniform() < chance(i, at) ? Math.exp(0.6 * random.normal()) : 0)
      const rows = stimulus.map((at) => range(neurons).map((i) => event(i, at) + 0.1 * random.normal()))
      const variance = (p: number) => p * Math.exp(0.72) - (p * Math.exp(0.18)) ** 2 + 0.01
      const each = range(neurons).map(
        (i) =>
          (((chance(i, 45) - chance(i, 0)) * Math.exp(0.18)) / 45) ** 2 /
          mean([0, 45].map((at) => variance(chance(i, at)))),
      )
      const [{ shuffleCi95, diagCi95, matched }] = (await runOn(fisher, recorded(rows, { stimulus }), QUICK, seed))
        .pairs
      const atSize = covers(matched?.information?.ci95, mean(each) * (matched?.size ?? 0))
      return {
        coverage: {
          '`fisher`: I_shuffle': covers(shuffleCi95, sum(each)),
          '`fisher`: I_diag': covers(diagCi95, sum(each)),
          [MATCHED]: atSize,
        },
      }
    },
  }
}

function unequal(trials: [number, number], gap: number, gain: number): Design {
  return {
    name: `Poisson counts, N = 20, T = ${trials.join(' + ')}, Δ = ${gap}°, gain ${gain}`,
    runs: 200,
    async run(random, seed) {
      const world = makeWorld(random, 20, { gain })
      const stimulus = random.shuffled(trials.flatMap((count, k) => range(count).map(() => k * gap)))
      const result = await runOn(fisher, recorded(poissonRows(world, random, stimulus), { stimulus }), QUICK, seed)
      const [isCovered, isWarned] = [
        covers(result.pairs[0].ci95, poissonTruth(world, 0, gap)),
        warns(result, 'unequal-variances'),
      ]
      const silent =
        trials[0] === trials[1] || gain === 0 ? { 'false alarms': { 'Warning: `unequal-variances`': isWarned } } : {}
      return {
        coverage: {
          '`fisher`: I, where there is no warning': isWarned ? null : isCovered,
          '`fisher`: I, covered or warned of': isWarned || isCovered,
        },
        ...silent,
      }
    },
  }
}

function averaged(
  name: string,
  neurons: number,
  trials: number,
  stimuli: number[],
  categorical: boolean,
  runs: number,
): Design {
  return {
    name,
    runs,
    async run(random, seed) {
      const [world, stimulus] = [makeWorld(random, neurons), interleaved(random, stimuli, trials)]
      const input = recorded(
        gaussianRows(world, random, stimulus),
        { stimulus },
        categorical ? { stimulus: { categorical } } : {},
      )
      const { summary } = await runOn(fisher, input, QUICK, seed)
      const pairs = categorical
        ? stimuli.flatMap((b, k) => stimuli.slice(0, k).map((a) => [a, b]))
        : stimuli.map((a) => [a, a + stimuli[1]])
      const truths = pairs.map(([a, b]) =>
        truthsOf(
          world,
          slopeOf(world, a, b).map((slope) => (categorical ? slope * (b - a) : slope)),
        ),
      )
      const size = summary?.size
      const information = mean(
        size ? pairs.map(([a, b]) => truthAtSize(world, random, size, a, b)) : truths.map((each) => each.information),
      )
      const [slope, variance] = [
        mean(truths.map(({ shuffle }) => shuffle)),
        mean(truths.map(({ diagonal }) => diagonal.variance)),
      ]
      const uncorrelated = {
        '`fisher`: mean I_shuffle': covers(summary?.shuffle?.ci95, slope),
        '`fisher`: pooled I_diag': covers(summary?.diag?.ci95, slope ** 2 / variance),
      }
      return {
        coverage: {
          '`fisher`: mean I': covers(summary?.information?.ci95, information),
          ...(size ? {} : uncorrelated),
        },
      }
    },
  }
}

function compared(
  name: string,
  neurons: number,
  trials: number,
  stimuli: number[],
  increase: number,
  runs: number,
): Design {
  return {
    name,
    runs,
    async run(random, seed) {
      const world = makeWorld(random, neurons)
      const [worlds, cells] = [
        [world, scaled(world, Math.sqrt(increase))],
        interleaved(random, range(2 * stimuli.length), trials),
      ]
      const [stimulus, state] = [cells.map((cell) => stimuli[cell >> 1]), cells.map((cell) => cell & 1)]
      const drawn = worlds.map((each) => gaussianRows(each, random, stimulus))
      const input = recorded(
        state.map((k, t) => drawn[k][t]),
        { stimulus, state },
      )
      const [{ matched, overall, crossed }] = (await runOn(conditions, input, { by: 'state' }, seed)).comparisons
      const tests = {
        [`\`conditions\`: ${overall ? 'mean I differs' : 'I differs at one size'}`]: rejects(
          (overall?.biasCorrected ?? matched)?.p,
        ),
      }
      if (increase > 1) return { detections: tests }
      // The conditions are alike, so one's decoder reads all that the other holds.
      const whole =
        crossed?.matched && matched ? truthAtSize(world, random, matched.size, stimuli[0], stimuli[1]) : null
      return {
        'false alarms': tests,
        coverage: {
          '`crossed`: at one size': whole === null ? null : covers(crossed?.matched?.fromBaseline.ci95, whole),
        },
      }
    },
  }
}

const UNTUNED: Design = {
  name: 'Eight directions, untuned, N = 60, T = 15',
  runs: 100,
  async run(random, seed) {
    const stimulus = interleaved(random, DIRECTIONS, 15)
    const input = recorded(gaussianRows(makeWorld(random, 60, { gain: 0 }), random, stimulus), { stimulus })
    const { summary, pairs } = await runOn(fisher, input, QUICK, seed)
    const { greatest, contributions } = await runOn(discriminability, input, { measure: 'shuffle' }, seed)
    const falseAlarms = {
      '`fisher`: any information on average': rejects(summary?.p),
      '`fisher`: any information at one size': pairs.map(({ matched }) => rejects(matched?.p)),
      '`discriminability`: a pair stands out': Number(greatest?.p) <= 0.05,
      '`discriminability`: a neuron stands out': contributions.some(
        ({ alone }) => Number(alone) > Number(greatest?.neuronByChance),
      ),
    }
    return { 'false alarms': falseAlarms }
  },
}

export const POPULATIONS = calibrations('populations', [
  crowded(1000, 30, 0.2, 100),
  crowded(200, 40, 0.5, 100),
  crowded(100, 10, 0.2, 100),
  sparse(200, 60, 100),
  sparse(60, 25, 150),
  unequal([30, 120], 30, 2),
  unequal([30, 120], 90, 4),
  unequal([50, 75], 60, 3),
  unequal([60, 60], 60, 3),
  unequal([30, 120], 30, 0),
  averaged('Eight directions, N = 20, T = 40', 20, 40, DIRECTIONS, false, 100),
  averaged('Eight directions, N = 150, T = 20', 150, 20, DIRECTIONS, false, 40),
  averaged(
    '16 categories, N = 10, T = 25',
    10,
    25,
    range(16).map((k) => 22.5 * k),
    true,
    50,
  ),
  compared('No difference, N = 400, T = 30', 400, 30, [0, 30], 1, 60),
  compared('50% more information, N = 400, T = 30', 400, 30, [0, 30], 1.5, 25),
  compared('No difference, eight directions, N = 20, T = 30', 20, 30, DIRECTIONS, 1, 80),
  UNTUNED,
])
