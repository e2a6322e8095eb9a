import type { RecordingInput } from '../../src/analyses/kit/analysis.ts'
import { present } from '../../src/analyses/reconstruct/page.ts'
import { options } from '../../src/analyses/reconstruct/options.ts'
import type { ReconstructResult } from '../../src/analyses/reconstruct/result.ts'
import { fromRows, share } from '../../src/core/numeric/matrix.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { mean, range } from '../../src/core/numeric/vector.ts'
import type { Calibration, Rate } from '../study.ts'
import {
  analysed,
  covers,
  directions,
  inBlocks,
  interleaved,
  neurons,
  rateOf,
  repeated,
  sessionOf,
  wandering,
} from './sessions.ts'

const RUNS = 100
const MEASURES = [
  ['accuracy', 'accuracy'],
  ['rmsError', 'RMS error'],
  ['medianError', 'median error'],
] as const

/** Independent Poisson place cells on a lattice, in a square that the animal crosses in some thirty moments. */
function foraging(moments: number, random: Random): RecordingInput {
  const [x, y] = [0, 1].map(() => wandering(moments, 14, random).map((angle) => Math.abs(angle - 180) / 1.8))
  const rate = (t: number, i: number) =>
    0.1 + 3 * Math.exp(-((x[t] - 10 - 20 * (i % 5)) ** 2 + (y[t] - 10 - 20 * Math.floor(i / 5)) ** 2) / 450)
  const responses = share(fromRows(x.map((_, t) => range(25).map((i) => random.poisson(rate(t, i))))))
  return sessionOf(
    responses,
    x,
    { sequential: true, stimulus: { unit: 'cm', period: null, secondStimulus: 'y' } },
    { y },
  )
}

function designs(): [string, (random: Random) => RecordingInput][] {
  const session = (
    count: number,
    gain: number,
    lingering: 'none' | 'own' | 'counts',
    order: (random: Random) => number[],
  ) => {
    const cells = neurons(count, gain, new Random(1))
    return (random: Random) => {
      const stimuli = order(random)
      return sessionOf(cells.draw(stimuli, lingering, 60, random), stimuli)
    }
  }
  return [
    [
      '100 weakly tuned neurons, 8 directions × 12 trials',
      session(100, 0.6, 'none', (random) => interleaved(directions(8), 12, random)),
    ],
    [
      '30 neurons, 8 directions × 40 trials; rare wild errors',
      session(30, 2.5, 'none', (random) => interleaved(directions(8), 40, random)),
    ],
    [
      '30 drifting neurons, 6 directions in blocks of 20',
      session(30, 1.5, 'own', () => inBlocks(directions(6), 80, 20)),
    ],
    [
      '30 neurons, 300 trials of a continuous direction',
      session(30, 1.5, 'none', (random) => range(300).map(() => 360 * random.uniform())),
    ],
    [
      '30 neurons with drifting gains, 1,000 moments of a heading',
      session(30, 1.5, 'counts', (random) => wandering(1000, 15, random)),
    ],
    ['25 place cells, 800 moments in a plane', (random) => foraging(800, random)],
  ]
}

/** The truth is the mean over all the sessions of the same neurons: how this decoder does, given this many trials. */
export const RECONSTRUCTION_INTERVALS: Calibration = {
  title: 'Intervals of reconstruction',
  async run() {
    const rates: Rate[] = []
    for (const [design, draw] of designs()) {
      const runs = await repeated(design, RUNS, async (random) => {
        const { decoders, continuous } = (await analysed('reconstruct', draw(random), {
          method: ['posterior-mean'],
        })) as ReconstructResult
        return { ...decoders['posterior-mean'], ...(continuous && { accuracy: null }) }
      })
      for (const [measure, label] of MEASURES) {
        const values = runs.flatMap((run) => run[measure] ?? [])
        const truth = measure === 'rmsError' ? Math.sqrt(mean(values.map((value) => value ** 2))) : mean(values)
        const covered = runs.map((run) => covers(run[`${measure}Ci95`], truth))
        if (values.length > 0) rates.push(rateOf(`\`reconstruct\`: ${label}`, design, 'coverage', covered))
      }
    }
    const warned = await repeated('confidence', RUNS, async (random) => {
      const [cells, stimuli] = [neurons(10, 2, random), interleaved(directions(6), 60, random)]
      const responses = fromRows(stimuli.map((stimulus) => cells.at(stimulus).map((rate) => random.poisson(1 + rate))))
      const chosen = options.parse({ method: ['map'], discrete: true })
      const result = (await analysed('reconstruct', sessionOf(share(responses), stimuli), chosen)) as ReconstructResult
      return present(result, chosen, {}).checks?.[0].status === 'caution'
    })
    return [
      ...rates,
      rateOf(
        '`reconstruct`: the posterior is overconfident',
        '10 independent Poisson neurons, 6 directions × 60 trials',
        'false alarms',
        warned,
      ),
    ]
  },
}
