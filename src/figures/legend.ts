import type { Plot, Series } from '../analyses/kit/page.ts'
import { EDGE } from './frame.ts'
import { lettering, lineHeight, shortened, type Size, textWidth } from './text.ts'
import { chromeOf, colourOf, type Theme, weightOf } from './theme.ts'

export type LegendEntry = Pick<Series, 'name' | 'draw' | 'ink' | 'dashed' | 'slight'>

const MOST_ENTRIES = 24
/** Of the figure's height. */
const MOST_SHARE = 0.36
/** Of the figure's type. At 7 pt that leaves 5.6, and journals ask for 5 or more. */
const TYPE_SIZES = [1, 0.9, 0.8]

/** Whether the x axis already names each series, under its own points. */
function isNamedByAxis({ x, series }: Plot): boolean {
  return series.every(({ name, x: places }) => places.every((at) => x.categories?.[Math.round(at)] === name))
}

/** An entry for each name, with the look of the first series that has it. None where a legend would not help. */
export function legendEntries(plot: Plot): LegendEntry[] {
  const firsts = plot.series.filter(({ name }, i, all) => name && all.findIndex((each) => each.name === name) === i)
  if (firsts.length < 2 || firsts.length > MOST_ENTRIES || isNamedByAxis(plot)) return []
  return firsts.map(({ name, right, draw, ink, dashed, slight }) => ({
    name: right ? `${name} (right axis)` : name,
    draw,
    ink,
    dashed,
    slight,
  }))
}

const keyWidth = ({ draw }: LegendEntry, { fontSize }: Theme) => (draw.startsWith('line') ? 1.4 : 0.7) * fontSize

function keyOf(entry: LegendEntry, x: number, y: number, theme: Theme) {
  const { draw, ink, dashed, slight } = entry
  const [colour, width, weight] = [colourOf(ink, theme.dark), keyWidth(entry, theme), weightOf(theme, slight)]
  const lineDash = dashed ? [width / 4, width / 8] : undefined
  const line = {
    type: 'line',
    shape: { x1: x, y1: y, x2: x + width, y2: y },
    style: { stroke: colour, lineWidth: 1.8 * weight, lineDash },
  }
  const dot = {
    type: 'circle',
    shape: { cx: x + width / 2, cy: y, r: 3.4 * weight },
    style: dashed ? { fill: chromeOf(theme).paper, stroke: colour, lineWidth: 1.5 * weight } : { fill: colour },
  }
  const block = (across: number, opacity: number) => ({
    type: 'rect',
    shape: { x: x + (width - across) / 2, y: y - width / 2, width: across, height: width },
    style: { fill: colour, opacity },
  })
  const bar = block(width, dashed ? 0.35 : 0.8)
  const keys = { line: [line], 'line-points': [line, dot], points: [dot], bars: [bar], ticks: [block(1.5 * weight, 1)] }
  return keys[draw].map((key) => ({ ...key, silent: true }))
}

function flow(entries: LegendEntry[], [from, to]: [number, number], theme: Theme) {
  let [x, row] = [from, 0]
  return entries.map((entry) => {
    const indent = keyWidth(entry, theme) + 0.35 * theme.fontSize
    const text = shortened(entry.name, to - from - indent, theme)
    const width = indent + textWidth(text, theme)
    if (x > from && x + width > to) [x, row] = [from, row + 1]
    const placed = { entry, text, x, indent, row }
    x += width + (theme.print ? 0.7 : 1.2) * theme.fontSize
    return placed
  })
}

/**
 * The entries in rows from `corner`, as ECharts graphics, and the height that they take. A legend that would crowd out
 * the data is set smaller and, last of all, counts the entries that it has no room for.
 */
export function legendOf(entries: LegendEntry[], corner: { x: number; y: number }, size: Size, base: Theme) {
  const pitchIn = (theme: Theme) => lineHeight(theme) * (theme.print ? 1 : 1.25)
  const tries = TYPE_SIZES.map((factor) => {
    const theme = { ...base, fontSize: base.fontSize * factor }
    const rows = Math.max(2, Math.floor((MOST_SHARE * size.height) / pitchIn(theme)))
    return { theme, rows, placed: flow(entries, [corner.x, size.width - EDGE], theme) }
  })
  const fitting = tries.find(({ placed, rows }) => placed.every(({ row }) => row < rows))
  const { theme, rows, placed } = fitting ?? tries[tries.length - 1]
  const shown = fitting ? placed : placed.filter(({ row }) => row < rows - 1)
  const words = (text: string, x: number, row: number) =>
    lettering([text], { x, y: middleOf(row), colour: chromeOf(theme).text, align: 'left' }, theme)
  const middleOf = (row: number) => corner.y + (row + 0.5) * pitchIn(theme)
  const graphics = [
    ...shown.flatMap(({ entry, text, x, indent, row }) => [
      ...keyOf(entry, x, middleOf(row), theme),
      words(text, x + indent, row),
    ]),
    ...(fitting ? [] : [words(`and ${placed.length - shown.length} more`, corner.x, rows - 1)]),
  ]
  return { graphics, height: (fitting ? (placed.at(-1)?.row ?? -1) + 1 : rows) * pitchIn(theme) }
}
