import { UNWATCHED } from '../errors.ts'
import { dot } from '../numeric/vector.ts'
import type { DirectEstimate, Inversion } from './direct.ts'
import { FEWEST_OF_EACH, groupShares, jackknifed, weightedSum } from './jackknife.ts'
import { directFalls, jackknifeDiagonal } from './leave-out.ts'
import type { Modelled } from './linear-model.ts'
import type { Measured } from './measured.ts'
import { residualReadout } from './moments.ts'
import { informationAtSize, type Subsets } from './subsets.ts'
import { diagonalReadout, squaredCorrelations } from './uncorrelated.ts'

export const MEASURES = ['biasCorrected', 'shuffle', 'diag'] as const
export type Measure = (typeof MEASURES)[number]

/** I, I_shuffle and I_diag with their uncertainty. Each is `null` where that is undefined. */
export type Measures = Record<Measure, Measured | null>

function measureDirect(
  moments: Modelled,
  { naive, biasCorrected, sd, design }: DirectEstimate,
  weights: Float64Array,
): Measured {
  const outputs = residualReadout(
    moments,
    weights.map((weight) => weight / moments.dof),
  ).flat()
  const falls = directFalls(moments, design.neurons, naive / moments.dof, { outputs })
  const { influence, dof } = jackknifed(biasCorrected, falls, groupShares(moments.geometry.groups))
  const offset = (design.neurons * design.slopeNoise) / 2
  if (moments.geometry.inflation > 1) {
    // K does not hold, so the bounds are not exact. The jackknife's stretches of time show the error, if it is larger.
    const extra = Math.max(0, sd ** 2 - dot(influence, influence))
    return { law: 'squares', value: biasCorrected, centre: biasCorrected, influence, extra, dof, offset }
  }
  const scale = sd / Math.sqrt(dot(influence, influence))
  return {
    law: 'exact',
    naive,
    design,
    value: biasCorrected,
    centre: biasCorrected,
    ...(Number.isFinite(scale)
      ? { influence: influence.map((each) => scale * each), extra: 0 }
      : { influence, extra: sd ** 2 }),
    dof,
    offset,
  }
}

/** All three, and the plain values of the readout that ignores correlations, which exist even where a jackknife does not. */
export function measureAll(moments: Modelled, { estimate, weights, correlation }: Inversion, control = UNWATCHED) {
  const squares = moments.neurons > 0 && moments.dof > 2 ? squaredCorrelations(moments, correlation, control) : 0
  const diagonal = diagonalReadout(moments, squares, correlation)
  const canLeaveOut = moments.samples.every(({ trials }) => trials.length >= FEWEST_OF_EACH)
  const found = diagonal && canLeaveOut ? jackknifeDiagonal(moments, diagonal, squares, control) : null
  // Correlated neurons average that error away as N²/Σρ² independent ones would.
  const hidden = (moments.geometry.hiddenVariance * (moments.neurons + Math.max(0, squares))) / moments.neurons ** 2
  const offset = moments.neurons * moments.slopeNoise
  const measures: Measures = {
    biasCorrected: estimate && weights ? measureDirect(moments, estimate, weights) : null,
    shuffle: found && { law: 'squares', ...found.slope, extra: hidden * (found.slope.value + offset) ** 2, offset },
    diag: found && { law: 'ratio', ...found },
  }
  return { measures, diagonal }
}

/**
 * The same for random subsets of the listed neurons. I_shuffle grows in proportion to their size, and what correlations
 * add to the variance of the diagonal readout in proportion to their pairs, so only I needs subsets to be drawn.
 */
export function measureAtSize(
  moments: Modelled,
  whole: Measures,
  neurons: readonly number[],
  subsets: Subsets,
  control = UNWATCHED,
): Measures {
  const { size } = subsets
  if (size === neurons.length && whole.biasCorrected) return whole
  const { shuffle, diag } = whole
  if (size > neurons.length || shuffle?.law !== 'squares' || diag?.law !== 'ratio')
    return { biasCorrected: null, shuffle: null, diag: null }
  const share = size / neurons.length
  const pairs = size > 1 ? (share * (size - 1)) / (neurons.length - 1) : 0
  const slope = weightedSum([[share, shuffle]])
  const offset = share * shuffle.offset
  const information = informationAtSize(moments, neurons, subsets, control)
  return {
    biasCorrected: information && { law: 'squares', ...information, offset },
    shuffle: { law: 'squares', ...slope, offset },
    diag: {
      law: 'ratio',
      slope,
      variance: weightedSum([
        [share - pairs, shuffle],
        [pairs, diag.variance],
      ]),
    },
  }
}
