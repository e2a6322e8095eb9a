import Database from 'better-sqlite3'
import { spawnSync } from 'node:child_process'
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { setEnvironmentData } from 'node:worker_threads'
import { describe, expect, it } from 'vitest'
import { Pool } from '../../src/service/pool/pool.ts'
import { openDatabase, SessionTooNew } from '../../src/service/store/open.ts'
import { MIGRATIONS } from '../../src/service/store/schema.ts'
import { honoursReadOnly, isWindows, ROOT } from '../support/abilities.ts'
import { json, run } from '../support/cli.ts'
import { DIRECTIONS, writeCounts } from '../support/scratch.ts'
import { ENDLESS, openWorkspace, until } from '../support/service.ts'

/** A workspace whose session has a name, a recording and one finished result. */
async function working(settings = {}) {
  const user = openWorkspace(settings)
  const inputId = await user.importCounts()
  const finished = await user.analyse('fisher', inputId)
  mkdirSync(user.at('drive'))
  const path = user.at('drive', 'work.spikeinfo')
  await user.saveAs(path)
  return { ...user, inputId, finished, path, result: user.resultOf(finished) }
}

/** A pool whose next task fails in the way that `faults[0]` says. */
function faultyPool(settings) {
  const faults = new Int32Array(new SharedArrayBuffer(4))
  setEnvironmentData('faults', faults)
  return { faults, pool: new Pool({ worker: new URL('../fixtures/faulty-worker.ts', import.meta.url), ...settings }) }
}

function alter(path, sql) {
  const database = new Database(path)
  database.exec(sql)
  database.close()
}

