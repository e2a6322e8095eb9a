import { ANALYSIS_MENU, type AppCommand, type CommandName, COMMANDS, EDIT_MENU } from '../../bridge/commands.ts'
import type { MenuItem } from '../controls/menu.ts'
import { call } from '../host/index.ts'
import { addAndShow, chooseAndOpen, closeSession, deleteItem, saveSessionAs, stepHistory } from './actions.ts'
import { commitTyping, isDialogOpen, pointOutMistyping } from './gestures.ts'
import { notify } from './notices.ts'
import { isTyping, stepTyping } from './typing.ts'
import { type Dialog, useWorkspace } from './workspace.ts'

const IS_MAC = navigator.userAgent.includes('Mac')

/** These act on the workspace, which an import hides, and most would throw the import's settings away. */
const OF_WORKSPACE: CommandName[] = [...ANALYSIS_MENU.flat(), ...EDIT_MENU.flat(), 'addSample']

/** What each command does now. One that does not apply has, in place of that, the reason. */
function behaviours(): Record<CommandName, (() => unknown) | string> {
  const workspace = useWorkspace()
  const { session, selected, analysis, input, inputs } = workspace
  const recording = [input, ...inputs].find((each) => each?.type === 'recording')
  const show = (dialog: Dialog) => () => (workspace.dialog = dialog)
  const [NO_SESSION, NO_ANALYSIS] = ['Import a recording or open a session first.', 'Select an analysis first.']
  return {
    newSession: closeSession,
    openSession: () => chooseAndOpen('session'),
    saveAs: session ? saveSessionAs : NO_SESSION,
    importFile: () => chooseAndOpen('data'),
    importFolder: () => chooseAndOpen('folder'),
    addSample: show({ type: 'samples' }),
    report: session ? show({ type: 'report' }) : NO_SESSION,
    newAnalysis: show({ type: 'new-analysis' }),
    palette: show({ type: 'palette' }),
    run: analysis ? () => pointOutMistyping() || call('analysis.run', { id: analysis.id }) : NO_ANALYSIS,
    duplicate: analysis ? () => addAndShow('analysis.duplicate', { id: analysis.id }) : NO_ANALYSIS,
    rename: selected ? show({ type: 'rename', id: selected.id, name: selected.name }) : NO_SESSION,
    delete: selected ? () => deleteItem(selected) : NO_SESSION,
    undo: session?.history.undo ? () => stepHistory('undo') : 'There is nothing to undo.',
    redo: session?.history.redo ? () => stepHistory('redo') : 'There is nothing to redo.',
    batch: recording ? show({ type: 'batch', inputId: recording.id }) : 'Import a recording first.',
    sidebar: () => (workspace.showsSidebar = !workspace.showsSidebar),
    newFigure: session ? () => addAndShow('figure.create', {}) : NO_SESSION,
    shortcuts: show({ type: 'shortcuts' }),
  }
}

function behaviourOf(name: CommandName): (() => unknown) | string {
  return useWorkspace().screen && OF_WORKSPACE.includes(name) ? 'Finish or cancel this first.' : behaviours()[name]
}

/** Why a command cannot be given now, if it cannot. */
export function obstacleToCommand(name: CommandName): string | null {
  const behaviour = behaviourOf(name)
  return typeof behaviour === 'string' ? behaviour : null
}

const isHistory = (name: CommandName) => name === 'undo' || name === 'redo'

export async function runCommand(name: CommandName): Promise<void> {
  commitTyping()
  const behaviour = behaviourOf(name)
  if (typeof behaviour === 'string') notify(behaviour)
  else await behaviour()
}

/** From the system's menu bar, which stays within reach while a dialog is open or text is being typed. */
export async function runMenuCommand(name: CommandName): Promise<void> {
  if (isHistory(name) && isTyping()) stepTyping(name)
  else if (!isDialogOpen()) await runCommand(name)
}

export function shortcutOf({ key, shift }: AppCommand): string | undefined {
  return key && `${IS_MAC ? '⌘' : 'Ctrl+'}${shift ? (IS_MAC ? '⇧' : 'Shift+') : ''}${key}`
}

export function menuItem(name: CommandName): MenuItem {
  const { label } = COMMANDS[name]
  return {
    label,
    hint: shortcutOf(COMMANDS[name]),
    disabled: obstacleToCommand(name) !== null,
    run: () => runCommand(name),
  }
}

export async function handleShortcut(event: KeyboardEvent): Promise<void> {
  if (!(IS_MAC ? event.metaKey : event.ctrlKey) || event.altKey || isDialogOpen()) return
  const matches = ({ key, shift = false }: AppCommand) =>
    key?.toLowerCase() === event.key.toLowerCase() && (event.shiftKey === shift || key === '/')
  const name = (Object.keys(COMMANDS) as CommandName[]).find((each) => matches(COMMANDS[each]))
  if (!name || (isHistory(name) && isTyping())) return
  event.preventDefault()
  if (!event.repeat) await runCommand(name)
}
