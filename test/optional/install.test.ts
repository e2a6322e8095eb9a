// Installs the committed project in each way, on a path with no Python and no compiler. Needs the npm registry.
import { zipSync } from 'fflate'
import { spawn } from 'node:child_process'
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { chmodSync, existsSync, globSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { pathToFileURL } from 'node:url'
import { describe, expect, it, onTestFinished } from 'vitest'
import { onPath, ROOT } from '../support/abilities.ts'
import { run } from '../support/cli.ts'
import { scratch } from '../support/scratch.ts'
import { env, firstMatch, succeed } from './support.ts'

const NOBODY = 65534

/** A machine with these versions of Node and npm, git with the tools that it calls, and a shell. */
async function bareMachine(node, npm) {
  const at = scratch()
  chmodSync(at(), 0o755)
  for (const folder of ['path', 'home']) mkdirSync(at(folder))
  chmodSync(at('home'), 0o777)
  const runtime = `node-${process.platform}-${process.arch}`
  await succeed('npm', ['install', '--prefer-offline', '--prefix', at('tools'), `npm@${npm}`, `${runtime}@${node}`])
  symlinkSync(at('tools/node_modules', runtime, 'bin/node'), at('path/node'))
  symlinkSync(at('tools/node_modules/npm/bin/npm-cli.js'), at('path/npm'))
  for (const tool of ['git', 'sh', 'sed', 'basename', 'uname']) symlinkSync(onPath(tool), at('path', tool))
  const settings = { cwd: at('home'), env: { ...env, PATH: at('path') } }
  return { at, settings, npm: (...words) => succeed('npm', words, settings) }
}

async function runMainJob(at, spikeinfo) {
  await spikeinfo('synthesize', '--out', 'example.csv')
  const analyse = (kind, ...words) =>
    spikeinfo(kind, 'example.csv', '--unit', 'deg', '--period', '360', '--session', 's.spikeinfo', ...words)
  await analyse('fisher', '--pair', '0,30', '--figure', 'f.pdf')
  await analyse('decode', '--pair', '0,30', '--figure', 'f.png')
  await analyse('ssi', '--samples', '50')
  const { analyses } = JSON.parse(await spikeinfo('show', 's.spikeinfo', '--json'))
  expect(analyses.map(({ status }) => status)).toEqual(['done', 'done', 'done'])
  expect(['f.pdf', 'f.png'].map((name) => existsSync(at('home', name)))).toEqual([true, true])
  expect(await spikeinfo('inspect', at('v73.mat'))).toContain('MATLAB v7.3')
  expect(await spikeinfo('schema', 'fisher')).toContain('biasCorrected')
}

/** Stands in for Electron's releases, with a script that says that it ran. */
async function electronMirror(version) {
  const zip = zipSync({ electron: [Buffer.from('#!/bin/sh\necho "opened as $0"\n'), { os: 3, attrs: 0o100755 << 16 }] })
  const sums = `${createHash('sha256').update(zip).digest('hex')} *electron-v${version}-linux-${process.arch}.zip\n`
  const server = createServer(({ url }, reply) => reply.end(url.endsWith('.zip') ? zip : sums)).listen(0, '127.0.0.1')
  onTestFinished(() => server.close())
  await once(server, 'listening')
  return { ELECTRON_MIRROR: `http://127.0.0.1:${server.address().port}/`, electron_use_remote_checksums: '1' }
}

describe.skipIf(process.platform !== 'linux').each([
  ['20', '10'],
  ['22', 'latest'],
])('Node %s with npm %s', (node, npmVersion) => {
  async function prepared() {
    const machine = await bareMachine(node, npmVersion)
    writeFileSync(machine.at('v73.mat'), readFileSync(`${ROOT}/test/formats/fixtures/v73.mat`))
    return machine
  }

  it('starts a fresh clone', async () => {
    const { at, npm } = await prepared()
    await succeed('git', ['clone', ROOT, at('my clone')])
    await runMainJob(at, (...words) => npm('--prefix', at('my clone'), '--silent', 'start', '--', ...words))
  })

  it('installs a git URL globally', async () => {
    const { at, settings, npm } = await prepared()
    await npm('install', '--global', '--prefix', at('global'), '--allow-git=all', `git+${pathToFileURL(ROOT)}`)
    await runMainJob(at, (...words) => succeed(at('global/bin/spikeinfo'), words, settings))
  })

  it.skipIf(process.getuid?.() !== 0)('installs the tarball as root, for an ordinary user', async () => {
    const { at, settings, npm } = await prepared()
    await succeed('npm', ['pack', '--ignore-scripts', '--pack-destination', at()], { cwd: ROOT })
    await npm('install', '--global', '--prefix', at('global'), globSync(at('*.tgz'))[0])
    const program = at('global/bin/spikeinfo')
    const asUser = (more) => ({
      ...settings,
      uid: NOBODY,
      gid: NOBODY,
      env: { PATH: at('path'), HOME: at('home'), ...more },
    })
    await runMainJob(at, (...words) => succeed(program, words, asUser()))

    // With no arguments it opens the app, or serves it where there is no display.
    const { version } = JSON.parse(
      readFileSync(at('global/lib/node_modules/spikeinfo/node_modules/electron/package.json')),
    )
    const opened = await run(program, [], {
      ...asUser({ DISPLAY: ':0', ...(await electronMirror(version)) }),
      timeout: 300_000,
    })
    expect(opened.stdout, opened.stderr).toContain(`opened as ${at('home')}/.cache/spikeinfo/`)
    const served = spawn(program, [], asUser())
    onTestFinished(() => served.kill() && once(served, 'exit'))
    expect(await (await fetch(await firstMatch(served.stdout, /http:\S+/))).text()).toContain(
      '<title>SpikeInfo</title>',
    )
  })
})
