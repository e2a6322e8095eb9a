import { type Matrix, row } from '../../core/numeric/matrix.ts'
import { Random } from '../../core/numeric/random.ts'
import { dot } from '../../core/numeric/vector.ts'
import { defineTasks } from '../kit/tasks.ts'

interface Group {
  responses: Matrix
  trials: number[]
}

/** A number for each trial whose responses no other trial of the group has, which identifies those responses. */
function fingerprints({ responses, trials }: Group): Set<number> {
  const random = new Random(0, 'fingerprint')
  const weights = Float64Array.from({ length: responses.columns }, () => random.normal())
  const prints = trials.map((trial) => dot(row(responses, trial), weights)).sort((a, b) => a - b)
  return new Set(prints.filter((print, k) => print !== prints[k - 1] && print !== prints[k + 1]))
}

/**
 * How many trials two recordings of the same neurons have in common, judged by their responses. With few neurons or few
 * spikes, trials match by chance, and then they also repeat within a recording; so that case counts as none.
 */
function commonTrials([a, b]: [Group, Group]): number {
  const [first, second] = [fingerprints(a), fingerprints(b)]
  const repeats = a.trials.length - first.size + b.trials.length - second.size
  const common = [...first].filter((print) => second.has(print)).length
  return common > 5 + 2 * repeats ? common : 0
}

export const tasks = defineTasks('conditions', { commonTrials })
