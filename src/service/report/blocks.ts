// The parts of a page, as HTML.
import type { Block, Figure, Gallery, Table } from '../../analyses/kit/page.ts'
import { count, formatCell } from '../../analyses/kit/wording.ts'
import type { Edits } from '../../figures/edits.ts'
import { axisTitle } from '../../figures/labels.ts'
import { Markup, markup } from '../../figures/markup.ts'
import { drawSvg } from '../../figures/svg.ts'
import { pixelsIn, printTheme } from '../../figures/theme.ts'

const MOST_ROWS = 200
/** In millimetres. */
const FIGURE_SIZES = { plot: [150, 72], heatmap: [150, 85], gallery: [170, 130] }
const FIGURE_THEME = printTheme(8)

export function drawn(figure: Figure | Gallery, edits: Edits): Markup {
  const [width, height] = FIGURE_SIZES[figure.type].map(pixelsIn)
  return new Markup(drawSvg(figure, edits[figure.id] ?? {}, { width, height }, FIGURE_THEME).svg)
}

function table({ title, caption, columns, rows }: Table): Markup {
  const classes = columns.map((_, j) =>
    rows.every((row) => typeof row[j] === 'string' || row[j] === null) ? 'text' : '',
  )
  const cells = rows
    .slice(0, MOST_ROWS)
    .map(
      (row) =>
        markup`<tr>${row.map((cell, j) => markup`<td class="${classes[j]}">${formatCell(cell, columns[j].percent)}</td>`)}</tr>`,
    )
  const cut = rows.length > MOST_ROWS && ` The first ${MOST_ROWS} of ${count(rows.length, 'row')}; the session has all.`
  return markup`<table><caption><b>${title}.</b> ${caption}${cut}</caption>
<thead><tr>${columns.map((column, j) => markup`<th class="${classes[j]}">${axisTitle(column)}</th>`)}</tr></thead><tbody>${cells}</tbody></table>`
}

export function block(item: Block, edits: Edits): Markup {
  switch (item.type) {
    case 'table':
      return table(item)
    case 'stats':
      return markup`<dl class="stats">${item.items.map((stat) => markup`<div><dt>${axisTitle(stat)}</dt><dd>${formatCell(stat.value, stat.percent)}</dd></div>`)}</dl>`
    case 'note':
      if (item.paragraphs.length === 0) return markup``
      return markup`<aside class="${item.tone}">${item.title && markup`<b>${item.title}</b>`}${item.paragraphs.map((text) => markup`<p>${text}</p>`)}</aside>`
    default:
      return markup`<figure>${drawn(item, edits)}<figcaption><b>${item.title}.</b> ${item.caption}</figcaption></figure>`
  }
}
