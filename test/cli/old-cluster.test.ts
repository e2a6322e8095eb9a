// Sessions where better-sqlite3's addon cannot be loaded, as on glibc before 2.34.
import { copyFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it, onTestFinished, vi } from 'vitest'
import { connect } from '../../src/service/store/connect.ts'
import { ROOT } from '../support/abilities.ts'
import { json } from '../support/cli.ts'
import { scratch } from '../support/scratch.ts'
import { openWorkspace } from '../support/service.ts'

vi.mock('better-sqlite3', () => ({
  default: function Database() {
    throw Object.assign(new Error("version `GLIBC_2.34' not found"), { code: 'ERR_DLOPEN_FAILED' })
  },
}))

it('saves a session that reopens, there and through the addon', async () => {
  const { at, call, importCounts, analyse, resultOf, saveAs, open } = openWorkspace()
  const id = await analyse('fisher', await importCounts(), { pair: [0, 45] })
  const result = resultOf(id)
  await saveAs(at('saved.spikeinfo'))
  await call('session.close')
  await open(at('saved.spikeinfo'))
  expect(resultOf(id)).toEqual(result)
  expect((await json('fisher', at('saved.spikeinfo'), '--pair', '0,45')).pairs).toEqual(result.pairs)
})

it('opens a released session', async () => {
  const { at, open, workspace } = openWorkspace()
  copyFileSync(join(ROOT, 'test/fixtures/format-1.spikeinfo'), at('old.spikeinfo'))
  await open(at('old.spikeinfo'))
  expect(workspace.state().analyses.length).toBeGreaterThan(20)
})

it('undoes a failed transaction, alone or within another, and names SQLite’s errors', () => {
  const at = scratch()
  const [first, second] = [connect(at('a')), connect(at('a'), { timeout: 0 })]
  onTestFinished(() => [first, second].forEach((each) => each.close()))
  first.exec('CREATE TABLE t (n INTEGER PRIMARY KEY)')
  const insert = (...values) =>
    first.transaction(() => values.map((n) => first.prepare('INSERT INTO t VALUES (?)').run(n))).immediate()
  const failsWith = (code, work) => expect(work).toThrow(expect.objectContaining({ code }))
  first
    .transaction(() => {
      insert(1)
      failsWith('SQLITE_CONSTRAINT', () => insert(2, 1))
      failsWith('SQLITE_BUSY', () => second.exec('BEGIN IMMEDIATE'))
    })
    .immediate()
  failsWith('SQLITE_CONSTRAINT', () => insert(3, 1))
  expect(second.prepare('SELECT n FROM t').all()).toStrictEqual([{ n: 1 }])

  writeFileSync(at('text'), 'x'.repeat(200))
  const text = connect(at('text'))
  failsWith('SQLITE_NOTADB', () => text.prepare('SELECT * FROM t'))
  text.close()
})
