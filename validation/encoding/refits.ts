// How often the intervals of a fitted model cover the truth, and how often its verdicts are false.
import type { SsiResult } from '../../src/analyses/ssi/result.ts'
import { argmax, range } from '../../src/core/numeric/vector.ts'
import { signedDifference } from '../../src/core/recording/pairs.ts'
import type { Calibration, Rate } from '../study.ts'
import { covers, type Experiment, population, rateOf, record, SCHEDULES, ssiOf } from './experiments.ts'

const POISSON = { family: 'poisson' }
const SAMPLING = { marginal: range(6).map(String), extras: ['single'] }
const factors = (neurons: number) => ({
  kind: 'factors',
  loadings: range(neurons).map((i) => [0.35, 0.3 * Math.cos(i), 0.3 * Math.sin(2 * i)]),
})

/** `whole` gives every row, and the rest only the main ones. `breaks` marks data that no candidate model describes. */
type Tried = Experiment & { runs: number; whole?: boolean; breaks?: boolean }

export const EXPERIMENTS: Record<string, Tried> = {
  poisson: {
    design: '16 Poisson neurons, 12 directions × 15',
    model: population(16, POISSON),
    schedule: SCHEDULES.interleaved(12, 15),
    runs: 40,
    whole: true,
  },
  jitter: {
    design: '30 neurons with 7° of jitter and a shared gain, 12 × 30',
    model: population(30, { ...POISSON, jitter: 7, sharedGain: 0.25 }, { height: 16 }),
    schedule: SCHEDULES.interleaved(12, 30),
    runs: 20,
  },
  many: {
    design: '150 correlated Gaussian neurons, half untuned, 8 × 15',
    model: population(
      150,
      { family: 'gaussian', fano: 1.5, exponent: 0, correlation: factors(150) },
      { height: 2.5, tuned: 0.5, background: 0 },
    ),
    schedule: SCHEDULES.interleaved(8, 15),
    runs: 20,
  },
  blocks: {
    design: '16 neurons that drift, 8 directions in 5 blocks of 10',
    model: population(16, POISSON),
    schedule: SCHEDULES.blocks(8, 5, 10),
    drift: { share: 0.3, timescale: 30 },
    runs: 20,
  },
  moments: {
    design: '12 neurons with slow noise, 1,500 moments of a wandering heading',
    model: population(12, POISSON),
    schedule: SCHEDULES.wandering(1500, 15),
    drift: { share: 0.4, timescale: 10 },
    sequential: true,
    runs: 12,
  },
  rescaled: {
    design: '16 Poisson neurons read as the square roots of their counts, which no law fits',
    model: population(16, POISSON),
    schedule: SCHEDULES.interleaved(12, 15),
    distort: Math.sqrt,
    breaks: true,
    runs: 20,
  },
}

/** Whether a stated best stimulus is over a twelfth of the circle from the truth's, and truly worse by more than sampling error. */
function misplaced(stated: unknown, { ssi, ssiSe }: { ssi: number[]; ssiSe: number[] }, stimuli: unknown[]): boolean {
  const best = argmax(ssi)
  if (typeof stated !== 'number' || Math.abs(signedDifference(stated, Number(stimuli[best]), 360)) < 30) return false
  return ssi[best] - ssi[stimuli.indexOf(stated)] > ssiSe[best]
}

