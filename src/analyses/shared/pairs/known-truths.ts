import { range } from '../../../core/numeric/vector.ts'
import type { Pair } from '../../../core/recording/pairs.ts'
import type { Recording } from '../../../core/recording/recording.ts'
import type { PairTruth } from '../../../core/simulation/recording-truth.ts'
import { around, type Truth } from '../../../core/simulation/truth.ts'
import type { Context } from '../../kit/analysis.ts'
import type { Stage } from '../../kit/tasks.ts'
import { tasks } from '../../synthesize/tasks.ts'
import { isPairWanted, type Wanted } from './sites.ts'
import type { Source } from './source.ts'

/** The true information of each pair, if one of the simulators made the recording and its stimuli were not binned. */
export async function knownTruths(
  context: Context<'recording'>,
  { simulation, neuronNames, trialColumns, stimulus }: Recording,
  pairs: Pair[],
  stage: Stage,
): Promise<PairTruth[] | null> {
  if (!simulation || context.input.preparation.stimulus.bins !== null) return null
  const recording = {
    simulation,
    neuronNames,
    trialColumns,
    stimulus: { name: stimulus.name, period: stimulus.period },
  }
  return context.run(tasks.truths, { recording, pairs }, { label: 'Working out the truth', ...stage })
}

/** The part that belongs in a result. */
export function truthOnly({ information, shuffle, diag }: PairTruth): Truth {
  return { information, shuffle, diag }
}

/** The same at pairs or places. It is that of all the noise, so there is none beside an estimate at fixed covariates. */
export async function truthsAt(
  context: Context<'recording'>,
  { experiment }: Source,
  sites: Wanted[],
  at: number,
): Promise<Truth[] | null> {
  const { recording } = context.input
  if (!recording.simulation || experiment.covariates || recording.stimulus.log) return null
  const all = range(recording.responses.rows)
  const pairs = sites.map((site): Pair => {
    if (isPairWanted(site)) return site
    const stimuli = around(site.at[0])
    return { stimuli, gap: stimuli[1] - stimuli[0], trials: [all, all] }
  })
  return (await knownTruths(context, recording, pairs, { span: [at, at] }))?.map(truthOnly) ?? null
}
