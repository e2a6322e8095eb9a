import { isSelective, type RasterResult } from '../../src/analyses/raster/result.ts'
import type { TimecourseResult } from '../../src/analyses/timecourse/result.ts'
import { row } from '../../src/core/numeric/matrix.ts'
import type { Random } from '../../src/core/numeric/random.ts'
import { range } from '../../src/core/numeric/vector.ts'
import type { Calibration, Rate } from '../study.ts'
import { analysed, directions, inBlocks, interleaved, neurons, rateOf, repeated, sessionOf } from './sessions.ts'

const BINS = 40

export interface Binned {
  neurons: number
  /** The mean count in a bin. */
  rate: number
  /** What the second stimulus adds to that in half of the neurons, from 0.16 to 0.24 s. */
  effect?: number
  drifts?: boolean
}

/** Poisson counts in bins of 10 ms, with a gain on each trial that the neurons partly share, and that may drift. */
export function binnedSession(stimuli: number[], { neurons: count, rate, effect = 0, drifts }: Binned, random: Random) {
  const gains = neurons(count, 0, random).draw(stimuli, drifts ? 'own' : 'none', 60, random)
  const values = new Float64Array(stimuli.length * count * BINS)
  stimuli.forEach((stimulus, trial) =>
    row(gains, trial).forEach((gain, i) => {
      for (const bin of range(BINS)) {
        const added = stimulus > 0 && i % 2 === 0 && bin >= 16 && bin < 24 ? effect : 0
        values[(trial * count + i) * BINS + bin] = random.poisson((rate + added) * Math.exp(0.4 * gain))
      }
    }),
  )
  const lengths = new Int32Array(stimuli.length).fill(BINS)
  return sessionOf({ kind: 'bins', values, bins: BINS, lengths, width: 0.01, start: 0 }, stimuli)
}

export const RASTER_VERDICTS: Calibration = {
  title: 'Verdicts of rasters',
  async run() {
    const rates: Rate[] = []
    for (const drifts of [false, true]) {
      const design = drifts ? '4 directions in blocks of 20; gains drift' : '8 directions × 10 trials; 0.1 spikes a bin'
      const runs = await repeated(design, 100, async (random) => {
        const stimuli = drifts ? inBlocks(directions(4), 60, 20) : interleaved(directions(8), 10, random)
        const input = binnedSession(stimuli, { neurons: 6, rate: drifts ? 0.5 : 0.1, drifts }, random)
        return (await analysed('raster', input, {}, random.integer(1e9))) as RasterResult
      })
      const all = runs.flatMap((run) => run.neurons)
      rates.push(
        rateOf('`raster`: a preferred stimulus', design, 'false alarms', all.map(isSelective)),
        rateOf(
          '`raster`: a peak in time',
          design,
          'false alarms',
          [...all, ...runs].map(({ peakP = 1 }) => peakP <= 0.05),
        ),
      )
    }
    return rates
  },
}

const COURSES: [string, Binned, (random: Random) => number[]][] = [
  ['12 neurons, 2 × 40 trials', { neurons: 12, rate: 0.3 }, (random) => interleaved([0, 30], 40, random)],
  ['80 sparse neurons, 2 × 15 trials', { neurons: 80, rate: 0.03 }, (random) => interleaved([0, 30], 15, random)],
  [
    '12 neurons in blocks of 25; gains drift',
    { neurons: 12, rate: 0.5, drifts: true },
    () => inBlocks([0, 30], 100, 25),
  ],
]

export const PEAKS: Calibration = {
  title: 'Peaks of time courses',
  async run() {
    const rates: Rate[] = []
    for (const [design, binned, order] of COURSES) {
      for (const effect of [0, binned.rate]) {
        const found = await repeated(design + String(effect), effect ? 20 : 60, async (random) => {
          const input = binnedSession(order(random), { ...binned, effect }, random)
          const options = { width: 0.08, step: 0.04, to: 0.32 }
          return ((await analysed('timecourse', input, options, random.integer(1e9))) as TimecourseResult).peak !== null
        })
        const label = effect ? `${design}; half double their rate for 80 ms` : design
        const rate = rateOf('`timecourse`: a peak', label, effect ? 'detections' : 'false alarms', found)
        rates.push(effect ? { ...rate, holds: undefined } : rate)
      }
    }
    return rates
  },
}
