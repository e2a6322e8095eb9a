import type { DecodeResult } from '../../src/analyses/decode/result.ts'
import { clearlyBetter } from '../../src/analyses/reconstruct/headline.ts'
import type { ReconstructResult } from '../../src/analyses/reconstruct/result.ts'
import { scoreSplit } from '../../src/core/decoding/cross-validation.ts'
import { randomSplit } from '../../src/core/decoding/splits.ts'
import { UNWATCHED } from '../../src/core/errors.ts'
import type { Random } from '../../src/core/numeric/random.ts'
import { mean, standardDeviation } from '../../src/core/numeric/vector.ts'
import { trialsByLevel } from '../../src/core/recording/recording.ts'
import type { Calibration, Rate, Study } from '../study.ts'
import { percent } from './experiments.ts'
import {
  analysed,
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

const RUNS = 40

type Case = [order: string, lingering: Lingering, stimuli: (random: Random) => number[]]

const blocks = (length: number, lingering: Lingering): Case => [
  `2 stimuli in blocks of ${length}`,
  lingering,
  () => inBlocks([0, 30], 200, length),
]
const PAIRS: Case[] = [
  ['2 stimuli, interleaved', 'none', (random) => interleaved([0, 30], 200, random)],
  blocks(25, 'own'),
  blocks(50, 'own'),
  blocks(100, 'own'),
  blocks(50, 'shared'),
  blocks(50, 'uneven'),
  blocks(50, 'counts'),
  ['6 directions in blocks of 20', 'own', () => inBlocks(directions(6), 80, 20)],
]
const HEADINGS: Case[] = (['own', 'counts'] as const).map((lingering) => [
  'A wandering heading',
  lingering,
  (random) => wandering(800, 10, random),
])

async function untuned([order, lingering, stimuliOf]: Case) {
  return repeated(order + lingering, RUNS, async (random) => {
    const stimuli = stimuliOf(random)
    const input = sessionOf(neurons(40, 0, random).draw(stimuli, lingering, 100, random), stimuli)
    const { responses, stimulus } = input.recording
    const method = ['optimal-linear', 'maximum-likelihood']
    const whole = (await analysed('reconstruct', input, { method })) as ReconstructResult
    const verdicts = {
      reconstructed: whole.decoders['maximum-likelihood']?.aboveChance === true,
      better: Object.values(whole.decoders).some((each) => clearlyBetter(whole, each) !== null),
    }
    const { accuracy, rmsError } = whole.decoders['maximum-likelihood'] ?? {}
    const reconstructed = {
      ...verdicts,
      accuracy: accuracy ?? 0,
      chance: 1 / whole.stimuli.length,
      rmsError: rmsError ?? 0,
    }
    if (stimulus.continuous) return { ...reconstructed, pair: null }
    const { pairs, summary } = (await analysed('decode', input, { method: ['lda'], splits: 6 })) as DecodeResult
    const found = (summary ?? pairs[0]).decoders.lda
    const split = randomSplit(trialsByLevel(stimulus).slice(0, 2), random)
    const pair = {
      accuracy: found?.accuracy ?? 0,
      separation: (found?.information ?? 0) * pairs[0].gap ** 2,
      above: (found?.accuracyCi95?.[0] ?? 0) > 0.5,
      informative: (found?.ci95?.[0] ?? 0) > 0,
      atRandom: scoreSplit('lda', responses, split, 1, UNWATCHED).accuracy,
    }
    return { ...reconstructed, pair }
  })
}

/** The study and the calibration read the same runs. */
const finished = new Map<Case, ReturnType<typeof untuned>>()
function runsOf(each: Case) {
  const runs = finished.get(each) ?? untuned(each)
  finished.set(each, runs)
  return runs
}

/** A mean reads chance unless it is better by three standard errors, and by more than `slack`. */
const readsChance = (gains: number[], slack: number) =>
  mean(gains) <= Math.max(slack, (3 * standardDeviation(gains)) / Math.sqrt(gains.length))

export const DRIFT_READS_CHANCE: Study = {
  title: 'Decoders read chance through drift',
  method: `Forty untuned neurons whose noise has a timescale of 100 trials, in ${RUNS} sessions of 400 to 800 trials for each row. \`decode\` uses LDA, and \`reconstruct\` maximum likelihood. A row holds if no mean is better than chance by three standard errors and by more than 2 points of accuracy, 0.05 in d′² or 2°. Estimates that are unrelated to a heading have an RMS error of 104°.`,
  async run() {
    const rows = []
    for (const each of [...PAIRS, ...HEADINGS]) {
      const runs = await runsOf(each)
      const pairs = runs.flatMap(({ pair }) => pair ?? [])
      const over = (key: 'accuracy' | 'separation' | 'atRandom') => pairs.map((pair) => pair[key])
      const errors = runs.map(({ rmsError }) => rmsError)
      const cells =
        pairs.length > 0
          ? [
              percent(mean(over('atRandom'))),
              percent(mean(over('accuracy'))),
              mean(over('separation')).toFixed(3).replace('-', '−'),
              `${percent(mean(runs.map(({ accuracy }) => accuracy)))} (chance ${percent(runs[0].chance)})`,
            ]
          : ['', '', '', `${mean(errors).toFixed(0)}°`]
      const holds =
        pairs.length > 0
          ? readsChance(
              over('accuracy').map((accuracy) => accuracy - 0.5),
              0.02,
            ) &&
            readsChance(over('separation'), 0.05) &&
            readsChance(
              runs.map(({ accuracy, chance }) => accuracy - chance),
              0.02,
            )
          : readsChance(
              errors.map((error) => 360 / Math.sqrt(12) - error),
              2,
            )
      rows.push({ cells: [`${each[0]}; ${LINGERING[each[1]]}`, ...cells], holds })
    }
    return {
      columns: ['Design', 'Random splits (not used here)', '`decode`: accuracy', '`decode`: d′²', '`reconstruct`'],
      rows,
    }
  },
}

export const CHANCE_VERDICTS: Calibration = {
  title: 'Verdicts of decoders that should read chance through drift',
  async run() {
    const rates: Rate[] = []
    for (const each of [...PAIRS, ...HEADINGS]) {
      const runs = await runsOf(each)
      const pairs = runs.flatMap(({ pair }) => pair ?? [])
      const rate = (subject: string, outcomes: boolean[]) =>
        outcomes.length > 0 ? [rateOf(subject, `${each[0]}; ${LINGERING[each[1]]}`, 'false alarms', outcomes)] : []
      rates.push(
        ...rate(
          '`decode`: above chance, or information above zero',
          pairs.map(({ above, informative }) => above || informative),
        ),
        ...rate(
          '`reconstruct`: above chance, or another decoder is better',
          runs.map(({ reconstructed, better }) => reconstructed || better),
        ),
      )
    }
    return rates
  },
}
