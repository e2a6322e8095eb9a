import { meanOverPairs } from '../../core/decoding/over-pairs.ts'
import { isWithinReach } from '../../core/fisher/extrapolation.ts'
import { evenSample } from '../../core/numeric/sampling.ts'
import type { Context } from '../kit/analysis.ts'
import { within } from '../kit/tasks.ts'
import { decodePairs } from '../shared/decoders/decode-pairs.ts'
import type { Bounded } from '../shared/pairs/summary.ts'
import { measureScaling } from '../shared/scaling/measure.ts'
import { DEFAULT_MAX_SIZE } from '../shared/scaling/schedule.ts'
import { type Alternatives, BOUNDING_DECODERS, type FisherResult } from './result.ts'
import { lackingPairs, type PairSite, type Surveyed } from './survey.ts'

const SPLITS = 10
/** Unasked, alternatives are found for this many pairs at most, and for as many as this much of N·n² allows. */
const QUICK = { pairs: 12, work: 3e8 }

/** An even sample of the pairs that takes a few seconds. */
export function quickOnes(sites: PairSite[]): PairSite[] {
  const work = Math.max(
    ...sites.map(({ source, plan }) => source.neurons.length * (plan.trials[0] + plan.trials[1]) ** 2),
  )
  const most = Math.min(QUICK.pairs, Math.floor(QUICK.work / work))
  return evenSample(sites.length, Math.max(2, most)).map((k) => sites[k])
}

/** Decoders cannot hold covariates fixed, so with any they would bound another quantity. */
async function findBounds(
  context: Context<'recording', unknown>,
  sites: PairSite[],
  span: [number, number],
): Promise<Alternatives['decoders'][]> {
  if (sites[0].source.experiment.covariates) return sites.map(() => ({}))
  const methods = BOUNDING_DECODERS.map(({ method }) => method)
  const decoded = await decodePairs(
    context,
    context.input.recording,
    sites.map(({ wanted }) => wanted),
    { methods, splits: SPLITS },
    { span },
  )
  return decoded.map(({ decoders }) => {
    const entries = methods.map((method) => {
      const { information = null, ci95 = null } = decoders[method] ?? {}
      return [method, information === null || ci95 === null ? null : { value: information, ci95 }] as const
    })
    return Object.fromEntries(entries)
  })
}

async function extrapolate(
  context: Context<'recording', unknown>,
  site: PairSite,
  span: [number, number],
): Promise<Bounded | null> {
  if (!isWithinReach(site.found.census.distinct, site.plan.dof)) return null
  const { source, plan } = site
  const { fit } = await measureScaling(
    context,
    { source, plan },
    { maxSize: DEFAULT_MAX_SIZE, seed: context.seed },
    span,
  )
  return fit?.doubt === null ? fit.reading : null
}

/** The result with the lower bounds that `decode` gives, and the extrapolation that `scaling` gives, for the `chosen` pairs. */
export async function addAlternatives(
  context: Context<'recording', unknown>,
  result: FisherResult,
  sites: Surveyed[],
  chosen: PairSite[],
  span: [number, number],
): Promise<FisherResult> {
  const bounds = await findBounds(context, chosen, within(span, 0, 0.5))
  const found = new Map<Surveyed, Alternatives>()
  for (const [k, site] of chosen.entries()) {
    const extrapolated = await extrapolate(
      context,
      site,
      within(span, 0.5 + k / (2 * chosen.length), 0.5 + (k + 1) / (2 * chosen.length)),
    )
    found.set(site, { extrapolated, decoders: bounds[k] })
  }
  const ridge = chosen.flatMap(({ wanted: { stimuli } }, k) => {
    const bound = bounds[k][BOUNDING_DECODERS[0].method] ?? null
    return bound?.ci95[1] == null
      ? []
      : [{ stimuli, value: bound.value, ci95: [bound.ci95[0], bound.ci95[1]] as const }]
  })
  const { summary } = result
  // A mean over only the pairs that lack trials would not stand for the rest.
  const isFair =
    summary &&
    ridge.length >= Math.min(2, summary.count) &&
    ridge.length > 0 &&
    lackingPairs(sites).length >= 0.9 * sites.length
  return {
    ...result,
    pairs: result.pairs.map((pair, k) => ({ ...pair, alternatives: found.get(sites[k]) ?? null })),
    summary: isFair ? { ...summary, decoded: { ...meanOverPairs(ridge, summary.of), pairs: ridge.length } } : summary,
  }
}
