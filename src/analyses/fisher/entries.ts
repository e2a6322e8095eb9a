// Pairs and places as a page sees them, whichever release stored them.
import { prefersDirect } from '../../core/fisher/design.ts'
import type { Interval, Ranged } from '../../core/fisher/measured.ts'
import { formatLevel } from '../kit/wording.ts'
import { bothStimuli, labelOf, optionsFor } from '../shared/pairs/summary.ts'
import type { Alternatives, Answer, Estimates, FisherResult } from './result.ts'

export interface Entry {
  /** `0° vs 30°`, and the same within a sentence. */
  label: string
  subject: string
  /** Those that lead another analysis here. */
  options: Record<string, unknown>
  estimates: Estimates
  /** At each stimulus, or in all for a place. */
  trials: number[]
  /** `null` for a place. */
  gap: number | null
  /** The estimates for all the neurons, and those that the page leads with. */
  whole: Answer
  lead: Answer
  /** Whether the direct estimate is precise enough to lead. */
  isAmple: boolean
  trialsNeeded: number | null
  alternatives: Alternatives | null
}

/** An estimate that was stored without an interval has one that says nothing. */
const NO_INTERVAL: Interval = [0, null]

export const hasInterval = (found: Ranged | null) => found !== null && found.ci95 !== NO_INTERVAL

function ranged(value: number | null, ci95: Interval | null | undefined): Ranged | null {
  return value === null && !ci95 ? null : { value, ci95: ci95 ?? NO_INTERVAL }
}

function entryOf(estimates: Estimates, information: number | null, trials: number[], hidesDiag = false) {
  const { neurons, ci95, p, shuffleCi95, diagCi95, debiased, matched } = estimates
  const { shuffle, diag } = debiased ?? estimates
  const whole: Answer = {
    size: null,
    information: ranged(information, ci95),
    p,
    shuffle: ranged(shuffle, shuffleCi95),
    diag: ranged(hidesDiag ? null : diag, diagCi95),
  }
  const dof = trials.reduce((a, b) => a + b) - 2
  return {
    estimates,
    trials,
    whole,
    lead: matched?.information || (matched && !whole.information) ? matched : whole,
    isAmple: information !== null && prefersDirect({ neurons, dof }),
  }
}

export function entriesOf({ pairs, points = [], stimulus }: FisherResult): Entry[] {
  return [
    ...pairs.map((pair) => ({
      // With no interval beside it, an unstable I_diag can be a thousand times too high.
      ...entryOf(pair, pair.biasCorrected, pair.trials, !pair.diagCi95 && !pair.diagStable),
      label: labelOf(pair, stimulus),
      subject: bothStimuli(pair, stimulus),
      options: optionsFor(pair),
      gap: pair.gap,
      trialsNeeded: pair.trialsNeeded,
      alternatives: pair.alternatives,
    })),
    ...points.map((point) => {
      const label = formatLevel(Number(point.at.toPrecision(4)), stimulus)
      const options = { at: [point.at], span: point.span }
      return {
        ...entryOf(point, point.information, [point.trials]),
        label,
        subject: `stimuli near ${label}`,
        options,
        gap: null,
        trialsNeeded: null,
        alternatives: null,
      }
    }),
  ]
}

/** Allowing for drift matters once it moves the estimate by this share of its interval, which is about ¾ of its SD. */
const DRIFT_SHIFT = 0.19

export function driftMatters({ information: own }: Answer, drifted: Answer | null | undefined): boolean {
  const other = drifted?.information?.value ?? null
  if (own?.value == null || own.ci95[1] === null || other === null) return false
  return own.ci95[0] > 0 && Math.abs(own.value - other) > DRIFT_SHIFT * (own.ci95[1] - own.ci95[0])
}
