import type { Control } from '../../core/errors.ts'
import { informationAlone, informationLost } from '../../core/fisher/contributions.ts'
import { invert } from '../../core/fisher/direct.ts'
import { testGreatest } from '../../core/fisher/greatest.ts'
import type { Measure } from '../../core/fisher/measures.ts'
import { type Moments, type PairMoments, restrict } from '../../core/fisher/moments.ts'
import { informationAtSize, type Subsets } from '../../core/fisher/subsets.ts'
import { diagEstimate, shuffleInformation } from '../../core/fisher/uncorrelated.ts'
import { defineTasks } from '../kit/tasks.ts'
import { NO_CENSUS, takeCensus } from '../shared/pairs/census.ts'
import { fitCell, type Plan } from '../shared/pairs/plan.ts'
import type { Source } from '../shared/pairs/source.ts'

/** Sums of d′² over some pairs, for each neuron, and how many pairs went into each. */
export interface Sums {
  totals: Float64Array
  pairs: number
}

export interface Job {
  plan: Plan
  samples?: PairMoments['samples']
  subsets: Subsets | null
  contributes: boolean
}

function add(sums: Sums, { used }: Moments, values: Float64Array): void {
  used.forEach((neuron, k) => (sums.totals[neuron] += values[k]))
  sums.pairs++
}

/** d′² for each pair, which is the information with Δ = 1, and the neurons' contributions to those that are marked. */
function batch({ source, measure, jobs }: { source: Source; measure: Measure; jobs: Job[] }, control: Control) {
  const [alone, lost] = [0, 1].map((): Sums => ({
    totals: new Float64Array(source.experiment.responses.columns),
    pairs: 0,
  }))
  const estimates = jobs.map(({ plan, samples, subsets, contributes }, done) => {
    control.checkpoint(done / jobs.length)
    if (plan.obstacle) return { value: null, imprecise: false, census: NO_CENSUS }
    const { moments, raw } = fitCell({ source, plan }, samples)
    const inversion = measure === 'biasCorrected' && !subsets ? invert(moments, undefined, control) : null
    const census = takeCensus(
      moments,
      inversion ?? { estimate: null, dependent: [] },
      source.isCounts,
      source.neurons,
      raw,
    )
    const shuffle = shuffleInformation(moments)
    // The two contributions are set against each other, so both come from the same pairs.
    if (contributes && (inversion ? inversion.estimate : shuffle !== null))
      add(alone, moments, informationAlone(moments))
    if (contributes && inversion?.estimate) {
      const inverted = restrict(moments, inversion.distinct)
      add(lost, inverted, informationLost(inverted, control))
    }
    if (inversion) return { value: inversion.estimate?.biasCorrected ?? null, imprecise: census.barely, census }
    if (subsets)
      return { value: informationAtSize(moments, source.neurons, subsets)?.value ?? null, imprecise: false, census }
    const diag = measure === 'diag' ? diagEstimate(moments, undefined, control) : null
    return { value: measure === 'diag' ? (diag?.value ?? null) : shuffle, imprecise: diag?.stable === false, census }
  })
  return { estimates, alone, lost }
}

export const tasks = defineTasks('discriminability', { batch, greatest: testGreatest })
