import type { Pair } from '../../../core/recording/pairs.ts'
import type { Recording } from '../../../core/recording/recording.ts'
import { type Runner, within } from '../../kit/tasks.ts'
import type { Findings } from '../pairs/findings.ts'
import { measureSites, planSites } from '../pairs/measure.ts'
import { sourceOf } from '../pairs/source.ts'

/** What the linear model finds for each pair, as `fisher` would by default, to set beside the decoders. */
export async function measureDirectly(
  runner: Runner,
  recording: Recording,
  pairs: Pair[],
  span: [number, number],
): Promise<Findings[]> {
  const { source } = sourceOf(recording, { drift: 'auto' })
  const cells = await planSites(runner, source, recording.stimulus, pairs, within(span, 0, 0.3))
  return measureSites(runner, cells, within(span, 0.3, 1))
}
