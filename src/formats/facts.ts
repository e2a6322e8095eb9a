import { type Entry, lineage } from './tree/entries.ts'
import type { Group, Node } from './tree/node.ts'
import { scalarOf } from './tree/table.ts'

const MOST_FACTS = 12
const LONGEST_FACT = 60
/** A lone number is as likely a bin width or a threshold, so it counts only under such a name. */
const NUMBERED = /animal|subject|mouse|monkey|rat$|day|session|group|cohort|age$/i
const NWB_SUBJECT = { subject_id: 'subject', genotype: 'genotype', sex: 'sex' }

const fieldOf = (node: Node | undefined, name: string) => (node?.kind === 'group' ? node.fields.get(name) : undefined)

function fieldsOf(node: Group): [string, Node | undefined][] {
  if (node.role !== 'nwb') return node.role ? [] : [...node.fields]
  const subject = fieldOf(fieldOf(node, 'general'), 'subject')
  return Object.entries(NWB_SUBJECT).map(([field, name]) => [name, fieldOf(subject, field)])
}

/** What a file says of one recording as a whole, such as its subject and date: the lone values around its responses. */
export function factsAround(entry: Entry | undefined): Record<string, string> {
  const groups = entry ? lineage(entry).flatMap(({ node }) => (node.kind === 'group' ? [node] : [])) : []
  // The nearest group comes last, and so has the last word.
  const facts = groups
    .reverse()
    .flatMap(fieldsOf)
    .flatMap(([name, node]): [string, string][] => {
      const value = node && scalarOf(node)
      const text =
        typeof value === 'string' || (typeof value === 'number' && NUMBERED.test(name)) ? String(value).trim() : ''
      return text !== '' && text.length <= LONGEST_FACT ? [[name, text]] : []
    })
  return Object.fromEntries(facts.slice(-MOST_FACTS))
}
