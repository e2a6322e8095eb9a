// The curves of a fitted model at one spacing, corrected for bias and given intervals by the same curves of its refits.
import { agreedBest, correct, correctCurve, type RefittedCurve } from '../../../core/models/fit/correction.ts'
import { mean, range } from '../../../core/numeric/vector.ts'
import { coordinateOf } from '../../../core/recording/recording.ts'
import type { Spaced, SpacingResult, TaskCurve } from './spacings.ts'
import { isNearBest } from './summary.ts'

/** At each stimulus, the population's value and then each neuron's marginal, measured quickly. */
export type QuickReadings = (number[] | null)[]

/** `quick` has the readings of the fitted model, and then those of each refit. `untuned` is by place among the marginals. */
export function correctSpaced(
  { model: { space }, stimuli }: Pick<SpacingResult, 'model' | 'stimuli'>,
  raw: Spaced,
  [fitted, ...refitted]: QuickReadings[],
  untuned: boolean[],
): Spaced {
  const defined = range(stimuli.length).filter((s) => raw.values[s] !== null)
  if (defined.length === 0) return raw
  const curveOf = ({ values, errors }: TaskCurve, index: number): RefittedCurve => ({
    values: defined.map((s) => values[s] ?? 0),
    errors: defined.map((s) => errors[s] ?? 0),
    deviations: refitted.map((each) => defined.map((s) => (each[s]?.[index] ?? 0) - (fitted[s]?.[index] ?? 0))),
  })
  const corrected = (curve: RefittedCurve) => {
    const estimates = correctCurve(curve)
    const at = stimuli.map((_, s) => estimates[defined.indexOf(s)] as (typeof estimates)[number] | undefined)
    return { values: at.map((each) => each?.value ?? null), ci95: at.map((each) => each?.ci95 ?? null) }
  }
  const near = isNearBest(
    space,
    defined.map((s) => coordinateOf(space, stimuli[s])),
  )
  const marginal = raw.marginal.map((each, k) => {
    const curve = curveOf(each, k + 1)
    const best = untuned[k] ? null : agreedBest(curve, near)
    return { ...each, ...corrected(curve), bestStimulus: best === null ? null : stimuli[defined[best]] }
  })
  const whole = curveOf(raw, 0)
  const error = Math.hypot(...whole.errors) / defined.length
  const { ci95: meanCi95 } = correct({ value: mean(whole.values), error }, whole.deviations.map(mean))
  return { ...raw, ...corrected(whole), meanCi95, marginal }
}
