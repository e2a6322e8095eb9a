// Finds Electron, downloading it if need be, and says why it would not start. Like the launcher, this must run on Node 20.
import { spawnSync } from 'node:child_process'
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  statSync,
} from 'node:fs'
import { createRequire } from 'node:module'
import { homedir } from 'node:os'
import { delimiter, dirname, join } from 'node:path'

const require = createRequire(import.meta.url)

const isUnpacked = (folder) => existsSync(join(folder, 'path.txt'))

/** Windows reports every folder as writable, so there the only test is to write. */
function isWritable(folder) {
  try {
    rmdirSync(mkdtempSync(join(folder, 'trial-')))
    return true
  } catch {
    return false
  }
}

function userCache() {
  if (process.platform === 'win32') return process.env.LOCALAPPDATA ?? join(homedir(), 'AppData', 'Local')
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches')
  return process.env.XDG_CACHE_HOME || join(homedir(), '.cache')
}

/** Electron unpacks itself beside its installer. After an install by root, each user gets a copy of that to run. */
function ownCopy(installed) {
  const folder = join(userCache(), 'spikeinfo', `electron-${require('electron/package.json').version}-${process.arch}`)
  if (isUnpacked(folder)) return folder
  mkdirSync(folder, { recursive: true })
  for (const entry of readdirSync(installed, { withFileTypes: true }))
    if (entry.isFile()) copyFileSync(join(installed, entry.name), join(folder, entry.name))
  return folder
}

/** Electron's path. The first use downloads it with `node`, and throws the cause if that fails. */
export function findElectron(node) {
  const installed = dirname(require.resolve('electron/package.json'))
  if (process.env.ELECTRON_OVERRIDE_DIST_PATH || isUnpacked(installed)) return require('electron')
  const folder = isWritable(installed) ? installed : ownCopy(installed)
  if (!isUnpacked(folder)) {
    console.error('Downloading Electron…')
    const libraries = createRequire(join(installed, 'install.js')).resolve.paths('@electron/get')
    const env = { ...process.env, NODE_PATH: libraries.join(delimiter) }
    const { status, stderr, error } = spawnSync(node, [join(folder, 'install.js')], { env, encoding: 'utf8' })
    if (status !== 0) throw error ?? new Error(/^\w*Error\b.*/m.exec(stderr)?.[0] ?? stderr.trim())
  }
  return require(folder)
}

/** A kernel setting, or nothing if this kernel lacks it. */
function kernelSetting(name) {
  const path = `/proc/sys/${name}`
  return existsSync(path) ? readFileSync(path, 'utf8').trim() : undefined
}

/**
 * What to do if Electron failed for want of its sandbox. That needs user namespaces, which Ubuntu forbids from 24.04 and many
 * clusters turn off, or else a helper that belongs to root. We never run it without.
 */
export function sandboxAdvice(electron, setting = kernelSetting) {
  const helper = join(dirname(electron), 'chrome-sandbox')
  const found = statSync(helper, { throwIfNoEntry: false })
  const isForbidden =
    setting('kernel/apparmor_restrict_unprivileged_userns') === '1' ||
    setting('kernel/unprivileged_userns_clone') === '0' ||
    setting('user/max_user_namespaces') === '0'
  if (!isForbidden || !found || (found.uid === 0 && found.mode & 0o4000)) return ''
  const quoted = `'${helper.replaceAll("'", `'\\''`)}'`
  return `This system restricts user namespaces, which the window’s sandbox needs. To have the window, run this once:\n  sudo chown root ${quoted} && sudo chmod 4755 ${quoted}`
}
