// Installs and builds whatever is missing or out of date. It runs before anything is installed, so it suits Node 20.
import { existsSync, readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { install, npm } from './npm.js'

const modified = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0)

if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
  console.error('Installing dependencies…')
  install()
}

const sources = [
  'package.json',
  'electron.vite.config.ts',
  ...readdirSync('src', { recursive: true }).map((name) => join('src', name)),
]
const built = Math.min(...['out/main/cli.js', 'out/renderer/index.html', 'out/api/schemas.json'].map(modified))
if (sources.some((path) => modified(path) > built)) {
  console.error('Building…')
  npm('run --silent build')
}
