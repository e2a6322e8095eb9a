import type { DecodeResult } from '../../src/analyses/decode/result.ts'
import { summariseScores } from '../../src/analyses/shared/decoders/summary.ts'
import { fitApart, scoreReadout } from '../../src/core/decoding/cross-validation.ts'
import type { DecoderName } from '../../src/core/decoding/decoders.ts'
import { meanOverPairs } from '../../src/core/decoding/over-pairs.ts'
import { outputsOf } from '../../src/core/decoding/readout.ts'
import { thirds } from '../../src/core/decoding/splits.ts'
import { UNWATCHED } from '../../src/core/errors.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { normalCdf } from '../../src/core/numeric/special.ts'
import { dot, mean, range } from '../../src/core/numeric/vector.ts'
import { choosePair, neighbouringPairs, type Pair } from '../../src/core/recording/pairs.ts'
import type { Recording } from '../../src/core/recording/recording.ts'
import { readoutTruth } from '../../src/core/simulation/truth.ts'
import { dependenceOf } from '../../src/core/time/dependence.ts'
import { needsStretches, type Timeline, timelineOf } from '../../src/core/time/resampling.ts'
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
} from './sessions.ts'

const SPLITS = 8
const MEASURES = [
  ['information', 'ci95', 'held-out information'],
  ['accuracy', 'accuracyCi95', 'accuracy'],
  ['area', 'areaCi95', 'ROC area'],
] as const

/** What `decode` would report for a pair, and what its fitted readouts would really do on new trials. */
function decodeKnown(
  name: DecoderName,
  cells: ReturnType<typeof neurons>,
  { responses }: Recording,
  pair: Pair,
  timeline: Timeline | null,
  random: Random,
) {
  const [a, b] = pair.stimuli.map(Number)
  const [known, splitAt] = [cells.pair(a, b, pair.gap), thirds(pair.trials, SPLITS, { timeline })]
  const fits = range(SPLITS).map((split) => {
    const { training, heldOut } = splitAt(split, random)
    const readout = fitApart(name, responses, { training, heldOut }, UNWATCHED, timeline)
    const { weights, fitted, source } = readout
    const information = readoutTruth(known, weights)
    const sd = Math.abs(dot(weights, known.slope)) / Math.sqrt(information)
    const threshold = mean(fitted.map((trials) => mean(outputsOf(source, trials, weights))))
    const [first, second] = [a, b].map((stimulus) => (dot(weights, cells.at(stimulus)) - threshold) / sd)
    const truth = {
      information,
      accuracy: (normalCdf(-first) + normalCdf(second)) / 2,
      area: normalCdf((second - first) / Math.SQRT2),
    }
    return { score: scoreReadout(responses, readout, heldOut, pair.gap, timeline), truth }
  })
  const found = summariseScores({ splits: SPLITS, scores: fits.map(({ score }) => score), confounded: false })
  return MEASURES.map(([measure, interval]) => ({
    stimuli: pair.stimuli,
    value: found[measure] ?? 0,
    ci95: found[interval] ?? ([0, 0] as [number, number]),
    truth: mean(fits.map(({ truth }) => truth[measure])),
  }))
}

interface Design {
  label: string
  neurons: number
  gain: number
  lingering: Lingering
  order(random: Random): number[]
  categorical?: boolean
}

