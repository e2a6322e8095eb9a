// Simulated animals, each with a few recordings that are measured as a study measures them.
import type { RecordingInput } from '../../src/analyses/kit/analysis.ts'
import type { MeasureName } from '../../src/analyses/shared/studies/measures.ts'
import { fromRows } from '../../src/core/numeric/matrix.ts'
import type { Random } from '../../src/core/numeric/random.ts'
import { range } from '../../src/core/numeric/vector.ts'
import { preparationSchema } from '../../src/core/recording/preparation.ts'
import { createRecording, createStimulus } from '../../src/core/recording/recording.ts'
import type { Observation } from '../../src/core/study/compare.ts'
import { measureRecording, type MeasureRequest } from '../../src/service/study/measure.ts'
import { inlineContext } from '../inline.ts'

export interface Condition {
  label: string
  /** Of each stimulus. */
  trials: number
  /** Multiplies the information. */
  gain: number
}

/** Neurons that tell two stimuli apart, with one shared mode of noise. */
export function population(random: Random, neurons: number) {
  return range(neurons).map(() => ({ slope: 0.6 * random.normal(), loading: 0.5 * random.normal() }))
}

/** With `counts`, responses are Poisson about the same means, with a shared gain. */
export function record(
  random: Random,
  cells: ReturnType<typeof population>,
  conditions: Condition[],
  counts = false,
): RecordingInput {
  const planned = conditions.flatMap((condition) =>
    range(2 * condition.trials).map((i) => ({ ...condition, stimulus: i % 2 })),
  )
  const trials = Array.from(random.permutation(planned.length), (place) => planned[place])
  const rows = trials.map(({ stimulus, gain }) => {
    const shared = random.normal()
    return cells.map(({ slope, loading }) => {
      const signal = (stimulus - 0.5) * Math.sqrt(gain) * slope + loading * shared
      return counts ? random.poisson(Math.max(0.05, 3 + Math.sqrt(3) * signal)) : signal + random.normal()
    })
  })
  const stimulus = createStimulus(
    'stimulus',
    { kind: 'linear', unit: '', period: null },
    trials.map((trial) => trial.stimulus),
  )
  const trialColumns = [{ name: 'condition', values: trials.map(({ label }) => label) }]
  const recording = createRecording(fromRows(rows), stimulus, { trialColumns })
  const { responses, neuronNames } = recording
  return {
    type: 'recording',
    recording,
    dataset: {
      activity: { kind: 'totals', responses },
      neuronNames,
      trialColumns,
      neuronColumns: [],
      simulation: null,
      warnings: [],
    },
    preparation: preparationSchema.parse({ stimulus: { column: 'stimulus' } }),
  }
}

/** For each measure, the recording's observations. A condition is `label` where the recording is not split. */
export async function observe(
  input: RecordingInput,
  request: MeasureRequest,
  names: Omit<Observation, 'value' | 'ci95'>,
) {
  const { conditions } = await measureRecording(inlineContext(input), input, request)
  return (measure: MeasureName): Observation[] =>
    conditions.flatMap(({ label, readings }) =>
      readings[measure] ? [{ ...readings[measure], ...names, label: label || names.label }] : [],
    )
}
