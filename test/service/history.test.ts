import { mkdirSync, rmSync } from 'node:fs'
import { expect, it } from 'vitest'
import { Recents } from '../../src/service/recents.ts'
import { scratch } from '../support/scratch.ts'
import { openWorkspace } from '../support/service.ts'

function withHistory() {
  const user = openWorkspace()
  async function step(way) {
    const taken = await user.call('history.step', { way })
    await user.idle()
    return taken?.label
  }
  return { ...user, undo: () => step('undo'), redo: () => step('redo') }
}

it('undoes every kind of edit in order, and redoes them', async () => {
  const { call, importCounts, analyse, idle, workspace, resultOf, undo, redo } = withHistory()
  const inputId = await importCounts()
  const [id, doomed] = [await analyse('fisher', inputId), await analyse('overview', inputId)]
  const picture = () =>
    workspace.state().analyses.map((each) => [each.name, each.note, each.options, each.edits, resultOf(each.id)])
  const pictures = [picture()]
  for (const [name, input] of [
    ['item.delete', { id: doomed }],
    ['analysis.configure', { id, options: { pair: [90, 135] }, seed: 0 }],
    ['item.rename', { id, name: 'Mine' }],
    ['item.annotate', { id, note: 'For figure 2' }],
    ['analysis.setLook', { id, edits: { pairs: { y: { log: true } } } }],
    ['analysis.duplicate', { id }],
  ]) {
    await call(name, input)
    await idle()
    pictures.push(picture())
  }

  const labels = []
  for (const earlier of pictures.slice(0, -1).reverse()) {
    labels.push(await undo())
    expect(picture()).toEqual(earlier)
  }
  expect(labels).toEqual([
    'Add Mine copy',
    'Edit a figure of Mine',
    'Edit the note on Mine',
    'Rename Fisher information',
    'Change “Pair” in Fisher information',
    'Delete Overview',
  ])
  for (const later of pictures.slice(1)) {
    await redo()
    expect(picture()).toEqual(later)
  }
  expect(await redo()).toBeUndefined()
})

it('takes a drag as one step, passes over what changed nothing, and forgets Redo after a new edit', async () => {
  const { call, analyse, stateOf, workspace, undo, redo } = withHistory()
  const id = await call('model.addPreset', { preset: (await call('input.samples')).presets[0].id })
  const slow = await analyse('simulate', id).then(() => analyse('ssi', id, { samples: 20 }))
  const { path, value } = (await call('model.parameters', { id })).find(({ label }) => /window/i.test(label))
  for (const factor of [2, 3, 4]) await call('model.edit', { id, path, value: factor * value })
  await call('analysis.setLook', { id: slow, view: { neuron: '1' } })
  await call('item.rename', { id: slow, name: stateOf(slow).name })
  await expect(call('analysis.configure', { id: slow, options: { samples: -1 }, seed: 0 })).rejects.toThrow()
  expect(stateOf(slow).stale).toBe(true)

  await undo()
  expect(stateOf(slow).stale).toBe(false)
  expect(workspace.state().history.undo).toMatch(/^Add Stimulus-specific/)
  await call('item.rename', { id, name: 'Other' })
  expect(await redo()).toBeUndefined()
})

it('remembers over a quit the folder of each kind of file, unless it has gone', () => {
  const at = scratch()
  for (const folder of ['data', 'paper']) mkdirSync(at(folder))
  expect(new Recents(at('home')).folderFor('data')).toBeUndefined()
  new Recents(at('home')).noteFolder('data', at('data'))
  new Recents(at('home')).noteFolder('exports', at('paper'))

  const later = new Recents(at('home'))
  expect(['data', 'exports', 'sessions'].map((use) => later.folderFor(use))).toEqual([
    at('data'),
    at('paper'),
    at('paper'),
  ])
  rmSync(at('paper'), { recursive: true })
  expect(later.folderFor('exports')).toBe(at('data'))
})
