import type { EChartsOption } from 'echarts'
import type { Figure } from '../analyses/kit/page.ts'
import { edited, editsThatHold } from './edited.ts'
import type { FigureEdit } from './edits.ts'
import { EDGE, type Margins } from './frame.ts'
import { layHeatmap } from './heatmap.ts'
import { layPlot } from './plot.ts'
import { rulesOf } from './rules.ts'
import type { Neighbours } from './setting.ts'
import { lettering, lineHeight, type Size, wrapped } from './text.ts'
import { chromeOf, type Theme } from './theme.ts'
import { withGreek } from './typeset.ts'

/** A title is drawn only if the user typed one. */
function lay(original: Figure, stored: FigureEdit, base: Theme, size: Size, neighbours: Neighbours) {
  const edit = editsThatHold(original, stored)
  const figure = edited(original, edit)
  const theme = { ...base, fontSize: edit.fontSize ?? base.fontSize }
  const lines = wrapped(withGreek(edit.title ?? ''), size.width - 2 * (neighbours.corner?.width ?? EDGE), 2, theme)
  const head = lines.length > 0 ? lines.length * lineHeight(theme) + 2 * EDGE : 0
  const title = lettering(lines, { x: size.width / 2, y: head / 2, colour: chromeOf(theme).text }, theme)
  const setting = { ...neighbours, theme, size, head }
  return { ...(figure.type === 'plot' ? layPlot(figure, setting) : layHeatmap(figure, setting)), title }
}

/** The room that a figure's axes, titles and legend take round its data. */
export function marginsOf(figure: Figure, edit: FigureEdit, theme: Theme, size: Size, neighbours: Neighbours): Margins {
  return lay(figure, edit, theme, size, neighbours).frame.margins
}

/** The ECharts option for a figure, the same on screen and in exports. */
export function figureOption(
  figure: Figure,
  edit: FigureEdit,
  theme: Theme,
  size: Size,
  neighbours: Neighbours = {},
): EChartsOption {
  const { option, frame, graphics, title } = lay(figure, edit, theme, size, neighbours)
  const { text, paper, axis } = chromeOf(theme)
  return {
    ...option,
    animation: false,
    grid: { ...frame.box, outerBoundsMode: 'none' },
    graphic: [title, ...frame.titles, ...rulesOf(frame, theme), ...graphics] as EChartsOption['graphic'],
    textStyle: { fontFamily: theme.fontFamily, fontSize: theme.fontSize },
    tooltip: {
      ...[option.tooltip].flat().at(0),
      // Drawn as plain text. In the default mode a tooltip is raw HTML, and names come from other people's files.
      renderMode: 'richText',
      confine: true,
      backgroundColor: paper,
      borderColor: axis,
      textStyle: { color: text, fontSize: theme.fontSize, fontFamily: theme.fontFamily },
    },
  }
}
