// Fits an axis's ticks and their labels to its length, so that none prints over another.
import type { XAXisComponentOption } from 'echarts'
import type { Axis } from '../analyses/kit/page.ts'
import { range } from '../core/numeric/vector.ts'
import { numericScale, type Scale, shareOf } from './scale.ts'
import { lineHeight, linesOf, shortened, textWidth, widest, wrapped } from './text.ts'
import { chromeOf, type Theme } from './theme.ts'

export type AxisOption = Omit<XAXisComponentOption, 'mainType' | 'position'>

export interface FittedAxis extends Scale {
  /** Of the labels, in degrees. */
  slant: number
  /** How far the ticks and labels reach out from the axis. */
  depth: number
  /** How far the labels reach beyond its start and its end. */
  overhang: [number, number]
}

/** The length of an axis, and the most depth that its labels may take. */
export interface Room {
  length: number
  depth: number
}

const labelGap = ({ fontSize }: Theme) => 0.55 * fontSize
const linesIn = (label: string) => label.split('\n').length

/** Categories stand at 0, 1, 2… of a numeric axis, so that several series can sit side by side within one. */
function categoryScale(labels: string[], least: number, fit = (label: string) => label): Scale {
  // A stride that divides the list falls on round values, such as the quarters of a circle.
  const strides = range(Math.floor(least / 2) + 1).map((more) => least + more)
  const every = strides.find((stride) => labels.length % stride === 0) ?? least
  const ticks = labels.flatMap((label, value) => (value % every === 0 ? [{ value, label: fit(label) }] : []))
  return { min: -0.5, max: Math.max(1, labels.length) - 0.5, log: false, ticks }
}

function lying(scale: Scale, slant: number, { length }: Room, theme: Theme): FittedAxis {
  const [sine, cosine] = [Math.sin, Math.cos].map((part) => part((slant * Math.PI) / 180))
  const boxes = scale.ticks.map(({ value, label }) => {
    const [width, height] = [textWidth(label, theme), linesIn(label) * lineHeight(theme)]
    const at = shareOf(scale, value) * length
    if (slant === 0) return { from: at - width / 2, to: at + width / 2, depth: height }
    const half = height / 2
    return { from: at - width * cosine - half * sine, to: at + half * sine, depth: width * sine + half * cosine }
  })
  const most = (part: (box: (typeof boxes)[number]) => number) => Math.max(0, ...boxes.map(part))
  const overhang: [number, number] = [most(({ from }) => -from), most(({ to }) => to - length)]
  return { ...scale, slant, depth: labelGap(theme) + most(({ depth }) => depth), overhang }
}

/** Level if they fit, in up to three lines; else slanted, and last of all upright with some left out. */
function lyingCategories(labels: string[], room: Room, theme: Theme): FittedAxis {
  const [pitch, line] = [room.length / labels.length, lineHeight(theme)]
  const width = widest(labels, theme) + theme.fontSize / 2
  // Short numbers stay level, and some are left out, since the reader can count between them.
  if (width <= pitch || (width < 4.5 * theme.fontSize && labels.every((label) => /\d/.test(label))))
    return lying(categoryScale(labels, Math.ceil(width / pitch)), 0, room, theme)
  const across = pitch - theme.fontSize / 2
  const broken = labels.map((label) => linesOf(label, across, theme))
  if (broken.every((lines) => lines.length <= 3 && widest(lines, theme) <= across)) {
    const joined = broken.map((lines) => lines.join('\n'))
    return lying(categoryScale(joined, 1), 0, room, theme)
  }
  const slant = pitch * Math.SQRT1_2 >= line ? 45 : 90
  const sine = slant === 45 ? Math.SQRT1_2 : 1
  const lines = pitch * sine >= 2 * line ? 2 : 1
  const fit = (label: string) => wrapped(label, room.depth / sine, lines, theme).join('\n')
  return lying(categoryScale(labels, Math.ceil(line / pitch), fit), slant, room, theme)
}

export function horizontalAxis(axis: Axis, extent: [number, number], room: Room, theme: Theme): FittedAxis {
  if (axis.categories) return lyingCategories(axis.categories, room, theme)
  const hasRoom = (share: number, labels: string[]) =>
    share * room.length >= Math.max(widest(labels, theme) + theme.fontSize, (theme.print ? 3 : 5) * theme.fontSize)
  return lying(numericScale(axis, extent, hasRoom), 0, room, theme)
}

export function verticalAxis(axis: Axis, extent: [number, number], room: Room, theme: Theme): FittedAxis {
  const line = lineHeight(theme)
  const { categories } = axis
  const scale = categories
    ? categoryScale(categories, Math.ceil((1.1 * line * categories.length) / room.length), (label) =>
        shortened(label, room.depth, theme),
      )
    : numericScale(axis, extent, (share) => share * room.length >= (theme.print ? 1.7 : 2.4) * line)
  const labels = scale.ticks.map(({ label }) => label)
  return { ...scale, slant: 0, depth: labelGap(theme) + widest(labels, theme), overhang: [line / 2, line / 2] }
}

/** The scale, its labels and any ruling. ECharts would move lines and ticks to whole pixels, so the frame draws those. */
export function axisOption({ min, max, log, ticks, slant }: FittedAxis, theme: Theme, ruled = false): AxisOption {
  const { faint, grid } = chromeOf(theme)
  const customValues = ticks.map(({ value }) => value)
  return {
    type: log ? 'log' : 'value',
    min,
    max,
    axisLine: { show: false, onZero: false },
    axisTick: { show: false, customValues },
    splitLine: { show: ruled && !theme.print, lineStyle: { color: grid } },
    axisLabel: {
      color: faint,
      fontSize: theme.fontSize,
      lineHeight: lineHeight(theme),
      margin: labelGap(theme),
      rotate: slant,
      showMinLabel: true,
      showMaxLabel: true,
      customValues,
      formatter: (at: number) => ticks.find(({ value }) => Math.abs(value - at) <= 1e-11 * Math.abs(at))?.label ?? '',
    },
  }
}
