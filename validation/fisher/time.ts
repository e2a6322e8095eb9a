import { analysis as conditions } from '../../src/analyses/conditions/analysis.ts'
import { analysis as fisher } from '../../src/analyses/fisher/analysis.ts'
import type { Random } from '../../src/core/numeric/random.ts'
import { range } from '../../src/core/numeric/vector.ts'
import { runOn } from './experiments.ts'
import { calibrations, covers, type Design, rejects, warns } from './rates.ts'
import {
  gaussianRows,
  inBlocks,
  interleaved,
  makeWorld,
  poissonRows,
  recorded,
  series,
  slopeOf,
  type Slowness,
  truthsOf,
  wandering,
} from './world.ts'

const TEST = '`fisher`: any information in a pair'
const QUICK = { alternatives: 'never' } as const
const EVERY: Slowness = { own: [[0.2, 100]], shared: [[0.2, 100]] }

type Draw = (random: Random, stimulus: number[]) => number[][]

const drifting =
  (slowness: Slowness, shared = 0.2): Draw =>
  (random, stimulus) =>
    gaussianRows(makeWorld(random, 40, { gain: 0, shared }), random, stimulus, slowness)

function nothing(name: string, block: number, draw: Draw, breaks = false): Design {
  return {
    name,
    runs: 120,
    breaks,
    async run(random, seed) {
      const stimulus = inBlocks(400, block)
      const { pairs } = await runOn(fisher, recorded(draw(random, stimulus), { stimulus }), QUICK, seed)
      return { 'false alarms': { [TEST]: rejects(pairs[0].p) } }
    },
  }
}

function something(
  name: string,
  schedule: (random: Random) => number[],
  drift: 'auto' | 'model',
  slowness: Slowness,
): Design {
  return {
    name,
    runs: 120,
    async run(random, seed) {
      const [world, stimulus] = [makeWorld(random, 40), schedule(random)]
      const input = recorded(gaussianRows(world, random, stimulus, slowness), { stimulus })
      const [pair] = (await runOn(fisher, input, { ...QUICK, drift }, seed)).pairs
      const truth = truthsOf(world, slopeOf(world, 0, 30))
      const coverage = {
        '`fisher`: I': covers(pair.ci95, truth.information),
        '`fisher`: I_shuffle': covers(pair.shuffleCi95, truth.shuffle),
        '`fisher`: I_diag': covers(pair.diagCi95, truth.diag),
      }
      return { coverage, detections: { [TEST]: rejects(pair.p) } }
    },
  }
}

function alike(
  name: string,
  gain: number,
  stimulusBlock: number,
  conditionBlock: number,
  slowness: Slowness = EVERY,
): Design {
  return {
    name,
    runs: 100,
    async run(random, seed) {
      const world = makeWorld(random, 20, { gain })
      const stimulus = stimulusBlock > 1 ? inBlocks(600, stimulusBlock) : interleaved(random, [0, 30], 300)
      const input = recorded(gaussianRows(world, random, stimulus, slowness), {
        stimulus,
        state: inBlocks(600, conditionBlock, [0, 1]),
      })
      const { comparisons } = await runOn(conditions, input, { by: 'state' }, seed)
      return { 'false alarms': { '`conditions`: I differs': rejects(comparisons[0].biasCorrected?.p) } }
    },
  }
}

const STEADY: Design = {
  name: 'Steady Poisson counts, sorted by stimulus, N = 40, T = 100',
  runs: 200,
  async run(random, seed) {
    const stimulus = inBlocks(200, 100)
    const input = recorded(poissonRows(makeWorld(random, 40), random, stimulus), { stimulus })
    const result = await runOn(fisher, input, QUICK, seed)
    const falseAlarms = {
      'Warning: `drift-between-blocks`': warns(result, 'drift-between-blocks'),
      'Warning: `neurons-lost`': warns(input.recording, 'neurons-lost'),
      'Warning: `skewed-responses`': warns(result, 'skewed-responses'),
    }
    return { 'false alarms': falseAlarms }
  },
}

function likeness(name: string, looks: 'sorted' | 'blocks'): Design {
  return {
    name,
    runs: 60,
    async run(random, seed) {
      const shown = looks === 'sorted' ? interleaved(random, [0, 30], 150) : inBlocks(300, 150)
      const rows = gaussianRows(makeWorld(random, 40), random, shown, EVERY)
      const order = range(300).sort((a, b) => shown[a] - shown[b])
      const [{ time }] = (
        await runOn(
          fisher,
          recorded(
            order.map((t) => rows[t]),
            { stimulus: order.map((t) => shown[t]) },
          ),
          QUICK,
          seed,
        )
      ).pairs
      const subject = '`fisher`: the file looks sorted, or in blocks'
      return {
        detections: { [subject]: time?.looks === looks },
        'false alarms': { [subject]: time?.looks === (looks === 'sorted' ? 'blocks' : 'sorted') },
      }
    },
  }
}

