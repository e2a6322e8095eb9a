// Doubts about the responses themselves.
import { type Matrix, row } from '../../numeric/matrix.ts'
import { Random } from '../../numeric/random.ts'
import { runSample } from '../../numeric/sampling.ts'
import { range } from '../../numeric/vector.ts'
import { count } from '../../words.ts'
import { defineDoubt } from './doubt.ts'
import type { ResponseFacts } from './facts.ts'

/** Trials are compared on at most this many neurons, spread over the recording. */
const MOST_COMPARED = 128
/** Fewer repeats than this can be chance. */
const FEWEST_REPEATS = 3
/** Counts from this many responses above zero do not share a factor by chance. */
const FEWEST_MULTIPLES = 30

/** How many values repeat an earlier one, and how many pairs of them are equal. */
function matches(values: number[]): { repeats: number; pairs: number } {
  const seen = new Map<number, number>()
  let pairs = 0
  for (const value of values) {
    const before = seen.get(value) ?? 0
    seen.set(value, before + 1)
    pairs += before
  }
  return { repeats: values.length - seen.size, pairs }
}

/** Weighted sums of the values at every other place, and at the rest. Only equal values are likely to share one. */
function fingerprint(values: Float64Array, places: number[], weights: Float64Array): [number, number] {
  let even = 0
  let odd = 0
  for (let k = 0; k < places.length; k += 2) even += weights[k] * values[places[k]]
  for (let k = 1; k < places.length; k += 2) odd += weights[k] * values[places[k]]
  return [even, odd]
}

/**
 * How many trials are copies of an earlier one, other than those that are all zero. With few neurons or few spikes trials
 * match by chance. Then many more pairs match on half of the neurons than on all, or a tenth of all pairs match; so
 * those cases count as none.
 */
export function repeatedTrials(responses: Matrix): number {
  const random = new Random(0, 'repeats')
  const compared = runSample(responses.columns, MOST_COMPARED)
  const weights = Float64Array.from(compared, () => random.normal())
  const prints = range(responses.rows)
    .map((trial) => fingerprint(row(responses, trial), compared, weights))
    .filter(([even, odd]) => even + odd !== 0)
  const whole = matches(prints.map(([even, odd]) => even + odd))
  const byHalf = [0, 1].map((half) => matches(prints.map((halves) => halves[half])).pairs)
  const isChance = whole.pairs <= Math.max(...byHalf) / 2 || whole.pairs > prints.length ** 2 / 20
  return whole.repeats < FEWEST_REPEATS || isChance ? 0 : whole.repeats
}

/** The greatest common divisor of some counts, or 1 if too few are above zero to tell. */
export function commonFactor(counts: Float64Array): number {
  let [factor, multiples] = [0, 0]
  for (let i = 0; i < counts.length && factor !== 1; i++) {
    if (counts[i] > 0) multiples++
    for (let rest = counts[i]; rest > 0;) [factor, rest] = [rest, factor % rest]
  }
  return multiples >= FEWEST_MULTIPLES ? factor : 1
}

export const copiedTrials = defineDoubt({
  code: 'repeated-trials',
  evidence: ({ recording }: ResponseFacts) => repeatedTrials(recording.responses) || null,
  message: (repeats) =>
    `${count(repeats, 'trial')} repeat the responses of an earlier one, as after resampling or joining overlapping files. Every estimate takes trials to be independent, so copies create information and flatter decoders. Keep each trial once.`,
})

export const allSilent = defineDoubt({
  code: 'all-zero',
  evidence: ({ recording: { responses } }: ResponseFacts) =>
    responses.data.every((value) => value === 0) ? responses.rows : null,
  message: (trials) =>
    `Every response is zero, on all ${count(trials, 'trial')}. Check the choice of responses (--counts), the window (--window) and the units of time (--time-unit).`,
})

export const ratesAsCounts = defineDoubt({
  code: 'looks-like-rates',
  evidence({ recording: { responses, isCounts } }: ResponseFacts) {
    const factor = isCounts ? commonFactor(responses.data) : 1
    return factor > 1 ? factor : null
  },
  message: (factor) =>
    `Every response is a multiple of ${factor}, so these look like rates and not counts. Linear Fisher information is unaffected, but Fano factors and Poisson decoders are wrong until the responses are divided by ${factor}.`,
})

/** Counts, among which one negative number recurs. */
export const missingCode = defineDoubt({
  code: 'missing-code',
  evidence({ recording: { responses, isCounts }, kind }: ResponseFacts) {
    if (isCounts || kind !== 'totals') return null
    let [code, times, most] = [0, 0, 0]
    for (const value of responses.data) {
      if (!Number.isInteger(value) || (value < 0 && times > 0 && value !== code)) return null
      if (value < 0) [code, times] = [value, times + 1]
      else if (value > most) most = value
    }
    return times > 0 && most > 2 ? { code, times } : null
  },
  message: ({ code, times }) =>
    `The responses are counts, but for ${count(times, 'value')} of ${code}, which looks like padding or a code for a missing response. It was taken as a response. Write NaN there instead, or for an array, name it as padding (--padding ${code}).`,
})
