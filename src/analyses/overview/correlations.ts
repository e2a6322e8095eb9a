import type { Control } from '../../core/errors.ts'
import { histogram } from '../../core/numeric/histogram.ts'
import { Random } from '../../core/numeric/random.ts'
import type { Sample } from '../../core/numeric/sample.ts'
import { linspace, mean, range, standardDeviation } from '../../core/numeric/vector.ts'
import {
  cosines,
  distinctPairs,
  meanCorrelationInterval,
  noiseScores,
  signalCorrelations,
} from '../../core/overview/correlations.ts'
import type { NeuronProfile } from '../../core/overview/neurons.ts'
import type { Residuals } from '../../core/overview/noise.ts'
import { contiguousGroups, type Timeline } from '../../core/time/resampling.ts'
import type { NoiseCorrelations } from './result.ts'

const MOST_PAIRED = 1000
const MOST_IN_MATRIX = 120
const SIGNAL_BINS = 10
const MOST_STRETCHES = 30

export const rounded = (value: number) => Number(value.toPrecision(4))

function groupBySignal(noise: Float64Array, signal: Float64Array): NoiseCorrelations['bySignal'] {
  const bins = range(SIGNAL_BINS).map((k) => ({ signal: rounded((2 * k + 1) / SIGNAL_BINS - 1), total: 0, pairs: 0 }))
  signal.forEach((value, k) => {
    if (Number.isNaN(value)) return
    const bin = bins[Math.max(0, Math.min(SIGNAL_BINS - 1, Math.floor(((value + 1) / 2) * SIGNAL_BINS)))]
    bin.total += noise[k]
    bin.pairs++
  })
  return bins
    .filter(({ pairs }) => pairs > 0)
    .map(({ total, ...bin }) => ({ ...bin, mean: rounded(total / bin.pairs) }))
}

export function summariseCorrelations(
  profiles: NeuronProfile[],
  samples: Sample[],
  noise: Residuals,
  { neuronNames, seed, timeline }: { neuronNames: string[]; seed: number; timeline: Timeline | null },
  control: Control,
): NoiseCorrelations | null {
  const varying = range(profiles.length).filter((i) => profiles[i].trend !== null)
  if (varying.length < 2) return null
  const neurons = new Random(seed, 'paired')
    .shuffled(varying)
    .slice(0, MOST_PAIRED)
    .sort((i, j) => profiles[i].preferred - profiles[j].preferred || i - j)
  const scores = noiseScores(noise.samples, neurons)
  const matrix = cosines(scores, control)
  const stretches = timeline && contiguousGroups([range(scores.rows)], MOST_STRETCHES, timeline)
  const values = distinctPairs(matrix)
  const shown = linspace(0, neurons.length - 1, Math.min(neurons.length, MOST_IN_MATRIX)).map(Math.round)
  return {
    neurons: neurons.length,
    mean: mean(values),
    ci95: meanCorrelationInterval(scores, matrix, stretches, noise.parameters),
    sd: values.length > 1 ? standardDeviation(values) : null,
    histogram: histogram(values, 60),
    bySignal: samples.length > 3 ? groupBySignal(values, distinctPairs(signalCorrelations(samples, neurons))) : [],
    matrix: {
      names: shown.map((k) => neuronNames[neurons[k]]),
      values: shown.map((i) => shown.map((j) => Number(matrix.data[i * matrix.rows + j].toFixed(3)))),
    },
  }
}
