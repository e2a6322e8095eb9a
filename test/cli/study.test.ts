import { chmodSync, globSync, readFileSync, writeFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { shellCommand } from '../../src/service/shell.ts'
import { BIN, json, run, spikeinfo } from '../support/cli.ts'
import { DIRECTIONS, scratch, writeCounts } from '../support/scratch.ts'

const PAIR = [...DIRECTIONS, '--pair', '0,45']

/** Two animals, each a group, with two recordings apiece. One has a name that a shell would run. */
function writeStudy(at, ...more) {
  const rows = [0, 1, 2, 3].map((seed) => {
    writeCounts(at(`${seed}.csv`), { seed, names: ['a', 'b', 'c', 'd', 'e', 'f'].slice(0, 5 + (seed % 2)) })
    return `${seed}.csv,${seed < 2 ? "$(touch ran)'" : 'm2'},${seed < 2 ? 'sham' : 'treated'}`
  })
  writeFileSync(at('study.csv'), ['file,animal,group', ...rows, ...more].join('\n'))
  return at('study.csv')
}

it('compares at the smallest size, gives no p for one animal a group, and accounts for every row', async () => {
  const at = scratch()
  writeCounts(at('few.csv'), { trials: 2 })
  const table = writeStudy(at, 'absent.csv,m2,treated', 'few.csv,m2,treated')
  const { size, recordings, groups, comparisons, warnings } = await json(
    'study',
    table,
    PAIR,
    '--by',
    'group',
    '--cluster',
    'animal',
  )
  const alone = await json('fisher', at('0.csv'), PAIR)
  expect(size).toBe(5)
  expect(recordings[0].values[0].value / alone.pairs[0].biasCorrected).toBeCloseTo(1, 9)
  expect(recordings.slice(4).map(({ reason }) => reason)).toEqual([
    expect.stringContaining('absent.csv'),
    expect.stringContaining('2 trials'),
  ])
  expect(groups.map(({ label, n }) => [label, n])).toEqual([
    ['sham', 2],
    ['treated', 2],
  ])
  expect(comparisons).toMatchObject([{ p: null, ci95: null, acrossRecordings: { over: 'recording', n: [2, 2] } }])
  expect(warnings.map(({ code }) => code)).toEqual(expect.arrayContaining(['too-few-animals', 'recordings-left-out']))
})

it.skipIf(process.platform === 'win32')(
  'gives the same numbers from a job array that is smaller than the study',
  async () => {
    const at = scratch()
    const words = [
      'study',
      writeStudy(at),
      PAIR,
      '--by',
      'state',
      '--measure',
      'accuracy',
      '--size',
      '5',
      '--trials',
      '12',
    ]
    const here = await json(...words)
    expect(here.comparisons).toMatchObject([{ label: 'late', over: 'animal', paired: true, n: [2, 2] }])
    expect((await json(...words, '--slurm', at('job.sbatch'), '--max-array-size', '3')).tasks).toBe(3)
    expect(readFileSync(at('job.sbatch'), 'utf8')).toContain('--array=0-2\n')
    writeFileSync(at('spikeinfo'), `#!/bin/sh\nexec ${shellCommand([process.execPath, BIN])} "$@"\n`)
    chmodSync(at('spikeinfo'), 0o755)
    for (const task of ['2', '1', '0']) {
      const env = { ...process.env, SPIKEINFO: at('spikeinfo'), SLURM_ARRAY_TASK_ID: task }
      expect((await run('bash', [at('job.sbatch')], { cwd: at(), env })).code).toBe(0)
    }
    const early = await json('merge', globSync(at('parts-*', 'part-0.spikeinfo')), '--session', at('all.spikeinfo'))
    expect(early.warnings[0].code).toBe('parts-missing')
    expect(await json('merge', globSync(at('parts-*', '*.spikeinfo')), '--session', at('all.spikeinfo'))).toEqual(here)
  },
)

it.each([
  [['--by', 'gruop'], 'Choose from animal, group'],
  [['--cluster', 'mouse'], 'has no column "mouse"'],
])('refuses %j', async (words, cause) => {
  const { code, stderr } = await spikeinfo('study', writeStudy(scratch()), DIRECTIONS, words)
  expect([code, stderr]).toEqual([2, expect.stringContaining(cause)])
})
