import { needsStretches, shiftsLabels, timelineOf } from '../../core/time/resampling.ts'
import { count } from '../kit/wording.ts'
import { PSEUDO_METHOD, stretchMethod } from '../shared/decoders/time.ts'
import { crossValidationMethod, DECODERS } from '../shared/decoders/wording.ts'
import type { Options } from './options.ts'
import type { DecodeResult } from './result.ts'

export function methods(
  result: DecodeResult,
  { method, splits, blocked, correlations, permutations }: Options,
): string {
  const { pairs, summary, falseAlarms, recordedApart } = result
  const times = pairs.map(({ time }) => time).filter((time) => time !== undefined)
  const dependent = times.filter(needsStretches)
  const time = dependent.at(0)
  const everywhere = dependent.length === pairs.length
  const relabelling = time && shiftsLabels(timelineOf(time, [])) ? 'random shift' : 'random permutation'
  const inTime = time?.arrangement === 'blocks' ? ' in time, after reordering the blocks' : ' in time'
  return [
    'Pairs of stimuli were told apart by cross-validated linear decoders.',
    recordedApart && PSEUDO_METHOD,
    crossValidationMethod(splits, blocked || everywhere),
    stretchMethod(time),
    time && !everywhere && `That applied to ${dependent.length} of the ${pairs.length} pairs.`,
    time?.drift &&
      'The held-out output was regressed on the stimulus by generalised least squares, with its own share of slow noise, which also set how many independent trials those held out were worth.',
    falseAlarms
      ? 'Accuracy and the area under the ROC curve (Dayan and Abbott 2001, section 3.2) were averaged likewise. Each 95% interval is that of one held-out third, placed at the mean: exact for information, and a score interval for the others.'
      : 'Its 95% interval is the exact interval for one held-out third, placed at that mean.',
    summary &&
      `Results were averaged over ${summary.of > summary.pairs ? `a random sample of ${summary.pairs} of the ${count(summary.of, 'pair')}` : count(summary.pairs, 'pair')}, with intervals that took the errors of pairs that share a stimulus to be as correlated as they can be.`,
    ...method.map((name) => DECODERS[name].method),
    correlations &&
      'To estimate I_shuffle and I_diag, decoders were trained on trials permuted independently for each neuron, and tested on permuted and on intact trials.',
    permutations > 0 &&
      `Chance was measured by repeating the analysis with ${count(permutations, relabelling)} of the stimulus labels${relabelling === 'random shift' ? inTime : ''}.`,
  ]
    .filter(Boolean)
    .join(' ')
}
