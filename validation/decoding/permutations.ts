import type { DecodeResult } from '../../src/analyses/decode/result.ts'
import type { Calibration, Rate } from '../study.ts'
import {
  analysed,
  inBlocks,
  interleaved,
  LINGERING,
  type Lingering,
  neurons,
  rateOf,
  repeated,
  sessionOf,
} from './sessions.ts'

const TESTED: [number, Lingering, number][] = [
  [0, 'none', 0],
  [0, 'own', 0],
  [25, 'own', 0],
  [50, 'counts', 0],
  [100, 'shared', 0],
  [25, 'own', 2],
]

export const PERMUTATIONS: Calibration = {
  title: 'Permutation tests of decoded pairs',
  async run() {
    const rates: Rate[] = []
    for (const [block, lingering, gain] of TESTED) {
      const design = `20 neurons, 2 × 200 trials, ${block ? `blocks of ${block}` : 'interleaved'}; ${LINGERING[lingering]}`
      const found = await repeated(design, gain ? 20 : 60, async (random) => {
        const stimuli = block ? inBlocks([0, 30], 200, block) : interleaved([0, 30], 200, random)
        const input = sessionOf(neurons(20, gain, random).draw(stimuli, lingering, 100, random), stimuli)
        const options = { method: ['diagonal'], splits: 2, permutations: 19 }
        const { pairs } = (await analysed('decode', input, options, random.integer(1e9))) as DecodeResult
        return (pairs[0].decoders.diagonal?.permuted?.p ?? 1) <= 0.05
      })
      rates.push(rateOf('`decode`: permutation test', design, gain ? 'detections' : 'false alarms', found))
    }
    return rates
  },
}
