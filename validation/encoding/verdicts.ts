// How often a fit sees information, or a difference between stimuli, where there is none; and the intervals of the other pages.
import { analysis as chernoff } from '../../src/analyses/chernoff/analysis.ts'
import { analysis as fit } from '../../src/analyses/fit/analysis.ts'
import type { Context } from '../../src/analyses/kit/analysis.ts'
import type { SpacingResult } from '../../src/analyses/shared/models/spacings.ts'
import { boundOf, showsInformation } from '../../src/analyses/shared/models/verdict.ts'
import { analysis as sweep } from '../../src/analyses/sweep/analysis.ts'
import { analysis as task } from '../../src/analyses/task/analysis.ts'
import { isTuned } from '../../src/core/models/fit/neuron.ts'
import type { ModelFile } from '../../src/core/models/model-file.ts'
import { mean, range } from '../../src/core/numeric/vector.ts'
import { inlineContext } from '../inline.ts'
import type { Calibration } from '../study.ts'
import { contextOf, covers, type Experiment, population, rateOf, record, SCHEDULES, ssiOf } from './experiments.ts'
import { modelFrom } from './models.ts'

const POISSON = { family: 'poisson' }
const ALPHA = 0.05
const QUICK = { noise: 'poisson', tuning: 'circular-gaussian' }

async function repeat<T>(runs: number, once: (run: number) => Promise<T>): Promise<T[]> {
  const results: T[] = []
  for (const run of range(runs)) results.push(await once(run))
  return results
}

const fitTo = (experiment: Experiment, run: number, options: object) =>
  fit.run(contextOf(record(experiment, run), run), fit.options.parse(options))
const given = (model: ModelFile) => inlineContext({ type: 'model' as const, model })

const untuned = population(10, POISSON, { tuned: 0, background: 4 })
const NULLS: Experiment[] = [
  { design: '10 untuned neurons, 8 directions × 20', model: untuned, schedule: SCHEDULES.interleaved(8, 20) },
  {
    design: '10 untuned neurons that drift, 4 directions in 4 blocks of 25',
    model: untuned,
    schedule: SCHEDULES.blocks(4, 4, 25),
    drift: { share: 0.3, timescale: 60 },
  },
  {
    design: '10 untuned neurons with slow noise, 600 moments of a wandering heading',
    model: untuned,
    schedule: SCHEDULES.wandering(600, 15),
    drift: { share: 0.5, timescale: 20 },
    sequential: true,
  },
]

const NO_INFORMATION: Calibration = {
  title: 'Fitted models: no information',
  async run() {
    const rates = []
    for (const experiment of NULLS) {
      const fits = await repeat(30, (run) => fitTo(experiment, run, { refits: 0, noise: 'negative-binomial' }))
      const tuned = fits.map(({ neurons, fit: { trials } }) => neurons.map((neuron) => isTuned(neuron, trials)))
      rates.push(
        rateOf(
          '`fit`: held-out trials show information',
          experiment.design,
          'false alarms',
          fits.map((each) => [showsInformation(each.fit)]),
          ALPHA,
        ),
        rateOf('`fit`: a neuron is tuned', experiment.design, 'false alarms', tuned, ALPHA),
      )
    }
    return rates
  },
}

const EVEN: Experiment = {
  design: '16 like neurons, evenly spaced, 12 directions × 15',
  model: modelFrom({
    stimulus: { period: 360 },
    window: 1,
    tuning: { family: 'circular-gaussian', neurons: 16, background: 1, amplitude: 6, width: 45 },
    noise: POISSON,
  }),
  schedule: SCHEDULES.interleaved(12, 15),
}

const LEVEL: Calibration = {
  title: 'Fitted models: stimuli that are encoded alike',
  async run() {
    const results = await repeat(30, (run) =>
      ssiOf(record(EVEN, run), run, {
        ...QUICK,
        marginal: [],
        extras: ['confusion'],
        ensemble: 'presented',
        samples: 256,
      }),
    )
    const presented = { ...EVEN.model, stimulus: { period: 360, points: 12 } }
    const truth = await ssiOf(presented, 0, { marginal: [], extras: ['confusion'], samples: 20_000 })
    const sampled = await repeat(40, (run) =>
      ssiOf(presented, run + 1, { marginal: [], extras: ['confusion'], samples: 256 }),
    )
    const level = truth.mutualInformation ?? NaN
    const bounds = results.flatMap((result) => (result.fit ? boundOf(result.fit) : []))
    return [
      rateOf(
        '`ssi`: some stimuli are encoded better than others',
        EVEN.design,
        'false alarms',
        results.map(({ varies }) => [varies === true]),
        ALPHA,
      ),
      rateOf(
        '`fit`: the held-out bound, less two errors, is below the truth',
        EVEN.design,
        'coverage',
        bounds.map(({ bits, bitsSe }) => [bits - 2 * bitsSe <= level]),
        0.95,
      ),
      rateOf(
        '`ssi`: SSI of a given model, ±2 Monte Carlo errors',
        '16 like neurons, 256 samples',
        'coverage',
        sampled.map(({ ssi, ssiSe }) => ssi.map((value, s) => Math.abs(value - level) <= 2 * ssiSe[s])),
        0.95,
      ),
    ]
  },
}

