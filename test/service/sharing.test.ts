import { copyFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { ROOT } from '../support/abilities.ts'
import { openWorkspace } from '../support/service.ts'

const TWO_DIRECTIONS = [{ column: 'stimulus', values: [0, 45] }]

function withUndo() {
  const user = openWorkspace()
  const edit = (name, input) => user.call(name, input).then((value) => user.idle().then(() => value))
  return { ...user, edit, undo: () => edit('history.step', { way: 'undo' }) }
}

it('gives a shared pair to the answers, to what had the last one, and to what is added, and takes it back', async () => {
  const { importCounts, analyse, stateOf, resultOf, edit, undo } = withUndo()
  const id = await importCounts()
  const answer = await analyse('fisher', id, { pair: [45, 90] })
  const [own, follower] = [await analyse('fisher', id, { pair: [180, 225] }), await analyse('scaling', id)]
  const pairs = () => [answer, own, follower].map((each) => stateOf(each).options.pair)

  await edit('recording.share', { id, option: 'pair', value: [90, 135] })
  expect(pairs()).toEqual([
    [90, 135],
    [180, 225],
    [90, 135],
  ])
  expect([resultOf(answer).pairs[0].stimuli, stateOf(follower).stale]).toEqual([[90, 135], true])
  const later = await edit('question.answer', { inputId: id, question: 'correlations', unasked: true })
  expect(stateOf(later).options.pair).toEqual([90, 135])
  await expect(edit('recording.share', { id, option: 'pair', value: [90] })).rejects.toThrow(/^Pair: /)

  await undo()
  expect(pairs()).toEqual([[45, 90], [180, 225], undefined])
  expect([stateOf(later).options.pair, stateOf(follower).stale]).toEqual([undefined, false])
})

it('filters a recording in place: what read it is stale or runs again, and Undo restores it', async () => {
  const { call, importCounts, analyse, stateOf, resultOf, workspace, edit, undo } = withUndo()
  const [id, second] = [await importCounts(), await importCounts({ seed: 1 }, 'second.csv')]
  const [live, slow] = [await analyse('fisher', id), await analyse('scaling', id)]
  const [comparing, apart] = [await analyse('conditions', second, { other: id }), await analyse('conditions', second)]
  const staleness = () => [live, slow, comparing, apart].map((each) => stateOf(each).stale)
  const before = resultOf(live)

  await edit('recording.change', { id, hints: { where: TWO_DIRECTIONS } })
  expect(resultOf(live).pairs).toMatchObject([{ stimuli: [0, 45], biasCorrected: before.pairs[0].biasCorrected }])
  expect(workspace.state().inputs[0].summary).toContain('2 directions')
  expect(staleness()).toEqual([false, true, true, false])
  expect((await call('analysis.page', { id: slow })).command).toBeNull()
  const nothing = { where: [{ column: 'stimulus', values: [1] }] }
  await expect(call('recording.change', { id, hints: nothing })).rejects.toThrow(/No trial/i)
  await expect(call('recording.change', { id, hints: { counts: 'x' } })).rejects.toMatchObject({ code: 'needs-file' })

  await undo()
  expect(staleness()).toEqual([false, false, false, false])
  expect(resultOf(live)).toEqual(before)
})

it('keeps both of two changes that overlap', async () => {
  const { call, importCounts } = withUndo()
  const id = await importCounts()
  const changes = [{ where: TWO_DIRECTIONS }, { stimulusName: 'heading' }]
  await Promise.all(changes.map((hints) => call('recording.change', { id, hints })))
  expect((await call('recording.preview', { id, hints: {} })).settings).toMatchObject({ ...changes[0], ...changes[1] })
})

it('marks stale the results of format 1, which do not name their recipe', async () => {
  const { at, open, workspace, stateOf, edit, undo } = withUndo()
  copyFileSync(`${ROOT}/test/fixtures/format-1.spikeinfo`, at('old.spikeinfo'))
  await open(at('old.spikeinfo'))
  const { id, inputId } = workspace.state().analyses.find(({ kind }) => kind === 'decode')
  await edit('recording.change', { id: inputId, hints: { stimulusName: 'heading' } })
  expect(stateOf(id).stale).toBe(true)
  await undo()
  expect(stateOf(id).stale).toBe(false)
})

it('applies a remedy to the options or the recording, and runs even a slow analysis', async () => {
  const { importCounts, analyse, stateOf, resultOf, edit } = withUndo()
  const inputId = await importCounts()
  const id = await analyse('decode', inputId, { splits: 3 })
  const apply = (remedy) => edit('analysis.remedy', { id, remedy: { label: 'Mend it', ...remedy } })

  expect(await apply({ options: { blocked: true } })).toBe(id)
  expect(stateOf(id)).toMatchObject({ options: { blocked: true, splits: 3 }, stale: false })
  await apply({ hints: { where: [{ column: 'stimulus', test: 'at-most', values: [90] }] } })
  const other = await apply({ hints: { where: [{ column: 'stimulus', test: 'is-not', values: [0] }] }, kind: 'fisher' })
  expect(resultOf(other).pairs.map(({ stimuli }) => stimuli)).toEqual([[45, 90]])
})
