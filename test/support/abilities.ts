import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, join, resolve } from 'node:path'

export const ROOT = resolve(import.meta.dirname, '../..')

export function onPath(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter)
  const ending = process.platform === 'win32' ? '.exe' : ''
  return names.flatMap((name) => folders.map((folder) => join(folder, name + ending))).find((path) => existsSync(path))
}

export const OCTAVE = onPath('octave-cli')

/** A Python that has pandas. Debian installs that for its own, which may not be the first on the path. */
export function findPython() {
  const probe = ['-c', 'import importlib.util as u, sys; sys.exit(not u.find_spec("pandas"))']
  return [onPath('python3'), onPath('python'), '/usr/bin/python3'].find(
    (path) => path && spawnSync(path, probe).status === 0,
  )
}

export const BROWSER = process.env.SPIKEINFO_BROWSER ?? onPath('chromium', 'chromium-browser', 'google-chrome')
export const hasBrowser = BROWSER !== undefined

const hasDisplay = process.platform !== 'linux' || Boolean(process.env.DISPLAY)
const isDownloaded = existsSync(join(ROOT, 'node_modules/electron/path.txt'))
export const hasElectron = hasDisplay && (isDownloaded || Boolean(process.env.ELECTRON_OVERRIDE_DIST_PATH))
