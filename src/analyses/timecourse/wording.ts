import { argmax } from '../../core/numeric/vector.ts'
import { isConfounded, shiftsLabels, timelineOf } from '../../core/time/resampling.ts'
import { count, formatEstimate, formatPair, informationUnit } from '../kit/wording.ts'
import { NO_VERDICT, reasonForStretches } from '../shared/decoders/time.ts'
import { JACKKNIFE_METHOD, modelMethod, sentences, sizeMethod } from '../shared/pairs/methods.ts'
import { describeP } from '../shared/pairs/summary.ts'
import { formatTime, formatWindow } from '../shared/timing/time-axis.ts'
import { leadingIn, leadingMeasure, type TimecourseResult } from './result.ts'

export function headline(result: TimecourseResult): string {
  const { sliding, stimuli, stimulus, peak, size, time } = result
  const pair = formatPair(stimuli, stimulus)
  const measure = leadingMeasure(sliding)
  const values = sliding.map((each) => leadingIn(each)[measure] ?? -Infinity)
  const best = peak ? sliding.findIndex(({ window }) => window[0] === peak.window[0]) : argmax(values)
  if (values[best] === -Infinity)
    return `There are too few trials or responses to measure information about ${pair} in any window.`
  const confounded = time && isConfounded(time)
  if (peak === null && !confounded) return `No window shows information about ${pair} beyond chance.`
  const interval = leadingIn(sliding[best])[measure === 'shuffle' ? 'shuffleCi95' : 'ci95'] ?? undefined
  const amount = `${formatEstimate({ value: values[best], interval })} ${informationUnit(stimulus)}${size ? ` for ${count(size, 'neuron')}` : ''}`
  const subject = measure === 'shuffle' ? 'Ignoring correlations, information' : 'Information'
  const verdict = peak
    ? ` (${describeP(peak.p)}, allowing for all windows)`
    : confounded
      ? `, but ${NO_VERDICT}`
      : ', which was not tested against chance'
  return `${subject} about ${pair} is greatest from ${formatWindow(sliding[best].window, result)}, at ${amount}${verdict}.`
}

function peakMethod({ relabellings, time }: TimecourseResult): string {
  if (!relabellings || !time) return ''
  if (isConfounded(time)) return 'Each stimulus had one block and responses drifted, so no window was tested.'
  const shifts = shiftsLabels(timelineOf(time, []))
  return sentences(
    shifts ? `${reasonForStretches(time)}, responses were whitened in time.` : '',
    `A window stood out if the share of the labels’ variance that ridge regression explained there, standardised, passed the greatest over all windows in 95% of ${count(relabellings, shifts ? 'shift' : 'permutation')} of the labels${shifts ? ' in time' : ''}.`,
  )
}

export function methods(result: TimecourseResult): string {
  const { stimuli, stimulus, width, window, size, time } = result
  return sentences(
    `Linear Fisher information about ${formatPair(stimuli, stimulus)} was estimated from the responses in a sliding window of ${formatTime(width, result)}, and in windows of increasing length that started at ${formatTime(window[0], result)}, with the bias correction of Kanitscheider et al. (2015) and 95% intervals from the noncentral F distribution.`,
    'In each window, neurons that did not vary and trials that were not recorded throughout were left out.',
    time ? JACKKNIFE_METHOD : '',
    sizeMethod(size),
    modelMethod(result, []),
    peakMethod(result),
  )
}
