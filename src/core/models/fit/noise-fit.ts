// Maximum-likelihood noise parameters, given the tuning curves.
import type { Control } from '../../errors.ts'
import { type Matrix, row, transpose } from '../../numeric/matrix.ts'
import { minimise } from '../../numeric/minimise.ts'
import { logGamma } from '../../numeric/special.ts'
import { dot, range, sum } from '../../numeric/vector.ts'
import { MODEL_LIMITS } from '../limits.ts'
import type { NoiseSpec } from '../model-file.ts'
import { logSilence } from '../noise.ts'
import type { Design } from './design.ts'

/** The trials to learn from, and the sites × neurons means that were fitted to them. */
export interface Training {
  design: Design
  trials: Int32Array
  means: Matrix
  control: Control
}

/** One neuron's trials. Each array has an entry for each site. */
interface Cells {
  trials: Float64Array
  means: Float64Array
  totals: Float64Array
  /** Σ(r − μ)². */
  squares: Float64Array
  /** The trials with r = 0. */
  zeros: Float64Array
}

function cellsOf({ design: { responses, siteOf }, trials: listed, means, control }: Training): Cells[] {
  const { rows, columns } = means
  const trials = new Float64Array(rows)
  const [totals, squares, zeros] = [0, 0, 0].map(() => new Float64Array(means.data.length))
  for (const trial of listed) {
    control.checkpoint()
    trials[siteOf[trial]]++
    for (let i = 0, at = siteOf[trial] * columns; i < columns; i++, at++) {
      const response = responses.data[trial * columns + i]
      totals[at] += response
      squares[at] += (response - means.data[at]) * (response - means.data[at])
      if (response === 0) zeros[at]++
    }
  }
  const [a, b, c, d] = [means.data, totals, squares, zeros].map((data) => transpose({ rows, columns, data }))
  return range(columns).map((i) => ({
    trials,
    means: row(a, i),
    totals: row(b, i),
    squares: row(c, i),
    zeros: row(d, i),
  }))
}

const greatest = (values: Float64Array) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0)

/** α, for counts with variance μ + αμ², from their cells and the counts themselves. */
function dispersionOf(
  { trials, means, totals, squares }: Omit<Cells, 'zeros'>,
  counts: () => ArrayLike<number>,
): number {
  // The score at α = 0 is ½Σ[(r − μ)² − r]; unless that is positive, the counts are Poisson.
  if (sum(squares) <= sum(totals)) return 0
  const listed = Float64Array.from(counts()).sort()
  const runs: { count: number; frequency: number }[] = []
  listed.forEach((count, t) =>
    count === listed[t - 1] ? runs[runs.length - 1].frequency++ : runs.push({ count, frequency: 1 }),
  )
  // Minus the log-likelihood, less the terms that do not depend on α.
  const cost = (alpha: number) => {
    let total = listed.length * logGamma(1 / alpha) - sum(totals) * Math.log(alpha)
    for (let s = 0; s < means.length; s++)
      if (trials[s] > 0) total += (totals[s] + trials[s] / alpha) * Math.log1p(alpha * means[s])
    for (const { count, frequency } of runs) total -= frequency * logGamma(count + 1 / alpha)
    return total
  }
  return Math.exp(minimise((logAlpha) => cost(Math.exp(logAlpha)), Math.log(1e-7), Math.log(100), 0.005).x)
}

export function fitNegativeBinomial(training: Training): NoiseSpec {
  const { data, columns } = training.design.responses
  const dispersion = cellsOf(training).map((cells, neuron) => {
    training.control.checkpoint()
    return dispersionOf(cells, () => training.trials.map((trial) => data[trial * columns + neuron]))
  })
  return { family: 'negative-binomial', dispersion }
}

