// Electron's main process: one window, over one workspace.
import { app, Menu } from 'electron'
import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import type { HostEvent } from '../bridge/host.ts'
import { Pool } from '../service/pool/pool.ts'
import { defaultHome } from '../service/recents.ts'
import { VERSION } from '../service/version.ts'
import { Workspace } from '../service/workspace.ts'
import { Dialogs } from './dialogs.ts'
import { connect } from './ipc.ts'
import { applicationMenu } from './menu.ts'
import { closeTheShell, PAGE_URL, serveInterface } from './security.ts'
import { createWindow } from './window.ts'

/** The files named on a command line. */
function filesIn(argv: string[], folder: string): string[] {
  const paths = argv
    .slice(1)
    .filter((word) => !word.startsWith('-'))
    .map((word) => resolve(folder, word))
  // Unpackaged, the app's own folder is among the arguments, and so may be a script that was preloaded.
  return paths.filter((path) => existsSync(path) && path !== app.getAppPath() && !/\.c?js$/.test(path))
}

/** Files that the system asked us to open before the page could hear of them. */
const waiting = filesIn(process.argv, process.cwd())
let offerWaiting = (): void => undefined

function offer(paths: string[]): void {
  waiting.push(...paths)
  offerWaiting()
}

function start(): void {
  serveInterface()
  const window = createWindow()
  function emit(event: HostEvent): void {
    if (!window.isDestroyed() && !window.webContents.isCrashed()) window.webContents.send('event', event)
  }
  const pool = new Pool({ courteous: true })
  const workspace = new Workspace({ pool, home: defaultHome(), emit })
  const dialogs = new Dialogs(window, workspace.recents)
  if (waiting.length === 0) workspace.resumeDraft()

  connect(window, workspace, dialogs, () => {
    offerWaiting = () => {
      if (waiting.length > 0)
        emit({ type: 'files', files: waiting.splice(0).map((path) => workspace.grants.grant(path)) })
    }
    offerWaiting()
  })
  Menu.setApplicationMenu(Menu.buildFromTemplate(applicationMenu((command) => emit({ type: 'command', command }))))
  app.setAboutPanelOptions({ applicationName: 'SpikeInfo', applicationVersion: VERSION, copyright: 'MIT licence' })
  app.on('second-instance', (_event, argv, folder) => {
    window.show()
    offer(filesIn(argv, folder))
  })
  window.on('close', (event) => {
    const reason = workspace.unsavedReason()
    if (reason !== null && !dialogs.confirm('Some results have not been saved.', 'Quit and lose them', reason))
      event.preventDefault()
  })
  app.once('will-quit', (event) => {
    event.preventDefault()
    try {
      workspace.close()
    } finally {
      void pool.close().finally(() => app.exit())
    }
  })
  void window.loadURL(PAGE_URL)
}

if (app.requestSingleInstanceLock()) {
  closeTheShell()
  app.on('open-file', (event, path) => {
    event.preventDefault()
    offer([path])
  })
  app.on('window-all-closed', () => app.quit())
  void app.whenReady().then(start)
} else {
  app.quit()
}
