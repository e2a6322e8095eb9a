// Finds entries by the beginnings of their words, in any order, and forgives one slip in a long word.

export interface Searchable {
  title: string
  /** Other names for it. A phrase between commas that is matched whole counts most. */
  terms?: string
  /** Prose about it, in which a match counts least. */
  detail?: string
  /** Scales its score, to put one kind of entry before another. */
  weight?: number
}

const FILLERS = new Set('a an and are as do does for how i in is it my of on the there to what which'.split(' '))
const SHORTEST_FORGIVEN = 5

function wordsOf(text: string): string[] {
  const plain = text
    .toLowerCase()
    .replace(/\bd ?['′’](?!\p{L})|\bdprime\b/gu, 'd prime')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/iz(?=e|ing|ation)/g, 'is')
  return (plain.match(/[\p{L}\p{N}]+/gu) ?? []).map((word) => word.replace(/(?<=\p{L}{2}[^s])s$/u, ''))
}

/** Whether one letter added, dropped, changed or swapped with the next makes one word of the other. */
function isOneSlipFrom(a: string, b: string): boolean {
  let at = 0
  while (at < a.length && a[at] === b[at]) at++
  const agree = (skipA: number, skipB: number) => a.slice(at + skipA) === b.slice(at + skipB)
  return agree(1, 1) || agree(0, 1) || agree(1, 0) || (a[at] === b[at + 1] && a[at + 1] === b[at] && agree(2, 2))
}

function likeness(typed: string, word: string): number {
  if (word === typed) return 1
  if (word.startsWith(typed)) return 0.7
  // "decoding" finds "decode", and "filtering" "filter".
  const stem = typed.replace(/(ing|ed|er|ion|e)$/, '')
  if (stem.length >= SHORTEST_FORGIVEN && word.startsWith(stem)) return 0.6
  return typed.length >= SHORTEST_FORGIVEN && isOneSlipFrom(typed, word) ? 0.5 : 0
}

function scoreOf(query: string[], { title, terms = '', detail = '', weight = 1 }: Searchable): number {
  const fields = [
    { words: wordsOf(title), worth: 3 },
    { words: wordsOf(terms), worth: 2.5 },
    { words: wordsOf(detail), worth: 1 },
  ]
  let score = 0
  for (const typed of query) {
    const best = Math.max(
      0,
      ...fields.flatMap(({ words, worth }) => words.map((word) => worth * likeness(typed, word))),
    )
    if (best === 0 && !FILLERS.has(typed)) return 0
    score += best
  }
  const isWhole = [title, ...terms.split(',')].some((phrase) => wordsOf(phrase).join(' ') === query.join(' '))
  return weight * score * (isWhole ? 2 : 1)
}

/** The entries that have every word of the query, the best first. */
export function search<Entry extends Searchable>(entries: readonly Entry[], text: string): Entry[] {
  const query = wordsOf(text)
  return entries
    .map((entry) => ({ entry, score: scoreOf(query, entry) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .map(({ entry }) => entry)
}
