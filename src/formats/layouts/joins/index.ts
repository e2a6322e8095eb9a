// Several files as one recording. Each is planned as if it were alone, by what was settled for the first.
import { type Control, InputError } from '../../../core/errors.ts'
import type { Column } from '../../../core/recording/recording.ts'
import { count, listNames } from '../../../core/words.ts'
import { eventsShared } from '../../doubts/identity.ts'
import type { Guess, Member } from '../../guess.ts'
import { withoutProgress } from '../../tree/node.ts'
import { tablesOf } from '../../tree/table.ts'
import { choosePlace, LAYOUTS } from '../index.ts'
import { withUniqueNames } from '../labels.ts'
import { namesCounter } from '../names.ts'
import { type Plan, toColumn } from '../plan.ts'
import { FILE_COLUMN, guessAbout, namesMember, tableByFile } from './members.ts'
import { joinNeurons } from './neurons.ts'
import { type Part, trialsOf, warningsOf } from './parts.ts'
import { joinTrials } from './trials.ts'

function planAlone(guess: Guess, control: Control): Plan {
  const { entry, kind } = choosePlace(guess)
  const plan = LAYOUTS[kind].plan(guess, entry, control)
  const read = guess.entries.flatMap(({ node, file }) =>
    node.kind === 'sheet' && (file > 0 || node === entry.node) ? node.grid.warnings : [],
  )
  guess.warnings.unshift(...read)
  return plan
}

function planMember(first: Guess, member: Member, control: Control): Part {
  const guess = guessAbout(member, { ...first.hints, ...first.settled }, first.members)
  const { name } = member.sources[0]
  try {
    return { name: member.name, plan: planAlone(guess, withoutProgress(control)), warnings: guess.warnings }
  } catch (error) {
    throw error instanceof InputError && !error.message.startsWith(name)
      ? new InputError(error.code, `In ${name}: ${error.message}`)
      : error
  } finally {
    if (first.questions.length === 0)
      first.questions.push(...guess.questions.map((each) => ({ ...each, message: `In ${name}: ${each.message}` })))
  }
}

/** For each file, its name and what a table with a row a file says of it. */
function fileFacts({ members }: Guess): Column[] {
  const tables = members[0].sources
    .slice(1)
    .flatMap((source) => (source.root.fields.size > 0 ? (tableByFile(source, members) ?? []) : []))
  const described = tables.flatMap(({ table, files }) => {
    if (new Set(files.values()).size < table.rows) return []
    const rows = members.map((member) => files.values().findIndex((value) => namesMember(value, member)))
    return table.columns
      .filter((column) => column !== files)
      .map(toColumn)
      .map(({ name, values }) => ({ name, values: rows.map((row) => values[row] ?? null) }))
  })
  return [{ name: FILE_COLUMN, values: members.map(({ name }) => name) }, ...described]
}

/** A fact about each file, repeated for each of its trials or neurons. */
const spread = (facts: readonly Column[], lengths: readonly number[]): Column[] =>
  facts.map(({ name, values }) => ({
    name,
    values: lengths.flatMap((length, file) => new Array<Column['values'][number]>(length).fill(values[file])),
  }))

function asTrials(guess: Guess, parts: Part[]): Plan {
  const plan = joinTrials(guess, parts)
  const companions = guess.members[0].sources.slice(1)
  const isCommon = (k: number) =>
    guess.members.every(({ sources }) => sources[k + 1] === companions[k]) && guess.sources[k + 1] === companions[k]
  const events = Number(/^@(\d+)/.exec(guess.settled.events ?? '')?.[1]) - 2
  const shared = parts.length > 1 && events >= 0 && isCommon(events) ? companions[events].name : undefined
  guess.doubt(eventsShared, { shared, files: parts.map(({ name }) => name) })
  // One table may list the trials of all the files, in their order.
  const forAll = guess.entries.flatMap(({ node, file }) =>
    file > 0 && parts.length > 1 && node.kind === 'sheet' ? tablesOf(node) : [],
  )
  const listed = forAll.filter(({ rows }) => rows === trialsOf(plan)).flatMap(({ columns }) => columns.map(toColumn))
  const own = plan.trialColumns.filter(
    (column) =>
      column.name !== FILE_COLUMN && !(namesCounter(column) && listed.some(({ name }) => name === column.name)),
  )
  return {
    ...plan,
    trialColumns: withUniqueNames([
      ...own,
      ...spread(
        fileFacts(guess),
        parts.map((part) => trialsOf(part.plan)),
      ),
      ...listed,
    ]),
  }
}

function asNeurons(guess: Guess, parts: Part[]): Plan {
  const plan = joinNeurons(guess, parts)
  const facts = spread(
    fileFacts(guess),
    parts.map((part) => part.plan.neuronNames.length),
  )
  return { ...plan, neuronColumns: withUniqueNames([...plan.neuronColumns, ...facts]) }
}

/** The plan of the one file, or of all that are joined. */
export function planFiles(guess: Guess, control: Control): Plan {
  const { members, hints } = guess
  if (!hints.join && members.length > 1) {
    const files = `${count(members.length, 'file')}: ${listNames(
      members.map(({ name }) => name),
      3,
    )}`
    guess.stopToAsk('join', `These are ${files}. What are they to each other?`, [
      { label: 'Each holds further neurons', hints: { join: 'neurons' } },
      { label: 'Each holds further trials', hints: { join: 'trials' } },
    ])
  }
  if (hints.join) guess.settle('join', hints.join)
  const plan = planAlone(guess, control)
  if (!hints.join || members.length === 0) return plan
  const parts = [
    { name: members[0].name, plan, warnings: guess.warnings.splice(0) },
    ...members.slice(1).map((member) => planMember(guess, member, control)),
  ]
  guess.warnings.push(...warningsOf(parts))
  return hints.join === 'trials' ? asTrials(guess, parts) : asNeurons(guess, parts)
}
