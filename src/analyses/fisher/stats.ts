import { discrimination } from '../../core/fisher/derived.ts'
import type { Ranged } from '../../core/fisher/measured.ts'
import type { Cell, Stats } from '../kit/page.ts'
import { count, informationUnit } from '../kit/wording.ts'
import {
  D_PRIME,
  FRACTION_CORRECT,
  informationQuantity,
  quantityAtSize,
  thresholdQuantity,
} from '../shared/pairs/quantities.ts'
import { boundedCell, type StimulusSummary } from '../shared/pairs/summary.ts'
import { driftMatters, hasInterval } from './entries.ts'
import type { Answer, FisherResult } from './result.ts'

type Item = Stats['items'][number]

/** What is known of one pair or place, or of their mean. */
export interface Shown {
  answer: Answer
  gap: number | null
  /** Stands for the information if that is undefined. */
  lack: string
  decoded?: Ranged | null
  extrapolated?: Ranged | null
  withDrift?: Answer | null
  plain?: Answer | null
}

export const rangedCell = (found: Ranged | null, reason: string): Cell =>
  found?.value != null && !hasInterval(found) ? found.value : boundedCell(found, reason)

/** A quantity that follows from the information, with the interval that follows from its. */
export function derivedCell(
  information: Ranged | null,
  gap: number,
  name: 'dPrime' | 'threshold' | 'fractionCorrect',
): Cell {
  if (information?.value == null) return null
  const [value, low, high] = [information.value, ...information.ci95].map((each) =>
    each === null ? null : discrimination(each, gap)[name],
  )
  if (value === null) return { reason: 'No information' }
  // So near certainty, an interval would be a row of nines.
  if (name === 'fractionCorrect' && Number(low) > 0.999) return value
  return { value, interval: name === 'threshold' ? [high, low] : [low, high] }
}

function derivedItems({ answer: { information }, gap }: Shown, space: StimulusSummary): Item[] {
  const step = space.kind === 'categorical' ? 1 : gap
  if (information?.value == null) return []
  return [
    ...(step === null ? [] : [{ ...D_PRIME, value: derivedCell(information, step, 'dPrime') }]),
    ...(space.kind === 'categorical'
      ? []
      : [{ ...thresholdQuantity(space), value: derivedCell(information, 1, 'threshold') }]),
    ...(step === null ? [] : [{ ...FRACTION_CORRECT, value: derivedCell(information, step, 'fractionCorrect') }]),
  ]
}

function besideItems(
  { answer, decoded, extrapolated, withDrift, plain }: Shown,
  { stimulus, summary }: FisherResult,
): Item[] {
  const unit = informationUnit(stimulus)
  const item = (label: string, text: string, found: Ranged | null | undefined): Item[] =>
    found ? [{ label, unit, help: { text }, value: boundedCell(found, 'Undefined') }] : []
  return [
    ...item(
      `Decoded from all ${summary ? count(summary.neurons, 'neuron') : 'neurons'}`,
      'What a ridge decoder reads from trials that it was not trained on. It is a lower bound on their information, and far below it when trials are few.',
      decoded,
    ).map((each) => ({ ...each, ink: 'ridge' as const })),
    ...(extrapolated
      ? [{ ...informationQuantity('extrapolated', stimulus), value: boundedCell(extrapolated, 'Undefined') }]
      : []),
    ...item(
      'With the drift allowed for',
      'The same estimate, whitened by the noise’s fitted covariance over time.',
      driftMatters(answer, withDrift) ? withDrift?.information : null,
    ),
    ...item(
      'With nothing held fixed',
      'The same estimate without the covariates, whose effects then count as noise or as signal.',
      plain?.information,
    ),
  ]
}

export function stats(result: FisherResult, shown: Shown): Stats {
  const { stimulus, recordedApart } = result
  const { answer, lack } = shown
  const [information, shuffle, diag] = (['biasCorrected', 'shuffle', 'diag'] as const).map((name) =>
    quantityAtSize(name, stimulus, answer.size),
  )
  const uncorrelated = [
    { ...shuffle, value: rangedCell(answer.shuffle, 'Too few trials') },
    { ...diag, value: rangedCell(answer.diag, recordedApart ? lack : 'Lost in noise') },
  ]
  const first = { ...information, value: rangedCell(answer.information, lack) }
  if (recordedApart) return { type: 'stats', items: [uncorrelated[0], first, uncorrelated[1]] }
  const beside = besideItems(shown, result)
  // Of a subset, d′ and the like are not the population's, so they give way to what is known of the whole.
  const rest = answer.size === null ? derivedItems(shown, stimulus) : []
  return { type: 'stats', items: [first, ...beside, ...rest, ...(rest.length < 2 ? uncorrelated : [])] }
}
