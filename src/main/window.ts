import { BrowserWindow, nativeTheme, screen } from 'electron'
import { fileURLToPath } from 'node:url'
import { PAGE_URL } from './security.ts'

/** A page that crashes again this soon after being reloaded is left for the user to close. */
const CRASH_LOOP_MILLISECONDS = 2000

const beside = (path: string) => fileURLToPath(new URL(path, import.meta.url))

export function createWindow(): BrowserWindow {
  const { width, height } = screen.getPrimaryDisplay().workAreaSize
  const window = new BrowserWindow({
    title: 'SpikeInfo',
    width: Math.min(width, 1440),
    height: Math.min(height, 900),
    minWidth: Math.min(width, 1000),
    minHeight: Math.min(height, 600),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#12151a' : '#f5f6f8',
    icon: beside('../../resources/icon.png'),
    webPreferences: {
      preload: beside('../preload/index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  })
  // All state is in the main process, so a crashed page has only to be loaded again.
  let crashed = -Infinity
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'clean-exit' || performance.now() - crashed < CRASH_LOOP_MILLISECONDS) return
    crashed = performance.now()
    void window.loadURL(PAGE_URL)
  })
  return window
}
