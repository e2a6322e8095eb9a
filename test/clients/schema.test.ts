// reproduce.test.ts holds a real result of every analysis to its schema.
import { expect, it } from 'vitest'
import { COMMAND_NAMES } from '../../src/cli/program.ts'
import { json, spikeinfo } from '../support/cli.ts'
import { referenceRequest } from '../support/recordings.ts'
import { expectToFit, faultsOf } from '../support/schemas.ts'
import { scratch, writeCounts } from '../support/scratch.ts'

it('describes every command, recipes and model files', async () => {
  const { commands, recipe, modelFile } = await json('schema')
  expect(Object.keys(commands)).toEqual(COMMAND_NAMES)
  expectToFit(commands.inspect.result, await json('inspect', writeCounts(scratch()('counts.csv'))))
  expectToFit(recipe, referenceRequest('ecker-v1').recipe)
  expect(faultsOf(recipe, { version: 1 })).not.toEqual([])
  const tuning = { family: 'circular-gaussian', neurons: 16, background: 10, amplitude: 50, width: 30 }
  const model = { stimulus: { period: 360 }, window: 0.1, tuning, noise: { family: 'poisson' } }
  expectToFit(modelFile, model)
  expect(faultsOf(modelFile, { ...model, noise: { family: 'pink' } })).not.toEqual([])
})

it('describes one command closely enough to refuse what is wrong', async () => {
  const { options, result } = await json('schema', 'fisher')
  expectToFit(options, {
    pair: [0, 'left'],
    period: 360,
    where: { state: ['a'] },
    missing: 'drop-trials',
    header: true,
  })
  for (const wrong of [{ pair: [0] }, { pairs: [0, 30] }, { period: '360' }, { missing: 'guess' }])
    expect(faultsOf(options, wrong), JSON.stringify(wrong)).not.toEqual([])
  expect(result.required).toEqual(expect.arrayContaining(['pairs', 'warnings', 'seed', 'version']))
  const { biasCorrected } = result.properties.pairs.items.properties
  expect([0.5, null, '0.5'].map((value) => faultsOf(biasCorrected, value).length === 0)).toEqual([true, true, false])
  expect(await spikeinfo('schema', 'constructor')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Choose from'),
  })
})
