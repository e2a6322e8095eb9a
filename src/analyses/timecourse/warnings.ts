import type { Warning } from '../../core/errors.ts'
import { isConfounded } from '../../core/time/resampling.ts'
import { formatPair } from '../kit/wording.ts'
import { confoundWarning } from '../shared/decoders/time.ts'
import { RECORDED_APART } from '../shared/pairs/caveats.ts'
import { leadingIn, type TimecourseResult, type WindowInformation } from './result.ts'

/** `trials` is how many the pair has. */
export function warningsOf(result: Omit<TimecourseResult, 'warnings'>, trials: number): Warning[] {
  const { sliding, growing, stimuli, stimulus, time, recordedApart } = result
  const estimates = [...sliding, ...growing]
  const warn = (code: string, applies: (estimate: WindowInformation) => boolean, cause: string): Warning[] => {
    const windows = estimates.filter(applies).length
    return windows > 0 ? [{ code, message: `In ${windows} of the ${estimates.length} windows ${cause}.` }] : []
  }
  const undefinedValues = [
    ...warn(
      'too-few-trials',
      (each) => leadingIn(each).biasCorrected === null,
      'the bias-corrected estimate is undefined: it needs a neuron that varies, and six more trials than there are such neurons. I_shuffle and I_diag need fewer',
    ),
    ...warn(
      'diag-undefined',
      (each) => leadingIn(each).diag === null,
      'I_diag has no value, since the signal cannot be told from zero. It may still have an interval',
    ),
  ]
  return [
    ...(time && isConfounded(time) ? [confoundWarning(formatPair(stimuli, stimulus))] : []),
    ...(recordedApart ? [RECORDED_APART] : undefinedValues),
    ...warn(
      'trials-missing',
      (each) => each.trials[0] + each.trials[1] < trials,
      'some trials were not recorded throughout, and were left out',
    ),
  ]
}
