// Lays out what surrounds the data: the margins, and the axes and titles that stand in them.
import type { Axis } from '../analyses/kit/page.ts'
import { type FittedAxis, horizontalAxis, verticalAxis } from './axes.ts'
import { axisTitle } from './labels.ts'
import { lettering, lineHeight, linesOf, type Size, widest, wrapped } from './text.ts'
import { chromeOf, type Theme } from './theme.ts'

export type Margins = Record<'left' | 'right' | 'top' | 'bottom', number>

export interface Span {
  axis: Axis
  /** The range of the data. */
  extent: [number, number]
}

export interface Framing {
  x: Span
  y: Span
  right?: Span
  /** The height that a title and a legend have taken. */
  head: number
  /** The width of what stands between the data and the right-hand axis, such as a colour bar. */
  aside?: number
  /** Margins to share with neighbouring panels, so that their axes line up. */
  least?: Partial<Margins>
  /** Height over width, if the data must be drawn in that shape. They are then centred. */
  shape?: (x: FittedAxis, y: FittedAxis) => number
}

export interface Frame {
  x: FittedAxis
  y: FittedAxis
  right?: FittedAxis
  /** What the axes need, before any is added to keep a shape. */
  margins: Margins
  /** Where the data are drawn. */
  box: Size & { left: number; top: number }
  aside: number
  titles: ReturnType<typeof lettering>[]
}

/** Clear space at the edge of a figure. */
export const EDGE = 2
const SIDES = ['left', 'right', 'top', 'bottom'] as const
const LEAST_LENGTH = 12

/** A title is centred on its axis in one or two lines. One too long for that may take all from `from` to `to`. */
function titleAlong(axis: Axis, middle: number, [from, to]: [number, number], theme: Theme) {
  const text = axisTitle(axis)
  const centred = 2 * Math.min(middle - from, to - middle)
  const tried = linesOf(text, centred, theme)
  const lines = tried.length <= 2 && widest(tried, theme) <= centred ? tried : wrapped(text, to - from, 3, theme)
  const half = widest(lines, theme) / 2
  const depth = lines.length * lineHeight(theme)
  return { lines, depth, at: Math.max(from + half, Math.min(to - half, middle)) }
}

function fitWithin(box: Frame['box'], framing: Framing, { width, height }: Size, theme: Theme) {
  const { head, aside = 0 } = framing
  const upright = ({ axis, extent }: Span) => ({
    fitted: verticalAxis(axis, extent, { length: box.height, depth: 0.3 * width }, theme),
    title: titleAlong(axis, box.top + box.height / 2, [head + EDGE, height - EDGE], theme),
  })
  const [y, right] = [upright(framing.y), framing.right && upright(framing.right)]
  const x = horizontalAxis(framing.x.axis, framing.x.extent, { length: box.width, depth: 0.36 * height }, theme)
  const gap = 0.3 * theme.fontSize
  const leftDepth = Math.max(y.fitted.depth, x.overhang[0]) + gap
  const rightDepth = right ? Math.max(aside + right.fitted.depth, x.overhang[1]) + gap : x.overhang[1]
  const between: [number, number] = [EDGE + y.title.depth, width - EDGE - (right?.title.depth ?? 0)]
  const title = titleAlong(framing.x.axis, box.left + box.width / 2, between, theme)
  const needed: Margins = {
    left: EDGE + y.title.depth + leftDepth,
    right: EDGE + Math.max(gap, rightDepth + (right?.title.depth ?? 0)),
    top: head + EDGE + y.fitted.overhang[1],
    bottom: EDGE + title.depth + gap + x.depth,
  }
  const colour = chromeOf(theme).text
  const beside = ({ lines, at, depth }: typeof title, edge: number, sign: number) =>
    lettering(lines, { x: edge + (sign * depth) / 2, y: at, colour, upright: true }, theme)
  const titles = [
    lettering(title.lines, { x: title.at, y: box.top + box.height + x.depth + gap + title.depth / 2, colour }, theme),
    beside(y.title, box.left - leftDepth, -1),
    ...(right ? [beside(right.title, box.left + box.width + rightDepth, 1)] : []),
  ]
  return { x, y: y.fitted, right: right?.fitted, needed, titles }
}

function boxWithin({ left, right, top, bottom }: Margins, { width, height }: Size, shape?: number): Frame['box'] {
  const free = [width - left - right, height - top - bottom].map((length) => Math.max(LEAST_LENGTH, length))
  const [across, down] = shape ? [Math.min(free[0], free[1] / shape), Math.min(free[1], free[0] * shape)] : free
  return { left: left + (free[0] - across) / 2, top: top + (free[1] - down) / 2, width: across, height: down }
}

/** Labels depend on the axes' lengths, and those on the labels. So the margins start at nothing, and grow until all fits. */
export function frameOf(framing: Framing, size: Size, theme: Theme): Frame {
  const margins: Margins = { left: 0, right: 0, top: framing.head, bottom: 0, ...framing.least }
  let shape: number | undefined
  for (let round = 0; ; round++) {
    const box = boxWithin(margins, size, shape)
    const { needed, ...fitted } = fitWithin(box, framing, size, theme)
    const wanted = framing.shape?.(fitted.x, fitted.y)
    const isSettled = round > 0 && wanted === shape && SIDES.every((side) => needed[side] <= margins[side] + 0.1)
    if (isSettled || round === 8) return { ...fitted, margins, box, aside: framing.aside ?? 0 }
    for (const side of SIDES) margins[side] = Math.max(margins[side], needed[side])
    shape = wanted
  }
}
