import { readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { expect, it } from 'vitest'
import { canLink } from '../support/abilities.ts'
import { BIN, json, run, spikeinfo } from '../support/cli.ts'
import { DIRECTIONS, scratch, writeCounts } from '../support/scratch.ts'

it('never writes over an input or a session, and finds a missing folder before it does any work', async () => {
  const at = scratch()
  const [data, session] = [writeCounts(at('in.csv')), at('s.spikeinfo')]
  await json('inspect', data, '--session', session)
  if (canLink) symlinkSync(at(), at('link'), 'junction')
  const contents = () => [readdirSync(at()), readFileSync(data), readFileSync(session)]
  const before = contents()
  for (const [words, message] of [
    [
      ['convert', data, '--out', canLink ? at('link', 'in.csv') : data],
      /in\.csv would replace a file that this command uses/,
    ],
    [['batch', data, '--session', at('b.spikeinfo'), '--out', data], /would replace a file/],
    [['report', session, '--out', session], /names a session/],
    [['fit', data, '--out', at()], /is a folder/],
    [['fisher', data, '--session', session, '--figure', at('absent', 'f.svg')], /its folder does not exist/],
  ]) {
    const { code, stdout, stderr } = await spikeinfo(words, DIRECTIONS.slice(0, words[0] === 'report' ? 0 : 4))
    expect([code, stdout, stderr]).toEqual([2, '', expect.stringMatching(message)])
  }
  expect(contents()).toEqual(before)
})

it.skipIf(process.platform === 'win32')('writes to a pipe', async () => {
  const words = [process.execPath, BIN, 'convert', writeCounts(scratch()('in.csv')), '--out', '/dev/stdout']
  expect((await run('sh', ['-c', '"$@" | cat', 'sh', ...words])).stdout).toMatch(/^stimulus,state,a,b/)
})
