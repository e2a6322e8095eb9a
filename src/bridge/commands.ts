export interface AppCommand {
  label: string
  /** Pressed with Ctrl, or ⌘ on a Mac. */
  key?: string
  shift?: boolean
}

/** What the menus offer. The native menu bar, the page's own menu and the keyboard all work from this list. */
export const COMMANDS = {
  newSession: { label: 'New Session', key: 'N' },
  openSession: { label: 'Open Session…', key: 'O' },
  saveAs: { label: 'Save As…', key: 'S' },
  importFile: { label: 'Import File…', key: 'I' },
  importFolder: { label: 'Import Sorter Folder…' },
  addSample: { label: 'Examples and Models…', key: 'E' },
  report: { label: 'Export Report…', key: 'P' },
  newAnalysis: { label: 'New Analysis…', key: 'K' },
  run: { label: 'Run', key: 'Enter' },
  duplicate: { label: 'Duplicate', key: 'D' },
  rename: { label: 'Rename…' },
  delete: { label: 'Delete' },
  undo: { label: 'Undo', key: 'Z' },
  redo: { label: 'Redo', key: 'Z', shift: true },
  batch: { label: 'Batch…', key: 'B' },
  shortcuts: { label: 'Keyboard Shortcuts', key: '/' },
} satisfies Record<string, AppCommand>

export type CommandName = keyof typeof COMMANDS

/** In groups, which menus draw with a line between. */
export const FILE_MENU: CommandName[][] = [
  ['newSession', 'openSession', 'saveAs'],
  ['importFile', 'importFolder', 'addSample'],
  ['report'],
]
export const EDIT_MENU: CommandName[][] = [['undo', 'redo']]
export const ANALYSIS_MENU: CommandName[][] = [
  ['newAnalysis', 'run', 'batch'],
  ['duplicate', 'rename', 'delete'],
]
