import type { Cell, Quantity, Table } from '../../kit/page.ts'
import { count, informationUnit } from '../../kit/wording.ts'
import { informationQuantity } from '../pairs/quantities.ts'
import { type Bounded, boundedCell, lowerBoundCell, type StimulusSummary } from '../pairs/summary.ts'
import { type Crossing, reliable } from './measure.ts'

export function crossedQuantity(space: StimulusSummary): Quantity {
  return {
    label: 'Crossed information',
    unit: informationUnit(space),
    help: {
      text: 'What the decoder that is optimal for set A reads from set B. It equals B’s own information when one readout serves both, and is lower when the code has changed.',
      formula: 'I_AB = (f′_Bᵀw)² / wᵀΣ_Bw, with w = Σ_A⁻¹f′_A',
    },
  }
}

export const RETAINED: Quantity = {
  label: 'Share retained',
  percent: true,
  help: { text: 'Crossed information over the test set’s own. Noise can take it above 100%.', formula: 'I_AB / I_B' },
}

export function crossingCell(crossing: Crossing, reason: string): Cell {
  if (crossing.value === null || reliable(crossing) !== null) return boundedCell(crossing, reason)
  return crossing.ci95 ? lowerBoundCell(crossing.ci95) : { reason: 'Too few trials' }
}

/** `null` unless the test set surely has information to retain. */
export function retained(crossing: Pick<Crossing, 'value' | 'ci95'>, own: Bounded | null): number | null {
  const value = reliable(crossing)
  return value !== null && own && own.ci95[0] > 0 && own.value > 0 ? value / own.value : null
}

export function crossedTable(
  rows: { train: string; test: string; crossing: Crossing; own: Bounded | null }[],
  space: StimulusSummary,
  size: number | null = null,
): Table {
  return {
    type: 'table',
    id: 'crossed',
    title: 'Does one decoder serve both?',
    caption: `${size === null ? '' : `For random subsets of ${count(size, 'neuron')}. `}Brackets hold 95% intervals. The share retained has none, since both its parts are noisy: go by theirs.`,
    columns: [
      { label: 'Decoder of' },
      { label: 'Read on' },
      crossedQuantity(space),
      { ...informationQuantity('biasCorrected', space), label: 'Own I of the set read' },
      RETAINED,
    ],
    rows: rows.map(({ train, test, crossing, own }) => [
      train,
      test,
      crossingCell(crossing, 'Undefined'),
      boundedCell(own, 'Too few trials'),
      retained(crossing, own),
    ]),
  }
}
