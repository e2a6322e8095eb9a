// Builds the installable app. Arguments go to electron-builder, as in `npm run package -- --linux dir`.
//
// The npm package depends on Electron and Node, which an app must not contain. So the app is staged in release/app with
// its other dependencies, at the versions in the lock file.
import { execFileSync, execSync } from 'node:child_process'
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import './ready.js'

const STAGE = 'release/app'

const manifest = JSON.parse(readFileSync('package.json', 'utf8'))
for (const field of ['bin', 'files', 'scripts', 'devDependencies', 'optionalDependencies']) delete manifest[field]
delete manifest.dependencies.electron

rmSync(STAGE, { recursive: true, force: true })
for (const path of ['out', 'resources', 'LICENSE', 'package-lock.json'])
  cpSync(path, `${STAGE}/${path}`, { recursive: true })
writeFileSync(`${STAGE}/package.json`, JSON.stringify(manifest, null, 2))
execSync('npm install --omit=dev --ignore-scripts --prefer-offline --loglevel=error', { cwd: STAGE, stdio: 'inherit' })

const builder = fileURLToPath(import.meta.resolve('electron-builder/cli.js'))
execFileSync(process.execPath, [builder, '--config', 'electron-builder.yml', ...process.argv.slice(2)], {
  stdio: 'inherit',
})