const JITTERED: Experiment = {
  design: '30 neurons with 7° of jitter, 12 × 30, fitted as independent',
  model: population(30, { ...POISSON, jitter: 7 }, { height: 16 }),
  schedule: SCHEDULES.interleaved(12, 30),
}
const SMALL: Experiment = {
  design: '6 Poisson neurons, 12 directions × 15',
  model: population(6, POISSON),
  schedule: SCHEDULES.interleaved(12, 15),
}

const OTHER_PAGES: Calibration = {
  title: 'Fitted models: forced choices, distances and sweeps',
  async run() {
    const ignoring = await repeat(20, (run) => fitTo(JITTERED, run, { ...QUICK, refits: 4 }))
    const rates = [
      rateOf(
        '`ssi`: the model disagrees with the direct estimate',
        JITTERED.design,
        'detections',
        ignoring.map((each) => [each.fit.direct?.disagrees === true]),
        0.8,
      ),
    ]
    const spaced = { spacing: [30], marginal: ['0'] }
    const pages: Record<string, (context: Context<'either', unknown>, more: object) => Promise<SpacingResult>> = {
      task: (context, more) => task.run(context, task.options.parse({ ...spaced, samples: 32, ...more })),
      chernoff: (context) => chernoff.run(context, chernoff.options.parse(spaced)),
    }
    for (const [kind, page] of Object.entries(pages)) {
      const {
        spacings: [truth],
        stimuli,
      } = await page(given(SMALL.model), { samples: 4000 })
      const found = (await repeat(20, (run) => page(contextOf(record(SMALL, run), run), {}))).map(
        ({ spacings }) => spacings[0],
      )
      const wanted = truth.marginal[0].values.map((value) => value ?? 0)
      // Two humps of nearly equal height leave the best stimulus open, so it is false if it falls well short of the greatest.
      const isFalse = (best: number | null) =>
        best !== null && wanted[stimuli.indexOf(best)] < 0.8 * Math.max(...wanted)
      rates.push(
        rateOf(
          `\`${kind}\`: the curve of a fit`,
          SMALL.design,
          'coverage',
          found.map(({ ci95 }) => truth.values.map((value, s) => covers(ci95?.[s], value))),
          0.95,
        ),
        rateOf(
          `\`${kind}\`: its mean`,
          SMALL.design,
          'coverage',
          found.map(({ meanCi95 }) => [covers(meanCi95, mean(truth.values.map((value) => value ?? 0)))]),
          0.95,
        ),
        rateOf(
          `\`${kind}\`: a neuron’s best stimulus`,
          SMALL.design,
          'false alarms',
          found.map(({ marginal }) => [isFalse(marginal[0].bestStimulus)]),
          ALPHA,
        ),
      )
    }
    const longer = (samples: number) => sweep.options.parse({ values: [3], marginal: [], samples })
    const [truth] = (await sweep.run(given(SMALL.model), longer(1000))).steps
    const steps = await repeat(
      20,
      async (run) => (await sweep.run(contextOf(record(SMALL, run), run), longer(32))).steps[0],
    )
    const covered = steps.map(({ mutualInformationCi95 }) => [covers(mutualInformationCi95, truth.mutualInformation)])
    return [
      ...rates,
      rateOf(
        '`sweep`: mutual information of a fit, in a window three times as long',
        SMALL.design,
        'coverage',
        covered,
        0.95,
      ),
    ]
  },
}

const CLOSEST: Calibration = {
  title: 'Fitted models: the closest categories',
  async run() {
    // Each of four neurons prefers its own category, so that every two categories are equally far apart.
    const curves = range(4).map((k) => ({
      family: 'gaussian',
      preferred: 90 * k,
      width: 10,
      background: 3,
      amplitude: 4,
    }))
    const model = modelFrom({
      stimulus: { period: 360 },
      window: 1,
      tuning: { family: 'individual', curves },
      noise: POISSON,
    })
    const experiment = {
      design: '4 categories equally far apart, 30 trials each',
      model,
      schedule: SCHEDULES.interleaved(4, 30),
    }
    const results = await repeat(60, (run) => {
      const recording = record(experiment, run)
      const stimulus = { ...recording.stimulus, kind: 'categorical' as const, period: null }
      return chernoff.run(contextOf({ ...recording, stimulus }, run), chernoff.options.parse({ noise: 'poisson' }))
    })
    return [
      rateOf(
        '`chernoff`: one pair is the hardest to tell apart',
        experiment.design,
        'false alarms',
        results.map(({ closest }) => [closest?.agreed === true]),
        ALPHA,
      ),
    ]
  },
}

export const VERDICTS = [NO_INFORMATION, LEVEL, OTHER_PAGES, CLOSEST]
