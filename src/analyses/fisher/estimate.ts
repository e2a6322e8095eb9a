import type { Warning } from '../../core/errors.ts'
import { range } from '../../core/numeric/vector.ts'
import type { Context } from '../kit/analysis.ts'
import { formatNumber } from '../kit/wording.ts'
import { confoundWarnings, type Labelled, measureWarnings, unmodelledWarnings } from '../shared/pairs/caveats.ts'
import { truthsAt } from '../shared/pairs/known-truths.ts'
import { chooseSize, planSites, wellSampled } from '../shared/pairs/measure.ts'
import type { ModelOptions, SiteOptions } from '../shared/pairs/options.ts'
import { withDrift } from '../shared/pairs/plan.ts'
import { chooseSites, isPairWanted, type Wanted } from '../shared/pairs/sites.ts'
import { type Source, sourceOf } from '../shared/pairs/source.ts'
import { labelOf, summariseSite, summariseStimulus } from '../shared/pairs/summary.ts'
import { openingWarnings, warnOnce } from '../shared/pairs/warnings.ts'
import { describePair, describePoint } from './describe.ts'
import { driftMatters } from './entries.ts'
import type { Answer, FisherResult } from './result.ts'
import { answerOf, averageOver, leadOf, type Planned, survey, type Surveyed } from './survey.ts'

export type Options = ModelOptions & SiteOptions & { size?: number }
type Running = Context<'recording', unknown>

async function plan(context: Running, source: Source, sites: Wanted[], span: [number, number]): Promise<Planned[]> {
  const cells = await planSites(context, source, context.input.recording.stimulus, sites, span)
  return cells.map((cell, k) => ({ ...cell, wanted: sites[k] }))
}

/** The same sites with the drift allowed for, if any has drift that was fitted and not modelled. */
async function allowingForDrift(context: Running, sites: Surveyed[], size: number | null): Promise<Surveyed[] | null> {
  const drifting = sites.filter(({ plan: { time } }) => time.drift && !time.modelled && !time.confounded)
  if (drifting.length === 0) return null
  const found = await survey(
    context,
    drifting.map((site) => ({ ...site, plan: withDrift(site.plan) })),
    { size },
    [0.45, 0.52],
  )
  return sites.map((site) => found[drifting.indexOf(site)] ?? site)
}

/** The same sites, trials and spans, with no covariate held fixed. */
async function withoutCovariates(context: Running, sites: Surveyed[], size: number | null): Promise<Surveyed[] | null> {
  const [{ source }] = sites
  if (!source.experiment.covariates) return null
  const same = sites.map(({ wanted, plan: { site } }) => ('span' in site ? site : wanted))
  const cells = await plan(
    context,
    { ...source, experiment: { ...source.experiment, covariates: null } },
    same,
    [0.52, 0.54],
  )
  return survey(context, cells, { size }, [0.54, 0.6])
}

function estimateWarnings(sites: (Surveyed & Labelled & { own: Answer; drifted: Answer | null })[]): Warning[] {
  return [
    ...unmodelledWarnings(
      sites,
      ({ own, drifted }) => driftMatters(own, drifted),
      ([{ own, drifted, label }, ...others]) => {
        const [from, to] = [own, drifted].map((answer) => formatNumber(answer?.information?.value ?? 0))
        return `responses drift enough to matter. The usual estimate takes trials to be independent, so it is off and its interval too narrow. Report the one that allows for the drift, which takes the information from ${from} to ${to}${others.length > 0 ? ` at ${label}` : ''} (--drift model).`
      },
    ),
    ...warnOnce(
      'diag-imprecise',
      sites,
      ({ found: { ranges } }) => ranges.diag?.value != null && ranges.diag.ci95[1] === null,
      () =>
        'I_diag has no upper bound: its denominator cannot be told from zero, so it may be far too high. Go by the lower end of its interval.',
    ),
    ...warnOnce(
      'no-information',
      sites,
      ({ found }) => found.direct !== null && found.direct.biasCorrected <= 0,
      () =>
        'the corrected estimate is not above zero, as happens by chance when there is little information. So d′ is 0 and there is no threshold.',
    ),
  ]
}

/** Everything but the alternatives, for pairs or for places along one axis. */
export async function estimate(
  context: Running,
  options: Options,
): Promise<{ result: FisherResult; sites: Surveyed[] }> {
  const { recording } = context.input
  const { stimulus, neuronNames, recordedApart } = recording
  const { source, covariates, warnings } = sourceOf(recording, options)
  const { sites: reported, scope } = chooseSites(stimulus, options, context.seed)
  // Choosing spans takes longer than measuring over them.
  const planned = scope.over === 'places' ? 0.3 : 0.1
  const cells = await plan(context, source, [...new Set([...reported, ...scope.sites])], [0, planned])
  const size = chooseSize(cells, options.size)
  const all = await survey(context, cells, { size, reported: reported.length }, [planned, 0.45])
  const variants = {
    withDrift: await allowingForDrift(context, all, size),
    plain: await withoutCovariates(context, all, size),
  }

  const inScope = range(all.length).filter((k) => scope.sites.includes(all[k].wanted))
  const usable = new Set(wellSampled(inScope.map((k) => all[k].plan)))
  const averaged = inScope.filter((k) => usable.has(all[k].plan))
  const population = (scope.population * averaged.length) / scope.sites.length
  const average = (each: Surveyed[]) =>
    averageOver(
      context,
      averaged.map((k) => each[k]),
      population,
      size,
      0.6,
    )
  const summary = {
    ...(await average(all)),
    over: scope.over,
    count: averaged.length,
    of: scope.population,
    neurons: source.neurons.length,
    decoded: null,
    withDrift: variants.withDrift && (await average(variants.withDrift)),
    plain: variants.plain && (await average(variants.plain)),
  }

  const truths = await truthsAt(context, source, reported, 0.6)
  const sites = reported.map((wanted, k) => {
    const variant = (others: Surveyed[] | null) =>
      others && others[k] !== all[k] ? answerOf(leadOf(others[k].found), size) : null
    const beside = {
      withDrift: variant(variants.withDrift),
      plain: variant(variants.plain),
      truth: truths?.[k] ?? null,
    }
    const described = summariseSite(wanted, all[k].plan, stimulus)
    return {
      ...all[k],
      described,
      beside,
      label: labelOf(described, stimulus),
      own: answerOf(leadOf(all[k].found), size),
      drifted: beside.withDrift,
    }
  })
  const pairs = sites.flatMap((site) =>
    site.described.place ? [] : [describePair(site, site.described, site.beside, neuronNames)],
  )
  const points = sites.flatMap((site) =>
    site.described.place ? [describePoint(site, site.described.place, site.beside, neuronNames)] : [],
  )
  const result = {
    stimulus: summariseStimulus(stimulus),
    covariates,
    recordedApart,
    summary,
    pairs,
    ...(points.length > 0 ? { points } : {}),
    warnings: [
      ...confoundWarnings(sites),
      ...warnings,
      ...measureWarnings(sites, neuronNames),
      ...openingWarnings(stimulus, reported.filter(isPairWanted)),
      ...estimateWarnings(sites),
    ],
  }
  return { result, sites }
}
