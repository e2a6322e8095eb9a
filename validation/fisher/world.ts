// Populations whose information is known in closed form, written apart from the app's own simulators.
import { Matrix as Dense, solve } from 'ml-matrix'
import type { RecordingInput } from '../../src/analyses/kit/analysis.ts'
import { fromRows, share } from '../../src/core/numeric/matrix.ts'
import type { Random } from '../../src/core/numeric/random.ts'
import { dot, range, sum } from '../../src/core/numeric/vector.ts'
import type { Dataset } from '../../src/core/recording/dataset.ts'
import { type PreparationInput, preparationSchema } from '../../src/core/recording/preparation.ts'
import { prepare } from '../../src/core/recording/prepare.ts'

/** A neuron's mean response at a stimulus, or at a position. */
export type Curve = (x: number, y: number) => number

export interface World {
  curves: Curve[]
  /** Each neuron's private SD, and its loading on each shared mode. */
  own: number[]
  loadings: number[][]
}

const between = (random: Random, low: number, high: number) => low + (high - low) * random.uniform()

/** Each makes a curve that rises from 0 to 1. */
export const TUNINGS = {
  broad: (random: Random): Curve => vonMises(between(random, 0, 360), between(random, 1, 3)),
  narrow: (random: Random): Curve => vonMises(between(random, 0, 360), between(random, 10, 25)),
  sigmoid: (random: Random): Curve => {
    const [middle, width] = [between(random, 0, 100), between(random, 6, 20)]
    return (x) => 1 / (1 + Math.exp((middle - x) / width))
  },
  /** Fields twice as long as they are wide, along the diagonal of a square of side 100. */
  fields: (random: Random): Curve => {
    const [a, b] = [between(random, -10, 110), between(random, -10, 110)]
    return (x, y) => Math.exp(-((x - a + y - b) ** 2) / (4 * 36 ** 2) - (x - a - y + b) ** 2 / (4 * 18 ** 2))
  },
}

function vonMises(preferred: number, kappa: number): Curve {
  return (x) => Math.exp(kappa * (Math.cos(((x - preferred) * Math.PI) / 180) - 1))
}

export function makeWorld(
  random: Random,
  neurons: number,
  { gain = 1, shared = 0.2, modes = 3, tuning = TUNINGS.broad } = {},
): World {
  const deviations = range(neurons).map(() => between(random, 1, 2))
  return {
    curves: range(neurons).map(() => {
      const [curve, height] = [tuning(random), gain * random.gamma(4)]
      return (x, y) => 2 + height * curve(x, y)
    }),
    own: deviations.map((sd) => sd * Math.sqrt(1 - shared)),
    loadings: deviations.map((sd) => range(modes).map(() => sd * Math.sqrt(shared / modes) * random.normal())),
  }
}

export function scaled(world: World, gain: number): World {
  return { ...world, curves: world.curves.map((curve) => (x, y) => 2 + gain * (curve(x, y) - 2)) }
}

export function only({ curves, own, loadings }: World, neurons: number[]): World {
  return {
    curves: neurons.map((i) => curves[i]),
    own: neurons.map((i) => own[i]),
    loadings: neurons.map((i) => loadings[i]),
  }
}

/** The chord between two stimuli, or the tangent at one. */
export function slopeOf({ curves }: World, from: number, to = from): number[] {
  const [a, b] = from === to ? [from - 1e-3, to + 1e-3] : [from, to]
  return curves.map((curve) => (curve(b, 0) - curve(a, 0)) / (b - a))
}

/** aᵀΣ⁻¹b, by Woodbury's identity. */
export function precisionForm({ own, loadings }: World, a: number[], b = a): number {
  const modes = new Dense(loadings.map((each, i) => each.map((value) => value / own[i])))
  const [first, second] = [a, b].map((slope) => Dense.columnVector(slope.map((value, i) => value / own[i])))
  const inner = Dense.eye(modes.columns).add(modes.transpose().mmul(modes))
  return (
    first.dot(second) -
    modes
      .transpose()
      .mmul(first)
      .dot(solve(inner, modes.transpose().mmul(second)))
  )
}

/** The slope and variance of the readout with these weights. */
export function readoutOf({ own, loadings }: World, slope: number[], weights: number[]) {
  const shared = range(loadings[0].length).map((mode) => sum(weights.map((weight, i) => weight * loadings[i][mode])))
  return {
    slope: dot(weights, slope),
    variance: sum(weights.map((weight, i) => (weight * own[i]) ** 2)) + dot(shared, shared),
  }
}

