// How each kind of series is drawn. ECharts has no error bars or bands, so those are custom series.
import type {
  CustomSeriesOption,
  CustomSeriesRenderItemAPI,
  CustomSeriesRenderItemParams,
  LineSeriesOption,
  ScatterSeriesOption,
  SeriesOption,
} from 'echarts'
import type { Series } from '../analyses/kit/page.ts'
import { chromeOf, colourOf, type Theme, weightOf } from './theme.ts'

/** A point as drawn: `at` is its x after moving aside for other series, and `index` its place in the Series. */
export interface Point {
  index: number
  at: number
  y: number | null
  /** An unbounded end is infinite. */
  interval: [number, number] | null
}

export interface Placed {
  series: Series
  points: Point[]
  /** In the units of the x axis. */
  barWidth: number
  logY: boolean
}

type Shape = ReturnType<NonNullable<CustomSeriesOption['renderItem']>>
type Draw = (toPixel: (x: number, y: number) => number[], index: number) => Shape

/** A custom series with one shape a row. Each row is [x, y, y…], so that the axes make room for all of it. */
function custom({ series, logY }: Placed, rows: number[][], colour: string, draw: Draw, z: number): CustomSeriesOption {
  const isOnAxis = (y: number) => Number.isFinite(y) && !(logY && y <= 0)
  return {
    type: 'custom',
    name: series.name,
    yAxisIndex: series.right ? 1 : 0,
    data: rows.map(([x, ...ys]) => [x, ...ys.map((y) => (isOnAxis(y) ? y : (ys.find(isOnAxis) ?? null)))]),
    encode: { x: 0, y: [1, 2] },
    color: colour,
    clip: true,
    silent: true,
    tooltip: { show: false },
    progressive: 0,
    z,
    renderItem({ dataIndex, coordSys }: CustomSeriesRenderItemParams, api: CustomSeriesRenderItemAPI) {
      const box = coordSys as unknown as { y: number; height: number }
      // What the axis cannot show runs off its head or its foot.
      const beyond = (y: number) => (y > 0 ? box.y - 8 : box.y + box.height + 8)
      return draw((x, y) => (isOnAxis(y) ? api.coord([x, y]) : [api.coord([x, 1])[0], beyond(y)]), dataIndex)
    },
  }
}

function spreads({ points }: Placed): number[][] {
  return points.flatMap(({ at, interval }) => (interval ? [[at, ...interval]] : []))
}

function errorBars(placed: Placed, colour: string, weight: number): CustomSeriesOption {
  const rows = spreads(placed)
  const cap = rows.length > 60 || placed.series.slight ? 0 : 3 * weight
  const draw: Draw = (toPixel, i) => {
    const [[x, low], [, high]] = [toPixel(rows[i][0], rows[i][1]), toPixel(rows[i][0], rows[i][2])]
    const points = [
      [x - cap, low],
      [x + cap, low],
      [x, low],
      [x, high],
      [x - cap, high],
      [x + cap, high],
    ]
    return { type: 'polyline', shape: { points }, style: { stroke: colour, lineWidth: 1.2 * weight, fill: 'none' } }
  }
  return custom(placed, rows, colour, draw, 3)
}

/** One polygon for each unbroken stretch, drawn with the stretch's first row. */
function band(placed: Placed, colour: string): CustomSeriesOption {
  const rows = spreads(placed)
  const stretches = new Map<number, number[][]>()
  let stretch: number[][] | undefined
  let row = 0
  for (const { interval } of placed.points) {
    if (!interval) stretch = undefined
    else {
      if (!stretch) stretches.set(row, (stretch = []))
      stretch.push(rows[row++])
    }
  }
  const draw: Draw = (toPixel, i) => {
    const part = stretches.get(i)
    if (!part) return undefined
    const points = [
      ...part.map(([x, low]) => toPixel(x, low)),
      ...part.map(([x, , high]) => toPixel(x, high)).reverse(),
    ]
    return { type: 'polygon', shape: { points }, style: { fill: colour, opacity: 0.18 } }
  }
  return custom(placed, rows, colour, draw, 1)
}