function lost(name: string, isLost: boolean, isSequential: boolean): Design {
  return {
    name,
    runs: 200,
    run(random) {
      const stimulus = isSequential ? wandering(random, 1500) : interleaved(random, [0, 90, 180, 270], 50)
      const world = makeWorld(random, 30, { gain: 0.3 })
      const sparse = {
        ...world,
        curves: world.curves.map((curve) => (x: number) => curve(x, 0) - (isLost ? 1.5 : 1.98)),
      }
      const rows = poissonRows(sparse, random, stimulus, { drift: 0.3 })
      if (isLost) for (const each of rows.slice(120)) each[0] = 0
      const { recording } = recorded(rows, { stimulus })
      const found = { 'Warning: `neurons-lost`': warns(recording, 'neurons-lost') }
      const noticed = { 'Warning: `looks-sequential`': warns(recording, 'looks-sequential') }
      return {
        'false alarms': isLost ? {} : found,
        detections: { ...(isLost ? found : {}), ...(isSequential ? noticed : {}) },
      }
    },
  }
}

const COVARIATE: Design = {
  name: 'Running speed that follows the stimulus, held fixed',
  runs: 200,
  async run(random, seed) {
    const [world, stimulus] = [makeWorld(random, 20), interleaved(random, [0, 30], 60)]
    const speed = series(random, 120).map((value, t) => value + stimulus[t] / 30)
    const effects = series(random, 20)
    const rows = gaussianRows(world, random, stimulus).map((each, t) =>
      each.map((value, i) => value + effects[i] * speed[t]),
    )
    const [pair] = (await runOn(fisher, recorded(rows, { stimulus, speed }), { ...QUICK, covariates: ['speed'] }, seed))
      .pairs
    const truth = truthsOf(world, slopeOf(world, 0, 30))
    return {
      coverage: {
        '`fisher`: I': covers(pair.ci95, truth.information),
        '`fisher`: I_shuffle': covers(pair.shuffleCi95, truth.shuffle),
      },
    }
  },
}

export const TIME = calibrations('time', [
  nothing('Blocks of 50, every neuron drifts', 50, drifting(EVERY)),
  nothing('Blocks of 100, every neuron drifts', 100, drifting(EVERY)),
  nothing('One block a stimulus, every neuron drifts', 200, drifting(EVERY)),
  nothing('Blocks of 50, steady', 50, drifting({})),
  nothing('Blocks of 50, 2% of the noise slow', 50, drifting({ own: [[0.02, 100]] })),
  nothing('Blocks of 50, three shared modes drift', 50, drifting({ shared: [[1, 100]] }), true),
  nothing('Blocks of 50, private drift beneath fast shared noise', 50, drifting({ own: [[0.3, 60]] }, 0.6), true),
  nothing(
    'Blocks of 50, drift on two timescales',
    50,
    drifting({
      own: [
        [0.2, 3],
        [0.15, 150],
      ],
    }),
    true,
  ),
  nothing(
    'Blocks of 50, Poisson counts with drifting gains',
    50,
    (random, stimulus) => poissonRows(makeWorld(random, 40, { gain: 0 }), random, stimulus, { drift: 0.3 }),
    true,
  ),
  something('Blocks of 25, a fifth of the noise slow', () => inBlocks(400, 25), 'auto', EVERY),
  something(
    'Interleaved, a fifth of the noise slow, `--drift model`',
    (random) => interleaved(random, [0, 30], 200),
    'model',
    EVERY,
  ),
  alike('Conditions in two blocks, drift', 1, 1, 300),
  alike('Conditions in blocks of 100, drift', 1, 1, 100),
  alike('Conditions and stimuli in blocks, drift, no information', 0, 25, 150),
  alike('Conditions in two blocks, steady', 1, 1, 300, {}),
  STEADY,
  likeness('Drift, interleaved and then sorted', 'sorted'),
  likeness('Drift, one block a stimulus', 'blocks'),
  lost('Sparse counts with drifting gains, interleaved', false, false),
  lost('Sparse counts with drifting gains, moments of a heading', false, true),
  lost('One neuron silent for the last 80 of 200 trials', true, false),
  COVARIATE,
])
