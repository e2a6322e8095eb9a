import type { Matrix } from '../../core/numeric/matrix.ts'
import type { Pair } from '../../core/recording/pairs.ts'
import type { Runner, Stage } from '../kit/tasks.ts'
import { crossValidate, type DecodeSettings } from '../shared/decoders/decode-pairs.ts'

/** For trials that are known to be independent. */
export function decodePairs(
  context: Runner & { seed: number },
  responses: Matrix,
  pairs: Pair[],
  settings: DecodeSettings,
  stage?: Stage,
) {
  const cases = pairs.map((pair) => ({ pair, timeline: null, confounded: false }))
  return crossValidate(context, responses, cases, settings, stage)
}