function bars(placed: Placed, colour: string): CustomSeriesOption {
  const half = placed.barWidth / 2
  const tops = placed.points.flatMap(({ at, y }) => (y === null ? [] : [[at, y]]))
  const draw: Draw = (toPixel, i) => {
    if (i % 2 === 1) return undefined
    const [at, y] = tops[i / 2]
    const [[left, top], [right, base]] = [toPixel(at - half, y), toPixel(at + half, 0)]
    const width = Math.min(right - left, 64)
    const shape = { x: (left + right - width) / 2, y: top, width, height: base - top }
    return { type: 'rect', shape, style: { fill: colour, opacity: placed.series.dashed ? 0.35 : 0.8 } }
  }
  // Two rows a bar, one for each edge, so that the x axis holds the whole of it.
  return custom(
    placed,
    tops.flatMap(([at, y]) => [
      [at - half, y, 0],
      [at + half, y, 0],
    ]),
    colour,
    draw,
    1,
  )
}

/** The line and the symbols. Bars get invisible symbols, which carry their tooltips. */
function centres({ series, points }: Placed, colour: string, theme: Theme): LineSeriesOption | ScatterSeriesOption {
  const { name, draw, dashed } = series
  const crowded = points.length > 150
  const weight = weightOf(theme, series.slight)
  const common = {
    name,
    yAxisIndex: series.right ? 1 : 0,
    data: points.map(({ at, y }) => [at, y]),
    itemStyle:
      dashed && draw !== 'line' && draw !== 'bars'
        ? { color: chromeOf(theme).paper, borderColor: colour, borderWidth: 1.5 * weight }
        : { color: colour },
    emphasis: { disabled: true },
    z: 4,
  }
  if (draw === 'line' || draw === 'line-points') {
    const lineStyle = { color: colour, width: 1.8 * weight, type: dashed ? ('dashed' as const) : ('solid' as const) }
    return {
      ...common,
      type: 'line',
      lineStyle,
      symbol: draw === 'line' ? 'none' : 'circle',
      symbolSize: (crowded ? 3 : 6) * weight,
    }
  }
  const dot = crowded ? 4 : points.length > 60 ? 5 : 7.5
  const size = { points: dot * weight, ticks: [1.2 * weight, 3.5 * weight], bars: 0 }[draw]
  const itemStyle = { ...common.itemStyle, opacity: crowded && draw === 'points' ? 0.55 : 1 }
  return {
    ...common,
    type: 'scatter',
    itemStyle,
    symbol: draw === 'points' ? 'circle' : 'rect',
    symbolSize: size,
    progressive: 0,
    large: points.length > 5000,
  }
}

/** A line does not reach a value that has a gap on both sides, so that gets a dot. */
function lonePoints(placed: Placed, colour: string, theme: Theme): SeriesOption[] {
  const points = placed.points.filter(
    ({ y }, i, all) => y !== null && all[i - 1]?.y == null && all.at(i + 1)?.y == null,
  )
  if (points.length === 0) return []
  const dots = centres({ ...placed, series: { ...placed.series, draw: 'points' }, points }, colour, theme)
  return [{ ...dots, symbolSize: 4 * weightOf(theme), silent: true }]
}

/** The ECharts series that draw one of ours. The first holds its points. */
export function marksOf(placed: Placed, theme: Theme): SeriesOption[] {
  const { draw, ink, low, high, slight } = placed.series
  const colour = colourOf(ink, theme.dark)
  const marks: SeriesOption[] = [centres(placed, colour, theme)]
  if (draw === 'bars') marks.push(bars(placed, colour))
  if (draw === 'line') marks.push(...lonePoints(placed, colour, theme))
  if (low && high)
    marks.push(
      draw === 'line'
        ? band(placed, colour)
        : errorBars(placed, draw === 'bars' ? chromeOf(theme).text : colour, weightOf(theme, slight)),
    )
  return marks
}
