// Of many pairs or many neurons, some stand out by chance. So the greatest is set against the greatest under labels that
// mean nothing. The statistic is I_shuffle, which needs no inverse and so can be permuted at any size.
import { UNWATCHED } from '../errors.ts'
import type { Matrix } from '../numeric/matrix.ts'
import { Random } from '../numeric/random.ts'
import { sampleOf } from '../numeric/sample.ts'
import { quantile, range } from '../numeric/vector.ts'
import { type Groups, relabel, type Timeline } from '../time/resampling.ts'

export interface Search {
  responses: Matrix
  neurons: readonly number[]
  groups: Groups
  /** Two places among `groups`, and whether the neurons' contributions are averaged over them. */
  pairs: readonly { a: number; b: number; contributes: boolean }[]
  timeline: Timeline | null
  seed: number
}

export interface Greatest {
  /** For the hypothesis that no pair can be told apart. */
  p: number
  /** The d′² that the best of the neurons would pass by chance once in twenty. */
  neuronByChance: number
}

/** Fewer are made where each takes many operations. Either way 5% is a whole rank. */
const RELABELLINGS = { least: 39, most: 199, operations: 1e9 }

/** The greatest Σt²/γ − N of any pair, in its own standard deviations, and the greatest mean d′² of any neuron. */
function maxima({ responses, neurons, pairs }: Search, groups: Groups): { pair: number; neuron: number } {
  const samples = groups.map((trials) => sampleOf(responses, trials))
  const own = new Float64Array(neurons.length)
  let [pair, counted] = [-Infinity, 0]
  for (const { a, b, contributes } of pairs) {
    const [first, second] = [samples[a], samples[b]]
    const dof = first.trials.length + second.trials.length - 2
    if (dof <= 2 || first.trials.length === 0 || second.trials.length === 0) continue
    const slopeNoise = 1 / first.trials.length + 1 / second.trials.length
    let [total, varying] = [0, 0]
    for (let k = 0; k < neurons.length; k++) {
      const squares = first.squares[neurons[k]] + second.squares[neurons[k]]
      if (!(squares > 0)) continue
      const information = ((dof - 2) * (second.mean[neurons[k]] - first.mean[neurons[k]]) ** 2) / squares - slopeNoise
      total += information
      varying++
      if (contributes) own[k] += information
    }
    if (varying > 0) pair = Math.max(pair, total / slopeNoise / Math.sqrt(varying))
    counted += Number(contributes)
  }
  return { pair, neuron: own.reduce((most, each) => Math.max(most, each), 0) / Math.max(1, counted) }
}

export function testGreatest(search: Search, control = UNWATCHED): Greatest {
  const { responses, neurons, groups, pairs, timeline, seed } = search
  const each = responses.data.length + 3 * pairs.length * neurons.length
  const count = each * RELABELLINGS.most > RELABELLINGS.operations ? RELABELLINGS.least : RELABELLINGS.most
  const observed = maxima(search, groups).pair
  const chance = range(count).map((k) => {
    control.checkpoint(k / count)
    return maxima(search, relabel(groups, timeline, new Random(seed, 'greatest', k)))
  })
  const p = (1 + chance.filter(({ pair }) => pair >= observed).length) / (count + 1)
  return {
    p,
    neuronByChance: quantile(
      chance.map(({ neuron }) => neuron),
      0.95,
    ),
  }
}
