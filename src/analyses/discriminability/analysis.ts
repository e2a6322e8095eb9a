import { z } from 'zod'
import type { Warning } from '../../core/errors.ts'
import type { Measure } from '../../core/fisher/measures.ts'
import { mean, range, sum } from '../../core/numeric/vector.ts'
import { type Level, trialsByLevel } from '../../core/recording/recording.ts'
import { timelineOf } from '../../core/time/resampling.ts'
import { defineAnalysis } from '../kit/analysis.ts'
import { field } from '../kit/fields.ts'
import { batches } from '../kit/tasks.ts'
import { count, formatPair } from '../kit/wording.ts'
import { driftWarnings, RECORDED_APART, summariseTime } from '../shared/pairs/caveats.ts'
import { measureSites, stimulusSamples, subsetsFor } from '../shared/pairs/measure.ts'
import { MODEL_OPTIONS, SIZE } from '../shared/pairs/options.ts'
import { sourceOf } from '../shared/pairs/source.ts'
import { summariseStimulus } from '../shared/pairs/summary.ts'
import { tasks as shared } from '../shared/pairs/tasks.ts'
import { applicable, leftOutWarnings, placeOf, reliabilityWarnings } from '../shared/pairs/warnings.ts'
import { chooseMeasure, listPairs, planOf, timeForAll } from './map.ts'
import { definedPairs, HARDEST_SHOWN, present } from './page.ts'
import type { DiscriminabilityResult } from './result.ts'
import { type Job, type Sums, tasks } from './tasks.ts'

const FLOPS_PER_TASK = 5e8

const options = z.object({
  measure: field
    .choice({
      label: 'Measure',
      help: 'The estimator used for every pair. Automatic takes the bias-corrected one if the typical pair has trials enough, of all the neurons or of subsets, and I_shuffle if those pairs are very many.',
      choices: [
        { value: 'auto', label: 'Automatic' },
        { value: 'bias-corrected', label: 'Bias-corrected I' },
        { value: 'diag', label: 'I_diag' },
        { value: 'shuffle', label: 'I_shuffle' },
      ],
    })
    .default('auto'),
  pair: field
    .pair({
      label: 'Contributions for',
      help: 'The pair for which each neuron’s contribution is measured. Unless chosen, the mean over neighbouring pairs, or over all pairs of categories.',
      empty: 'The mean over pairs',
    })
    .optional(),
  size: SIZE,
  ...MODEL_OPTIONS,
})

function average(parts: Sums[]): (neuron: number) => number | null {
  const counted = parts.filter(({ pairs }) => pairs > 0)
  const pairs = sum(counted.map((part) => part.pairs))
  return (neuron) => (pairs > 0 ? sum(counted.map(({ totals }) => totals[neuron])) / pairs : null)
}

function warningsOf(values: (number | null)[], measure: Measure, size: number | null): Warning[] {
  const missing = values.filter((value) => value === null).length
  const cause =
    measure === 'diag' ? 'the signal or the variance of its readout is lost in the noise' : 'the trials are too few'
  return applicable(
    [
      missing > 0,
      'undefined-pairs',
      `${missing} of ${count(values.length, 'pair')} have no estimate, because ${cause}.`,
    ],
    [
      measure === 'shuffle',
      'correlations-ignored',
      'The map shows I_shuffle, which treats the neurons as independent. Correlations can make the real discriminability lower or higher.',
    ],
    [
      measure !== 'biasCorrected' || size !== null,
      'no-unique-contributions',
      'Without the bias-corrected estimate of the whole population, which needs more trials than neurons, only each neuron’s own information is given.',
    ],
  )
}

