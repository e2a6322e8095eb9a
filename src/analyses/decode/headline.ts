import { count, formatCell, formatEstimate, formatNumber, formatPair, informationUnit } from '../kit/wording.ts'
import type { HeldOut } from '../shared/decoders/result.ts'
import { NO_VERDICT } from '../shared/decoders/time.ts'
import { DECODERS, OBSTACLES } from '../shared/decoders/wording.ts'
import { decodersOf } from './figures.ts'
import { type DecodedPair, type DecodeResult, lacksVerdict, type OverPairs } from './result.ts'
import { decodersOver } from './tables.ts'

/** The first decoder that ran. Quoting the best would flatter it. */
export function leading(pair: DecodedPair) {
  const decoders = decodersOf(pair)
  return decoders.find(([, { obstacle }]) => !obstacle) ?? decoders[0]
}

export function leadingOver(summary: OverPairs) {
  const decoders = decodersOver(summary)
  return decoders.find(([, { accuracy }]) => accuracy !== null) ?? decoders[0]
}

/** How often the decoder is right, and what follows from that. */
function finding(found: HeldOut, pairs: DecodedPair[], { stimulus }: DecodeResult): string {
  const { accuracy, accuracyCi95, information, ci95 } = found
  const right = `${formatCell({ value: accuracy ?? 0.5, interval: accuracyCi95 ?? undefined }, true)} of held-out trials`
  if (pairs.some(lacksVerdict)) return `${right}, but ${NO_VERDICT}`
  if (accuracyCi95 && accuracyCi95[0] <= 0.5) return `${right}, which is not clearly above chance`
  if (information === null) return right
  return `${right} and recovers ${formatEstimate({ value: information, interval: ci95 ?? undefined })} ${informationUnit(stimulus)}`
}

const reading = ({ recordedApart }: DecodeResult) => (recordedApart ? ', reading a pseudo-population,' : '')

export function pairHeadline(pair: DecodedPair, result: DecodeResult): string {
  const [name, found] = leading(pair)
  const stimuli = formatPair(pair.stimuli, result.stimulus)
  if (found.obstacle) return `${stimuli} could not be decoded. ${OBSTACLES[found.obstacle].advice}`
  const { biasCorrected } = pair.direct
  const direct =
    biasCorrected === null
      ? ''
      : `; the direct estimate is ${formatNumber(biasCorrected, 2)} ${informationUnit(result.stimulus)}`
  return `${DECODERS[name].label}${reading(result)} calls ${stimuli} correctly on ${finding(found, [pair], result)}${direct}.`
}

export function summaryHeadline(summary: OverPairs, result: DecodeResult): string {
  const [name, found] = leadingOver(summary)
  const kind = result.stimulus.kind === 'categorical' ? 'pairs' : 'neighbouring pairs'
  const pairs =
    summary.of > summary.pairs
      ? `a sample of ${summary.pairs} of the ${count(summary.of, 'pair')}`
      : `${summary.pairs} ${kind}`
  return `Over ${pairs}, ${DECODERS[name].label}${reading(result)} is right on ${finding(found, result.pairs, result)}.`
}
