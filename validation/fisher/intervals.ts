// The intervals of differences, on the app's simulators.
import { analysis as conditions } from '../../src/analyses/conditions/analysis.ts'
import type { Comparison } from '../../src/analyses/conditions/result.ts'
import { analysis as correlations } from '../../src/analyses/correlations/analysis.ts'
import { range } from '../../src/core/numeric/vector.ts'
import { optimalWeights, readoutTruth, truePair, type Truth } from '../../src/core/simulation/truth.ts'
import { draw, recordingOf, runOn, type Scenario, scenario, truthOf } from './experiments.ts'
import { calibrations, covers, type Design } from './rates.ts'

const RUNS = 150
const WIDE: [number, number] = [0, 30]

function effects(setting: Scenario): Design {
  const { information, shuffle, diag } = truthOf(setting)
  return {
    name: setting.label,
    runs: RUNS,
    async run(random, seed) {
      const result = await runOn(correlations, recordingOf(draw(setting, random), setting.stimuli), {}, seed)
      const coverage = {
        '`fisher`: I': covers(result.biasCorrected?.ci95, information),
        '`fisher`: I_shuffle': covers(result.shuffle?.ci95, shuffle),
        '`fisher`: I_diag': covers(result.diagCi95, diag),
        '`correlations`: I − I_shuffle': covers(result.encoding?.ci95, information - shuffle),
        '`correlations`: I − I_diag': covers(result.decoding?.ci95, information - diag),
        '`correlations`: I_diag − I_shuffle': covers(result.readout?.ci95, diag - shuffle),
      }
      return { coverage }
    },
  }
}

function differences({ biasCorrected, shuffle, diag }: Comparison, from: Truth, to: Truth) {
  return {
    '`conditions`: difference in I': covers(biasCorrected?.ci95, to.information - from.information),
    '`conditions`: difference in I_shuffle': covers(shuffle?.ci95, to.shuffle - from.shuffle),
    '`conditions`: difference in I_diag': covers(diag?.ci95, to.diag - from.diag),
  }
}

function trials(name: string, first: Scenario, second: Scenario): Design {
  const [a, b] = [first, second].map(({ population, stimuli }) => truePair(population, stimuli))
  return {
    name,
    runs: RUNS,
    async run(random, seed) {
      const input = recordingOf([...draw(first, random), ...draw(second, random)], first.stimuli)
      const [found] = (await runOn(conditions, input, { by: 'set' }, seed)).comparisons
      const crossed = covers(found.crossed?.fromBaseline.ci95, readoutTruth(b, optimalWeights(a)))
      return { coverage: { ...differences(found, truthOf(first), truthOf(second)), '`crossed`': crossed } }
    },
  }
}

function neurons(name: string, setting: Scenario, groups: number[][]): Design {
  const [groupA, groupB] = groups.map((group) => group.map(String))
  return {
    name,
    runs: RUNS,
    async run(random, seed) {
      const { comparisons } = await runOn(
        conditions,
        recordingOf(draw(setting, random), setting.stimuli),
        { groupA, groupB },
        seed,
      )
      return { coverage: differences(comparisons[0], truthOf(setting, groups[0]), truthOf(setting, groups[1])) }
    },
  }
}

const same = scenario('information-limiting', { neurons: 20 }, 60, WIDE)
const weak = scenario('independent', { neurons: 10 }, 40, [0, 3])
const limited = scenario('information-limiting', { neurons: 40, spikes: 20, jitter: 8 }, 80, WIDE)

export const DIFFERENCES = calibrations('differences', [
  effects(scenario('limited-range', { neurons: 30 }, 100)),
  effects(scenario('limited-range', { neurons: 20 }, 50, [0, 2])),
  effects(scenario('information-limiting', { neurons: 40 }, 80, WIDE)),
  effects(scenario('independent', { neurons: 20, spikes: 0.5 }, 80, WIDE)),
  trials('No difference, N = 20, T = 60', same, same),
  trials('No difference and little information, N = 10, T = 40', weak, weak),
  trials(
    'Twice the spikes, N = 20, T = 60 and 40',
    same,
    scenario('information-limiting', { neurons: 20, spikes: 10 }, 40, WIDE),
  ),
  neurons(
    'Odd against even neurons with strong shared noise, N = 40, T = 80',
    limited,
    [0, 1].map((parity) => range(20).map((i) => 2 * i + parity)),
  ),
])
