import { misweightsVariances, scarcity } from '../../../core/fisher/assumptions.ts'
import { prefersDirect } from '../../../core/fisher/design.ts'
import { type Inversion, without } from '../../../core/fisher/direct.ts'
import type { Moments, PairMoments } from '../../../core/fisher/moments.ts'
import { range } from '../../../core/numeric/vector.ts'

/** Which neurons an estimate could use. Lists hold columns of the responses. */
export interface Census {
  varying: number
  /** The varying neurons less the dependent ones. */
  distinct: number
  /** Whether the direct estimate is defined. */
  estimable: boolean
  /** Whether it is defined, but very noisy. */
  barely: boolean
  /** Never vary, and do not change with the stimulus. */
  silent: number[]
  /** Have no noise, yet change with the stimulus. */
  separating: number[]
  dependent: number[]
  /** Whether so few spikes bias the estimates. */
  scarce: boolean
  /** Whether unequal trials and unequal variances together bias them. */
  misweighted: boolean
}

export const NO_CENSUS: Census = {
  varying: 0,
  distinct: 0,
  estimable: false,
  barely: false,
  silent: [],
  separating: [],
  dependent: [],
  scarce: false,
  misweighted: false,
}

/** `raw` holds the responses themselves, where the samples of `moments` hold only their residuals. */
export function takeCensus(
  moments: Moments,
  { estimate, dependent }: Pick<Inversion, 'estimate' | 'dependent'>,
  isCounts: boolean,
  among: readonly number[] = range(moments.slope.length),
  raw: Moments | PairMoments = moments,
): Census {
  const { slope, slopeNoise, rounding } = moments
  // One trial of each stimulus shows no neuron to be constant.
  const constant = moments.dof > 0 ? without(among, moments.used) : []
  const differs = (i: number) => Math.abs(slope[i]) > 100 * Math.sqrt(slopeNoise) * rounding[i]
  return {
    varying: moments.neurons,
    distinct: moments.neurons - dependent.length,
    estimable: estimate !== null,
    barely: estimate !== null && !prefersDirect(estimate.design),
    silent: constant.filter((i) => !differs(i)),
    separating: constant.filter(differs),
    dependent,
    scarce: isCounts && scarcity(raw).matters,
    misweighted: 'gap' in raw && misweightsVariances(raw),
  }
}
