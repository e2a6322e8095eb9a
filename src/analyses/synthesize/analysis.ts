import { defineSimulation, SIMULATORS } from '../../core/simulation/simulators.ts'
import { defineAnalysis } from '../kit/analysis.ts'
import { informationUnit } from '../kit/wording.ts'
import { options } from './options.ts'
import { DEGREES, present, truthsOf } from './page.ts'
import type { SynthesizeResult } from './result.ts'
import { tasks } from './tasks.ts'

export const analysis = defineAnalysis({
  takes: 'nothing',
  options,
  pace: 'live',
  async run(context, { simulator, ...parameters }): Promise<SynthesizeResult> {
    const simulation = defineSimulation(simulator, parameters, context.seed)
    const description = await context.run(tasks.describe, simulation, { label: 'Working out the truth' })
    return { simulation, ...description, warnings: [] }
  },
  present,
  tidy: (result) =>
    truthsOf(result).flatMap(({ item, ...truth }) =>
      (['information', 'shuffle', 'diag', 'atFixedSpeed'] as const).flatMap((measure) => {
        const value = truth[measure]
        return value === undefined ? [] : [{ item, measure, value, unit: informationUnit(DEGREES) }]
      }),
    ),
  product: {
    type: 'recording',
    label: 'Open as a recording',
    make: async (context, _options, { simulation }) => ({
      type: 'recording',
      name: `${SIMULATORS[simulation.simulator].title} (simulated)`,
      ...(await context.run(tasks.synthesize, simulation, { label: 'Drawing trials' })),
    }),
  },
})
