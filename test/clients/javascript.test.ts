import { readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import * as api from '../../src/api/index.ts'
import { canLink, ROOT } from '../support/abilities.ts'
import { run } from '../support/cli.ts'
import { loadReference } from '../support/recordings.ts'
import { hasReference } from '../support/reference.ts'
import { COUNTS, NAIVE, STIMULUS, userProject, V1_INFORMATION } from './support.ts'

const { analyse } = api

it('exports no more than is promised', () => {
  expect(Object.keys(api).sort()).toEqual(['SpikeInfoError', 'analyse'])
})

it.skipIf(!hasReference || !canLink)('gives the published value for V1, in a user’s own project', async () => {
  const { at, settings } = userProject()
  const { responses, stimulus } = (await loadReference('kohn-v1-monkey3')).recording
  const rows = Array.from(stimulus.index, (_, i) => [...responses.data.subarray(112 * i, 112 * (i + 1))])
  writeFileSync(
    at('script.js'),
    `import { analyse } from 'spikeinfo'
    const [responses, stimulus] = ${JSON.stringify([rows, Array.from(stimulus.index, (level) => stimulus.levels[level])])}
    const { pairs } = await analyse('fisher', { responses, stimulus }, { pair: [0, 30] })
    console.log(pairs[0].biasCorrected)`,
  )
  const { stdout, stderr } = await run(process.execPath, ['script.js'], settings)
  expect(Number(stdout), stderr).toBeCloseTo(V1_INFORMATION, 10)
  expect(readdirSync(at('temporary files')).filter((name) => name.startsWith('spikeinfo'))).toEqual([])
})

it.skipIf(!canLink)('types each command’s options and result', async () => {
  const { at, settings } = userProject()
  writeFileSync(
    at('script.ts'),
    `import { analyse } from 'spikeinfo'
    const data = { responses: [new Float64Array(2)], stimulus: ['left'] }
    const { pairs, warnings } = await analyse('fisher', data, { pair: [0, 30], where: { state: 'early' }, seed: 1 })
    export const found: [number | null, string] = [pairs[0].biasCorrected, warnings[0].code]
    // @ts-expect-error
    export const sure: number = pairs[0].biasCorrected
    // @ts-expect-error
    await analyse('fisher', data, { pairs: [0, 30] })
    // @ts-expect-error
    await analyse('fishier', data)`,
  )
  const words = [
    '--noEmit',
    '--strict',
    '--module',
    'nodenext',
    '--lib',
    'es2022,webworker',
    '--skipDefaultLibCheck',
    'script.ts',
  ]
  const { code, stdout } = await run(
    process.execPath,
    [join(ROOT, 'node_modules/typescript/bin/tsc'), ...words],
    settings,
  )
  expect(code, stdout).toBe(0)
})

it('takes flat typed arrays and text labels, and filters by a column of the trial table', async () => {
  const responses = { data: Int16Array.from([...COUNTS, [90, 90]].flat()), shape: [11, 2] }
  const trialTable = { état: [...STIMULUS.map(() => 'éveillé 🐭'), 'asleep'] }
  const input = { responses, stimulus: Float32Array.from([...STIMULUS, 2]), trialTable }
  const { pairs } = await analyse('fisher', input, { where: { état: 'éveillé 🐭' }, threads: 1 })
  expect(pairs[0].naive).toBeCloseTo(NAIVE, 12)
})

it.each([
  [{ responses: [[1, 2], [3]], stimulus: [0, 1] }, /responses\[1\] should have 2 values/],
  [{ responses: [[1, '2']], stimulus: [0] }, /responses\[0\]\[1\] is not a number/],
  [{ responses: COUNTS, stimulus: [0, 2] }, /10 × 2, which is 10 trials, but stimulus has 2 values. Transpose/],
])('refuses arrays that do not fit: %#', async (input, message) => {
  await expect(analyse('fisher', input)).rejects.toMatchObject({
    code: 'bad-arrays',
    message: expect.stringMatching(message),
  })
})

it('reports progress, and stops when it is told to', async () => {
  const stop = new AbortController()
  const options = { method: ['variational-logistic'], splits: 400, permutations: 1000, threads: 1 }
  const control = { signal: stop.signal, onProgress: ({ fraction }) => stop.abort(new Error(`at ${fraction}`)) }
  await expect(analyse('decode', { responses: COUNTS, stimulus: STIMULUS }, options, control)).rejects.toThrow(
    /^at [\d.]+/,
  )
})
