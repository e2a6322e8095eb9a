import { type Measure, MEASURES } from '../../core/fisher/measures.ts'
import type { Check, Page, Plot, Stats, Table, View } from '../kit/page.ts'
import { KANITSCHEIDER_2015 } from '../kit/references.ts'
import { count, formatCell, informationUnit, listNames } from '../kit/wording.ts'
import { crossedTable } from '../shared/crossed/table.ts'
import { seriesOf } from '../shared/pairs/marks.ts'
import { LOCAL_METHOD, modelMethod, sentences, sizeMethod } from '../shared/pairs/methods.ts'
import { informationAxis, informationQuantity, quantityAtSize } from '../shared/pairs/quantities.ts'
import { ZOU_DONNER_2008 } from '../shared/pairs/references.ts'
import { rangeIn } from '../shared/pairs/sources.ts'
import {
  bothStimuli,
  boundedCell,
  describeP,
  describeScope,
  describeTrials,
  labelOf,
  pCell,
} from '../shared/pairs/summary.ts'
import type { ConditionsResult } from './result.ts'
import { type Shown, shownIn } from './view.ts'

const SUBJECTS: Record<Measure, string> = { biasCorrected: 'Information', shuffle: 'I_shuffle', diag: 'I_diag' }

/** The measure in view: unless one is chosen, the first that every comparison has. */
function measureInView({ differences }: Shown, view: View): Measure {
  return (
    MEASURES.find((name) => name === view.measure) ??
    MEASURES.find((name) => differences.every((each) => each[name])) ??
    'biasCorrected'
  )
}

function headline(
  { comparisons, stimulus }: ConditionsResult,
  { about, size, differences }: Shown,
  measure: Measure,
): string {
  const subject = `${SUBJECTS[measure]}${size === null ? '' : ` of ${count(size, 'neuron')}`} about ${about}`
  const [{ condition, baseline }] = comparisons
  const tested = differences.flatMap((each, k) =>
    each[measure] ? [{ ...each[measure], condition: comparisons[k].condition }] : [],
  )
  if (tested.length === 0) return `${subject} cannot be compared with these trials.`
  const [{ value, ci95, p }] = tested
  if (p === null || tested.some((each) => each.p === null))
    return `${subject} cannot be compared: responses drift, and the design cannot tell that from a real difference.`
  if (comparisons.length > 1) {
    const differing = tested.filter((each) => Number(each.p) < 0.05 / tested.length).map((each) => each.condition)
    const where = differing.length > 0 ? `for ${listNames(differing, 4)}` : 'for no other condition'
    return `${subject} differs clearly from ${baseline} ${where}, allowing for ${count(tested.length, 'comparison')}.`
  }
  if (p >= 0.05) return `${subject} is not clearly different for ${condition} than for ${baseline} (${describeP(p)}).`
  const [low, high] = value > 0 ? ci95 : ci95.map((end) => end && -end).reverse()
  const amount = formatCell({ value: Math.abs(value), interval: [low, high] })
  return `${subject} is ${amount} ${informationUnit(stimulus)} ${value > 0 ? 'higher' : 'lower'} for ${condition} than for ${baseline} (${describeP(p)}).`
}

function stats(
  { conditions, stimulus }: ConditionsResult,
  { estimates, differences, size }: Shown,
  measure: Measure,
): Stats[] {
  if (conditions.length > 2) return []
  const quantity = quantityAtSize(measure, stimulus, size)
  const items = conditions.map(({ label }, k) => ({
    ...quantity,
    label,
    value: boundedCell(rangeIn(estimates[k], measure), 'Undefined'),
  }))
  const difference = {
    label: 'Difference',
    unit: quantity.unit,
    value: boundedCell(differences[0][measure], 'Undefined'),
  }
  return [{ type: 'stats', items: [...items, difference] }]
}

function figure({ conditions, stimulus }: ConditionsResult, { estimates, size }: Shown, measure: Measure): Plot[] {
  const quantity = quantityAtSize(measure, stimulus, size)
  const series = seriesOf(
    estimates.map((each) => ({ ...quantity, value: null, ...each[measure] })),
    'points',
  )
  if (series.y.every((value) => value === null)) return []
  const y = { ...informationAxis(stimulus), min: series.y.some((value) => Number(value) < 0) ? undefined : 0 }
  const x = { label: '', categories: conditions.map(({ label }) => label) }
  return [
    {
      type: 'plot',
      id: 'conditions',
      title: `${quantity.label} in each condition`,
      caption: 'Bars are 95% intervals.',
      x,
      y,
      series: [series],
    },
  ]
}

