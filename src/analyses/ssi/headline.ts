import { argmax } from '../../core/numeric/vector.ts'
import { isConfounded } from '../../core/time/resampling.ts'
import { count, formatEstimate, formatNumber, formatToError } from '../kit/wording.ts'
import { NO_VERDICT } from '../shared/decoders/time.ts'
import { formatStimulus } from '../shared/models/drawing.ts'
import type { NeuronResult } from '../shared/models/information/result.ts'
import { SATURATION } from '../shared/models/summary.ts'
import { NO_EVIDENCE, showsInformation } from '../shared/models/verdict.ts'
import type { SsiResult } from './result.ts'

export function headline(result: SsiResult): string {
  const { model, fit, marginal } = result
  if (fit && !showsInformation(fit)) return NO_EVIDENCE
  const carried = `${count(model.neurons, 'neuron')} ${model.neurons === 1 ? 'carries' : 'carry'} ${amount(result)}`
  if (!fit) return `${carried}${regimeClause(marginal, model.neurons)}.`
  const scope = model.points === null && !fit.occupancy ? ', counting values between those shown' : ''
  const caveat = fit.time && isConfounded(fit.time) ? `, but ${NO_VERDICT}` : ''
  return `${whichStimuli(result)}In the fitted model, ${carried}${scope}${caveat}.`
}

function amount({
  model: { space },
  mutualInformation,
  mutualInformationCi95,
  stimuli,
  ssi,
  ssiCi95,
  fit,
}: SsiResult): string {
  const bits = (value: number, interval?: [number, number] | null) =>
    `${interval ? formatEstimate({ value, interval }) : formatNumber(value)} bits`
  if (mutualInformation !== null) {
    return `${bits(mutualInformation, mutualInformationCi95)} about ${space.name === 'stimulus' ? 'the stimulus' : space.name}`
  }
  // Of a fit, the greatest of a few estimates may be so by chance.
  const shown = fit ? 0 : argmax(ssi)
  const among = stimuli.length > 1 ? `, the ${fit ? 'first' : 'most'} of the ${stimuli.length} stimuli chosen` : ''
  return `an SSI of ${bits(ssi[shown], ssiCi95?.[shown])} at ${formatStimulus(stimuli[shown], space)}${among}`
}

/** A sentence on where the population's SSI is highest, as far as the refits allow. */
function whichStimuli({
  entropy,
  model: { space },
  stimuli,
  ssi,
  ssiCi95,
  varies,
  bestStimulus,
  mutualInformation,
}: SsiResult): string {
  if (!ssiCi95 || mutualInformation === null) return ''
  if (entropy !== null && mutualInformation > SATURATION * entropy) {
    return 'These stimuli are all told apart almost perfectly, so they cannot be ranked. '
  }
  if (!varies) return 'No stimulus is clearly encoded better than another. '
  const near = space.categories ? 'for' : 'near'
  const [high, low] = [ssi, ssi.map((value) => -value)]
    .map(argmax)
    .map(
      (s) => `${formatToError(ssi[s], 5 * (ssiCi95[s][1] - ssi[s]))} bits ${near} ${formatStimulus(stimuli[s], space)}`,
    )
  return bestStimulus === null
    ? `The SSI runs from ${low} to ${high}, though no one stimulus is clearly best. `
    : `The SSI is highest at ${high}, and falls to ${low}. `
}

function regimeClause(marginal: NeuronResult[], neurons: number): string {
  const who = neurons === 1 ? 'it' : marginal.length === 1 ? `neuron ${marginal[0].neuron}` : 'a typical neuron'
  const places = {
    peak: 'at the peak of its tuning curve than on the flank',
    flank: 'on the flank of its tuning curve than at the peak',
  }
  for (const [regime, place] of Object.entries(places)) {
    const share = marginal.filter((neuron) => neuron.regime === regime).length / marginal.length
    if (share > 0.5) return `; ${who} tells more ${place}`
  }
  return ''
}
