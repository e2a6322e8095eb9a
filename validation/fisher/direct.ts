import { diagByShuffling } from '../../src/core/fisher/crossed.ts'
import { correctedVariance } from '../../src/core/fisher/design.ts'
import { invert } from '../../src/core/fisher/direct.ts'
import { exactInterval } from '../../src/core/fisher/interval.ts'
import { pairMoments } from '../../src/core/fisher/moments.ts'
import { trialsForPrecision } from '../../src/core/fisher/planning.ts'
import { diagEstimate, shuffleInformation } from '../../src/core/fisher/uncorrelated.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { mean, quantile, range, standardDeviation } from '../../src/core/numeric/vector.ts'
import type { Study } from '../study.ts'
import {
  bias,
  coverage,
  draw,
  gaussian,
  percent,
  rmsError,
  type Scenario,
  scenario,
  share,
  truthOf,
} from './experiments.ts'

const RUNS = 8000

function gaussianScenario(neurons: number, trials: number | [number, number], gap = 10): Scenario {
  const base = scenario('limited-range', { neurons }, trials, [0, gap])
  return { ...base, label: base.label.replace(/^.*?, /, ''), population: gaussian(base.population) }
}

function experiments(setting: Scenario, runs: number) {
  const random = new Random(0, 'direct', setting.label)
  return range(runs).map(() => pairMoments(...draw(setting, random), setting.stimuli[1]))
}

function exactnessRow(setting: Scenario) {
  const truth = truthOf(setting)
  const found = experiments(setting, RUNS).flatMap((moments) => {
    const estimate = invert(moments).estimate
    return estimate ? [{ ...estimate, shuffle: shuffleInformation(moments) ?? 0 }] : []
  })
  const [values, shuffles] = [found.map(({ biasCorrected }) => biasCorrected), found.map(({ shuffle }) => shuffle)]
  const predicted = Math.sqrt(correctedVariance(truth.information, found[0].design))
  const sdRatio = standardDeviation(values) / predicted
  const covered =
    coverage(
      found.map(({ naive, design }) => exactInterval(naive, design)),
      truth.information,
    ) ?? 0
  const isUnbiased = (each: number[], target: number) =>
    Math.abs(mean(each) - target) < (4 * standardDeviation(each)) / Math.sqrt(RUNS)
  return {
    cells: [
      setting.label,
      percent(
        bias(
          found.map(({ naive }) => naive),
          truth.information,
        ),
        0,
      ),
      percent(bias(values, truth.information)),
      sdRatio.toFixed(3),
      percent(covered),
      percent(bias(shuffles, truth.shuffle)),
    ],
    holds:
      isUnbiased(values, truth.information) &&
      isUnbiased(shuffles, truth.shuffle) &&
      Math.abs(sdRatio - 1) < 0.05 &&
      covered >= 0.94 &&
      covered <= 0.96,
  }
}

export const EXACTNESS: Study = {
  title: 'The direct estimate on Gaussian responses',
  method: `${RUNS} experiments a row, on Gaussian responses with limited-range correlations and one covariance at both stimuli. A row holds if the corrected estimate and I_shuffle are within four standard errors of the truth, the SD is within 5% of the formula’s, and the exact 95% interval covers 94–96%.`,
  run: () => ({
    columns: ['Design', 'Naive bias', 'Corrected bias', 'SD over formula', 'Coverage', 'I_shuffle bias'],
    rows: [
      gaussianScenario(1, 12, 60),
      gaussianScenario(10, 30),
      gaussianScenario(10, [15, 60]),
      gaussianScenario(30, 30),
      gaussianScenario(30, [120, 40]),
      gaussianScenario(20, 50, 2),
      gaussianScenario(20, 40, 90),
    ].map(exactnessRow),
  }),
}

function diagRow(setting: Scenario) {
  const truth = truthOf(setting).diag
  const all = experiments(setting, setting.population.preferred.length > 500 ? 100 : 400)
  const ours = all.map((moments) => diagEstimate(moments))
  const stable = ours.flatMap((each) => (each?.stable ? [each.value] : []))
  const defined = ours.flatMap((each) => each?.value ?? [])
  const shuffled = all.flatMap((moments, run) => diagByShuffling(moments, new Random(run, 'shuffle')) ?? [])
  const errors = [rmsError(defined, truth), shuffled.length > 0 ? rmsError(shuffled, truth) : Infinity]
  return {
    cells: [
      setting.label,
      percent(quantile(defined, 0.5) / truth - 1),
      percent(errors[0], 0),
      percent(share(ours.map((each) => !each?.stable)), 0),
      percent(rmsError(stable, truth), 0),
      shuffled.length > 0 ? percent(errors[1], 0) : 'undefined',
    ],
    holds: errors[0] <= errors[1],
  }
}

export const DIAG: Study = {
  title: 'I_diag in closed form, against Eq. 29',
  method:
    '400 experiments a row (100 with 1,000 neurons). Errors are relative RMS errors over the runs in which the estimate is defined; Eq. 29 uses one shuffle. “Flagged” runs are undefined, or have `diagStable` false. A row holds if the closed form has the smaller error.',
  run: () => ({
    columns: ['Scenario', 'Median bias', 'Error', 'Flagged', 'Error if not flagged', 'Error of Eq. 29'],
    rows: [
      scenario('limited-range', { neurons: 50 }, 40),
      scenario('limited-range', { neurons: 50 }, 100),
      scenario('limited-range', { neurons: 100 }, 200),
      scenario('information-limiting', { neurons: 1000 }, 100),
      scenario('independent', { neurons: 50 }, 12),
    ].map(diagRow),
  }),
}

function planRow([neurons, gap, precision]: number[]) {
  const { information } = truthOf(gaussianScenario(neurons, 1, gap))
  const trials = trialsForPrecision({ neurons, gap, information }, precision) ?? 0
  const values = experiments(gaussianScenario(neurons, trials, gap), 1500).flatMap(
    (moments) => invert(moments).estimate?.biasCorrected ?? [],
  )
  const achieved = standardDeviation(values) / information

  return {
    cells: [`N = ${neurons}, Δ = ${gap}°`, percent(precision, 0), String(trials), percent(achieved)],
    holds: Math.abs(achieved / precision - 1) < 0.1,
  }
}

export const PLANNING: Study = {
  title: 'Planned experiments reach their precision',
  method:
    '1,500 Gaussian experiments a row, each with the trials that `plan` asks for given the true information. A row holds if the SD is within a tenth of the one wanted.',
  run: () => ({
    columns: ['Design', 'Wanted SD', 'Trials of each stimulus', 'SD reached'],
    rows: [
      [10, 30, 0.15],
      [40, 10, 0.25],
    ].map(planRow),
  }),
}
