import { cpSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { findPython, ROOT } from '../support/abilities.ts'
import { run } from '../support/cli.ts'
import { loadReference } from '../support/recordings.ts'
import { hasReference } from '../support/reference.ts'
import { userProject, V1_INFORMATION } from './support.ts'

const PYTHON = findPython()

async function python({ at, settings }, words, path = at('site')) {
  const { code, stdout, stderr } = await run(PYTHON, words, { ...settings, env: { ...settings.env, PYTHONPATH: path } })
  expect(code, stdout + stderr).toBe(0)
  return stdout
}

it.skipIf(!PYTHON)('installs with pip and no network, and passes its own tests', async () => {
  const project = userProject()
  await python(project, [
    '-m',
    'pip',
    'install',
    '--no-index',
    '--no-cache-dir',
    '--target',
    'site',
    join(ROOT, 'clients/python'),
  ])
  cpSync(join(import.meta.dirname, 'test_client.py'), project.at('test_client.py'))
  await python(project, ['test_client.py'])
})

it.skipIf(!PYTHON || !hasReference)('gives the published value for V1', async () => {
  const project = userProject()
  const { responses, stimulus } = (await loadReference('kohn-v1-monkey3')).recording
  writeFileSync(project.at('counts'), responses.data)
  writeFileSync(
    project.at('script.py'),
    `import numpy, spikeinfo
counts = numpy.asfortranarray(numpy.fromfile("counts").reshape(-1, 112).astype("uint8"))
stimulus = numpy.array(${JSON.stringify(Array.from(stimulus.index, (level) => stimulus.levels[level]))})
print(spikeinfo.fisher(counts, stimulus, pair=(0, 30))["pairs"][0]["biasCorrected"])`,
  )
  expect(Number(await python(project, ['-B', 'script.py'], join(ROOT, 'clients/python')))).toBeCloseTo(
    V1_INFORMATION,
    10,
  )
})
