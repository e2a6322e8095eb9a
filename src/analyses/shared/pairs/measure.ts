// The steps that every analysis of the linear model takes: plan its sites, choose a population size, measure, summarise.
import { InputError } from '../../../core/errors.ts'
import { largestSize, prefersDirect, usualSize } from '../../../core/fisher/design.ts'
import type { PairMoments, StimulusSample } from '../../../core/fisher/moments.ts'
import { isPair } from '../../../core/fisher/sites.ts'
import type { Subsets } from '../../../core/fisher/subsets.ts'
import type { Matrix } from '../../../core/numeric/matrix.ts'
import { quantile } from '../../../core/numeric/vector.ts'
import type { Stimulus } from '../../../core/recording/recording.ts'
import { type Runner, type Stage, within } from '../../kit/tasks.ts'
import { count } from '../../kit/wording.ts'
import type { Findings, Population, Request } from './findings.ts'
import type { Cell, Plan } from './plan.ts'
import { isPairWanted, type Wanted } from './sites.ts'
import type { Source } from './source.ts'
import { tasks } from './tasks.ts'

type Span = [number, number]

/** The most memory given to keeping each stimulus's scatter matrix. */
const CACHE_BYTES = 2 ** 29
/** The floating-point operations given to subsets, at one site and at all together. */
const SUBSET_BUDGET = { each: 1.5e9, all: 2e10 }

/** Chooses each site's span, and what to do about time. */
export async function planSites(
  runner: Runner,
  source: Source,
  stimulus: Stimulus,
  sites: readonly Wanted[],
  span: Span,
): Promise<Cell[]> {
  const { responses, timing, trials } = source.experiment
  const label = 'Looking at the order of the trials'
  const dependence = sites.every(isPairWanted)
    ? null
    : await runner.run(
        tasks.dependence,
        { responses, timing, stimulus, trials: trials ?? undefined },
        { label, span: within(span, 0, 0.1) },
      )
  const inputs = sites.map((site) => ({ source, site, dependence }))
  const plans = await runner.map(tasks.plan, inputs, {
    label: dependence ? 'Choosing spans' : label,
    span: within(span, 0.1, 1),
  })
  return plans.map((plan) => ({ source, plan }))
}

/**
 * The moments of each group of trials, computed once and side by side. Where some pair of groups has trials enough to
 * invert a covariance, and memory allows, they include the scatter matrices, which are most of the work.
 */
export function stimulusSamples(
  runner: Runner,
  responses: Matrix,
  groups: readonly (readonly number[])[],
  stage?: Stage,
): Promise<StimulusSample[]> {
  const [most, next] = groups.map((trials) => trials.length).sort((a, b) => b - a)
  const withScatter = responses.columns <= most + next - 2 && 8 * groups.length * responses.columns ** 2 <= CACHE_BYTES
  const inputs = groups.map((trials) => ({ responses, trials, withScatter }))
  return runner.map(tasks.sample, inputs, { label: 'Measuring each stimulus', ...stage })
}

/** Gives the requests for plain pairs the moments of their stimuli, which several may share. */
async function withSamples(runner: Runner, requests: Request[], span: Span): Promise<Request[]> {
  const { responses } = requests[0].source.experiment
  const pairOf = ({ source: { experiment }, plan }: Request) =>
    isPair(plan.site) &&
    !plan.obstacle &&
    !plan.time.modelled &&
    !experiment.covariates &&
    experiment.responses === responses
      ? plan.site
      : null
  const groups = new Map(
    requests.flatMap((request) => pairOf(request)?.trials.map((trials) => [trials.join(), trials] as const) ?? []),
  )
  if (groups.size === 0) return requests
  const measured = await stimulusSamples(runner, responses, [...groups.values()], { span })
  const samples = new Map([...groups.keys()].map((key, k) => [key, measured[k]]))
  return requests.map((request) => {
    const found = pairOf(request)?.trials.map((trials) => samples.get(trials.join()))
    return found ? { ...request, samples: found as PairMoments['samples'] } : request
  })
}

export async function measureSites(runner: Runner, requests: Request[], span: Span): Promise<Findings[]> {
  if (requests.length === 0) return []
  const prepared = await withSamples(runner, requests, within(span, 0, 0.4))
  return runner.map(tasks.find, prepared, { label: 'Estimating information', span: within(span, 0.4, 1) })
}

/** The plans that have a fair share of the trials. One stimulus that was seldom shown should not set the size for all. */
export function wellSampled<P extends Pick<Plan, 'dof' | 'obstacle'>>(plans: readonly P[]): P[] {
  const measurable = plans.filter(({ obstacle, dof }) => !obstacle && dof > 0)
  const typical = quantile(
    measurable.map(({ dof }) => dof),
    0.5,
  )
  return measurable.filter(({ dof }) => dof >= typical / 3)
}

/**
 * The one size at which these cells are measured: the one asked for, else that of the smallest population if the trials
 * allow, else the usual for the trials. `null` if every population can be measured whole, or none at any size.
 */
export function chooseSize(cells: readonly Cell[], asked?: number): number | null {
  const sizes = cells.map(({ source }) => source.neurons.length)
  const fewest = Math.min(...sizes)
  if (asked !== undefined && asked > fewest) {
    throw new InputError(
      'size-too-large',
      `A population of ${asked} cannot be drawn from ${count(fewest, 'neuron')}. Choose a size of ${fewest} or less (--size).`,
    )
  }
  if (asked !== undefined) return asked
  const plans = wellSampled(cells.map(({ plan }) => plan))
  const dof = Math.min(...plans.map((plan) => plan.dof))
  const areAmple =
    cells[0].source.recordedApart ||
    plans.every(({ varying, dof }) => prefersDirect({ neurons: Math.max(1, varying), dof }))
  if (areAmple && sizes.every((size) => size === fewest)) return null
  return (cells[0].source.recordedApart || fewest <= largestSize(dof) ? fewest : usualSize(dof)) || null
}

/** Names a site, so that its subsets do not depend on which others are measured. */
export const keyOf = (site: Wanted) => (isPairWanted(site) ? site.stimuli : site.at).join()

/** How to draw subsets at one of `sites` sites. Whatever is compared at that site is given the same `key`. */
export function subsetsFor(size: number | null, seed: number, key: string, sites = 1): Subsets | null {
  return size === null ? null : { size, seed, key, budget: Math.min(SUBSET_BUDGET.each, SUBSET_BUDGET.all / sites) }
}

/** The mean over some of one source's sites, of all its neurons or at the size that was measured. */
export function summariseSites(
  runner: Runner,
  all: readonly Population[],
  population: number,
  hasVerdict: boolean,
  at: number,
): Promise<Population> {
  return runner.run(
    tasks.summarise,
    { all: all.map(({ measures }) => measures), population, hasVerdict },
    { span: [at, at] },
  )
}
