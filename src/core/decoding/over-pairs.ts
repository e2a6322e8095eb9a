import { normalQuantile } from '../numeric/special.ts'
import { mean, sum, variance } from '../numeric/vector.ts'
import type { Level } from '../recording/recording.ts'

export interface PairValue {
  stimuli: readonly Level[]
  value: number
  ci95: readonly [number, number]
}

/**
 * The mean over pairs, with a 95% interval made from theirs. Half of a pair's variance comes from each stimulus's trials.
 * The halves that pairs have from one stimulus are taken to be perfectly correlated, which is the worst case, and
 * different stimuli's to be independent. If the pairs are a random sample of `population`, that adds its own variance.
 */
export function meanOverPairs(pairs: PairValue[], population = pairs.length, most = Infinity) {
  const values = pairs.map(({ value }) => value)
  const unsampled = pairs.length > 1 ? Math.max(0, 1 - pairs.length / population) * variance(values) : 0
  const reach = (own: (pair: PairValue) => number) => {
    const byStimulus = new Map<Level, number>()
    for (const pair of pairs) {
      for (const level of pair.stimuli) byStimulus.set(level, (byStimulus.get(level) ?? 0) + own(pair))
    }
    const shared = sum([...byStimulus.values()].map((total) => total ** 2 / 2)) / pairs.length ** 2
    return Math.sqrt(shared + (normalQuantile(0.975) ** 2 * unsampled) / pairs.length)
  }
  const above = ({ value, ci95 }: PairValue) => ci95[1] - value
  // An interval that stops at zero no longer shows how far the estimate can stray.
  const below = (pair: PairValue) => (pair.ci95[0] > 0 ? pair.value - pair.ci95[0] : above(pair))
  const value = mean(values)
  const ci95: [number, number] = [Math.max(0, value - reach(below)), Math.max(0, Math.min(most, value + reach(above)))]
  return { value, ci95 }
}
