import { readFileSync } from 'node:fs'
import { gzipSync, zstdCompressSync } from 'node:zlib'
import { describe, expect, it } from 'vitest'
import { range } from '../../../src/core/numeric/vector.ts'
import { expectRecording, expectRefusal, write } from '../support.ts'
import { fixture, plain, treeOf } from './support.ts'

describe('files written by R', () => {
  it.each(['gzip.rda', 'bzip2.rda', 'xz.rda', 'version-2.rds', 'little-endian.rds', 'named-matrix.rds'])(
    'reads the table in %s with no hints',
    async (name) => expect((await expectRecording(fixture(name))).names).toEqual(['n1', 'n2', 'n3', 'n4', 'n5']),
  )

  it('finds the data in a workspace, after compiled functions and environments', () =>
    expectRecording(fixture('workspace.RData')))

  it('gives each kind of vector the values that R prints', async () => {
    const tree = await treeOf(readFileSync(fixture('kinds.rds')))
    expect(plain(tree).data).toEqual({
      sequence: [3, 4, 5, 6, 7],
      wrapped: [1.5, 2.5, NaN],
      deferred: ['10', '20'],
      integers: [1, NaN],
      logicals: [1, NaN, 0],
      text: ['a', null, 'µ', 'é'],
      factor: ['b', null, 'a'],
      minutes: [60, 120],
      wide: [1, 2],
      complex: 'complex numbers',
      cube: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12],
      trains: [[0.1, 0.2], [], []],
      named: [1, 2, 3, 4],
      named_colnames: ['u', 'v'],
      frame: { 'column 1': ['p', 'q'], x: [1, 2], 'm.1': [5, 6], 'm.2': [7, 8] },
      sparse: [0, 7, 9, 0],
    })
    expect(tree.fields.get('data').fields.get('cube')).toMatchObject({ shape: [2, 3, 2], order: 'column' })
  })
})

describe('compressed files', () => {
  it.each(['gzip.rda', 'bzip2.rda', 'xz.rda', 'version-2.rds'])('refuses %s when it is cut off', async (name) => {
    const whole = readFileSync(fixture(name))
    for (const length of [whole.length - 3, whole.length >> 1])
      await expectRefusal(write(name, whole.subarray(0, length)), {}, /cut off|damaged/)
  })

  it('reads another xz file after one was cancelled', async () => {
    const stop = new Error('Cancelled')
    const cancelled = {
      checkpoint: () => {
        throw stop
      },
    }
    await expect(treeOf(readFileSync(fixture('xz.rda')), cancelled)).rejects.toBe(stop)
    await expectRecording(fixture('xz.rda'))
  })

  it('reads every frame of zstd, and refuses one that is cut off', async () => {
    const whole = readFileSync(fixture('version-2.rds'))
    await expectRecording(
      write(
        'frames.rds',
        Buffer.concat([whole.subarray(0, 99), whole.subarray(99)].map((part) => zstdCompressSync(part))),
      ),
    )
    const lines = zstdCompressSync(
      range(50_000)
        .map((i) => `${i % 4},${i},${i % 7}`)
        .join('\n'),
    )
    await expectRefusal(write('cut.csv.zst', lines.subarray(0, -20)), {}, /cut off/)
  })

  it('stops unpacking a file that is compressed again and again', () =>
    expectRefusal(write('deep.gz', gzipSync(gzipSync(gzipSync('a,b\n1,2\n')))), {}, /3 layers of compression/))
})
