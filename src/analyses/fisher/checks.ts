import type { Check } from '../kit/page.ts'
import { count, listNames } from '../kit/wording.ts'
import { describeChecks, describeDrift, orderCheck } from '../shared/pairs/checks.ts'
import { describeP } from '../shared/pairs/summary.ts'
import { driftMatters, type Entry } from './entries.ts'
import type { Answer, FisherResult } from './result.ts'

export function evidenceCheck({ information, p, size }: Answer, isExact: boolean): Check[] {
  const label = 'Evidence of information'
  if (!information) return []
  if (p === null)
    return [{ label, status: 'caution', detail: 'There is no test, since the stimulus cannot be told from time.' }]
  const test = isExact && size === null ? 'Hotelling’s test' : 'The jackknife'
  return [{ label, status: p < 0.05 ? 'pass' : 'caution', detail: `${test} gives ${describeP(p)}.` }]
}

function spanCheck(misfit: boolean | null | undefined): Check[] {
  if (misfit === undefined) return []
  if (misfit === null)
    return [
      {
        label: 'Span',
        status: 'untested',
        detail: 'The trials or the values within the span are too few to check the fit.',
      },
    ]
  const detail = misfit
    ? 'The tuning bends more within the span than a cubic can follow.'
    : 'A cubic follows the tuning over the span.'
  return [{ label: 'Span', status: misfit ? 'caution' : 'pass', detail }]
}

/** Here the estimate with the drift allowed for is known, so drift that leaves it alone can pass. */
function harmlessDrift({ lead, estimates: { time, withDrift } }: Entry): Check | null {
  if (!time || !withDrift || driftMatters(lead, withDrift)) return null
  return {
    label: 'Drift',
    status: 'pass',
    detail: `About ${describeDrift(time)}. Allowing for that moves the estimate by less than its error.`,
  }
}

/** The assumptions behind one pair or place, which is the `k`th. */
export function entryChecks({ points, stimulus, recordedApart }: FisherResult, entry: Entry, k: number): Check[] {
  const { estimates, trials, isAmple, gap } = entry
  const { checks, time, neurons } = estimates
  const enough: Check = {
    label: 'Trials for the neurons',
    status: isAmple ? 'pass' : 'caution',
    detail: `${count(
      trials.reduce((a, b) => a + b),
      'trial',
    )} for ${count(neurons, 'varying neuron')}. The direct estimate needs a few more trials than neurons, and is noisy until there are well over that many.`,
  }
  const applies = (name: string) =>
    name === 'wideGap'
      ? gap !== null && stimulus.kind !== 'categorical'
      : name === 'drift'
        ? !recordedApart
        : checks?.[name as keyof typeof checks] !== null
  return [
    ...(recordedApart ? [] : [enough]),
    ...(time && !recordedApart ? [orderCheck(time)] : []),
    ...spanCheck(points?.[k].misfit),
    ...(checks ? describeChecks(checks, time, applies) : []).map((check) =>
      check.label === 'Drift' ? (harmlessDrift(entry) ?? check) : check,
    ),
  ]
}

/** Each check at its worst, with where that is. */
export function worstChecks(all: { label: string; checks: Check[] }[]): Check[] {
  const labels = [...new Set(all.flatMap(({ checks }) => checks.map(({ label }) => label)))]
  return labels.map((label) => {
    const found = all.flatMap((each) =>
      each.checks.filter((check) => check.label === label).map((check) => ({ ...check, where: each.label })),
    )
    const status =
      (['caution', 'pass'] as const).find((each) => found.some((check) => check.status === each)) ?? 'untested'
    const worst = found.filter((check) => check.status === status)
    const others = worst.slice(1).map(({ where }) => where)
    const rest =
      worst.length === all.length
        ? ' The others are alike.'
        : others.length > 0
          ? ` Likewise for ${listNames(others, 3)}.`
          : ''
    const isSame = worst.length === all.length && worst.every(({ detail }) => detail === worst[0].detail)
    return { label, status, detail: isSame ? worst[0].detail : `For ${worst[0].where}: ${worst[0].detail}${rest}` }
  })
}

/** The warnings that say what a failed check would, by the check's label. */
const WARNED: Partial<Record<string, string[]>> = {
  'Trials for the neurons': ['too-few-trials', 'barely-enough-trials', 'no-variance'],
  'Order of trials': ['drift-between-blocks', 'drift-ignored'],
  Drift: ['drift-between-blocks', 'drift-ignored', 'drift-unmodelled'],
  Span: ['span-too-wide'],
  'Spike counts': ['scarce-spikes'],
  Variances: ['unequal-variances'],
}

/** Leaves out the failed checks that the result already warns of. */
export function unwarned({ warnings }: FisherResult, checks: Check[]): Check[] {
  return checks.filter(
    ({ label, status }) => status !== 'caution' || !warnings.some(({ code }) => WARNED[label]?.includes(code)),
  )
}
