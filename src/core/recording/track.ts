import { range } from '../numeric/vector.ts'
import { findNamed, type Value } from './columns.ts'
import type { Description, Track } from './dataset.ts'
import type { Preparation } from './preparation.ts'
import type { Column } from './recording.ts'
import { isListed, isRadians } from './stimulus-values.ts'

type Choices = Preparation['stimulus']
type Average = (samples: number[]) => Value

export const linearMean: Average = (samples) =>
  // Summing from the first sample keeps a value that does not change exactly as it is.
  samples[0] + samples.reduce((total, sample) => total + (sample - samples[0]), 0) / samples.length

/** The direction of the sum of unit vectors, in [0, period). */
function circularMean(samples: number[], period: number): number {
  const turn = (2 * Math.PI) / period
  let [x, y] = [0, 0]
  for (const sample of samples) {
    x += Math.cos(turn * (sample - samples[0]))
    y += Math.sin(turn * (sample - samples[0]))
  }
  const mean = samples[0] + Math.atan2(y, x) / turn
  return mean - period * Math.floor(mean / period)
}

/** Of values that are equally common, the first to become so. */
export function commonest(values: readonly Value[]): Value {
  const times = new Map<Value, number>()
  let best = values[0]
  for (const value of values) {
    const seen = (times.get(value) ?? 0) + 1
    times.set(value, seen)
    if (seen > (times.get(best) ?? 0)) best = value
  }
  return best
}

/** The average of each bin's valid samples, or `null` where it has none. */
export function averageBins(offsets: Track['offsets'], samples: Float64Array, average: Average): Value[] {
  return range(offsets.length - 1).map((bin) => {
    const valid: number[] = []
    for (let k = offsets[bin]; k < offsets[bin + 1]; k++) if (Number.isFinite(samples[k])) valid.push(samples[k])
    return valid.length > 0 ? average(valid) : null
  })
}

function averageFor({ categorical, period, unit }: Choices): Average {
  if (categorical) return commonest
  if (period === null) return linearMean
  return (samples) => circularMean(samples, isRadians(unit) ? (period * Math.PI) / 180 : period)
}

/**
 * The trial columns. Those of a track hold each bin's plain mean, so the stimulus is averaged again where that is wrong
 * for it: round its circle, by the commonest category, or without the samples that are blank.
 */
export function trialColumnsOf({ trialColumns, track }: Description, choices: Choices): Column[] {
  const { column, secondStimulus, blank } = choices
  if (!track || (averageFor(choices) === linearMean && blank.length === 0)) return trialColumns
  const chosen = [column, secondStimulus ?? column].map((name) => findNamed(trialColumns, name))
  return trialColumns.map((each) => {
    const samples = chosen.includes(each) && track.columns.find(({ name }) => name === each.name)?.samples
    if (!samples) return each
    const valid = samples.map((sample) => (blank.some((value) => isListed(sample, value, choices)) ? NaN : sample))
    return { name: each.name, values: averageBins(track.offsets, valid, averageFor(choices)) }
  })
}
