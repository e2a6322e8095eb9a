import { type Control, UNWATCHED } from '../errors.ts'
import { drawMirrored } from '../models/draw.ts'
import { exactGrid, type Grid, priorWidth, quadratureGrid } from '../models/ensemble.ts'
import type { StimulusSpec } from '../models/model-file.ts'
import { type Population, tuningAt } from '../models/population.ts'
import { extentOf } from '../models/space.ts'
import { type Matrix, row } from '../numeric/matrix.ts'
import { Random } from '../numeric/random.ts'
import { mean, range } from '../numeric/vector.ts'
import { mostSteps, narrowestFeature, observe, type Observer, observerOf, SCOUT_SPACING } from './observer.ts'

/** A grid is accepted when halving its spacing moves the specific information of pilot responses by less than this, in RMS bits. */
const QUADRATURE_TOLERANCE = 1e-3
const PILOT_RESPONSES = 48
const FEWEST_STEPS = 48
/** Smaller populations have posteriors far from Gaussian, and are cheap to evaluate everywhere. */
const FEWEST_NEURONS_FOR_SCOUTS = 32

/** Steps across the range, and how many times the first guess at them was multiplied to get there. */
export interface Fineness {
  steps: number
  refinement: number
}

export interface Resolution {
  fineness: Fineness
  grid: Grid
  /** `null` for a lone neuron, which is summed and not sampled. */
  observer: Observer | null
  /** False if the grid reached its limit before it was shown to be fine enough. */
  resolved: boolean
}

/** Steps across the range that put two in each feature of the tuning curves and the prior, and one in each `sd`. */
export function resolvingSteps(population: Population, stimulus: StimulusSpec, sd = Infinity): number {
  const { space } = population
  const feature = Math.min(narrowestFeature(population), priorWidth(stimulus, space))
  const steps = Math.ceil(extentOf(space) / Math.min(sd, feature / 2))
  return Math.min(Math.max(steps, FEWEST_STEPS), mostSteps(population))
}

/**
 * An observer that resolves posteriors whose SD is the range over `steps`. A sum over evenly spaced points round a
 * circle equals the integral once they resolve the posterior, so a denser ensemble is summed on the quadrature too.
 */
export function observerWith(
  population: Population,
  stimulus: StimulusSpec,
  { steps, refinement }: Fineness,
  shown: number[],
  control: Control,
): Observer {
  const { period, points = 0, prior, values, categories, arcs } = stimulus
  const smooth = prior?.kind !== 'tabulated' && !values && !categories && (arcs?.length ?? 1) === 1
  const denser = smooth && period !== undefined && points > steps
  const exact = denser ? null : exactGrid(stimulus)
  const grid = exact ?? quadratureGrid(stimulus, steps)
  const stride = Math.floor(SCOUT_SPACING * (exact ? points / steps : 1))
  const scouting = smooth && population.curves.length >= FEWEST_NEURONS_FOR_SCOUTS
  return observerOf(population, grid, shown, scouting ? Math.max(1, stride) : 1, control, refinement)
}

/** One neuron can afford every member of a discrete ensemble, or a quadrature far finer than its posteriors. */
export function resolveLoneNeuron(population: Population, stimulus: StimulusSpec, greatestFisher: number): Resolution {
  const steps = resolvingSteps(population, stimulus, 1 / Math.sqrt(greatestFisher))
  const grid = exactGrid(stimulus) ?? quadratureGrid(stimulus, Math.max(720, 2 * steps))
  return {
    fineness: { steps, refinement: 1 },
    grid,
    observer: null,
    resolved: grid.discrete || steps < mostSteps(population),
  }
}

/**
 * Chooses the grid for a population's posteriors. It starts with one node in each 1/√J, where J is the greatest
 * Fisher information, and halves the spacing until pilot responses agree on two grids.
 */
export function resolveObserver(
  population: Population,
  stimulus: StimulusSpec,
  { greatestFisher, shown }: { greatestFisher: number; shown: number[] },
  control: Control = UNWATCHED,
): Resolution {
  const most = mostSteps(population)
  let fineness = { steps: resolvingSteps(population, stimulus, 1 / Math.sqrt(greatestFisher)), refinement: 1 }
  let observer = observerWith(population, stimulus, fineness, shown, control)
  const pilots = pilotResponses(population, observer.grid)
  while (!observer.grid.discrete || observer.stride > 1) {
    if (fineness.steps >= most) return { fineness, grid: observer.grid, observer, resolved: false }
    const doubled = { steps: Math.min(2 * fineness.steps, most), refinement: 2 * fineness.refinement }
    const finer = observerWith(population, stimulus, doubled, shown, control)
    const [before, after] = [observer, finer].map((each) => readAll(each, pilots, control))
    if (Math.sqrt(mean(before.map((value, i) => (value - after[i]) ** 2))) <= QUADRATURE_TOLERANCE) break
    observer = finer
    fineness = doubled
  }
  return { fineness, grid: observer.grid, observer, resolved: true }
}

/** Their stream is fixed, so that the grid does not depend on the user's seed. */
function pilotResponses(population: Population, { stimuli }: Grid): Matrix {
  const random = new Random(0, 'quadrature')
  const places = range(PILOT_RESPONSES).map((i) => ((i + random.uniform()) * (stimuli.length - 1)) / PILOT_RESPONSES)
  const between = (place: number) => {
    const below = stimuli[Math.floor(place)]
    return population.space.categories ? below : below + (place % 1) * (stimuli[Math.ceil(place)] - below)
  }
  const { means } = tuningAt(population, places.map(between))
  return drawMirrored(population.noise, means, range(PILOT_RESPONSES), random)[0]
}

function readAll(observer: Observer, responses: Matrix, control: Control): number[] {
  const trials = range(responses.rows)
  const values: number[] = []
  observe(observer, [], ({ read }) =>
    read(
      trials.map((t) => row(responses, t)),
      trials.map(() => 0),
      ({ specific }) => {
        control.checkpoint()
        values.push(specific[0])
      },
    ),
  )
  return values
}
