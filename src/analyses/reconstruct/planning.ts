import { layOut, type Layout } from '../../core/decoding/reconstruction/layout.ts'
import { lacking, METHOD_NAMES, type MethodName, type Plan } from '../../core/decoding/reconstruction/plan.ts'
import { gridsOf } from '../../core/decoding/reconstruction/reconstruct.ts'
import { InputError, type Warning } from '../../core/errors.ts'
import { range } from '../../core/numeric/vector.ts'
import { binLabel, type Extent, extentsOf, occupancyOf } from '../../core/overview/occupancy.ts'
import {
  coordinateOf,
  type Level,
  type Recording,
  type Stimulus,
  trialsByLevel,
} from '../../core/recording/recording.ts'
import { count, formatLevel, listNames } from '../kit/wording.ts'
import { mapOf } from '../shared/decoders/plane.ts'
import type { Options } from './options.ts'
import type { Plane } from './result.ts'
import { METHODS } from './wording.ts'

/** With two folds, this leaves two trials to learn a variance from. */
const FEWEST_TRIALS = 4
const MOST_STIMULI = 200
/** Fewer trials than this cannot both fit a smooth curve and test it. */
const FEWEST_CONTINUOUS = 40
/** How many posteriors are kept unless trials are named, and the most that can be. */
const USUAL_POSTERIORS = 60
const MOST_POSTERIORS = 500

export interface Setup {
  plan: Plan
  /** In the layout's order. */
  stimuli: Level[]
  /** The trials of each stimulus, or of each bin of a continuous one. */
  groups: number[][]
  plane: Plane | null
  /** The decoders to report, whether or not they suit the stimulus. */
  wanted: MethodName[]
  warnings: Warning[]
}

function usableStimuli(stimulus: Stimulus, warnings: Warning[]): { level: Level; trials: number[] }[] {
  const all = trialsByLevel(stimulus).map((trials, i) => ({ level: stimulus.levels[i], trials }))
  const usable = all.filter(({ trials }) => trials.length >= FEWEST_TRIALS)
  if (usable.length < 2 || usable.length > MOST_STIMULI) {
    throw new InputError(
      'unsuitable-stimuli',
      `Reconstruction needs from 2 to ${MOST_STIMULI} values of ${stimulus.name} with at least ${FEWEST_TRIALS} trials each, and there are ${usable.length}. If it is continuous, say so (--continuous). Otherwise choose another column.`,
    )
  }
  const rare = all
    .filter(({ trials }) => trials.length < FEWEST_TRIALS)
    .map(({ level }) => formatLevel(level, stimulus))
  if (rare.length > 0) {
    warnings.push({
      code: 'rare-stimuli',
      message: `Left out for having fewer than ${FEWEST_TRIALS} trials: ${listNames(rare)}.`,
    })
  }
  return usable
}

function layRepeated(stimulus: Stimulus, warnings: Warning[]) {
  const usable = usableStimuli(stimulus, warnings)
  const places = usable.map(({ level }) => (stimulus.kind === 'categorical' ? level : coordinateOf(stimulus, level)))
  const layout = layOut(places, stimulus)
  const ordered = layout.order.map((i) => usable[i])
  return {
    layout,
    extents: null,
    stimuli: ordered.map(({ level }) => level),
    groups: ordered.map(({ trials }) => trials),
  }
}

function layContinuous(stimulus: Stimulus, { discrete }: Options) {
  const { name, index, period } = stimulus
  if (index.length < FEWEST_CONTINUOUS) {
    throw new InputError(
      'too-few-trials',
      `Reconstructing a continuous ${name} needs at least ${FEWEST_CONTINUOUS} trials, and there are ${index.length}. Loosen the filters, or record more.`,
    )
  }
  if (discrete) {
    throw new InputError(
      'continuous-stimulus',
      `${name} is continuous, so there is no list of presented stimuli to choose among. Leave that option off (--discrete).`,
    )
  }
  const extents = extentsOf(stimulus)
  const { centres, cells } = occupancyOf([extents[0]])
  const positions = cells.map(({ places }) => centres[0][places[0]])
  const layout: Layout = {
    shape: extents[0].period === null ? 'line' : 'circle',
    period,
    order: range(cells.length),
    positions,
  }
  const stimuli = positions.map((position) => binLabel(stimulus, extents[0], position))
  return { layout, extents, stimuli, groups: cells.map(({ trials }) => trials) }
}

function planeOf(name: string, extents: Extent[], plan: Plan): Plane {
  const found = occupancyOf(extents)
  const visits = mapOf(
    found,
    found.cells.map(({ trials }) => trials.length),
  )
  const occupancy = visits.map((counts) => counts.map((each) => each ?? 0))
  return { name, centres: found.centres, occupancy, grid: gridsOf(plan)[1].positions }
}

function shownTrials(groups: number[][], named: number[] | undefined, usual: number): number[] {
  if (!named) return groups.flatMap((trials) => trials.slice(0, Math.ceil(usual / groups.length)))
  const decoded = new Set(groups.flat())
  const missing = named.find((trial) => !decoded.has(trial - 1))
  if (missing !== undefined) {
    throw new InputError(
      'unknown-trial',
      `Trial ${missing} is not among the ${count(decoded.size, 'trial')} decoded. Choose another.`,
    )
  }
  if (named.length > MOST_POSTERIORS) {
    throw new InputError('too-many-posteriors', `At most ${MOST_POSTERIORS} posteriors can be kept. Name fewer trials.`)
  }
  return named.map((trial) => trial - 1)
}

/** Settles which trials and decoders are used, and how. */
export function setUp({
  stimulus,
  isCounts,
  options,
}: Pick<Recording, 'stimulus' | 'isCounts'> & { options: Options }): Setup {
  const warnings: Warning[] = []
  const { stimuli, groups, ...laid } = stimulus.continuous
    ? layContinuous(stimulus, options)
    : layRepeated(stimulus, warnings)
  const wanted = [...new Set(options.method ?? METHOD_NAMES.filter((method) => !lacking(method, laid)))]
  for (const method of wanted) {
    const need = lacking(method, laid)
    if (need)
      warnings.push({ code: 'unsuitable-decoder', message: `${METHODS[method].label} needs ${need}, and was not run.` })
  }
  const { likelihood = isCounts ? 'poisson' : 'gaussian' } = options
  if (likelihood === 'poisson' && !isCounts) {
    warnings.push({
      code: 'not-counts',
      message:
        'The responses are not whole counts, so the Poisson posterior has the wrong width. Use the Gaussian likelihood.',
      remedies: [{ label: 'Use the Gaussian likelihood', options: { likelihood: 'gaussian' } }],
    })
  }
  const plan = {
    ...laid,
    timeline: null,
    methods: wanted.filter((method) => !lacking(method, laid)),
    likelihood,
    prior: options.prior,
    discrete: options.discrete || laid.layout.shape === 'categories',
    shown: shownTrials(groups, options.posteriors, stimulus.second ? 1 : USUAL_POSTERIORS),
  }
  const plane = stimulus.second && laid.extents && planeOf(stimulus.second.name, laid.extents, plan)
  return { plan, stimuli, groups, plane, wanted, warnings }
}