export function truthsOf(world: World, slope: number[]) {
  const diagonal = readoutOf(
    world,
    slope,
    slope.map((value, i) => value / (world.own[i] ** 2 + dot(world.loadings[i], world.loadings[i]))),
  )
  return {
    information: precisionForm(world, slope),
    shuffle: diagonal.slope,
    diag: diagonal.slope ** 2 / diagonal.variance,
    diagonal,
  }
}

/** For the private and the shared sources: the share of their variance at each timescale. */
export type Slowness = Partial<Record<'own' | 'shared', [share: number, timescale: number][]>>

/** A series of unit variance: white noise, plus a first-order process for each part. */
export function series(random: Random, length: number, parts: [number, number][] = []): number[] {
  const states = parts.map(() => random.normal())
  const white = Math.sqrt(1 - sum(parts.map(([share]) => share)))
  return range(length).map(() => {
    let value = white * random.normal()
    parts.forEach(([share, timescale], k) => {
      const kept = Math.exp(-1 / timescale)
      states[k] = kept * states[k] + Math.sqrt(1 - kept * kept) * random.normal()
      value += Math.sqrt(share) * states[k]
    })
    return value
  })
}

export function gaussianRows(
  world: World,
  random: Random,
  xs: number[],
  slowness: Slowness = {},
  ys: number[] = [],
): number[][] {
  const own = world.own.map(() => series(random, xs.length, slowness.own))
  const modes = world.loadings[0].map(() => series(random, xs.length, slowness.shared))
  return xs.map((x, t) => {
    const sources = modes.map((mode) => mode[t])
    return world.curves.map(
      (curve, i) => curve(x, ys.at(t) ?? 0) + world.own[i] * own[i][t] + dot(world.loadings[i], sources),
    )
  })
}

/** Independent Poisson counts, each neuron's rate times its own slow gain of this SD. */
export function poissonRows(
  world: World,
  random: Random,
  xs: number[],
  { drift = 0, timescale = 100 } = {},
): number[][] {
  const gains = world.curves.map(() => (drift > 0 ? series(random, xs.length, [[1, timescale]]) : []))
  return xs.map((x, t) =>
    world.curves.map((curve, i) => random.poisson(curve(x, 0) * Math.exp(drift * (gains[i].at(t) ?? 0)))),
  )
}

/** The information of independent Poisson neurons, under the mean of the two stimuli's variances. */
export function poissonTruth(world: World, from: number, to = from): number {
  return sum(
    slopeOf(world, from, to).map((slope, i) => slope ** 2 / ((world.curves[i](from, 0) + world.curves[i](to, 0)) / 2)),
  )
}

export const interleaved = (random: Random, stimuli: number[], each: number) =>
  random.shuffled(stimuli.flatMap((value) => range(each).map(() => value)))
export const inBlocks = (trials: number, block: number, stimuli = [0, 30]) =>
  range(trials).map((t) => stimuli[Math.floor(t / block) % stimuli.length])

export function wandering(random: Random, moments: number, step = 8): number[] {
  let heading = 360 * random.uniform()
  return range(moments).map(() => (heading = (heading + step * random.normal() + 360) % 360))
}

export const CIRCLE = { unit: 'deg', period: 360 }

type Choices = Omit<PreparationInput, 'stimulus'> & { stimulus?: Omit<PreparationInput['stimulus'], 'column'> }

/** A recording of these rows, whose trial columns include `stimulus`. */
export function recorded(
  rows: number[][],
  columns: Record<string, (number | string | null)[]>,
  { stimulus = CIRCLE, ...choices }: Choices = {},
): RecordingInput {
  const dataset: Dataset = {
    activity: { kind: 'totals', responses: share(fromRows(rows)) },
    neuronNames: range(rows[0].length).map(String),
    trialColumns: Object.entries(columns).map(([name, values]) => ({ name, values })),
    neuronColumns: [],
    simulation: null,
    warnings: [],
  }
  const preparation = preparationSchema.parse({ ...choices, stimulus: { column: 'stimulus', ...stimulus } })
  return { type: 'recording', dataset, preparation, recording: prepare(dataset, preparation) }
}
