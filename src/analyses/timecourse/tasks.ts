import { familywiseP, labellings, separations } from '../../core/decoding/peak.ts'
import type { Control } from '../../core/errors.ts'
import type { Subsets } from '../../core/fisher/subsets.ts'
import { type Matrix, row } from '../../core/numeric/matrix.ts'
import { Random } from '../../core/numeric/random.ts'
import { mean, range } from '../../core/numeric/vector.ts'
import { countWindow, type Timed } from '../../core/recording/counting.ts'
import type { Pair } from '../../core/recording/pairs.ts'
import type { Window } from '../../core/recording/preparation.ts'
import type { Groups, Timeline } from '../../core/time/resampling.ts'
import { defineTasks } from '../kit/tasks.ts'
import { findAt, type Population } from '../shared/pairs/findings.ts'
import { planSite } from '../shared/pairs/plan.ts'
import type { Source } from '../shared/pairs/source.ts'
import type { Estimates, WindowInformation } from './result.ts'

export interface WindowInput {
  /** The pair's trials alone, which `pair`, `timeline` and `labels` number from 0. */
  timed: Timed
  pair: Pair
  /** With those trials' times. Its responses are replaced by the window's. */
  source: Source
  timeline: Timeline | null
  subsets: Subsets | null
  window: Window
  /** For a window that is to be tested. */
  labels: Matrix | null
}

const NOTHING: Estimates = {
  biasCorrected: null,
  ci95: null,
  shuffle: null,
  shuffleCi95: null,
  diag: null,
  diagCi95: null,
}

function estimatesOf({ ranges: { biasCorrected, shuffle, diag } }: Population): Estimates {
  return {
    biasCorrected: biasCorrected?.value ?? null,
    ci95: biasCorrected?.ci95 ?? null,
    shuffle: shuffle?.value ?? null,
    shuffleCi95: shuffle?.ci95 ?? null,
    diag: diag?.value ?? null,
    diagCi95: diag?.ci95 ?? null,
  }
}

/** The estimates in one window, and how well it separates the stimuli under each labelling. */
function estimate(input: WindowInput, outer: Control): { found: WindowInformation; statistics: number[] | null } {
  const { timed, pair, timeline, subsets, window, labels } = input
  const control = { checkpoint: () => outer.checkpoint() }
  const responses = countWindow(timed, window, control)
  const whole = range(responses.rows).filter((i) => row(responses, i).every(Number.isFinite))
  const first = whole.filter((i) => i < pair.trials[0].length).length
  const trials: [number, number] = [first, whole.length - first]
  if (Math.min(...trials) < 2) {
    const found = { window, trials, neurons: 0, meanResponse: null, sd: null, ...NOTHING, atSize: subsets && NOTHING }
    return { found, statistics: null }
  }
  const source = { ...input.source, experiment: { ...input.source.experiment, responses, trials: whole } }
  const plan = planSite({ source, site: pair, dependence: null }, control)
  const findings = findAt({ source, plan, subsets }, control)
  const found = {
    window,
    trials,
    neurons: findings.direct?.design.neurons ?? findings.census.varying,
    meanResponse: mean(whole.map((i) => mean(row(responses, i)))),
    sd: findings.direct?.sd ?? null,
    ...estimatesOf(findings),
    atSize: subsets && (findings.atSize ? estimatesOf(findings.atSize) : NOTHING),
  }
  return { found, statistics: labels && separations(responses, whole, labels, timeline, control) }
}

export const tasks = defineTasks('timecourse', {
  estimate,
  labellings: ({
    groups,
    count,
    timeline,
    seed,
  }: {
    groups: Groups
    count: number
    timeline: Timeline | null
    seed: number
  }) => labellings(groups, count, timeline, new Random(seed, 'peak')),
  familywiseP,
})
