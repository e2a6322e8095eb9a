import { z } from 'zod'
import { recommend } from '../../core/fisher/design.ts'
import { trialsForPrecision } from '../../core/fisher/planning.ts'
import { defineAnalysis } from '../kit/analysis.ts'
import { confoundWarnings, obstacleWarnings, summariseTime } from '../shared/pairs/caveats.ts'
import { nearestOthers } from '../shared/pairs/checks.ts'
import type { Checks, Findings } from '../shared/pairs/findings.ts'
import { measureSites, planSites } from '../shared/pairs/measure.ts'
import { EVERY_PAIR, MODEL_OPTIONS, PLACE_OPTIONS } from '../shared/pairs/options.ts'
import type { Cell } from '../shared/pairs/plan.ts'
import { chooseSite, chooseSites, isPairWanted } from '../shared/pairs/sites.ts'
import { sourceOf } from '../shared/pairs/source.ts'
import { labelOf, type PairSummary, summariseSite, summariseStimulus } from '../shared/pairs/summary.ts'
import { warnOnce } from '../shared/pairs/warnings.ts'
import { present } from './page.ts'
import type { AdviceResult, PairAdvice } from './result.ts'

const UNTESTED: Checks = { scarceSpikes: null, silentTrials: null, drift: null, unequalVariances: null, wideGap: null }

/** The trials that would give an SD of 10%, if more of them were laid out like these. */
function trialsNeeded({ plan }: Cell, site: PairSummary, { direct }: Findings): number | null {
  if (!direct || direct.biasCorrected <= 0) return null
  const { neurons, slopeNoise, dof } = direct.design
  const [first, second] = plan.trials
  const plainNoise = (site.place ? 4 / (first + second) : 1 / first + 1 / second) / site.gap ** 2
  const costs = { inflation: slopeNoise / plainNoise, terms: first + second - 2 - dof }
  return trialsForPrecision({ neurons, gap: site.gap, information: direct.biasCorrected, ...costs }, 0.1)
}

function advise(cell: Cell, site: PairSummary, found: Findings): PairAdvice {
  const { census, direct, meanCount, checks } = found
  const recommendation = recommend(census.distinct, cell.plan.dof)
  return {
    ...site,
    neurons: census.distinct,
    meanCount,
    recommendation: cell.source.recordedApart && recommendation !== 'more-trials' ? 'shuffle' : recommendation,
    relativeError: direct && direct.biasCorrected > 0 ? direct.sd / direct.biasCorrected : null,
    trialsForTenPercent: trialsNeeded(cell, site, found),
    blocked: cell.plan.time.arrangement === 'one-block',
    time: summariseTime(cell),
    checks: checks ?? UNTESTED,
  }
}

export const analysis = defineAnalysis({
  takes: 'recording',
  pace: 'live',
  options: z.object({ pair: EVERY_PAIR, ...MODEL_OPTIONS, ...PLACE_OPTIONS }),
  async run(context, options): Promise<AdviceResult> {
    const { recording } = context.input
    const { stimulus, recordedApart } = recording
    const { source, covariates, warnings } = sourceOf(recording, options)
    const sites = stimulus.second ? [chooseSite(stimulus, options)] : chooseSites(stimulus, options, context.seed).sites
    const cells = await planSites(context, source, stimulus, sites, [0, 0.3])
    const thirdFor = nearestOthers(stimulus)
    const requests = sites.map((site, k) => ({
      ...cells[k],
      checks: { third: isPairWanted(site) ? thirdFor(site) : null },
    }))
    const findings = await measureSites(context, requests, [0.3, 1])
    const pairs = sites.map((site, k) => advise(cells[k], summariseSite(site, cells[k].plan, stimulus), findings[k]))
    const places = pairs.map((each, k) => ({ ...cells[k], ...each, label: labelOf(each, stimulus) }))
    const unjudged = warnOnce(
      'no-relative-error',
      places,
      ({ relativeError }) => relativeError === null,
      () => 'there is no positive direct estimate from which to work out its error or the trials needed.',
    )
    const all = [...confoundWarnings(places), ...warnings, ...obstacleWarnings(places), ...unjudged]
    return { stimulus: summariseStimulus(stimulus), covariates, recordedApart, pairs, warnings: all }
  },
  present: (result, _options, view) => present(result, view),
  tidy: ({ pairs, stimulus }) =>
    pairs.flatMap((pair) => {
      const { relativeError, trialsForTenPercent, checks } = pair
      const sizes = Object.entries(checks).map(([name, check]) => [name, check?.size ?? null] as const)
      return [...Object.entries({ relativeError, trialsForTenPercent }), ...sizes].map(([measure, value]) => ({
        item: labelOf(pair, stimulus),
        measure,
        value,
      }))
    }),
})
