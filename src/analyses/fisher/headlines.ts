import { discrimination } from '../../core/fisher/derived.ts'
import type { Ranged } from '../../core/fisher/measured.ts'
import { axisUnit } from '../../core/recording/recording.ts'
import { count, formatCell, formatNumber, formatPercent, informationUnit, listNames, withUnit } from '../kit/wording.ts'
import { boundedCell, describeP, describeScope, sentence, type StimulusSummary } from '../shared/pairs/summary.ts'
import { driftMatters, type Entry } from './entries.ts'
import type { Answer, FisherResult, Summary } from './result.ts'

const NO_VERDICT = 'drift may account for it, since the stimulus cannot be told from time'

/** `0.0562 [0.0471, 0.0670] deg⁻²`, or `d′² = 3.1 [2.4, 3.9]`. */
function amount(found: Ranged, space: StimulusSummary): string {
  const text = formatCell(boundedCell(found, 'undefined'))
  return space.kind === 'categorical' ? `d′² = ${text}` : `${text} ${informationUnit(space)}`
}

function consequence(information: number, gap: number | null, space: StimulusSummary): string {
  const { threshold, fractionCorrect } = discrimination(information, gap ?? 1)
  if (space.kind === 'categorical') return `an ideal linear observer is ${formatPercent(fractionCorrect)} correct`
  return `the threshold is ${withUnit(formatNumber(threshold ?? Infinity, 2), axisUnit(space))}`
}

/** What the model allowed for, as the end of a clause. */
function atFixed({ covariates = [], pairs, points = [], map }: FisherResult): string {
  const isWhitened = [...pairs, ...points, ...(map?.points ?? [])].some(
    ({ time }) => time?.modelled && time.arrangement !== 'sequential',
  )
  return `${covariates.length > 0 ? ` at fixed ${listNames(covariates, 3)}` : ''}${isWhitened ? ', allowing for drift' : ''}`
}

/** What a population carries `about` something, whatever the design left of a verdict. `more` ends a finding. */
function carried(result: FisherResult, answer: Answer, neurons: number, about: string, more: string): string | null {
  const { stimulus, recordedApart } = result
  const { size, information, shuffle, p } = answer
  const who =
    size === null || size === neurons
      ? count(neurons, 'neuron')
      : `${size.toLocaleString('en')} of the ${count(neurons, 'neuron')}`
  const carry = (size ?? neurons) === 1 ? 'carries' : 'carry'
  if (recordedApart && shuffle)
    return `Were they independent, ${who} would carry ${amount(shuffle, stimulus)} ${about}; they were recorded apart, so that is all that can be said.`
  if (information?.value == null) return null
  const finding = `${who} ${carry} ${amount(information, stimulus)} ${about}${atFixed(result)}`
  if (p === null) return `${finding}, but ${NO_VERDICT}.`
  if (p >= 0.05 || information.value <= 0)
    return `These trials show no information ${about}${atFixed(result)}: ${who} ${carry} ${amount(information, stimulus)} (${describeP(p)}).`
  return `${finding}${more || `; ${consequence(information.value, null, stimulus)}`}.`
}

function boundOnAll(bound: Ranged | null | undefined, space: StimulusSummary): string {
  const low = bound?.ci95[0] ?? 0
  return low > 0
    ? `, and all of them at least ${formatNumber(Number(low.toPrecision(2)))}${space.kind === 'categorical' ? '' : ` ${informationUnit(space)}`}`
    : ''
}

export function summaryHeadline(result: FisherResult, summary: Summary): string {
  const { stimulus, map } = result
  const about = `about ${map ? 'position' : stimulus.name}, on average over ${describeScope(summary, map !== undefined)}`
  const beyond =
    Number(summary.decoded?.ci95[0]) > Number(summary.information?.value) ? boundOnAll(summary.decoded, stimulus) : ''
  const found = carried(result, summary, summary.neurons, about, beyond)
  const drifted = driftMatters(summary, summary.withDrift) ? summary.withDrift?.information : null
  if (found && drifted) return `${found} Responses drift, and allowing for that gives ${amount(drifted, stimulus)}.`
  return found ?? 'These trials are too few to measure the information.'
}

function pairHeadline(
  result: FisherResult,
  { subject, whole, isAmple }: Entry,
  information: Ranged,
  gap: number,
): string {
  const dPrimeOf = (value: number | null) => formatNumber(discrimination(value ?? 0, gap).dPrime, 2)
  const [value, fixed] = [information.value ?? 0, atFixed(result)]
  if (whole.p === null) return `${subject} differ by d′ = ${dPrimeOf(value)}${fixed}, but ${NO_VERDICT}.`
  if (whole.p >= 0.05 || value <= 0) {
    return `These trials do not show that ${subject} can be told apart${fixed} (d′ = ${dPrimeOf(value)}, ${describeP(whole.p)}).`
  }
  if (isAmple)
    return `${subject} differ by d′ = ${dPrimeOf(value)}${fixed}; ${consequence(value, gap, result.stimulus)}.`
  return `${subject} differ by a d′ between ${information.ci95.map(dPrimeOf).join(' and ')}${fixed}; there are barely enough trials to say.`
}

export function entryHeadline(result: FisherResult, entry: Entry): string {
  const { subject, estimates, lead, whole, gap, trials, trialsNeeded, alternatives } = entry
  if (gap !== null && lead === whole && whole.information)
    return sentence(pairHeadline(result, entry, whole.information, gap))
  const bound = alternatives?.decoders.ridge
  const beyond = Number(bound?.ci95[0]) > Number(lead.information?.value) ? boundOnAll(bound, result.stimulus) : ''
  const neurons = lead.size === null ? estimates.neurons : (result.summary?.neurons ?? estimates.neurons)
  const found = carried(result, lead, neurons, `about ${subject}`, beyond)
  if (found) return found
  if (estimates.neurons === 0) return `The information about ${subject} cannot be estimated from these trials.`
  const need =
    trialsNeeded === null
      ? ''
      : ` (${trials[0] + trials[1]}, where ${count(estimates.neurons, 'neuron needs', 'neurons need')} ${trialsNeeded})`
  return sentence(`${subject} have too few trials for a direct estimate${need}.`)
}
