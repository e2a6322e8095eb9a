import { type Control, UNWATCHED } from '../errors.ts'
import { entropyOf, type Grid } from '../models/ensemble.ts'
import { totalFisher } from '../models/fisher.ts'
import { type Blur, blurOf, byNode } from '../models/jitter.ts'
import { MODEL_LIMITS } from '../models/limits.ts'
import { type Population, tuningAt } from '../models/population.ts'
import { extentOf } from '../models/space.ts'
import { featureWidth } from '../models/tuning.ts'
import { evenSample } from '../numeric/sampling.ts'
import { range } from '../numeric/vector.ts'
import { padded } from '../numeric/wasm/dense.ts'
import { type Likelihood, likelihoodOf, loadLikelihood, putWhole } from './likelihood.ts'
import { posteriorKernel } from './wasm/posterior.ts'

/**
 * A node is skipped when it lies this many nats below the likeliest, whichever neuron is left out. Each skipped node
 * moves an entropy by at most about 21·e⁻²⁰ nats, which is 6e-8 bit.
 */
const DEPTH = 20
/** Scouts are at most this many posterior SDs apart, so a peak between two of them is at most 4.5 nats above one. */
export const SCOUT_SPACING = 6
/** The margin on scouts covers a peak that is twice as sharp as the narrowest expected. */
const SCOUT_MARGIN = 9
/** The first scouts are at least this many, and at most one width of the narrowest tuning curve apart. */
const FEWEST_SCOUTS = 24
/** Under jitter, the sharpness of the likelihood is looked for at this many stimuli. */
const SHARPNESS_PROBES = 96
const MOST_STEPS = 8192

/** An ideal observer, who knows the model and the ensemble. */
export interface Observer {
  /** Its rows are the nodes of the grid, then the stimuli that may be shown. Under jitter, they are the nodes of the blur. */
  likelihood: Likelihood
  grid: Grid
  /** From the nodes of the grid, then the stimuli that may be shown. */
  blur: Blur | null
  /** Every `stride`th node is evaluated as a scout for its neighbours. 1 evaluates all. */
  stride: number
  /** The first scouts are 2^halvings strides apart. */
  halvings: number
  /** In place of the usual depth, in nats, below which nodes are skipped. */
  depth?: number
}

/** The most steps across the range that this population's tables have room for. */
export function mostSteps({ curves }: Population): number {
  return Math.min(MOST_STEPS, Math.floor(MODEL_LIMITS.cells / (2 * curves.length)))
}

export function narrowestFeature({ curves, space }: Population): number {
  return curves.reduce((least, curve) => Math.min(least, featureWidth(curve, space)), Infinity)
}

/** The widest spacing that resolves the likelihood near these stimuli, before any jitter: one node in each 1/√J. */
export function likelihoodResolution(population: Population, stimuli: readonly number[], control: Control): number {
  const probes = evenSample(stimuli.length, SHARPNESS_PROBES).map((s) => stimuli[s])
  const fisher = totalFisher({ ...population, noise: { ...population.noise, jitter: 0 } }, probes, control)
  const wanted = Math.min(1 / Math.sqrt(Math.max(...fisher)), narrowestFeature(population) / 2)
  return Math.max(wanted, extentOf(population.space) / mostSteps(population))
}

/** The population's jitter from these stimuli, or `null` if it has none. `refinement` divides the nodes' spacing. */
export function jitterFrom(
  population: Population,
  stimuli: readonly number[],
  control: Control,
  refinement = 1,
): Blur | null {
  const { space, noise } = population
  if (noise.jitter === 0) return null
  const resolution = likelihoodResolution(population, stimuli, control) / refinement
  return blurOf(space, noise.jitter, stimuli, Math.max(resolution, extentOf(space) / mostSteps(population)))
}

