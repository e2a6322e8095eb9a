import { describe, expect, it } from 'vitest'
import { loadAnalysis } from '../../src/analyses/catalog/index.ts'
import { fieldsOf } from '../../src/analyses/kit/fields.ts'
import { wordsFor } from '../../src/cli/call/words.ts'
import { loadCommand } from '../../src/cli/program.ts'
import { callsOf } from '../../src/service/calls.ts'

const fieldsFor = async (kind) => fieldsOf((await loadAnalysis(kind)).options)
const words = async (kind, options) => wordsFor(await loadCommand(kind), await fieldsFor(kind), options)

describe('a script’s options', () => {
  it.each([
    ['crossed', { test_pair: [-5, 'a,b'], Pair: '0,30', period: null }, ['--test-pair=-5,a\\,b', '--pair=0,30']],
    ['crossed', { testWhere: { state: ['a', 'b'] } }, ['--test-where=state=a,b']],
    ['crossed', { testWhere: [{ column: 'state', values: [1] }] }, ['--test-where=state=1']],
    [
      'fisher',
      { where: { s: ['a', 'b'], 'c>=': 0.5, ok: true } },
      ['--where=s=a', '--where=s=b', '--where=c>=0.5', '--where=ok=1'],
    ],
    ['fisher', { header: false, categorical: false, 'equal-steps': 1 }, ['--header=no', '--equal-steps']],
    [
      'fisher',
      { events: ['a.csv', 'b.csv'], window: [-0.1, 0.5] },
      ['--events=a.csv', '--events=b.csv', '--window=-0.1,0.5'],
    ],
    ['ssi', { marginal: ['all'] }, ['--marginal=all,']],
    ['ssi', { marginal: [] }, ['--marginal=none']],
  ])('%s %j', async (kind, options, expected) => {
    expect(await words(kind, options)).toEqual(expected)
  })

  it.each([
    [{ pairs: [0, 30] }, /no option "pairs"/],
    [{ period: [180, 360] }, /takes one value/],
    [{ categorical: 'no' }, /true or false/],
    [{ pair: [0, null] }, /cannot take null/],
    [{ where: { state: [] } }, /no value for state/],
  ])('refuses %j', async (options, message) => {
    await expect(words('fisher', options)).rejects.toThrow(message)
  })
})

it('writes a result’s call in each shell and language', async () => {
  const options = { pair: [0, 30], testPair: ["it's", 5], testWhere: [{ column: 'a&b', values: ['50%'] }] }
  const fields = (await fieldsFor('crossed')).filter(({ name }) => name in options)
  const source = { path: 'C:\\my data\\v1.spikeinfo', input: '007' }
  expect(callsOf({ kind: 'crossed', source, fields, options, seed: 3 }, 'win32').map(({ text }) => text)).toEqual([
    String.raw`spikeinfo crossed 'C:\my data\v1.spikeinfo' --input '007' --pair '0,30' --test-pair 'it''s,5' --test-where 'a&b=50%' --seed 3`,
    String.raw`spikeinfo crossed "C:\my data\v1.spikeinfo" --input 007 --pair "0,30" --test-pair "it's,5" --test-where "a&b=50"^% --seed 3`,
    String.raw`import spikeinfo
result = spikeinfo.crossed("C:\\my data\\v1.spikeinfo", input="007", pair=[0, 30], test_pair=["it's", 5], test_where=["a&b=50%"], seed=3)`,
    String.raw`result = spikeinfo('crossed', 'C:\my data\v1.spikeinfo', 'input', '007', 'pair', [0 30], 'testPair', {'it''s', 5}, 'testWhere', {'a&b=50%'}, 'seed', 3);`,
  ])
})
