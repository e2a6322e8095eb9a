import type { EChartsOption, TooltipComponentFormatterCallbackParams } from 'echarts'
import type { Axis, Plot, Series } from '../analyses/kit/page.ts'
import { formatNumber, withUnit } from '../analyses/kit/wording.ts'
import { axisOption } from './axes.ts'
import { extentOf } from './extent.ts'
import { EDGE, frameOf } from './frame.ts'
import { guidesOf } from './guides.ts'
import { distinctName } from './labels.ts'
import { legendEntries, legendOf } from './legend.ts'
import { marksOf, type Placed } from './marks.ts'
import { horizontalSpan, verticalSpans } from './ranges.ts'
import type { Laid, Setting } from './setting.ts'

function smallestStep(values: number[]): number {
  const sorted = [...new Set(values)].sort((a, b) => a - b)
  return sorted.length < 2 ? 1 : extentOf(sorted.slice(1).map((value, i) => value - sorted[i]))[0]
}

/** An estimate with only one end of its interval is unbounded on the other side. With no bar, it would look exact. */
function intervalAt({ y, low, high }: Series, index: number): [number, number] | null {
  const ends = [low?.[index] ?? -Infinity, high?.[index] ?? Infinity] as [number, number]
  const known = ends.filter(Number.isFinite).length
  return known === 2 || (known === 1 && y[index] !== null) ? ends : null
}

/** On a categorical axis, series that share a category stand side by side in it. */
function place({ x, y, right, series: all }: Plot): Placed[] {
  const sharing = new Map<number, Series[]>()
  for (const series of x.categories ? all.filter(({ draw }) => draw !== 'line') : []) {
    for (const at of new Set(series.x)) sharing.set(at, [...(sharing.get(at) ?? []), series])
  }
  const most = extentOf([1, ...[...sharing.values()].map(({ length }) => length)])[1]
  const draws = new Set(all.map(({ draw }) => draw))
  // Joined points move only enough to part their error bars, or the lines would seem to be out of step.
  const slot = draws.has('bars') ? 0.8 / most : Math.min(draws.has('line-points') ? 0.04 : 0.14, 0.7 / most)
  return all.map((series) => {
    const logY = (series.right ? right : y)?.log ?? false
    const points = series.x.map((at, index) => {
      const others = sharing.get(at) ?? []
      const shift = others.includes(series) ? slot * (others.indexOf(series) - (others.length - 1) / 2) : 0
      const value = series.y.at(index) ?? null
      const drawn = value !== null && !(logY && value <= 0) ? value : null
      return { index, at: at + shift, y: drawn, interval: intervalAt(series, index) }
    })
    const barWidth = series.draw === 'bars' ? 0.92 * (x.categories ? slot : smallestStep(series.x)) : 0
    return { series, points: points.filter(({ at }) => !x.log || at > 0), barWidth, logY }
  })
}

function valueOn(axis: Axis, value: number): string {
  return axis.categories?.[Math.round(value)] ?? withUnit(formatNumber(value, 4), axis.unit ?? '')
}

function tooltipText(
  plot: Plot,
  owners: (Placed | undefined)[],
  hovered: TooltipComponentFormatterCallbackParams,
): string {
  const lines = [hovered].flat().flatMap(({ seriesIndex, dataIndex }) => {
    const owner = owners[seriesIndex ?? -1]
    const point = owner?.points[dataIndex]
    if (!owner || point?.y == null) return []
    const { labels, x, right } = owner.series
    const spread = point.interval ? `  [${point.interval.map((end) => formatNumber(end)).join(', ')}]` : ''
    const heading = [labels?.[point.index], valueOn(plot.x, x[point.index])].filter(Boolean).join(' · ')
    return [
      heading,
      `${distinctName(owner.series, plot.series)}: ${valueOn((right && plot.right) || plot.y, point.y)}${spread}`,
    ]
  })
  return [...new Set(lines)].slice(0, 12).join('\n')
}

export function layPlot(plot: Plot, { theme, size, head, least, corner, sharesLegend }: Setting): Laid {
  const placed = place(plot)
  const start = { x: corner?.width ?? EDGE, y: head + EDGE }
  const legend = legendOf(sharesLegend ? [] : legendEntries(plot), start, size, theme)
  const [y, right] = verticalSpans(plot)
  const isMap = plot.equalScales && !plot.x.log && !plot.y.log
  const frame = frameOf(
    {
      x: horizontalSpan(plot, placed),
      y,
      right,
      head: Math.max(head + legend.height, corner?.height ?? 0),
      least,
      shape: isMap ? (across, up) => (up.max - up.min) / (across.max - across.min) : undefined,
    },
    size,
    theme,
  )
  const marks = placed.map((each) => marksOf(each, theme))
  const owners = marks.flatMap((group, i) => group.map((_, part) => (part === 0 ? placed[i] : undefined)))
  const scattered = isMap || plot.series.some(({ draw, labels }) => draw === 'ticks' || labels)
  const option = {
    xAxis: axisOption(frame.x, theme),
    yAxis: [axisOption(frame.y, theme, true), ...(frame.right ? [axisOption(frame.right, theme)] : [])],
    series: marks.flat(),
    tooltip: { trigger: scattered ? 'item' : 'axis', formatter: (hovered) => tooltipText(plot, owners, hovered) },
  } as EChartsOption
  return { option, frame, graphics: [...legend.graphics, ...guidesOf(plot, placed, frame, theme)] }
}
