// What suite2p, CaImAn and NWB say of their traces.
import { range } from '../../../core/numeric/vector.ts'
import type { Column } from '../../../core/recording/recording.ts'
import type { Guess } from '../../guess.ts'
import type { Entry } from '../../tree/entries.ts'
import { type NumberArray, sizeOf } from '../../tree/node.ts'
import { holdsRegions, type TimeSeries, timeSeriesOf } from '../nwb-series.ts'

const siblingOf = ({ parent }: Entry, name: string) =>
  parent?.node.kind === 'group' ? parent.node.fields.get(name) : undefined

/** `F`, `spks` and the like, in a suite2p folder or its Fall.mat. */
export const isOfSuite2p = (entry: Entry) =>
  /^(F|Fneu|spks|F_chan2|Fneu_chan2)$/.test(entry.name) &&
  ((entry.parent?.node.kind === 'group' && entry.parent.node.role === 'suite2p') ||
    ['Fneu', 'spks', 'iscell'].every((name) => siblingOf(entry, name)))

export const isOfCaiman = (entry: Entry) =>
  entry.parent?.name === 'estimates' && /^(C|S|F_dff|YrA)$/.test(entry.name) && siblingOf(entry, 'C') !== undefined

/** The RoiResponseSeries that an entry is, or whose data it is. */
export function regionSeriesOf(entry: Entry): TimeSeries | null {
  const owner = entry.name === 'data' && entry.parent ? entry.parent : entry
  return holdsRegions(owner.node) || (owner.node.kind === 'group' && owner.node.attributes?.has('neurodata_type'))
    ? timeSeriesOf(owner)
    : null
}

/** CaImAn lists the components that passed its tests, from 0. */
export function acceptedByCaiman(entry: Entry, neurons: number): Column[] {
  const [good, bad] = ['idx_components', 'idx_components_bad'].map((name) => {
    const list = siblingOf(entry, name)
    return list?.kind === 'numbers' ? [...list.read(0, sizeOf(list))] : []
  })
  const accepted = new Set(good)
  // Once the rejected ones have been removed, the lists no longer number the rows.
  if (good.length + bad.length !== neurons || good.some((place) => place >= neurons)) return []
  return [{ name: 'accepted', values: range(neurons).map((neuron) => Number(accepted.has(neuron))) }]
}

export function neuropilOf(
  guess: Guess,
  entry: Entry,
  { shape }: NumberArray,
): { node: NumberArray; factor: number } | null {
  const node = /^F(_chan2)?$/.test(entry.name) ? siblingOf(entry, entry.name.replace('F', 'Fneu')) : undefined
  const fits = node?.kind === 'numbers' && String(node.shape) === String(shape)
  const factor = fits ? guess.settle('neuropil', guess.hints.neuropil ?? null) : null
  return factor && fits ? { node, factor } : null
}
