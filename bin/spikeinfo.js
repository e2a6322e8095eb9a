#!/usr/bin/env node
// Starts the command line or the app. Only the files in this folder must run on Node 20.
import { spawn } from 'node:child_process'
import { existsSync, realpathSync } from 'node:fs'
import module from 'node:module'
import { constants } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

const require = module.createRequire(import.meta.url)
const SELF = fileURLToPath(import.meta.url)
const ROOT = dirname(dirname(SELF))
/** An app that fails sooner than this never opened. */
const LAUNCH_MILLISECONDS = 5000

/** Runs a program in our place, passing on signals, and gives its exit code. */
function run(program, words, env = process.env) {
  return new Promise((resolve) => {
    const child = spawn(program, words, { stdio: 'inherit', env })
    const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'].map((signal) => [signal, () => child.kill(signal)])
    for (const [signal, pass] of signals) process.on(signal, pass)
    function finish(code) {
      for (const [signal, pass] of signals) process.off(signal, pass)
      resolve(code)
    }
    child.on('error', () => finish(127))
    child.on('exit', (code, signal) => finish(code ?? 128 + constants.signals[signal]))
  })
}

/** The Node 24 that is installed with the package. There is none if npm did not run its install script. */
function packagedNode() {
  const name = process.platform === 'win32' ? 'node.exe' : 'node'
  const paths = require.resolve.paths('node/package.json').map((folder) => join(folder, 'node', 'bin', name))
  return paths.find((path) => existsSync(path))
}

async function commandLine(words) {
  const [major, minor] = process.versions.node.split('.').map(Number)
  const node = major < 24 && packagedNode()
  if (node && realpathSync(node) !== realpathSync(process.execPath)) {
    process.exitCode = await run(node, [SELF, ...words])
  } else if (major > 22 || (major === 22 && minor >= 18)) {
    // Threads find the cache through the environment.
    const { directory } = module.enableCompileCache()
    if (directory) process.env.NODE_COMPILE_CACHE ??= directory
    process.argv.splice(2, Infinity, ...words)
    await import('../out/main/cli.js')
  } else {
    // SQLite's addon crashes Node 20 outright, so nothing of ours is loaded there.
    console.error(
      'error: SpikeInfo needs Node 22.18 or later. Install that, or install SpikeInfo again with install scripts and optional packages allowed.',
    )
    process.exitCode = 1
  }
}

/** Opens the window, or else gives the reason that it cannot be opened. */
async function openApp(files) {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) return 'There is no display'
  const { findElectron, sandboxAdvice } = await import('./electron.js')
  let electron
  try {
    electron = findElectron(packagedNode() ?? process.execPath)
  } catch (error) {
    return `Electron could not be downloaded (${error.message})`
  }
  const started = Date.now()
  // Chromium will not start as root with its sandbox on. No other user loses it.
  const switches = process.getuid?.() === 0 ? ['--no-sandbox'] : []
  const code = await run(electron, [...switches, ROOT, ...files], { ...process.env, ELECTRON_RUN_AS_NODE: undefined })
  const wasStopped = [constants.signals.SIGINT, constants.signals.SIGTERM].includes(code - 128)
  if (code !== 0 && !wasStopped && Date.now() - started < LAUNCH_MILLISECONDS) {
    console.error(sandboxAdvice(electron))
    return 'Electron could not start'
  }
  process.exitCode = code
  return undefined
}

const words = process.argv.slice(2)
if (words.length === 0 || (words.length === 1 && words[0].endsWith('.spikeinfo'))) {
  const obstacle = await openApp(words)
  if (obstacle) {
    console.error(`${obstacle}, so SpikeInfo is served to a browser instead.`)
    await commandLine(['serve', ...words])
  }
} else {
  await commandLine(words)
}
