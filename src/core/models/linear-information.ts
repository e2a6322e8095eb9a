// The linear Fisher information between two stimuli that a model implies: what the direct estimate would read on endless trials.
import { whiten } from '../numeric/cholesky.ts'
import { type Matrix, row, zeros } from '../numeric/matrix.ts'
import { normalCdf } from '../numeric/special.ts'
import { dot, range } from '../numeric/vector.ts'
import { matrixAmong } from './correlation.ts'
import { JITTER_RULE } from './jitter.ts'
import { correlationOf, deviation, type Noise, sharedGainOf } from './noise.ts'
import { type Population, tuningAt } from './population.ts'

/** The mean and SD of one neuron's response, after any rectification. */
function momentsOf(noise: Noise, neuron: number, mean: number): [number, number] {
  const sd = deviation(noise, neuron, mean)
  if (noise.law !== 'rectified') return [mean, sd]
  const [above, density] = [normalCdf(mean / sd), Math.exp(-((mean / sd) ** 2) / 2) / Math.sqrt(2 * Math.PI)]
  const first = mean * above + sd * density
  return [first, Math.sqrt(Math.max(0, (mean * mean + sd * sd) * above + mean * sd * density - first * first))]
}

/** Gives the mean response at a stimulus, and adds half its covariance to the lower triangle of `pooled`. */
function addResponses(
  population: Population,
  stimulus: number,
  correlations: Matrix | null,
  pooled: Matrix,
): Float64Array {
  const { noise } = population
  const rule = noise.jitter > 0 ? JITTER_RULE : [{ offset: 0, weight: 1 }]
  const { means: table } = tuningAt(
    population,
    rule.map(({ offset }) => stimulus + offset * noise.jitter),
  )
  const moments = rule.map((_, q) => Array.from(row(table, q), (mean, i) => momentsOf(noise, i, mean)))
  const centre = new Float64Array(table.columns).map((_, i) =>
    rule.reduce((total, { weight }, q) => total + weight * moments[q][i][0], 0),
  )
  const gain = sharedGainOf(noise) ** 2
  rule.forEach(({ weight }, q) => {
    const [means, sds] = [0, 1].map((which) => Float64Array.from(moments[q], (each) => each[which]))
    for (let i = 0; i < centre.length; i++) {
      for (let j = 0, at = i * centre.length; j <= i; j++, at++) {
        const own = sds[i] * sds[j] * (i === j ? 1 : (correlations?.data[at] ?? 0))
        pooled.data[at] +=
          (weight / 2) * (own + gain * means[i] * means[j] + (means[i] - centre[i]) * (means[j] - centre[j]))
      }
    }
  })
  return centre
}

/** dᵀΣ⁻¹d for each pair, with d the difference of the mean responses over the gap, and Σ the mean of the two covariances. */
export function linearInformation(population: Population, pairs: readonly (readonly [number, number])[]): number[] {
  const size = population.curves.length
  const correlation = correlationOf(population.noise)
  const correlations = correlation && matrixAmong(correlation, range(size))
  return pairs.map(([from, to]) => {
    const pooled = zeros(size, size)
    const [first, second] = [from, to].map((stimulus) => addResponses(population, stimulus, correlations, pooled))
    const { whitened } = whiten(
      pooled,
      second.map((mean, i) => (mean - first[i]) / (to - from)),
    )
    return dot(whitened, whitened)
  })
}
