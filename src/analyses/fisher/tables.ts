import { axisUnit } from '../../core/recording/recording.ts'
import type { Cell, Quantity, Table } from '../kit/page.ts'
import { informationUnit } from '../kit/wording.ts'
import {
  D_PRIME,
  FRACTION_CORRECT,
  informationQuantity,
  quantityAtSize,
  thresholdQuantity,
} from '../shared/pairs/quantities.ts'
import { boundedCell, pCell, type StimulusSummary } from '../shared/pairs/summary.ts'
import type { Entry } from './entries.ts'
import { BOUNDING_DECODERS, type FisherResult } from './result.ts'
import { derivedCell, rangedCell } from './stats.ts'

const UNCHECKED = 'Fails its check'

/** Why an entry has no direct estimate. */
export function lackOf({ estimates, trialsNeeded }: Entry, { recordedApart }: FisherResult): string {
  if (recordedApart) return 'Recorded apart'
  if (estimates.neurons === 0) return 'Nothing to measure'
  return trialsNeeded === null ? 'Too few trials' : `Needs ${trialsNeeded} trials in all`
}

/** The table of the columns that have something in them. */
function tableOf(
  entries: Entry[],
  about: Pick<Table, 'id' | 'title' | 'caption'>,
  columns: [Quantity, (entry: Entry, k: number) => Cell][],
): Table {
  const filled = columns
    .map(([quantity, cell]) => ({ quantity, cells: entries.map(cell) }))
    .filter(({ cells }) => cells.some((cell) => cell !== null))
  return {
    type: 'table',
    ...about,
    columns: filled.map(({ quantity }) => quantity),
    rows: entries.map((_, k) => filled.map(({ cells }) => cells[k])),
  }
}

export function estimatesTable(result: FisherResult, entries: Entry[]): Table {
  const { stimulus, points, summary, recordedApart } = result
  const quantity = (name: Parameters<typeof informationQuantity>[0]) => informationQuantity(name, stimulus)
  // Beside a column at one size, the others must say that they are of the whole.
  const whole = (name: 'shuffle' | 'diag') => ({
    ...quantity(name),
    label: `${quantity(name).label}${summary?.size ? ' of all' : ''}`,
  })
  const beside = (label: string) => ({ label, unit: informationUnit(stimulus) })
  const direct = ({ whole: { information }, estimates: { sd } }: Entry): Cell =>
    information?.value == null ? null : { value: information.value, error: sd ?? undefined, interval: information.ci95 }
  const hasDirect = entries.some((entry) => direct(entry) !== null)
  const derived = (name: 'dPrime' | 'fractionCorrect') => (entry: Entry) =>
    entry.gap === null ? null : derivedCell(entry.whole.information, entry.gap, name)
  const caption = `Brackets hold 95% intervals${hasDirect ? ', and ± is the SD. The naive estimate is biased, and so has none' : ''}. Each p is for one row, unadjusted.`
  return tableOf(entries, { id: 'pairs', title: 'Estimates', caption }, [
    [{ label: points ? stimulus.name : 'Pair' }, ({ label }) => label],
    [{ label: 'Span, either side', unit: axisUnit(stimulus) }, (_, k) => points?.[k].span ?? null],
    [{ label: 'Trials' }, ({ trials }) => trials.join(' + ')],
    [{ label: 'Neurons' }, ({ estimates }) => estimates.neurons],
    [
      quantityAtSize('biasCorrected', stimulus, summary?.size ?? null),
      ({ estimates: { matched } }) =>
        matched && !recordedApart ? boundedCell(matched.information, 'Too few trials') : null,
    ],
    [
      quantity('biasCorrected'),
      (entry) => direct(entry) ?? (hasDirect || !entry.estimates.matched ? { reason: lackOf(entry, result) } : null),
    ],
    [{ label: 'p' }, ({ lead }) => (lead.information ? pCell(lead) : null)],
    [
      beside('Drift allowed for'),
      ({ estimates: { withDrift } }) =>
        withDrift?.information ? boundedCell(withDrift.information, 'Undefined') : null,
    ],
    [
      beside('Nothing held fixed'),
      ({ estimates: { plain } }) => (plain?.information ? boundedCell(plain.information, 'Undefined') : null),
    ],
    [
      quantity('extrapolated'),
      ({ alternatives }) => (alternatives?.extrapolated ? boundedCell(alternatives.extrapolated, UNCHECKED) : null),
    ],
    [whole('shuffle'), ({ whole }) => whole.shuffle && rangedCell(whole.shuffle, 'Undefined')],
    [whole('diag'), ({ whole }) => (whole.shuffle && !recordedApart ? rangedCell(whole.diag, 'Lost in noise') : null)],
    [D_PRIME, derived('dPrime')],
    [FRACTION_CORRECT, derived('fractionCorrect')],
    [
      thresholdQuantity(stimulus),
      ({ whole }) => (stimulus.kind === 'categorical' ? null : derivedCell(whole.information, 1, 'threshold')),
    ],
    [quantity('naive'), ({ estimates }) => estimates.naive],
  ])
}

export function alternativesTable({ alternatives, label }: Entry, space: StimulusSummary): Table[] {
  if (!alternatives) return []
  const { extrapolated, decoders } = alternatives
  const rows = [
    ...BOUNDING_DECODERS.filter(({ method }) => method in decoders).map((decoder) => [
      decoder.label,
      boundedCell(decoders[decoder.method], 'Too few trials'),
      'A lower bound, from held-out trials',
    ]),
    [
      'Extrapolation',
      boundedCell(extrapolated, UNCHECKED),
      extrapolated
        ? 'An estimate of the whole, if the fitted curve holds'
        : 'These data cannot show that it would hold so far',
    ],
  ]
  const columns = [{ label: 'Method' }, { label: 'Information', unit: informationUnit(space) }, { label: 'What it is' }]
  return [{ type: 'table', id: 'alternatives', title: `All the neurons, for ${label}`, columns, rows }]
}
