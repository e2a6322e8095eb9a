import { spawnSync } from 'node:child_process'
import { existsSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join, resolve } from 'node:path'

export const ROOT = resolve(import.meta.dirname, '../..')
export const isWindows = process.platform === 'win32'

export function onPath(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter)
  const ending = isWindows ? '.exe' : ''
  return names.flatMap((name) => folders.map((folder) => join(folder, name + ending))).find((path) => existsSync(path))
}

function succeedsInScratch(trial) {
  const folder = mkdtempSync(join(tmpdir(), 'spikeinfo-test-'))
  try {
    trial(join(folder, 'trial'))
    return true
  } catch {
    return false
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

// Wine has no junctions, and lets root write to a read-only file.
export const canLink = !isWindows || succeedsInScratch((path) => symlinkSync(join(path, '../absent'), path, 'junction'))
export const honoursReadOnly =
  !isWindows || !succeedsInScratch((path) => ['a', 'b'].forEach((text) => writeFileSync(path, text, { mode: 0o444 })))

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
