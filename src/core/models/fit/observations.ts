// The sufficient statistics from which curves are fitted, so that a fit costs levels and not trials.
import { sum } from '../../numeric/vector.ts'
import type { Design } from './design.ts'
import type { Observations } from './scoring.ts'

/** Some neurons, from `from` up to but not including `to`. */
export interface Neurons {
  from: number
  to: number
}

export interface Summary {
  /** At each level. */
  trials: number[]
  /** Of each neuron at each level: its mean response, and the sum of squares about that. */
  means(neuron: number): number[]
  squares(neuron: number): number[]
}

export function summariseTrials(
  { responses: { data, columns }, levels, levelOf }: Design,
  listed: Int32Array,
  { from, to }: Neurons,
): Summary {
  const width = to - from
  const trials = levels.map(() => 0)
  const [means, squares] = [0, 0].map(() => new Float64Array(levels.length * width))
  for (const trial of listed) {
    const weight = 1 / ++trials[levelOf[trial]]
    for (let at = levelOf[trial] * width, source = trial * columns + from, end = at + width; at < end; at++, source++) {
      const offset = data[source] - means[at]
      means[at] += weight * offset
      squares[at] += offset * (data[source] - means[at])
    }
  }
  const ofNeuron = (table: Float64Array) => (neuron: number) => levels.map((_, l) => table[l * width + neuron - from])
  return { trials, means: ofNeuron(means), squares: ofNeuron(squares) }
}

export function observe(design: Design, summary: Summary, neuron: number): Observations {
  const { levels, signed, window, designEffect } = design
  const { trials } = summary
  const [means, quantum, total] = [summary.means(neuron), design.quanta[neuron], sum(trials)]
  const dof = Math.max(1, total - trials.filter((count) => count > 0).length)
  const variance = Math.max(sum(summary.squares(neuron)), quantum ** 2) / dof / window ** 2
  const overall = Math.max(sum(means.map((mean, l) => mean * trials[l])), quantum) / total / window
  return {
    stimuli: levels,
    trials,
    rates: means.map((mean) => mean / window),
    constantVariance: signed,
    dispersion: designEffect * (signed ? variance : variance / overall),
    floor: signed ? -Infinity : quantum / (2 * total * window),
  }
}
