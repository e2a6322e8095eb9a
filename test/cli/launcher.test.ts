import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { sandboxAdvice } from '../../bin/electron.js'
import { isWindows, ROOT } from '../support/abilities.ts'
import { scratch } from '../support/scratch.ts'

it('has a lock file that installs with no compiler, from any registry', () => {
  const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'))
  // npm drops this whenever it writes the file. Without it, `npm ci` under npm 10 runs node-gyp.
  expect(packages['node_modules/better-sqlite3'].gypfile, 'Put "gypfile": false back in package-lock.json').toBe(false)
  expect(Object.keys(packages).filter((name) => packages[name].resolved)).toEqual([])
})

it.skipIf(isWindows)('says how to give Electron its sandbox, only where user namespaces are restricted', () => {
  const at = scratch()
  writeFileSync(at('chrome-sandbox'), '')
  const apparmor = (value) => (name) => (name.includes('apparmor') ? value : undefined)
  expect(sandboxAdvice(at('electron'), apparmor('1'))).toContain(`sudo chmod 4755 '${at('chrome-sandbox')}'`)
  expect(sandboxAdvice(at('electron'), apparmor('0'))).toBe('')
})
