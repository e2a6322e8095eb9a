// Runs npm for the scripts that come before anything is installed.
import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'

/** The npm that is running us may have been asked for a global install, or a trial run, and passes that on. */
const LOCAL = '--global=false --location=project --dry-run=false --prefix=. --loglevel=error'

/** Standard output is kept for the command that follows. */
export function npm(command, cwd = '.') {
  const [name, ...rest] = command.split(' ')
  const { status } = spawnSync(['npm', name, LOCAL, ...rest].join(' '), { cwd, shell: true, stdio: ['ignore', 2, 2] })
  if (status !== 0) process.exit(status ?? 1)
}

/**
 * Only the package `node` has a script that we need. Older npms would run them all, and ask for Python and a compiler.
 * An earlier install is updated in place: `npm ci` would delete the Node that is running this, which Windows refuses.
 */
export function install() {
  const isUpdate = existsSync('node_modules/.package-lock.json')
  npm(`${isUpdate ? 'install --no-save' : 'ci'} --include=dev --include=optional --ignore-scripts`)
  if (!existsSync('node_modules/node/bin/node')) npm('rebuild node --ignore-scripts=false')
}
