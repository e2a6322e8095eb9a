// Subscripts, superscripts and Greek letters.

const GREEK_NAMES =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma sigma tau upsilon phi chi psi omega'.split(
    ' ',
  )
const ALPHA = 0x3b1

/** `σ` for `\sigma` and `Δ` for `\Delta`, in what the user typed. */
export function withGreek(text: string): string {
  return text.replace(/\\([A-Za-z][a-z]+)/g, (whole, name: string) => {
    const place = GREEK_NAMES.indexOf(name.toLowerCase())
    if (place < 0) return whole
    const letter = String.fromCodePoint(ALPHA + place)
    return name === name.toLowerCase() ? letter : letter.toUpperCase()
  })
}

/** `x_{…}` and `x^{…}`, and our own symbols. Any other underscore, as in the name of a file or a neuron, stays. */
const SCRIPTS =
  /([_^])\{([^{}]+)\}|(?<=(?<![\p{L}\p{N}_])(?:I|SSI|s|f))_(shuffle|diag|Fisher|AB|peak|flank|est|min|max)(?![\p{L}\p{N}_])|(?<=\bI)(∞)|(?<=\bN)(95)\b/gu
const SCRIPT_SIZE = 0.75
const SHIFTS = { lowered: 0.22, raised: -0.36 }

/** Text that is already escaped, with its scripts in spans of their own. Shifts are given as `dy`, which every viewer knows. */
function withScripts(text: string, fontSize: number): string {
  const found = [...text.matchAll(SCRIPTS)]
  const spans = found.map((match, i) => {
    const [whole, sign, ...scripts] = match as (string | undefined)[]
    const shift = Number((fontSize * (sign === '^' ? SHIFTS.raised : SHIFTS.lowered)).toFixed(2))
    const after = text.slice(match.index + (whole ?? '').length, found.at(i + 1)?.index)
    // With nothing after it to carry the shift back, a script would add its own to the next one's.
    const back = after || (i + 1 < found.length ? '\u200b' : '')
    const size = (fontSize * SCRIPT_SIZE).toFixed(2)
    return `<tspan dy="${shift}" font-size="${size}">${scripts.join('')}</tspan>${back && `<tspan dy="${-shift}">${back}</tspan>`}`
  })
  return text.slice(0, found.at(0)?.index) + spans.join('')
}

/** Sets the scripts in every text of an SVG, each of which must give its own size. */
export function typeset(svg: string): string {
  return svg.replace(/(<text [^>]*>)([^<]+)/g, (whole, tag: string, text: string) => {
    const size = /font-size[:=]"?([\d.]+)/.exec(tag)?.[1]
    return size === undefined ? whole : tag + withScripts(text, Number(size))
  })
}
