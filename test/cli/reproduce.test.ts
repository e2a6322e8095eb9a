import { expect, it } from 'vitest'
import { CATALOG } from '../../src/analyses/catalog/index.ts'
import { shellCommand } from '../../src/service/shell.ts'
import { BIN, json, repeatable, run } from '../support/cli.ts'
import { addEveryKind } from '../support/every-kind.ts'
import { expectToFit } from '../support/schemas.ts'
import { openWorkspace } from '../support/service.ts'

it.skipIf(process.platform === 'win32')(
  'the command shown for each kind of analysis reproduces its numbers on another number of threads, as its schemas describe them',
  async () => {
    const { commands } = await json('schema')
    const user = openWorkspace()
    await addEveryKind(user)
    await user.saveAs(user.at("a lab's session.spikeinfo"))
    const { analyses } = user.workspace.state()
    expect(new Set(analyses.map(({ kind }) => kind)).size).toBe(CATALOG.length)

    for (const { id, kind, error, options } of analyses) {
      expect(error, kind).toBeNull()
      await user.call('analysis.configure', { id, options, seed: 7 })
      await user.call('analysis.run', { id })
      await user.idle()
      const { command } = await user.call('analysis.page', { id })
      const { stdout, stderr } = await run('sh', [
        '-c',
        `spikeinfo() { ${shellCommand([process.execPath, BIN])} "$@"; }\n${command} --json --threads 1`,
      ])
      expect(stdout, `${command}\n${stderr}`).not.toBe('')
      expect(repeatable(JSON.parse(stdout)), command).toEqual(repeatable(user.resultOf(id)))
      expectToFit(commands[kind].options, options)
      expectToFit(commands[kind].result, JSON.parse(stdout))
    }
    const shown = await json('show', user.at("a lab's session.spikeinfo"))
    expectToFit(commands.show.result, { ...shown, analyses: shown.analyses.map((each) => ({ ...each, result: null })) })
  },
)
