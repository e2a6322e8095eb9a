import { analysis as scaling } from '../../src/analyses/scaling/analysis.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { mean, range } from '../../src/core/numeric/vector.ts'
import { truePair } from '../../src/core/simulation/truth.ts'
import type { Study } from '../study.ts'
import {
  coverage,
  coverageRow,
  draw,
  recordingOf,
  repeat,
  runOn,
  type Scenario,
  scenario,
  truthOf,
} from './experiments.ts'

const RUNS = 150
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

async function coverageOf([setting, jitter]: [Scenario, number | null]) {
  const random = new Random(0, 'scaling', setting.label)
  const results = await repeat(RUNS, (run) =>
    runOn(scaling, recordingOf(draw(setting, random), setting.stimuli), { orderings: 200 }, run),
  )
  const limits = jitter === null ? null : trueLimits(setting, jitter)
  const size = Math.ceil((results[0].fit?.largestSize ?? 0) / 2)
  return coverageRow(setting.label, [
    coverage(
      results.map((result) => result.informationCi95[size - 1]),
      meanTruth(setting, size),
    ),
    coverage(
      results.map((result) => result.fit?.atFullSize.ci95),
      truthOf(setting).information,
    ),
    limits &&
      coverage(
        results.map((result) => result.fit?.limited.ceiling?.ci95),
        limits.ceiling,
      ),
    limits &&
      coverage(
        results.map((result) => result.fit?.limited.n95?.ci95),
        limits.n95,
      ),
  ])
}

export const SCALING_INTERVALS: Study = {
  title: 'Coverage of the intervals in `scaling`',
  method: `${RUNS} experiments a row, with 200 orderings. The band is judged at half the largest fitted size. I∞ and N95 are those of \`fit.limited\`, which assume its shape. The true ceiling is 1/jitter², or infinite for independent neurons, where an interval covers if it has no upper end. A row holds if no coverage is under 90%. The last two populations’ curves are not of the fitted shape, and have no true ceiling of that form.`,
  run: async () => {
    const limiting = (neurons: number, jitter: number, trials: number): [Scenario, number] => [
      scenario('information-limiting', { neurons, jitter, spikes: 10 }, trials),
      jitter,
    ]
    const settings: [Scenario, number | null][] = [
      limiting(40, 6, 150),
      limiting(40, 2, 150),
      limiting(120, 4, 30),
      [scenario('independent', { neurons: 40 }, 100), 0],
      [scenario('independent', { neurons: 120 }, 30), 0],
      [scenario('limited-range', { neurons: 60 }, 300, WIDE), null],
      [scenario('cortex', { neurons: 400 }, 30, WIDE), null],
    ]
    return {
      columns: ['Scenario', 'Band', 'Fit at the full size', 'I∞', 'N95'],
      rows: await repeat(settings.length, (k) => coverageOf(settings[k])),
    }
  },
}
