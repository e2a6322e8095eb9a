// test/fixtures/format-1.spikeinfo was saved by SpikeInfo 0.1.0, from `addEveryKind`. Every later version must open it
// whole. Never replace it: a new format gets a fixture of its own.
import Database from 'better-sqlite3'
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { ROOT } from '../support/abilities.ts'
import { run } from '../support/cli.ts'
import { scratch, writeCounts } from '../support/scratch.ts'
import { openWorkspace } from '../support/service.ts'

const FIXTURE = join(ROOT, 'test/fixtures/format-1.spikeinfo')
const KINDS =
  `overview fisher advice correlations scaling conditions crossed discriminability plan decode compare reconstruct
  synthesize ssi fit model sweep task chernoff simulate fisher-matrix raster timecourse`.split(/\s+/)

async function opened() {
  const user = openWorkspace()
  copyFileSync(FIXTURE, user.at('old.spikeinfo'))
  await user.open(user.at('old.spikeinfo'))
  return { ...user, ...user.workspace.state() }
}

/** The fields of an old result that a new one lacks. Lists may differ in length, and a value may become undefined. */
function lostFields(old, fresh, path) {
  if (typeof old !== 'object' || old === null || fresh === null) return []
  // Each family of curve has parameters of its own, and a fit may now choose another.
  if (old.family !== fresh.family && path.endsWith('.curve')) return []
  if (Array.isArray(old)) return fresh.slice(0, old.length).flatMap((item, i) => lostFields(old[i], item, path))
  return Object.keys(old).flatMap((key) =>
    key in fresh ? lostFields(old[key], fresh[key], `${path}.${key}`) : [`${path}.${key}`],
  )
}

it('shows every kind of result in a format-1 session, with the numbers that were stored', async () => {
  const { call, analyses, batches, resultOf } = await opened()
  const database = new Database(readFileSync(FIXTURE))
  const stored = database.prepare('SELECT analysis_id AS id, result FROM results').all()
  database.close()
  expect(new Set(analyses.map(({ kind }) => kind))).toEqual(new Set(KINDS))
  expect(analyses).toHaveLength(stored.length)

  for (const { id, result } of stored) {
    expect(resultOf(id)).toMatchObject(JSON.parse(result))
    const { page, command } = await call('analysis.page', { id })
    expect(JSON.stringify(page), command).not.toMatch(/NaN|\[object/)
    expect(page.blocks.length).toBeGreaterThan(0)
  }
  expect(analyses.find(({ kind }) => kind === 'fisher').note).toBe('A note.')
  expect((await call('batch.page', { id: batches[0].id, view: {} })).headline).toContain('2 of 2 recordings')
  expect(atob((await call('export.report')).base64)).not.toContain('cannot be shown')
})

it('still has its data, and each of its analyses runs again and gives every field that it gave', async () => {
  const { at, call, grant, idle, inputs, analyses, stateOf, resultOf } = await opened()
  await call('export.recording', { id: inputs[0].id, file: grant(at('out.csv'), 'write') })
  expect(readFileSync(at('out.csv'), 'utf8')).toBe(readFileSync(writeCounts(at('in.csv')), 'utf8').replaceAll('"', ''))

  const old = analyses.map(({ id }) => resultOf(id))
  for (const { id } of analyses) await call('analysis.run', { id })
  await idle()
  expect(analyses.map(({ id }) => stateOf(id).error)).toEqual(analyses.map(() => null))
  expect(analyses.flatMap(({ id, kind }, i) => lostFields(old[i], resultOf(id), kind))).toEqual([])
})

it('is migrated after a backup, and keeps every row that it had', async () => {
  const { at, call } = await opened()
  await call('session.close')
  const backup = readdirSync(at()).find((name) => name.endsWith('.backup'))
  expect(readFileSync(at(backup)).equals(readFileSync(FIXTURE))).toBe(true)
  const [before, after] = [FIXTURE, at('old.spikeinfo')].map((path) => new Database(readFileSync(path)))
  expect(after.pragma('user_version', { simple: true })).toBeGreaterThan(1)
  for (const table of before.prepare("SELECT name FROM sqlite_schema WHERE type = 'table'").pluck().all()) {
    const columns = before.pragma(`table_info(${table})`).map(({ name }) => name)
    const rows = (database) => database.prepare(`SELECT ${columns} FROM ${table} ORDER BY rowid`).all()
    expect(JSON.stringify(rows(after)) === JSON.stringify(rows(before)), table).toBe(true)
  }
})

it.skipIf(process.platform === 'win32')('opens where it cannot be written, and can be saved elsewhere', async () => {
  const at = scratch()
  for (const folder of ['archive', 'open']) mkdirSync(at(folder))
  const path = at('archive', 'old.spikeinfo')
  copyFileSync(FIXTURE, path)
  chmodSync(at(), 0o755)
  chmodSync(at('open'), 0o777)
  chmodSync(path, 0o444)
  chmodSync(at('archive'), 0o555)
  // In a process of its own, since root may write anywhere and has to stop being root.
  const script = `
    import Database from 'better-sqlite3'
    import { Session } from './src/service/session/session.ts'
    import { renameItem } from './src/service/store/items.ts'
    const [path, elsewhere] = process.argv.slice(1)
    new Database(':memory:')
    if (process.getuid() === 0) process.setuid(65534)
    const session = new Session(path)
    const [{ id, inputIds }] = session.contents().batches
    console.log(inputIds.length)
    try { renameItem(session.store, id, 'new') } catch (error) { console.log(error.code) }
    await session.saveAs(elsewhere)
    renameItem(session.store, id, 'new')
    console.log(session.contents().batches[0].name)`
  const words = ['--input-type=module', '-e', script, path, at('open', 'copy.spikeinfo')]
  const { stdout, stderr } = await run(process.execPath, words, { cwd: ROOT, env: { TMPDIR: at('open') } })
  chmodSync(at('archive'), 0o755)
  expect(stdout, stderr).toBe('2\nread-only\nnew\n')
  expect(readFileSync(path).equals(readFileSync(FIXTURE))).toBe(true)
  expect(readdirSync(at('open'))).toEqual(['copy.spikeinfo'])
})
