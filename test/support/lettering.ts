// Finds where the words of an SVG fall, by the metrics of the font that PDF and PNG embed and not by the layout's own.
import { createRequire } from 'node:module'
import PdfDocument from 'pdfkit'

const ruler = new PdfDocument().font(
  createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuSansCondensed.ttf'),
)
const ENTITIES = { lt: '<', gt: '>', amp: '&', quot: '"' }
const decode = (text) =>
  text.replace(/&(#?)(\w+);/g, (_, hash, name) => (hash ? String.fromCharCode(name) : ENTITIES[name]))
const attribute = (tag, name) => new RegExp(`[\\s";]${name}[=:]"?([^";]*)`).exec(tag)?.[1]

function transformOf(tag) {
  const text = attribute(tag, 'transform') ?? 'translate(0 0)'
  const numbers = text.match(/-?[\d.]+(e-?\d+)?/g).map(Number)
  const [a, b, c, d, e, f] = text.startsWith('matrix') ? numbers : [1, 0, 0, 1, ...numbers]
  return ([x, y]) => [a * x + c * y + e, b * x + d * y + f]
}

/** Each text with its size in pixels and the corners of its ink. */
export function textsOf({ svg }) {
  const groups = []
  const texts = []
  for (const [whole, tag, inner] of svg.matchAll(/<g\b[^>]*>|<\/g>|(<text\b[^>]*>)(.*?)<\/text>/gs)) {
    if (whole === '</g>') groups.shift()
    else if (!tag) groups.unshift(transformOf(whole))
    else if (inner.trim()) {
      const size = Number.parseFloat(attribute(tag, 'font-size'))
      const pieces = [...`>${inner}`.matchAll(/(?:font-size="([\d.]+)")?>([^<]+)/g)]
      const width = pieces.reduce(
        (sum, [, own, text]) => sum + ruler.fontSize(Number(own ?? size)).widthOfString(decode(text)),
        0,
      )
      const left =
        Number(attribute(tag, 'x') ?? 0) -
        width * { start: 0, middle: 0.5, end: 1 }[attribute(tag, 'text-anchor') ?? 'start']
      const top =
        Number(attribute(tag, 'y') ?? 0) - size * (attribute(tag, 'dominant-baseline') === 'central' ? 0.45 : 0.78)
      const [right, bottom] = [left + width, top + 0.95 * size]
      const place = (corner) => [transformOf(tag), ...groups].reduce((point, move) => move(point), corner)
      const corners = [place([left, top]), place([right, top]), place([right, bottom]), place([left, bottom])]
      texts.push({ text: decode(pieces.map((piece) => piece[2]).join('')), size, corners })
    }
  }
  return texts
}

/** Whether some edge of `a` has all of `b` outside it. */
function isClearOf(a, b) {
  return a.some(([x, y], i) => {
    const [nextX, nextY] = a[(i + 1) % 4]
    return b.every(([u, v]) => (nextX - x) * (v - y) - (nextY - y) * (u - x) <= 0)
  })
}

/** Words that leave the page, print over others, or are under the 5 pt that journals allow. */
export function flawsOf(drawing) {
  const { width, height } = drawing
  const texts = textsOf(drawing)
  const flaws = texts.flatMap(({ text, size, corners }, i) => [
    ...(corners.every(([x, y]) => x >= 0 && x <= width && y >= 0 && y <= height) ? [] : [`"${text}" is cut off`]),
    ...(size * 0.75 >= 5 ? [] : [`"${text}" is too small`]),
    ...texts
      .slice(0, i)
      .filter((other) => !isClearOf(corners, other.corners) && !isClearOf(other.corners, corners))
      .map((other) => `"${text}" prints over "${other.text}"`),
  ])
  return flaws.map((flaw) => `${flaw} at ${Math.round(width)} px`)
}
