// A gallery as a figure: as many of its tiles as can be read at that size.
import type { Gallery } from '../analyses/kit/page.ts'
import { editedAxis, editsThatHold, shownSeries } from './edited.ts'
import type { FigureEdit } from './edits.ts'
import { EDGE } from './frame.ts'
import { axisTitle } from './labels.ts'
import { type Markup, markup } from './markup.ts'
import { lineHeight, shortened, type Size, wrapped } from './text.ts'
import { chromeOf, type Theme } from './theme.ts'
import { tileOf } from './tile.ts'

/** In ems. */
const LEAST_TILE = { width: 9.5, height: 6 }
/** Height over width. */
const TALLEST_TILE = 0.9

/** The fewest columns, and so the largest tiles, that hold them all. */
function gridFor(tiles: number, { width, height }: Size, { fontSize }: Theme) {
  const mostColumns = Math.max(1, Math.floor(width / (LEAST_TILE.width * fontSize)))
  const mostRows = Math.max(1, Math.floor(height / (LEAST_TILE.height * fontSize)))
  const squarish = Math.ceil(Math.sqrt((tiles * width) / (1.5 * height)))
  const columns = Math.max(1, Math.min(mostColumns, Math.max(squarish, Math.ceil(tiles / mostRows))))
  const rows = Math.max(1, Math.min(mostRows, Math.ceil(tiles / columns)))
  return { columns, rows, width: width / columns, height: Math.min(height / rows, (TALLEST_TILE * width) / columns) }
}

/** `indent` is the room to leave at the top left, for a panel's letter. */
export function galleryMarkup(original: Gallery, stored: FigureEdit, size: Size, base: Theme, indent = EDGE): Markup {
  const edit = editsThatHold(original, stored)
  const theme = { ...base, fontSize: edit.fontSize ?? base.fontSize }
  const axes = { x: editedAxis(original.x, edit.x), y: editedAxis(original.y, edit.y) }
  const [line, total, { text: ink }] = [lineHeight(theme), original.items.length, chromeOf(theme)]
  const subject = edit.title ?? `${axisTitle(axes.y)} against ${axisTitle(axes.x)}`
  const headingFor = (shown: number) =>
    wrapped(
      shown < total ? `${subject}, the first ${shown} of ${total}` : subject,
      size.width - indent - EDGE,
      3,
      theme,
    )
  const head = headingFor(total - 1).length * line + 2 * EDGE
  const grid = gridFor(total, { width: size.width - 2 * EDGE, height: size.height - head - EDGE }, theme)
  const items = original.items.slice(0, grid.columns * grid.rows)
  const words = (text: string, x: number, y: number, fontSize: number, anchor = 'start') =>
    markup`<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" text-anchor="${anchor}" font-size="${fontSize.toFixed(2)}" fill="${ink}">${text}</text>`
  const small = 0.86 * theme.fontSize
  const tiles = items.map(({ title, series }, i) => {
    const shape = { width: grid.width, height: grid.height - line, fontSize: small, weight: 0.65 }
    const { paths, labels, left } = tileOf(axes, shownSeries(series, edit), false, shape)
    const [x, y] = [EDGE + (i % grid.columns) * grid.width, head + Math.floor(i / grid.columns) * grid.height + line]
    return markup`<g transform="translate(${x.toFixed(1)} ${y.toFixed(1)})">
${words(shortened(title, grid.width - left - EDGE, theme), left, -1, theme.fontSize)}
${paths.map(({ d, stroke, width, dash }) => markup`<path d="${d}" fill="none" stroke="${stroke}" stroke-width="${width}" stroke-linecap="round" stroke-dasharray="${dash ?? 'none'}"/>`)}
${labels.map(({ x, y, anchor, text }) => words(text, x, y, small, anchor))}
</g>`
  })
  const heading = headingFor(items.length).map((text, i) => words(text, indent, (i + 1) * line, theme.fontSize))
  return markup`<g font-family="${theme.fontFamily}">${heading}${tiles}</g>`
}
