import type { Action, Block, Note, Page, Selector, View } from '../kit/page.ts'
import { orderCheck } from '../shared/pairs/checks.ts'
import { entryChecks, evidenceCheck, unwarned, worstChecks } from './checks.ts'
import { entriesOf, type Entry } from './entries.ts'
import { allPairsPlot, curvePlots, oneEntryPlot } from './figures.ts'
import { entryHeadline, summaryHeadline } from './headlines.ts'
import { mapBlocks } from './map.ts'
import { methodsOf } from './methods.ts'
import { BOUNDING_DECODERS, type FisherResult, type Summary } from './result.ts'
import { stats } from './stats.ts'
import { alternativesTable, estimatesTable, lackOf } from './tables.ts'

/** `entry` is the pair or place in view, or the first if their mean is. */
function nextSteps({ recordedApart, covariates = [] }: FisherResult, entry: Entry, isChosen: boolean): Note[] {
  const { gap, isAmple, whole, alternatives } = entry
  const here = isChosen ? entry.options : {}
  const on = (label: string, kind: string, more = {}): Action => ({ label, kind, options: { ...here, ...more } })
  const fixed = covariates.length > 0 ? { covariates } : {}
  const decode = (label: string, more = {}) =>
    gap === null ? { label, kind: 'reconstruct', options: {} } : on(label, 'decode', more)
  if (recordedApart) return []
  if (isAmple) {
    const paragraphs = [
      'The interval assumes roughly Gaussian responses whose covariance changes little between the stimuli that are compared.',
    ]
    return [
      {
        type: 'note',
        paragraphs,
        actions: [decode('Compare with decoders'), on('Do correlations matter?', 'correlations', fixed)],
      },
    ]
  }
  if (!whole.shuffle) {
    const paragraphs = [
      'Every estimate needs several trials at or near each stimulus, and responses that vary between them.',
    ]
    return [
      {
        type: 'note',
        tone: 'advice',
        paragraphs,
        actions: [{ label: 'Look over the recording', kind: 'overview', options: {} }],
      },
    ]
  }
  const paragraphs = [
    'The covariance of this many neurons cannot be inverted reliably from so few trials. Random subsets of them can be measured without bias, and cross-validated decoders bound the whole from below. I_shuffle and I_diag need no inverse.',
  ]
  const actions = [
    ...(alternatives || gap === null
      ? []
      : [on('Add the lower bounds', 'fisher', { ...fixed, alternatives: 'always' })]),
    on('See how information grows with neurons', 'scaling', fixed),
    decode('Run the decoders', { method: BOUNDING_DECODERS.map(({ method }) => method) }),
  ]
  return [{ type: 'note', tone: 'advice', title: 'What works with these trials', paragraphs, actions }]
}

function summaryStats(result: FisherResult, summary: Summary): Block {
  return stats(result, {
    ...summary,
    answer: summary,
    gap: null,
    lack: result.recordedApart ? 'Recorded apart' : 'Too few trials',
  })
}

function entryStats(result: FisherResult, entry: Entry): Block {
  const { lead, gap, alternatives, estimates } = entry
  const { withDrift, plain } = estimates
  const decoded = alternatives?.decoders[BOUNDING_DECODERS[0].method]
  return stats(result, {
    answer: lead,
    gap,
    lack: lackOf(entry, result),
    decoded,
    extrapolated: alternatives?.extrapolated,
    withDrift,
    plain,
  })
}

function figures(result: FisherResult, entries: Entry[]): Block[] {
  if (entries.length > 1 && result.points) return curvePlots(result, entries, result.points)
  const plot = entries.length > 1 ? allPairsPlot(result, entries) : oneEntryPlot(entries[0], result.stimulus)
  return plot.series.length > 0 ? [plot] : []
}

function presentMap(result: FisherResult, map: NonNullable<FisherResult['map']>, summary: Summary): Page {
  return {
    headline: summaryHeadline(result, summary),
    blocks: [summaryStats(result, summary), ...mapBlocks(map, result.stimulus)],
    checks: [
      ...evidenceCheck(summary, false),
      ...worstChecks(
        map.points
          .filter(({ matrix }) => matrix)
          .map(({ at, time }) => ({ label: `(${at.join(', ')})`, checks: [orderCheck(time)] })),
      ),
    ],
    ...methodsOf(result),
  }
}

export function present(result: FisherResult, view: View): Page {
  const { stimulus, points, map } = result
  if (map && result.summary) return presentMap(result, map, result.summary)
  const entries = entriesOf(result)
  const values = entries.map((_, k) => String(k))
  const summary = entries.length > 1 ? result.summary : undefined
  const place = values.indexOf(view.pair ?? '')
  const [entry, mean] = [entries[Math.max(0, place)], place < 0 ? summary : undefined]
  const choices = [
    ...(summary ? [{ value: 'all', label: 'The mean' }] : []),
    ...entries.map(({ label }, k) => ({ value: values[k], label })),
  ]
  const selector: Selector = {
    id: 'pair',
    label: points ? 'Place' : 'Pair',
    value: mean ? 'all' : values[Math.max(0, place)],
    choices,
  }
  const { time } = entry.estimates
  const checks = mean
    ? worstChecks(entries.map((each, k) => ({ label: each.label, checks: entryChecks(result, each, k) })))
    : entryChecks(result, entry, Math.max(0, place))
  return {
    headline: mean ? summaryHeadline(result, mean) : entryHeadline(result, entry),
    selectors: entries.length > 1 ? [selector] : [],
    blocks: [
      mean ? summaryStats(result, mean) : entryStats(result, entry),
      ...figures(result, entries),
      ...(mean ? [] : alternativesTable(entry, stimulus)),
      { ...estimatesTable(result, entries), selects: entries.length > 1 ? { selector: 'pair', values } : undefined },
      ...nextSteps(
        result,
        mean ? (entries.find(({ isAmple }) => isAmple === (mean.size === null)) ?? entry) : entry,
        !mean,
      ),
    ],
    checks: [
      ...evidenceCheck(mean ?? entry.lead, !mean && !(time?.modelled && time.inflation > 1)),
      ...unwarned(result, checks),
    ],
    ...methodsOf(result),
  }
}
