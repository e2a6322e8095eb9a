import { InputError } from '../../core/errors.ts'
import { prefersDirect, usualSize } from '../../core/fisher/design.ts'
import type { Measure } from '../../core/fisher/measures.ts'
import { pairWithin } from '../../core/fisher/sites.ts'
import type { TimeFindings } from '../../core/fisher/time.ts'
import type { Sample } from '../../core/numeric/sample.ts'
import { quantile, range } from '../../core/numeric/vector.ts'
import { choosePair, neighbouringPairs, spansOpening } from '../../core/recording/pairs.ts'
import type { Level, Stimulus } from '../../core/recording/recording.ts'
import type { Dependence } from '../../core/time/dependence.ts'
import { count } from '../kit/wording.ts'
import type { Plan } from '../shared/pairs/plan.ts'
import type { Source } from '../shared/pairs/source.ts'
import type { DiscriminabilityResult } from './result.ts'

const MOST_STIMULI = 200
/** Unasked, subsets are drawn for no more pairs than this. */
const MOST_MATCHED = 500

/** Every two levels, by place, marked with whether they count towards the neurons' contributions. */
export function listPairs(stimulus: Stimulus, wanted?: [Level, Level]) {
  const { levels, kind, name } = stimulus
  const neighbours = neighbouringPairs(stimulus)
  if (levels.length > MOST_STIMULI) {
    throw new InputError(
      'too-many-stimuli',
      `${name} has ${count(levels.length, 'value')}, and the map takes ${MOST_STIMULI}. Put it into bins, or filter the trials.`,
    )
  }
  const isWide = spansOpening(stimulus)
  const marked = wanted ? [choosePair(stimulus, wanted)] : neighbours.filter((pair) => !isWide(pair))
  const over: DiscriminabilityResult['contributionsOver'] =
    marked.length === 1 ? marked[0].stimuli : kind === 'categorical' ? 'all' : 'neighbours'
  const isMarked = (a: number, b: number) =>
    marked.some(({ stimuli }) => stimuli.includes(levels[a]) && stimuli.includes(levels[b]))
  return {
    over,
    pairs: range(levels.length).flatMap((b) =>
      range(b).map((a) => ({ a, b, contributes: over === 'all' || isMarked(a, b) })),
    ),
  }
}

/** The pairs are too many to fit drift in each, so all take the whole recording's. */
export function timeForAll({ drift: choice }: Source, { arrangement, drift }: Dependence): TimeFindings {
  const isSlow = arrangement === 'blocks' || arrangement === 'sequential'
  const modelled = drift !== null && (choice === 'model' || (choice === 'auto' && isSlow))
  const confounded = arrangement === 'one-block' && drift !== null && choice !== 'ignore'
  return {
    arrangement,
    dependent: drift !== null,
    drift: choice === 'ignore' ? null : drift,
    modelled,
    inflation: 1,
    confounded,
    looks: null,
  }
}

/** With Δ = 1, the information is d′². */
export function planOf({ experiment, neurons }: Source, trials: [number[], number[]], time: TimeFindings): Plan {
  const site = pairWithin(experiment, { trials, gap: 1 })
  const [first, second] = site.trials.map(({ length }) => length)
  const dof = first + second - 2 - (experiment.covariates?.columns ?? 0)
  return {
    site,
    time,
    trials: [first, second],
    dof,
    varying: neurons.length,
    obstacle: first > 0 && second > 0 ? null : 'unvisited',
    misfit: null,
  }
}

/** The direct estimate if a typical pair allows it, else that of subsets if they are quick, else I_shuffle. */
export function chooseMeasure(
  source: Source,
  samples: Sample[],
  asked: Measure | 'auto',
  size: number | undefined,
): { measure: Measure; size: number | null } {
  if (source.recordedApart) return { measure: 'shuffle', size: null }
  if (size !== undefined && size > source.neurons.length) {
    throw new InputError(
      'size-too-large',
      `A population of ${size} cannot be drawn from ${count(source.neurons.length, 'neuron')}. Choose a smaller one (--size).`,
    )
  }
  if (size !== undefined && (asked === 'auto' || asked === 'biasCorrected')) return { measure: 'biasCorrected', size }
  if (asked !== 'auto') return { measure: asked, size: null }
  const neurons = source.neurons.filter((i) => samples.some(({ squares }) => squares[i] > 0)).length
  const dof =
    2 *
      quantile(
        samples.map(({ trials }) => trials.length),
        0.5,
      ) -
    2
  if (prefersDirect({ neurons, dof })) return { measure: 'biasCorrected', size: null }
  const matched = Math.min(usualSize(dof), source.neurons.length)
  const isQuick = (samples.length * (samples.length - 1)) / 2 <= MOST_MATCHED
  return isQuick && matched > 0 ? { measure: 'biasCorrected', size: matched } : { measure: 'shuffle', size: null }
}
