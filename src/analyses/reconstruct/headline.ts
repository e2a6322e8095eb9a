import type { MethodName } from '../../core/decoding/reconstruction/plan.ts'
import { axisUnit } from '../../core/recording/recording.ts'
import { formatCell, formatEstimate, formatNumber, formatPercent, withUnit } from '../kit/wording.ts'
import { NO_VERDICT } from '../shared/decoders/time.ts'
import { decodersOf } from './figures.ts'
import type { Reconstructed, ReconstructResult } from './result.ts'
import { METHODS } from './wording.ts'

/** The best decoder, if its whole interval is better than all of this one's. */
export function clearlyBetter(result: ReconstructResult, chosen: Reconstructed): [MethodName, Reconstructed] | null {
  const merit = ({ accuracyCi95, rmsErrorCi95 }: Reconstructed) =>
    result.continuous ? rmsErrorCi95 && [-rmsErrorCi95[1], -rmsErrorCi95[0]] : accuracyCi95
  const least = (found: Reconstructed) => merit(found)?.[0] ?? -Infinity
  const best = decodersOf(result).reduce((a, b) => (least(b[1]) > least(a[1]) ? b : a))
  return best[1].aboveChance && least(best[1]) > (merit(chosen)?.[1] ?? Infinity) ? best : null
}

export function headline(result: ReconstructResult, method: MethodName): string {
  const { stimulus, stimuli, plane, continuous, chance, chanceError, recordedApart } = result
  const found = result.decoders[method]
  if (!found || (found.accuracy ?? found.rmsError) === null)
    return 'None of the chosen decoders could be used on this recording.'
  const { accuracy, accuracyCi95, rmsError, rmsErrorCi95, aboveChance } = found
  const length = (value?: number | null) => withUnit(formatNumber(value ?? 0, 2), axisUnit(stimulus))
  const decoder = `${METHODS[method].label}${recordedApart ? ', reading a pseudo-population,' : ''}`
  const error = withUnit(
    formatEstimate({ value: rmsError ?? 0, interval: rmsErrorCi95 ?? undefined }),
    axisUnit(stimulus),
  )
  const right = formatCell({ value: accuracy ?? 0, interval: accuracyCi95 ?? undefined }, true)
  const finding = continuous
    ? `estimates ${plane ? 'position' : stimulus.name} on held-out trials with an RMS error of ${error}, where a constant guess has ${length(chanceError)}`
    : `picks the right one of ${stimuli.length} stimuli on ${accuracyCi95 ? right : formatPercent(accuracy ?? 0)} of held-out trials${rmsError === null ? '' : ` (RMS error ${length(rmsError)})`}, where chance is ${formatPercent(chance)}`
  if (aboveChance === null) return `${decoder} ${finding}, but ${NO_VERDICT}.`
  const best = clearlyBetter(result, found)
  const better =
    best &&
    `; ${METHODS[best[0]].label} reaches ${continuous ? length(best[1].rmsError) : formatPercent(best[1].accuracy ?? 0)}`
  return `${decoder} ${finding}${aboveChance === false ? ', and is not clearly better than chance' : ''}${better ?? ''}.`
}
