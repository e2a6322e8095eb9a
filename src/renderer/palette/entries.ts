// All that the palette can find, from the catalog, the session and the menus.
import { obstacleTo, type Traits } from '../../analyses/catalog/needs.ts'
import { QUESTIONS } from '../../analyses/catalog/questions.ts'
import { isShared, SHARED_FIELDS } from '../../analyses/catalog/shared-options.ts'
import { TERMS } from '../../analyses/catalog/terms.ts'
import { appliesTo, type NamedField } from '../../analyses/kit/fields.ts'
import { type AppCommand, type CommandName, COMMANDS } from '../../bridge/commands.ts'
import type { InputState } from '../../service/session/session.ts'
import { explainObstacle, openAnalysis } from '../state/actions.ts'
import { obstacleToCommand, runCommand, shortcutOf } from '../state/commands.ts'
import { toggleTheme } from '../state/theme.ts'
import { type Kind, suits, useWorkspace } from '../state/workspace.ts'
import type { Searchable } from './search.ts'

export interface Entry extends Searchable {
  type: 'Question' | 'Analysis' | 'Option' | 'Session' | 'Command'
  /** Where it is, or its shortcut. */
  place?: string
  /** Why it cannot be chosen now. */
  obstacle?: string | null
  run(): unknown
  /** Offers what can be done in its place. */
  explain?(): void
}

/** The recording or model that entries act on. */
export interface Subject {
  input?: InputState
  traits?: Traits | null
}

const NO_RECORDING = 'This needs a recording. Select one, import one or open an example.'
const NO_WINDOW = 'The file had one response a trial, so its window cannot be moved.'

/** Parts of a recording's preparation, each with the heading or label in the form that it leads to. */
const PREPARATION = [
  { title: 'Count window', label: 'From', terms: 'time window, response window, onset, alignment, baseline, epoch' },
  { title: 'Filters', terms: 'filter trials, filter neurons, exclude, drop, remove, select, subset, where' },
  { title: 'Stimulus', terms: 'unit, period, circular, degrees, radians, rename the stimulus, bins, continuous, log' },
  {
    title: 'How it was recorded',
    label: 'Rows are consecutive moments',
    terms: 'recorded apart, pseudo-population, sorted by stimulus, sequential, trial time',
  },
]

const asOption = (field: NamedField) => ({
  type: 'Option' as const,
  title: field.label,
  terms: [
    field.name.replace(/[A-Z]/g, ' $&'),
    ...('choices' in field ? field.choices.map(({ label }) => label) : []),
  ].join(','),
  detail: field.help,
})

function questionEntries({ input, traits }: Subject): Entry[] {
  const workspace = useWorkspace()
  const obstacle = input?.type === 'recording' ? null : NO_RECORDING
  const go = (question?: string) => workspace.select(input?.id ?? null, question)
  const forAll = (label: string) => ({
    place: 'For all questions',
    obstacle,
    run() {
      go()
      workspace.sought = label
    },
  })
  return [
    ...QUESTIONS.map(({ id, title, terms }): Entry => ({
      type: 'Question',
      title,
      terms,
      obstacle,
      run: () => go(id),
    })),
    ...SHARED_FIELDS.map((field): Entry => ({ ...asOption(field), ...forAll(field.label) })),
    ...PREPARATION.map(({ title, terms, label = title }): Entry => {
      const lacksWindow = label === 'From' && traits?.hasTiming === false
      return { type: 'Option', title, terms, ...forAll(label), ...(lacksWindow && { obstacle: NO_WINDOW }) }
    }),
  ]
}

function obstacleToKind(kind: Kind, { input, traits }: Subject): string | null {
  if (kind.takes === 'nothing') return null
  if (!input || !suits(kind, input.type))
    return kind.takes === 'model'
      ? 'This needs a model. Select one, fit one or open one from Examples and Models.'
      : NO_RECORDING
  return (traits && obstacleTo(kind, traits)?.reason) ?? null
}

function analysisEntries(kind: Kind, subject: Subject): Entry[] {
  const obstacle = obstacleToKind(kind, subject)
  const open = () => openAnalysis(kind.kind, subject.input?.id ?? null)
  const { input, traits } = subject
  const detour = traits && obstacleTo(kind, traits)
  const explain = input && detour?.remedy ? () => explainObstacle(input.id, detour) : undefined
  const options = kind.fields
    .filter((field) => appliesTo(field, subject.input?.type) && !(isShared(field) && kind.takes === 'recording'))
    .map((field): Entry => ({
      ...asOption(field),
      place: kind.title,
      weight: 0.6,
      obstacle,
      run: async () => {
        await open()
        useWorkspace().sought = field.label
      },
    }))
  const terms = `${kind.kind}, ${TERMS[kind.kind] ?? ''}`
  return [
    { type: 'Analysis', title: kind.title, terms, detail: kind.summary, obstacle, run: open, explain },
    ...options,
  ]
}

function sessionEntries(): Entry[] {
  const workspace = useWorkspace()
  const names = new Map(workspace.inputs.map(({ id, name }) => [id, name]))
  return workspace.items.flatMap((item): Entry[] => {
    const of = 'inputId' in item ? names.get(item.inputId ?? '') : undefined
    // The analysis's own entry leads to this one.
    if ('kind' in item && item.inputId === workspace.input?.id && item.name === workspace.kindOf(item.kind)?.title)
      return []
    const detail = ['summary' in item ? item.summary : '', 'note' in item ? item.note : ''].filter(Boolean).join(' · ')
    const run = () => workspace.select(item.id)
    return [{ type: 'Session', title: item.name, terms: of, detail, place: of, weight: of ? 0.5 : 1, run }]
  })
}

function commandEntries(): Entry[] {
  const names = (Object.keys(COMMANDS) as CommandName[]).filter((name) => name !== 'palette')
  return [
    ...names.map((name): Entry => {
      const command: AppCommand = COMMANDS[name]
      const { label: title, terms } = command
      return {
        type: 'Command',
        title,
        terms,
        place: shortcutOf(command),
        obstacle: obstacleToCommand(name),
        run: () => runCommand(name),
      }
    }),
    { type: 'Command', title: 'Switch Theme', terms: 'dark mode, light mode', run: toggleTheme },
  ]
}

export function paletteEntries(subject: Subject): Entry[] {
  const kinds = useWorkspace().kinds.flatMap((kind) => analysisEntries(kind, subject))
  // What cannot be chosen is still found, to say why, but after what can.
  return [...questionEntries(subject), ...kinds, ...sessionEntries(), ...commandEntries()].map((entry) =>
    entry.obstacle ? { ...entry, weight: 0.6 * (entry.weight ?? 1) } : entry,
  )
}
