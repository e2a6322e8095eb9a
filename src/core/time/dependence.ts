import { UNWATCHED } from '../errors.ts'
import { type Matrix, zeros } from '../numeric/matrix.ts'
import type { Recording } from '../recording/recording.ts'
import { type Arrangement, arrangementOf, inTimeOrder, stimulusClasses } from './arrangement.ts'
import { fitDrift, isSeriallyDependent, type Noise, noiseOf } from './drift.ts'
import type { Drift } from './whitening.ts'

/** What whatever resamples trials must know of their order. */
export interface Dependence {
  arrangement: Arrangement
  /** In the unit of the recording's times. `null` if the trials look independent. */
  drift: Drift | null
}

/** Beyond this many stimuli, each takes so little from the slow noise that the fit need not allow for them. */
const MOST_MODELLED = 16
/** Of more stimuli than this, only the first are looked at. */
const MOST_STIMULI = 128

/** A column for each distinct label, which is one on its rows. */
function indicators(labels: readonly number[]): Matrix {
  const places = new Map([...new Set(labels)].map((label, k) => [label, k]))
  const design = zeros(labels.length, places.size)
  labels.forEach((label, i) => (design.data[i * places.size + (places.get(label) ?? 0)] = 1))
  return design
}

/** The noise about each stimulus's mean response. */
export function noiseAboutTuning(
  recording: Pick<Recording, 'responses' | 'stimulus' | 'timing'>,
  trials?: readonly number[],
): Noise | null {
  const { responses, stimulus, timing } = recording
  const [all, classes] = [inTimeOrder(timing.times, trials), stimulusClasses(stimulus)]
  const sampled = new Set([...new Set(all.map((trial) => classes[trial]))].slice(0, MOST_STIMULI))
  const order = all.filter((trial) => sampled.has(classes[trial]))
  return noiseOf(responses, order, indicators(order.map((trial) => classes[trial])), timing.times)
}

/** How these trials, or all, are arranged in time, and how their noise lingers. */
export function dependenceOf(
  recording: Pick<Recording, 'responses' | 'stimulus' | 'timing'>,
  trials?: readonly number[],
  control = UNWATCHED,
): Dependence {
  const arrangement = arrangementOf(recording, trials)
  const noise = noiseAboutTuning(recording, trials)
  if (!noise || !(recording.timing.sequential || isSeriallyDependent(noise))) return { arrangement, drift: null }
  const { rows, columns } = noise.design
  const design = columns > MOST_MODELLED ? { rows, columns: 1, data: new Float64Array(rows).fill(1) } : noise.design
  return { arrangement, drift: fitDrift({ ...noise, design }, control) }
}
