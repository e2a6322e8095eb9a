import type { EChartsOption } from 'echarts'
import { SVGRenderer } from 'echarts/renderers'
import type { Figure, Gallery } from '../analyses/kit/page.ts'
import { init, use } from './echarts.ts'
import type { FigureEdit } from './edits.ts'
import { galleryMarkup } from './gallery.ts'
import { Markup, markup, printable } from './markup.ts'
import { figureOption } from './option.ts'
import type { Neighbours } from './setting.ts'
import type { Size } from './text.ts'
import { chromeOf, PRINT_THEME, type Theme } from './theme.ts'
import { typeset } from './typeset.ts'

use(SVGRenderer)

export interface Drawing extends Size {
  svg: string
}

/** What ECharts draws for an option, without the element that encloses it. */
export function chartMarkup(option: EChartsOption, size: Size): Markup {
  const instance = init(null, null, { renderer: 'svg', ssr: true, ...size })
  try {
    instance.setOption(option)
    // The style sheet holds only hover effects.
    const inner = printable(instance.renderToSVGString())
      .replace(/^<svg[^>]*>|<\/svg>$|<style[^]*<\/style>/g, '')
      .replace(/ (ecmeta_\w+|class|pointer-events)="[^"]*"(?=[^<>]*>)/g, '')
      // Unseen boxes behind each text would get in the way of editing the file.
      .replace(/<path d="[^"]*"( transform="[^"]*")? fill="none"><\/path>\n/g, '')
    return new Markup(inner)
  } finally {
    instance.dispose()
  }
}

export function figureMarkup(
  figure: Figure | Gallery,
  edit: FigureEdit,
  size: Size,
  theme: Theme,
  neighbours: Neighbours = {},
): Markup {
  return figure.type === 'gallery'
    ? galleryMarkup(figure, edit, size, theme, neighbours.corner?.width)
    : chartMarkup(figureOption(figure, edit, theme, size, neighbours), size)
}

/** A whole SVG file with live text, on white. Sizes are in CSS pixels, 96 to the inch, and the file states them in millimetres. */
export function drawing(contents: Markup | Markup[], { width, height }: Size): Drawing {
  const millimetres = (pixels: number) => `${Number(((pixels * 25.4) / 96).toFixed(2))}mm`
  const svg = markup`<svg xmlns="http://www.w3.org/2000/svg" width="${millimetres(width)}" height="${millimetres(height)}" viewBox="0 0 ${width} ${height}">
<rect width="${width}" height="${height}" fill="${chromeOf(PRINT_THEME).paper}"/>${contents}</svg>`
  return { svg: typeset(svg.text), width, height }
}

export function drawSvg(figure: Figure | Gallery, edit: FigureEdit, size: Size, theme = PRINT_THEME): Drawing {
  return drawing(figureMarkup(figure, edit, size, theme), size)
}
