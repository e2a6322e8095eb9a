import { type Control, UNWATCHED } from '../errors.ts'
import { drawMirrored } from '../models/draw.ts'
import { nodeSeen } from '../models/jitter.ts'
import { row } from '../numeric/matrix.ts'
import { Random } from '../numeric/random.ts'
import { range } from '../numeric/vector.ts'
import { observe, type Observer, type Observing, type Reading } from './observer.ts'
import { addPair, addTally, emptyTally, meanOf, type Tally } from './tally.ts'

/** Pairs of responses are drawn this many at a time. */
const CHUNK = 64
/** The first round is long enough to estimate its own error, and each later one at most triples the samples. */
const FIRST_ROUND = 256
const GROWTH = 2
export const MOST_SAMPLES = 200_000

/** A run of samples. Its random stream depends on the seed and on `stream` alone. */
export interface Batch {
  /** The place of the stimulus among those that the observer may be shown, or `null` to draw each from the prior. */
  shown: number | null
  /** An even number, as they come in mirrored pairs. */
  samples: number
  stream: (number | string)[]
}

/** Entry 0 of each tally is the population's; then each chosen neuron's marginal. */
export interface Samples {
  /** Its mean at one stimulus is the SSI (Yarrow et al. 2012, Eq. 1.5); over the prior, the mutual information. */
  specific: Tally
  surprise: Tally
  /** The sum of posteriors over the grid, whose mean is P(Z|s) (Yarrow and Seriès 2015, Eq. 25). */
  posterior: Float64Array
}

export function emptySamples({ grid }: Observer, neurons: number): Samples {
  return {
    specific: emptyTally(neurons + 1),
    surprise: emptyTally(neurons + 1),
    posterior: new Float64Array(grid.stimuli.length),
  }
}

export function addSamples(samples: Samples, more: Samples): void {
  addTally(samples.specific, more.specific)
  addTally(samples.surprise, more.surprise)
  for (let g = 0; g < more.posterior.length; g++) samples.posterior[g] += more.posterior[g]
}

/** Draws responses from the model and tallies what each tells the observer (Yarrow et al. 2012, section B.2). */
export function sampleBatches(
  observer: Observer,
  neurons: readonly number[],
  batches: readonly Batch[],
  seed: number,
  control: Control = UNWATCHED,
): Samples[] {
  return observe(observer, neurons, (observing) =>
    batches.map((batch) => {
      const samples = emptySamples(observer, neurons.length)
      const random = new Random(seed, ...batch.stream)
      for (let done = 0; done < batch.samples / 2; done += CHUNK) {
        const rows = drawRows(observer, batch.shown, Math.min(CHUNK, batch.samples / 2 - done), random)
        tallyResponses(observer, observing, rows, random, samples, control)
      }
      return { ...samples, posterior: observing.takePosterior() }
    }),
  )
}

function drawRows({ grid: { masses } }: Observer, shown: number | null, count: number, random: Random): number[] {
  return range(count).map(() => {
    if (shown !== null) return masses.length + shown
    let node = 0
    for (let left = random.uniform() - masses[0]; left > 0 && node < masses.length - 1; left -= masses[node]) node++
    return node
  })
}

function tallyResponses(
  { likelihood, blur }: Observer,
  { read }: Observing,
  rows: number[],
  random: Random,
  samples: Samples,
  control: Control,
): void {
  const seen = blur ? rows.map((shown) => nodeSeen(blur, shown, random.uniform())) : rows
  const halves = drawMirrored(likelihood.noise, likelihood.means, seen, random)
  const responses = rows.flatMap((_, t) => halves.map((half) => row(half, t)))
  let first: Reading
  read(
    responses,
    rows.flatMap((shown) => [shown, shown]),
    (reading, place) => {
      control.checkpoint()
      if (place % 2 === 0) first = reading
      else {
        addPair(samples.specific, first.specific, reading.specific)
        addPair(samples.surprise, first.surprise, reading.surprise)
      }
    },
  )
}

/** Sampling stops at a fixed number of responses if one is given, and else at a standard error in bits. */
export interface Stopping {
  error: number
  samples?: number
  /** Drawn even if the error is met sooner. */
  fewest?: number
  /** Sampling stops here even if the error is not met. */
  most?: number
}

export function samplesDrawn({ specific }: Samples): number {
  return 2 * specific.count
}

/** The largest standard error among the SSI and its marginals. */
export function worstError({ specific }: Samples): number {
  return range(specific.sums.length).reduce((worst, i) => Math.max(worst, meanOf(specific, i).error), 0)
}

/** How many more responses to draw in the next round; 0 when it is time to stop. */
export function samplesWanted(samples: Samples, stopping: Stopping): number {
  const drawn = samplesDrawn(samples)
  const even = (count: number) => 2 * Math.ceil(Math.max(0, count) / 2)
  if (stopping.samples !== undefined) return even(Math.min(stopping.samples - drawn, FIRST_ROUND + GROWTH * drawn))
  if (drawn === 0) return FIRST_ROUND
  const excess = (worstError(samples) / stopping.error) ** 2
  // A tenth more than the estimate saves a further round.
  const needed = Math.max(stopping.fewest ?? 0, excess > 1 ? 1.1 * excess * drawn : 0)
  return even(Math.min(needed - drawn, GROWTH * drawn, (stopping.most ?? MOST_SAMPLES) - drawn))
}

/** Roughly the microseconds that a sample takes, for cutting work into tasks of even length. */
export function sampleCost({ likelihood: { lanes, form, inverse }, grid, blur, stride, halvings }: Observer): number {
  const evaluated = (blur?.nodes ?? grid.stimuli).length / (stride << halvings) + 4 * (stride + halvings)
  const products = form === 'correlated' ? evaluated : form === 'shared' ? 5 : 0
  const depth = inverse?.diagonal ? 2 * inverse.matrix.columns + 40 : lanes
  return 1 + lanes * (0.04 + evaluated / 1000 + (products * depth) / 10_000) + (blur ? blur.band / 2 : 0)
}
