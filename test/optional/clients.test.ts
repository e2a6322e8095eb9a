import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { findPython, OCTAVE, ROOT } from '../support/abilities.ts'
import { BIN, repeatable } from '../support/cli.ts'
import { addEveryKind } from '../support/every-kind.ts'
import { openWorkspace } from '../support/service.ts'
import { succeed } from './support.ts'

const PYTHON = findPython()

it.skipIf(!PYTHON || !OCTAVE)(
  'the Python and MATLAB calls shown for each kind of analysis give its result',
  async () => {
    const user = openWorkspace()
    await addEveryKind(user)
    await user.saveAs(user.at("a lab's session.spikeinfo"))
    const env = { ...process.env, SPIKEINFO: BIN, PYTHONPATH: join(ROOT, 'clients/python') }
    const ids = user.workspace.state().analyses.map(({ id }) => id)
    const pages = await Promise.all(ids.map((id) => user.call('analysis.page', { id })))
    const script = (wanted, after) =>
      pages.map(({ calls }, i) => `${calls.find(({ language }) => language === wanted).text}\n${after(i)}\n`).join('')

    const keep = (i) =>
      `result.tidy(), result.tables(), result._repr_html_()\njson.dump(result, open("${i}.json", "w"))`
    writeFileSync(user.at('calls.py'), `import json\n${script('Python', keep)}`)
    await succeed(PYTHON, ['-B', 'calls.py'], { cwd: user.at(), env })
    for (const [i, id] of ids.entries())
      expect(repeatable(JSON.parse(readFileSync(user.at(`${i}.json`), 'utf8')))).toEqual(repeatable(user.resultOf(id)))

    const count = (i) =>
      `assert([numfields(result), numel(result.warnings)], [${Object.keys(user.resultOf(ids[i])).length}, ${user.resultOf(ids[i]).warnings.length}]);`
    writeFileSync(user.at('calls.m'), script('MATLAB', count))
    await succeed(OCTAVE, ['--norc', '--path', join(ROOT, 'clients/matlab'), 'calls.m'], { cwd: user.at(), env })
  },
)
