// Merges the methods of many results into one section that says each thing once.
import { count, listNames } from '../../analyses/kit/wording.ts'
import { type Account, describeAmounts } from './recordings.ts'

export interface Paragraph {
  heading: string
  text: string
}

export interface Method {
  /** What kind of analysis it is. */
  heading: string
  /** Which one of that kind. */
  name: string
  text: string
}

const SOFTWARE = /\s*Computed with SpikeInfo (.+?), with random seed (\d+)\.$/

function grouped<Item>(items: Item[], keyOf: (item: Item) => string): [string, Item[]][] {
  const groups = new Map<string, Item[]>()
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item])
  return [...groups]
}

const sentencesOf = (text: string) =>
  text.split(/(?<=[^\p{Lu}\s]\.)(?<!\b(?:al|Eq|Fig|e\.g|i\.e|vs)\.)\s+(?=[\p{Lu}\d])/u).filter(Boolean)

/** The first is given in full. Each that differs from it adds the sentences in which it does. */
function merged(methods: Method[]): string {
  const variants = grouped(methods, ({ text }) => text.replace(SOFTWARE, ''))
  const first = sentencesOf(variants[0][0])
  const parts = variants.map(([text, users], i) => {
    const names = listNames(users.map(({ name }) => name))
    if (i === 0) return variants.length === 1 ? text : `For ${names}: ${text}`
    const sentences = sentencesOf(text)
    const own = sentences.filter((sentence) => !first.includes(sentence))
    // "Likewise" would claim for it a step that only the first took, unless each of its sentences stands for one of the first's.
    const isParallel = sentences.length === first.length && own.length < sentences.length
    return isParallel ? `Likewise for ${names}, except: ${own.join(' ')}` : `For ${names}: ${text}`
  })
  return parts.join(' ')
}

function software(methods: Method[]): Paragraph[] {
  const stamped = methods.flatMap(({ name, heading, text }) => {
    const [, version, seed] = SOFTWARE.exec(text) ?? []
    return seed ? [{ name: `${heading} of ${name}`, stamp: `SpikeInfo ${version}, with random seed ${seed}` }] : []
  })
  const [usual, ...others] = grouped(stamped, ({ stamp }) => stamp).sort((a, b) => b[1].length - a[1].length)
  const exceptions = others.map(
    ([stamp, users]) => ` For ${listNames(users.map(({ name }) => name))}, it was ${stamp}.`,
  )
  return stamped.length > 0
    ? [{ heading: 'Software', text: `Results were computed with ${usual[0]}.${exceptions.join('')}` }]
    : []
}

export function methodsSection(recordings: (Account & { name: string })[], methods: Method[]): Paragraph[] {
  const ofRecordings = grouped(recordings, ({ treatment }) => treatment).map(([treatment, alike]) => ({
    heading:
      alike.length === 1
        ? `Recording ${alike[0].name}`
        : `${count(alike.length, 'recording')} (${listNames(
            alike.map(({ name }) => name),
            3,
          )})`,
    text: `${treatment} ${describeAmounts(alike)}`,
  }))
  const told = methods.filter(({ text }) => text !== '')
  const ofAnalyses = grouped(told, ({ heading }) => heading).map(([heading, alike]) => ({
    heading,
    text: merged(alike),
  }))
  return [...ofRecordings, ...ofAnalyses, ...software(told)]
}
