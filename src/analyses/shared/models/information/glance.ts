// A quick measure of one refit. Every refit is measured on the same random numbers as the fitted model is, so that few samples
// give the difference between them.
import type { Control } from '../../../../core/errors.ts'
import { exactGrid, type Grid, quadratureGrid } from '../../../../core/models/ensemble.ts'
import { totalFisher } from '../../../../core/models/fisher.ts'
import type { ModelFile, StimulusSpec } from '../../../../core/models/model-file.ts'
import { type Population, populationOf, subpopulation } from '../../../../core/models/population.ts'
import { range } from '../../../../core/numeric/vector.ts'
import { sumChannel } from '../../../../core/shannon/channel.ts'
import { fisherOverview } from '../../../../core/shannon/fisher-estimator.ts'
import { sampleBatches } from '../../../../core/shannon/monte-carlo.ts'
import { type Fineness, observerWith, resolvingSteps } from '../../../../core/shannon/quadrature.ts'
import { type Landmarks, landmarksOf, type SampledCurve } from '../../../../core/shannon/regime.ts'
import { neuronChannel } from '../../../../core/shannon/single-neuron.ts'
import { meanOf } from '../../../../core/shannon/tally.ts'
import { probesAt, type Readings, readingsOf } from './shape.ts'

/** A refit's landmarks are looked for on this many steps, and then refined. */
const LANDMARK_STEPS = 120
/** Skipping stimuli from this many nats below the likeliest costs about 10⁻³ bit, and nearly the same in every refit. */
const DEPTH = 10

export interface GlanceJob {
  model: ModelFile
  stimuli: number[]
  neurons: number[]
  fineness: Fineness
  samples: number
  seed: number
  /** Whether the stimuli span the ensemble, and whether each neuron is wanted alone too. */
  spanning: boolean
  single: boolean
}

export interface Glance {
  /** At each stimulus: the population's, and then each neuron's marginal. */
  ssi: number[][]
  surprise: number[][]
  fisher: number[] | null
  iFisher: number | null
  meanFisher: number | null
  /** For each neuron. */
  readings: (Readings | null)[]
  alone: ({ mutualInformation: number; readings: Readings | null } | null)[]
}

const exactCurve = (stimuli: number[], values: number[]): SampledCurve => ({
  stimuli,
  values,
  errors: values.map(() => 0),
})

function coarseGrid(population: Population, stimulus: StimulusSpec, least = 0): Grid {
  return exactGrid(stimulus) ?? quadratureGrid(stimulus, Math.max(least, resolvingSteps(population, stimulus)))
}

function curvesOf(population: Population, job: GlanceJob, control: Control): Pick<Glance, 'ssi' | 'surprise'> {
  const { model, stimuli, neurons, fineness, samples, seed } = job
  const rows = range(neurons.length + 1)
  if (population.curves.length === 1) {
    const grid = coarseGrid(population, model.stimulus, fineness.steps)
    const channel = neuronChannel(population, 0, grid, stimuli)
    const summed = channel && sumChannel(channel, grid, stimuli.length, { control })
    if (summed) return { ssi: rows.map(() => summed.ssi), surprise: rows.map(() => summed.surprise) }
  }
  const observer = { ...observerWith(population, model.stimulus, fineness, stimuli, control), depth: DEPTH }
  const batches = stimuli.map((name, shown) => ({ shown, samples, stream: ['refit', name] }))
  const drawn = sampleBatches(observer, neurons, batches, seed, control)
  const means = (measure: 'specific' | 'surprise') =>
    rows.map((index) => drawn.map((each) => meanOf(each[measure], index).value))
  return { ssi: means('specific'), surprise: means('surprise') }
}

/** Jitter takes little from one neuron, and alike in every refit, so it is left out. */
function aloneOf(
  population: Population,
  neuron: number,
  stimulus: StimulusSpec,
  landmarks: Landmarks | null,
  control: Control,
) {
  const alone = subpopulation({ ...population, noise: { ...population.noise, jitter: 0 } }, [neuron])
  const grid = coarseGrid(alone, stimulus)
  const probes = probesAt([landmarks], stimulus, [])
  const channel = neuronChannel(alone, 0, grid, probes)
  if (!channel) return null
  const { ssi, mutualInformation } = sumChannel(channel, grid, probes.length, { control })
  const curve = exactCurve(probes, ssi)
  return {
    mutualInformation,
    readings: landmarks && readingsOf(curve, { stimulus, landmarks, interpolate: false, reach: Infinity }),
  }
}

export function glance(job: GlanceJob, control: Control): Glance {
  const { model, stimuli, neurons, spanning, single } = job
  const { stimulus } = model
  const population = populationOf(model, control)
  const numeric = !population.space.categories
  const overview = numeric ? fisherOverview(population, stimulus, control, 1) : null
  const curves = curvesOf(population, job, control)
  const landmarks = neurons.map((neuron) =>
    numeric && spanning ? landmarksOf(population, neuron, LANDMARK_STEPS) : null,
  )
  const interpolate = (exactGrid(stimulus)?.stimuli.length ?? Infinity) > stimuli.length
  return {
    ...curves,
    fisher: numeric ? totalFisher(population, stimuli, control) : null,
    iFisher: overview?.iFisher ?? null,
    meanFisher: overview?.mean ?? null,
    readings: landmarks.map(
      (each, k) =>
        each &&
        readingsOf(exactCurve(stimuli, curves.ssi[k + 1]), { stimulus, landmarks: each, interpolate, reach: Infinity }),
    ),
    alone: neurons.map((neuron, k) => (single ? aloneOf(population, neuron, stimulus, landmarks[k], control) : null)),
  }
}
