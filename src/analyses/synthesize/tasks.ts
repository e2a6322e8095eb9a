import type { Control } from '../../core/errors.ts'
import { mean, range } from '../../core/numeric/vector.ts'
import { neighbouringPairs, type Pair } from '../../core/recording/pairs.ts'
import { createStimulus } from '../../core/recording/recording.ts'
import { drawExperiment } from '../../core/simulation/experiment.ts'
import { evenAngles } from '../../core/simulation/population.ts'
import { type PairTruth, type Provenance, recordingTruths } from '../../core/simulation/recording-truth.ts'
import { isUnlisted } from '../../core/simulation/schedule.ts'
import { type KnownSimulation, populationOf, SIMULATORS } from '../../core/simulation/simulators.ts'
import { synthesize } from '../../core/simulation/synthesize.ts'
import { around, trueInformation, truePair } from '../../core/simulation/truth.ts'
import { type Batch, measure } from '../compare/measure.ts'
import { defineTasks } from '../kit/tasks.ts'

const CURVES_SHOWN = 12

/** The truth of each neighbouring pair, or at each point of a continuous stimulus, and a few tuning curves. All pool any conditions. */
function describe(simulation: KnownSimulation, control: Control) {
  const { stimuli: presented, neurons, schedule, running } = simulation.parameters
  const { name, period } = SIMULATORS[simulation.simulator].stimulus
  const population = populationOf(simulation)
  const conditions = range(population.condition?.values.length ?? 1)
  const stimulus = createStimulus(name, { kind: period ? 'circular' : 'linear', unit: 'deg', period }, presented)
  const truthOf = (stimuli: number[], gap?: number) => {
    control.checkpoint()
    const fixed = running ? trueInformation(truePair(population, stimuli, { gap, atFixedSpeed: true })) : null
    return {
      ...trueInformation(truePair(population, stimuli, { gap })),
      ...(fixed && { atFixedSpeed: fixed.information }),
    }
  }
  const pairs = (isUnlisted(schedule) ? [] : neighbouringPairs(stimulus)).map(({ stimuli, gap }) => ({
    stimuli,
    gap,
    ...truthOf(stimuli.map(Number), gap),
  }))
  const points = isUnlisted(schedule) && stimulus.levels.map(Number).map((at) => ({ at, ...truthOf(around(at)) }))
  const angles = period ? evenAngles(72) : evenAngles(72, -180).map((angle) => angle / 2)
  const rates = angles.map((angle) => {
    control.checkpoint()
    return conditions.map((condition) => population.at(angle, condition).mean)
  })
  const shown = Math.min(neurons, CURVES_SHOWN)
  // Orientation repeats after half the circle, and so do the neurons that are tuned to it.
  const stride = neurons / shown / (period || neurons < 2 * shown ? 1 : 2)
  const curves = range(shown).map((k) => rates.map((laws) => mean(laws.map((each) => each[Math.floor(k * stride)]))))
  return { pairs, ...(points && { points }), tuning: { stimuli: angles, curves } }
}

function truths({ recording, pairs }: { recording: Provenance; pairs: Pair[] }, control: Control) {
  return recordingTruths(recording, pairs, control)
}

/** As compare's subsamples, but from fresh experiments. */
function experiments({ source, ...batch }: Batch & Pick<PairTruth, 'source'>, control: Control) {
  const population = populationOf(source.simulation)
  return measure(
    batch,
    (random) => drawExperiment(population, source.stimuli, batch.trials, random, source.selection),
    control,
  )
}

export const tasks = defineTasks('synthesize', { describe, synthesize, truths, experiments })
