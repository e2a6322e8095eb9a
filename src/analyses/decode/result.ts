import type { DecoderName } from '../../core/decoding/decoders.ts'
import type { Truth } from '../../core/simulation/truth.ts'
import { isConfounded } from '../../core/time/resampling.ts'
import type { Outcome } from '../kit/page.ts'
import type { Decoders, Direct, HeldOut } from '../shared/decoders/result.ts'
import type { TimeSummary } from '../shared/decoders/time.ts'
import type { PairSummary, StimulusSummary } from '../shared/pairs/summary.ts'

export interface DecodedPair extends PairSummary {
  /** Those that vary from trial to trial. */
  neurons: number
  decoders: Decoders
  direct: Direct
  /** Known only for a simulated recording. */
  truth: Truth | null
  time?: TimeSummary
}

/** Means over the pairs, with intervals that allow for the trials that pairs share. */
export interface OverPairs {
  /** How many pairs were averaged, and how many they stand for if they are a sample. */
  pairs: number
  of: number
  decoders: Partial<Record<DecoderName, HeldOut>>
}

export interface DecodeResult extends Outcome {
  stimulus: StimulusSummary
  pairs: DecodedPair[]
  /** `null` unless two or more pairs were decoded. */
  summary?: OverPairs | null
  /** Where the decoders' `hits` were read. */
  falseAlarms?: number[]
  recordedApart?: boolean
}

export const wasDecoded = ({ decoders }: DecodedPair): boolean =>
  Object.values(decoders).some(({ obstacle }) => !obstacle)

/** Whether a pair has numbers that may be drift. A few trials can fall into one block each by chance, but are not decoded. */
export const lacksVerdict = (pair: DecodedPair): boolean =>
  wasDecoded(pair) && pair.time !== undefined && isConfounded(pair.time)
