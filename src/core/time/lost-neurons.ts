import { row } from '../numeric/matrix.ts'
import type { Recording } from '../recording/recording.ts'
import { inTimeOrder, stimulusClasses } from './arrangement.ts'

export interface LostNeuron {
  neuron: number
  change: 'lost' | 'appears'
  /** The last trial on which a lost neuron fired, or the first for one that appears. */
  trial: number
}

/** A silence counts if it lasts this share of the trials, */
const LEAST_SHARE = 0.05
/** the neuron would have fired on this many of them, */
const LEAST_MISSED = 14
/** and that is this many times what it missed in any silence from which it came back. */
const BEYOND_PAUSES = 3

/** How many of these trials, in the order of time, pass before each neuron first responds. */
function silenceAtStart({ responses }: Pick<Recording, 'responses'>, order: readonly number[]): Int32Array {
  const lengths = new Int32Array(responses.columns).fill(order.length)
  let waiting = Array.from(lengths.keys())
  for (let k = 0; k < order.length && waiting.length > 0; k++) {
    const values = row(responses, order[k])
    for (const neuron of waiting) if (values[neuron] !== 0) lengths[neuron] = k
    waiting = waiting.filter((neuron) => values[neuron] === 0)
  }
  return lengths
}

/** Whether the first `silent` of these trials are too many, given how often the neuron fires at their stimuli afterwards. */
function isAbsence(fires: boolean[], classes: number[], silent: number): boolean {
  const seen = new Map<number, { trials: number; active: number }>()
  for (let k = silent; k < fires.length; k++) {
    const { trials, active } = seen.get(classes[k]) ?? { trials: 0, active: 0 }
    seen.set(classes[k], { trials: trials + 1, active: active + Number(fires[k]) })
  }
  let [missed, pause, longest] = [0, 0, 0]
  fires.forEach((fired, k) => {
    const { trials = 0, active = 0 } = seen.get(classes[k]) ?? {}
    const surprise = -Math.log(1 - active / (trials + 2))
    if (k < silent) missed += surprise
    else if (fired) [longest, pause] = [Math.max(longest, pause), 0]
    else pause += surprise
  })
  return missed > Math.max(LEAST_MISSED, BEYOND_PAUSES * longest)
}

/** Neurons that are silent from the start of the recording, or to its end, for longer than their tuning and chance explain. */
export function findLostNeurons(recording: Pick<Recording, 'responses' | 'stimulus' | 'timing'>): LostNeuron[] {
  const { columns, data } = recording.responses
  const forwards = inTimeOrder(recording.timing.times)
  const backwards = forwards.toReversed()
  const [before, after] = [forwards, backwards].map((order) => silenceAtStart(recording, order))
  const least = Math.max(LEAST_SHARE * forwards.length, 5)
  let classes: Int32Array | undefined
  const found: LostNeuron[] = []
  for (let neuron = 0; neuron < columns; neuron++) {
    const [change, order, silent, otherEnd] =
      after[neuron] >= before[neuron]
        ? (['lost', backwards, after[neuron], before[neuron]] as const)
        : (['appears', forwards, before[neuron], after[neuron]] as const)
    if (silent < least || silent === order.length) continue
    const known = (classes ??= stimulusClasses(recording.stimulus))
    const present = order.slice(0, order.length - otherEnd)
    const fires = present.map((trial) => data[trial * columns + neuron] !== 0)
    const labels = present.map((trial) => known[trial])
    if (isAbsence(fires, labels, silent)) found.push({ neuron, change, trial: order[silent] })
  }
  return found
}