export const analysis = defineAnalysis({
  takes: 'recording',
  pace: 'slow',
  options,
  async run(context, chosen): Promise<DiscriminabilityResult> {
    const { recording } = context.input
    const { responses, stimulus, timing, neuronNames, recordedApart } = recording
    const { over, pairs } = listPairs(stimulus, chosen.pair)
    const { source, covariates, warnings } = sourceOf(recording, chosen)
    const dependence = await context.run(shared.dependence, { responses, stimulus, timing }, { span: [0, 0.05] })
    const time = timeForAll(source, dependence)
    const groups = trialsByLevel(stimulus)
    const samples = await stimulusSamples(context, responses, groups, { span: [0.05, 0.1] })
    const { measure, size } = chooseMeasure(
      source,
      samples,
      chosen.measure === 'bias-corrected' ? 'biasCorrected' : chosen.measure,
      chosen.size,
    )
    const named = pairs.map(({ a, b }): [Level, Level] => [stimulus.levels[a], stimulus.levels[b]])
    const jobs = pairs.map(({ a, b, contributes }, k): Job => ({
      plan: planOf(source, [groups[a], groups[b]], time),
      samples: [samples[a], samples[b]],
      subsets: subsetsFor(size, context.seed, named[k].join(), pairs.length),
      contributes,
    }))
    const rows = (2 * responses.rows) / groups.length
    const flops = jobs[0].subsets?.budget ?? responses.columns * rows * Math.min(responses.columns, rows) + 1e6
    const inputs = batches(jobs.length, Math.ceil(FLOPS_PER_TASK / flops)).map(({ from, to }) => ({
      source,
      measure,
      jobs: jobs.slice(from, to),
    }))
    const outputs = await context.map(tasks.batch, inputs, { label: 'Comparing every two stimuli', span: [0.1, 0.7] })

    const estimates = outputs.flatMap((output) => output.estimates)
    const values = estimates.map(({ value }) => value)
    const ranked = range(pairs.length)
      .filter((k) => values[k] !== null && !estimates[k].imprecise)
      .sort((j, k) => Number(values[j]) - Number(values[k]))
    const extremes = [...new Set([...ranked.slice(0, HARDEST_SHOWN), ...ranked.slice(-1)])]
    const bounded = await measureSites(
      context,
      extremes.map((k) => ({ source, plan: jobs[k].plan, subsets: jobs[k].subsets })),
      [0.7, 0.8],
    )
    const search = {
      responses,
      neurons: source.neurons,
      groups,
      pairs,
      timeline: source.drift === 'ignore' ? null : timelineOf(dependence, timing.times),
      seed: context.seed,
    }
    const greatest =
      time.confounded || covariates.length > 0
        ? null
        : await context.run(tasks.greatest, search, { label: 'Permuting the labels', span: [0.8, 1] })

    const dPrimeSquared = groups.map(() => groups.map((): number | null => null))
    pairs.forEach(({ a, b }, k) => (dPrimeSquared[a][b] = dPrimeSquared[b][a] = values[k]))
    const [alone, lost] = (['alone', 'lost'] as const).map((part) => average(outputs.map((output) => output[part])))
    const places = named.map((stimuli, k) => placeOf({ stimuli }, estimates[k].census, stimulus))
    const whole = { source, plan: jobs[0].plan, label: 'this recording' }
    return {
      stimulus: summariseStimulus(stimulus),
      stimuli: stimulus.levels,
      covariates,
      recordedApart,
      measure,
      size,
      time: summariseTime(whole),
      dPrimeSquared,
      imprecise: named.filter((_, k) => estimates[k].imprecise),
      intervals: extremes.map((k, i) => ({
        stimuli: named[k],
        ci95: (bounded[i].atSize ?? bounded[i]).ranges[measure]?.ci95 ?? null,
      })),
      greatest,
      contributionsOver: over,
      contributions: source.neurons.map((i) => ({ neuron: neuronNames[i], alone: alone(i), lost: lost(i) })),
      warnings: [
        ...(recordedApart ? [RECORDED_APART] : driftWarnings([whole])),
        ...warnings,
        ...warningsOf(values, measure, size),
        ...leftOutWarnings(places, neuronNames),
        ...reliabilityWarnings(places),
      ],
    }
  },
  present,
  tidy(result) {
    const pairs = definedPairs(result)
    return [
      { item: '', measure: 'meanDPrime', value: pairs.length > 0 ? mean(pairs.map(({ dPrime }) => dPrime)) : null },
      ...pairs.map(({ stimuli, dPrime }) => ({
        item: formatPair(stimuli, result.stimulus),
        measure: 'dPrime',
        value: dPrime,
      })),
    ]
  },
})