const DESIGNS: Design[] = [
  {
    label: '100 neurons, 2 × 15 trials',
    neurons: 100,
    gain: 1.5,
    lingering: 'none',
    order: (random) => interleaved([0, 30], 15, random),
  },
  {
    label: '30 neurons, 2 × 200 trials, interleaved',
    neurons: 30,
    gain: 1.5,
    lingering: 'own',
    order: (random) => interleaved([0, 30], 200, random),
  },
  {
    label: '30 neurons, blocks of 50',
    neurons: 30,
    gain: 1.5,
    lingering: 'own',
    order: () => inBlocks([0, 30], 200, 50),
  },
  {
    label: '30 neurons, blocks of 25',
    neurons: 30,
    gain: 1.5,
    lingering: 'uneven',
    order: () => inBlocks([0, 30], 200, 25),
  },
  {
    label: '30 neurons, 8 directions × 30 trials',
    neurons: 30,
    gain: 1,
    lingering: 'none',
    order: (random) => interleaved(directions(8), 30, random),
  },
  {
    label: '30 neurons, 6 directions in blocks of 15',
    neurons: 30,
    gain: 1,
    lingering: 'own',
    order: () => inBlocks(directions(6), 90, 15),
  },
  {
    label: '30 neurons, all pairs of 6 categories × 30 trials',
    neurons: 30,
    gain: 1,
    lingering: 'none',
    order: (random) => interleaved(directions(6), 30, random),
    categorical: true,
  },
]

async function coverage(design: Design): Promise<Rate[]> {
  let pairCount = 0
  const runs = await repeated(design.label, 100, (random) => {
    const [cells, stimuli] = [neurons(design.neurons, design.gain, random), design.order(random)]
    const { recording } = sessionOf(cells.draw(stimuli, design.lingering, 60, random), stimuli)
    const { levels } = recording.stimulus
    const dependence = dependenceOf(recording)
    const timeline = needsStretches(dependence) ? timelineOf(dependence, recording.timing.times) : null
    const pairs = design.categorical
      ? levels.flatMap((a, k) =>
          levels.slice(k + 1).map((b) => ({ ...choosePair(recording.stimulus, [a, b]), gap: 1 })),
        )
      : neighbouringPairs(recording.stimulus)
    pairCount = pairs.length
    const name = (['early-stopping', 'lda', 'diagonal'] as const)[random.integer(3)]
    const known = pairs.map((pair) => decodeKnown(name, cells, recording, pair, timeline, random))
    return MEASURES.map((_, m) => {
      const values = known.map((measures) => measures[m])
      return covers(
        (values.length > 1 ? meanOverPairs(values) : values[0]).ci95,
        mean(values.map(({ truth }) => truth)),
      )
    })
  })
  return MEASURES.map(([, , label], m) =>
    rateOf(
      `\`decode\`: ${pairCount > 1 ? `mean ${label} over pairs` : label}`,
      `${design.label}; ${LINGERING[design.lingering]}`,
      'coverage',
      runs.map((run) => run[m]),
    ),
  )
}

/** The truth is the mean over all the sessions of the same neurons. */
async function shuffledCoverage(block: number): Promise<Rate[]> {
  const design = `30 neurons, 2 × 100 trials; ${block ? `blocks of ${block}, and every neuron drifts` : 'independent trials'}`
  const cells = neurons(30, 1.5, new Random(3))
  const runs = await repeated(design, 60, async (random) => {
    const stimuli = block ? inBlocks([0, 30], 100, block) : interleaved([0, 30], 100, random)
    const input = sessionOf(cells.draw(stimuli, block ? 'own' : 'none', 60, random), stimuli)
    const options = { method: ['diagonal'], splits: 4, correlations: true }
    return ((await analysed('decode', input, options)) as DecodeResult).pairs[0].decoders.diagonal
  })
  return (['shuffle', 'diag'] as const).map((measure) => {
    const truth = mean(runs.map((run) => run?.[measure] ?? 0))
    return rateOf(
      `\`decode\`: a decoder’s I_${measure}`,
      design,
      'coverage',
      runs.map((run) => covers(run?.[`${measure}Ci95`], truth)),
    )
  })
}

export const PAIR_INTERVALS: Calibration = {
  title: 'Intervals of decoded pairs',
  async run() {
    const rates: Rate[] = []
    for (const design of DESIGNS) rates.push(...(await coverage(design)))
    return [...rates, ...(await shuffledCoverage(0)), ...(await shuffledCoverage(25))]
  },
}
