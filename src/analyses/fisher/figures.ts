import { discrimination } from '../../core/fisher/derived.ts'
import type { Ranged } from '../../core/fisher/measured.ts'
import { quantile, range } from '../../core/numeric/vector.ts'
import { axisUnit } from '../../core/recording/recording.ts'
import type { Axis, Plot, Series } from '../kit/page.ts'
import { type Mark, marksPlot, seriesOf } from '../shared/pairs/marks.ts'
import { informationAxis, informationQuantity, quantityAtSize } from '../shared/pairs/quantities.ts'
import type { StimulusSummary } from '../shared/pairs/summary.ts'
import { type Entry, hasInterval } from './entries.ts'
import { BOUNDING_DECODERS, type FisherPoint, type FisherResult } from './result.ts'

/** Beyond this many pairs, only the leading measure has bars. */
const MOST_BARRED = 30

/** A value with no upper bound can be many times too high, and would flatten the rest of a plot. */
function markOf(found: Ranged | null | undefined): Pick<Mark, 'value' | 'ci95'> {
  if (!found || (hasInterval(found) && found.ci95[1] === null)) return { value: null }
  return { value: found.value, ci95: hasInterval(found) ? found.ci95 : null }
}

function marksOf({ lead, alternatives, estimates }: Entry, space: StimulusSummary, size: number | null): Mark[] {
  const shown = lead.size === size ? lead : null
  return [
    { ...quantityAtSize('biasCorrected', space, size), ...markOf(shown?.information) },
    { ...quantityAtSize('shuffle', space, size), ...markOf(shown?.shuffle) },
    { ...quantityAtSize('diag', space, size), ...markOf(shown?.diag) },
    { ...informationQuantity('naive', space), value: size === null ? estimates.naive : null },
    { ...informationQuantity('extrapolated', space), ...markOf(alternatives?.extrapolated) },
  ]
}

const UNBOUNDED = ' I_diag is drawn only where it has an upper bound.'
const unboundedNote = (entries: Entry[]) =>
  entries.some(({ lead: { diag } }) => hasInterval(diag) && diag?.ci95[1] === null) ? UNBOUNDED : ''
const fromZero = (series: Series[]) => (series.some(({ y }) => y.some((value) => Number(value) < 0)) ? undefined : 0)

export function oneEntryPlot(entry: Entry, space: StimulusSummary): Plot {
  const { alternatives, estimates, label, lead } = entry
  const decoders = BOUNDING_DECODERS.map(({ method, label }) => ({
    label,
    ink: method,
    ...markOf(alternatives?.decoders[method]),
  }))
  return marksPlot([...marksOf(entry, space, lead.size), ...decoders], space, {
    id: 'estimates',
    title: `Estimates for ${label}`,
    caption: `Bars are 95% intervals.${unboundedNote([entry])}`,
    guides: estimates.truth
      ? [{ axis: 'y', value: estimates.truth.information, label: lead.size === null ? 'True I' : 'True I of all' }]
      : [],
  })
}

function seriesOver(
  { stimulus, summary }: FisherResult,
  entries: Entry[],
  draw: Series['draw'],
  x?: number[],
): Series[] {
  const size = summary?.size ?? null
  const marks = entries.map((entry): Mark[] => [
    ...marksOf(entry, stimulus, size),
    { label: 'True I', ink: 'truth', value: size === null ? (entry.estimates.truth?.information ?? null) : null },
  ])
  return range(marks[0].length)
    .map((k) =>
      seriesOf(
        marks.map((each) => each[k]),
        draw,
        x,
      ),
    )
    .filter(({ y }) => y.some((value) => value !== null))
    .map((each) => ({ ...each, dashed: each.ink === 'naive' || each.ink === 'truth' }))
}

