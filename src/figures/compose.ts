// Draws the lettered panels of a manuscript figure on one page.
import type { Figure, Gallery } from '../analyses/kit/page.ts'
import { type Composition, letterOf, type Slot, slotsOf } from './composition.ts'
import { edited, editsThatHold } from './edited.ts'
import type { FigureEdit } from './edits.ts'
import { EDGE, type Margins } from './frame.ts'
import { legendEntries, type LegendEntry, legendOf } from './legend.ts'
import { type Markup, markup } from './markup.ts'
import { marginsOf } from './option.ts'
import type { Neighbours } from './setting.ts'
import { chartMarkup, type Drawing, drawing, figureMarkup } from './svg.ts'
import { lettering, type Size, textWidth } from './text.ts'
import { chromeOf, pixelsIn, printTheme, type Theme } from './theme.ts'

export interface PanelContents {
  /** Null where there is nothing to draw. */
  figure: Figure | Gallery | null
  edit: FigureEdit
  /** Printed across the panel, such as "Out of date". */
  stamp?: string
}

/** Axes are not lined up at the cost of more than this share of a panel. */
const MOST_GIVEN = 0.14
const LETTER_SIZE = 9 / 7

/** The legend that stands for the most panels: each of their entries is one of its own, with the same look. */
function sharedLegend(panels: PanelContents[]): { entries: LegendEntry[]; users: number[] } | undefined {
  const legends = panels.map(({ figure, edit }) => {
    const shown = figure?.type === 'plot' ? edited(figure, editsThatHold(figure, edit)) : null
    return shown?.type === 'plot' ? legendEntries(shown) : []
  })
  const keyOf = ({ name, ink, dashed = false }: LegendEntry) => JSON.stringify([name, ink, dashed])
  const offers = legends.map((entries) => {
    const keys = new Set(entries.map(keyOf))
    const isCovered = (own: LegendEntry[]) => own.length > 0 && own.every((entry) => keys.has(keyOf(entry)))
    return { entries, users: legends.flatMap((own, i) => (isCovered(own) ? [i] : [])) }
  })
  return offers.filter(({ users }) => users.length > 1).sort((a, b) => b.users.length - a.users.length)[0]
}

/** Across the head of the page. It names its panels, unless it is for all of them. */
function legendStrip(entries: LegendEntry[], names: string, width: number, theme: Theme) {
  const indent = names ? textWidth(names, theme) + 0.7 * theme.fontSize : 0
  const { graphics, height } = legendOf(entries, { x: EDGE + indent, y: EDGE }, { width, height: Infinity }, theme)
  const place = { x: EDGE, y: EDGE + 0.6 * theme.fontSize, colour: chromeOf(theme).text, align: 'left' as const }
  const size = { width, height: height + 2 * EDGE }
  return {
    height: size.height,
    markup: chartMarkup({ graphic: [lettering([names], place, theme), ...graphics] }, size),
  }
}

/** Panels of one row share their top and bottom margins, and those that start in one column their left. */
function linedUp(margins: (Margins | null)[], slots: Slot[], i: number, size: Size): Partial<Margins> {
  const shared = (side: keyof Margins, by: 'row' | 'column', length: number) => {
    const own = margins[i]?.[side] ?? 0
    const others = margins.flatMap((each, j) => (each && slots[j][by] === slots[i][by] ? each[side] : []))
    return Math.max(own, ...others.filter((margin) => margin - own <= MOST_GIVEN * length))
  }
  return {
    top: shared('top', 'row', size.height),
    bottom: shared('bottom', 'row', size.height),
    left: shared('left', 'column', size.width),
  }
}

function stampMarkup(text: string, { width, height }: Size, { fontSize, fontFamily }: Theme): Markup {
  return markup`<rect width="${width}" height="${height}" fill="#ffffff" fill-opacity="0.6" stroke="#b45309" stroke-dasharray="4 3"/>
<text x="${width / 2}" y="${height / 2}" text-anchor="middle" font-family="${fontFamily}" font-size="${1.3 * fontSize}" font-weight="bold" fill="#b45309">${text}</text>`
}

export function drawComposition(composition: Composition, given: PanelContents[]): Drawing {
  const theme = printTheme(composition.typeSize)
  // One size of type throughout.
  const panels = given.map((panel) => ({ ...panel, edit: { ...panel.edit, fontSize: undefined } }))
  const [slots, width] = [slotsOf(composition), pixelsIn(composition.width)]
  const sizes = slots.map((slot) => ({ width: pixelsIn(slot.width), height: pixelsIn(slot.height) }))
  const letterSize = Number((LETTER_SIZE * theme.fontSize).toFixed(2))
  const corner = panels.length > 1 ? { width: 1.4 * letterSize, height: 1.1 * letterSize } : undefined

  const shared = composition.sharesLegends ? sharedLegend(panels) : undefined
  const users = shared && shared.users.length < panels.length ? shared.users.map((i) => letterOf(i, composition)) : []
  const strip = shared && legendStrip(shared.entries, users.length > 0 ? `${users.join(', ')}:` : '', width, theme)
  const neighbours = panels.map((_, i): Neighbours => ({ corner, sharesLegend: shared?.users.includes(i) }))
  const margins = panels.map(({ figure, edit }, i) =>
    figure && figure.type !== 'gallery' ? marginsOf(figure, edit, theme, sizes[i], neighbours[i]) : null,
  )

  const drawn = panels.map(({ figure, edit, stamp }, i) => {
    const least = linedUp(margins, slots, i, sizes[i])
    return markup`<g transform="translate(${pixelsIn(slots[i].left)} ${pixelsIn(slots[i].top) + (strip?.height ?? 0)})">
${figure && figureMarkup(figure, edit, sizes[i], theme, { ...neighbours[i], least })}${stamp && stampMarkup(stamp, sizes[i], theme)}
${corner && markup`<text x="1" y="${0.9 * letterSize}" font-family="${theme.fontFamily}" font-size="${letterSize}" font-weight="bold">${letterOf(i, composition)}</text>`}</g>`
  })
  const foot = Math.max(10, ...slots.map(({ top, height }) => top + height))
  return drawing([...(strip ? [strip.markup] : []), ...drawn], { width, height: pixelsIn(foot) + (strip?.height ?? 0) })
}
