import type { Control } from '../../../core/errors.ts'
import { type Design, fitModel, type Model, type Modelled, plainPair } from '../../../core/fisher/linear-model.ts'
import { type Moments, momentsAt, type PairMoments } from '../../../core/fisher/moments.ts'
import {
  DEGREE,
  designAt,
  isPair,
  localDesign,
  pairWithin,
  type Site,
  surroundingsOf,
  valuesAmong,
} from '../../../core/fisher/sites.ts'
import { chooseSpan, misfits } from '../../../core/fisher/span.ts'
import { arrangementOfPair, judgeTime, type TimeFindings } from '../../../core/fisher/time.ts'
import { orthonormalise } from '../../../core/numeric/least-squares.ts'
import { sampleOf } from '../../../core/numeric/sample.ts'
import type { Dependence } from '../../../core/time/dependence.ts'
import type { Place, Wanted } from './sites.ts'
import type { Source } from './source.ts'

/** How one site is to be measured. It is small, and the model can be built from it on any thread. */
export interface Plan {
  site: Site
  time: TimeFindings
  /** The trials at each stimulus of a pair, or on either side of a place. */
  trials: [number, number]
  /** ν. */
  dof: number
  /** How many of the neurons are not constant over these trials. */
  varying: number
  /** Why nothing can be measured: the trials near a place are too few, or the covariates fix the stimulus. */
  obstacle: 'unvisited' | 'collinear' | null
  /** For a place: whether the cubic misfits over the span. `null` if that cannot be tested. */
  misfit: boolean | null
}

/** A source and the plan for one of its sites. */
export interface Cell {
  source: Source
  plan: Plan
}

export function modelOf({ source, plan }: Cell): Model {
  const { modelled, drift, inflation } = plan.time
  return { design: designAt(source.experiment, plan.site), ...(modelled ? { drift, inflation } : { drift: null }) }
}

/** The cell's model, fitted. `raw` holds the responses themselves, where the samples of `moments` hold their residuals. */
export function fitCell(
  cell: Cell,
  samples?: PairMoments['samples'],
): { moments: Modelled; raw: Moments | PairMoments } {
  const [{ experiment, neurons }, { site }, model] = [cell.source, cell.plan, modelOf(cell)]
  const moments = fitModel(experiment.responses, model, neurons, samples)
  if (plainPair(model)) return { moments, raw: moments }
  const raw = isPair(site)
    ? momentsAt(experiment.responses, site, neurons)
    : { ...moments, samples: [sampleOf(experiment.responses, model.design.trials)] }
  return { moments, raw }
}

/** The trials among which a jackknife leaves out evenly. */
export const strataOf = ({ site, trials }: Plan) => (isPair(site) ? trials : [trials[0] + trials[1]])

/** The seed by which a jackknife deals these cells' trials, or `null` if it must keep neighbours in time together. */
export const dealingSeed = (cells: Cell[], seed: number) =>
  cells.some(({ plan }) => plan.time.dependent) ? null : seed

/** The same plan, whitened by the drift that was fitted. */
export function withDrift(plan: Plan): Plan {
  return { ...plan, time: { ...plan.time, modelled: plan.time.drift !== null } }
}

function countVarying({ experiment, neurons }: Source, trials: readonly number[]): number {
  const { columns, data } = experiment.responses
  return neurons.filter((i) => trials.some((trial) => data[trial * columns + i] !== data[trials[0] * columns + i]))
    .length
}

function sizesOf(source: Source, { x, trials }: Design) {
  const { kept } = orthonormalise(x)
  const obstacle = kept.at(-1) === x.columns - 1 ? null : ('collinear' as const)
  return { dof: trials.length - kept.length, varying: countVarying(source, trials), obstacle }
}

function planPlace(
  source: Source,
  { at, span: asked }: Place,
  { arrangement, drift }: Dependence,
  control: Control,
): Plan {
  const { experiment } = source
  const around = surroundingsOf(experiment, at)
  const locale = { experiment, around, drift: source.drift === 'ignore' ? null : drift }
  const { span, misfit } =
    asked === null ? chooseSpan(locale, control) : { span: asked, misfit: misfits(locale, asked) }
  const design = localDesign(experiment, { at, span }, around)
  const below = design.trials.filter((trial) => around.offsets[0][trial] < 0).length
  const isVisited =
    design.trials.length > design.x.columns + 4 &&
    valuesAmong(around, design.trials, DEGREE) === DEGREE &&
    design.trials.some((trial) => around.distances[trial] <= span / 3)
  const measurable = isVisited ? design : { ...design, trials: [] }
  return {
    site: { at, span },
    time: judgeTime(experiment, measurable, arrangement, source.drift, null, control),
    trials: [below, design.trials.length - below],
    ...sizesOf(source, design),
    ...(isVisited ? {} : { obstacle: 'unvisited' }),
    misfit: isVisited ? misfit : null,
  }
}

/** `dependence` is that of all the source's trials, which a place needs. */
export function planSite(
  { source, site, dependence }: { source: Source; site: Wanted; dependence: Dependence | null },
  control: Control,
): Plan {
  if (!isPair(site)) return planPlace(source, site, dependence ?? { arrangement: 'interleaved', drift: null }, control)
  const { experiment } = source
  const pair = pairWithin(experiment, site)
  const design = designAt(experiment, pair)
  const sizes = sizesOf(source, design)
  return {
    site: pair,
    time: judgeTime(experiment, design, arrangementOfPair(experiment, design, pair), source.drift, pair, control),
    trials: [pair.trials[0].length, pair.trials[1].length],
    ...sizes,
    obstacle: pair.trials.some(({ length }) => length === 0) ? 'unvisited' : sizes.obstacle,
    misfit: null,
  }
}
