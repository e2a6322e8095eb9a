// What the design of a recording means for a model that is fitted to it.
import type { Warning } from '../../../../core/errors.ts'
import { type Design, FEWEST_LEVELS } from '../../../../core/models/fit/design.ts'
import { leavesArcUnseen } from '../../../../core/models/fit/ensembles.ts'
import type { StimulusSpec } from '../../../../core/models/model-file.ts'
import { countStimuli, extentOf, spaceOf } from '../../../../core/models/space.ts'
import { argmax } from '../../../../core/numeric/vector.ts'
import { gapsOf, medianGap, OPENING_GAP } from '../../../../core/recording/pairs.ts'
import type { Stimulus } from '../../../../core/recording/recording.ts'
import { isConfounded } from '../../../../core/time/resampling.ts'
import { formatLevel, formatNumber, formatPercent } from '../../../kit/wording.ts'
import { confoundWarning } from '../../decoders/time.ts'
import { levelAt } from '../summary.ts'

const RECORDED_APART: Warning = {
  code: 'recorded-apart',
  message:
    'The neurons were recorded apart, so they share no trials, and no correlation, shared gain or jitter was fitted. The information is that of independent neurons. Recorded together, they could carry less or more.',
}

export function designWarnings(design: Design, { name, kind }: Stimulus, ensemble: StimulusSpec): Warning[] {
  const continuous = countStimuli(ensemble) === null
  const warnings: Warning[] = []
  if (isConfounded(design.dependence)) warnings.push(confoundWarning(name))
  if (design.recordedApart) warnings.push(RECORDED_APART)
  if (design.step !== null) {
    const message = `The responses look like rates and not counts: all are multiples of ${formatNumber(design.step)}. They were divided by that, and the model is of the spike counts that this gives.`
    warnings.push({ code: 'rates-as-counts', message })
  }
  if (kind !== 'categorical' && design.stimulus.categories) {
    const message = `A tuning curve needs ${FEWEST_LEVELS} values of ${name}, so these ${design.levels.length} are treated as categories.`
    warnings.push({ code: 'few-stimuli', message })
  }
  if (leavesArcUnseen(design)) {
    const outcome = continuous ? 'the arcs between neighbouring stimuli' : 'the stimuli presented'
    warnings.push({
      code: 'unseen-arc',
      message: `Part of the circle was never shown, so the model covers only ${outcome}.`,
    })
  }
  return continuous && !ensemble.prior ? [...warnings, ...gapWarnings(design)] : warnings
}

/** On a line with uneven steps, such as doubling contrasts, a uniform ensemble lies mostly where little was shown. */
function gapWarnings({ levels, stimulus }: Design): Warning[] {
  const space = spaceOf(stimulus)
  const gaps = gapsOf(levels, null)
  const widest = argmax(gaps)
  if (space.period !== null || gaps[widest] < OPENING_GAP * medianGap(levels, null)) return []
  const [from, to] = [widest, widest + 1].map((place) => formatLevel(levelAt(space, levels[place]), space))
  const message = `No stimulus was shown between ${from} and ${to}, where the curves are guesses, yet ${formatPercent(gaps[widest] / extentOf(space))} of the continuous ensemble lies there. Use the stimuli as presented, or a scale on which they are even, such as their logarithm.`
  const logarithmic = !space.log && space.min > 0 ? [{ label: 'Use a log axis', hints: { logStimulus: true } }] : []
  const remedies = [{ label: 'Use the stimuli as presented', options: { ensemble: 'presented' } }, ...logarithmic]
  return [{ code: 'unseen-gap', message, remedies }]
}
