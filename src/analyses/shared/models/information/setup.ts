// The parts of an SSI analysis that need no sampling. They run in workers.
import { type Control, InputError, type Warning } from '../../../../core/errors.ts'
import {
  entropyOf,
  exactGrid,
  type Grid,
  priorAt,
  spanningStimuli,
  withPrior,
} from '../../../../core/models/ensemble.ts'
import { fisherInformation, marginalFisher, totalFisher } from '../../../../core/models/fisher.ts'
import type { ModelFile, StimulusSpec } from '../../../../core/models/model-file.ts'
import { type Population, populationOf, tuningAt } from '../../../../core/models/population.ts'
import { featureWidth } from '../../../../core/models/tuning.ts'
import { type Matrix, row, takeColumns, toRows, transpose } from '../../../../core/numeric/matrix.ts'
import { evenSample } from '../../../../core/numeric/sampling.ts'
import { range } from '../../../../core/numeric/vector.ts'
import { medianGap } from '../../../../core/recording/pairs.ts'
import { type ChannelInformation, sumChannel } from '../../../../core/shannon/channel.ts'
import { type FisherOverview, fisherOverview, ssiFisher } from '../../../../core/shannon/fisher-estimator.ts'
import type { Stopping } from '../../../../core/shannon/monte-carlo.ts'
import type { Observer } from '../../../../core/shannon/observer.ts'
import {
  type Fineness,
  resolveLoneNeuron,
  resolveObserver,
  resolvingSteps,
} from '../../../../core/shannon/quadrature.ts'
import { type Landmarks, landmarksOf, type SampledCurve } from '../../../../core/shannon/regime.ts'
import { neuronChannel } from '../../../../core/shannon/single-neuron.ts'
import { fisherWarnings, vanishingNoiseWarnings } from '../summary.ts'
import type { Alone, Extra } from './result.ts'
import { probesAt } from './shape.ts'

/** Curves are computed at a multiple of this many stimuli: every 5° round a circle. */
const STIMULI = 72
/** One neuron is summed exactly, so it always gets this many, or every member of an ensemble of several hundred. */
const MOST_STIMULI = 360
const RESPONSES_KEPT = 48
/** For up to this many neurons the SSI is also computed at each one's landmarks. For more, that would be most of the work. */
const MOST_PROBED = 16

export interface Request {
  model: ModelFile
  /** Default: stimuli that span the ensemble. */
  at?: number[]
  /** Those whose marginals are wanted. */
  neurons: number[]
  /** Set for a fitted model: the neurons whose curves may be fitted noise, and so have no shape worth reading. */
  untuned?: number[] | null
  extras: Extra[]
}

export interface Plan extends Request {
  stopping: Stopping
  /** Whether to compute the mutual information too. */
  withEnsemble: boolean
}

export interface Setup {
  population: Population
  stimuli: number[]
  /** Further stimuli, at the neurons' landmarks. They follow `stimuli` in the observer's rows and in `exact`. */
  probes: number[] | null
  prior: number[]
  grid: Grid
  fineness: Fineness
  /** One of these two is set: a lone neuron is summed exactly, and a population is sampled. */
  exact: ChannelInformation | null
  observer: Observer | null
  overview: FisherOverview | null
  entropy: number | null
  fisher: number[] | null
  /** At the nodes of the grid and then at the stimuli, if SSI_Fisher is wanted. */
  fisherEverywhere: number[] | null
  ssiFisher: number[] | null
  /** For each requested neuron, at each stimulus. */
  tuning: number[][]
  singleFisher: number[][] | null
  warnings: Warning[]
}

function defaultStimuli(population: Population, { stimulus }: ModelFile): number[] {
  const resolving = STIMULI * Math.ceil(resolvingSteps(population, stimulus) / STIMULI)
  const count = population.curves.length === 1 ? MOST_STIMULI : Math.min(MOST_STIMULI, resolving)
  return withPrior(stimulus, spanningStimuli(stimulus, count))
}