function estimatesTable(result: ConditionsResult, { estimates, size }: Shown): Table {
  const { conditions, stimulus, recordedApart, place } = result
  const lack = (name: Measure) =>
    recordedApart ? 'Recorded apart' : name === 'diag' ? 'Lost in noise' : 'Too few trials'
  return {
    type: 'table',
    id: 'estimates',
    title: 'Estimates',
    columns: [
      { label: 'Condition' },
      { label: `Trials at ${labelOf(result, stimulus)}` },
      { label: 'Neurons' },
      ...MEASURES.map((name) => quantityAtSize(name, stimulus, size)),
    ],
    rows: conditions.map(({ label, trials, neurons }, k) => [
      label,
      place ? trials[0] + trials[1] : trials.join(' + '),
      neurons,
      ...MEASURES.map((name) => boundedCell(rangeIn(estimates[k], name), lack(name))),
    ]),
  }
}

function differencesTable({ comparisons, stimulus }: ConditionsResult, { differences, size }: Shown): Table {
  return {
    type: 'table',
    id: 'differences',
    title: `Differences from ${comparisons[0].baseline}`,
    caption: 'Brackets hold 95% intervals. Each p is two-sided, and is not adjusted for the number of rows.',
    columns: [
      { label: 'Condition' },
      { label: 'Measure' },
      { label: 'Difference', unit: informationUnit(stimulus) },
      { label: 'p' },
    ],
    rows: differences.flatMap((each, k) =>
      MEASURES.map((name) => [
        comparisons[k].condition,
        quantityAtSize(name, stimulus, size).label,
        boundedCell(each[name], 'Undefined'),
        pCell(each[name]),
      ]),
    ),
  }
}

function crossings(result: ConditionsResult, { size }: Shown): Table[] {
  const { comparisons, conditions, stimulus } = result
  const own = conditions.map((each) => (size === null ? each : each.matched)?.biasCorrected ?? null)
  const rows = comparisons.flatMap(({ condition, baseline, crossed }, i) => {
    const found = size === null ? crossed : crossed?.matched
    if (!found) return []
    return [
      { train: baseline, test: condition, crossing: found.fromBaseline, own: own[i + 1] },
      { train: condition, test: baseline, crossing: found.toBaseline, own: own[0] },
    ]
  })
  const title = `Does one decoder serve both, at ${labelOf(result, stimulus)}?`
  return rows.some(({ crossing }) => crossing.value !== null) ? [{ ...crossedTable(rows, stimulus, size), title }] : []
}

function sizeCheck({ conditions }: ConditionsResult, { size }: Shown): Check {
  const sizes = conditions.map(({ neurons }) => neurons)
  const [fewest, most, label] = [Math.min(...sizes), Math.max(...sizes), 'Population sizes']
  if (size !== null)
    return {
      label,
      status: 'pass',
      detail: `Every condition is measured in random subsets of ${count(size, 'neuron')}.`,
    }
  if (fewest === most) return { label, status: 'pass', detail: `Each condition has ${count(most, 'varying neuron')}.` }
  const detail = `The conditions have from ${fewest} to ${most} varying neurons. More neurons carry more information, whatever else differs.`
  return { label, status: most > 1.1 * fewest ? 'caution' : 'pass', detail }
}

function methods(result: ConditionsResult): string {
  const { conditions, comparisons, split, stimulus, averaged, place } = result
  const listed = listNames(
    conditions.map(
      ({ label, neurons, trials }) => `${label} (${count(neurons, 'neuron')}, ${describeTrials({ trials, place })})`,
    ),
    12,
  )
  const dependence =
    split === 'neurons'
      ? 'with the correlation that their shared trials cause taken from the jackknife'
      : 'treating the conditions’ trials as independent'
  return sentences(
    `Bias-corrected linear Fisher information (Kanitscheider et al. 2015), I_shuffle and I_diag about ${bothStimuli(result, stimulus)} were estimated for ${listed}.`,
    averaged && comparisons[0].overall
      ? `They were also averaged over ${describeScope(averaged)}, with a jackknife that allows for the trials that those share.`
      : '',
    place ? LOCAL_METHOD : '',
    modelMethod(
      result,
      conditions.map(({ time }) => time),
    ),
    sizeMethod(result.size),
    `The interval for I inverts the noncentral F distribution; the others come from a jackknife over groups of trials. Intervals and two-sided tests for differences combine these (Zou and Donner 2008), ${dependence}.`,
    comparisons[0].crossed ? 'Crossed information follows Eq. 28 of Kanitscheider et al. (2015).' : '',
  )
}

export function present(result: ConditionsResult, view: View): Page {
  const { shown, selectors } = shownIn(result, view)
  const measure = measureInView(shown, view)
  const choices = MEASURES.map((value) => ({ value, label: informationQuantity(value, result.stimulus).label }))
  return {
    headline: headline(result, shown, measure),
    selectors: [{ id: 'measure', label: 'Measure', value: measure, choices }, ...selectors],
    blocks: [
      ...stats(result, shown, measure),
      ...figure(result, shown, measure),
      estimatesTable(result, shown),
      differencesTable(result, shown),
      ...crossings(result, shown),
    ],
    checks: [sizeCheck(result, shown)],
    methods: methods(result),
    references: [KANITSCHEIDER_2015, ZOU_DONNER_2008],
  }
}
