import {
  type Departure,
  gapLoss,
  scarcity,
  silence,
  TOLERATED_ERROR,
  unequalVariances,
  WIDE_GAP_LOSS,
} from '../../src/core/fisher/assumptions.ts'
import { invert } from '../../src/core/fisher/direct.ts'
import { exactInterval } from '../../src/core/fisher/interval.ts'
import { pairMoments, type PairMoments } from '../../src/core/fisher/moments.ts'
import { type Matrix, row } from '../../src/core/numeric/matrix.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { sampleOf } from '../../src/core/numeric/sample.ts'
import { mean, range } from '../../src/core/numeric/vector.ts'
import { drawTrials, type Population } from '../../src/core/simulation/population.ts'
import { trueInformation, truePair } from '../../src/core/simulation/truth.ts'
import type { Study } from '../study.ts'
import { bias, coverage, draw, gaussian, percent, type Scenario, scenario, share, truthOf } from './experiments.ts'

const RUNS = 400

/** One way of breaking an assumption, by one amount. */
interface Violation {
  label: string
  truth: number
  draw(random: Random): PairMoments
  check(moments: PairMoments, random: Random): Departure | null
  /** The error at which the check should start to speak. */
  limit?: number
}

const momentsOf = (setting: Scenario, [a, b]: Matrix[]) => pairMoments(a, b, setting.stimuli[1] - setting.stimuli[0])

function plain(label: string, setting: Scenario, check: Violation['check']): Violation {
  return {
    label,
    truth: truthOf(setting).information,
    draw: (random) => momentsOf(setting, draw(setting, random)),
    check,
  }
}

function scarce(spikes: number): Violation {
  return plain(`${spikes} spikes a trial`, scenario('independent', { neurons: 50, spikes }, 50, [0, 90]), scarcity)
}

/** The whole population is silent on a share q of the trials, and fires more on the rest to keep its mean. */
function silent([q, trials]: number[]): Violation {
  const setting = scenario('independent', { neurons: 50, spikes: 5 / (1 - q) }, trials, [0, 20])
  const at: Population['at'] = (stimulus) => {
    const rates = setting.population.at(stimulus, 0).mean
    const loadings = { rows: rates.length, columns: 1, data: rates.map((rate) => Math.sqrt(q * (1 - q)) * rate) }
    return { mean: rates.map((rate) => (1 - q) * rate), own: rates.map((rate) => (1 - q) * rate), loadings }
  }
  const gate = (block: Matrix, random: Random) => {
    for (let trial = 0; trial < trials; trial++) if (random.uniform() < q) row(block, trial).fill(0)
    return block
  }
  return {
    label: `${percent(q, 0)} of trials silent, T = ${trials}`,
    truth: trueInformation(truePair({ ...setting.population, privateNoise: 'gaussian', at }, setting.stimuli))
      .information,
    draw: (random) =>
      momentsOf(
        setting,
        draw(setting, random).map((block) => gate(block, random)),
      ),
    check: silence,
  }
}

function unequal(ratio: number, trials: [number, number]): Violation {
  const base = scenario('independent', { neurons: 50 }, trials, [0, 30])
  const equal = gaussian(base.population)
  const at = (stimulus: number) => ({
    ...equal.at(stimulus, 0),
    own: equal.at(0, 0).own.map((variance) => (stimulus === 0 ? variance : ratio * variance)),
  })
  return plain(
    `Variance ratio ${ratio}, T = ${trials.join(' + ')}`,
    { ...base, population: { ...equal, at } },
    unequalVariances,
  )
}

/** The truth is the information for a 1° gap at the middle of the pair. */
function wide(gap: number): Violation {
  const setting = scenario('independent', { neurons: 30, spikes: 10 }, 200, [0, gap])
  const check: Violation['check'] = (moments, random) =>
    gapLoss(moments, sampleOf(drawTrials(setting.population, 2 * gap, 200, random)), 2 * gap)
  const truth = truthOf({ ...setting, stimuli: [gap / 2 - 0.5, gap / 2 + 0.5] }).information
  return { ...plain(`Gap of ${gap}°`, setting, check), truth, limit: WIDE_GAP_LOSS }
}

function violationRow(violation: Violation) {
  const { label, truth, limit = TOLERATED_ERROR } = violation
  const random = new Random(0, 'assumptions', label)
  const runs = range(RUNS).map(() => {
    const moments = violation.draw(random)
    return { estimate: invert(moments).estimate, departure: violation.check(moments, random) }
  })
  const estimates = runs.flatMap(({ estimate }) => estimate ?? [])
  const error = bias(
    estimates.map(({ biasCorrected }) => biasCorrected),
    truth,
  )
  const covered =
    coverage(
      estimates.map(({ naive, design }) => exactInterval(naive, design)),
      truth,
    ) ?? 0
  const flagged = share(runs.map(({ departure }) => departure?.matters ?? false))
  const size = mean(runs.flatMap(({ departure }) => departure?.size ?? []))
  const holds = Math.abs(error) < limit / 2 ? flagged < 0.1 : Math.abs(error) > 2 * limit ? flagged > 0.9 : undefined
  return {
    cells: [
      label,
      percent(error),
      percent(covered, 0),
      size.toFixed(2).replace(/^-/, size < -0.005 ? '−' : ''),
      percent(flagged, 0),
    ],
    holds,
  }
}

function study(title: string, method: string, violations: () => Violation[]): Study {
  return {
    title: `Advice: ${title}`,
    method: `${method} ${RUNS} experiments a row. A row is checked if its bias is under half the limit, when the check should speak in under 10% of runs, or over twice the limit, when it should speak in over 90%.`,
    run: () => ({
      columns: ['Scenario', 'Bias of I', 'Coverage', 'Measured size', 'Flagged'],
      rows: violations().map(violationRow),
    }),
  }
}

export const ASSUMPTIONS: Study[] = [
  study(
    'scarce spikes',
    '50 independent Poisson neurons, T = 50, Δ = 90°. The size is the share of neurons with fewer than 10 spikes; the limit on the bias is 5%.',
    () => [2, 0.5, 0.2, 0.1, 0.05].map(scarce),
  ),
  study(
    'silent trials',
    '50 Poisson neurons that fall silent together, Δ = 20°. The size is the share of silent trials; the limit on the bias is 5%.',
    () =>
      [
        [0, 75],
        [0.01, 75],
        [0.05, 75],
        [0.1, 75],
        [0.2, 75],
        [0.05, 300],
        [0.3, 300],
      ].map(silent),
  ),
  study(
    'unequal covariances',
    '50 Gaussian neurons whose variances are all larger at the second stimulus, Δ = 30°, against the information under the mean covariance. The size is the variance ratio; the limit on the bias is 5%.',
    () => [
      unequal(1, [75, 75]),
      unequal(1.5, [75, 75]),
      unequal(4, [75, 75]),
      unequal(1, [110, 40]),
      unequal(1.2, [110, 40]),
      unequal(2, [110, 40]),
    ],
  ),
  study(
    'a wide gap',
    '30 Poisson neurons with tuning about 100° wide at half height, T = 200, against the information for a 1° gap. The size is the estimated loss; the limit on the bias is 10%.',
    () => [10, 15, 30, 45, 60].map(wide),
  ),
]
