// The ranges that a plot's axes must cover.
import type { Plot } from '../analyses/kit/page.ts'
import { extentOf } from './extent.ts'
import type { Span } from './frame.ts'
import type { Placed } from './marks.ts'

export function horizontalSpan({ x }: Plot, placed: Placed[]): Span {
  const edges = placed.flatMap(({ points, barWidth }) => {
    const [low, high] = extentOf(points.map(({ at }) => at))
    const half = x.log ? 0 : barWidth / 2
    return points.length > 0 ? [low - half, high + half] : []
  })
  const [low, high] = extentOf(edges)
  // A symbol at the very start would sit on the y axis.
  const hasSymbols = !x.log && placed.some(({ series }) => series.draw.endsWith('points'))
  return { axis: x, extent: [low - (hasSymbols ? 0.01 * (high - low) : 0), high] }
}

/** A linear axis reaches zero, unless the plot is a map. */
function verticalExtent({ series, guides = [], equalScales }: Plot, right: boolean, log = false): [number, number] {
  const drawn = series
    .filter((each) => (each.right ?? false) === right)
    .flatMap(({ y, low = [], high = [] }) => [...y, ...low, ...high])
  const levels = right ? [] : guides.filter(({ axis }) => axis === 'y').map(({ value }) => value)
  const [low, high] = extentOf([...drawn, ...levels].filter((value) => !log || (value !== null && value > 0)))
  return log || equalScales ? [low, high] : [Math.min(0, low), low === 0 && high === 0 ? 1 : Math.max(0, high)]
}

/** The least round number that is not below a positive value. */
function roundUp(value: number): number {
  const unit = 10 ** Math.floor(Math.log10(value))
  const multiple = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8].find((each) => each * unit >= value) ?? 10
  return Number((multiple * unit).toPrecision(2))
}

/**
 * The left axis and any right one. Two linear axes get their zeros at one height, since curves that seem to meet would
 * otherwise not. A range that was asked for is kept.
 */
export function verticalSpans(plot: Plot): Span[] {
  const axes = plot.right ? [plot.y, plot.right] : [plot.y]
  const spans = axes.map((axis, i) => ({ axis, extent: verticalExtent(plot, i === 1, axis.log) }))
  const isFree = ({ axis: { log, categories, min = 0 }, extent }: Span) =>
    !log && !categories && min === 0 && extent[1] > 0
  if (spans.length === 1 || !spans.every(isFree)) return spans
  const tops = spans.map(({ axis, extent }) => axis.max ?? roundUp(extent[1]))
  const dip = Math.max(...spans.map(({ axis, extent }, i) => -(axis.min ?? extent[0]) / tops[i]))
  if (dip <= 0) return spans
  return spans.map(({ axis, extent }, i) => ({ extent, axis: { ...axis, min: -(dip + 0.02) * tops[i], max: tops[i] } }))
}
