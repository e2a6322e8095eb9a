import { prefersDirect } from '../../core/fisher/design.ts'
import type { Pair } from '../../core/recording/pairs.ts'
import type { Context } from '../kit/analysis.ts'
import { nearestOthers } from '../shared/pairs/checks.ts'
import type { Findings, Population } from '../shared/pairs/findings.ts'
import { keyOf, measureSites, subsetsFor, summariseSites } from '../shared/pairs/measure.ts'
import type { Cell } from '../shared/pairs/plan.ts'
import { isPairWanted, type Wanted } from '../shared/pairs/sites.ts'
import type { Answer } from './result.ts'

/** A site, and how it is to be measured. */
export type Planned = Cell & { wanted: Wanted }
export type Surveyed = Planned & { found: Findings }

export function answerOf({ ranges, p }: Population, size: number | null): Answer {
  return { size, information: ranges.biasCorrected, p, shuffle: ranges.shuffle, diag: ranges.diag }
}

export type PairSite = Surveyed & { wanted: Pair }

/** The pairs whose direct estimate is undefined or very noisy, though their trials support something. */
export function lackingPairs(sites: Surveyed[]): PairSite[] {
  return sites.filter((site): site is PairSite => {
    const { direct, diagonal } = site.found
    return (
      isPairWanted(site.wanted) &&
      !site.source.recordedApart &&
      diagonal !== null &&
      !(direct && prefersDirect(direct.design))
    )
  })
}

/** The population that a page leads with. */
export const leadOf = (found: Findings): Population => found.atSize ?? found

/** Measures each site, at `size` too if that is not `null`. Those that are `reported` have their assumptions checked. */
export async function survey(
  context: Context<'recording', unknown>,
  cells: Planned[],
  { size, reported = 0 }: { size: number | null; reported?: number },
  span: [number, number],
): Promise<Surveyed[]> {
  const { stimulus } = context.input.recording
  const thirdFor = nearestOthers(stimulus)
  const requests = cells.map(({ source, plan, wanted }, k) => ({
    source,
    plan,
    subsets: subsetsFor(size, context.seed, keyOf(wanted), cells.length),
    checks: k < reported ? { third: isPairWanted(wanted) ? thirdFor(wanted) : null } : undefined,
  }))
  const findings = await measureSites(context, requests, span)
  return cells.map((cell, k) => ({ ...cell, found: findings[k] }))
}

/** The mean over these sites, which stand for a `population` of them. */
export async function averageOver(
  context: Context<'recording', unknown>,
  sites: Surveyed[],
  population: number,
  size: number | null,
  at: number,
): Promise<Answer> {
  const hasVerdict = sites.every(({ plan }) => !plan.time.confounded)
  return answerOf(
    await summariseSites(
      context,
      sites.map(({ found }) => leadOf(found)),
      population,
      hasVerdict,
      at,
    ),
    size,
  )
}
