// The small plots of a gallery. There may be thousands, so they are plain SVG paths and not charts.
import type { Gallery, Series } from '../analyses/kit/page.ts'
import { formatNumber } from '../analyses/kit/wording.ts'
import { extentOf } from './extent.ts'
import { chromeOf, colourOf } from './theme.ts'

/** As on screen. `weight` scales lines and dots. */
export const TILE = { width: 170, height: 92, fontSize: 9, weight: 1 }
/** The width of a character, in ems, or a little more. */
const CHARACTER = 0.62

export interface Tile {
  /** Where the y axis stands. */
  left: number
  paths: { d: string; stroke: string; width: number; dash?: string }[]
  labels: { x: number; y: number; text: string; anchor: 'start' | 'end' }[]
}

/** The next number up that has two significant digits. */
function roundOutwards(value: number): number {
  const unit = 10 ** (Math.floor(Math.log10(Math.abs(value))) - 1)
  return value === 0 ? 0 : Math.sign(value) * Math.ceil(Math.abs(value) / unit) * unit
}

export function tileOf({ x, y }: Pick<Gallery, 'x' | 'y'>, all: Series[], dark: boolean, shape = TILE): Tile {
  const { fontSize, weight } = shape
  const xs = extentOf(all.flatMap((series) => series.x))
  // Categories stand in the middle of their share of the axis.
  const pad = x.categories ? 0.5 : 0
  const ys = extentOf([0, ...all.flatMap((series) => [...series.y, ...(series.low ?? []), ...(series.high ?? [])])])
  const [x0, x1] = [x.min ?? xs[0], x.max ?? xs[1]]
  const [y0, y1] = [y.min ?? roundOutwards(ys[0]), y.max ?? (roundOutwards(ys[1]) || 1)]
  const ends = [formatNumber(y0, 2), formatNumber(y1, 2)]
  const left = 3 + CHARACTER * fontSize * Math.max(4, ...ends.map(({ length }) => length))
  const [right, top, bottom] = [shape.width - 6, 0.6 * fontSize, shape.height - 1.7 * fontSize]
  const across = (value: number) =>
    (left + 4 + ((value - x0 + pad) / (x1 - x0 + 2 * pad || 1)) * (right - left - 4)).toFixed(1)
  const up = (value: number) =>
    Math.min(bottom, Math.max(top, bottom - ((value - y0) / (y1 - y0 || 1)) * (bottom - top))).toFixed(1)

  const paths = all.flatMap((series): Tile['paths'] => {
    const stroke = colourOf(series.ink, dark)
    const trace = (step: (at: string, value: number, i: number) => string) =>
      series.y
        .map((value, i) =>
          value === null || series.x[i] < x0 || series.x[i] > x1 ? '' : step(across(series.x[i]), value, i),
        )
        .join('')
    const line = trace((at, value, i) => `L${series.y[i - 1] == null ? 'M' : ''}${at} ${up(value)}`).replace(
      /^LM?|LM/g,
      'M',
    )
    const spread = trace((at, value, i) => `M${at} ${up(series.low?.[i] ?? value)}V${up(series.high?.[i] ?? value)}`)
    return [
      ...(series.low && series.draw !== 'line' ? [{ d: spread, stroke, width: 0.9 * weight }] : []),
      ...(series.draw.startsWith('line')
        ? [{ d: line, stroke, width: 1.4 * weight, dash: series.dashed ? '3 3' : undefined }]
        : []),
      // A stroke of almost no length, with round ends, is a dot.
      ...(series.draw === 'line'
        ? []
        : [
            {
              d: trace((at, value) => `M${at} ${up(value)}h.01`),
              stroke,
              width: (series.x.length > 40 ? 2 : 3.6) * weight,
            },
          ]),
    ]
  })
  const letters = Math.floor((right - left) / (2.1 * CHARACTER * fontSize))
  const along = (value: number) => x.categories?.[value]?.slice(0, letters) ?? formatNumber(value)
  return {
    left,
    paths: [{ d: `M${left} ${top}V${bottom}H${right}`, stroke: chromeOf({ dark }).axis, width: 0.7 }, ...paths],
    labels: [
      { x: left - 3, y: top + 0.7 * fontSize, text: ends[1], anchor: 'end' },
      { x: left - 3, y: bottom, text: ends[0], anchor: 'end' },
      { x: left + 1, y: bottom + 1.25 * fontSize, text: along(x0), anchor: 'start' },
      { x: right, y: bottom + 1.25 * fontSize, text: along(x1), anchor: 'end' },
    ],
  }
}
