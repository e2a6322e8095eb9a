import { expect, it } from 'vitest'
import { writeCounts } from '../support/scratch.ts'
import { openWorkspace } from '../support/service.ts'

async function started(files, analysis = undefined) {
  const user = openWorkspace()
  const inputId = await user.importCounts()
  const analysisIds = analysis ? [await user.analyse(analysis[0], inputId, analysis[1])] : []
  const sources = files(user.at).map((path) => [user.grant(path)])
  const id = await user.call('batch.start', { inputId, analysisIds, sources })
  await user.idle()
  const study = () => user.workspace.state().batches[0]
  const page = (view = {}) => user.call('batch.page', { id, view })
  const edit = (changes) => user.call('study.edit', { id, ...changes }).then(user.idle)
  return { ...user, inputId, id, study, page, edit }
}

const days =
  (...seeds) =>
  (at) =>
    seeds.map((seed) => writeCounts(at(`day${seed}.csv`), { seed }))

it('includes the recording that it was set up on, once, and leaves it behind when it is deleted', async () => {
  const { call, id, inputId, study, workspace } = await started(
    (at) => [at('counts.csv'), ...days(1)(at)],
    ['fisher', { pair: [0, 45] }],
  )
  expect(study().items.map(({ name, borrowed }) => [name, borrowed])).toEqual([
    ['counts', true],
    ['day1', false],
  ])
  expect(workspace.state().analyses).toHaveLength(2)
  await call('item.delete', { id })
  expect(workspace.state().inputs.map((input) => input.id)).toEqual([inputId])
})

it('never pools two conditions and their difference', async () => {
  const { page, workspace, resultOf } = await started(days(1), ['conditions', { by: 'state', pair: [0, 45] }])
  const { series } = (await page({ part: 'analyses' })).blocks[0]
  const own = workspace.state().analyses.map(({ id }) => resultOf(id))
  expect(series.slice(0, 2).map(({ y }) => y)).toEqual(
    [0, 1].map((i) => own.map(({ conditions }) => conditions[i].biasCorrected.value)),
  )
  expect(series[2].name).toContain('−')
})

it('follows its table, says what n is, and undoes an edit', async () => {
  const { call, idle, study, page, edit } = await started(days(1, 2, 3))
  const labelled = (labels) =>
    study().items.map(({ file, member }, i) => ({ file, member, included: true, labels: labels(i) }))
  await edit({ design: { measure: 'information', by: 'state', pair: [0, 45] } })
  expect((await page()).headline).toMatch(/n = 4 recordings, paired\)\. This test is about these recordings/)

  await edit({ rows: labelled((i) => ({ animal: `m${Math.min(i, 2)}` })) })
  const known = await page()
  expect(known.headline).toMatch(/n = 3 animals, paired\)\.$/)
  expect(
    known.warnings.map(({ code }) => code).filter((code) => /animals|pooled|left-out|differ|unfinished/.test(code)),
  ).toEqual([])

  await edit({ rows: labelled((i) => ({ animal: i === 3 ? '' : `m${i}` })) })
  expect((await page()).warnings).toContainEqual({
    code: 'recordings-left-out',
    message: expect.stringContaining('day3: The table does not give its animal'),
    remedies: [{ label: 'Edit the table' }],
  })
  await call('history.step', { way: 'undo' })
  await idle()
  expect(await page()).toEqual(known)
})
