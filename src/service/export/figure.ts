import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { buffer } from 'node:stream/consumers'
import { crc32 } from 'node:zlib'
import type { Figure, Gallery } from '../../analyses/kit/page.ts'
import { InputError } from '../../core/errors.ts'
import type { FigureEdit } from '../../figures/edits.ts'
import { type Drawing, drawSvg } from '../../figures/svg.ts'
import { pixelsIn } from '../../figures/theme.ts'
import type { FigureSettings, FileSettings } from './settings.ts'

const MILLIMETRES_AN_INCH = 25.4
const CSS_DPI = 96
const PDF_DPI = 72
const MOST_PIXELS = 2e8

const packageFile = (name: string) => readFileSync(createRequire(import.meta.url).resolve(name))

/** As wide as Arial, which the layout assumes, and with the Greek letters and superscripts that our labels use. */
const FONT_FAMILY = 'DejaVu Sans Condensed'
const font = (bold: boolean) => packageFile(`dejavu-fonts-ttf/ttf/DejaVuSansCondensed${bold ? '-Bold' : ''}.ttf`)

async function toPdf({ svg, width, height }: Drawing): Promise<Uint8Array> {
  const [{ default: PdfDocument }, { default: drawOnPdf }] = await Promise.all([
    import('pdfkit'),
    import('svg-to-pdfkit'),
  ])
  const size = [width, height].map((pixels) => (pixels * PDF_DPI) / CSS_DPI)
  const document = new PdfDocument({ size, margin: 0, info: { Creator: 'SpikeInfo' } })
  document.registerFont('regular', font(false)).registerFont('bold', font(true))
  drawOnPdf(document, svg, 0, 0, {
    width: size[0],
    height: size[1],
    fontCallback: (_family, bold) => (bold ? 'bold' : 'regular'),
  })
  document.end()
  return buffer(document)
}

/** Adds the chunk that gives a PNG its physical size, straight after the header chunk. */
function withResolution(png: Uint8Array, dpi: number): Uint8Array {
  const HEADER_END = 33
  const pixelsAMetre = Math.round((1000 * dpi) / MILLIMETRES_AN_INCH)
  const chunk = Buffer.alloc(21)
  chunk.writeUInt32BE(9)
  chunk.write('pHYs', 4)
  chunk.writeUInt32BE(pixelsAMetre, 8)
  chunk.writeUInt32BE(pixelsAMetre, 12)
  chunk.writeUInt8(1, 16)
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17)
  return Buffer.concat([png.subarray(0, HEADER_END), chunk, png.subarray(HEADER_END)])
}

let rasteriserReady: Promise<void> | undefined

async function toPng({ svg, width, height }: Drawing, dpi: number): Promise<Uint8Array> {
  const zoom = dpi / CSS_DPI
  if (width * height * zoom ** 2 > MOST_PIXELS) {
    throw new InputError(
      'figure-too-large',
      'That PNG would have over 200 million pixels. Lower its size or DPI, or save it as SVG or PDF.',
    )
  }
  const { initWasm, Resvg } = await import('@resvg/resvg-wasm')
  await (rasteriserReady ??= initWasm(packageFile('@resvg/resvg-wasm/index_bg.wasm')))
  const fonts = { fontBuffers: [font(false), font(true)], defaultFontFamily: FONT_FAMILY, sansSerifFamily: FONT_FAMILY }
  const rasteriser = new Resvg(svg, { fitTo: { mode: 'width', value: Math.round(width * zoom) }, font: fonts })
  const image = rasteriser.render()
  try {
    return withResolution(image.asPng(), dpi)
  } finally {
    image.free()
    rasteriser.free()
  }
}

export async function encode(drawing: Drawing, { format, dpi }: FileSettings): Promise<Uint8Array> {
  if (format === 'svg') return Buffer.from(drawing.svg)
  return format === 'pdf' ? toPdf(drawing) : toPng(drawing, dpi)
}

export function renderFigure(figure: Figure | Gallery, edit: FigureEdit, settings: FigureSettings) {
  return encode(drawSvg(figure, edit, { width: pixelsIn(settings.width), height: pixelsIn(settings.height) }), settings)
}