describe('a session survives', () => {
  it('a full disk, and keeps the result that did not fit until there is room', async () => {
    const { workspace, finished, result, analyse, resultOf, importCounts, call, open, path } = await working()
    const { store } = workspace.session
    const wide = await importCounts({ names: Array.from({ length: 60 }, (_, i) => `n${i}`) })
    // SQLite reports this limit just as it does a full disk.
    store.all('PRAGMA max_page_count = 1')
    const late = await analyse('overview', wide)
    expect(workspace.state().unsavedReason).toMatch(/disk that holds work.spikeinfo is full.*Save As/)
    expect((await call('analysis.page', { id: late })).page.headline).toContain('60 neurons')
    await expect(importCounts({ trials: 2000 })).rejects.toMatchObject({ code: 'disk-full' })

    store.all('PRAGMA max_page_count = 100000')
    expect(workspace.unsavedReason()).toBeNull()
    await call('session.close')
    await open(path)
    expect(workspace.state().inputs).toHaveLength(2)
    expect(resultOf(finished)).toEqual(result)
    expect(resultOf(late)).toBeDefined()
  })

  // Windows does not let the folder of an open file be deleted.
  it.skipIf(isWindows)('its folder vanishing, through Save As', async () => {
    const { at, workspace, inputId, finished, result, call, idle, saveAs, open, resultOf } = await working()
    const late = await call('analysis.create', { kind: 'decode', inputId })
    rmSync(at('drive'), { recursive: true })
    await idle()
    expect(workspace.state().unsavedReason).toMatch(/moved, deleted or disconnected/)
    await expect(call('item.rename', { id: finished, name: 'x' })).rejects.toMatchObject({ code: 'session-gone' })

    await saveAs(at('rescued.spikeinfo'))
    await call('session.close')
    await open(at('rescued.spikeinfo'))
    expect(resultOf(finished)).toEqual(result)
    expect(resultOf(late).pairs).toHaveLength(8)
  })

  it.skipIf(!honoursReadOnly)('a read-only folder, where it can still be read and saved elsewhere', async () => {
    const { at, call, path, finished } = await working()
    await call('session.close')
    mkdirSync(at('open'))
    for (const [place, mode] of [
      [at(), 0o755],
      [at('open'), 0o777],
      [path, 0o444],
      [at('drive'), 0o555],
    ])
      chmodSync(place, mode)
    // In a process of its own, since root may write anywhere and has to stop being root.
    const script = `
      import Database from 'better-sqlite3'
      import { Session } from './src/service/session/session.ts'
      import { renameItem } from './src/service/store/items.ts'
      const [path, id, elsewhere] = process.argv.slice(1)
      new Database(':memory:')
      if (process.getuid?.() === 0) process.setuid(65534)
      const session = new Session(path)
      console.log(session.contents().analyses[0].status)
      try { renameItem(session.store, id, 'new') } catch (error) { console.log(error.code) }
      await session.saveAs(elsewhere)
      renameItem(session.store, id, 'new')
      console.log(session.contents().analyses[0].name)`
    const { stdout, stderr } = await run(
      process.execPath,
      ['--input-type=module', '-e', script, path, finished, at('open', 'copy.spikeinfo')],
      { cwd: ROOT },
    )
    chmodSync(at('drive'), 0o755)
    expect(stdout, stderr).toBe('done\nread-only\nnew\n')
  })

  it.each([
    ['dies', 1, /worker thread stopped/],
    ['runs out of memory', 2, /not enough memory/],
  ])('a worker that %s', async (_name, fault, message) => {
    const { faults, pool } = faultyPool({ threads: 2, heapMegabytes: 96 })
    const { inputId, result, analyse, stateOf, call, idle, resultOf } = await working({ pool })
    faults[0] = fault
    const id = await analyse('fisher', inputId)
    expect(stateOf(id)).toMatchObject({ status: 'failed', error: expect.stringMatching(message) })
    await call('analysis.run', { id })
    await idle()
    expect(resultOf(id)).toEqual(result)
  })

  it('a task that never looks at Cancel, even on the only thread', async () => {
    const { faults, pool } = faultyPool({ threads: 1, graceMilliseconds: 50 })
    const { inputId, result, analyse, stateOf, call, resultOf } = await working({ pool })
    faults[0] = 3
    const stuck = await call('analysis.create', { kind: 'fisher', inputId })
    await until(() => expect(Atomics.load(faults, 0)).toBe(0))
    await call('job.cancel', { id: stateOf(stuck).jobId })
    expect(resultOf(await analyse('fisher', inputId))).toEqual(result)
    expect(stateOf(stuck).status).toBe('cancelled')
  })

  it('being closed in mid-run: the run shows as interrupted, and can be run again', async () => {
    const { inputId, call, open, path, stateOf, idle } = await working()
    const id = await call('analysis.create', { ...ENDLESS, inputId })
    await call('session.close')
    await open(path)
    expect(stateOf(id).status).toBe('interrupted')
    await call('analysis.configure', { id, options: {}, seed: 0 })
    await call('analysis.run', { id })
    await idle()
    expect(stateOf(id).status).toBe('done')
  })

  it('other processes writing to it at the same time', async () => {
    const { at, workspace, inputId, call, path, stateOf } = await working()
    const running = await call('analysis.create', { ...ENDLESS, inputId })
    const add = (seed) =>
      json('fisher', writeCounts(at(`${seed}.csv`), { seed }), DIRECTIONS, '--session', path, '--threads', '1')
    const printed = await Promise.all([1, 2, 3].map(add))

    const { analyses } = await json('show', path)
    expect(analyses.find(({ id }) => id === running)).toMatchObject({ status: 'running', result: null })
    for (const result of printed) expect(analyses.map((analysis) => analysis.result)).toContainEqual(result)
    expect(workspace.takeUpdate().session.inputs).toHaveLength(4)
    await call('job.cancel', { id: stateOf(running).jobId })
    await until(() => expect(stateOf(running).status).toBe('cancelled'))
  })
})

