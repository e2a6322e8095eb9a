import type { Window } from '../../core/recording/preparation.ts'
import type { ResponsePicture } from '../../formats/picture.ts'

/** What of a span is held: an edge, or the whole of it. */
export type Grip = 'start' | 'end' | 'both'

type Ruler = Pick<ResponsePicture, 'edges' | 'grid'>

const tidy = (time: number) => Number(time.toFixed(9))

export function snapped({ grid: { origin, step } }: Ruler, time: number): number {
  return tidy(origin + Math.round((time - origin) / step) * step)
}

/** The span after its grip has moved by about `shift`. It stays on the picture, and at least one step long. */
export function moved(ruler: Ruler, [from, to]: Window, grip: Grip, shift: number): Window {
  const [first, last, { step }] = [Math.min(from, ruler.edges[0]), Math.max(to, ...ruler.edges.slice(-1)), ruler.grid]
  const within = (time: number, least: number, most: number) =>
    tidy(Math.max(least, Math.min(most, snapped(ruler, time))))
  if (grip === 'start') return [within(from + shift, first, to - step), to]
  if (grip === 'end') return [from, within(to + shift, from + step, last)]
  const start = within(from + shift, first, last - (to - from))
  return [start, tidy(start + to - from)]
}

/** A first baseline: the time just before the onset, or before the window where that starts earlier or the picture at the onset. */
export function firstBaseline(ruler: Ruler, [from, to]: Window): Window {
  const first = ruler.edges[0]
  const end = first < Math.min(0, from) ? Math.min(0, from) : Math.max(from, first + ruler.grid.step)
  const start = Math.max(first, snapped(ruler, end - Math.min(to - from, (end - first) * 0.8)))
  return [tidy(Math.min(start, end - ruler.grid.step)), tidy(end)]
}

/** About `most` round values from one number to another. */
export function ticksBetween(from: number, to: number, most: number): number[] {
  const power = 10 ** Math.floor(Math.log10((to - from) / most))
  const step = power * ([1, 2, 5].find((factor) => (to - from) / (factor * power) <= most) ?? 10)
  const first = Math.ceil(from / step - 1e-9)
  return Array.from({ length: Math.floor(to / step + 1e-9) - first + 1 }, (_, i) =>
    Number(((first + i) * step).toPrecision(12)),
  )
}
