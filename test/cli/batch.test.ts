import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { chmodSync, copyFileSync, globSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import Papa from 'papaparse'
import { expect, it } from 'vitest'
import { shellCommand } from '../../src/service/shell.ts'
import { Store } from '../../src/service/store/store.ts'
import { isWindows } from '../support/abilities.ts'
import { BIN, json, run, spikeinfo } from '../support/cli.ts'
import { ECKER_BATCH } from '../support/ecker.ts'
import { expected, hasReference } from '../support/reference.ts'
import { DIRECTIONS, scratch, writeCounts } from '../support/scratch.ts'
import { until } from '../support/service.ts'

const STEPS = ['--analysis', 'fisher --pair 0,45', '--analysis', 'decode --pair 0,45 --method lda']
const table = (path) =>
  Papa.parse(readFileSync(path, 'utf8'), { header: true, dynamicTyping: true, skipEmptyLines: true }).data

/** Two good files, one with too few trials and one that is broken. One has a name that a shell would run. */
function writeFiles(at) {
  writeFileSync(at('3-broken.csv'), '')
  const hostile = at(isWindows ? `1 '$(touch ran)' & %PATH%.csv` : `1 '$(touch ran)' "\`touch ran\`"\n;touch ran.csv`)
  return [
    writeCounts(hostile, { seed: 1 }),
    writeCounts(at('2-few.csv'), { trials: 4 }),
    at('3-broken.csv'),
    writeCounts(at('10.csv'), { seed: 2 }),
  ]
}

it('gives each recording the numbers it gets alone, and accounts for those that have none', async () => {
  const at = scratch()
  const files = writeFiles(at)
  const { warnings } = await json(
    'batch',
    files,
    DIRECTIONS,
    STEPS,
    '--session',
    at('b.spikeinfo'),
    '--out',
    at('b.csv'),
  )
  const rows = table(at('b.csv')).filter(
    ({ analysis, measure }) => analysis === 'fisher' && (measure === null || /corrected/i.test(measure)),
  )
  const alone = await json('fisher', files[3], DIRECTIONS, '--pair', '0,45')
  expect(rows).toMatchObject([
    { status: 'done' },
    { file: '2-few.csv', status: 'undefined', value: null, warnings: expect.stringContaining('too-few-trials') },
    { file: '3-broken.csv', status: 'unreadable', problem: expect.stringContaining('empty') },
    { file: '10.csv', status: 'done', value: alone.pairs[0].biasCorrected, low: alone.pairs[0].ci95[0] },
  ])
  expect(warnings).toMatchObject([{ code: 'recording-failed', message: expect.stringContaining('3-broken') }])

  await json('report', at('b.spikeinfo'), '--out', at('b.html'))
  expect(readFileSync(at('b.html'), 'utf8')).toMatch(/same options and seed: fisher --pair 0,45 .*; decode --pair 0,45/)
})

it('resumes after a kill, keeping what was finished, and reads again a file that has changed', async () => {
  const at = scratch()
  const files = Array.from({ length: 12 }, (_, seed) => writeCounts(at(`${seed}.csv`), { seed }))
  const words = (name) =>
    [
      'batch',
      files,
      DIRECTIONS,
      '--analysis',
      'decode --splits 10',
      '--session',
      at(`${name}.spikeinfo`),
      '--out',
      at(`${name}.csv`),
    ].flat()
  const store = new Store(at('cut.spikeinfo'), { create: true })
  const finished = () => store.all('SELECT analysis_id, finished FROM results ORDER BY rowid')
  const child = spawn(process.execPath, [BIN, ...words('cut')], { stdio: 'ignore' })
  await until(() => expect(finished().length).toBeGreaterThan(0))
  child.kill('SIGKILL')
  await once(child, 'exit')
  const kept = finished()
  expect(kept.length).toBeLessThan(files.length)

  await json(words('cut'))
  expect(finished().slice(0, kept.length)).toEqual(kept)
  expect(finished()).toHaveLength(files.length)
  store.close()

  writeCounts(files[0], { seed: 99 })
  await json(words('cut'))
  await json(words('whole'))
  expect(table(at('cut.csv'))).toEqual(table(at('whole.csv')))
})

/** Runs each task of the script `job.sbatch`, as Slurm would, and gives their exit codes. */
async function runArray(at, tasks) {
  writeFileSync(at('spikeinfo'), `#!/bin/sh\nexec ${shellCommand([process.execPath, BIN])} "$@"\n`)
  chmodSync(at('spikeinfo'), 0o755)
  const task = (_, id) =>
    run('bash', [at('job.sbatch')], {
      cwd: at(),
      env: { ...process.env, SPIKEINFO: at('spikeinfo'), SLURM_ARRAY_TASK_ID: String(id) },
    })
  return (await Promise.all(Array.from({ length: tasks }, task))).map(({ code }) => code)
}

it.skipIf(process.platform === 'win32')(
  'tells files of one name apart by their folders, here and on a cluster',
  async () => {
    const at = scratch()
    const files = ['day1', 'day2'].map((day, seed) => {
      mkdirSync(at(day))
      return writeCounts(at(day, 'counts.csv'), { seed })
    })
    await json('batch', files, DIRECTIONS, '--session', at('here.spikeinfo'), '--out', at('here.csv'))
    expect(new Set(table(at('here.csv')).map(({ recording, file }) => `${recording} ${file}`))).toEqual(
      new Set(['day1/counts.csv day1/counts.csv', 'day2/counts.csv day2/counts.csv']),
    )
    await json('batch', files, DIRECTIONS, '--slurm', at('job.sbatch'))
    await runArray(at, 2)
    await json(
      'merge',
      globSync(at('parts-*', '*.spikeinfo')),
      '--session',
      at('all.spikeinfo'),
      '--out',
      at('all.csv'),
    )
    expect(table(at('all.csv'))).toEqual(table(at('here.csv')))
  },
)

it('says when a batch mixes versions, and when a merge passes over a result', async () => {
  const at = scratch()
  const files = [0, 1].map((seed) => writeCounts(at(`${seed}.csv`), { seed }))
  await json('batch', files, DIRECTIONS, '--session', at('a.spikeinfo'))
  copyFileSync(at('a.spikeinfo'), at('b.spikeinfo'))
  const store = new Store(at('b.spikeinfo'))
  store.run("UPDATE results SET result = json_set(result, '$.version', '0.0.1') WHERE rowid = 1")
  store.close()
  const { warnings } = await json('merge', at('a.spikeinfo'), '--session', at('b.spikeinfo'), '--out', at('b.csv'))
  expect(warnings.map(({ code }) => code)).toEqual(['not-merged', 'mixed-versions'])
  expect(table(at('b.csv'))[0].version).toBe('0.0.1')
})

it.skipIf(process.platform === 'win32')(
  'writes a job-array script whose merged parts equal the batch run here',
  async () => {
    const at = scratch()
    const common = [writeFiles(at), DIRECTIONS, STEPS, '--seed', '5']
    await json('batch', ...common, '--session', at('here.spikeinfo'), '--out', at('here.csv'))
    expect((await json('batch', ...common, '--slurm', at('job.sbatch'))).tasks).toBe(4)

    expect(await runArray(at, 4)).toEqual([0, 0, 2, 0])
    expect(readdirSync(at())).not.toContain('ran')

    const parts = globSync(at('parts-*', '*.spikeinfo')).reverse()
    for (let time = 0; time < 2; time++)
      await json('merge', parts, '--session', at('merged.spikeinfo'), '--out', at('merged.csv'))
    expect(readFileSync(at('merged.csv'), 'utf8')).toBe(readFileSync(at('here.csv'), 'utf8'))
    expect((await json('show', at('merged.spikeinfo'))).analyses).toHaveLength(6)
  },
)

it('refuses a slip in an analysis before it reads any file', async () => {
  const { code, stderr } = await spikeinfo(
    'batch',
    'absent.csv',
    '--analysis',
    'fisher --pear 0,45',
    '--session',
    scratch()('b.spikeinfo'),
  )
  expect([code, stderr]).toEqual([2, expect.stringContaining("unknown option '--pear'")])
})

it.skipIf(!hasReference)('analyses all 27 recordings of one file, and reports those with too few trials', async () => {
  const at = scratch()
  await json('batch', ECKER_BATCH, '--session', at('b.spikeinfo'), '--out', at('b.csv'))
  const rows = table(at('b.csv')).filter(({ measure }) => /corrected/i.test(measure))
  expect(rows).toHaveLength(27)
  const reference = expected('fisher').pairs.find(({ recording }) => recording === 'ecker-v1')
  expect(rows[6].value / reference.biasCorrected).toBeCloseTo(1, 8)
  const lacking = rows.filter(({ value }) => value === null)
  expect(lacking.length).toBeGreaterThan(0)
  for (const row of lacking)
    expect(row).toMatchObject({ status: 'undefined', warnings: expect.stringContaining('too-few-trials') })
})
