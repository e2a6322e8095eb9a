// How probable a model finds responses that it was not fitted to.
import type { Control } from '../../errors.ts'
import { fromRows, type Matrix, row } from '../../numeric/matrix.ts'
import { logGamma } from '../../numeric/special.ts'
import { range, sum } from '../../numeric/vector.ts'
import { likelihoodOf } from '../../shannon/likelihood.ts'
import { jitterFrom } from '../../shannon/observer.ts'
import { logLikelihoods } from '../../shannon/trial-likelihoods.ts'
import { logBlurred } from '../jitter.ts'
import { correlationOf, type CountNoise, deviation, logCountBase } from '../noise.ts'
import { type Population, tuningAt } from '../population.ts'
import type { Design } from './design.ts'

const LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2
/** The part of a count's probability that does not depend on its mean is remembered for counts below this. */
const REMEMBERED = 32

/** ln p(r|s) of these trials at every site, as trials × sites, less terms that are the same at all. */
export function siteLikelihoods(
  population: Population,
  { responses, sites }: Design,
  trials: Int32Array,
  control: Control,
): Matrix {
  const blur = jitterFrom(population, sites, control)
  const likelihood = likelihoodOf(population.noise, tuningAt(population, blur?.nodes ?? sites, control).means)
  const table = logLikelihoods(likelihood, responses, trials, control)
  return blur ? fromRows(range(table.rows).map((t) => logBlurred(blur, row(table, t)))) : table
}

/**
 * The terms that `siteLikelihoods` leaves out, for each trial. With them it is ln P(r|s), with each response rounded to its
 * neuron's quantum so that densities and counts compare.
 */
export function omittedTerms(population: Population, design: Design, trials: Int32Array, control: Control): number[] {
  const { noise } = population
  const { responses, sites, siteOf, quanta } = design
  if (noise.law === 'count') return Array.from(trials, countBases(noise, responses))
  const { means } = tuningAt(population, sites, control)
  const sds = means.data.map((mean, at) => deviation(noise, at % means.columns, mean))
  const scales = quanta.map((quantum) => Math.log(quantum) - LOG_ROOT_TWO_PI)
  const volume = (correlationOf(noise)?.logDeterminant ?? 0) / 2
  return Array.from(trials, (trial) => {
    const values = row(responses, trial)
    let total = -volume
    for (let i = 0, at = siteOf[trial] * values.length; i < values.length; i++, at++) {
      if (noise.law === 'rectified' && values[i] === 0) continue
      total += scales[i]
      // A bell much narrower than the quantum would give its centre a probability above 1.
      if (sds[at] < quanta[i])
        total -= Math.max(0, scales[i] - Math.log(sds[at]) - ((values[i] - means.data[at]) / sds[at]) ** 2 / 2)
    }
    return total
  })
}

function countBases({ dispersion, sharedGain }: CountNoise, responses: Matrix): (trial: number) => number {
  const known = new Float64Array(REMEMBERED * dispersion.length).fill(NaN)
  const shape = sharedGain ** -2
  return (trial) => {
    const counts = row(responses, trial)
    let total = 0
    for (let i = 0; i < counts.length; i++) {
      const at = i * REMEMBERED + counts[i]
      if (counts[i] >= REMEMBERED) total += logCountBase(counts[i], dispersion[i])
      else total += Number.isNaN(known[at]) ? (known[at] = logCountBase(counts[i], dispersion[i])) : known[at]
    }
    const spikes = sum(counts)
    return sharedGain > 0 ? total + logGamma(shape + spikes) - logGamma(shape) - spikes * Math.log(shape) : total
  }
}
