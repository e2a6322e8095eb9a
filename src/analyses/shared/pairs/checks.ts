// The assumptions of the direct estimators, in words. They stand on every page whose numbers rest on them.
import { type Departure, SCARCE_SPIKES } from '../../../core/fisher/assumptions.ts'
import { signedDifference, type Pair } from '../../../core/recording/pairs.ts'
import { coordinateOf, type Stimulus, trialsByLevel } from '../../../core/recording/recording.ts'
import { argmax } from '../../../core/numeric/vector.ts'
import type { Check } from '../../kit/page.ts'
import { formatNumber } from '../../kit/wording.ts'
import type { TimeSummary } from './caveats.ts'
import type { Checks, Third } from './findings.ts'

export const percent = (fraction: number) => `${formatNumber(100 * Math.max(0, fraction), fraction < 0.095 ? 1 : 2)}%`

interface Wording {
  label: string
  /** The fault in a few words. */
  fault: string
  finding(size: number): string
  consequence: string
  untested: string
}

const NOT_COUNTS = 'This applies only to spike counts that vary.'
const TOO_FEW = 'This needs 8 trials of each stimulus, and neurons that vary.'

const WORDING: Record<keyof Checks, Wording> = {
  scarceSpikes: {
    label: 'Spike counts',
    fault: 'few spikes',
    finding: (size) => `${percent(size)} of the neurons fire fewer than ${SCARCE_SPIKES} spikes over all these trials.`,
    consequence: 'The direct estimates then fall short by 5% or more. Lengthen the count window or add trials.',
    untested: NOT_COUNTS,
  },
  silentTrials: {
    label: 'Silent trials',
    fault: 'silent trials',
    finding: (size) => `The whole population is silent on ${percent(size)} of the trials.`,
    consequence:
      'Such trials are far from Gaussian, and with this many neurons can bias the direct estimate by 5% or more. Check it against a cross-validated decoder.',
    untested: NOT_COUNTS,
  },
  drift: {
    label: 'Drift',
    fault: 'drift',
    finding: (size) =>
      size > 0
        ? `About ${percent(size)} of the noise lingers from one trial to the next.`
        : 'The noise does not linger from one trial to the next.',
    consequence:
      'That makes trials dependent, so the estimate is too high and its interval too narrow unless the drift is allowed for.',
    untested: TOO_FEW,
  },
  unequalVariances: {
    label: 'Variances',
    fault: 'unequal variances',
    finding: (size) =>
      `Variances at the two stimuli ${size < 1.05 ? 'are about equal' : `differ by a factor of about ${formatNumber(size, 2)}`}.`,
    consequence:
      'With these numbers of trials that can move the estimate by 5% or more. More trials, in equal numbers, reduce the effect.',
    untested: TOO_FEW,
  },
  wideGap: {
    label: 'Gap against tuning',
    fault: 'a wide gap',
    finding: (size) =>
      `The tuning curves bend enough across the gap to hide about ${percent(size)} of the information in a fine discrimination.`,
    consequence:
      'd′ for this pair is right, but the Fisher information is too low and the threshold too high. Only closer stimuli can mend that.',
    untested: 'This needs a third stimulus nearby, and a signal well above the noise.',
  },
}

const NAMES = Object.keys(WORDING) as (keyof Checks)[]

export function faultsOf(checks: Checks): string[] {
  return NAMES.flatMap((name) => (checks[name]?.matters ? [WORDING[name].fault] : []))
}

function describe({ label, consequence, untested, ...wording }: Wording, found: Departure | null): Check {
  if (!found) return { label, status: 'untested', detail: untested }
  const harmless = found.size < 0.005 ? '' : 'With these trials, that is too little to matter or to tell from chance.'
  const detail = `${wording.finding(found.size)} ${found.matters ? consequence : harmless}`.trim()
  return { label, status: found.matters ? 'caution' : 'pass', detail }
}

/** `20% of the noise is slow, with a timescale of 96 trials`. */
export function describeDrift({ drift, unit }: TimeSummary): string {
  if (!drift) return 'none of the noise is slow'
  const timescale = `${formatNumber(Number(drift.timescale.toPrecision(2)))} ${unit || 'units of the trial time'}`
  return `${percent(drift.share)} of the noise is slow, with a timescale of ${timescale}`
}

export function orderCheck({
  arrangement,
  dependent,
  confounded,
  modelled,
}: Pick<TimeSummary, 'arrangement' | 'dependent' | 'confounded' | 'modelled'>): Check {
  const label = 'Order of trials'
  if (arrangement === 'interleaved') return { label, status: 'pass', detail: 'The stimuli are interleaved.' }
  if (arrangement === 'one-block') {
    const detail =
      'The file has the stimuli one after the other. If they were recorded in that order, any drift passes for information.'
    return { label, status: confounded || dependent ? 'caution' : 'untested', detail }
  }
  const order = arrangement === 'blocks' ? 'The stimulus changes in blocks, or slowly' : 'Rows are consecutive moments'
  if (dependent && !modelled) return { label, status: 'caution', detail: `${order}, and the drift is not allowed for.` }
  return {
    label,
    status: 'pass',
    detail: `${order}. ${modelled ? 'The drift is allowed for.' : 'No drift was found.'}`,
  }
}

/** The checks that apply, of those that are `shown`. */
export function describeChecks(
  checks: Checks,
  time: TimeSummary | undefined,
  shown: (name: keyof Checks) => boolean,
): Check[] {
  return NAMES.filter(shown).map((name) =>
    name === 'drift' && time?.modelled
      ? {
          label: WORDING.drift.label,
          status: 'pass',
          detail: `About ${describeDrift(time)}. The estimate allows for that.`,
        }
      : describe(WORDING[name], checks[name]),
  )
}

/** For each pair, the other stimulus nearest its middle, if one is near enough to show how the tuning bends there. */
export function nearestOthers(stimulus: Stimulus): (pair: Pair) => Third | null {
  const { kind, levels, period } = stimulus
  const trials = stimulus.continuous ? [] : trialsByLevel(stimulus)
  return ({ stimuli, gap }) => {
    if (kind === 'categorical' || stimulus.continuous) return null
    const [first, second] = stimuli.map((level) => coordinateOf(stimulus, level))
    const step = signedDifference(first, second, period)
    const offsets = levels.map(
      (level) => Math.sign(step) * signedDifference(first + step / 2, coordinateOf(stimulus, level), period),
    )
    const nearest = argmax(offsets.map((offset, k) => (stimuli.includes(levels[k]) ? -Infinity : -Math.abs(offset))))
    if (stimuli.includes(levels[nearest]) || Math.abs(offsets[nearest]) > 2.5 * gap) return null
    return { trials: trials[nearest], at: gap / 2 + offsets[nearest] }
  }
}
