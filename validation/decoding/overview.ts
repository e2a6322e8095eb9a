import type { OverviewResult } from '../../src/analyses/overview/result.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { mean, range } from '../../src/core/numeric/vector.ts'
import type { Calibration, Rate } from '../study.ts'
import {
  analysed,
  covers,
  directions,
  inBlocks,
  interleaved,
  LINGERING,
  type Lingering,
  neurons,
  rateOf,
  repeated,
  sessionOf,
  wandering,
} from './sessions.ts'

const DESIGNS: [string, Lingering, (random: Random) => number[]][] = [
  ['8 directions × 10 trials', 'none', (random) => interleaved(directions(8), 10, random)],
  ['8 directions × 50 trials, interleaved', 'shared', (random) => interleaved(directions(8), 50, random)],
  ['400 trials of a continuous direction', 'none', (random) => range(400).map(() => 360 * random.uniform())],
  ['4 directions in blocks of 25', 'own', () => inBlocks(directions(4), 100, 25)],
  ['4 directions in blocks of 25', 'uneven', () => inBlocks(directions(4), 100, 25)],
  ['600 moments of a heading', 'counts', (random) => wandering(600, 15, random)],
]

/** The true mean correlation is taken as the mean over all the sessions of the same neurons. */
export const OVERVIEW_RATES: Calibration = {
  title: 'Intervals and verdicts of the overview',
  async run() {
    const rates: Rate[] = []
    for (const [order, lingering, stimuliOf] of DESIGNS) {
      const design = `20 untuned neurons, ${order}; ${LINGERING[lingering]}`
      const cells = neurons(20, 0, new Random(2))
      const runs = await repeated(design, 120, async (random) => {
        const stimuli = stimuliOf(random)
        return (await analysed(
          'overview',
          sessionOf(cells.draw(stimuli, lingering, 40, random), stimuli),
        )) as OverviewResult
      })
      const truth = mean(runs.map(({ noiseCorrelations }) => noiseCorrelations?.mean ?? 0))
      const all = runs.flatMap((run) => run.neurons)
      rates.push(
        rateOf(
          '`overview`: mean noise correlation',
          design,
          'coverage',
          runs.map(({ noiseCorrelations }) => covers(noiseCorrelations?.ci95, truth)),
        ),
        rateOf(
          '`overview`: a neuron is tuned (p < 0.01)',
          design,
          'false alarms',
          all.map(({ preferred }) => preferred !== null),
          0.01,
        ),
      )
      const flagged = all.map(({ problems }) => problems.length > 0)
      if (lingering === 'none')
        rates.push(rateOf('`overview`: a neuron has a problem', design, 'false alarms', flagged, 0.01))
    }
    return rates
  },
}
