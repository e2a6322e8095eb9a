// Doubts about what the axes of a table or an array run over, and about values that only fill it up.
import { mean, quantile, range, sum } from '../../core/numeric/vector.ts'
import { defineDoubt } from '../../core/recording/doubts/doubt.ts'
import { count, roughly } from '../../core/words.ts'
import type { ImportHints } from '../hints.ts'

/** What to say in answer, either way. */
interface Answers {
  asTime: ImportHints
  asNeurons: ImportHints
}

const either = ({ asTime, asNeurons }: Answers) => [
  { label: 'They are time bins', hints: asTime },
  { label: 'They are neurons', hints: asNeurons },
]

export interface Raster extends Answers {
  name: string
  trials: number
  neurons: number
  /** The name of a vector of times that is as long as the neurons are many. */
  clock?: string
  /** The responses of some trials, each over all the neurons. */
  sample(): ArrayLike<number>[]
}

const LIKE_BINS = { fewest: 50, many: 200, spikes: 100 }

/** Hardly any value is above 1, and each column has about as many as the next. Neurons differ in rate far more than that. */
function looksLikeRaster(rows: readonly ArrayLike<number>[]): boolean {
  const all = rows.flatMap((row) => Array.from(row))
  const several = all.filter((value) => value > 1).length
  if (
    !all.every((value) => Number.isInteger(value) && value >= 0) ||
    sum(all) < LIKE_BINS.spikes ||
    several > sum(all) / 10
  )
    return false
  const totals = range(rows[0].length).map((j) => sum(rows.map((row) => row[j])))
  // For Poisson totals with a slowly changing mean, this ratio is 1.
  return mean(totals.slice(1).map((total, j) => (total - totals[j]) ** 2)) / (2 * mean(totals)) < 1.3
}

export const binsAsNeurons = defineDoubt({
  code: 'bins-as-neurons',
  evidence(raster: Raster) {
    const { name, trials, neurons, clock } = raster
    if (clock !== undefined) return `${clock} has a time for each`
    const isLikely = /raster|train|psth|bin/i.test(name) || neurons > Math.max(trials, LIKE_BINS.many)
    return neurons >= LIKE_BINS.fewest && isLikely && looksLikeRaster(raster.sample())
      ? 'they hold little but 0 and 1, at much the same rate'
      : null
  },
  message: (sign, { name, neurons }) =>
    `${name} would be ${count(neurons, 'neuron')}, but ${sign}, like the time bins of one neuron. Which are they?`,
  remedies: (_, raster) => either(raster),
})

/** The first number in a column's name, such as −500 in `time.-500_-499`. */
const NUMBER = /(?<![\d.])-?\d+(\.\d+)?|(?<=[a-z]\.)-?\d+(\.\d+)?/i

/** The times that a run of columns' names give, if they rise in equal steps. */
export function timesInNames(names: readonly string[]): { first: number; step: number } | null {
  const times = names.map((name) => Number(NUMBER.exec(name.replace(/^([a-z]+)[._]/i, '$1 '))?.[0] ?? NaN))
  const step = (times[times.length - 1] - times[0]) / (times.length - 1)
  return step > 0 && times.every((time, k) => Math.abs(time - times[0] - k * step) < step / 20)
    ? { first: times[0], step }
    : null
}

/** Whether such times are more than a numbering of the columns. */
export const areMeasured = ({ first, step }: { first: number; step: number }) =>
  step !== 1 || (first !== 0 && first !== 1)

export const timeColumnsAsNeurons = defineDoubt({
  code: 'bins-as-neurons',
  evidence({ names }: Answers & { names: readonly string[] }) {
    const times = names.length >= 4 ? timesInNames(names) : null
    if (!times) return null
    const all = (pattern: RegExp) => names.every((name) => pattern.test(name))
    if (all(/^(time|bin|frame|ms|sample|window)s?[^a-z]|\d ?(ms|s)$/i)) return times
    // `t1` may be a tetrode, and `12` a cluster.
    const isClock = times.first < 0 || times.step < 1 || (times.first === 0 && times.step >= 5 && names.length >= 10)
    return all(/^[tx]?[^a-z]*$/i) && (isClock || (all(/^t/i) && names.length > 32)) ? times : null
  },
  message: (_, { names }) =>
    `The ${names.length} columns from ${names[0]} to ${names[names.length - 1]} are named like time bins, and not like neurons. Which are they?`,
  remedies: (_, facts) => either(facts),
})

/** The value with which runs of rising numbers were filled up to one length, if that is what these are. */
export function paddingOf(lists: readonly ArrayLike<number>[]): number | null {
  const ends = lists.map((list) => list[list.length - 1])
  const padding = [NaN, 0, -1].find((value) => ends.filter((end) => Object.is(end, value)).length >= ends.length / 3)
  if (padding === undefined) return null
  const runs = lists
    .map((list) => Array.from(list))
    .map((list) => list.slice(0, list.findLastIndex((value) => !Object.is(value, padding)) + 1))
  const long = runs.filter(({ length }) => length >= 3)
  const rising = long.filter((run) => run.every((value, i) => i === 0 || value > run[i - 1]))
  return rising.length > 0.9 * long.length && sum(rising.map(({ length }) => length - 1)) >= 12 ? padding : null
}

export const paddedTimes = defineDoubt({
  code: 'padded-times',
  evidence({ along }: { name: string; along: readonly (readonly ArrayLike<number>[])[] }) {
    const padding = along.map(paddingOf).find((value) => value !== null)
    return padding === undefined ? null : { padding }
  },
  message: ({ padding }, { name }) =>
    `The values of ${name} rise and then stay at ${padding}, so they look like spike times, padded to one length, and not like responses. Which are they?`,
  remedies: ({ padding }) => [
    { label: 'Spike times', hints: { layout: 'spikes', ...(Number.isNaN(padding) ? {} : { padding }) } },
    { label: 'Responses', hints: { layout: 'array' } },
  ],
})

export interface BinEnds {
  /** For each trial: its bins, and those up to the last in which any neuron is not zero. */
  lengths: Int32Array
  ends: Int32Array
  /** For each bin: how many values are not zero, over all trials and neurons. */
  active: Float64Array
}

/** Some trials end in a silence of all neurons, over bins in which the longer trials have dozens of spikes. */
export const zeroPaddedBins = defineDoubt({
  code: 'zero-padding',
  evidence({ lengths, ends, active }: BinEnds) {
    // Each longer trial has a spike in its last bin by definition, so that one is not counted.
    const usual = active.map((spikes, bin) => {
      const [longer, ending] = [ends.filter((end) => end > bin).length, ends.filter((end) => end === bin + 1).length]
      return longer > 1 ? (spikes - ending) / longer : 0
    })
    const short = ends.filter((end, trial) => end > 0 && sum(usual.subarray(end, lengths[trial])) > 20)
    return short.length >= Math.max(2, ends.length / 20) ? { trials: short.length, shortest: quantile(short, 0) } : null
  },
  message: ({ trials, shortest }, { active: { length: bins } }) =>
    `On ${count(trials, 'trial')} every neuron is zero from some bin to the end, at the earliest after ${roughly(shortest)} of ${bins}. That looks like trials of unequal length, padded with zeros, which were taken for silence. If so, say so (--padding 0).`,
  remedies: () => [{ label: 'The zeros are padding', hints: { padding: 0 } }],
})
