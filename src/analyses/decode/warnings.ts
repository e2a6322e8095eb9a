import type { Obstacle } from '../../core/decoding/decoders.ts'
import type { Warning } from '../../core/errors.ts'
import type { StimulusSpace } from '../../core/recording/recording.ts'
import { formatPair, listNames } from '../kit/wording.ts'
import type { DecoderResult } from '../shared/decoders/result.ts'
import { confoundWarning, PSEUDO_POPULATION } from '../shared/decoders/time.ts'
import { OBSTACLES } from '../shared/decoders/wording.ts'
import { type DecodedPair, lacksVerdict } from './result.ts'

/** One warning for each kind of trouble, naming the pairs that have it. */
export function decodeWarnings(pairs: DecodedPair[], space: StimulusSpace, recordedApart: boolean): Warning[] {
  const confounded = pairs.filter(lacksVerdict).map(({ stimuli }) => formatPair(stimuli, space))
  const warn = (code: string, affects: (pair: DecodedPair) => boolean, message: (where: string) => string) => {
    const names = pairs.filter(affects).map(({ stimuli }) => formatPair(stimuli, space))
    return names.length > 0 ? [{ code, message: message(listNames(names, 4)) }] : []
  }
  const anyDecoder = (test: (result: DecoderResult) => boolean) => (pair: DecodedPair) =>
    Object.values(pair.decoders).some(test)
  const obstacles = (Object.keys(OBSTACLES) as Obstacle[]).flatMap((code) =>
    warn(
      code,
      anyDecoder(({ obstacle }) => obstacle === code),
      (where) => `${where} could not be decoded. ${OBSTACLES[code].advice}`,
    ),
  )
  return [
    ...(confounded.length > 0 ? [confoundWarning(listNames(confounded, 4))] : []),
    ...(recordedApart ? [PSEUDO_POPULATION] : []),
    ...obstacles,
    ...warn(
      'constant-output',
      anyDecoder(
        ({ obstacle, undefinedSplits, training, shuffle, diag }) =>
          !obstacle && (undefinedSplits > 0 || [training, shuffle, recordedApart ? 0 : diag].includes(null)),
      ),
      (where) =>
        `In some splits of ${where}, a decoder's output differed between the stimuli but never within one, so its information is undefined. Those splits are left out of the mean.`,
    ),
    ...warn(
      'direct-undefined',
      ({ direct, neurons }) => !recordedApart && neurons > 0 && direct.biasCorrected === null,
      (where) =>
        `There is no direct estimate for ${where}: it needs six more trials, at both stimuli together, than there are neurons. The decoders give lower bounds only.`,
    ),
    ...warn(
      'correlation-measure-undefined',
      ({ direct }) => [direct.shuffle, ...(recordedApart ? [] : [direct.diag, direct.diagEq29])].includes(null),
      (where) =>
        `Some direct estimates of I_shuffle and I_diag are undefined for ${where}. They need more trials, or a signal that stands clear of the noise; Eq. 29 needs independent trials too.`,
    ),
  ]
}
