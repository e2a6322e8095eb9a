import type { Frame } from './frame.ts'
import { shareOf } from './scale.ts'
import { chromeOf, type Theme } from './theme.ts'

/** The axes' lines and ticks, as ECharts graphics. In print they are 0.5 pt thick. */
export function rulesOf({ x, y, right, box, aside }: Frame, theme: Theme) {
  const style = { stroke: chromeOf(theme).axis, lineWidth: theme.print ? 0.67 : 1, lineCap: 'square' }
  const line = (x1: number, y1: number, x2: number, y2: number) => ({
    type: 'line',
    shape: { x1, y1, x2, y2 },
    style,
    subPixelOptimize: !theme.print,
    silent: true,
    z: 2,
  })
  const [foot, end, tick] = [box.top + box.height, box.left + box.width, 0.25 * theme.fontSize]
  const upright = (scale: Frame['y'], at: number, reach: number) => [
    line(at, box.top, at, foot),
    ...scale.ticks.map(({ value }) => foot - shareOf(scale, value) * box.height).map((v) => line(at, v, at + reach, v)),
  ]
  return [
    line(box.left, foot, end, foot),
    ...x.ticks.map(({ value }) => box.left + shareOf(x, value) * box.width).map((u) => line(u, foot, u, foot + tick)),
    ...upright(y, box.left, -tick),
    ...(right ? upright(right, end + aside, tick) : []),
  ]
}
