import type { DecoderName } from '../../core/decoding/decoders.ts'
import { meanOverPairs } from '../../core/decoding/over-pairs.ts'
import type { HeldOut } from '../shared/decoders/result.ts'
import { type DecodedPair, type OverPairs, wasDecoded } from './result.ts'

const INTERVALS = { information: 'ci95', accuracy: 'accuracyCi95', area: 'areaCi95' } as const

/** Each decoder's means over those of the pairs that could be decoded. `unsampled` more pairs were not drawn. */
export function summarisePairs(
  all: DecodedPair[],
  methods: readonly DecoderName[],
  unsampled: number,
): OverPairs | null {
  const pairs = all.filter(wasDecoded)
  if (pairs.length < 2) return null
  const of = pairs.length + Math.round((unsampled * pairs.length) / all.length)
  const heldOut = (method: DecoderName): HeldOut => {
    const [information, accuracy, area] = (['information', 'accuracy', 'area'] as const).map((measure) => {
      const values = pairs.flatMap(({ stimuli, decoders: { [method]: found } }) => {
        const [value = null, ci95] = [found?.[measure], found?.[INTERVALS[measure]]]
        return value !== null && ci95 ? [{ stimuli, value, ci95 }] : []
      })
      // A mean without the pairs that are told apart perfectly would understate the rest.
      if (values.length < pairs.length) return { value: null, ci95: null }
      return meanOverPairs(values, of, measure === 'information' ? Infinity : 1)
    })
    return {
      information: information.value,
      ci95: information.ci95,
      accuracy: accuracy.value,
      accuracyCi95: accuracy.ci95,
      area: area.value,
      areaCi95: area.ci95,
    }
  }
  return { pairs: pairs.length, of, decoders: Object.fromEntries(methods.map((method) => [method, heldOut(method)])) }
}