describe('a file is refused untouched', () => {
  const cut = (path) => writeFileSync(path, readFileSync(path).subarray(0, 30_000))
  const scribble = (path) => writeFileSync(path, readFileSync(path).fill(0xab, 12_288, 20_480))
  it.each([
    ['empty', (path) => writeFileSync(path, ''), 'not-a-session'],
    ['text', (path) => writeFileSync(path, 'stimulus,a\n0,1\n'), 'not-a-session'],
    ['another program’s database', (path) => alter(path, 'PRAGMA application_id = 7'), 'not-a-session'],
    [
      'from a later release',
      (path) => alter(path, 'PRAGMA user_version = 99; CREATE TABLE future (x)'),
      'session-too-new',
    ],
    ['cut short', cut, 'damaged-session'],
    ['overwritten in the middle', scribble, 'damaged-session'],
    [
      'given a trigger',
      (path) => alter(path, 'CREATE TRIGGER t AFTER UPDATE ON analyses BEGIN DELETE FROM results; END'),
      'damaged-session',
    ],
    [
      'holding options that are not JSON',
      (path) => alter(path, "UPDATE analyses SET options = '{'"),
      'damaged-session',
    ],
  ])('when it is %s', async (_name, spoil, code) => {
    const { at, call, open, path, importCounts, workspace } = await working()
    await call('session.close')
    spoil(path)
    const bytes = readFileSync(path)
    const inputId = await importCounts()
    await expect(open(path)).rejects.toMatchObject({ code, message: expect.stringContaining('work.spikeinfo') })
    expect(readFileSync(path).equals(bytes)).toBe(true)
    expect(readdirSync(at('drive'))).toEqual(['work.spikeinfo'])
    expect(workspace.state().inputs).toMatchObject([{ id: inputId }])
  })
})

describe('altered contents give a message, never a number', () => {
  it.each([
    ['a changed count', 'UPDATE chunks SET bytes = zeroblob(length(bytes))', /checksum/],
    ['a lost chunk', 'DELETE FROM chunks', /damaged/],
    [
      'an array that claims to be huge',
      `UPDATE datasets SET structure = json_set(structure, '$.activity.responses.data.length', 4e12)`,
      /damaged/,
    ],
    [
      'a shape that does not fit its array',
      `UPDATE datasets SET structure = json_set(structure, '$.activity.responses.rows', 1e9)`,
      /damaged/,
    ],
  ])('%s', async (_name, sql, message) => {
    const { call, open, path, inputId, analyse, stateOf } = await working()
    await call('session.close')
    alter(path, sql)
    await open(path)
    expect(stateOf(await analyse('fisher', inputId))).toMatchObject({
      status: 'failed',
      error: expect.stringMatching(message),
    })
  })

  it('a result of the wrong shape', async () => {
    const { call, open, path, finished } = await working()
    await call('session.close')
    alter(path, `UPDATE results SET result = json_set(result, '$.pairs', 3)`)
    await open(path)
    await expect(call('analysis.page', { id: finished })).rejects.toMatchObject({ code: 'unreadable-result' })
    expect(atob((await call('export.report')).base64)).toContain('The stored result cannot be shown')
  })
})

describe('a migration', () => {
  it('takes a backup first, and leaves a file that older releases refuse', async () => {
    const { at, call, path } = await working()
    await call('session.close')
    const before = readFileSync(path)
    const database = openDatabase(path, [...MIGRATIONS, 'ALTER TABLE analyses ADD COLUMN starred INTEGER DEFAULT 0'])
    expect(database.prepare('SELECT kind, starred FROM analyses').all()).toEqual([{ kind: 'fisher', starred: 0 }])
    database.close()
    const backup = readdirSync(at('drive')).find((name) => name.endsWith('.backup'))
    expect(readFileSync(at('drive', backup)).equals(before)).toBe(true)
    expect(() => openDatabase(path)).toThrow(SessionTooNew)
  })

  it('keeps other processes out from the backup to the last step', async () => {
    const { call, path } = await working()
    await call('session.close')
    const probe = `try { new (require('better-sqlite3'))(process.argv[1], { timeout: 0 }).exec('BEGIN IMMEDIATE') } catch (error) { console.log(error.code) }`
    let outsider
    const steps = [...MIGRATIONS]
    // The step is fetched after the backup has been taken.
    Object.defineProperty(steps, steps.length, {
      get() {
        outsider = spawnSync(process.execPath, ['-e', probe, path], { cwd: ROOT, encoding: 'utf8' }).stdout
        return 'ALTER TABLE analyses ADD COLUMN starred INTEGER'
      },
    })
    openDatabase(path, steps).close()
    expect(outsider).toBe('SQLITE_BUSY\n')
  })

  it('changes nothing if any step fails', async () => {
    const { call, path } = await working()
    await call('session.close')
    const before = readFileSync(path)
    expect(() => openDatabase(path, [...MIGRATIONS, 'DROP TABLE results', 'NOT SQL'])).toThrow(/syntax/)
    expect(readFileSync(path).equals(before)).toBe(true)
  })
})
