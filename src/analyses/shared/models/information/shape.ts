// Reading a neuron's coding regime from its SSI.
import { exactGrid, nearestMember, withPrior } from '../../../../core/models/ensemble.ts'
import type { StimulusSpec } from '../../../../core/models/model-file.ts'
import { discreteStimuli, spaceOf } from '../../../../core/models/space.ts'
import { medianGap } from '../../../../core/recording/pairs.ts'
import {
  bestEncoded,
  type Landmarks,
  peakToFlank,
  readLandmarks,
  regimeOf,
  type SampledCurve,
  shapeSimilarity,
} from '../../../../core/shannon/regime.ts'
import type { Sampled } from '../../../../core/shannon/tally.ts'
import { levelAt } from '../summary.ts'
import type { Shape } from './result.ts'

export const NO_SHAPE: Shape = {
  bestStimulus: null,
  peakToFlank: null,
  peakToFlankSe: null,
  regime: null,
  similarity: null,
}

/** The stimuli of the ensemble at which the SSI must be computed besides `shown`, for these landmarks to be read outright. */
export function probesAt(landmarks: (Landmarks | null)[], stimulus: StimulusSpec, shown: number[]): number[] {
  const space = spaceOf(stimulus)
  const members = discreteStimuli(stimulus)
  const places = landmarks.flatMap((each) => (each ? [each.peak, ...each.flanks] : []))
  const wanted = members ? places.map((place) => nearestMember(members, place, space)) : places
  return withPrior(
    stimulus,
    [...new Set(wanted)].filter((place) => !shown.includes(place)),
  )
}

export interface Subject {
  stimulus: StimulusSpec
  landmarks: Landmarks | null
  /** The distance over which the neuron's tuning curve changes shape. */
  width: number
  /** Its own Fisher information along the curve; `null` for categories. */
  fisher: number[] | null
}

/** The SSI at a neuron's peak, and its mean over the flanks. */
export interface Readings {
  peak: Sampled
  flank: Sampled
}

export function readingsOf(
  curve: SampledCurve,
  {
    stimulus,
    landmarks,
    ...how
  }: { stimulus: StimulusSpec; landmarks: Landmarks; interpolate: boolean; reach: number },
): Readings | null {
  return readLandmarks(curve, landmarks, { period: stimulus.period ?? null, ...how })
}

/** Without `probes`, a landmark between the curve's points is interpolated, if they are two to each width. */
export function readCurve(
  curve: SampledCurve,
  probes: SampledCurve | null,
  { stimulus, landmarks, width }: Subject,
): Readings | null {
  const gap = medianGap(curve.stimuli, stimulus.period ?? null)
  const members = exactGrid(stimulus)?.stimuli.length ?? Infinity
  const interpolate = !probes && members > curve.stimuli.length
  // In a continuous ensemble, a landmark that has no probe is one that cannot occur.
  const reach = probes && members === Infinity ? 0 : gap
  if (!landmarks || (interpolate && gap > 0.51 * width)) return null
  return readingsOf(joined(curve, probes), { stimulus, landmarks, interpolate, reach })
}

export function shapeOf(
  curve: SampledCurve,
  readings: Readings | null,
  { stimulus, landmarks, fisher }: Subject,
): Shape {
  const best = bestEncoded(curve)
  const bestStimulus = best === null ? null : levelAt(spaceOf(stimulus), best)
  if (!fisher) return { ...NO_SHAPE, bestStimulus }
  if (!landmarks) return { ...NO_SHAPE, regime: 'untuned' }
  if (!readings) return { ...NO_SHAPE, bestStimulus, regime: 'unresolved' }
  const { peak, flank } = readings
  const ratio = peakToFlank(peak, flank)
  return {
    bestStimulus,
    peakToFlank: ratio?.value ?? null,
    peakToFlankSe: ratio?.error ?? null,
    regime: regimeOf(peak, flank),
    similarity: shapeSimilarity(curve.values, fisher),
  }
}

function joined(curve: SampledCurve, more: SampledCurve | null): SampledCurve {
  const both = (part: keyof SampledCurve) => [...curve[part], ...(more?.[part] ?? [])]
  return { stimuli: both('stimuli'), values: both('values'), errors: both('errors') }
}
