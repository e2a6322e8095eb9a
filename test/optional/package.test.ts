// Packages the built project as an app, and runs the main job in it. Needs the npm registry.
import { chromium } from '@playwright/test'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { copyFileSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { hasElectron, ROOT } from '../support/abilities.ts'
import { hasReference } from '../support/reference.ts'
import { referenceRequest } from '../support/recordings.ts'
import { scratch } from '../support/scratch.ts'
import { driver, see } from '../support/window.ts'
import { env, firstMatch, succeed } from './support.ts'

const [V1] = referenceRequest('kohn-v1-monkey3').files
const [NWB] = referenceRequest('nwb-dandi6-alm').files

/** Builds the Linux app, around the Electron that the tests use if that is not the project's own. */
async function packagedApp() {
  const runtime = process.env.ELECTRON_OVERRIDE_DIST_PATH
  const version = runtime && JSON.parse(readFileSync(join(runtime, 'resources/app/package.json'), 'utf8')).version
  const overrides = runtime ? [`-c.electronDist=${runtime}`, `-c.electronVersion=${version}`] : []
  await succeed('npm', ['run', 'package', '--', '--linux', 'dir', ...overrides], { cwd: ROOT })
  const folder = join(ROOT, 'release/packages/linux-unpacked')
  if (runtime) {
    const addon = `resources/app.asar.unpacked/node_modules/better-sqlite3/prebuilds/linux-${process.arch}.node`
    copyFileSync(join(runtime, 'resources/app/better_sqlite3.node'), join(folder, addon))
    rmSync(join(folder, 'resources/app'), { recursive: true, force: true })
  }
  return join(folder, 'spikeinfo-app')
}

/** The fuses forbid Node's inspector, so the page is driven through Chromium's own debugging port. */
async function start(program, at, ...files) {
  const sandbox = process.getuid() === 0 ? ['--no-sandbox'] : []
  const words = [...sandbox, '--remote-debugging-port=0', `--user-data-dir=${at('chromium')}`, ...files]
  const child = spawn(program, words, { env: { ...env, SPIKEINFO_HOME: at('home') } })
  const exited = once(child, 'exit')
  const quit = () => child.kill() && exited
  onTestFinished(quit)
  const address = await firstMatch(child.stderr, /ws:\S+/)
  child.stderr.resume()
  // Playwright can hang if it attaches during the page's first navigation.
  await see
    .poll(async () => (await fetch(`http://${new URL(address).host}/json/list`)).text())
    .toMatch(/"title": ".*SpikeInfo"/)
  const browser = await chromium.connectOverCDP(address)
  return { ...driver(browser.contexts()[0].pages()[0]), quit }
}

it.skipIf(!hasReference || !hasElectron || process.platform !== 'linux')(
  'the packaged Linux app runs the main job',
  async () => {
    const [at, program] = [scratch(), await packagedApp()]
    const fuses = await succeed(join(ROOT, 'node_modules/.bin/electron-fuses'), ['read', '--app', program], {
      cwd: ROOT,
    })
    for (const fuse of [
      'RunAsNode is .*Disabled',
      'EnableNodeCliInspectArguments is .*Disabled',
      'OnlyLoadAppFromAsar is .*Enabled',
    ])
      expect(fuses).toMatch(new RegExp(fuse))

    const first = await start(program, at, V1)
    await first.button('Import').click()
    await first.settled()
    for (const kind of ['decode', 'ssi']) await first.analyse(kind)
    await first.show('Fisher information')
    await see(first.page.getByRole('row', { name: /^0° vs 30°/ }).first()).toContainText('0.0562')
    const drawn = await first.page.evaluate(async () => {
      const { analyses } = (await window.spikeinfo.call('app.state', {}).then(JSON.parse)).value.session
      const { id } = analyses.find(({ kind }) => kind === 'fisher')
      const block = (await window.spikeinfo.call('analysis.page', { id }).then(JSON.parse)).value.page.blocks.find(
        ({ type }) => type === 'plot',
      ).id
      const draw = (format) =>
        window.spikeinfo
          .call('export.figure', {
            place: { owner: 'analysis', id, view: {}, block },
            edit: {},
            settings: { format },
          })
          .then(JSON.parse)
      return (await Promise.all(['svg', 'png', 'pdf'].map(draw))).map(({ ok, fault }) => ok || fault.message)
    })
    expect(drawn).toEqual([true, true, true])
    await first.quit()

    const second = await start(program, at)
    await second.select('Fisher information')
    await see(second.page.getByRole('row', { name: /^0° vs 30°/ }).first()).toContainText('0.0562')
    await second.quit()

    const third = await start(program, at, NWB)
    await see(third.page.locator('main')).toContainText('66 neurons')
  },
)
