// The stimulus ensembles that a fitted model may be given.
import { range, sum } from '../../numeric/vector.ts'
import type { StimulusSpec } from '../model-file.ts'
import { extentOf, otherArcs, spaceOf, unseenArcs } from '../space.ts'
import type { Design } from './design.ts'
import { trialsAtSites } from './placing.ts'

const OCCUPANCY = { fewest: 4, most: 36, trialsEach: 25 }

/** Whether a curve would have to be guessed over part of the circle. */
export function leavesArcUnseen({ levels, stimulus }: Design): boolean {
  return unseenArcs(levels, spaceOf(stimulus)).length > 0
}

/** The continuous ensemble: the whole range, or those arcs of a circle that were shown. */
export function continuousEnsemble({ levels, stimulus }: Design): StimulusSpec {
  const space = spaceOf(stimulus)
  const unseen = unseenArcs(levels, space)
  return unseen.length > 0 ? { ...stimulus, arcs: otherArcs(unseen, space) } : stimulus
}

/** The ensemble of the stimuli presented, each as likely as it was frequent. */
export function presentedEnsemble(design: Design): StimulusSpec {
  const { stimulus, sites } = design
  const weights = trialsAtSites(design)
  const even = weights.every((weight) => weight === weights[0])
  return {
    ...stimulus,
    ...(!stimulus.categories && { values: sites }),
    ...(!even && { prior: { kind: 'tabulated', weights } }),
  }
}

/** The density of trials at evenly spaced stimuli, with a mean near 1. Each trial is shared between its two nearest. */
export function occupancyOf(design: Design): number[] {
  const space = spaceOf(design.stimulus)
  const counts = trialsAtSites(design)
  const intervals = Math.min(OCCUPANCY.most, Math.max(OCCUPANCY.fewest, Math.floor(sum(counts) / OCCUPANCY.trialsEach)))
  const weights = range(space.period === null ? intervals + 1 : intervals).fill(0)
  design.sites.forEach((site, s) => {
    const place = (intervals * (site - space.min)) / extentOf(space)
    const below = Math.min(Math.floor(place), intervals - 1)
    weights[below] += counts[s] * (below + 1 - place)
    weights[(below + 1) % weights.length] += counts[s] * (place - below)
  })
  const isEnd = (k: number) => space.period === null && (k === 0 || k === intervals)
  return weights.map((weight, k) => Math.max(0, (weight * intervals * (isEnd(k) ? 2 : 1)) / sum(counts)))
}

/** The continuous ensemble, with the occupancy as its prior. */
export function occupiedEnsemble(design: Design): StimulusSpec {
  return { ...continuousEnsemble(design), prior: { kind: 'tabulated', weights: occupancyOf(design) } }
}
