import { type Control, UNWATCHED } from '../errors.ts'
import { type Matrix, sharedZeros } from '../numeric/matrix.ts'
import { Random } from '../numeric/random.ts'
import { range } from '../numeric/vector.ts'
import { drawMirrored } from './draw.ts'
import { type Population, tuningAt } from './population.ts'

/** About how many responses are drawn between two chances to cancel. */
const BATCH = 200_000

export interface Experiment {
  /** For each trial, the place of its stimulus in the list. */
  shown: number[]
  /** Trials × neurons, in shared memory. */
  responses: Matrix
}

/** Independent trials, in rounds that each show every stimulus once in a fresh random order. */
export function simulateExperiment(
  population: Population,
  { stimuli, rounds, seed }: { stimuli: number[]; rounds: number; seed: number },
  control: Control = UNWATCHED,
): Experiment {
  const random = new Random(seed, 'simulate')
  const shown = range(rounds).flatMap(() => random.shuffled(range(stimuli.length)))
  const { noise, curves } = population
  const { means } = tuningAt(population, stimuli)
  const responses = sharedZeros(shown.length, curves.length)
  const size = Math.ceil(BATCH / curves.length)
  for (let from = 0; from < shown.length; from += size) {
    control.checkpoint(from / shown.length)
    const some = shown.slice(from, from + size)
    const seen =
      noise.jitter > 0 &&
      tuningAt(
        population,
        some.map((s) => stimuli[s] + noise.jitter * random.normal()),
      )
    const [drawn] = seen
      ? drawMirrored(noise, seen.means, range(some.length), random)
      : drawMirrored(noise, means, some, random)
    responses.data.set(drawn.data, from * means.columns)
  }
  return { shown, responses }
}
