// From what was found at a site to its entry in the result.
import { discrimination } from '../../core/fisher/derived.ts'
import { fewestTrials } from '../../core/fisher/design.ts'
import { isPair } from '../../core/fisher/sites.ts'
import { summariseTime } from '../shared/pairs/caveats.ts'
import type { PairSummary } from '../shared/pairs/summary.ts'
import type { Estimates, FisherPair, FisherPoint } from './result.ts'
import { answerOf, type Surveyed } from './survey.ts'

/** What is set beside a site's own estimates. */
export type Beside = Pick<Estimates, 'withDrift' | 'plain' | 'truth'>

function describeEstimates(site: Surveyed, beside: Beside, names: readonly string[]): Estimates {
  const { census, direct, diagonal, ranges, p, atSize, checks } = site.found
  const named = (neurons: number[]) => neurons.map((i) => names[i])
  const hasDiag = diagonal && diagonal.slope > 0 && diagonal.variance > 0 && !site.source.recordedApart
  const [low, high] = ranges.biasCorrected?.ci95 ?? []
  return {
    neurons: direct ? census.distinct : census.varying,
    naive: direct?.naive ?? null,
    sd: direct?.sd ?? null,
    ci95: low === undefined || high == null ? null : [low, high],
    p,
    shuffle: diagonal?.slope ?? null,
    shuffleCi95: ranges.shuffle?.ci95 ?? null,
    diag: hasDiag ? diagonal.slope ** 2 / diagonal.variance : null,
    diagCi95: ranges.diag?.ci95 ?? null,
    debiased:
      ranges.shuffle && ranges.shuffle.value !== diagonal?.slope
        ? { shuffle: ranges.shuffle.value, diag: ranges.diag?.value ?? null }
        : null,
    threshold: direct && discrimination(direct.biasCorrected, 1).threshold,
    leftOut: { silent: named(census.silent), separating: named(census.separating), dependent: named(census.dependent) },
    matched: atSize && answerOf(atSize, atSize.size),
    time: summariseTime(site),
    checks,
    ...beside,
  }
}

export function describePair(
  site: Surveyed,
  summary: PairSummary,
  beside: Beside,
  names: readonly string[],
): FisherPair {
  const { direct, diagonal, census } = site.found
  const estimates = describeEstimates(site, beside, names)
  const { dPrime = null, fractionCorrect = null } = direct ? discrimination(direct.biasCorrected, summary.gap) : {}
  const { trials, dof } = site.plan
  // Each covariate takes a degree of freedom, and so a trial.
  const spent = isPair(site.plan.site) ? Math.max(0, trials[0] + trials[1] - 2 - dof) : 0
  return {
    ...summary,
    biasCorrected: direct?.biasCorrected ?? null,
    ...estimates,
    diagStable: estimates.diag !== null && diagonal?.stable === true,
    dPrime,
    fractionCorrect,
    trialsNeeded: fewestTrials(Math.max(1, census.distinct)) + spent,
    alternatives: null,
  }
}

export function describePoint(
  site: Surveyed,
  place: { at: number; span: number },
  beside: Beside,
  names: readonly string[],
): FisherPoint {
  const { trials, misfit } = site.plan
  const information = site.found.direct?.biasCorrected ?? null
  return { ...place, misfit, trials: trials[0] + trials[1], information, ...describeEstimates(site, beside, names) }
}