export function setUp({ model, at, neurons, extras }: Request, control: Control): Setup {
  const population = populationOf(model, control)
  const { space, noise } = population
  const stimuli = at ?? defaultStimuli(population, model)
  const probed = !at && !space.categories && neurons.length <= MOST_PROBED
  const probes = probed
    ? probesAt(
        neurons.map((i) => landmarksOf(population, i)),
        model.stimulus,
        stimuli,
      )
    : null
  const shown = [...stimuli, ...(probes ?? [])]
  const overview = space.categories ? null : fisherOverview(population, model.stimulus, control)
  const greatestFisher = overview?.greatest ?? 0
  const { grid, fineness, observer, resolved } =
    population.curves.length === 1
      ? resolveLoneNeuron(population, model.stimulus, greatestFisher)
      : resolveObserver(population, model.stimulus, { greatestFisher, shown }, control)
  const tuning = tuningAt(population, stimuli, control)
  const fisher = overview && fisherInformation(noise, tuning)
  const byNeuron = (matrix: Matrix) => toRows(transpose(takeColumns(matrix, neurons)))
  const ensemble = exactGrid(model.stimulus)
  const everywhere =
    overview && extras.includes('ssi-fisher') ? totalFisher(population, [...grid.stimuli, ...stimuli], control) : null
  return {
    population,
    stimuli,
    probes,
    prior: priorAt(model.stimulus, stimuli),
    grid,
    fineness,
    exact: observer ? null : sumLoneNeuron({ population, grid, stimuli: shown }, extras.includes('confusion'), control),
    observer,
    overview,
    entropy: ensemble && entropyOf(ensemble) * Math.LOG2E,
    fisher: fisher?.total ?? null,
    fisherEverywhere: everywhere,
    ssiFisher: everywhere && ssiFisher(space, grid, stimuli, everywhere, control),
    tuning: byNeuron(tuning.means),
    singleFisher: fisher && byNeuron(fisher.single),
    warnings: [
      ...fisherWarnings(model, overview),
      ...vanishingNoiseWarnings(noise, tuning.means),
      ...(at ? [] : sparseWarnings(population, model, stimuli)),
      ...(resolved ? [] : [unresolvedWarning(grid)]),
    ],
  }
}

type Ground = Pick<Setup, 'population' | 'grid' | 'stimuli'>

function sumLoneNeuron(
  { population, grid, stimuli }: Ground,
  withPosteriors: boolean,
  control: Control,
): ChannelInformation {
  const channel = neuronChannel(population, 0, grid, stimuli)
  if (channel) return sumChannel(channel, grid, stimuli.length, { withPosteriors, control })
  throw new InputError(
    'too-precise',
    'This neuron has too little noise for its responses to be summed. Add noise, or use fewer stimuli.',
  )
}

function unresolvedWarning({ stimuli }: Grid): Warning {
  const message = `Posteriors may be narrower than the finest grid (${stimuli.length} stimuli) can resolve, so the information may be wrong. Add noise, or shorten the window.`
  return { code: 'unresolved-posterior', message }
}

function sparseWarnings({ curves, space }: Population, { stimulus }: ModelFile, stimuli: number[]): Warning[] {
  const gap = medianGap(stimuli, space.period)
  const complete = exactGrid(stimulus)?.stimuli.length === stimuli.length
  if (complete || curves.every((curve) => featureWidth(curve, space) >= gap)) return []
  const message = `Some tuning curves are narrower than the gaps between the ${stimuli.length} stimuli computed, so the SSI curves may miss their peaks. Shorten the range, or choose the stimuli.`
  return [{ code: 'sparse-curves', message }]
}

export interface NeuronDetail {
  landmarks: Landmarks | null
  single: (Alone & { probes: SampledCurve }) | null
  marginalFisher: number[] | null
  /** The SSI_Fisher of the population without this neuron. */
  ssiFisherWithout: number[] | null
}

export function describeNeurons(
  job: Pick<Setup, 'population' | 'grid' | 'stimuli' | 'fisherEverywhere'> &
    Pick<Request, 'neurons' | 'extras'> & { stimulus: StimulusSpec },
  control: Control,
): NeuronDetail[] {
  const { population, grid, stimuli, fisherEverywhere, neurons, extras } = job
  const { space } = population
  const losses =
    fisherEverywhere && transpose(marginalFisher(population, [...grid.stimuli, ...stimuli], neurons, control))
  return neurons.map((neuron, k) => {
    const loss = losses ? Array.from(row(losses, k)) : null
    const rest = loss && fisherEverywhere?.map((information, g) => information - loss[g])
    const landmarks = space.categories ? null : landmarksOf(population, neuron)
    return {
      landmarks,
      single: extras.includes('single')
        ? describeAlone(job, neuron, probesAt([landmarks], job.stimulus, stimuli), control)
        : null,
      marginalFisher: loss?.slice(grid.stimuli.length) ?? null,
      ssiFisherWithout: rest ? ssiFisher(space, grid, stimuli, rest, control) : null,
    }
  })
}

function describeAlone(job: Ground, neuron: number, probes: number[], control: Control): NeuronDetail['single'] {
  const { population, grid, stimuli } = job
  const channel = neuronChannel(population, neuron, grid, [...stimuli, ...probes])
  if (!channel) return null
  const summed = sumChannel(channel, grid, stimuli.length + probes.length, { control })
  const likely = range(channel.responses.length).filter((k) => summed.probabilities[k] > 1e-6)
  const kept = evenSample(likely.length, RESPONSES_KEPT).map((i) => likely[i])
  return {
    ssi: summed.ssi.slice(0, stimuli.length),
    surprise: summed.surprise.slice(0, stimuli.length),
    probes: { stimuli: probes, values: summed.ssi.slice(stimuli.length), errors: probes.map(() => 0) },
    mutualInformation: summed.mutualInformation,
    responses: kept.map((k) => channel.responses[k]),
    specific: kept.map((k) => summed.specific[k]),
  }
}
