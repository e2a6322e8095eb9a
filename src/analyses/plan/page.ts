import { relativeError, trialsForPrecision } from '../../core/fisher/planning.ts'
import { linspace } from '../../core/numeric/vector.ts'
import type { Cell, Page, Plot, Series, Stats, Table } from '../kit/page.ts'
import { KANITSCHEIDER_2015 } from '../kit/references.ts'
import { count, formatNumber, informationUnit, withUnit } from '../kit/wording.ts'
import { D_PRIME } from '../shared/pairs/quantities.ts'
import type { PlanResult } from './result.ts'

const OUT_OF_REACH = { reason: 'Over a billion' }

const percent = (fraction: number) => `${formatNumber(100 * fraction)}%`
const gapOf = ({ gap, unit }: PlanResult, factor = 1) => withUnit(formatNumber(factor * gap), unit)
const informationOf = ({ information, unit }: PlanResult) =>
  `${formatNumber(information)} ${informationUnit({ kind: 'linear', unit, period: null })}`

const each = ({ continuous }: PlanResult) => (continuous ? 'in each half of the gap' : 'of each stimulus')
const spacing = (result: PlanResult) =>
  result.continuous ? `a continuous stimulus over ${gapOf(result)}` : `stimuli ${gapOf(result)} apart`

function driftNote({ slowShare = 0, timescale = 0, block = 1 }: PlanResult): string {
  if (slowShare === 0) return ''
  return ` This allows for ${percent(slowShare)} of the noise drifting with a timescale of ${formatNumber(timescale)} trials, while the stimulus changes every ${block === 1 ? 'trial' : count(block, 'trial')}.`
}

function stats(result: PlanResult): Stats {
  const { trials, fewestTrials, dPrime } = result
  const help = {
    text: 'The fewest trials of each stimulus at which the SD of the bias-corrected estimate is the wanted share of I. Its 95% interval reaches about twice as far on each side.',
    formula: 'Var = 2[I² + 2γ(ν − 1)I + Nγ²(ν − 1)]/(ν − N − 3)',
  }
  return {
    type: 'stats',
    items: [
      { label: `Trials ${each(result)}`, help, value: trials ?? OUT_OF_REACH, ink: 'bias-corrected' },
      {
        label: 'Fewest for any estimate',
        help: { text: 'Below this the direct estimate has no finite variance.', formula: '2T ≥ N + 6' },
        value: fewestTrials,
      },
      { ...D_PRIME, value: dPrime },
    ],
  }
}

function figure(result: PlanResult): Plot {
  const { fewestTrials, trials, precision, gap } = result
  const spare = linspace(Math.log(fewestTrials / 10), Math.log(10 * (trials ?? 1e8)), 80)
  const x = [...new Set(spare.map((log) => fewestTrials + Math.floor(Math.exp(log))))]
  const curve = (factor: number, ink: Series['ink']): Series => {
    const y = x.map((tried) => 100 * relativeError({ ...result, gap: factor * gap }, tried))
    return { name: `Gap ${gapOf(result, factor)}`, draw: 'line', x, y, ink, dashed: factor !== 1 }
  }
  return {
    type: 'plot',
    id: 'precision',
    title: 'Error against trials',
    caption: 'A wider gap helps only while the tuning curves are nearly straight across it.',
    x: { label: `Trials ${each(result)}`, log: true },
    y: { label: 'SD of the estimate', unit: '% of I', log: true },
    series: [curve(1, 'bias-corrected'), curve(0.5, 1), curve(2, 2)],
    guides: [{ axis: 'y', value: 100 * precision, label: 'Wanted' }],
  }
}

function table(result: PlanResult): Table {
  const guesses = [0.5, 1, 2].map((factor) => ({ ...result, information: factor * result.information }))
  const precisions = [...new Set([0.3, 0.2, 0.1, 0.05, result.precision])].sort((a, b) => b - a)
  return {
    type: 'table',
    id: 'trials',
    title: `Trials ${each(result)}, if the guess is off`,
    columns: [{ label: 'SD' }, ...guesses.map((guess) => ({ label: `I = ${informationOf(guess)}` }))],
    rows: precisions.map((precision): Cell[] => [
      percent(precision),
      ...guesses.map((guess) => trialsForPrecision(guess, precision) ?? OUT_OF_REACH),
    ]),
  }
}

export function present(result: PlanResult): Page {
  const { neurons, trials, precision } = result
  const needed = trials === null ? 'over a billion trials' : count(trials, 'trial')
  return {
    headline: `With ${count(neurons, 'neuron')} and ${spacing(result)}, an SD of ${percent(precision)} takes ${needed} ${each(result)}.`,
    blocks: [stats(result), figure(result), table(result)],
    methods: `The number of trials was chosen from the variance of the bias-corrected estimator of linear Fisher information (Kanitscheider et al. 2015, Eq. 19). For ${count(neurons, 'neuron')}, ${spacing(result)} and an expected information of ${informationOf(result)}, a standard deviation of ${percent(precision)} needs ${needed} ${each(result)}.${driftNote(result)}`,
    references: [KANITSCHEIDER_2015],
  }
}
