// A study in words: its finding, and its methods.
import { count, formatNumber, listNames, withUnit } from '../../analyses/kit/wording.ts'
import { DECODERS } from '../../analyses/shared/decoders/wording.ts'
import { DEFAULT_DECODER, MEASURES } from '../../analyses/shared/studies/measures.ts'
import type { Comparison, Test } from '../../core/study/compare.ts'
import type { Design } from './design.ts'
import type { StudyResult } from './result.ts'

export const formatP = (p: number) => (p < 0.001 ? 'p < 0.001' : `p = ${formatNumber(p, 2)}`)

export const contributing = ({ recordings }: StudyResult) => recordings.filter(({ reason }) => reason === null)

/** `n = 6 animals`, or `n = 14 and 13 recordings`, with the baseline's last. */
export function describeN({ n, paired, over }: Test): string {
  return `n = ${paired ? count(n[0], over) : `${n[1]} and ${n[0]} ${over}s`}${paired ? ', paired' : ''}`
}

/** `30% higher` or `3.1 times as high` with its interval, or the difference where a ratio would say little. */
export function describeEffect(test: Test, { measure, unit }: StudyResult): { size: string; interval: string } {
  const { ratio, ci95, difference, differenceCi95 } = test
  const spanning = (ends: number[]) => `95% CI ${ends.map((end) => formatNumber(end)).join(' to ')}`
  if (MEASURES[measure].scale === 'ratio' && ratio !== null && ci95?.[1] != null) {
    const change = `${formatNumber(100 * Math.abs(ratio - 1), 2)}% ${ratio < 1 ? 'lower' : 'higher'}`
    const interval = spanning([ci95[0], ci95[1]])
    return ratio < 2
      ? { size: change, interval: `ratio ${formatNumber(ratio)}, ${interval}` }
      : { size: `${formatNumber(ratio)} times as high`, interval }
  }
  const [factor, shownUnit] = measure === 'accuracy' ? [100, 'percentage points'] : [1, unit]
  const sign = difference < 0 ? -factor : factor
  const ends = differenceCi95?.map((end) => sign * end).sort((a, b) => a - b)
  return {
    size: `${withUnit(formatNumber(sign * difference), shownUnit)} ${difference < 0 ? 'lower' : 'higher'}`,
    interval: ends ? spanning(ends) : 'no interval',
  }
}

function finding({ label, baseline, test, pHolm }: Comparison, result: StudyResult, subject: string): string {
  const [named, other] = [`${result.by ?? ''} ${label}`, `${result.by ?? ''} ${baseline}`]
  if (!test || pHolm === null)
    return `There are too few recordings, or too little variation, to test ${named} against ${other}.`
  const { size, interval } = describeEffect(test, result)
  const adjusted = result.comparisons.length > 1 ? ' after Holm’s adjustment' : ''
  const effect = `${size} for ${named} ${size.endsWith('high') ? 'as' : 'than'} for ${other}`
  const evidence = `(${interval}; ${formatP(pHolm)}${adjusted}; ${describeN(test)})`
  const doubt = pHolm < 0.05 ? '' : ', which could be chance'
  const reach = test.over === 'recording' ? ' This test is about these recordings, and not about animals.' : ''
  return `${subject} is ${effect}${doubt} ${evidence}.${reach}`
}

/** With several comparisons, it gives the one with the strongest evidence. */
export function headline(result: StudyResult): string {
  const { measure, size, unit, pending, recordings, groups, comparisons, over } = result
  if (pending > 0)
    return `${pending} of ${count(recordings.length, 'recording')} ${pending === 1 ? 'is' : 'are'} still to be measured.`
  if (groups.length === 0 || size === null)
    return `None of the ${count(recordings.length, 'recording')} can contribute. The table says why.`
  const subject = `${MEASURES[measure].label} at ${count(size, 'neuron')}`
  const clearest = comparisons.toSorted((a, b) => (a.test?.p ?? 2) - (b.test?.p ?? 2)).at(0)
  if (clearest) return finding(clearest, result, subject)
  const [{ value, ci95, n }] = groups
  const interval = ci95 ? `95% CI ${ci95.map((end) => formatNumber(end ?? NaN)).join(' to ')}; ` : ''
  return `${subject} is ${withUnit(formatNumber(value), unit)} on average (${interval}n = ${count(n, over)}).`
}

function estimator({ measure, trials }: StudyResult, { decoder = DEFAULT_DECODER, pair }: Design): string {
  const pairs = pair
    ? `between the stimuli ${pair.join(' and ')}`
    : 'between neighbouring stimuli, and averaged over those pairs'
  const matched = `Since it depends on the amount of data, ${count(trials ?? 0, 'trial')} of each stimulus were used throughout, evenly spread in time.`
  const { label, kind } = MEASURES[measure]
  if (kind === 'fisher') return `${label} was estimated directly, with correction for finite trials, ${pairs}.`
  if (kind === 'decode')
    return `${label} was measured on held-out trials with a linear decoder (${DECODERS[decoder].label}), ${pairs}. ${matched}`
  return `The mutual information between stimulus and response was computed from an encoding model fitted to the trials. ${matched}`
}

function testing({ comparisons, by, within }: StudyResult): string {
  const described = comparisons.flatMap(({ test }) => {
    if (!test) return []
    const name = test.paired ? 'a paired t test' : 'Welch’s t test'
    const scale =
      test.scale === 'ratio'
        ? 'on logarithms, which gives a ratio of geometric means'
        : 'on the values themselves, with Fieller’s interval for the ratio of means'
    return [`${name} over ${test.over}s, ${scale}`]
  })
  if (described.length === 0) return ''
  const what = within
    ? `Conditions within recordings (${by ?? ''}), on the same neurons and stimuli,`
    : `Groups of recordings (${by ?? ''})`
  const family =
    comparisons.length > 1
      ? ` Each was set against ${comparisons[0].baseline}, and p-values were adjusted by Holm’s method; intervals were not.`
      : ''
  return `${what} were compared by ${[...new Set(described)].join(', or by ')}. Tests were two-sided.${family}`
}

export function methods(result: StudyResult, design: Design): string {
  const { recordings, size, animals, over, versions } = result
  if (size === null || result.groups.length === 0) return ''
  const used = contributing(result)
  const from = animals.length > 0 ? ` from ${count(new Set(animals.map(({ name }) => name)).size, 'animal')}` : ''
  const left = recordings.filter(({ reason }) => reason !== null).map(({ name }) => name)
  return [
    `The study used ${count(used.length, 'recording')}${from}.`,
    left.length > 0 ? `${count(left.length, 'other')} did not contribute (${listNames(left)}).` : '',
    estimator(result, design),
    `Information grows with the population, so each value is the mean over random subsets of ${count(size, 'neuron')}.`,
    over === 'animal'
      ? 'Recordings were averaged within each animal, and the animal was the unit of analysis.'
      : 'The recording was the unit of analysis, so the conclusions concern these recordings and not animals in general.',
    testing(result),
    `Computed with SpikeInfo ${listNames(versions)}, with random seed ${design.seed ?? 0}.`,
  ]
    .filter(Boolean)
    .join(' ')
}
