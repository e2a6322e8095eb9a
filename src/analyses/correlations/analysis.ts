import { z } from 'zod'
import { GROUPS } from '../../core/fisher/jackknife.ts'
import { MEASURES } from '../../core/fisher/measures.ts'
import { defineAnalysis, type TidyRow } from '../kit/analysis.ts'
import type { Runner } from '../kit/tasks.ts'
import { informationUnit } from '../kit/wording.ts'
import { driftWarnings, measureWarnings, summariseTime } from '../shared/pairs/caveats.ts'
import type { Population } from '../shared/pairs/findings.ts'
import { truthsAt } from '../shared/pairs/known-truths.ts'
import { EVERY_PAIR, MODEL_OPTIONS, PLACE_OPTIONS, SIZE } from '../shared/pairs/options.ts'
import { sourceOf } from '../shared/pairs/source.ts'
import { boundsOf, chooseLeadingSites, measureSides, planSides, subtract } from '../shared/pairs/sources.ts'
import { labelOf, summariseSite, summariseStimulus, tidyInterval } from '../shared/pairs/summary.ts'
import { present } from './page.ts'
import type { CorrelationsResult, Effects } from './result.ts'

async function effectsOf(runner: Runner, population: Population, hasVerdict: boolean): Promise<Effects> {
  const { biasCorrected, shuffle, diag } = population.measures
  const [encoding, decoding, readout] = await subtract(
    runner,
    [
      [shuffle, biasCorrected],
      [diag, biasCorrected],
      [shuffle, diag],
    ],
    'shared',
    hasVerdict,
    1,
  )
  return { ...boundsOf(population), encoding, decoding, readout }
}

function tidy(result: CorrelationsResult): TidyRow[] {
  const { stimulus, matched, overall } = result
  const rows = (item: string, effects?: Effects | null) =>
    effects
      ? [...MEASURES, ...(['encoding', 'decoding', 'readout'] as const)].map((name) =>
          tidyInterval(item, name, effects[name], informationUnit(stimulus)),
        )
      : []
  const label = labelOf(result, stimulus)
  return [...rows(label, result), ...rows(`${label}, ${matched?.size ?? 0} neurons`, matched), ...rows('', overall)]
}

export const analysis = defineAnalysis({
  takes: 'recording',
  pace: 'live',
  options: z.object({ pair: EVERY_PAIR, ...MODEL_OPTIONS, ...PLACE_OPTIONS, size: SIZE }),
  async run(context, options): Promise<CorrelationsResult> {
    const { recording } = context.input
    const { stimulus, neuronNames, recordedApart } = recording
    const { source, covariates, warnings } = sourceOf(recording, options)
    const { sites, scope } = chooseLeadingSites(stimulus, options, context.seed)
    const rows = await planSides(context, [{ source, stimulus, sites }], [0, 0.3])
    const { sides, size, over } = await measureSides(context, rows, sites, scope, options.size, [0.3, 1])
    const [{ first, all, mean }] = sides
    const { found } = first
    const hasVerdict = !first.plan.time.confounded
    const labelled = all.map((cell) => ({
      ...cell,
      label: labelOf(summariseSite(sites[cell.place], cell.plan, stimulus), stimulus),
    }))
    return {
      stimulus: summariseStimulus(stimulus),
      ...summariseSite(sites[0], first.plan, stimulus),
      covariates,
      recordedApart,
      neurons: found.census.varying,
      ...(await effectsOf(context, found, hasVerdict)),
      matched: found.atSize && { size: found.atSize.size, ...(await effectsOf(context, found.atSize, hasVerdict)) },
      overall: mean && {
        size,
        ...over,
        ...(await effectsOf(
          context,
          mean,
          all.every(({ plan }) => !plan.time.confounded),
        )),
      },
      jackknifeGroups: found.measures.shuffle ? GROUPS : 0,
      time: summariseTime(first),
      truth: (await truthsAt(context, source, [sites[0]], 1))?.[0] ?? null,
      warnings: [...driftWarnings(labelled), ...warnings, ...measureWarnings(labelled, neuronNames)],
    }
  },
  present: (result, _options, view) => present(result, view),
  tidy,
})
