import type { Action, Block, Check, Page, Stats, View } from '../kit/page.ts'
import { DAYAN_ABBOTT_2001, KANITSCHEIDER_2015 } from '../kit/references.ts'
import { count, formatNumber, formatPair, formatPercent, informationUnit } from '../kit/wording.ts'
import { drawable } from '../shared/decoders/figures.ts'
import { timeCheck } from '../shared/decoders/time.ts'
import { DECODERS, referencesOf } from '../shared/decoders/wording.ts'
import { selectPair } from '../shared/pairs/summary.ts'
import { acrossPairs, againstChance, rocPlot, withinPair } from './figures.ts'
import { leading, leadingOver, pairHeadline, summaryHeadline } from './headline.ts'
import { methods } from './methods.ts'
import type { Options } from './options.ts'
import type { DecodedPair, DecodeResult } from './result.ts'
import {
  ACCURACY,
  AREA,
  correlationTable,
  decoderTable,
  DIRECT,
  directCell,
  HELD_OUT,
  heldOutCells,
  pairTable,
  summaryTable,
} from './tables.ts'

/** Of all the pairs together if there is a summary, and else of the one in view. */
function stats(pair: DecodedPair, result: DecodeResult): Stats {
  const [name, found] = result.summary ? leadingOver(result.summary) : leading(pair)
  const unit = informationUnit(result.stimulus)
  const [information, accuracy, area] = heldOutCells(found)
  const label = `${DECODERS[name].label}, ${result.summary ? 'mean held out' : 'held out'}`
  return {
    type: 'stats',
    items: [
      { ...HELD_OUT, label, unit, value: information, ink: name },
      { ...ACCURACY, value: accuracy },
      ...(area === null ? [] : [{ ...AREA, value: area }]),
      ...(result.summary ? [] : [{ ...DIRECT, unit, value: directCell(pair, result), ink: 'bias-corrected' as const }]),
    ],
  }
}

function nextSteps(pair: DecodedPair, { recordedApart }: DecodeResult, options: Options): Block {
  const only = { pair: pair.stimuli }
  const actions: Action[] = [{ label: 'Compare estimators against trials', kind: 'compare', options: only }]
  if (pair.direct.biasCorrected === null && !recordedApart) {
    actions.unshift({ label: 'Extrapolate from fewer neurons', kind: 'scaling', options: only })
  }
  if (options.permutations === 0) {
    const control = { ...options, ...only, splits: 5, permutations: 99 }
    actions.push({ label: 'Test against permuted labels', kind: 'decode', options: control })
  }
  const advice = recordedApart
    ? 'For neurons recorded apart, that is I_shuffle.'
    : pair.direct.biasCorrected === null
      ? 'With too few trials for a direct estimate, report these values as lower bounds.'
      : 'Given many more trials than neurons, the direct estimate is the one to report.'
  return {
    type: 'note',
    tone: 'advice',
    paragraphs: [
      `A decoder learns its weights from two thirds of the trials or fewer, so on average its held-out value falls short of what the population holds. ${advice}`,
    ],
    actions,
  }
}

function overfitting(pair: DecodedPair, { stimulus }: DecodeResult): Check {
  const label = 'Overfitting'
  const [name, { information, training }] = leading(pair)
  if (information === null || training === null) return { label, status: 'untested', detail: 'Nothing was decoded.' }
  const wide = training > 2 * Math.max(information, 0)
  const gap = wide
    ? 'more than twice its held-out value, so the bound may be loose'
    : 'at most twice its held-out value'
  return {
    label,
    status: wide ? 'caution' : 'pass',
    detail: `For ${formatPair(pair.stimuli, stimulus)}, ${DECODERS[name].label} in training reaches ${gap}.`,
  }
}

function chance(pair: DecodedPair, { permutations }: Options): Check {
  const label = 'Permutation test'
  const [name, { permuted }] = leading(pair)
  if (!permuted || permutations < 19) {
    return { label, status: 'untested', detail: 'It takes at least 19 label permutations to reach p = 0.05.' }
  }
  if (permuted.p === null)
    return { label, status: 'untested', detail: 'No permutation can tell the stimulus from time.' }
  return {
    label,
    status: permuted.p <= 0.05 ? 'pass' : 'caution',
    detail: `${DECODERS[name].label} scores ${formatPercent(permuted.accuracy)} over ${count(permutations, 'permutation')} of the labels (p = ${formatNumber(permuted.p, 2)}).`,
  }
}

export function present(result: DecodeResult, options: Options, view: View): Page {
  const { stimulus, pairs, summary } = result
  const { pair, selectors, selects } = selectPair(pairs, stimulus, view)
  const several = pairs.length > 1
  const blocks = [
    stats(pair, result),
    ...drawable(several ? [acrossPairs(result)] : []),
    ...(summary ? [summaryTable(summary, stimulus)] : []),
    ...drawable([withinPair(pair, stimulus), rocPlot(pair, result)]),
    decoderTable(pair, stimulus),
    ...(options.correlations ? [correlationTable(pair, result)] : []),
    ...drawable(options.permutations > 0 ? [againstChance(pair, stimulus)] : []),
    ...(several ? [{ ...pairTable(result), selects }] : []),
    nextSteps(pair, result, options),
  ]
  const lines = [
    ...(summary ? [summaryHeadline(summary, result)] : []),
    ...(summary && view.pair === undefined ? [] : [pairHeadline(pair, result)]),
  ]
  return {
    headline: lines.join(' '),
    selectors,
    blocks,
    checks: [
      ...timeCheck(pair.time, 'stretches of time were held out'),
      overfitting(pair, result),
      chance(pair, options),
    ],
    methods: methods(result, options),
    references: [
      KANITSCHEIDER_2015,
      ...(result.falseAlarms ? [DAYAN_ABBOTT_2001] : []),
      ...referencesOf(options.method),
    ],
  }
}
