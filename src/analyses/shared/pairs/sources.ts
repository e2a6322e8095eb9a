// Measures one or more sources at the same sites and the same population size, so that they can be compared.
import { InputError } from '../../../core/errors.ts'
import type { Difference, Measured, Ranged } from '../../../core/fisher/measured.ts'
import { type Measure, MEASURES } from '../../../core/fisher/measures.ts'
import { isPair } from '../../../core/fisher/sites.ts'
import { range } from '../../../core/numeric/vector.ts'
import type { Recording, Stimulus } from '../../../core/recording/recording.ts'
import { type Runner, within } from '../../kit/tasks.ts'
import { obstacleWarnings } from './caveats.ts'
import type { Findings, Population } from './findings.ts'
import { chooseSize, keyOf, measureSites, planSites, subsetsFor, summariseSites, wellSampled } from './measure.ts'
import type { ModelOptions, SiteOptions } from './options.ts'
import type { Cell } from './plan.ts'
import { chooseSite, chooseSites, isPairWanted, type Scope, type Wanted } from './sites.ts'
import { type Source, sourceOf } from './source.ts'
import { type Averaged, type Bounded, labelOf, summariseSite } from './summary.ts'
import { tasks } from './tasks.ts'

type Running = Runner & { seed: number }
type Span = [number, number]

/** I, I_shuffle and I_diag as a result holds them. I_diag's interval may exist where its value does not. */
export type Bounds = Record<Measure, Bounded | null> & { diagCi95?: Ranged['ci95'] | null }

export function boundsOf({ ranges }: Population): Bounds {
  const [biasCorrected, shuffle, diag] = MEASURES.map((name) => {
    const found = ranges[name]
    return found?.value == null ? null : { value: found.value, ci95: found.ci95 }
  })
  return { biasCorrected, shuffle, diag, diagCi95: ranges.diag?.ci95 ?? null }
}

/** The measure as a cell or a mark takes it. */
export function rangeIn(bounds: Bounds, name: Measure): Ranged | null {
  return bounds[name] ?? (name === 'diag' && bounds.diagCi95 ? { value: null, ci95: bounds.diagCi95 } : null)
}

/** The one site that is reported, and then those that are averaged with or without it. */
export function chooseLeadingSites(
  stimulus: Stimulus,
  options: SiteOptions,
  seed: number,
): { sites: Wanted[]; scope: Scope } {
  const first = chooseSite(stimulus, options)
  const { scope } = chooseSites(stimulus, options, seed)
  const same = scope.sites.find((site) => keyOf(site) === keyOf(first)) ?? first
  return { sites: [...new Set([same, ...scope.sites])], scope }
}

/** Plans the only site of an analysis that has nothing to show if it cannot be measured. */
export async function planOne(runner: Runner, recording: Recording, options: ModelOptions & SiteOptions, span: Span) {
  const { source, covariates, warnings } = sourceOf(recording, options)
  const wanted = chooseSite(recording.stimulus, options)
  const [cell] = await planSites(runner, source, recording.stimulus, [wanted], span)
  const described = summariseSite(wanted, cell.plan, recording.stimulus)
  const labelled = { ...cell, label: labelOf(described, recording.stimulus) }
  requireMeasurable([labelled])
  return { cell: labelled, described, covariates, warnings }
}

export function requireMeasurable(cells: (Cell & { label: string })[]): void {
  const obstacle = obstacleWarnings(cells.filter(({ plan }) => plan.obstacle)).at(0)
  if (obstacle) throw new InputError(obstacle.code, obstacle.message)
}

/** A source, and the sites in its own stimulus. */
export interface Side {
  source: Source
  stimulus: Stimulus
  sites: Wanted[]
}

/** A row of cells for each side. All take the first side's spans. */
export async function planSides(runner: Runner, sides: Side[], span: Span): Promise<Cell[][]> {
  const rows: Cell[][] = []
  for (const [k, { source, stimulus, sites }] of sides.entries()) {
    const spanned = sites.map((site, i) => {
      const first = rows.at(0)?.[i].plan.site
      return first && !isPair(first) && !isPairWanted(site) ? first : site
    })
    rows.push(
      await planSites(runner, source, stimulus, spanned, within(span, k / sides.length, (k + 1) / sides.length)),
    )
  }
  return rows
}

/** Measures rows of cells at `sites`, and averages each row over those of the `scope` that every row samples well. */
export async function measureSides(
  context: Running,
  rows: Cell[][],
  sites: Wanted[],
  scope: Scope,
  asked: number | undefined,
  span: Span,
) {
  const usable = rows.map((cells) => new Set(wellSampled(cells.map(({ plan }) => plan))))
  const averaged = range(sites.length).filter(
    (i) => scope.sites.includes(sites[i]) && rows.every((cells, k) => usable[k].has(cells[i].plan)),
  )
  const measured = [...new Set([0, ...averaged])]
  const size = chooseSize(
    rows.flatMap((cells) => (averaged.length > 0 ? averaged : measured).map((i) => cells[i])),
    asked,
  )
  const sides: {
    first: Cell & { found: Findings }
    all: (Cell & { found: Findings; place: number })[]
    mean: Population | null
  }[] = []
  for (const [k, cells] of rows.entries()) {
    const stage = within(span, k / rows.length, (k + 1) / rows.length)
    const requests = measured.map((i) => ({
      ...cells[i],
      subsets: subsetsFor(size, context.seed, keyOf(sites[i]), measured.length),
    }))
    const findings = await measureSites(context, requests, stage)
    const all = measured.map((place, i) => ({ ...cells[place], place, found: findings[i] }))
    const inMean = all.filter(({ place }) => averaged.includes(place))
    const population = (scope.population * averaged.length) / scope.sites.length
    const hasVerdict = inMean.every(({ plan }) => !plan.time.confounded)
    const leads = inMean.map(({ found }) => found.atSize ?? found)
    const mean = averaged.length > 1 ? await summariseSites(context, leads, population, hasVerdict, stage[1]) : null
    sides.push({ first: all[0], all, mean })
  }
  const over: Averaged = { over: scope.over, count: averaged.length, of: scope.population }
  return { sides, size, over }
}

/** Each second estimate less the first. Without a verdict, they have no p. */
export async function subtract(
  runner: Runner,
  pairs: [Measured | null, Measured | null][],
  trials: 'shared' | 'separate',
  hasVerdict: boolean,
  at: number,
): Promise<(Difference | null)[]> {
  const found = await runner.run(tasks.subtract, { pairs, trials }, { span: [at, at] })
  return found.map((each) => each && { ...each, p: hasVerdict ? each.p : null })
}
