import { pairDesign } from '../fisher/design.ts'
import { exactInterval } from '../fisher/interval.ts'
import type { Pair } from '../recording/pairs.ts'
import type { ReadoutDesign } from './readout.ts'
import { heldOutCount } from './splits.ts'

/**
 * A 95% interval for the information that the fitted readouts really recover. It is the exact interval for a single
 * held-out set, placed at the mean over splits. Splits share trials, so averaging them earns less precision than their
 * number suggests; none is claimed here, and the interval is conservative.
 */
export function readoutInterval(information: number, { dof, slopeNoise }: ReadoutDesign): [number, number] {
  const naive = ((information + slopeNoise) * dof) / (dof - 2)
  return exactInterval(Math.max(naive, 0), { neurons: 1, dof, slopeNoise })
}

/** The same, where a third of each stimulus's independent trials is held out. */
export function heldOutInterval(information: number, { trials, gap }: Pick<Pair, 'trials' | 'gap'>): [number, number] {
  return readoutInterval(
    information,
    pairDesign([heldOutCount(trials[0].length), heldOutCount(trials[1].length)], gap, 1),
  )
}
