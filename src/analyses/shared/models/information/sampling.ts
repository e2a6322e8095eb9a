import {
  addSamples,
  type Batch,
  emptySamples,
  sampleCost,
  type Samples,
  samplesDrawn,
  samplesWanted,
  type Stopping,
} from '../../../../core/shannon/monte-carlo.ts'
import type { Observer } from '../../../../core/shannon/observer.ts'
import { batches, type Runner, within } from '../../../kit/tasks.ts'
import { tasks } from './tasks.ts'

/** About how long a task runs, in microseconds. */
const TASK_LENGTH = 30_000
/** Loading an observer takes about as long as one sample for each this many rows of its tables, so a task has at least eight times that. */
const ROWS_PER_SAMPLE = 32
const FEWEST_PER_TASK = 32

/** One stimulus to sample at, or the whole ensemble. `name` keys its random streams. */
export interface Target extends Stopping {
  shown: number | null
  name: number | string
}

/** Samples in rounds until every target is met, and calls `onRound` after each round but the last. */
export async function sampleTargets(
  runner: Runner & { seed: number },
  { observer, neurons, targets }: { observer: Observer; neurons: number[]; targets: Target[] },
  span: [number, number],
  onRound?: (drawn: Samples[]) => void,
): Promise<Samples[]> {
  const drawn = targets.map(() => emptySamples(observer, neurons.length))
  const loading = 8 * Math.ceil(observer.likelihood.means.rows / ROWS_PER_SAMPLE)
  const size = Math.max(FEWEST_PER_TASK, loading, 2 * Math.round(TASK_LENGTH / 2 / sampleCost(observer)))
  for (let round = 0, done = 0; ; round++) {
    const pieces = targets.flatMap((target, t) => cut(target, drawn[t], size).map((batch) => ({ t, batch })))
    if (pieces.length === 0) return drawn
    if (round > 0) onRound?.(drawn)
    const jobs = pack(
      pieces.map(({ batch }) => batch),
      size,
    ).map((packed) => ({ observer, neurons, batches: packed, seed: runner.seed }))
    // The number of rounds is not known, so each takes a share of the progress that is left.
    const next = done + (1 - done) * (round === 0 ? 0.3 : 0.6)
    const outputs = await runner.map(tasks.sample, jobs, {
      label: 'Sampling responses',
      span: within(span, done, next),
    })
    outputs.flat().forEach((samples, p) => addSamples(drawn[pieces[p].t], samples))
    done = next
  }
}

function cut(target: Target, drawn: Samples, size: number): Batch[] {
  return batches(samplesWanted(drawn, target), size).map(({ from, to }) => ({
    shown: target.shown,
    samples: to - from,
    stream: ['ssi', target.name, samplesDrawn(drawn) + from],
  }))
}

/** Consecutive batches, grouped into tasks of at most `size` samples. */
function pack(all: Batch[], size: number): Batch[][] {
  const groups: Batch[][] = []
  let room = 0
  for (const batch of all) {
    if (batch.samples > room) {
      groups.push([])
      room = size
    }
    groups[groups.length - 1].push(batch)
    room -= batch.samples
  }
  return groups
}
