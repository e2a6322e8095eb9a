import { orthonormalise } from '../numeric/least-squares.ts'
import { fromRows } from '../numeric/matrix.ts'
import { range } from '../numeric/vector.ts'
import { type Drift, filterFor, whitenRows } from '../time/whitening.ts'
import { correctedVariance, fewestTrials, pairDesign } from './design.ts'

export interface Experiment {
  neurons: number
  gap: number
  /** A guess at the true information. */
  information: number
  /** γ over that of two stimuli with independent trials. */
  inflation?: number
  /** The columns of the design beyond a pair's two. */
  terms?: number
}

/** More trials at a stimulus than anyone will run. */
const MOST_TRIALS = 2 ** 30

/**
 * What a continuous stimulus costs. Spread evenly over the gap, n trials give a cubic's slope γ = 75/(nΔ²), where a pair at
 * its ends has 4/(nΔ²).
 */
export const CONTINUOUS = { inflation: 75 / 4, terms: 2 }

/** By how much drift multiplies γ when two stimuli alternate in blocks of this many trials, over a long recording. */
export function driftInflation(drift: Drift, block: number): number {
  const trials = range(2 * block * Math.max(10, Math.ceil(2000 / block)))
  const design = fromRows(trials.map((trial) => [1, Math.floor(trial / block) % 2]))
  const { lengths } = orthonormalise(whitenRows(design, filterFor(trials, drift)))
  return trials.length / 4 / lengths[1] ** 2
}

/** The fewest trials at each stimulus that give a direct estimate at all. */
export function fewestTrialsEach({ neurons, terms = 0 }: Pick<Experiment, 'neurons' | 'terms'>): number {
  return Math.ceil((fewestTrials(neurons) + terms) / 2)
}

/** The SD of the corrected estimate over the true information, with this many trials at each stimulus. */
export function relativeError(
  { neurons, gap, information, inflation = 1, terms = 0 }: Experiment,
  trials: number,
): number {
  const { dof, slopeNoise } = pairDesign([trials, trials], gap, neurons)
  return (
    Math.sqrt(correctedVariance(information, { neurons, dof: dof - terms, slopeNoise: inflation * slopeNoise })) /
    information
  )
}

/** The fewest trials at each stimulus whose relative error is at most `precision`, or `null` if it is over a billion. */
export function trialsForPrecision(experiment: Experiment, precision: number): number | null {
  let [tooFew, enough] = [fewestTrialsEach(experiment) - 1, MOST_TRIALS]
  if (!(relativeError(experiment, enough) <= precision)) return null
  while (enough - tooFew > 1) {
    const middle = Math.floor((tooFew + enough) / 2)
    if (relativeError(experiment, middle) <= precision) enough = middle
    else tooFew = middle
  }
  return enough
}
