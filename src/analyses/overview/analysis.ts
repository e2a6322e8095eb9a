import { z } from 'zod'
import { quantile, sum } from '../../core/numeric/vector.ts'
import { defineAnalysis } from '../kit/analysis.ts'
import { summariseStimulus } from '../shared/pairs/summary.ts'
import { present } from './page.ts'
import type { OverviewResult } from './result.ts'
import { tasks } from './tasks.ts'
import { warningsOf } from './warnings.ts'

export const analysis = defineAnalysis({
  takes: 'recording',
  pace: 'live',
  options: z.object({}),
  async run(context): Promise<OverviewResult> {
    const { responses, isCounts, neuronNames, stimulus, timing, recordedApart } = context.input.recording
    const found = await context.run(
      tasks.survey,
      { recording: { responses, isCounts, neuronNames, stimulus, timing, recordedApart }, seed: context.seed },
      { label: 'Looking over the neurons' },
    )
    const fanos = found.neurons.flatMap(({ fano }) => fano ?? [])
    const result = {
      stimulus: summariseStimulus(stimulus),
      isCounts,
      recordedApart,
      medianFano: fanos.length > 0 ? quantile(fanos, 0.5) : null,
      tuned: found.neurons.filter(({ preferred }) => preferred !== null).length,
      ...found,
    }
    return { ...result, warnings: warningsOf(result) }
  },
  present: (result, _options, view) => present(result, view),
  tidy: (result) =>
    Object.entries({
      neurons: result.neurons.length,
      trials: sum(result.trials),
      tuned: result.tuned,
      meanResponse: result.meanResponse,
      medianFano: result.medianFano,
      noiseCorrelation: result.noiseCorrelations?.mean ?? null,
    }).map(([measure, value]) => ({ item: '', measure, value })),
})
