import { analysis as scaling } from '../../src/analyses/scaling/analysis.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { mean, range } from '../../src/core/numeric/vector.ts'
import { truePair } from '../../src/core/simulation/truth.ts'
import { draw, recordingOf, runOn, type Scenario, scenario, truthOf } from './experiments.ts'
import { calibrations, covers, type Design } from './rates.ts'

const WIDE: [number, number] = [0, 30]

/** The true information of a random subset of this size, averaged over subsets. */
function meanTruth(setting: Scenario, size: number): number {
  const random = new Random(0, 'subsets')
  const neurons = setting.population.preferred.length
  return mean(range(1000).map(() => truthOf(setting, random.shuffled(range(neurons)).slice(0, size)).information))
}

/** I∞ and N95 for ever more copies of these neurons, each with its own private noise and the same shared noise. */
function trueLimits(setting: Scenario, jitter: number) {
  if (jitter === 0) return { ceiling: Infinity, n95: Infinity }
  const { slope, own } = truePair(setting.population, setting.stimuli)
  return { ceiling: 1 / jitter ** 2, n95: 19 / jitter ** 2 / mean(slope.map((each, i) => each ** 2 / own[i])) }
}

/** The band is judged at half the largest fitted size. With no `jitter`, the curve is not of the fitted shape. */
function curve(setting: Scenario, runs: number, jitter?: number): Design {
  let halfway: number | undefined
  return {
    name: setting.label,
    runs,
    async run(random, seed) {
      const result = await runOn(scaling, recordingOf(draw(setting, random), setting.stimuli), { orderings: 200 }, seed)
      const { fit, informationCi95, fullPopulation, extrapolated, ceiling } = result
      const [size, { information }] = [Math.ceil((fit?.largestSize ?? 0) / 2), truthOf(setting)]
      const limits = jitter === undefined ? null : trueLimits(setting, jitter)
      const coverage = {
        '`scaling`: the band': fit && covers(informationCi95[size - 1], (halfway ??= meanTruth(setting, size))),
        '`scaling`: an extrapolation that is given': extrapolated
          ? covers(result.fullPopulationCi95, information)
          : null,
        '`scaling`: I∞ of the limited fit': limits && covers(fit?.limited.ceiling?.ci95, limits.ceiling),
        '`scaling`: N95 of the limited fit': limits && covers(fit?.limited.n95?.ci95, limits.n95),
      }
      const isLacking = result.warnings.some(({ code }) => code === 'too-few-trials')
      const falseAlarms = {
        '`scaling`: an extrapolation is given, and is off twofold': isLacking
          ? Math.abs(Math.log2((fullPopulation ?? information) / information)) > 1
          : null,
        '`scaling`: there is a ceiling': jitter ? null : ceiling !== null,
      }
      return { coverage, 'false alarms': falseAlarms }
    },
  }
}

export const SCALING = calibrations('scaling', [
  curve(scenario('information-limiting', { neurons: 40, jitter: 6, spikes: 10 }, 150), 60, 6),
  curve(scenario('information-limiting', { neurons: 120, jitter: 4, spikes: 10 }, 30), 60, 4),
  curve(scenario('independent', { neurons: 120 }, 30), 60, 0),
  curve(scenario('limited-range', { neurons: 300 }, 40, WIDE), 40),
  curve(scenario('cortex', { neurons: 300 }, 40, WIDE), 40),
  curve(scenario('cortex', { neurons: 2000 }, 40, WIDE), 15),
])
