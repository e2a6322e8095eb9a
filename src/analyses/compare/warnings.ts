import { ESTIMATORS, type EstimatorName } from '../../core/decoding/estimators.ts'
import { FEWEST_TRIALS } from '../../core/decoding/splits.ts'
import type { Warning } from '../../core/errors.ts'
import { listNames } from '../kit/wording.ts'
import { LOOKS } from './wording.ts'

const TO_INVERT = 'The two stimuli together need six more trials than there are neurons'

function needOf(name: EstimatorName): string {
  const decoding = `Decoding needs ${FEWEST_TRIALS} trials a stimulus, and responses that vary`
  if (name === 'variational-logistic') return `${decoding}; this decoder also refuses large problems`
  if (ESTIMATORS[name].decoder) return decoding
  if (name === 'shuffle') return 'It needs three trials a stimulus, and responses that vary'
  if (name === 'diag') return 'The signal must stand clear of the noise'
  return name === 'diag-eq29'
    ? `${TO_INVERT}, trials must be independent, and the signal must stand clear of the noise`
    : TO_INVERT
}

/** One warning for the estimators that failed at the same sizes for the same reason. */
export function undefinedWarnings(
  names: EstimatorName[],
  sizes: number[],
  repeats: number,
  definedAt: (name: EstimatorName, size: number) => number,
): Warning[] {
  const troubles = new Map<string, string[]>()
  for (const name of names) {
    const where = sizes.flatMap((size) => {
      const failed = repeats - definedAt(name, size)
      return failed === 0 ? [] : failed === repeats ? `${size}` : `${size} (in ${failed} of ${repeats} repeats)`
    })
    const trouble = `undefined at ${listNames(where)} trials. ${needOf(name)}`
    if (where.length > 0) troubles.set(trouble, [...(troubles.get(trouble) ?? []), LOOKS[name].label])
  }
  return Array.from(troubles, ([trouble, labels]) => ({
    code: 'undefined-estimate',
    message: `${listNames(labels)} ${labels.length > 1 ? 'are' : 'is'} ${trouble}.`,
  }))
}
