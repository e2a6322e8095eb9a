import { type Matrix, takeBlock } from '../numeric/matrix.ts'
import { sampleOf } from '../numeric/sample.ts'
import { runSample } from '../numeric/sampling.ts'
import { dot, range } from '../numeric/vector.ts'

/** Whether two runs of trials seem to have been recorded side by side and sorted afterwards, or one after the other. */
export type Likeness = 'sorted' | 'blocks' | 'unclear'

const PARTS = 10
const MOST_NEURONS = 256
/** The correlations above which runs look sorted, and below which they look like blocks. */
const LIMITS = { sorted: 0.3, blocks: 0.1 }

/** Each neuron's standardised mean over each tenth of a run. */
function course(responses: Matrix, trials: readonly number[]): number[] {
  const values = takeBlock(responses, trials, runSample(responses.columns, MOST_NEURONS))
  const whole = sampleOf(values)
  return range(PARTS).flatMap((part) => {
    const rows = range(trials.length).filter((k) => Math.floor((k * PARTS) / trials.length) === part)
    const { mean } = sampleOf(values, rows)
    return Array.from(mean, (each, j) =>
      whole.squares[j] > 0 ? (each - whole.mean[j]) / Math.sqrt(whole.squares[j]) : 0,
    )
  })
}

/** Runs that were interleaved met the same drift, so their courses correlate. Each is given in the order of time. */
export function likenessOfRuns(responses: Matrix, runs: readonly (readonly number[])[]): Likeness {
  if (runs.some(({ length }) => length < PARTS)) return 'unclear'
  const [a, b] = runs.map((trials) => course(responses, trials))
  const correlation = dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b))
  return correlation > LIMITS.sorted ? 'sorted' : correlation < LIMITS.blocks ? 'blocks' : 'unclear'
}