export function allPairsPlot(result: FisherResult, entries: Entry[]): Plot {
  const { stimulus } = result
  const all = seriesOver(result, entries, stimulus.kind === 'categorical' ? 'points' : 'line-points')
  const series = entries.length > MOST_BARRED ? all.slice(0, 1) : all
  return {
    type: 'plot',
    id: 'information',
    title: result.summary?.over === 'all' ? 'Information at some of the pairs' : 'Information at each pair',
    caption: `Bars are 95% intervals.${result.summary?.over === 'all' ? ' Categories have no order: these are successive ones, the mean is over any two, and All pairs has the whole map.' : ''}${series.length > 1 ? unboundedNote(entries) : ''}`,
    x: { label: stimulus.name, categories: entries.map(({ label }) => label) },
    y: { ...informationAxis(stimulus), min: fromZero(series) },
    series,
  }
}

/** An interval that reaches this many times higher than nearly all the others would flatten the curve. */
const OUTLYING = 5

/** The entries, with nothing to draw at those that are far less precise than the rest. */
function withoutOutliers(entries: Entry[]): Entry[] {
  const reach = ({ lead }: Entry) => lead.information?.ci95[1] ?? 0
  const limit = OUTLYING * quantile(entries.map(reach), 0.75)
  return entries.map((entry) =>
    reach(entry) > limit ? { ...entry, lead: { ...entry.lead, information: null, shuffle: null, diag: null } } : entry,
  )
}

/** The information along a continuous stimulus, the threshold that follows from it, and the spans and trials behind it. */
export function curvePlots(result: FisherResult, entries: Entry[], points: FisherPoint[]): Plot[] {
  const { stimulus } = result
  const order = range(points.length).sort((a, b) => points[a].at - points[b].at)
  const [sorted, at] = [withoutOutliers(order.map((k) => entries[k])), order.map((k) => points[k].at)]
  const x: Axis = { label: stimulus.name, unit: stimulus.unit, log: stimulus.log, min: at[0], max: at[at.length - 1] }
  const series = seriesOver(result, sorted, 'line', at).filter(({ ink }) => ink !== 'naive')
  const thresholds = sorted.map(({ lead: { information } }): Mark => {
    const [value, low, high] = [information?.value, ...(information?.ci95 ?? [])].map(
      (each) => discrimination(each ?? 0, 1).threshold,
    )
    return { label: 'Threshold', ink: 'bias-corrected', ...(low ? { value, ci95: [high, low] } : { value: null }) }
  })
  const unit = axisUnit(stimulus)
  const plots: Plot[] = [
    {
      type: 'plot',
      id: 'information',
      title: `Information along ${stimulus.name}`,
      caption: `Bands are 95% intervals, each for one place. Places whose spans overlap share trials.${sorted.some((entry) => !entries.includes(entry)) ? ' A gap is a place whose interval is far off this scale; the table has it.' : ''}${unboundedNote(entries)}`,
      x,
      y: { ...informationAxis(stimulus), min: fromZero(series) },
      series,
    },
    {
      type: 'plot',
      id: 'threshold',
      title: 'Discrimination threshold',
      caption: '1/√I with its 95% interval, where the information is surely above zero.',
      half: true,
      x,
      y: { label: 'Threshold', unit, min: 0 },
      series: [seriesOf(thresholds, 'line-points', at)].filter(({ y }) => y.some((value) => value !== null)),
    },
    {
      type: 'plot',
      id: 'spans',
      title: 'Span and occupancy',
      caption: 'How far to either side each place’s fit reaches, and the trials within that.',
      half: true,
      x,
      y: { label: 'Span', unit, min: 0 },
      right: { label: 'Trials', min: 0 },
      series: [
        { name: 'Span', draw: 'line-points', x: at, y: order.map((k) => points[k].span), ink: 1 },
        {
          name: 'Trials',
          draw: 'line',
          x: at,
          y: order.map((k) => points[k].trials),
          ink: 'muted',
          dashed: true,
          right: true,
        },
      ],
    },
  ]
  return plots.filter((plot) => plot.series.length > 0)
}
