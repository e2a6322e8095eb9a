import type { EChartsOption, HeatmapSeriesOption, TooltipComponentFormatterCallbackParams } from 'echarts'
import { color } from 'echarts/core'
import type { Heatmap } from '../analyses/kit/page.ts'
import { formatNumber, withUnit } from '../analyses/kit/wording.ts'
import { range } from '../core/numeric/vector.ts'
import { axisOption, type FittedAxis } from './axes.ts'
import { extentOf } from './extent.ts'
import { type Frame, frameOf } from './frame.ts'
import type { Laid, Setting } from './setting.ts'
import { lineHeight, textWidth } from './text.ts'
import { DIVERGING, SEQUENTIAL, type Theme } from './theme.ts'

const BAR_STEPS = 48

function scaleEnds({ values, scale }: Heatmap): [number, number] {
  const [low, high] = extentOf(values.flat())
  const reach = Math.max(Math.abs(low), Math.abs(high))
  const min = scale.min ?? (scale.diverging ? -reach : low)
  const max = scale.max ?? (scale.diverging ? reach : high)
  return [min, max > min ? max : min + 1]
}

/** Where the cells have room, each shows its number. ECharts picks dark or light type to suit the cell. */
function cellLabels({ x, y }: Heatmap, values: number[], { box }: Frame, theme: Theme): HeatmapSeriesOption['label'] {
  const [width, height] = [box.width / x.categories.length, box.height / y.categories.length]
  const fits = (value: number) => textWidth(formatNumber(value), theme) + theme.fontSize / 3 < width
  const show = height > 1.5 * lineHeight(theme) && values.every(fits)
  return { show, formatter: ({ dataIndex }) => formatNumber(values[dataIndex]), fontSize: theme.fontSize }
}

/** Plain strips, since not every PDF viewer draws a gradient alike. Each runs under the next, so that no seam shows. */
function colourBar(colours: string[], { box }: Frame, left: number, width: number) {
  return range(BAR_STEPS).map((i) => ({
    type: 'rect',
    silent: true,
    shape: { x: left, y: box.top, width, height: box.height * (1 - i / BAR_STEPS) },
    style: { fill: color.lerp((i + 0.5) / BAR_STEPS, colours) },
  }))
}

export function layHeatmap(map: Heatmap, { theme, size, head, least }: Setting): Laid {
  const { x, y, values, scale } = map
  const [min, max] = scaleEnds(map)
  const colours = scale.diverging ? DIVERGING : SEQUENTIAL
  const data = values.flatMap((row, j) => row.flatMap((value, i) => (value === null ? [] : [[i, j, value]])))
  const [gap, bar] = [0.6 * theme.fontSize, 0.8 * theme.fontSize]
  const frame = frameOf(
    {
      x: { axis: x, extent: [0, 1] },
      y: { axis: y, extent: [0, 1] },
      right: { axis: { ...scale, min, max }, extent: [min, max] },
      aside: gap + bar,
      shape: x.categories.length === y.categories.length ? () => 1 : undefined,
      head,
      least,
    },
    size,
    theme,
  )
  const ofCells = (fitted: FittedAxis, categories: string[]) => {
    const { axisLabel, axisLine } = axisOption(fitted, theme)
    const formatter = (place: string) => fitted.ticks.find(({ value }) => value === Number(place))?.label ?? ''
    const places = range(categories.length).map(String)
    return {
      type: 'category',
      data: places,
      axisLine,
      axisTick: { show: false },
      axisLabel: { ...axisLabel, formatter },
    }
  }
  const tooltip = (hovered: TooltipComponentFormatterCallbackParams) => {
    const [i, j, value] = data[[hovered].flat()[0].dataIndex]
    return `${x.label}: ${x.categories[i]}\n${y.label}: ${y.categories[j]}\n${scale.label}: ${withUnit(formatNumber(value), scale.unit ?? '')}`
  }
  const numbers = data.map(([, , value]) => value)
  const cells: HeatmapSeriesOption = {
    type: 'heatmap',
    data,
    label: cellLabels(map, numbers, frame, theme),
    progressive: theme.cellsAFrame ?? 0,
    progressiveThreshold: theme.cellsAFrame,
  }
  const option = {
    xAxis: ofCells(frame.x, x.categories),
    yAxis: [
      ofCells(frame.y, y.categories),
      frame.right && { ...axisOption(frame.right, theme), position: 'right', offset: gap + bar },
    ],
    visualMap: { type: 'continuous', show: false, min, max, inRange: { color: colours } },
    series: [cells],
    tooltip: { trigger: 'item', formatter: tooltip },
  } as EChartsOption
  return { option, frame, graphics: colourBar(colours, frame, frame.box.left + frame.box.width + gap, bar) }
}
