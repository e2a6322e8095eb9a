export interface AppCommand {
  label: string
  /** Pressed with Ctrl, or ⌘ on a Mac. */
  key?: string
  shift?: boolean
  /** Other words by which the palette finds it. */
  terms?: string
}

/** What the menus offer. The native menu bar, the page's own menu and the keyboard all work from this list. */
export const COMMANDS = {
  newSession: { label: 'New Session', key: 'N' },
  openSession: { label: 'Open Session…', key: 'O' },
  saveAs: { label: 'Save As…', key: 'S' },
  importFile: { label: 'Import File…', key: 'I', terms: 'load, open data, read, NWB, MATLAB, CSV' },
  importFolder: { label: 'Import Folder…', terms: 'Kilosort, Phy, suite2p' },
  addSample: { label: 'Examples and Models…', key: 'E', terms: 'demo, sample data, presets' },
  report: { label: 'Export Report…', key: 'P', terms: 'methods section, summary, HTML' },
  newAnalysis: { label: 'New Analysis…', key: 'L', terms: 'all analyses, list' },
  palette: { label: 'Find…', key: 'K' },
  run: { label: 'Run', key: 'Enter' },
  duplicate: { label: 'Duplicate', key: 'D' },
  rename: { label: 'Rename…' },
  delete: { label: 'Delete' },
  undo: { label: 'Undo', key: 'Z' },
  redo: { label: 'Redo', key: 'Z', shift: true },
  batch: {
    label: 'New Study…',
    key: 'B',
    terms: 'batch, animals, groups, across recordings, many files, Slurm, cluster',
  },
  sidebar: { label: 'Show or Hide the Sidebar', key: '\\' },
  newFigure: { label: 'New Manuscript Figure', terms: 'panels, compose, paper, journal, PDF, SVG, caption' },
  shortcuts: { label: 'Keyboard Shortcuts', key: '/', terms: 'help, keys' },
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
  ['palette', 'newAnalysis', 'run', 'batch', 'newFigure'],
  ['duplicate', 'rename', 'delete'],
]
