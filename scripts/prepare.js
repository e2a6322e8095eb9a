// npm's `prepare`: builds, after an install in a clone and before a git URL or a tarball is packed. It suits Node 20.
import {
  cpSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  unlinkSync,
} from 'node:fs'
import { dirname, join } from 'node:path'
import { install, npm } from './npm.js'

/**
 * For a git URL, npm makes a temporary clone and runs `npm install` in it. Before version 12 it passes on `--global`. That
 * installs nothing in the clone, moves the half-installed package aside, and leaves in its place a link to a folder that is
 * about to be deleted. Gives that link.
 */
function strayLink() {
  const { _PACOTE_NO_PREPARE_: isForGit, npm_config_global_prefix: prefix = '', npm_package_name: name } = process.env
  const link = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name)
  const isLink = isForGit && lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink()
  return isLink && realpathSync(link) === realpathSync('.') ? link : undefined
}

function putBack(link) {
  unlinkSync(link)
  const aside = readdirSync(dirname(link)).find((name) => name.startsWith(`.${process.env.npm_package_name}-`))
  if (aside) renameSync(join(dirname(link), aside), link)
  else mkdirSync(link, { recursive: true })
}

/** The first npm went on unpacking our dependencies while their folder was away, so some may have lost files. */
function mend(installed) {
  const stage = join(installed, '.mending')
  for (const name of ['package.json', 'package-lock.json']) cpSync(name, join(stage, name))
  npm('ci --omit=dev --ignore-scripts --prefer-offline', stage)
  rmSync(join(installed, 'node_modules'), { recursive: true, force: true })
  renameSync(join(stage, 'node_modules'), join(installed, 'node_modules'))
  rmSync(stage, { recursive: true })
}

const link = strayLink()
if (link) putBack(link)
if (!existsSync('node_modules/electron-vite')) install()
npm('run --silent build')
if (link) mend(link)
