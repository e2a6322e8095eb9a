// Checks on what the direct estimators assume. The limits here are measured by the studies in validation/fisher.
import { row } from '../numeric/matrix.ts'
import { type Sample, sampleOf } from '../numeric/sample.ts'
import { mean, range, standardDeviation, sum } from '../numeric/vector.ts'
import { USABLE_SHARE } from './design.ts'
import { type Moments, type PairMoments, residualReadout, rowCount } from './moments.ts'

/** A departure from an assumption matters once it can move the estimate by this share. */
export const TOLERATED_ERROR = 0.05
/** A neuron is scarce if it fires fewer spikes than this over all the trials of a pair. */
export const SCARCE_SPIKES = 10
/** With more of the neurons scarce than this, the estimate falls short by more than the tolerated error. */
const SCARCE_SHARE = 1 / 3
/** The bias from silent trials grows with their share times N/ν, and passes the tolerated error about here. */
const SILENCE_LIMIT = 0.015
/** A gap is wide when it hides this share of the information in a fine discrimination. */
export const WIDE_GAP_LOSS = 0.1
/** Standard errors by which a departure must exceed chance. */
const EVIDENCE = 3
/** Fewer trials at a stimulus than this cannot show unequal variances. */
const FEWEST_TRIALS = 8

/** The size of a departure from an assumption, and whether it is both large enough to matter and beyond chance. */
export interface Departure {
  size: number
  matters: boolean
}

const standardError = (values: number[]) => standardDeviation(values) / Math.sqrt(values.length)
const tooFewTrials = ({ samples }: PairMoments) => samples.some(({ trials }) => trials.length < FEWEST_TRIALS)
const imbalanceOf = ({ samples: [a, b], dof }: PairMoments) => Math.abs(a.trials.length - b.trials.length) / (dof + 2)
const worst = (found: Departure[]) => found.find(({ matters }) => matters) ?? found[0]

/** The share of the used neurons that are scarce. For spike counts only. */
export function scarcity({ samples, used }: Moments): Departure {
  const scarce = used.filter(
    (i) => sum(samples.map(({ mean, trials }) => mean[i] * trials.length)) < SCARCE_SPIKES - 0.5,
  )
  const size = scarce.length / Math.max(1, used.length)
  return { size, matters: size > SCARCE_SHARE }
}

/** The share of trials on which no neuron fires. They are all alike, which the bias correction does not expect. */
export function silence({ samples, neurons, dof }: Moments): Departure {
  const silent = samples.flatMap(({ responses, trials }) =>
    trials.filter((trial) => row(responses, trial).every((x) => x === 0)),
  )
  const size = silent.length / rowCount({ samples })
  return { size, matters: size * Math.min(neurons / dof, USABLE_SHARE) > SILENCE_LIMIT }
}

/** The residuals of the readout that ignores correlations, scaled to unit variance. `null` if it does not vary. */
function standardReadout(moments: PairMoments): number[][] | null {
  const readout = residualReadout(moments, moments.signal)
  const scale = Math.sqrt(sum(readout.flat().map((x) => x * x)) / moments.dof)
  return scale > 0 ? readout.map((values) => values.map((x) => x / scale)) : null
}

/** a = (v₁ − v₂)/(v₁ + v₂) for each used neuron, from every other trial. */
function varianceContrasts({ samples, used }: PairMoments, parity: number): number[] {
  const [first, second] = samples.map(({ responses, trials }) => {
    const half = sampleOf(
      responses,
      trials.filter((_, k) => k % 2 === parity),
    )
    return half.squares.map((squares) => squares / (half.trials.length - 1))
  })
  return used.map((i) => (first[i] + second[i] > 0 ? (first[i] - second[i]) / (first[i] + second[i]) : 0))
}

/**
 * The ratio of the larger variance to the smaller, in the typical neuron or in the readout. With a = (v₁ − v₂)/(v₁ + v₂)
 * and b = |T₁ − T₂|/(T₁ + T₂), pooling misweights the variances by ab, and the degrees of freedom that are lost inflate
 * the estimate by about a²N/(ν − N). For neurons, a² is the product of two halves of the trials, which chance cannot inflate.
 */
export function unequalVariances(moments: PairMoments): Departure | null {
  const { neurons, dof } = moments
  const readout = standardReadout(moments)
  if (tooFewTrials(moments) || !readout) return null
  const imbalance = imbalanceOf(moments)
  const judge = (a: number, crowding: number, evident: boolean): Departure => ({
    size: (1 + a) / Math.max(1 - a, 0.001),
    matters: evident && a * imbalance + a * a * crowding > TOLERATED_ERROR,
  })
  const [even, odd] = [varianceContrasts(moments, 0), varianceContrasts(moments, 1)]
  const products = even.map((a, k) => a * odd[k])
  const [first, second] = readout.map((values) => values.map((x) => x * x))
  const excess = Math.abs(mean(first) - mean(second))
  return worst([
    judge(
      Math.sqrt(Math.max(0, mean(products))),
      neurons / Math.max(dof - neurons, neurons / 3),
      mean(products) > EVIDENCE * standardError(products),
    ),
    judge(
      excess / (mean(first) + mean(second)),
      0,
      excess > EVIDENCE * Math.hypot(standardError(first), standardError(second)),
    ),
  ])
}

/** Whether variances differ enough to matter, among trials so unequal that pooling them could alone cause that much error. */
export function misweightsVariances(moments: PairMoments): boolean {
  return imbalanceOf(moments) > TOLERATED_ERROR && (unequalVariances(moments)?.matters ?? false)
}

/**
 * The share of a fine discrimination's information that the gap hides, Δ²|f″|²/(12|f′|²), since the chord of a curve is
 * shorter than its arc. f″ is the second divided difference through a `third` stimulus, which lies `at` this distance
 * from the first towards the second. Both norms are corrected for noise. `null` if the noise swamps them.
 */
export function gapLoss(moments: PairMoments, third: Sample, at: number): Departure | null {
  const { samples, used, deviation, signal, gap, dof, slopeNoise } = moments
  if (tooFewTrials(moments) || third.trials.length < FEWEST_TRIALS || used.length === 0) return null
  const points = [...samples, third]
  const weights = [2 / (gap * at), 2 / (gap * (gap - at)), 2 / (at * (at - gap))]
  const noiseOf = ({ squares, trials }: Sample, i: number) => squares[i] / (trials.length - 1) / trials.length
  const curvature = (i: number) => sum(points.map((point, p) => weights[p] * point.mean[i]))
  const noise = used.map(
    (i, k) => sum(points.map((point, p) => weights[p] ** 2 * noiseOf(point, i))) / deviation[k] ** 2,
  )
  const bends = sum(used.map((i, k) => (curvature(i) / deviation[k]) ** 2)) - sum(noise)
  const slopes = sum(range(used.length).map((k) => signal[k] ** 2 - (slopeNoise * dof) / (dof - 2)))
  const [loss, chance] = [bends, Math.sqrt(2 * sum(noise.map((each) => each ** 2)))].map(
    (x) => (gap ** 2 * x) / (12 * slopes),
  )
  const matters = loss > Math.max(WIDE_GAP_LOSS, EVIDENCE * chance)
  return slopes > 0 && (matters || chance < WIDE_GAP_LOSS / 2)
    ? { size: Math.min(1, Math.max(0, loss)), matters }
    : null
}
