import { UNWATCHED } from '../errors.ts'
import type { Grid } from '../models/ensemble.ts'
import { logBlurred } from '../models/jitter.ts'
import { countTerms, deviation, logCountBase, logSilence, type Noise } from '../models/noise.ts'
import { type Population, subpopulation, tuningAt } from '../models/population.ts'
import type { Matrix } from '../numeric/matrix.ts'
import { type Channel, normalChannel, trapezoidWidths } from './channel.ts'
import { jitterFrom } from './observer.ts'

/** Every count up to this is summed. Above it the distributions are smooth, and steps of a quarter SD lose nothing. */
const EVERY_COUNT = 1000
/** One neuron's likelihood is far from Gaussian, so its jitter is summed on nodes this many times as close. */
const JITTER_REFINEMENT = 2

/** One neuron by itself, with rows for the nodes of the grid and then the stimuli shown. `null` if it is too precise to sum. */
export function neuronChannel(
  population: Population,
  neuron: number,
  grid: Grid,
  shown: readonly number[],
): Channel | null {
  const alone = subpopulation(population, [neuron])
  const stimuli = [...grid.stimuli, ...shown]
  const blur = jitterFrom(alone, stimuli, UNWATCHED, JITTER_REFINEMENT)
  const channel = channelOf(alone.noise, tuningAt(alone, blur?.nodes ?? stimuli).means)
  if (!channel || !blur) return channel
  const [atNodes, logs] = [new Float64Array(blur.nodes.length), new Float64Array(stimuli.length)]
  let latest = NaN
  return {
    ...channel,
    logLikelihood(response, g) {
      if (response !== latest) {
        for (let u = 0; u < atNodes.length; u++) atNodes[u] = channel.logLikelihood(response, u)
        logBlurred(blur, atNodes, logs)
        latest = response
      }
      return logs[g]
    },
  }
}

function channelOf(noise: Noise, means: Matrix): Channel | null {
  // For one neuron, a shared gain is a negative binomial's dispersion.
  if (noise.law === 'count') return countChannel(noise.dispersion[0] + noise.sharedGain ** 2, means)
  const sds = means.data.map((mean) => deviation(noise, 0, mean))
  if (noise.law === 'gaussian') return normalChannel(means.data, sds)
  const above = normalChannel(means.data, sds, Number.MIN_VALUE)
  if (!above) return null
  const silence = sds.map((sd, g) => logSilence(means.data[g], sd))
  return {
    responses: [0, ...above.responses],
    widths: [1, ...above.widths],
    logLikelihood: (response, g) => (response > 0 ? above.logLikelihood(response, g) : silence[g]),
  }
}

function countChannel(alpha: number, means: Matrix): Channel {
  const sdAt = (mean: number) => Math.sqrt(mean * (1 + alpha * mean))
  const highest = means.data.reduce((a, b) => Math.max(a, b))
  // A negative binomial's tail is geometric, and falls by e every 1 + αμ counts.
  const last = highest + 10 * sdAt(highest) + 25 * (1 + alpha * highest)
  const responses: number[] = []
  for (let count = 0; count <= last;) {
    responses.push(count)
    count += count < EVERY_COUNT ? 1 : Math.floor(Math.min(sdAt(count) / 4, count / 50))
  }
  const terms = Array.from(means.data, (mean) => countTerms(mean, alpha))
  let [latest, base] = [NaN, 0]
  return {
    responses,
    widths: trapezoidWidths(responses).with(0, 1),
    logLikelihood(count, g) {
      if (count !== latest) [latest, base] = [count, logCountBase(count, alpha)]
      return count * terms[g].factor + terms[g].offset + base
    },
  }
}