/** Given the curves, only each trial's total count says anything of the gain, and that is negative binomial. */
export function fitSharedGain({ design: { responses, siteOf }, trials: listed, means: table }: Training): NoiseSpec {
  const means = Float64Array.from(range(table.rows), (s) => sum(row(table, s)))
  const [trials, totals, squares] = [0, 0, 0].map(() => new Float64Array(table.rows))
  const counts = Float64Array.from(listed, (trial) => sum(row(responses, trial)))
  listed.forEach((trial, t) => {
    trials[siteOf[trial]]++
    totals[siteOf[trial]] += counts[t]
    squares[siteOf[trial]] += (counts[t] - means[siteOf[trial]]) ** 2
  })
  const variance = dispersionOf({ trials, means, totals, squares }, () => counts)
  return { family: 'poisson', sharedGain: Math.min(MODEL_LIMITS.sharedGain, Math.sqrt(variance)) }
}

/** Variance F·μᵖ, with F for each neuron and one p for all, which is 0 for a constant variance. */
export function fitGaussian(training: Training, constantVariance: boolean): NoiseSpec & { family: 'gaussian' } {
  const neurons = cellsOf(training).map(({ trials, means, squares }) => {
    const logMeans = constantVariance ? means : means.map(Math.log)
    return { squares, logMeans, peak: greatest(means) || 1, meanLog: dot(trials, logMeans) / training.trials.length }
  })
  const fanoOf = ({ squares, logMeans, peak }: (typeof neurons)[number], exponent: number) => {
    let scaled = 0
    for (let s = 0; s < squares.length; s++) {
      if (squares[s] > 0) scaled += exponent === 0 ? squares[s] : squares[s] * Math.exp(-exponent * logMeans[s])
    }
    return Math.max(scaled / training.trials.length, 1e-8 * peak ** (2 - exponent), 1e-23)
  }
  const cost = (exponent: number) => {
    training.control.checkpoint()
    const logVariances = sum(neurons.map((cells) => Math.log(fanoOf(cells, exponent)) + exponent * cells.meanLog))
    // The last term settles on p = 1 when every curve is flat, and the data say nothing about p.
    return training.trials.length * logVariances + 1e-3 * (exponent - 1) ** 2
  }
  const exponent = constantVariance ? 0 : Math.round(100 * minimise(cost, 0, 2, 0.002).x) / 100
  return { family: 'gaussian', fano: neurons.map((cells) => fanoOf(cells, exponent)), exponent }
}

/** SD = intercept + slope·μ for each neuron, by the censored likelihood. */
export function fitRectified(training: Training): NoiseSpec {
  const fits = cellsOf(training).map(({ trials, means, squares, zeros }) => {
    training.control.checkpoint()
    const peak = greatest(means)
    const spread = Math.sqrt(sum(squares) / training.trials.length) + 1e-4 * peak
    // `logSd` is ln σ at the peak, and `share` the part of that σ which grows with the mean.
    const cost = (share: number, logSd: number) => {
      let total = 0
      for (let s = 0, atPeak = Math.exp(logSd); s < means.length; s++) {
        const sd = atPeak * (1 - share + (share * means[s]) / peak)
        if (trials[s] > zeros[s])
          total += (trials[s] - zeros[s]) * Math.log(sd) + (squares[s] - zeros[s] * means[s] ** 2) / (2 * sd * sd)
        if (zeros[s] > 0) total -= zeros[s] * logSilence(means[s], sd)
      }
      return total
    }
    const bestAt = (share: number) => minimise((x) => cost(share, x), Math.log(spread) - 1, Math.log(spread) + 3, 0.002)
    const share = minimise((each) => bestAt(each).y, 0, 0.98, 0.01).x
    const sd = Math.exp(bestAt(share).x)
    return { intercept: sd * (1 - share), slope: (sd * share) / peak }
  })
  const [intercept, slope] = [fits.map((fit) => fit.intercept), fits.map((fit) => fit.slope)]
  return { family: 'rectified-gaussian', scale: 1, intercept, slope }
}