function ratesOf(tried: Tried, truth: SsiResult, results: SsiResult[]): Rate[] {
  const { design, whole, breaks, model } = tried
  const row = (subject: string, measure: Rate['measure'], outcomes: (result: SsiResult) => boolean[]) =>
    rateOf(
      `\`ssi\`: ${subject}`,
      design,
      measure,
      results.map(outcomes),
      breaks ? undefined : measure === 'coverage' ? 0.95 : 0.05,
    )
  const along = ({ stimuli }: SsiResult, intervals: number[][] | null | undefined, values: number[] | null) =>
    truth.stimuli.map((stimulus, s) => covers(intervals?.[stimuli.indexOf(stimulus)], values?.[s]))
  const each =
    (
      outcomes: (
        found: SsiResult['marginal'][number],
        wanted: SsiResult['marginal'][number],
        result: SsiResult,
      ) => boolean | boolean[],
    ) =>
    (result: SsiResult) =>
      result.marginal.flatMap((found, k) => outcomes(found, truth.marginal[k], result))
  const opposite = (stated: unknown, ratio: number | null | undefined) =>
    (stated === 'peak' && (ratio ?? 1) < 1) || (stated === 'flank' && (ratio ?? 1) > 1)
  const warned =
    (...codes: string[]) =>
    ({ warnings }: SsiResult) => [warnings.some(({ code }) => codes.includes(code))]
  const main = [
    row('mutual information of a fit', 'coverage', (result) => [
      covers(result.mutualInformationCi95, truth.mutualInformation),
    ]),
    row('SSI of a fit', 'coverage', (result) => along(result, result.ssiCi95, truth.ssi)),
    row(
      'marginal SSI of a fit',
      'coverage',
      each((found, wanted, result) => along(result, found.ssiCi95, wanted.ssi)),
    ),
    row('Fisher information of a fit', 'coverage', (result) => along(result, result.fisherCi95, truth.fisher)),
    row(
      'a neuron’s regime',
      'false alarms',
      each((found, wanted) => opposite(found.regime, wanted.peakToFlank)),
    ),
    row(
      'a neuron’s best stimulus',
      'false alarms',
      each((found, wanted) => misplaced(found.bestStimulus, wanted, truth.stimuli)),
    ),
    row(
      'the model disagrees with the direct estimate',
      breaks ? 'detections' : 'false alarms',
      warned('fisher-disagrees'),
    ),
    model.noise.jitter
      ? row('fitted jitter and shared gain', 'coverage', ({ fit }) => [
          covers(fit?.jitter?.ci95, model.noise.jitter),
          covers(fit?.sharedGain?.ci95, 'sharedGain' in model.noise ? model.noise.sharedGain : 0),
        ])
      : row('jitter is found', 'false alarms', ({ fit }) => [(fit?.jitter?.ci95[0] ?? 0) > 0]),
  ]
  if (!whole) return main
  return [
    ...main,
    row('specific surprise of a fit', 'coverage', (result) => along(result, result.surpriseCi95, truth.surprise)),
    row('I_Fisher of a fit', 'coverage', (result) => [covers(result.iFisherCi95, truth.iFisher)]),
    row(
      'a neuron’s marginal information',
      'coverage',
      each((found, wanted) => covers(found.mutualInformationCi95, wanted.mutualInformation)),
    ),
    row(
      'a neuron’s information alone',
      'coverage',
      each((found, wanted) => covers(found.single?.mutualInformationCi95, wanted.single?.mutualInformation)),
    ),
    row(
      'peak-to-flank ratio of a fit',
      'coverage',
      each((found, wanted) => (found.peakToFlankCi95 ? covers(found.peakToFlankCi95, wanted.peakToFlank) : [])),
    ),
    row(
      'a neuron’s regime alone',
      'false alarms',
      each((found, wanted) => opposite(found.single?.regime, wanted.single?.peakToFlank)),
    ),
    row('the population’s best stimulus', 'false alarms', (result) => [
      misplaced(result.bestStimulus, truth, truth.stimuli),
    ]),
    row('the model disagrees with the held-out bound', 'false alarms', warned('model-overstates', 'model-understates')),
    row('rival noise laws disagree', 'false alarms', warned('noise-laws-disagree')),
  ]
}

export async function runExperiment(tried: Tried, runs = tried.runs) {
  const truth = await ssiOf(tried.model, 0, { ...SAMPLING, samples: 2000 })
  const results = []
  for (const run of range(runs)) results.push(await ssiOf(record(tried, run), run, { ...SAMPLING, samples: 32 }))
  return { truth, results, rates: ratesOf(tried, truth, results) }
}

export const REFITS: Calibration[] = Object.entries(EXPERIMENTS).map(([name, tried]) => ({
  title: `Fitted models: refits, ${name}`,
  run: async () => (await runExperiment(tried)).rates,
}))