export function observerOf(
  population: Population,
  grid: Grid,
  shown: readonly number[],
  stride = 1,
  control: Control = UNWATCHED,
  refinement = 1,
): Observer {
  const stimuli = [...grid.stimuli, ...shown]
  const blur = jitterFrom(population, stimuli, control, refinement)
  const likelihood = likelihoodOf(population.noise, tuningAt(population, blur?.nodes ?? stimuli, control).means)
  const scouting = stride > 1 && (blur?.unbroken ?? true)
  if (!scouting) return { likelihood, grid, blur, stride: 1, halvings: 0 }
  const spacing = blur ? Math.floor(SCOUT_SPACING * blur.density) : stride
  const fewest = Math.max(FEWEST_SCOUTS, extentOf(population.space) / narrowestFeature(population))
  const halvings = Math.floor(Math.log2((blur?.nodes ?? grid.stimuli).length / spacing / fewest))
  return { likelihood, grid, blur, stride: spacing, halvings: Math.max(0, halvings) }
}

/** What one response tells the observer, in bits. Entry 0 is the population's; then each chosen neuron's marginal. */
export interface Reading {
  /** H(S) − H(S|r) (Yarrow et al. 2012, Eq. 1.4). */
  specific: Float64Array
  /** log₂ p(r|s)/p(r) (Eq. 1.3). */
  surprise: Float64Array
}

function emptyReading(neurons: number): Reading {
  return { specific: new Float64Array(neurons + 1), surprise: new Float64Array(neurons + 1) }
}

export interface Observing {
  /** `shown` has the stimulus that caused each response: a node of the grid, or after them one that may be shown.
   * The next reading but one overwrites each. */
  read: (responses: Float64Array[], shown: readonly number[], visit: (reading: Reading, place: number) => void) => void
  /** The sum of the population's posteriors over the grid, since it was last taken. */
  takePosterior: () => Float64Array
}

/** Lends `work` the observer, loaded into the kernel. A marginal is a paired difference on the same response. */
export function observe<T>(observer: Observer, neurons: readonly number[], work: (observing: Observing) => T): T {
  const { likelihood, grid, blur, stride, halvings, depth = DEPTH } = observer
  const members = grid.stimuli.length
  const nodes = blur?.nodes.length ?? members
  const priorEntropy = entropyOf(grid)
  const picks = range(padded(neurons.length + 1, 2)).map((k) => neurons.at(k) ?? likelihood.lanes - 1)
  const whole = picks.length - 1
  return posteriorKernel.use((kernel, heap) => {
    const feed = loadLikelihood(kernel, heap, likelihood, { picks })
    const logMasses = blur ? heap.allocate(8 * nodes) : heap.put(grid.masses.map(Math.log))
    const space = heap.allocate(8 * (4 * picks.length + 3 * (nodes + 1)))
    kernel.setEnsemble(nodes, stride, halvings, logMasses, heap.put(grid.widths.map(Math.log)), space)
    if (blur) {
      const { starts, stimuli, chances } = byNode(blur)
      const room = heap.allocate(8 * (members + 1) * (picks.length + 1))
      kernel.setBlur(
        members,
        heap.put(grid.masses),
        putWhole(heap, starts),
        putWhole(heap, stimuli),
        heap.put(chances),
        room,
      )
    }
    const lengths = [picks.length, picks.length, members]
    const addresses = lengths.map((length) => heap.allocate(8 * length))
    const [entropies, surprises, posterior] = addresses.map((at, i) => heap.doubles(at, lengths[i]))
    const readings = [emptyReading(neurons.length), emptyReading(neurons.length)]
    const measure = (response: number, shown: number, reading: Reading): Reading => {
      kernel.measure(response, shown, depth, SCOUT_MARGIN, addresses[0], addresses[1], addresses[2])
      const entropy = entropies[whole]
      const surprise = surprises[whole]
      reading.specific[0] = (priorEntropy - entropy) * Math.LOG2E
      reading.surprise[0] = surprise * Math.LOG2E
      for (let k = 0; k < neurons.length; k++) {
        reading.specific[k + 1] = (entropies[k] - entropy) * Math.LOG2E
        reading.surprise[k + 1] = (surprise - surprises[k]) * Math.LOG2E
      }
      return reading
    }
    const read: Observing['read'] = (responses, shown, visit) =>
      feed(responses, (response, t) => visit(measure(response, shown[t], readings[t % 2]), t))
    const takePosterior = () => {
      const taken = posterior.slice()
      posterior.fill(0)
      return taken
    }
    return work({ read, takePosterior })
  })
}
