import { type BrowserWindow, dialog, type OpenDialogOptions } from 'electron'
import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import type { Purpose } from '../bridge/host.ts'
import { extensionOf, safeFileName, SESSION_EXTENSION } from '../service/names.ts'
import type { Recents } from '../service/recents.ts'

const OPENING: Record<Purpose, OpenDialogOptions> = {
  session: {
    title: 'Open a session',
    properties: ['openFile'],
    filters: [{ name: 'SpikeInfo sessions', extensions: ['spikeinfo'] }],
  },
  data: { title: 'Import', properties: ['openFile', 'multiSelections'] },
  many: { title: 'Choose files', properties: ['openFile', 'multiSelections'] },
  folder: { title: 'Choose a folder', properties: ['openDirectory', 'multiSelections'] },
  json: { title: 'Choose a file', properties: ['openFile'], filters: [{ name: 'JSON', extensions: ['json'] }] },
}

/** The system's dialogs, each starting in the folder that was used last for its kind of file, in this run or an earlier one. */
export class Dialogs {
  private readonly window: BrowserWindow
  private readonly recents: Recents

  constructor(window: BrowserWindow, recents: Recents) {
    this.window = window
    this.recents = recents
  }

  async open(purpose: Purpose): Promise<string[]> {
    const use = purpose === 'session' ? 'sessions' : 'data'
    const { filePaths } = await dialog.showOpenDialog(this.window, {
      ...OPENING[purpose],
      defaultPath: this.recents.folderFor(use),
    })
    if (filePaths.length > 0) this.recents.noteFolder(use, dirname(filePaths[0]))
    return filePaths
  }

  async save(suggestedName: string): Promise<string | null> {
    const extension = extensionOf(suggestedName)
    const use = extension === SESSION_EXTENSION ? 'sessions' : 'exports'
    const { canceled, filePath } = await dialog.showSaveDialog(this.window, {
      defaultPath: join(this.recents.folderFor(use) ?? '', safeFileName(suggestedName)),
      filters: [{ name: extension.slice(1).toUpperCase(), extensions: [extension.slice(1)] }],
      properties: ['showOverwriteConfirmation', 'createDirectory'],
    })
    if (canceled) return null
    this.recents.noteFolder(use, dirname(filePath))
    if (extensionOf(filePath) === extension) return filePath
    // Linux's dialog does not add the extension, and so has not asked about replacing this file.
    const path = filePath + extension
    return !existsSync(path) || this.confirm(`${path} already exists.`, 'Replace it') ? path : null
  }

  confirm(message: string, action: string, detail?: string): boolean {
    return (
      dialog.showMessageBoxSync(this.window, {
        type: 'warning',
        message,
        detail,
        buttons: ['Cancel', action],
        defaultId: 0,
        cancelId: 0,
      }) === 1
    )
  }
}
