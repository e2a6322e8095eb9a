import { quantile, range, sum } from '../numeric/vector.ts'
import { signedDifference } from '../recording/pairs.ts'
import { type Recording, type Stimulus, trialCoordinates } from '../recording/recording.ts'

/**
 * How stimuli or conditions follow one another. With `one-block`, each has a single stretch of the recording, so that
 * none can be told from time. With `sequential`, rows are consecutive moments.
 */
export type Arrangement = 'interleaved' | 'blocks' | 'one-block' | 'sequential'

/** Standard errors by which changes of label must be rarer than chance for trials to be in blocks. */
const EVIDENCE = 3.5
/** The share of the variance of time that labels explain, of the most that they could, beyond which they are as one block. */
const NEARLY_ONE_BLOCK = 0.8
/** The classes into which a continuous stimulus is cut, where only its rough value matters. */
const CLASSES = 16

/** The trials from the earliest to the latest. Those at one time keep their order. */
export function inTimeOrder(times: ArrayLike<number>, trials: readonly number[] = range(times.length)): number[] {
  return [...trials].sort((a, b) => times[a] - times[b])
}

/** For each trial, a number that it shares with those of the same stimulus, or of a similar one if that is continuous. */
export function stimulusClasses(stimulus: Stimulus): Int32Array {
  if (!stimulus.continuous) return stimulus.index
  const classesOf = (values: Float64Array, classes: number) => {
    const sorted = values.toSorted()
    const edges = range(classes - 1).map((k) => sorted[Math.floor(((k + 1) * values.length) / classes)])
    return Int32Array.from(values, (value) => edges.reduce((below, edge) => below + Number(value >= edge), 0))
  }
  const classes = Math.max(2, Math.min(CLASSES, Math.floor(stimulus.index.length / 8)))
  if (!stimulus.second) return classesOf(trialCoordinates(stimulus), classes)
  const side = Math.ceil(Math.sqrt(classes))
  const across = classesOf(stimulus.second.values, side)
  return classesOf(trialCoordinates(stimulus), side).map((along, trial) => along * side + across[trial])
}

/** Whether the labels tell the time nearly as well as if each had one block, as when a few trials stray from theirs. */
function followsTime(labels: readonly unknown[], totals: Map<unknown, number>): boolean {
  const n = labels.length
  const sums = new Map<unknown, number>()
  labels.forEach((label, k) => sums.set(label, (sums.get(label) ?? 0) + k - (n - 1) / 2))
  const between = sum([...totals].map(([label, total]) => (sums.get(label) ?? 0) ** 2 / total))
  const most = (n ** 3 - sum([...totals.values()].map((total) => total ** 3))) / 12
  return totals.size <= n / 4 && between > NEARLY_ONE_BLOCK * most
}

/** How some labels, given in the order of time, are arranged. The test for blocks is Wald and Wolfowitz's, on runs. */
export function arrangementOfLabels(labels: readonly unknown[]): Exclude<Arrangement, 'sequential'> {
  const totals = new Map<unknown, number>()
  for (const label of labels) totals.set(label, (totals.get(label) ?? 0) + 1)
  const n = labels.length
  const repeats = labels.filter((label, k) => k > 0 && label === labels[k - 1]).length
  if (totals.size < 2 || repeats === 0) return 'interleaved'
  if (n - repeats === totals.size || followsTime(labels, totals)) return 'one-block'
  const [squares, cubes] = [2, 3].map((power) => sum([...totals.values()].map((total) => total ** power)))
  const variance = (squares * (squares + n * (n + 1)) - 2 * n * cubes - n ** 3) / (n * n * (n - 1))
  return repeats - (squares - n) / n > EVIDENCE * Math.sqrt(variance) ? 'blocks' : 'interleaved'
}

/** How the stimuli of these trials are arranged in time. */
export function arrangementOf(
  { stimulus, timing }: Pick<Recording, 'stimulus' | 'timing'>,
  trials?: readonly number[],
): Arrangement {
  const classes = stimulusClasses(stimulus)
  const found = arrangementOfLabels(inTimeOrder(timing.times, trials).map((trial) => classes[trial]))
  return timing.sequential && found !== 'one-block' ? 'sequential' : found
}

/** A variable that wanders takes many values, and its usual step is at most this share of the usual distance between two. */
const WANDERING = { values: 30, step: 0.25, reversals: 0.1 }

/** Whether a variable moves to and fro in small steps, as a heading or a position does, and a list of trials does not. */
export function wanders(values: Float64Array, period: number | null): boolean {
  if (new Set(values).size < WANDERING.values) return false
  const stepsOver = (lag: number) =>
    values.map((value, k) => signedDifference(value, values[(k + lag) % values.length], period))
  const steps = stepsOver(1).filter((step) => step !== 0)
  const rising = steps.filter((step) => step > 0).length / steps.length
  const apart = [0.21, 0.37, 0.47].map((share) =>
    quantile(stepsOver(Math.floor(share * values.length)).map(Math.abs), 0.5),
  )
  const isSmall = quantile(steps.map(Math.abs), 0.75) < WANDERING.step * Math.max(...apart)
  return isSmall && Math.min(rising, 1 - rising) > WANDERING.reversals
}
