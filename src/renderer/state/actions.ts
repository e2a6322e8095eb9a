// What the user can do from more than one place.
import type { Obstacle } from '../../analyses/catalog/needs.ts'
import { QUESTIONS } from '../../analyses/catalog/questions.ts'
import { agree } from '../../analyses/catalog/shared-options.ts'
import type { Purpose } from '../../bridge/host.ts'
import type { Remedy } from '../../core/errors.ts'
import type { Options } from '../../service/execute.ts'
import type { FileRef } from '../../service/grants.ts'
import type { CallInput, CallName, CallOutput } from '../../service/handlers/index.ts'
import { call, host } from '../host/index.ts'
import { commitTyping, once } from './gestures.ts'
import { dismiss, notices, notify } from './notices.ts'
import { useWorkspace } from './workspace.ts'

/** The calls that give the id of what they have added to the session. */
type Adding = { [Name in CallName]: CallOutput<Name> extends string ? Name : never }[CallName]

/**
 * Adds something to the session and shows it, unless the user has meanwhile gone elsewhere. A model is shown on
 * its first page.
 */
export function addAndShow<Name extends Adding>(name: Name, input: CallInput<Name>): Promise<void> {
  const workspace = useWorkspace()
  const from = workspace.place
  workspace.dialog = null
  return once(JSON.stringify([name, input]), async () => {
    let id = (await call(name, input)) as string
    if (workspace.inputs.some((each) => each.id === id && each.type === 'model'))
      id = await call('analysis.create', { kind: 'model', inputId: id })
    if (workspace.place === from) workspace.select(id)
  })
}

export function createAnalysis(kind: string, of: string | null, options: Options = {}): Promise<void> {
  const inputId = useWorkspace().kindOf(kind)?.takes === 'nothing' ? null : of
  return addAndShow('analysis.create', { kind, inputId, options })
}

/** Shows the analysis of this kind that has these options, and starts one if there is none. */
export async function openAnalysis(kind: string, of: string | null, options: Options = {}): Promise<void> {
  const workspace = useWorkspace()
  const fields = workspace.kindOf(kind)?.fields
  const agrees = (own: Options) =>
    Object.entries(options).every(([name, value]) =>
      agree(
        fields?.find((field) => field.name === name),
        value,
        own[name],
      ),
    )
  const existing = workspace
    .analysesOf(workspace.kindOf(kind)?.takes === 'nothing' ? null : of)
    .find((each) => each.kind === kind && each.batchStep === null && agrees(each.options))
  if (existing) workspace.select(existing.id)
  else await createAnalysis(kind, of, options)
}

/** Does what a warning offers. A change to what is on show is seen in place; another analysis is gone to. */
export function applyRemedy(id: string, remedy: Remedy): Promise<void> {
  const workspace = useWorkspace()
  const from = workspace.place
  const analysis = workspace.analyses.find((each) => each.id === id)
  if (analysis && remedy.kind !== undefined && remedy.kind !== analysis.kind && !remedy.hints)
    return openAnalysis(remedy.kind, analysis.inputId, remedy.options)
  return once(`remedy ${id}`, async () => {
    const outcome = await call('analysis.remedy', { id, remedy })
    if (outcome !== id && workspace.place === from) workspace.select(outcome)
    if (remedy.hints) notify(`Changed the recording, for all its analyses: ${remedy.label}.`)
  })
}

/** Does what is offered in place of an analysis that does not apply to a recording. */
export async function takeDetour(inputId: string, { label, hints, kind, options }: Remedy): Promise<void> {
  if (hints) {
    await call('recording.change', { id: inputId, hints })
    notify(`Changed the recording, for all its analyses: ${label}.`)
  }
  if (kind !== undefined) await openAnalysis(kind, inputId, options)
}

/** Says why an analysis does not apply, with a button for what does. */
export function explainObstacle(inputId: string, { reason, remedy }: Obstacle): void {
  notify(reason, { action: remedy && { label: remedy.label, run: () => takeDetour(inputId, remedy) } })
}

/** Runs `leave` at once, unless that would lose results or stop jobs. Then it asks first. */
async function leavingSession(leave: () => Promise<unknown>): Promise<void> {
  const workspace = useWorkspace()
  async function confirm(): Promise<void> {
    await leave()
    workspace.select(null)
    notices.value.forEach(dismiss)
  }
  commitTyping()
  const unsaved = workspace.session?.unsavedReason
  if (unsaved)
    workspace.dialog = {
      type: 'confirm',
      title: 'Some results are not saved',
      text: unsaved,
      action: 'Lose them',
      confirm,
    }
  else if (workspace.jobs.length > 0) {
    const text = 'Leaving this session stops them. They can be run again when you come back.'
    workspace.dialog = {
      type: 'confirm',
      title: 'Jobs are still running',
      text,
      action: 'Stop them and leave',
      confirm,
    }
  } else await confirm()
}

export const closeSession = () => leavingSession(() => call('session.close', {}))

export const openSession = ({ id }: FileRef) => leavingSession(() => call('session.open', { file: id }))

/** Opens a session, adds a model or starts an import, as the files' names suggest. */
export async function openFiles(files: FileRef[]): Promise<void> {
  const name = files.at(0)?.name.toLowerCase()
  if (name === undefined) return
  if (name.endsWith('.spikeinfo')) await openSession(files[0])
  else if (name.endsWith('.json')) await addAndShow('model.import', { file: files[0].id })
  else useWorkspace().screen = { type: 'import', files }
}

export async function chooseAndOpen(purpose: Purpose): Promise<void> {
  await openFiles(await host.chooseFiles(purpose))
}

export async function saveSessionAs(): Promise<void> {
  const { session, inputs } = useWorkspace()
  const name = session && !session.isDraft ? session.name : (inputs.at(0)?.name ?? 'session')
  const target = await host.chooseTarget(`${name}.spikeinfo`)
  if (!target) return
  await call('session.saveAs', { file: target.id })
  notify(`Saved as ${target.name}. Changes are saved there as you make them.`)
}

/** A recording's page shows its answers, and an analysis's page shows what its recording or model has become. */
function isOnShow(id: string): boolean {
  const { selected, input, analysis, analyses, firstOf } = useWorkspace()
  if (id === selected?.id || id === input?.id) return true
  const kind = analyses.find((each) => each.id === id)?.kind ?? ''
  const isAnswer = QUESTIONS.some(({ answers }) => answers[0].kind === kind)
  return !analysis && input?.type === 'recording' && isAnswer && firstOf(input.id, kind)?.id === id
}

/** Undoes or redoes an edit, says which, and shows where. */
export async function stepHistory(way: 'undo' | 'redo'): Promise<void> {
  const workspace = useWorkspace()
  const before = workspace.items
  const step = await call('history.step', { way })
  if (!step) return
  const [was, is] = [before, workspace.items].map((items) => items.some(({ id }) => id === step.item))
  if (is && !(was && isOnShow(step.item))) workspace.select(step.item)
  notify(`${way === 'undo' ? 'Undone' : 'Redone'}: ${step.label}.`)
}

async function undoDelete(): Promise<void> {
  const id = await call('item.undoDelete', {})
  if (id !== null) useWorkspace().select(id)
}

export async function deleteItem({ id, name }: { id: string; name: string }): Promise<void> {
  await call('item.delete', { id })
  notify(`Deleted ${name}.`, { action: { label: 'Undo', run: undoDelete } })
}
