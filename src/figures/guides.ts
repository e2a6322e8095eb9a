// Reference lines, with their labels where they print over no other.
import type { Plot } from '../analyses/kit/page.ts'
import type { Frame } from './frame.ts'
import type { Placed } from './marks.ts'
import { shareOf } from './scale.ts'
import { lettering, lineHeight, widest, wrapped } from './text.ts'
import { chromeOf, type Theme, weightOf } from './theme.ts'

interface Patch {
  left: number
  top: number
  width: number
  height: number
}

const CLEAR = 2

const overlap = (a: Patch, b: Patch) =>
  a.left < b.left + b.width && b.left < a.left + a.width && a.top < b.top + b.height && b.top < a.top + a.height

const isInside = (a: Patch, box: Patch) =>
  a.left >= box.left &&
  a.left + a.width <= box.left + box.width &&
  a.top >= box.top - 2 * CLEAR &&
  a.top + a.height <= box.top + box.height

/** Either side of the line, at its far end, its near end or its middle. */
function placesBeside(at: number, upright: boolean, length: number, depth: number, box: Patch): Patch[] {
  const free = (upright ? box.height : box.width) - length - 2 * CLEAR
  return [0, 1, 0.5].flatMap((share) =>
    [at - depth - 1, at + 1].map((side) =>
      upright
        ? { left: side, top: box.top + CLEAR + share * free, width: depth, height: length }
        : { left: box.left + CLEAR + (1 - share) * free, top: side, width: length, height: depth },
    ),
  )
}

/** ECharts graphics. Of the places that are free, a label takes the one that hides the fewest points. */
export function guidesOf({ guides = [] }: Plot, placed: Placed[], { x, y, box }: Frame, theme: Theme) {
  const { faint } = chromeOf(theme)
  const across = (value: number) => box.left + shareOf(x, value) * box.width
  const down = (value: number) => box.top + (1 - shareOf(y, value)) * box.height
  const marks = (guides.length > 0 ? placed : []).flatMap(({ series, points }) =>
    points.flatMap(({ at, y: value }) =>
      value === null || series.right ? [] : [{ left: across(at) - 3, top: down(value) - 3, width: 6, height: 6 }],
    ),
  )
  const taken: Patch[] = []
  return guides.flatMap(({ axis, value, label }) => {
    const upright = axis === 'x'
    const share = shareOf(upright ? x : y, value)
    if (!(share >= 0 && share <= 1)) return []
    const at = upright ? across(value) : down(value)
    const shape = upright
      ? { x1: at, x2: at, y1: box.top, y2: box.top + box.height }
      : { x1: box.left, x2: box.left + box.width, y1: at, y2: at }
    const weight = weightOf(theme)
    const style = { stroke: faint, lineWidth: weight, lineDash: [4 * weight, 3 * weight] }
    const line = { type: 'line', shape, style, silent: true, z: 2 }
    const lines = wrapped(label, (upright ? box.height : box.width) - 2 * CLEAR, 3, theme)
    const hidden = (patch: Patch) => marks.filter((mark) => overlap(mark, patch)).length
    const place = placesBeside(at, upright, widest(lines, theme), lines.length * lineHeight(theme), box)
      .filter((patch) => isInside(patch, box) && !taken.some((other) => overlap(other, patch)))
      .sort((a, b) => hidden(a) - hidden(b))
      .at(0)
    if (!place || lines.length === 0) return [line]
    taken.push(place)
    const middle = { x: place.left + place.width / 2, y: place.top + place.height / 2 }
    return [line, lettering(lines, { ...middle, colour: faint, upright }, theme)]
  })
}
